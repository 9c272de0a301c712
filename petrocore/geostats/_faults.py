"""Faults as cuts between the columns of a grid, and horizons whose holes are filled without crossing them.

Points are (row, column, time in ms), with fractional rows and columns.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats._lattice import Cuts, connected
from petrocore.seismic.surfaces import fill_horizons

Fault = Sequence[Floats]
"""Its sticks or polylines."""

_TIP_COLUMNS = 2.0
"""A fault is carried this far past its last pick, so that one picked nearly to the edge, or to another, closes."""
_BEYOND_STICK_MS = 20.0
"""A stick that ends this near an interval, about a wavelet's period, still cuts it."""
_FLATTEST_STICK_M_PER_MS = 6.0
"""A dip of about 14 degrees at 3000 m/s. A flatter piece is a polyline on a map."""
_CROSSING_ITERATIONS = 4
_NUDGE_COLUMNS = np.array([1.3e-6, 0.7e-6])
"""So that a fault through the very middle of a column falls on one side of it."""
_THINNEST_MS = 0.01
"""Horizons that cross are kept this far apart, so that no interval is without thickness."""


def fault_cuts(faults: Sequence[Fault], top: Floats, base: Floats, spacing_m: tuple[float, float]) -> Cuts:
    """Where the faults cross the middle of an interval. A polyline is taken to be vertical, and to cut every one."""
    cuts = np.zeros((2, *top.shape), bool)
    is_line = len(top) == 1
    for fault in faults:
        for trace in _map_traces(fault, top, base, spacing_m):
            if is_line and np.abs(trace[:, 0]).max() < _TIP_COLUMNS:
                # Picked on the line itself: a point is all that can be known of it.
                column = trace[:, 1].mean()
                trace = np.array([[-1.0, column], [1.0, column]])
            _cut_along(cuts, trace)
    # Nothing lies beyond the last row and column.
    cuts[0, -1] = False
    cuts[1, :, -1] = False
    return cuts


def _map_traces(fault: Fault, top: Floats, base: Floats, spacing_m: tuple[float, float]) -> list[Floats]:
    """The fault on the interval's map: its polylines, and one line through its sticks."""
    traces, crossings = [], []
    for piece in fault:
        if not _is_stick(piece, spacing_m):
            traces.append(piece[:, :2])
            continue
        crossing = _crossing(piece, top, base)
        if crossing is not None:
            crossings.append(crossing)
    if crossings:
        traces.append(_in_order(np.array(crossings)))
    return traces


def _is_stick(piece: Floats, spacing_m: tuple[float, float]) -> bool:
    width_m = float(np.hypot(*(np.ptp(piece[:, :2], axis=0) * spacing_m)))
    return bool(width_m <= _FLATTEST_STICK_M_PER_MS * np.ptp(piece[:, 2]))


def _crossing(stick: Floats, top: Floats, base: Floats) -> Floats | None:
    """The (row, column) where a stick meets the middle of the interval, if it reaches the interval."""
    stick = stick[np.argsort(stick[:, 2], kind="stable")]
    rows, columns, times = stick.T
    point = stick[:, :2].mean(axis=0)
    for _ in range(_CROSSING_ITERATIONS):
        place = tuple(np.clip(np.rint(point).astype(int), 0, np.array(top.shape) - 1))
        middle = (top[place] + base[place]) / 2
        point = np.array([np.interp(middle, times, rows), np.interp(middle, times, columns)])
    reaches = times[0] - _BEYOND_STICK_MS <= base[place] and times[-1] + _BEYOND_STICK_MS >= top[place]
    return point if reaches else None


def _in_order(points: Floats) -> Floats:
    """Sticks are often stored in the order of their picking. Take that, or the order along strike if it is shorter."""
    centred = points - points.mean(axis=0)
    strike = np.linalg.svd(centred, full_matrices=False)[2][0]
    along_strike = points[np.argsort(centred @ strike, kind="stable")]
    return min(points, along_strike, key=_length)


def _length(trace: Floats) -> float:
    return float(np.linalg.norm(np.diff(trace, axis=0), axis=1).sum())


def _cut_along(cuts: Cuts, trace: Floats) -> None:
    is_new_point = np.append(True, np.diff(trace, axis=0).any(axis=1))
    trace = trace[is_new_point] + _NUDGE_COLUMNS
    if len(trace) < 2:
        return
    is_closed = (trace[0] == trace[-1]).all()
    if not is_closed:
        for tip, next_to_tip in ((0, 1), (-1, -2)):
            outwards = trace[tip] - trace[next_to_tip]
            trace[tip] += _TIP_COLUMNS * outwards / np.linalg.norm(outwards)
    for start, stop in pairwise(trace):
        _cut_between_rows(cuts[0], start, stop)
        _cut_between_rows(cuts[1].T, start[::-1], stop[::-1])


def _cut_between_rows(faces: Mask, start: Floats, stop: Floats) -> None:
    """Mark, in each column that a straight segment passes, the row after which it does."""
    left, right = sorted((start[1], stop[1]))
    columns = np.arange(max(np.ceil(left), 0), min(np.ceil(right), faces.shape[1]))
    if not len(columns):
        return
    down, across = stop - start
    rows = np.floor(start[0] + (columns - start[1]) * down / across)
    on_grid = (rows >= 0) & (rows < faces.shape[0])
    faces[rows[on_grid].astype(int), columns[on_grid].astype(int)] = True


def fill_faulted_horizons(picked: Floats, faults: Sequence[Fault], spacing_m: tuple[float, float]) -> Floats:
    """Horizons by (horizon, row, column), whole and in order. A hole on a fault is filled from each side apart."""
    filled = fill_horizons(picked).copy()
    for horizon, times in enumerate(filled):
        if np.isnan(picked[horizon]).any():
            _refill_at_faults(times, picked, horizon, fault_cuts(faults, times, times, spacing_m))
    for horizon in range(1, len(filled)):
        filled[horizon] = np.maximum(filled[horizon], filled[horizon - 1] + _THINNEST_MS)
    return filled


def _refill_at_faults(times: Floats, picked: Floats, horizon: int, cuts: Cuts) -> None:
    """Fill anew, in ``times``, each side of a hole that a fault runs through, from the picks on that side's rim."""
    from scipy.ndimage import binary_dilation, find_objects

    if not cuts.any():
        return
    holes = np.isnan(picked[horizon])
    sides = connected(binary_dilation(holes), cuts)
    boxes = find_objects(sides)
    at_fault = binary_dilation(cuts[0] | cuts[1]) & holes
    for side in np.unique(sides[at_fault]):
        box = boxes[side - 1]
        on_side = sides[box] == side
        picks = np.where(on_side, picked[:, box[0], box[1]], np.nan)
        has_picks = np.asarray(np.isfinite(picks).any(axis=(1, 2)))
        if has_picks[horizon]:
            refilled = fill_horizons(picks[has_picks])[has_picks[:horizon].sum()]
            np.copyto(times[box], refilled, where=on_side & holes[box])
