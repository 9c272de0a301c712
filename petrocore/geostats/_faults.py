"""Faults as cuts between the columns of a grid, and horizons whose holes are filled without crossing them.

Points are (row, column, time in ms), with fractional rows and columns.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats._lattice import Cuts, connected
from petrocore.seismic.surfaces import fill_horizons

Fault = Sequence[Floats]
"""Its sticks or polylines."""

_TIP_COLUMNS = 2.0
"""A fault is carried this far past its last pick, so that one picked nearly to the edge, or to another, closes."""
_BEYOND_STICK_MS = 20.0
_FLATTEST_STICK_M_PER_MS = 6.0
_THINNEST_MS = 0.01


def fault_cuts(faults: Sequence[Fault], top: Floats, base: Floats, spacing_m: tuple[float, float]) -> Cuts:
    """Where the faults cross the middle of an interval. A polyline is taken to be vertical, and to cut every one."""
    cuts = np.zeros((2, *top.shape), bool)
    for fault in faults:
        sticks = [piece for piece in fault if _is_stick(piece, spacing_m)]
        lines = [piece[:, :2] for piece in fault if not _is_stick(piece, spacing_m)]
        crossings = [point for stick in sticks if (point := _crossing(stick, top, base)) is not None]
        for line in [*lines, *([_in_order(np.array(crossings))] if crossings else [])]:
            if len(top) == 1 and np.abs(line[:, 0]).max() < _TIP_COLUMNS:
                # Picked on the line itself: a point is all that can be known of it.
                line = np.array([[-1.0, line[:, 1].mean()], [1.0, line[:, 1].mean()]])
            _cut(cuts, line)
    cuts[0, -1], cuts[1, :, -1] = False, False
    return cuts


def _is_stick(piece: Floats, spacing_m: tuple[float, float]) -> bool:
    width = float(np.hypot(*(np.ptp(piece[:, :2], axis=0) * spacing_m)))
    return bool(width <= _FLATTEST_STICK_M_PER_MS * np.ptp(piece[:, 2]))


def _crossing(stick: Floats, top: Floats, base: Floats) -> Floats | None:
    stick = stick[np.argsort(stick[:, 2], kind="stable")]
    point = stick[:, :2].mean(axis=0)
    for _ in range(4):
        place = tuple(np.clip(np.rint(point).astype(int), 0, np.array(top.shape) - 1))
        point = np.array([np.interp((top[place] + base[place]) / 2, stick[:, 2], stick[:, axis]) for axis in (0, 1)])
    reaches = stick[0, 2] - _BEYOND_STICK_MS <= base[place] and stick[-1, 2] + _BEYOND_STICK_MS >= top[place]
    return point if reaches else None


def _in_order(points: Floats) -> Floats:
    """Sticks are often stored in the order of their picking. Take that, or the order along strike if it is shorter."""
    centred = points - points.mean(axis=0)
    along = points[np.argsort(centred @ np.linalg.svd(centred, full_matrices=False)[2][0], kind="stable")]
    return min(points, along, key=lambda line: float(np.linalg.norm(np.diff(line, axis=0), axis=1).sum()))


def _cut(cuts: Cuts, line: Floats) -> None:
    # Nudged, so that a fault through the very middle of a column falls on one side of it.
    line = line[np.append(True, np.diff(line, axis=0).any(axis=1))] + np.array([1.3e-6, 0.7e-6])
    if len(line) < 2:
        return
    if (line[0] != line[-1]).any():
        for end, before in ((0, 1), (-1, -2)):
            line[end] += _TIP_COLUMNS * (line[end] - line[before]) / np.linalg.norm(line[end] - line[before])
    for start, stop in pairwise(line):
        for axis, other in ((0, 1), (1, 0)):
            low, high = sorted((start[other], stop[other]))
            crossed = np.arange(max(np.ceil(low), 0), min(np.ceil(high), cuts.shape[1 + other]))
            if len(crossed):
                at = np.floor(start[axis] + (crossed - start[other]) * (stop - start)[axis] / (stop - start)[other])
                inside = (at >= 0) & (at < cuts.shape[1 + axis])
                places = (at[inside].astype(int), crossed[inside].astype(int))
                cuts[axis][places[axis], places[other]] = True


def fill_faulted_horizons(picked: Floats, faults: Sequence[Fault], spacing_m: tuple[float, float]) -> Floats:
    """Horizons by (horizon, row, column), whole and in order. A hole on a fault is filled from each side apart."""
    from scipy.ndimage import binary_dilation, find_objects

    smooth = fill_horizons(picked)
    filled = smooth.copy()
    for index in range(len(picked)):
        holes = np.isnan(picked[index])
        cuts = fault_cuts(faults, smooth[index], smooth[index], spacing_m) if holes.any() else None
        if cuts is None or not cuts.any():
            continue
        regions = connected(binary_dilation(holes), cuts)
        boxes = find_objects(regions)
        for number in np.unique(regions[binary_dilation(cuts[0] | cuts[1]) & holes]):
            box = boxes[number - 1]
            inside = regions[box] == number
            own = np.where(inside, picked[:, box[0], box[1]], np.nan)
            known = np.array([np.isfinite(each).any() for each in own])
            if known[index]:
                np.copyto(filled[index][box], fill_horizons(own[known])[known[:index].sum()], where=inside & holes[box])
    for index in range(1, len(filled)):
        filled[index] = np.maximum(filled[index], filled[index - 1] + _THINNEST_MS)
    return filled
