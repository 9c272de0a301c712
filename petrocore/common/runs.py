"""Runs of samples, and windows measured in metres, so that logs may be sampled unevenly."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

Indices = NDArray[np.intp]


def runs_of(values: NDArray[Any]) -> tuple[Indices, Indices]:
    """The start and the end (exclusive) of each run of equal values."""
    if not len(values):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    edges = np.flatnonzero(np.r_[True, values[1:] != values[:-1], True])
    return edges[:-1], edges[1:]


def true_runs(mask: Mask) -> tuple[Indices, Indices]:
    """The start and the end (exclusive) of each run of True.

    >>> true_runs(np.array([False, True, True, False, True]))
    (array([1, 4]), array([3, 5]))
    """
    starts, ends = runs_of(mask)
    is_true = mask[starts]
    return starts[is_true], ends[is_true]


def mask_of(starts: Indices, ends: Indices, size: int) -> Mask:
    """True inside any of the runs, which may overlap."""
    change = np.bincount(starts, minlength=size + 1) - np.bincount(ends, minlength=size + 1)
    return np.cumsum(change)[:size] > 0


def sample_thickness(depth: Floats) -> Floats:
    """The metres that each sample stands for. One beside a break in the rows does not stand for the break."""
    if len(depth) < 2:
        return np.zeros(len(depth))
    steps = np.diff(depth)
    step_above = np.r_[steps[0], steps]
    step_below = np.r_[steps, steps[-1]]
    thickness: Floats = np.minimum((step_above + step_below) / 2, 2 * np.minimum(step_above, step_below))
    return thickness


def long_runs(depth: Floats, mask: Mask, length_m: float) -> Mask:
    """The runs of the mask that span at least this many metres."""
    starts, ends = true_runs(mask)
    is_long = depth[ends - 1] - depth[starts] >= length_m
    return mask_of(starts[is_long], ends[is_long], len(mask))


@lru_cache(maxsize=8)
def _windows(depths: bytes, window_m: float) -> tuple[Indices, Indices]:
    """Kept, because a well's curves share their depths and finding the windows costs more than the means."""
    depth = np.frombuffer(depths)
    starts = np.searchsorted(depth, depth - window_m / 2)
    ends = np.searchsorted(depth, depth + window_m / 2, side="right")
    return starts, ends


def running_mean(depth: Floats, values: Floats, window_m: float) -> Floats:
    """The mean of the values that exist within half a window of each depth; NaN where there are none."""
    starts, ends = _windows(np.asarray(depth, np.float64).tobytes(), window_m)
    present = np.isfinite(values)
    running_sum = np.r_[0, np.cumsum(np.where(present, values, 0))]
    running_count = np.r_[0, np.cumsum(present)]
    total = running_sum[ends] - running_sum[starts]
    count = running_count[ends] - running_count[starts]
    return np.where(count > 0, total / np.maximum(count, 1), np.nan)
