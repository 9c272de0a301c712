"""From one well's logs to the columns that the models read.

Each log's inputs are made from a table out of which that log has been dropped, so it cannot reach its prediction.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore import rockphysics as rp
from petrocore.common.arrays import Curve, Floats
from petrocore.common.runs import running_mean
from petrocore.common.units import FOOT
from petrocore.facies import classify_by_rule
from petrocore.petrophysics import MATRICES, SANDSTONE, pick_baselines
from petrocore.prediction._curves import column_of, doubtful, text_of
from petrocore.prediction._pores import MINERALS, PoreFluids
from petrocore.prediction.models import BAD_HOLE, GOOD_HOLE, PAD_CURVES, WINDOWS_M, Samples, running_mean_name

Columns = dict[str, NDArray[Any]]

# The usual gamma ray of clean rock and of shale, for a well that shows no baseline of its own.
CLEAN_API = 20.0
SHALE_API = 120.0
_LEAST_GR_CONTRAST_API = 20
_GR_INDEX_LIMITS = (-0.25, 1.5)
"""Some room beyond the baselines, but not so much that a hot shale steers a fit."""
_SHALLOWEST_M = 10.0
"""Depth enters the models through its logarithm."""
_WIDEST_WASHOUT_IN = 5.0
"""Beyond this a pad has lost the wall, and a wider hole changes nothing."""
_NEUTRON_OF_CLAY = 0.15
"""What the neutron reads in shale above its porosity, as a fraction."""
_MATRIX_SLOWNESS_US_FT = {name: rock.slowness for name, rock in MATRICES.items()} | {"anhydrite": 50.0, "halite": 67.0}
_CLAY_SLOWNESS_US_FT = 70.0
_GRAIN_DENSITY = {lithology: mineral.density for lithology, mineral in MINERALS.items()}
_USUAL_SHALE_VOLUME = {"sand": 0.1, "shaly sand": 0.4, "shale": 0.8, "marl": 0.4, "limestone": 0.05, "dolomite": 0.05}
_UNKNOWN_SHALE_VOLUME = 0.5
# The Vp-Vs relations know only two carbonates, so each evaporite goes with the nearer one.
_LIKE_LIMESTONE = {"limestone": 1.0, "marl": 1.0, "anhydrite": 1.0}
_LIKE_DOLOMITE = {"dolomite": 1.0, "halite": 1.0}


def base_columns(logs: pd.DataFrame) -> Columns:
    """The inputs that owe nothing to the sonic, density or shear log. GR is the gamma-ray index."""
    depth = np.maximum(column_of(logs, "DEPTH"), _SHALLOWEST_M)
    deep_resistivity = column_of(logs, "RT")
    resistivity = np.where(np.isnan(deep_resistivity), column_of(logs, "RMED"), deep_resistivity)
    flushed_resistivity = column_of(logs, "RXO")
    columns = {
        "MD": column_of(logs, "MD"),
        "ZONE": text_of(logs, "ZONE"),
        "DEPTH": depth,
        "ln DEPTH": np.log(depth),
        "GR": _gamma_ray_index(column_of(logs, "GR")),
        "RT": resistivity,
        "ln RT": np.log(resistivity),
        "1/sqrt(RT)": resistivity**-0.5,
        "ln(DEPTH RT), in ft": np.log(depth / FOOT * resistivity),
        "RXO": flushed_resistivity,
        "ln RXO": np.log(flushed_resistivity),
        "NPHI": column_of(logs, "NPHI"),
        "WASHOUT": np.clip(np.nan_to_num(column_of(logs, "WASHOUT")), 0, _WIDEST_WASHOUT_IN),
    }
    return columns | _running_means(columns, "GR", "ln RT", "NPHI", "WASHOUT")


def sonic_inputs(logs: pd.DataFrame, base: Columns) -> Samples:
    logs = _without(logs, "DT", "DTS")
    facies, lithology = _own_facies(logs, base)
    shale_volume = _shale_volume_or_usual(np.clip(base["GR"], 0, 1), lithology)
    density = column_of(logs, "RHOB")
    grain_density = _by_lithology(lithology, _GRAIN_DENSITY, rp.QUARTZ.density)
    density_porosity = np.clip((grain_density - density) / (grain_density - rp.WATER.density), 0, 1)
    clean_slowness = _by_lithology(lithology, _MATRIX_SLOWNESS_US_FT, SANDSTONE.slowness)
    sand_shift = SANDSTONE.neutron_shift * (clean_slowness == SANDSTONE.slowness)
    neutron_porosity = np.clip(base["NPHI"] + sand_shift * (1 - shale_volume) - _NEUTRON_OF_CLAY * shale_volume, 0, 1)
    columns = base | {
        "FACIES": facies,
        "RHOB": density,
        "ln RHOB": np.log(density),
        "PHID": density_porosity,
        "PHIN": neutron_porosity,
        "(1 - PHID)^2": (1 - density_porosity) ** 2,
        "(1 - PHIN)^2": (1 - neutron_porosity) ** 2,
        "MATRIX_SLOWNESS": clean_slowness + shale_volume * (_CLAY_SLOWNESS_US_FT - clean_slowness),
    }
    return Samples(columns | _hole_condition(logs) | _running_means(columns, "RHOB"))


def density_inputs(logs: pd.DataFrame, base: Columns) -> Samples:
    logs = _without(logs, "RHOB", "DTS")
    facies, _ = _own_facies(logs, base)
    vp = np.asarray(rp.velocity_from_slowness(column_of(logs, "DT")))
    columns = base | {"FACIES": facies, "VP": vp, "ln VP": np.log(vp)}
    return Samples(columns | _hole_condition(logs) | _running_means(columns, "ln VP"))


def shear_inputs(logs: pd.DataFrame, base: Columns, vp: Floats, fluids: PoreFluids) -> Samples:
    """`vp` may be predicted in places."""
    logs = _without(logs, "DTS")
    lithology = text_of(logs, "LITHOLOGY")
    shale_volume = column_of(logs, "VSH")
    shale_volume = np.where(np.isnan(shale_volume), np.clip(base["GR"], 0, 1), shale_volume)
    columns = base | {
        "FACIES": text_of(logs, "FACIES"),
        "VP": vp,
        "ln VP": np.log(vp),
        "VSH": _shale_volume_or_usual(shale_volume, lithology),
        "PHIT": column_of(logs, "PHIT"),
        "RHOB": column_of(logs, "RHOB"),
        "LIMESTONE": _by_lithology(lithology, _LIKE_LIMESTONE, 0.0),
        "DOLOMITE": _by_lithology(lithology, _LIKE_DOLOMITE, 0.0),
        "BRINE": fluids.water_saturation == 1,
        "BRINE_BULK": np.asarray(fluids.brine.bulk),
        "BRINE_DENSITY": np.asarray(fluids.brine.density),
        "FLUID_BULK": np.asarray(fluids.in_situ.bulk),
        "FLUID_DENSITY": np.asarray(fluids.in_situ.density),
    }
    return Samples(columns | _hole_condition(logs) | _running_means(columns, "ln VP", "RHOB"))


def _gamma_ray_index(gamma_ray: Floats) -> Floats:
    baselines = pick_baselines(gamma_ray)
    clean = baselines.clean if baselines and baselines.has_clean else CLEAN_API
    shale = baselines.shale if baselines and baselines.has_shale else SHALE_API
    shale = max(shale, clean + _LEAST_GR_CONTRAST_API)
    return np.asarray(np.clip((gamma_ray - clean) / (shale - clean), *_GR_INDEX_LIMITS))


def _hole_condition(logs: pd.DataFrame) -> Columns:
    bad = np.any([doubtful(logs, curve) for curve in PAD_CURVES], axis=0)
    return {GOOD_HOLE: np.where(bad, np.nan, 1.0), BAD_HOLE: np.where(bad, 1.0, np.nan)}


def _without(logs: pd.DataFrame, *curves: str) -> pd.DataFrame:
    """The logs without these curves and their flags."""
    return logs.drop(columns=[name for name in logs if str(name).partition("_")[0] in curves])


def _own_facies(logs: pd.DataFrame, base: Columns) -> tuple[NDArray[Any], NDArray[Any]]:
    """Facies and lithology by rule from the curves that are left, since the well's own may have been read from the
    very log that is wanted. A described facies has seen no log, and stands."""
    by_rule, _ = classify_by_rule(logs, base["GR"])
    described = column_of(logs, "DESCRIBED") == 1
    facies = np.where(described, text_of(logs, "FACIES"), by_rule)
    lithology = np.where(described, text_of(logs, "LITHOLOGY"), by_rule)
    return facies, lithology


def _by_lithology(lithology: NDArray[Any], values: Mapping[str, Curve], otherwise: Curve) -> Floats:
    codes, names = pd.factorize(lithology)
    by_code = [values.get(name, otherwise) for name in names]
    # A missing lithology has the code -1, and so takes the last value.
    return np.array([*by_code, otherwise], dtype=float)[codes]


def _shale_volume_or_usual(shale_volume: Floats, lithology: NDArray[Any]) -> Floats:
    usual = _by_lithology(lithology, _USUAL_SHALE_VOLUME, _UNKNOWN_SHALE_VOLUME)
    return np.where(np.isnan(shale_volume), usual, shale_volume)


def _running_means(columns: Columns, *names: str) -> Columns:
    return {
        running_mean_name(name, window_m): running_mean(columns["MD"], columns[name], window_m)
        for name in names
        for window_m in WINDOWS_M
    }
