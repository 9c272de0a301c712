"""Matrix values and Archie's constants at each depth of one well, from its lithology and the settings."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.matrix import MATRICES, SANDSTONE, WITHOUT_PORES, neutron_shift
from petrocore.petrophysics.equations.porosity import density_porosity
from petrocore.petrophysics.equations.saturation import shell_cementation_exponent
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.lithology import among_carbonates, cautious_lithology
from petrocore.petrophysics.formation.notes import Pick
from petrocore.petrophysics.formation.rows import Labels
from petrocore.petrophysics.formation.zones import zone_in_settings
from petrocore.settings.petrophysics import PetrophysicsSettings

_ARCHIE = ("a", "m", "n")
_ROCKS_OF_MATRIX = {"sandstone": "sand and shale", "marl": "marl and cemented sand"}


@dataclass(frozen=True)
class _SetValue:
    """A value of petrocore.toml, and the rows of an interval that it is meant for."""

    name: str
    key: str
    pick: Pick
    rows: Mask


def pick_matrix(formation: Formation, shale_index: Floats) -> dict[str, Any]:
    """The fields of ``Rock`` that follow from the lithology."""
    lithology = _believed_lithology(formation, shale_index)
    without_pores = np.isin(lithology, WITHOUT_PORES)
    pure_carbonate = np.isin(lithology, ("limestone", "dolomite"))
    values = _textbook_values(lithology)
    logs = formation.logs

    for interval in formation.intervals:
        rows = interval.rows
        for key, log in (("matrix_density", logs.density), ("matrix_slowness", logs.slowness)):
            unset = _apply_settings(formation, interval, key, values[key][rows], np.isfinite(log[rows]), "PHIT")
            _note_textbook_matrix(formation, interval, key, values[key][rows][unset & ~without_pores[rows]])
        for key in _ARCHIE:
            used = np.isfinite(logs.resistivity[rows])
            unset = _apply_settings(formation, interval, key, values[key][rows], used, "SW")
            left_to_pickett = key == "m" and interval.settings.rw_method == "pickett"
            if not unset.any() or left_to_pickett:
                continue
            if key == "m":
                _raise_m_in_tight_carbonate(formation, interval, values, unset & pure_carbonate[rows])
            formation.note_setting(key, "Archie's own value", ["SW"], interval)
        calibration = MATRICES[neutron_matrix(formation, interval).value]
        values["neutron_shift"][rows] = neutron_shift(values["matrix_density"][rows]) - calibration.neutron_shift
    return {**values, "without_pores": without_pores}


def neutron_matrix(formation: Formation, interval: Interval) -> Pick:
    """The rock in which the neutron log reads true."""
    setting = formation.setting("neutron_matrix", interval)
    if setting:
        return setting
    if formation.header.neutron_matrix:
        return Pick(formation.header.neutron_matrix, "file", "from the curve's name or description")
    return Pick("limestone", "default", "the usual calibration; the file names no other")


def _believed_lithology(formation: Formation, shale_index: Floats) -> Labels:
    logs = formation.logs
    in_carbonates = among_carbonates(formation.curve("MD"), formation.lithology)
    cautious = cautious_lithology(formation.lithology, in_carbonates, logs.density, logs.neutron, shale_index)
    lithology = np.where(formation.by_rule, cautious, formation.lithology)
    changed = int((lithology != formation.lithology).sum())
    if changed:
        reason = "carbonate streaks among sands are taken for cement, and dolomite that clay can explain for limestone"
        formation.note("samples given a lighter matrix", Pick(changed, "guessed", reason), "facies", ["PHIT"])
    return lithology


def _textbook_values(lithology: Labels) -> dict[str, Floats]:
    density = np.full(lithology.size, SANDSTONE.density)
    slowness = np.full(lithology.size, SANDSTONE.slowness)
    for name, matrix in MATRICES.items():
        density[lithology == name] = matrix.density
        slowness[lithology == name] = matrix.slowness
    archie = {key: np.full(lithology.size, PetrophysicsSettings.model_fields[key].default) for key in _ARCHIE}
    return {"matrix_density": density, "matrix_slowness": slowness, "neutron_shift": np.zeros(lithology.size), **archie}


def _raise_m_in_tight_carbonate(
    formation: Formation, interval: Interval, values: dict[str, Floats], may_vary: Mask
) -> None:
    rows = interval.rows
    porosity = density_porosity(formation.logs.density[rows], matrix_density=values["matrix_density"][rows])
    exponent = shell_cementation_exponent(porosity)
    raised = may_vary & (exponent > values["m"][rows])
    if interval.settings.varies_m and raised.any():
        values["m"][rows][raised] = exponent[raised]
        reason = "Shell's relation, below 15 % porosity; too high in fractures"
        pick = Pick("1.87 + 0.019 / porosity", "default", reason)
        formation.note("m of tight carbonate", pick, "variable_m", ["SW"], interval)


def _apply_settings(formation: Formation, interval: Interval, key: str, values: Floats, used: Mask, curve: str) -> Mask:
    """Write the user's values into ``values``; the narrowest table wins. Gives the used rows that no table settles."""
    unset = np.ones(values.size, bool)
    for set_value in reversed(_set_values(formation, interval, key)):
        rows = set_value.rows & unset
        values[rows] = set_value.pick.value
        if (rows & used).any():
            formation.note(set_value.name, set_value.pick, set_value.key, [curve], interval)
        unset &= ~rows
    return unset & used


def _set_values(formation: Formation, interval: Interval, key: str) -> list[_SetValue]:
    """The weakest first."""
    facies = formation.facies[interval.rows]
    lithology = formation.lithology[interval.rows]
    set_values = []
    for layer in formation.settings.holding(zone=zone_in_settings(interval.zone)):
        reason = f"set in {layer.table}"
        if key in layer.values:
            pick = Pick(layer.values[key], "setting", reason)
            set_values.append(_SetValue(key, key, pick, np.ones(facies.size, bool)))
        for rock, keys in layer.values.get("facies", {}).items():
            if key in keys:
                rows = _is_called(facies, rock) | _is_called(lithology, rock)
                pick = Pick(keys[key], "setting", reason)
                set_values.append(_SetValue(f"{key} of {rock}", f"facies.{rock}.{key}", pick, rows))
    return set_values


def _is_called(labels: Labels, name: str) -> Mask:
    return np.isin(labels, [label for label in set(labels) if label.casefold() == name.casefold()])


def _note_textbook_matrix(formation: Formation, interval: Interval, key: str, values: Floats) -> None:
    for name, matrix in MATRICES.items():
        value = matrix.density if key == "matrix_density" else matrix.slowness
        if (values == value).any():
            pick = Pick(f"{value:g} in {_ROCKS_OF_MATRIX.get(name, name)}", "default", "by lithology")
            formation.note(key, pick, key, ["PHIT"], interval)
