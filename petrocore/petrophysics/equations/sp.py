"""The spontaneous potential, in mV: a log of shale for wells older than the gamma ray, and a way to Rw."""

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.petrophysics.equations.water import REFERENCE_TEMPERATURE, SATURATED_BRINE, arps

_DRIFT_WINDOW_M = 150.0
"""The shale line drifts, so it is read afresh in each window."""
_FEWEST_IN_WINDOW = 30
_FEWEST_SAMPLES = 10
_LEAST_DEFLECTION_MV = 15.0
"""Less than this cannot be told from noise and drift."""


def sp_shale_index(depth: Floats, sp: Floats) -> Floats:
    """1 - deflection / full deflection: 0 in clean permeable beds and 1 on the shale line.

    The shale line is the high end of each 150 m; the full deflection is the largest within a window of there. NaN
    where that is under 15 mV. Holds where the mud is fresher than the formation water, which deflects sands to the
    negative. Tight rock does not deflect, and so reads as shale.
    """
    index = np.full(depth.size, np.nan)
    logged = np.isfinite(sp)
    if logged.sum() < _FEWEST_IN_WINDOW:
        return index
    depth = depth[logged]
    sp = sp[logged]
    window_count = min(round(np.ptp(depth) / _DRIFT_WINDOW_M), depth.size // _FEWEST_IN_WINDOW)
    windows = np.array_split(np.arange(depth.size), max(window_count, 1))
    centres = [depth[rows].mean() for rows in windows]

    shale_line = np.interp(depth, centres, [np.percentile(sp[rows], 90) for rows in windows])
    deflection = shale_line - sp
    largest = np.pad([np.percentile(deflection[rows], 97) for rows in windows], 1)
    largest_nearby = np.max([largest[:-2], largest[1:-1], largest[2:]], axis=0)
    full_deflection = np.interp(depth, centres, largest_nearby)
    index[logged] = 1 - deflection / np.where(full_deflection >= _LEAST_DEFLECTION_MV, full_deflection, np.nan)
    return index


def static_sp(depth: Floats, sp: Floats, clean: Mask, shale: Mask) -> float | None:
    """The full deflection of clean beds from the shale line. The shale line may drift with depth."""
    shale = shale & np.isfinite(sp)
    clean = clean & np.isfinite(sp)
    if min(shale.sum(), clean.sum()) < _FEWEST_SAMPLES:
        return None
    pieces = np.array_split(np.flatnonzero(shale), min(5, int(shale.sum()) // _FEWEST_SAMPLES))
    piece_depths = [np.median(depth[rows]) for rows in pieces]
    shale_line = np.interp(depth[clean], piece_depths, [np.median(sp[rows]) for rows in pieces])
    deflection = sp[clean] - shale_line
    # Thin beds and hydrocarbons only shrink the deflection.
    return float(np.percentile(deflection, 10 if np.median(deflection) < 0 else 90))


def sp_water_resistivity(static_sp_mv: float, *, rmf: float, temperature: float) -> float:
    """Rw from SSP = -(65 + 0.24 T) log10(Rmfe / Rwe). Rmf and Rw in ohm.m at the formation's T, in degrees Celsius.

    Holds for NaCl water in thick, clean, permeable beds. The equivalent resistivities follow Bateman and Konen (1977).
    """
    filtrate = max(float(arps(rmf, temperature, REFERENCE_TEMPERATURE)), SATURATED_BRINE)
    rmfe = 0.85 * filtrate if filtrate > 0.1 else (146 * filtrate - 5) / (377 * filtrate + 77)
    rwe = rmfe * 10 ** (static_sp_mv / (65 + 0.24 * temperature))
    water = rwe / 0.85 if rwe > 0.085 else (77 * rwe + 5) / (146 - 377 * rwe)
    return float(arps(water, REFERENCE_TEMPERATURE, temperature))
