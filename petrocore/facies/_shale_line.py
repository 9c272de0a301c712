"""The gamma ray of shale along the well."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.facies._rules import curve_of, lacks_clay
from petrocore.petrophysics import pick_baselines, separation_of

_WINDOW_M = 300.0
_LEAST_RATIO = 1.3


def shale_line(logs: pd.DataFrame, *, clean: float, shale: float, in_api: bool = True) -> Floats:
    """The shale baseline at each depth, since shales, hole size and mud all change down a well.

    It is picked in windows of 300 m, and interpolated across those that hold no shale: whose highest readings are too
    low for shale, are near ``clean``, or are not shale by density and neutron. A log shorter than a window, or
    with no window of shale, keeps the well's own ``shale`` throughout.
    """
    depth, gamma_ray = curve_of(logs, "MD"), curve_of(logs, "GR")
    density, neutron = (curve_of(logs, name, trusted=True) for name in ("RHOB", "NPHI"))
    logged = np.isfinite(gamma_ray)
    along, values = depth[logged], gamma_ray[logged]
    not_shale = lacks_clay(separation_of(density, neutron), neutron)[logged]
    picks = []
    if len(along) and along[-1] - along[0] > _WINDOW_M:
        count = int(np.ceil(3 * (along[-1] - along[0] - _WINDOW_M) / _WINDOW_M)) + 1
        for top in np.linspace(along[0], along[-1] - _WINDOW_M, count):
            window = slice(*np.searchsorted(along, [top, top + _WINDOW_M]))
            local = pick_baselines(values[window], in_api=in_api)
            if not (local and local.has_shale and local.shale > _LEAST_RATIO * clean):
                continue
            if not_shale[window][values[window] >= 0.9 * local.shale].mean() <= 0.5:
                picks.append((top + _WINDOW_M / 2, local.shale))
    if not picks:
        return np.full(len(depth), shale)
    centres, levels = np.array(picks).T
    line: Floats = np.interp(depth, centres, levels)
    return line
