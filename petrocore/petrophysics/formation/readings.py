"""From a well's tables to the readings that the equations take."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.flags import Flag
from petrocore.common.well_header import WellHeader
from petrocore.errors import MissingDataError
from petrocore.petrophysics.equations.porosity import slowness_from_arrivals
from petrocore.petrophysics.equations.sp import sp_shale_index
from petrocore.petrophysics.formation.formation import Formation, split_into_intervals
from petrocore.petrophysics.formation.lithology import beyond_shoulders, contradicted
from petrocore.petrophysics.formation.notes import Pick
from petrocore.petrophysics.formation.rows import Labels, Logs
from petrocore.settings.layers import Scoped
from petrocore.settings.petrophysics import PetrophysicsSettings

LOGS_READ = (
    "MD", "TVD", "TVDSS", "ZONE", "BS", "GR", "SP", "RHOB", "NPHI", "DT", "TT_NEAR", "TT_FAR", "RT", "RMED", "RXO",
    "TEMP", "RHOB_FLAG", "NPHI_FLAG", "DT_FLAG",
)  # fmt: skip
FACIES_READ = (
    "FACIES", "LITHOLOGY", "FACIES_METHOD", "GR_NORMALISED", "UNEXPLAINED", "MODEL_VSH", "MODEL_PHIT",
    "MODEL_PHIT_LOW", "MODEL_PHIT_HIGH",
)  # fmt: skip

_NOT_BY_RULE = ("model", "learned", "described", "")
_OVERRULE_MODELLED_SHALE = {"shale_method", "gr_clean", "gr_shale"}
_OVERRULE_MODELLED_POROSITY = {
    "matrix_density", "matrix_slowness", "fluid_density", "fluid_slowness", "sonic_method", "hydrocarbon",
    "hydrocarbon_density", "hydrocarbon_correction", "facies",
}  # fmt: skip
"""Settings that the model of the rock does not read. Whoever sets one means the equation that does."""
_POSSIBLE_SLOWNESS_US_FT = (35, 240)
"""From faster than dolomite to slower than mud."""
_RAGGED_ENDS = 0.1
"""The share of a well that may lack its gamma ray only because the tools sit at different heights in the string."""


@dataclass(frozen=True)
class WellData:
    """What formation evaluation reads of one well. `logs` and `facies` share their rows."""

    name: str
    logs: pd.DataFrame
    """As QC leaves them: MD, TVD, ZONE, the curves and their flags."""
    header: WellHeader
    facies: pd.DataFrame | None = None
    core: pd.DataFrame | None = None
    """Plugs: MD, POROSITY as a fraction, and PERMEABILITY in mD."""


def read_formation(well: WellData, settings: Scoped[PetrophysicsSettings]) -> Formation:
    table = well.logs.filter(items=LOGS_READ)
    facies = pd.DataFrame(index=table.index) if well.facies is None else well.facies
    table = table.join(facies.filter(like="MODEL_"))
    if "UNEXPLAINED" in facies:
        # With no rock to fit these logs, any porosity from them would be a guess.
        table.loc[facies["UNEXPLAINED"] == 1, table.columns.intersection(["RHOB", "NPHI", "DT", "TT_NEAR"])] = np.nan
    formation = Formation(
        name=well.name,
        table=table,
        header=well.header,
        core=well.core,
        settings=settings,
        intervals=split_into_intervals(table, settings),
        facies=_labels(facies, "FACIES"),
        lithology=_labels(facies, "LITHOLOGY"),
        by_rule=~np.isin(_labels(facies, "FACIES_METHOD"), _NOT_BY_RULE),
    )
    if "GR_NORMALISED" in facies and facies["GR_NORMALISED"].notna().any():
        table["GR"] = facies["GR_NORMALISED"]
        formation.note("gamma ray", Pick("GR_NORMALISED", "setting", "the baselines refer to it"), "", ["VSH"])
    formation.logs = logs = Logs(
        gamma_ray=formation.curve("GR"),
        sp_index=_sp_index(formation),
        density=formation.curve("RHOB"),
        neutron=formation.curve("NPHI"),
        slowness=_slowness(formation),
        resistivity=_deep_resistivity(formation),
        flushed_resistivity=formation.curve("RXO"),
        density_doubtful=_doubtful(table, "RHOB"),
        neutron_doubtful=_doubtful(table, "NPHI"),
        slowness_doubtful=_doubtful(table, "DT"),
        modelled_shale=_modelled(formation, "MODEL_VSH", _OVERRULE_MODELLED_SHALE),
        modelled_porosity=_modelled_porosity(formation),
        modelled_porosity_doubtful=np.isnan(formation.curve("RHOB")) | _doubtful(table, "RHOB"),
    )
    if np.isnan([logs.gamma_ray, logs.sp_index, logs.density, logs.neutron, logs.slowness]).all():
        raise MissingDataError("It has no gamma ray, density, neutron or sonic log, and no SP that deflects.")
    _give_back_pores(formation)
    _read_beyond_shoulders(formation)
    return formation


def _labels(facies: pd.DataFrame, name: str) -> Labels:
    return facies[name].to_numpy(object, na_value="") if name in facies else np.full(len(facies), "", object)


def _doubtful(table: pd.DataFrame, name: str) -> Mask:
    if f"{name}_FLAG" not in table:
        return np.zeros(len(table), bool)
    return np.asarray(table[f"{name}_FLAG"].to_numpy(np.int64) & int(Flag.BAD_HOLE | Flag.CORRECTION) > 0)


def _modelled(formation: Formation, name: str, overruled_by: set[str]) -> Floats:
    values = formation.curve(name).copy()
    for interval in formation.intervals:
        if overruled_by & interval.settings.model_fields_set:
            values[interval.rows] = np.nan
    return values


def _modelled_porosity(formation: Formation) -> Floats:
    """From a gamma ray and a resistivity alone, the model would only give back its prior."""
    has_porosity_log = np.isfinite([formation.curve(name) for name in ("RHOB", "NPHI", "DT")]).any(axis=0)
    return np.where(has_porosity_log, _modelled(formation, "MODEL_PHIT", _OVERRULE_MODELLED_POROSITY), np.nan)


def _sp_index(formation: Formation) -> Floats:
    """Only if it is asked for, or part of the well has nothing better."""
    has_better = np.isfinite(formation.curve("GR")) | np.isfinite(formation.curve("RHOB") + formation.curve("NPHI"))
    asked_for = any(interval.settings.shale_method == "sp" for interval in formation.intervals)
    if asked_for or has_better.mean() < 1 - _RAGGED_ENDS:
        return sp_shale_index(formation.curve("MD"), formation.curve("SP"))
    return np.full(formation.size, np.nan)


def _slowness(formation: Formation) -> Floats:
    """The sonic log; where it has none, from the arrival times at two receivers."""
    slowness = formation.curve("DT")
    near = formation.curve("TT_NEAR")
    far = formation.curve("TT_FAR")
    from_arrivals = np.isnan(slowness) & np.isfinite(near + far)
    if not from_arrivals.any():
        return slowness
    spacing = formation.setting("receiver_spacing_ft") or _receiver_spacing(formation.header)
    formation.note("receiver_spacing_ft", spacing, "receiver_spacing_ft", ["PHIT"])
    derived = slowness_from_arrivals(near, far, spacing_ft=spacing.value)
    fastest, slowest = _POSSIBLE_SLOWNESS_US_FT
    possible = (derived >= fastest) & (derived <= slowest)
    left_out = int((from_arrivals & ~possible).sum())
    if left_out:
        many = bool(left_out > from_arrivals.sum() / 10)
        pick = Pick(left_out, "picked", f"they give a slowness outside {fastest} to {slowest} us/ft", warning=many)
        formation.note("arrival times left out", pick, "receiver_spacing_ft", ["PHIT"])
    return np.where(from_arrivals & possible, derived, slowness)


def _receiver_spacing(header: WellHeader) -> Pick:
    stated = header.parameters.get("RECEIVER_SPACING")
    if stated:
        return Pick(stated, "file", "from the log's header")
    return Pick(1.0, "assumed", "slowness comes from arrival times, and the header gives no spacing", warning=True)


def _deep_resistivity(formation: Formation) -> Floats:
    deep = formation.curve("RT")
    medium = formation.curve("RMED")
    if np.isfinite(deep).any() or np.isnan(medium).all():
        return deep
    reason = "there is no deep resistivity, and invasion may have changed this one"
    formation.note("resistivity", Pick("RMED", "assumed", reason, warning=True), "", ["SW"])
    return medium


def _give_back_pores(formation: Formation) -> None:
    lithology = formation.lithology
    wrong = contradicted(lithology, formation.logs.density, formation.logs.neutron)
    if wrong.any():
        reason = f"the logs do not bear out the {' and '.join(sorted(set(lithology[wrong])))} of the facies there"
        formation.note("samples given pores after all", Pick(int(wrong.sum()), "guessed", reason), "facies", ["PHIT"])
        formation.lithology = np.where(wrong, "other", lithology)


def _read_beyond_shoulders(formation: Formation) -> None:
    light_bed = (formation.lithology == "coal") | (formation.lithology == "halite")
    source_rows = beyond_shoulders(formation.curve("MD"), light_bed)
    moved = int((source_rows != np.arange(formation.size)).sum())
    if moved:
        pick = Pick(moved, "guessed", "they take the readings just beyond the bed's blur, which would read as pay")
        formation.note("samples beside coal or salt", pick, "", ["PHIT", "SW"])
    formation.logs = replace(formation.logs.take(source_rows), gamma_ray=formation.logs.gamma_ray)
    formation.lithology = formation.lithology[source_rows]
