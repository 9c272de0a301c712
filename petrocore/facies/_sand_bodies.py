"""Bodies of sand, and the shape of the gamma ray across each."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.runs import running_mean, sample_thickness, true_runs
from petrocore.facies._curves import Names

_LEAST_TREND = 0.15
"""The change in gamma-ray index, from base to top, that makes a bell or a funnel."""
_SERRATION = 0.06
"""The scatter of the index above which a body is serrated."""
_LONGEST_BREAK_M = 0.75
"""A thinner stringer does not break a body."""
_SHOULDER_M = 0.5
"""Within this of a body's edge, or an eighth of a thin body, the tool sees the beds beyond."""
_SHORTEST_SMOOTHING_M = 3.0
"""The index's own course is its mean over this, or over a third of a thick body."""
_FEWEST_SAMPLES = 4
_COLUMNS = ["TOP", "BASE", "VERTICAL_THICKNESS", "SHAPE", "TEXTURE", "IGR", "IGR_CHANGE", "ROUGHNESS"]


def sand_bodies(
    depth: Floats, vertical_depth: Floats, lithology: Names, gamma_index: Floats, *, minimum_m: float = 3.0
) -> pd.DataFrame:
    """A row for each body of sand and shaly sand that holds some clean sand, with its gamma-ray shape.

    A line is fitted to the index, less half a metre at each end where the tool sees the beds beyond. A rise upwards
    of more than 0.15 is a bell (fining up), a fall a funnel (coarsening up), and the rest a cylinder. The body is
    serrated where the index strays from its own smoothed course by more than 0.06, root mean square. A stringer
    thinner than 0.75 m does not break a body. Depths are in metres, and beds are taken as level.

    The shapes are those of Serra and Sulpice (1975). They tell grain size only as far as clay follows it.
    """
    sand = lithology == "sand"
    half_thickness = sample_thickness(depth) / 2
    in_body = _across_stringers(sand | (lithology == "shaly sand"), 2 * half_thickness)
    rows = []
    for start, end in zip(*true_runs(in_body & np.isfinite(gamma_index)), strict=True):
        top = depth[start] - half_thickness[start]
        base = depth[end - 1] + half_thickness[end - 1]
        length = base - top
        if length < minimum_m or not sand[start:end].any():
            continue
        shoulder = min(_SHOULDER_M, length / 8)
        inner = (depth[start:end] >= top + shoulder) & (depth[start:end] <= base - shoulder)
        if inner.sum() < _FEWEST_SAMPLES:
            continue
        index = gamma_index[start:end][inner]
        slope, roughness = _trend(depth[start:end][inner], index, length)
        descent = (vertical_depth[end - 1] - vertical_depth[start]) / (depth[end - 1] - depth[start])
        # A well that climbs through the bed meets its base first.
        rise_upwards = -slope * length if descent >= 0 else slope * length
        texture = "serrated" if roughness > _SERRATION else "smooth"
        mean_index = index.clip(0, 1).mean()
        rows.append(
            (top, base, abs(descent) * length, _shape(rise_upwards), texture, mean_index, rise_upwards, roughness)
        )
    return pd.DataFrame(rows, columns=_COLUMNS)


def _across_stringers(sandy: Mask, thickness: Floats) -> Mask:
    in_body = sandy.copy()
    for start, end in zip(*true_runs(~sandy), strict=True):
        between_sands = start > 0 and end < len(sandy)
        in_body[start:end] = between_sands and thickness[start:end].sum() < _LONGEST_BREAK_M
    return in_body


def _trend(depth: Floats, index: Floats, length_m: float) -> tuple[float, float]:
    """The least-squares slope of the index, per metre along the hole, and its scatter about its own course."""
    centred = depth - depth.mean()
    slope = centred @ index / (centred @ centred)
    residual = index - slope * centred
    course = running_mean(depth, residual, max(_SHORTEST_SMOOTHING_M, length_m / 3))
    return float(slope), float(np.std(residual - course))


def _shape(rise_upwards: float) -> str:
    if rise_upwards > _LEAST_TREND:
        return "bell"
    if rise_upwards < -_LEAST_TREND:
        return "funnel"
    return "cylinder"
