"""From one well's logs to the columns that the models read.

Each log's inputs are made from a table out of which that log has been dropped, so it cannot reach its prediction.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve, Floats, Mask
from petrocore.common.runs import running_mean
from petrocore.facies import classify_by_rule
from petrocore.petrophysics import MATRICES, SANDSTONE, pick_baselines
from petrocore.prediction._pores import MINERALS, PoreFluids, column_of, text_of
from petrocore.prediction._samples import BAD_HOLE, GOOD_HOLE, PADS, Samples
from petrocore.qc import Flag

Columns = dict[str, NDArray[Any]]

WINDOWS_M = (1, 4)
SHALLOWEST_M = 10.0
MEASURED_VP_VS = (1.3, 12.0)
"""A shear log that makes a ratio outside these is not believed."""

CLEAN_API, SHALE_API = 20.0, 120.0
_WIDEST_WASHOUT_IN = 5.0
_NEUTRON_OF_CLAY = 0.15
_MATRIX_SLOWNESS = {name: matrix.slowness for name, matrix in MATRICES.items()} | {"anhydrite": 50.0, "halite": 67.0}
_CLAY_SLOWNESS = 70.0
_SHALE_OF = {"sand": 0.1, "shaly sand": 0.4, "shale": 0.8, "marl": 0.4, "limestone": 0.05, "dolomite": 0.05}


def measured(logs: pd.DataFrame, curve: str) -> Floats:
    """The samples that QC passed without remark: as velocities for DT and DTS, and NaN elsewhere."""
    values = np.where(_flags(logs, curve) == 0, column_of(logs, curve), np.nan)
    return _in_our_units(logs, curve, values)


def interpolated(logs: pd.DataFrame, curve: str) -> Floats:
    """The same for the samples that QC filled across a short gap."""
    filled = (_flags(logs, curve) & int(Flag.FILLED) > 0) & ~doubtful(logs, curve)
    return _in_our_units(logs, curve, np.where(filled, column_of(logs, curve), np.nan))


def _in_our_units(logs: pd.DataFrame, curve: str, values: Floats) -> Floats:
    if curve == "DTS":
        ratio = values / column_of(logs, "DT")
        values = np.where((ratio < MEASURED_VP_VS[0]) | (ratio > MEASURED_VP_VS[1]), np.nan, values)
    return values if curve == "RHOB" else np.asarray(rp.velocity_from_slowness(values))


def doubtful(logs: pd.DataFrame, curve: str) -> Mask:
    return np.asarray(_flags(logs, curve) & int(Flag.BAD_HOLE | Flag.CORRECTION) > 0)


def _hole(logs: pd.DataFrame) -> dict[str, Floats]:
    bad = np.any([doubtful(logs, curve) for curve in PADS], axis=0)
    return {GOOD_HOLE: np.where(bad, np.nan, 1.0), BAD_HOLE: np.where(bad, 1.0, np.nan)}


def _flags(logs: pd.DataFrame, curve: str) -> NDArray[Any]:
    return np.nan_to_num(column_of(logs, f"{curve}_FLAG")).astype(int)


def base_columns(logs: pd.DataFrame) -> Columns:
    """The inputs that owe nothing to the sonic, density or shear log."""
    depth = np.maximum(column_of(logs, "DEPTH"), SHALLOWEST_M)
    deep = column_of(logs, "RT")
    resistivity, flushed = np.where(np.isnan(deep), column_of(logs, "RMED"), deep), column_of(logs, "RXO")
    gamma_ray = column_of(logs, "GR")
    picked = pick_baselines(gamma_ray)
    clean = picked.clean if picked and picked.has_clean else CLEAN_API
    shale = max(picked.shale if picked and picked.has_shale else SHALE_API, clean + 20)
    columns = {
        "MD": column_of(logs, "MD"),
        "ZONE": text_of(logs, "ZONE"),
        "DEPTH": depth,
        "ln DEPTH": np.log(depth),
        "GR": np.clip((gamma_ray - clean) / (shale - clean), -0.25, 1.5),
        "RT": resistivity,
        "ln RT": np.log(resistivity),
        "1/sqrt(RT)": resistivity**-0.5,
        "ln(DEPTH RT), in ft": np.log(depth / 0.3048 * resistivity),
        "RXO": flushed,
        "ln RXO": np.log(flushed),
        "NPHI": column_of(logs, "NPHI"),
        "WASHOUT": np.clip(np.nan_to_num(column_of(logs, "WASHOUT")), 0, _WIDEST_WASHOUT_IN),
    }
    return columns | _windows(columns, "GR", "ln RT", "NPHI", "WASHOUT")


def sonic_inputs(logs: pd.DataFrame, base: Columns) -> Samples:
    logs = _without(logs, "DT", "DTS")
    facies, lithology = _own_facies(logs, base)
    shale = _shale_or_usual(np.clip(base["GR"], 0, 1), lithology)
    density = column_of(logs, "RHOB")
    grain = _by_lithology(lithology, {name: mineral.density for name, mineral in MINERALS.items()}, rp.QUARTZ.density)
    clean_slowness = _by_lithology(lithology, _MATRIX_SLOWNESS, SANDSTONE.slowness)
    in_sand = SANDSTONE.neutron_shift * (clean_slowness == SANDSTONE.slowness)
    columns = base | {
        "FACIES": facies,
        "RHOB": density,
        "ln RHOB": np.log(density),
        "PHID": np.clip((grain - density) / (grain - 1), 0, 1),
        "PHIN": np.clip(base["NPHI"] + in_sand * (1 - shale) - _NEUTRON_OF_CLAY * shale, 0, 1),
        "MATRIX_SLOWNESS": clean_slowness + shale * (_CLAY_SLOWNESS - clean_slowness),
    }
    squares = {f"(1 - {name})^2": (1 - columns[name]) ** 2 for name in ("PHID", "PHIN")}
    return Samples(columns | _hole(logs) | squares | _windows(columns, "RHOB"))


def density_inputs(logs: pd.DataFrame, base: Columns) -> Samples:
    logs = _without(logs, "RHOB", "DTS")
    vp = np.asarray(rp.velocity_from_slowness(column_of(logs, "DT")))
    columns = base | {"FACIES": _own_facies(logs, base)[0], "VP": vp, "ln VP": np.log(vp)}
    return Samples(columns | _hole(logs) | _windows(columns, "ln VP"))


def shear_inputs(logs: pd.DataFrame, base: Columns, vp: Floats, fluids: PoreFluids) -> Samples:
    """``vp`` may be predicted in places."""
    logs = _without(logs, "DTS")
    lithology, density = text_of(logs, "LITHOLOGY"), column_of(logs, "RHOB")
    shale, porosity = column_of(logs, "VSH"), column_of(logs, "PHIT")
    shale = _shale_or_usual(np.where(np.isnan(shale), np.clip(base["GR"], 0, 1), shale), lithology)
    columns = base | {
        "FACIES": text_of(logs, "FACIES"),
        "VP": vp,
        "ln VP": np.log(vp),
        "VSH": shale,
        "PHIT": porosity,
        "RHOB": density,
        "LIMESTONE": _by_lithology(lithology, {"limestone": 1.0, "marl": 1.0, "anhydrite": 1.0}, 0.0),
        "DOLOMITE": _by_lithology(lithology, {"dolomite": 1.0, "halite": 1.0}, 0.0),
        "BRINE": fluids.water_saturation == 1,
        "BRINE_BULK": np.asarray(fluids.brine.bulk),
        "BRINE_DENSITY": np.asarray(fluids.brine.density),
        "FLUID_BULK": np.asarray(fluids.in_situ.bulk),
        "FLUID_DENSITY": np.asarray(fluids.in_situ.density),
    }
    return Samples(columns | _hole(logs) | _windows(columns, "ln VP", "RHOB"))


def _without(logs: pd.DataFrame, *curves: str) -> pd.DataFrame:
    return logs.drop(columns=[name for name in logs if str(name).partition("_")[0] in curves])


def _own_facies(logs: pd.DataFrame, base: Columns) -> tuple[NDArray[Any], NDArray[Any]]:
    """Facies and lithology by rule from the curves that are left, since the well's own may have been read from the
    very log that is wanted. A described facies has seen no log, and stands."""
    by_rule, _ = classify_by_rule(logs, base["GR"])
    described = column_of(logs, "DESCRIBED") == 1
    facies, lithology = (np.where(described, text_of(logs, name), by_rule) for name in ("FACIES", "LITHOLOGY"))
    return facies, lithology


def _by_lithology(lithology: NDArray[Any], values: Mapping[str, Any], otherwise: Curve) -> Floats:
    codes, names = pd.factorize(lithology)
    return np.array([*(values.get(name, otherwise) for name in names), otherwise], dtype=float)[codes]


def _shale_or_usual(shale: Floats, lithology: NDArray[Any]) -> Floats:
    return np.where(np.isnan(shale), _by_lithology(lithology, _SHALE_OF, 0.5), shale)


def _windows(columns: Columns, *names: str) -> dict[str, Floats]:
    return {
        f"{name} over {window} m": running_mean(columns["MD"], columns[name], window)
        for name in names
        for window in WINDOWS_M
    }


def windowed(*names: str) -> tuple[str, ...]:
    """These columns, and their running means."""
    return (*names, *(f"{name} over {window} m" for name in names for window in WINDOWS_M))
