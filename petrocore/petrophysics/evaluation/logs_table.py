"""An interpretation as a table of curves. A curve with no value anywhere is left out."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore.decisions import Origin
from petrocore.petrophysics.equations.shale import gamma_ray_index
from petrocore.petrophysics.evaluation.interpretation import Interpretation
from petrocore.petrophysics.evaluation.porosity_methods import DOUBTFUL
from petrocore.petrophysics.formation.formation import Formation

_LEAST_TRUSTED_FIRST = ("assumed", "borrowed", "picked", "setting")


def logs_table(formation: Formation, interpretation: Interpretation) -> pd.DataFrame:
    curves: dict[str, Any] = {"MD": formation.curve("MD"), "TEMPERATURE": interpretation.temperature}
    if np.isfinite(interpretation.shale.volume).any():
        curves |= _shale_curves(formation, interpretation)
    if np.isfinite(interpretation.porosity.total).any():
        curves |= _porosity_curves(interpretation) | _porosity_band(formation, interpretation)
    if np.isfinite(interpretation.fluids.sw).any():
        curves |= _saturation_curves(formation, interpretation)
    if np.isfinite(interpretation.fluids.sxo).any():
        curves |= {"SXO": interpretation.fluids.sxo, "RMF": interpretation.rmf}
    if np.isfinite(interpretation.permeability).any():
        curves["PERM"] = interpretation.permeability
    return pd.DataFrame(curves)


def _least_trusted(*origins: Origin) -> Origin:
    return min(origins, key=_LEAST_TRUSTED_FIRST.index)


def _shale_curves(formation: Formation, interpretation: Interpretation) -> dict[str, Any]:
    rock = interpretation.rock
    baseline_origin = np.full(formation.size, None)
    lines = zip(formation.intervals, interpretation.picks["gr_clean"], interpretation.picks["gr_shale"], strict=True)
    for interval, clean_line, shale_line in lines:
        baseline_origin[interval.rows] = _least_trusted(clean_line.origin, shale_line.origin)
    return {
        "IGR": gamma_ray_index(formation.logs.gamma_ray, clean=rock.gr_clean, shale=rock.gr_shale),
        "VSH": interpretation.shale.volume,
        "VSH_METHOD": interpretation.shale.method,
        "SHALE_INDEX": interpretation.shale.index,
        "BASELINE_ORIGIN": baseline_origin,
    }


def _porosity_curves(interpretation: Interpretation) -> dict[str, Any]:
    porosity = interpretation.porosity
    return {
        "PHIT": porosity.total,
        "PHIE": porosity.effective,
        "PHI_APPARENT": porosity.apparent,
        "PHIT_METHOD": porosity.method,
        "MATRIX_DENSITY": interpretation.rock.matrix_density,
        "SHALE_POROSITY": interpretation.rock.shale_porosity,
        "SHALE_RESPONSE": porosity.in_shale,
    }


def _porosity_band(formation: Formation, interpretation: Interpretation) -> dict[str, Any]:
    """Only the model of the rock gives one."""
    porosity = interpretation.porosity
    modelled = np.isin(porosity.method, ["model", "model" + DOUBTFUL])
    if not modelled.any():
        return {}
    return {
        "PHIT_LOW": np.where(modelled, np.minimum(formation.curve("MODEL_PHIT_LOW"), porosity.total), np.nan),
        "PHIT_HIGH": np.where(modelled, np.maximum(formation.curve("MODEL_PHIT_HIGH"), porosity.total), np.nan),
    }


def _saturation_curves(formation: Formation, interpretation: Interpretation) -> dict[str, Any]:
    saturation_method, saturation_porosity, rw_origin = np.full((3, formation.size), None)
    limited_by_bound_water, rw_from_rwa, rw_doubted = np.zeros((3, formation.size), bool)
    for interval, rw in zip(formation.intervals, interpretation.picks["rw"], strict=True):
        rows = interval.rows
        settings = interval.settings
        saturation_method[rows] = settings.saturation_method
        saturation_porosity[rows] = settings.saturation_porosity
        limited_by_bound_water[rows] = settings.limits_by_bound_water
        rw_origin[rows] = rw.origin
        rw_from_rwa[rows] = rw.origin in ("picked", "borrowed") and settings.rw_method != "sp"
        rw_doubted[rows] = rw.warning
    has_sw = np.isfinite(interpretation.fluids.sw)
    rock = interpretation.rock
    return {
        "SW": interpretation.fluids.sw,
        "SW_METHOD": np.where(has_sw, saturation_method, None),
        "SW_POROSITY": np.where(has_sw, saturation_porosity, None),
        "SW_LIMITED": limited_by_bound_water,
        "RW": interpretation.rw,
        "RW_ORIGIN": rw_origin,
        "RW_FROM_RWA": rw_from_rwa,
        "RW_DOUBTED": rw_doubted,
        "RESISTIVITY": formation.logs.resistivity,
        "SHALE_RESISTIVITY": rock.shale_resistivity,
        "ARCHIE_A": rock.a,
        "ARCHIE_M": rock.m,
        "ARCHIE_N": rock.n,
    }
