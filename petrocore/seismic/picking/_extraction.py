"""Reading maps off traces: along a horizon, or over an interval."""

from typing import Literal

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.gridded import Block

Statistic = Literal["mean", "minimum", "maximum", "rms"]


def map_along(traces: Block, samples: Floats) -> Floats:
    """Each trace's value at a place between its samples, counted from 0; NaN where that is NaN or off the trace.

    It is read off the cubic through the four nearest samples (Everett's formula), since straight lines would print
    the horizon's contours on the map. That is good to 1 % below a quarter of the Nyquist frequency.

    >>> map_along(np.array([[0, 1, 8, 27]], np.float32), np.array([1.5])).tolist()
    [3.375]
    """
    last = traces.shape[-1] - 1
    on_trace = (samples >= 0) & (samples <= last)
    sample_above = np.minimum(np.where(on_trace, samples, 0).astype(int), last - 1)
    nearest_four = np.take_along_axis(traces, np.clip(sample_above[..., None] + np.arange(-1, 3), 0, last), -1)
    higher, above, below, lower = np.moveaxis(nearest_four, -1, 0)
    share = samples - sample_above
    bend = (2 - share) * (higher - 2 * above + below) + (1 + share) * (above - 2 * below + lower)
    return np.where(on_trace, above + share * (below - above) + share * (share - 1) * bend / 6, np.nan)


def map_between(traces: Block, top: Floats, base: Floats, statistic: Statistic = "mean") -> Floats:
    """A statistic of each trace between two places, in samples. A sample that is partly inside counts for that part.

        mean = sum(w x) / sum(w),  rms = sqrt(sum(w x^2) / sum(w))

    NaN where the interval is empty or not wholly on the trace: a part of it would pass for the whole.
    """
    count = traces.shape[-1]
    on_trace = (top >= -0.5) & (base <= count - 0.5) & (base > top)
    interval_top = np.where(on_trace, top, 0)[..., None].astype(np.float32)
    interval_base = np.where(on_trace, base, 1)[..., None].astype(np.float32)
    sample_tops = np.arange(count, dtype=np.float32) - 0.5
    shares = np.maximum(np.minimum(sample_tops + 1, interval_base) - np.maximum(sample_tops, interval_top), 0)
    match statistic:
        case "minimum":
            values = np.min(traces, axis=-1, where=shares > 0, initial=np.inf)
        case "maximum":
            values = np.max(traces, axis=-1, where=shares > 0, initial=-np.inf)
        case "mean":
            values = _weighted_mean(traces, shares)
        case "rms":
            values = np.sqrt(_weighted_mean(traces**2, shares))
    return np.where(on_trace, values, np.nan).astype(np.float64)


def _weighted_mean(values: Block, weights: Block) -> Block:
    return np.asarray((weights * values).sum(axis=-1) / np.maximum(weights.sum(axis=-1), 1e-30))
