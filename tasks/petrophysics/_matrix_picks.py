"""Matrix values and Archie's constants at each depth of one well, from its lithology and the settings."""

from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics import (
    MATRICES,
    SANDSTONE,
    WITHOUT_PORES,
    Labels,
    among_carbonates,
    cautious_lithology,
    density_porosity,
    neutron_shift,
    shell_cementation_exponent,
)
from petrocore.settings.petrophysics import PetrophysicsSettings
from tasks.petrophysics._formation import Formation, Interval, Pick, named

# The parameter, the log without which it is not used, and what it bears on.
_BY_ROCK = (
    ("matrix_density", "density", "PHIT"),
    ("matrix_slowness", "slowness", "PHIT"),
    *((key, "resistivity", "SW") for key in ("a", "m", "n")),
)


def pick_matrix(formation: Formation, shale_index: Floats) -> dict[str, Any]:
    logs, size = formation.logs, len(formation.table)
    in_carbonates = among_carbonates(formation.curve("MD"), formation.lithology)
    cautious = cautious_lithology(formation.lithology, in_carbonates, logs.density, logs.neutron, shale_index)
    lithology = np.where(formation.by_rule, cautious, formation.lithology)
    if changed := int((lithology != formation.lithology).sum()):
        reason = "carbonate streaks among sands are taken for cement, and dolomite that clay can explain for limestone"
        formation.note("samples given a lighter matrix", Pick(changed, "guessed", reason), "facies", ["PHIT"])
    without_pores = np.isin(lithology, WITHOUT_PORES)
    carbonate = np.isin(lithology, ("limestone", "dolomite"))
    values = {
        "matrix_density": np.full(size, SANDSTONE.density),
        "matrix_slowness": np.full(size, SANDSTONE.slowness),
        "neutron_shift": np.zeros(size),
        **{key: np.full(size, PetrophysicsSettings.model_fields[key].default) for key in ("a", "m", "n")},
    }
    for name, matrix in MATRICES.items():
        values["matrix_density"][lithology == name] = matrix.density
        values["matrix_slowness"][lithology == name] = matrix.slowness

    for interval in formation.intervals:
        rows = interval.rows
        for key, log, curve in _BY_ROCK:
            used = np.isfinite(getattr(logs, log)[rows])
            left = _apply_settings(formation, interval, key, values[key][rows], used, curve)
            if key.startswith("matrix"):
                _note_matrix(formation, interval, key, values[key][rows][left & ~without_pores[rows]])
            elif left.any() and not (key == "m" and interval.settings.rw_method == "pickett"):
                if key == "m":
                    _raise_m_in_tight_carbonate(formation, interval, values, left & carbonate[rows])
                formation.note_setting(key, "Archie's own value", [curve], interval)
        shift = neutron_shift(values["matrix_density"][rows])
        values["neutron_shift"][rows] = shift - MATRICES[neutron_matrix(formation, interval).value].neutron_shift
    return values | {"without_pores": without_pores}


def _raise_m_in_tight_carbonate(
    formation: Formation, interval: Interval, values: dict[str, Floats], free: Mask
) -> None:
    rows, settings = interval.rows, interval.settings
    porosity = density_porosity(formation.logs.density[rows], matrix_density=values["matrix_density"][rows])
    exponent = shell_cementation_exponent(porosity)
    raised = free & (exponent > values["m"][rows])
    if settings.varies_m and raised.any():
        values["m"][rows][raised] = exponent[raised]
        pick = Pick(
            "1.87 + 0.019 / porosity", "default", "Shell's relation, below 15 % porosity; too high in fractures"
        )
        formation.note("m of tight carbonate", pick, "variable_m", ["SW"], interval)


def neutron_matrix(formation: Formation, interval: Interval) -> Pick:
    stated = formation.header["curves"].get("NPHI", {}).get("matrix")
    return formation.setting("neutron_matrix", interval) or (
        Pick(stated, "file", "from the curve's name or description")
        if stated
        else Pick("limestone", "default", "the usual calibration; the file names no other")
    )


def _apply_settings(formation: Formation, interval: Interval, key: str, values: Floats, used: Mask, curve: str) -> Mask:
    """Lay each table's values over ``values``, the narrowest last. Gives the used rows that no table settles."""
    context, tables = formation.context, []
    for layer in context.layers:
        if layer.section != PetrophysicsSettings.section or not layer.holds(
            context.subject, named(interval.zone), None
        ):
            continue
        if key in layer.values:
            tables.append((key, key, layer.table, layer.values[key], np.ones(values.size, bool)))
        for name, rock in layer.values.get("facies", {}).items():
            if key in rock:
                rows = _is_called(formation.facies[interval.rows], name)
                rows |= _is_called(formation.lithology[interval.rows], name)
                tables.append((f"{key} of {name}", f"facies.{name}.{key}", layer.table, rock[key], rows))
    left = np.ones(values.size, bool)
    for name, setting, table, value, rows in reversed(tables):
        values[rows & left] = value
        if (rows & left & used).any():
            formation.note(name, Pick(value, "setting", f"set in {table}"), setting, [curve], interval)
        left &= ~rows
    return left & used


def _is_called(labels: Labels, name: str) -> Mask:
    return np.isin(labels, [label for label in set(labels) if label.casefold() == name.casefold()])


def _note_matrix(formation: Formation, interval: Interval, key: str, values: Floats) -> None:
    for name, matrix in MATRICES.items():
        value = getattr(matrix, key.removeprefix("matrix_"))
        if (values == value).any():
            rocks = {"sandstone": "sand and shale", "marl": "marl and cemented sand"}.get(name, name)
            formation.note(key, Pick(f"{value:g} in {rocks}", "default", "by lithology"), key, ["PHIT"], interval)
