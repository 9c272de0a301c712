"""Scattered picks onto traces, leaving holes as holes."""

from typing import TYPE_CHECKING

import numpy as np

from petrocore.common.arrays import Floats

if TYPE_CHECKING:
    from scipy.spatial import KDTree

ON_TRACE = 0.2
"""In trace spacings: a pick this near to a trace is on it."""
HALF_DIAGONAL = 0.71
"""In spacings: no point of a square grid's cell lies farther than this from a corner."""
CELLS_AROUND = 8
"""The distance to the last of a cell's eight neighbours measures a grid's spacing in both directions."""
SAME_SPACING = 1.1
MOSTLY_ON_TRACES = 0.9
"""Picks whose spacing is within 10 % of the traces', and of which 90 % are on traces, were made on this survey."""
REGIONAL_PICKS = 20_000
REGIONAL_MARGIN = 50
"""In spacings of the picks. Triangles are slow to build, so a large grid is cut to this margin about the survey."""
SPARSEST_ALONG_LINE = 3
"""In spacings: picks that meet a line more seldom than this cross it, and do not follow it."""
WIDEST_USUAL_GAP = 1.5
"""Times the 90th percentile of the gaps between picks. A wider gap is a hole that the interpreter left."""
COLLINEAR = 1e-4
"""Picks whose spread across their trend is under this fraction of that along it form no triangles."""
SPACING_SAMPLE = 2000
"""Points enough for a median spacing."""


def grid_picks(picks: Floats, values: Floats, traces: Floats, *, is_line: bool, reach: float | None = None) -> Floats:
    """The value at each trace, by linear interpolation. Positions are rows of two coordinates, in any one unit.

    A pick on a trace is kept exactly. A trace gets NaN next to a pick whose value is NaN, and where the picks about
    it are more than twice `reach` apart; without `reach`, much farther apart than they are elsewhere.
    """
    # Map coordinates are large beside their differences, so work from the first trace.
    picks = picks - traces[0]
    traces = traces - traces[0]
    pick_tree = search_tree(picks)
    trace_tree = search_tree(traces)
    pick_step = _spacing(pick_tree)
    trace_step = _spacing(trace_tree)
    distance, nearest = pick_tree.query(traces)
    on_pick = distance <= ON_TRACE * (trace_step or pick_step)
    near_pick = distance <= (reach or HALF_DIAGONAL * min(pick_step, trace_step or pick_step))

    # Picks on every trace of their area need no interpolation: what they lack are holes.
    same_spacing = 0 < _spacing(pick_tree, CELLS_AROUND) < SAME_SPACING * _spacing(trace_tree, CELLS_AROUND)
    picked_on_survey = same_spacing and on_pick.sum() > MOSTLY_ON_TRACES * near_pick.sum()
    gridded: Floats | None = None
    if on_pick.all() or (picked_on_survey and not is_line and not reach):
        gridded = np.full(len(traces), np.nan)
    elif is_line and trace_step:
        gridded = _along_line(picks, values, traces, trace_step, pick_step, reach)
    if gridded is None:
        margin = max(REGIONAL_MARGIN * pick_step, 2 * (reach or 0)) if len(picks) > REGIONAL_PICKS else np.inf
        near_survey = np.isfinite(trace_tree.query(picks, distance_upper_bound=margin)[0])
        gridded = _over_triangles(picks[near_survey], values[near_survey], traces, reach)

    takes_nearest_pick = (distance == 0) | ((on_pick | near_pick) & np.isnan(gridded))
    return np.where(takes_nearest_pick, values[nearest], gridded)


def search_tree(points: Floats) -> "KDTree":
    from scipy.spatial import KDTree  # Slow to import, and a field of wells alone never needs it.

    return KDTree(points)


def _spacing(tree: "KDTree", neighbour: int = 1) -> float:
    """The usual distance from a point to its nearest neighbour, or to a later one; 0 if there are too few."""
    if tree.n <= neighbour:
        return 0
    sample = tree.data[np.unique(np.linspace(0, tree.n - 1, SPACING_SAMPLE).astype(np.intp))]
    distances, _ = tree.query(sample, k=[neighbour + 1])
    return float(np.median(distances))


def _along_line(
    picks: Floats, values: Floats, traces: Floats, trace_step: float, pick_step: float, reach: float | None
) -> Floats | None:
    """Interpolate along the line, if the picks follow it."""
    distance, nearest_trace = search_tree(traces).query(picks, distance_upper_bound=HALF_DIAGONAL * trace_step)
    close = np.flatnonzero(np.isfinite(distance))
    closest_first = close[np.argsort(distance[close], kind="stable")]
    picked_traces, first_of_trace = np.unique(nearest_trace[closest_first], return_index=True)
    kept = closest_first[first_of_trace]
    if len(kept) < 2:
        return None

    # Split each pick's offset from its trace into a part ahead, along the line, and a part aside.
    heading = np.gradient(traces, axis=0)[picked_traces]
    offset = picks[kept] - traces[picked_traces]
    ahead = (offset * heading).sum(axis=1) / np.maximum(np.hypot(*heading.T), 1e-9)
    aside = np.sqrt(np.maximum(distance[kept] ** 2 - ahead**2, 0))
    trace_chainage = np.append(0, np.cumsum(np.hypot(*np.diff(traces, axis=0).T)))
    pick_chainage = np.maximum.accumulate(trace_chainage[picked_traces] + ahead)
    gaps = np.diff(pick_chainage)
    if np.median(aside) > ON_TRACE * trace_step or np.median(gaps) > SPARSEST_ALONG_LINE * max(pick_step, trace_step):
        return None

    gap_at_trace = gaps[np.clip(np.searchsorted(pick_chainage, trace_chainage) - 1, 0, len(gaps) - 1)]
    interpolated = np.interp(trace_chainage, pick_chainage, values[kept], left=np.nan, right=np.nan)
    return np.where(gap_at_trace <= _widest_bridged(gaps, reach), interpolated, np.nan)


def _over_triangles(picks: Floats, values: Floats, traces: Floats, reach: float | None) -> Floats:
    """Interpolate with barycentric weights in the Delaunay triangles of the picks."""
    from scipy.spatial import Delaunay

    gridded = np.full(len(traces), np.nan)
    if not _span_an_area(picks):
        return gridded
    mesh = Delaunay(picks)
    corners = picks[mesh.simplices]
    sides = corners - np.roll(corners, 1, axis=1)
    longest_side = np.hypot(sides[..., 0], sides[..., 1]).max(axis=1)
    triangle = mesh.find_simplex(traces, tol=1e-6)
    inside = (triangle >= 0) & (longest_side[triangle] <= _widest_bridged(longest_side, reach))

    transform = mesh.transform[triangle[inside]]
    two_weights = np.einsum("ijk,ik->ij", transform[:, :2], traces[inside] - transform[:, 2])
    weights = np.column_stack([two_weights, 1 - two_weights.sum(axis=1)])
    corner_values = values[mesh.simplices[triangle[inside]]]
    # A null at a corner that has no weight makes no hole.
    gridded[inside] = np.where(weights > 1e-6, weights * corner_values, 0).sum(axis=1)
    return gridded


def _span_an_area(picks: Floats) -> bool:
    if len(picks) < 3:
        return False
    spread_along, spread_across = np.linalg.svd(picks - picks.mean(axis=0), compute_uv=False)
    return bool(spread_across >= COLLINEAR * spread_along)


def _widest_bridged(gaps: Floats, reach: float | None) -> float:
    if reach:
        return 2 * reach
    return WIDEST_USUAL_GAP * float(np.quantile(gaps, 0.9, method="lower"))
