"""Beds: their least thickness, and the shape of the gamma ray across a sand body."""

import heapq

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.common.runs import running_mean, runs_of, sample_thickness, true_runs
from petrocore.facies._rules import Names

_LEAST_TREND = 0.15
"""The change in gamma-ray index, from base to top, that makes a bell or a funnel."""
_SERRATION = 0.06
_LONGEST_BREAK_M = 0.75
_BODY_COLUMNS = ["TOP", "BASE", "VERTICAL_THICKNESS", "SHAPE", "TEXTURE", "IGR", "IGR_CHANGE", "ROUGHNESS"]


def merge_thin_beds(depth: Floats, facies: Names, minimum_m: float) -> np.ndarray:
    """For each sample, the sample whose facies it takes once no bed is thinner than ``minimum_m``.

    The thinnest bed joins its thicker neighbour, again and again. Samples without a facies (None) are neither
    filled nor joined, so a thin bed between two such stretches stays.
    """
    codes = pd.factorize(facies)[0]
    starts, ends = runs_of(codes)
    if not len(starts):
        return np.arange(0)
    thickness = np.add.reduceat(sample_thickness(depth), starts).round(6).tolist()
    least = minimum_m - 1e-5
    count = len(starts)
    code = [*codes[starts].tolist(), -1]  # the last stands beyond both ends
    above, below, owner = list(range(-1, count)), list(range(1, count + 2)), list(range(count))

    def join(bed: int, into: int) -> None:
        owner[bed] = into
        thickness[into] += thickness[bed]
        below[above[bed]], above[below[bed]] = below[bed], above[bed]

    thin = [(thickness[bed], bed) for bed in range(count) if code[bed] >= 0 and thickness[bed] < least]
    heapq.heapify(thin)
    while thin:
        size, bed = heapq.heappop(thin)
        neighbours = [other for other in (above[bed], below[bed]) if code[other] >= 0]
        if owner[bed] != bed or size != thickness[bed] or not neighbours:
            continue
        host = max(neighbours, key=thickness.__getitem__)
        for other in (bed, *(other for other in neighbours if other != host and code[other] == code[host])):
            join(other, host)
        if thickness[host] < least:
            heapq.heappush(thin, (thickness[host], host))
    hosts = np.array(owner)
    while (hosts != hosts[hosts]).any():
        hosts = hosts[hosts]
    donor = np.repeat(starts[hosts], ends - starts)
    return np.where(codes[donor] == codes, np.arange(len(codes)), donor)


def sand_bodies(
    depth: Floats, vertical_depth: Floats, lithology: Names, gamma_index: Floats, *, minimum_m: float = 3.0
) -> pd.DataFrame:
    """A row for each body of sand and shaly sand that holds some clean sand, with its gamma-ray shape.

    A stringer thinner than 0.75 m does not break a body.

    A line is fitted to the index, less half a metre at each end where the tool sees the beds beyond. A rise upwards
    of more than 0.15 is a bell (fining up), a fall a funnel (coarsening up), and the rest a cylinder. The body is
    serrated where the index strays from its own smoothed course by more than 0.06, root mean square.
    """
    sand = lithology == "sand"
    half = sample_thickness(depth) / 2
    rows = []
    body = sand | (lithology == "shaly sand")
    for start, end in zip(*true_runs(~body), strict=True):
        body[start:end] = start > 0 and end < len(body) and 2 * half[start:end].sum() < _LONGEST_BREAK_M
    for start, end in zip(*true_runs(body & np.isfinite(gamma_index)), strict=True):
        top, base = depth[start] - half[start], depth[end - 1] + half[end - 1]
        if base - top < minimum_m or not sand[start:end].any():
            continue
        margin = min(0.5, (base - top) / 8)
        inner = (depth[start:end] >= top + margin) & (depth[start:end] <= base - margin)
        along, index = depth[start:end][inner], gamma_index[start:end][inner]
        if len(along) < 4:
            continue
        centred = along - along.mean()
        slope = centred @ index / (centred @ centred)
        # A well that climbs through the bed meets its base first.
        descent = (vertical_depth[end - 1] - vertical_depth[start]) / (depth[end - 1] - depth[start])
        upwards = -slope * (base - top) * (1 if descent >= 0 else -1)
        residual = index - slope * centred
        roughness = float(np.std(residual - running_mean(along, residual, max(3.0, (base - top) / 3))))
        shape = "bell" if upwards > _LEAST_TREND else "funnel" if upwards < -_LEAST_TREND else "cylinder"
        texture = "serrated" if roughness > _SERRATION else "smooth"
        rows.append(
            (top, base, abs(descent) * (base - top), shape, texture, index.clip(0, 1).mean(), upwards, roughness)
        )
    return pd.DataFrame(rows, columns=_BODY_COLUMNS)
