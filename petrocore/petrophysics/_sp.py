"""The spontaneous potential as a log of shale, for wells older than the gamma ray."""

import numpy as np

from petrocore.common.arrays import Floats

_WINDOW_M = 150.0
_FEWEST_SAMPLES = 30
_LEAST_DEFLECTION_MV = 15.0


def sp_shale_index(depth: Floats, sp: Floats) -> Floats:
    """1 - deflection / full deflection: 0 in clean permeable beds and 1 on the shale line. SP in mV.

    The shale line drifts, so it is the high end of each 150 m; the full deflection is the largest within a window of
    there. NaN where that is under 15 mV. Holds where the mud is fresher than the formation water, which deflects sands
    to the negative. Tight rock does not deflect, and so reads as shale.
    """
    index, logged = np.full(depth.size, np.nan), np.isfinite(sp)
    along, values = depth[logged], sp[logged]
    if along.size < _FEWEST_SAMPLES:
        return index
    count = min(round(np.ptp(along) / _WINDOW_M), along.size // _FEWEST_SAMPLES)
    windows = np.array_split(np.arange(along.size), max(count, 1))
    centres = [along[rows].mean() for rows in windows]
    deflection = np.interp(along, centres, [np.percentile(values[rows], 90) for rows in windows]) - values
    largest = np.pad([np.percentile(deflection[rows], 97) for rows in windows], 1)
    full = np.interp(along, centres, np.max([largest[:-2], largest[1:-1], largest[2:]], axis=0))
    index[logged] = 1 - deflection / np.where(full >= _LEAST_DEFLECTION_MV, full, np.nan)
    return index
