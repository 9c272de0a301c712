"""Scattered picks onto traces, leaving holes as holes."""

import numpy as np
from scipy.spatial import Delaunay, KDTree

from petrocore.common.arrays import Floats

_ON_TRACE = 0.2
"""A pick within this fraction of the trace spacing is on the trace."""
_MARGIN = 50
"""In spacings of the picks: those farther than this from every trace are not needed."""


def grid_picks(picks: Floats, values: Floats, traces: Floats, *, is_line: bool, reach: float | None = None) -> Floats:
    """The value at each trace, by linear interpolation. Positions are rows of two coordinates, in any one unit.

    A pick on a trace is kept exactly. A trace gets NaN next to a pick whose value is NaN, and where the picks about
    it are more than twice ``reach`` apart; without ``reach``, much farther apart than they are elsewhere.
    """
    picks, traces = picks - traces[0], traces - traces[0]
    tree = KDTree(picks)
    distance, nearest = tree.query(traces)
    trace_tree = KDTree(traces)
    trace_step, pick_step = _spacing(trace_tree), _spacing(tree)
    on_trace = distance <= _ON_TRACE * (trace_step or pick_step)
    edge = distance <= (reach or 0.71 * min(pick_step, trace_step or pick_step))
    # Picks on every trace of their area need no interpolation: what they lack are holes.
    complete = 0 < _spacing(tree, 8) < 1.1 * _spacing(trace_tree, 8) and on_trace.sum() > 0.9 * edge.sum()
    result = np.full(len(traces), np.nan)
    if not on_trace.all() and (is_line or reach or not complete):
        along = _along_line(picks, values, traces, trace_step, pick_step, reach) if is_line and trace_step else None
        if along is None:
            # Triangles are slow to build, so most of a regional grid is left out.
            margin = max(_MARGIN * pick_step, 2 * (reach or 0)) if len(picks) > 20_000 else np.inf
            near = np.isfinite(trace_tree.query(picks, distance_upper_bound=margin)[0])
            result = _between_triangles(picks[near], values[near], traces, reach)
        else:
            result = along
    return np.where((distance == 0) | ((on_trace | edge) & np.isnan(result)), values[nearest], result)


def _spacing(tree: KDTree, neighbour: int = 1) -> float:
    """The usual distance from a point to its nearest neighbour, or to a later one; 0 if there are too few."""
    sample = tree.data[np.unique(np.linspace(0, tree.n - 1, 2000).astype(np.intp))]
    return float(np.median(tree.query(sample, k=[neighbour + 1])[0])) if tree.n > neighbour else 0


def _along_line(
    picks: Floats, values: Floats, traces: Floats, trace_step: float, pick_step: float, reach: float | None
) -> Floats | None:
    """Interpolate along the line, if the picks follow it."""
    distance, trace = KDTree(traces).query(picks, distance_upper_bound=0.71 * trace_step)
    close = np.flatnonzero(np.isfinite(distance))
    close = close[np.argsort(distance[close], kind="stable")]
    close = close[np.unique(trace[close], return_index=True)[1]]
    if len(close) < 2:
        return None
    position = np.append(0, np.cumsum(np.hypot(*np.diff(traces, axis=0).T)))
    heading = np.gradient(traces, axis=0)[trace[close]]
    ahead = ((picks[close] - traces[trace[close]]) * heading).sum(axis=1) / np.maximum(np.hypot(*heading.T), 1e-9)
    known = np.maximum.accumulate(position[trace[close]] + ahead)
    gaps = np.diff(known)
    aside = np.sqrt(np.maximum(distance[close] ** 2 - ahead**2, 0))
    if np.median(aside) > _ON_TRACE * trace_step or np.median(gaps) > 3 * max(pick_step, trace_step):
        return None
    gap = gaps[np.clip(np.searchsorted(known, position) - 1, 0, len(gaps) - 1)]
    result = np.interp(position, known, values[close], left=np.nan, right=np.nan)
    return np.where(gap <= (2 * reach if reach else _widest_usual(gaps)), result, np.nan)


def _between_triangles(picks: Floats, values: Floats, traces: Floats, reach: float | None) -> Floats:
    result = np.full(len(traces), np.nan)
    if len(picks) < 3 or (spread := np.linalg.svd(picks - picks.mean(axis=0), compute_uv=False))[1] < 1e-4 * spread[0]:
        return result
    mesh = Delaunay(picks)
    corners = picks[mesh.simplices]
    sides = corners - np.roll(corners, 1, axis=1)
    longest = np.hypot(sides[..., 0], sides[..., 1]).max(axis=1)
    triangle = mesh.find_simplex(traces, tol=1e-6)
    inside = (triangle >= 0) & (longest[triangle] <= (2 * reach if reach else _widest_usual(longest)))
    transform = mesh.transform[triangle[inside]]
    weights = np.einsum("ijk,ik->ij", transform[:, :2], traces[inside] - transform[:, 2])
    weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
    # A null at a corner that has no weight makes no hole.
    result[inside] = np.where(weights > 1e-6, weights * values[mesh.simplices[triangle[inside]]], 0).sum(axis=1)
    return result


def _widest_usual(gaps: Floats) -> float:
    return 1.5 * float(np.quantile(gaps, 0.9, method="lower"))
