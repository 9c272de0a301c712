"""Moving a curve to other depths, without making up values where there were none."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

_GAP_STEPS = 2.5
"""Rows farther apart than this many usual steps have a gap between them."""
_COARSEST_LOG_M = 2.0
"""Samples farther apart than this are spot measurements, and say nothing of the rock between them."""
_SAME_DEPTH_M = 1e-3
_SAME_DEPTH_SHARE = 0.01
"""Rounding puts the same depth apart in two files, by up to this share of a step or of a metre."""
_LOCAL_STEPS = 7
"""The step about a row is the median of so many."""
_FEWEST_STEPS_FOR_A_MEDIAN = 5
_STEPS_TO_MARK_A_GAP = 3
"""A gap must be wider than this to hold an empty row at each end."""


def resample(depth: Floats, values: NDArray[Any], grid: Floats, *, linear: bool, smooth: bool = False) -> NDArray[Any]:
    """The values at the depths of `grid`: linear between two neighbours, or else the nearest sample, as labels need.

    `smooth` is for positions and times, which vary steadily however coarse their sampling.
    """
    if depth.size == grid.size and np.array_equal(depth, grid):
        return values
    step = _usual_step(depth)
    if not step or (step > _COARSEST_LOG_M and not smooth):
        return _place_spot_values(depth, values, grid)

    resampled = _empty_like(values, grid.size)
    below = np.clip(np.searchsorted(depth, grid), 1, depth.size - 1)
    above = below - 1
    span = depth[below] - depth[above]
    between_samples = (grid >= depth[0]) & (grid <= depth[-1]) & (span <= _widest_steps(depth)[above])
    nearest = _nearest_rows(depth, grid)
    takes_nearest = np.abs(depth[nearest] - grid) <= _SAME_DEPTH_SHARE * min(step, 1)
    if linear:
        share = (grid - depth[above]) / span
        interpolated = values[above] * (1 - share) + values[below] * share
        resampled[between_samples] = interpolated[between_samples]
    else:
        takes_nearest |= between_samples
    resampled[takes_nearest] = values[nearest[takes_nearest]]
    return resampled


def merge_depths(runs: list[Floats]) -> Floats:
    """The first run's depths, then those of each other run where there are none yet, with empty rows at each gap."""
    grid = runs[0]
    for depth in runs[1:]:
        steps = (_usual_step(grid), _usual_step(depth))
        finer_step = min((step for step in steps if step), default=0.0)
        distance = np.abs(grid[_nearest_rows(grid, depth)] - depth)
        is_new = ~_is_logged(grid, depth) & (distance > finer_step / 2)
        grid = np.union1d(grid, depth[is_new])
    return _with_rows_at_gaps(grid, runs) if grid.size > 1 else grid


def _with_rows_at_gaps(grid: Floats, runs: list[Floats]) -> Floats:
    """An empty row inside each end of a gap keeps later stages from joining the rock across it."""
    midpoints = (grid[1:] + grid[:-1]) / 2
    step = min(_usual_step(grid), _COARSEST_LOG_M)
    is_logged = np.any([_is_logged(run, midpoints) for run in runs], axis=0)
    gaps = np.flatnonzero(~is_logged & (np.diff(grid) > _STEPS_TO_MARK_A_GAP * step))
    empty_rows = np.concatenate([grid[gaps] + step, grid[gaps + 1] - step])
    return np.union1d(grid, np.round(empty_rows, 7))


def _place_spot_values(depth: Floats, values: NDArray[Any], grid: Floats) -> NDArray[Any]:
    """Each goes to the nearest row of the grid, if that is within half a step."""
    rows = _nearest_rows(grid, depth)
    reach_m = max(min(_usual_step(grid), _COARSEST_LOG_M) / 2, _SAME_DEPTH_M)
    in_reach = np.abs(grid[rows] - depth) <= reach_m
    placed = _empty_like(values, grid.size)
    placed[rows[in_reach]] = values[in_reach]
    return placed


def _empty_like(values: NDArray[Any], size: int) -> NDArray[Any]:
    return np.full(size, None if values.dtype == object else np.nan, dtype=values.dtype)


def _usual_step(depth: Floats) -> float:
    return float(np.median(np.diff(depth))) if depth.size > 1 else 0.0


def _widest_steps(depth: Floats) -> Floats:
    """For each interval, the most that it may span without being a gap. A spliced log has more than one step."""
    steps = np.diff(depth)
    if steps.size < _FEWEST_STEPS_FOR_A_MEDIAN:
        return np.full(steps.size, _GAP_STEPS * steps.min())
    padded = np.pad(steps, _LOCAL_STEPS // 2, mode="reflect")
    local_step = np.median(np.lib.stride_tricks.sliding_window_view(padded, _LOCAL_STEPS), axis=1)
    usual_step = float(np.median(steps))
    widest: Floats = _GAP_STEPS * np.clip(local_step, usual_step, max(usual_step, _COARSEST_LOG_M))
    return widest


def _is_logged(depth: Floats, at: Floats) -> Mask:
    """Whether each of `at` lies between two rows of a run that have no gap between them."""
    if depth.size < 2:
        return np.zeros(at.size, dtype=bool)
    interval = np.clip(np.searchsorted(depth, at), 1, depth.size - 1) - 1
    is_unbroken = np.diff(depth) <= np.minimum(_widest_steps(depth), _GAP_STEPS * _COARSEST_LOG_M)
    logged: Mask = (at >= depth[0]) & (at <= depth[-1]) & is_unbroken[interval]
    return logged


def _nearest_rows(depth: Floats, at: Floats) -> NDArray[np.intp]:
    midpoints = (depth[1:] + depth[:-1]) / 2
    return np.searchsorted(midpoints, at)
