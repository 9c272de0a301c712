"""Moving a curve to other depths, without making up values where there were none."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

_GAP_STEPS = 2.5
"""Rows farther apart than this many usual steps have a gap between them."""
_COARSEST_LOG_M = 2.0
"""Samples farther apart than this are spot measurements, and say nothing of the rock between them."""


def usual_step(depth: Floats) -> float:
    return float(np.median(np.diff(depth))) if depth.size > 1 else 0.0


def resample(depth: Floats, values: NDArray[Any], grid: Floats, *, linear: bool, smooth: bool = False) -> NDArray[Any]:
    """Linear between two neighbouring values, or else the nearest sample, as labels need.

    ``smooth`` is for positions and times, which vary steadily however coarse their sampling.
    """
    if depth.size == grid.size and np.array_equal(depth, grid):
        return values
    step = usual_step(depth)
    nearest = _nearest(depth, grid)
    distance = np.abs(depth[nearest] - grid)
    moved = np.full(grid.size, None if values.dtype == object else np.nan, dtype=values.dtype)
    if not step or (step > _COARSEST_LOG_M and not smooth):
        rows = _nearest(grid, depth)
        close = np.abs(grid[rows] - depth) <= max(min(usual_step(grid), _COARSEST_LOG_M) / 2, 1e-3)
        moved[rows[close]] = values[close]
        return moved

    below = np.clip(np.searchsorted(depth, grid), 1, depth.size - 1)
    span = depth[below] - depth[below - 1]
    between = (grid >= depth[0]) & (grid <= depth[-1]) & (span <= _widest_step(depth)[below - 1])
    if linear:
        share = (grid - depth[below - 1]) / span
        moved[between] = (values[below - 1] * (1 - share) + values[below] * share)[between]
    # Rounding puts the same depth a hair apart in two files.
    same = (distance <= 0.01 * min(step, 1)) | (between & (not linear))
    moved[same] = values[nearest[same]]
    return moved


def merge_depths(runs: list[Floats]) -> Floats:
    """The first run's depths, then those of each other run where there are none yet, with empty rows at each gap."""
    grid = runs[0]
    for depth in runs[1:]:
        step = min((s for s in (usual_step(grid), usual_step(depth)) if s), default=0.0)
        new = ~_covered(grid, depth) & (np.abs(grid[_nearest(grid, depth)] - depth) > step / 2)
        grid = np.union1d(grid, depth[new])
    if grid.size < 2:
        return grid
    middles = (grid[1:] + grid[:-1]) / 2
    step = min(usual_step(grid), _COARSEST_LOG_M)
    gaps = np.flatnonzero(~np.any([_covered(run, middles) for run in runs], axis=0) & (np.diff(grid) > 3 * step))
    return np.union1d(grid, np.round(np.concatenate([grid[gaps] + step, grid[gaps + 1] - step]), 7))


def _widest_step(depth: Floats) -> Floats:
    """For each interval, the most that it may span without being a gap. A spliced log has more than one step."""
    steps = np.diff(depth)
    if steps.size < 5:
        return np.full(steps.size, _GAP_STEPS * steps.min())
    local = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(steps, 3, mode="reflect"), 7), axis=1)
    usual = float(np.median(steps))
    widest: Floats = _GAP_STEPS * np.clip(local, usual, max(usual, _COARSEST_LOG_M))
    return widest


def _covered(depth: Floats, at: Floats) -> Mask:
    if depth.size < 2:
        return np.zeros(at.size, dtype=bool)
    interval = np.clip(np.searchsorted(depth, at), 1, depth.size - 1) - 1
    logged = np.diff(depth) <= np.minimum(_widest_step(depth), _GAP_STEPS * _COARSEST_LOG_M)
    covered: Mask = (at >= depth[0]) & (at <= depth[-1]) & logged[interval]
    return covered


def _nearest(depth: Floats, at: Floats) -> NDArray[np.intp]:
    return np.searchsorted((depth[1:] + depth[:-1]) / 2, at)
