"""What the sound measurements say of each leg, of each plug, and across the plugs."""

from typing import Any

import numpy as np
import pandas as pd

from petrocore import rockphysics as rp
from petrocore.lab._moduli import saturated
from petrocore.lab._plugs import MINERALS
from petrocore.lab._pressure import fit_pressure, hysteresis
from petrocore.lab._velocities import lithology_from_vp_vs
from petrocore.petrophysics import MATRICES
from petrocore.settings.lab import LabSettings

Row = dict[Any, Any]

MATRIX_SLOWNESS = {lithology: MATRICES[lithology].slowness for lithology in MINERALS}
"""The customary values of the sonic transforms, in us/ft."""
UNSTATED_LITHOLOGY = "not stated"

_SOUND_COLUMNS = {"vp": "sound_vp", "vs": "sound_vs"}
_FEWEST_PLUGS = 3
"""A line through fewer says nothing of its own scatter."""


def pressure_fits(core: pd.DataFrame) -> pd.DataFrame:
    """V = A + K P - B exp(-D P) for each leg and wave that has enough sound picks."""
    rows = []
    for (plug, fluid, cycle), leg in core.groupby(["plug", "fluid", "cycle"]):
        for wave, column in _SOUND_COLUMNS.items():
            fit = fit_pressure(leg["pressure_psi"].to_numpy(), leg[column].to_numpy())
            if fit is None:
                continue
            pressures = leg.loc[leg[column].notna(), "pressure_psi"]
            row = {
                "plug": plug,
                "fluid": fluid,
                "cycle": cycle,
                "wave": wave,
                "a_m_s": fit.intercept,
                "k_m_s_psi": fit.slope,
                "b_m_s": fit.crack_deficit,
                "d_per_psi": fit.decay,
                "rms_m_s": fit.rms,
                "picks": len(pressures),
                "from_psi": pressures.min(),
                "to_psi": pressures.max(),
            }
            rows.append(row)
    return pd.DataFrame(rows)


def plug_summary(core: pd.DataFrame, plugs: pd.DataFrame, water: rp.Fluid, settings: LabSettings) -> pd.DataFrame:
    """A row for each plug and fluid: its sound measurement at the reference pressure, and its hysteresis."""
    rows = []
    for _, measurements in core.groupby(["plug", "fluid"]):
        row = _at_reference_pressure(measurements, settings.reference_pressure_psi)
        for wave, column in _SOUND_COLUMNS.items():
            row[f"{wave}_hysteresis"] = _widest_hysteresis(measurements, column)
        row["suspect_rows"] = int(measurements["suspect"].sum())
        rows.append(row)
    summary = pd.DataFrame(rows).join(plugs.drop(columns="length_mm"), on="plug")
    summary["vp_m_s"] = summary["sound_vp"]
    summary["vs_m_s"] = summary["sound_vs"]
    anisotropy = summary["shear_anisotropy"]
    summary["isotropic"] = (anisotropy < settings.isotropic_below).astype("boolean").mask(anisotropy.isna())
    summary["vp_vs_lithology"] = pd.Series(map(lithology_from_vp_vs, summary["vp_vs"]), dtype="str")

    # Both transforms describe rock that is full of water, so a dry plug is filled by Gassmann before it is compared.
    filled_vp = np.where(summary["fluid"] == "dry", saturated(summary, plugs, water).vp, np.nan)
    summary["wet_vp_m_s"] = np.where(summary["fluid"].isin(["water", "brine"]), summary["vp_m_s"], filled_vp)
    porosity = summary["porosity"].to_numpy()
    matrix_slowness = np.asarray(summary["lithology"].map(MATRIX_SLOWNESS), np.float64)
    summary["wyllie_vp_m_s"] = rp.wyllie_velocity(porosity, matrix_slowness=matrix_slowness)
    summary["raymer_vp_m_s"] = rp.raymer_velocity(porosity, matrix_slowness=matrix_slowness)
    return summary


def _at_reference_pressure(measurements: pd.DataFrame, reference_psi: float | None) -> Row:
    """Of the measurements with the most sound waves, the nearest in pressure; loading before unloading."""
    pressure = measurements["pressure_psi"]
    if reference_psi is None:
        reference_psi = pressure.max()
    ranking = pd.DataFrame(
        {
            "waves_lacking": measurements[list(_SOUND_COLUMNS.values())].isna().sum(axis="columns"),
            "distance": (pressure - reference_psi).abs(),
            "cycle": measurements["cycle"],
        }
    )
    best = ranking.sort_values(["waves_lacking", "distance", "cycle"]).index[:1]
    return measurements.loc[best].iloc[0].to_dict()


def _widest_hysteresis(measurements: pd.DataFrame, column: str) -> float:
    loading = measurements[measurements["cycle"] == "loading"]
    unloading = measurements[measurements["cycle"] == "unloading"]
    gaps = hysteresis(
        loading["pressure_psi"].to_numpy(),
        loading[column].to_numpy(),
        unloading["pressure_psi"].to_numpy(),
        unloading[column].to_numpy(),
    )
    gaps = gaps[np.isfinite(gaps)]
    return float(gaps[np.abs(gaps).argmax()]) if len(gaps) else np.nan


def trends(summary: pd.DataFrame) -> pd.DataFrame:
    """Straight lines across the plugs of each lithology and fluid. Wyllie's and Raymer's errors stand beside them."""
    rows = []
    trusted = summary[~summary["doubtful_plug"]].fillna({"lithology": UNSTATED_LITHOLOGY})
    for (lithology, fluid), plugs in trusted.groupby(["lithology", "fluid"]):
        axes = [("vs_m_s", "vp_m_s"), ("vp_m_s", "porosity")]
        if fluid == "dry":
            axes.append(("wet_vp_m_s", "porosity"))
        for y, x in axes:
            points = plugs.dropna(subset=[x, y])
            if points[x].nunique() >= _FEWEST_PLUGS and points[y].nunique() > 1:
                rows.append({"lithology": lithology, "fluid": fluid, **_line(points, x, y)})
    return pd.DataFrame(rows)


def _line(points: pd.DataFrame, x: str, y: str) -> Row:
    slope, intercept = np.polyfit(points[x], points[y], 1)
    mean_square_error = float(np.mean((points[y] - slope * points[x] - intercept) ** 2))
    is_wet_vp = x == "porosity" and points[y].equals(points["wet_vp_m_s"])

    def misfit_of(transform: str) -> float:
        return float(((points[y] - points[transform]) ** 2).mean() ** 0.5) if is_wet_vp else np.nan

    return {
        "y": y,
        "x": x,
        "plugs": len(points),
        "slope": slope,
        "intercept": intercept,
        "r2": 1 - mean_square_error / np.var(points[y].to_numpy()),
        "rms_m_s": mean_square_error**0.5,
        "wyllie_rms_m_s": misfit_of("wyllie_vp_m_s"),
        "raymer_rms_m_s": misfit_of("raymer_vp_m_s"),
        "x_from": points[x].min(),
        "x_to": points[x].max(),
    }
