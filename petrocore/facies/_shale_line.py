"""The gamma ray of shale along the well."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.facies._curves import curve_of
from petrocore.facies._rules import lacks_clay
from petrocore.petrophysics import pick_baselines, separation_of

_WINDOW_M = 300.0
"""Long enough to hold a shale, and short enough to follow the formations and the hole sections."""
_WINDOWS_OVER_A_DEPTH = 3
_LEAST_RATIO = 1.3
"""Of shale to clean rock. A window with less holds no shale."""
_NEAR_THE_LINE = 0.9
"""The samples above this fraction of a window's pick are the rock that it stands for."""


def shale_line(logs: pd.DataFrame, *, clean: float, shale: float, in_api: bool = True) -> Floats:
    """The shale baseline at each depth, in the gamma ray's unit, since shales, hole and mud all change down a well.

    It is picked in windows of 300 m, and interpolated across those that hold no shale: whose highest readings are too
    low for shale, are near `clean`, or are not shale by density and neutron. A log shorter than a window, or
    with no window of shale, keeps the well's own `shale` throughout.
    """
    depth = curve_of(logs, "MD")
    logged = np.isfinite(curve_of(logs, "GR"))
    logged_depth = depth[logged]
    gamma_ray = curve_of(logs, "GR")[logged]
    neutron = curve_of(logs, "NPHI", trusted=True)
    clay_free = lacks_clay(separation_of(curve_of(logs, "RHOB", trusted=True), neutron), neutron)[logged]
    centres = []
    levels = []
    for top in _window_tops(logged_depth):
        window = slice(*np.searchsorted(logged_depth, [top, top + _WINDOW_M]))
        level = _shale_level(gamma_ray[window], clay_free[window], clean, in_api)
        if level is not None:
            centres.append(top + _WINDOW_M / 2)
            levels.append(level)
    if not levels:
        return np.full(len(depth), shale)
    line: Floats = np.interp(depth, centres, levels)
    return line


def _window_tops(depth: Floats) -> Floats:
    if not len(depth) or depth[-1] - depth[0] <= _WINDOW_M:
        return np.zeros(0)
    count = int(np.ceil(_WINDOWS_OVER_A_DEPTH * (depth[-1] - depth[0] - _WINDOW_M) / _WINDOW_M)) + 1
    return np.linspace(depth[0], depth[-1] - _WINDOW_M, count)


def _shale_level(gamma_ray: Floats, clay_free: Mask, clean: float, in_api: bool) -> float | None:
    picked = pick_baselines(gamma_ray, in_api=in_api)
    if not (picked and picked.has_shale and picked.shale > _LEAST_RATIO * clean):
        return None
    clay_free_share = clay_free[gamma_ray >= _NEAR_THE_LINE * picked.shale].mean()
    return picked.shale if clay_free_share <= 0.5 else None
