"""Core plugs beside the logs, and the permeability log that they give."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import Indices
from petrocore.petrophysics.equations.permeability import PermeabilityFit
from petrocore.petrophysics.formation.formation import Formation, Interval
from petrocore.petrophysics.formation.lithology import among_carbonates
from petrocore.petrophysics.formation.notes import Pick
from petrocore.petrophysics.formation.rows import Labels
from petrocore.petrophysics.formation.zones import zone_in_field, zone_names
from petrocore.petrophysics.parameters import Agreement, CoreAgreement, FieldPermeability

NOTABLE_CORE_BIAS = 0.03
"""In porosity. Overburden stress and the drying of plugs explain less than this."""
_PLUG_REACH_M = 0.5
"""A log sample further off does not stand for the plug."""


def plugs_at_logs(formation: Formation, bound_water: Floats) -> pd.DataFrame | None:
    """The well's core plugs on log depths. ROW is that of the nearest log sample, or -1 where there is none.

    Drying a plug empties its clay too, so its porosity is total. CORE_PHIE is that less the log's bound water.
    """
    if formation.core is None:
        return None
    core = formation.core.reindex(columns=["MD", "POROSITY", "PERMEABILITY"])
    depth = formation.curve("MD")
    shift_m = np.empty(formation.size)
    for interval in formation.intervals:
        shift_m[interval.rows] = interval.settings.core_shift_m
    drillers_depth = core["MD"].to_numpy()
    plug_depth = drillers_depth + shift_m[_nearest_rows(depth, drillers_depth)]
    rows = _nearest_rows(depth, plug_depth)
    has_log: Mask = np.abs(depth[rows] - plug_depth) <= _PLUG_REACH_M
    porosity = core["POROSITY"].to_numpy(float)
    return pd.DataFrame(
        {
            "MD": plug_depth,
            "ROW": np.where(has_log, rows, -1),
            "ZONE": zone_names(formation.table)[rows],
            "ROCK": _rock_kinds(formation)[rows],
            "CORE_POROSITY": porosity,
            "CORE_PHIE": np.maximum(porosity - has_log * np.nan_to_num(bound_water[rows]), 0),
            "CORE_PERMEABILITY": core["PERMEABILITY"].to_numpy(float),
        }
    )


def _nearest_rows(depth: Floats, plug_depth: Floats) -> Indices:
    return np.rint(np.interp(plug_depth, depth, np.arange(depth.size))).astype(np.intp)


def _rock_kinds(formation: Formation) -> Labels:
    return np.where(among_carbonates(formation.curve("MD"), formation.lithology), "carbonate", "clastic")


def against_core(formation: Formation, logs: pd.DataFrame, plugs: pd.DataFrame) -> tuple[pd.DataFrame, CoreAgreement]:
    """Each plug with the evaluated logs at its depth, and how well the two agree."""
    at_plugs = logs.reindex(columns=["PHIT", "PHIE", "PERM"]).iloc[plugs["ROW"].to_numpy()]
    table = pd.concat([plugs.drop(columns="ROW").reset_index(drop=True), at_plugs.reset_index(drop=True)], axis=1)
    agreement = core_agreement(table)
    porosity = agreement.porosity
    if porosity:
        reason = f"the mean over {porosity.count} plugs, RMSE {porosity.rmse:.3f}; the logs are not adjusted to them"
        pick = Pick(round(porosity.bias, 3), "picked", reason, warning=abs(porosity.bias) > NOTABLE_CORE_BIAS)
        formation.note("PHIT less core porosity", pick, "matrix_density", ["PHIT"])
    for interval in formation.intervals:
        if interval.settings.core_shift_m:
            formation.note_setting("core_shift_m", "", ["PERM"], interval)
    return table, agreement


def core_agreement(plugs: pd.DataFrame) -> CoreAgreement:
    """From plugs that have their logs beside them."""

    def decades(name: str) -> Floats:
        return np.asarray(np.log10(plugs[name].where(plugs[name] > 0).to_numpy(float)))

    return CoreAgreement(
        porosity=_agreement(plugs["PHIT"].to_numpy(float), plugs["CORE_POROSITY"].to_numpy(float)),
        log10_permeability=_agreement(decades("PERM"), decades("CORE_PERMEABILITY")),
    )


def _agreement(log: Floats, core: Floats) -> Agreement | None:
    error = (log - core)[np.isfinite(log) & np.isfinite(core)]
    if not error.size:
        return None
    return Agreement(count=error.size, bias=float(error.mean()), rmse=float(np.sqrt(np.mean(error**2))))


def evaluate_permeability(formation: Formation, porosity: Floats, fits: Sequence[FieldPermeability]) -> Floats:
    """In mD, from effective porosity. A sandstone's fit is never applied to carbonate, nor the reverse."""
    permeability = np.full(formation.size, np.nan)
    rock_kinds = _rock_kinds(formation)
    for interval in formation.intervals:
        rows = interval.rows
        if np.isnan(porosity[rows]).all():
            continue
        intercept = interval.settings.permeability_intercept
        slope = interval.settings.permeability_slope
        if intercept is not None and slope is not None:
            permeability[rows] = PermeabilityFit(intercept, slope).predict(porosity[rows])
            for key in ("permeability_intercept", "permeability_slope"):
                formation.note_setting(key, "", ["PERM"], interval)
            continue
        # The zone's own fit comes after the general one, and so replaces it.
        by_rock = {fitted.rock: fitted for fitted in fits if fitted.key in ("", zone_in_field(interval.zone))}
        for rock, fitted in by_rock.items():
            in_rock = rock_kinds[rows] == rock
            if in_rock.any():
                permeability[rows][in_rock] = fitted.fit.predict(porosity[rows][in_rock])
                _note_fit(formation, interval, fitted)
    return permeability


def _note_fit(formation: Formation, interval: Interval, fitted: FieldPermeability) -> None:
    fit = fitted.fit
    reason = (
        f"fitted to {fit.plugs} plugs of {fitted.zone or 'all cored zones'} (R2 {fit.r_squared:.2f}); "
        f"a plug scatters about it by {fit.scatter_decades:.1f} decades"
    )
    equation = f"10^({fit.intercept:.2f} + {fit.slope:.1f} PHIE) mD"
    pick = Pick(equation, "picked" if formation.name in fitted.wells else "borrowed", reason)
    name = f"permeability of {fitted.rock} rock"
    formation.note(name, pick, "permeability_slope", ["PERM"], interval, keep_apart=True)
