"""The compiled loop behind `Picker`."""

import heapq

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.compiled import compiled
from petrocore.seismic.gridded import Block

_SEED = -2.0
"""Offers are ranked by minus their correlation, so a seed comes before any."""


@compiled
def crest(event: Block, sample: int) -> float:
    """Where, between samples, a maximum at this sample lies, by a parabola through three; NaN if there is none."""
    if not 0 < sample < len(event) - 1:
        return np.nan
    early, top, late = event[sample - 1], event[sample], event[sample + 1]
    if top <= early or top < late:
        return np.nan
    return float(sample + 0.5 * (late - early) / ((top - early) + (top - late)))


@compiled
def _correlation(here: Block, there: Block, sample: int, other_sample: int, half: int) -> float:
    """Of two traces, over `half` samples to either side of a sample of each."""
    cross = 0.0
    energy_here = 0.0
    energy_there = 0.0
    for step in range(-min(half, sample, other_sample), min(half + 1, len(here) - max(sample, other_sample))):
        value_here = here[sample + step]
        value_there = there[other_sample + step]
        cross += value_here * value_there
        energy_here += value_here * value_here
        energy_there += value_there * value_there
    return cross / np.sqrt(energy_here * energy_there) if energy_here * energy_there > 0 else 0.0


@compiled
def grow(
    event: Block, shape: Block, live: Mask, picks: Floats, max_step: int, half: int, min_correlation: float, gap: int
) -> None:
    """In place, spread the picks to their neighbours, always taking the best match on offer first."""
    rows, columns = live.shape
    offers = [(_SEED, row, column, picks[row, column]) for row, column in zip(*np.nonzero(~np.isnan(picks)))]  # noqa: B905
    heapq.heapify(offers)
    settled = np.zeros(live.shape, np.bool_)
    while offers:
        _, row, column, pick = heapq.heappop(offers)
        if settled[row, column]:
            continue
        settled[row, column] = True
        picks[row, column] = pick
        sample = round(pick)
        for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            # The first live trace in this direction is offered each of its crests within reach.
            for distance in range(1, gap + 2):
                next_row = row + down * distance
                next_column = column + across * distance
                if not (0 <= next_row < rows and 0 <= next_column < columns) or settled[next_row, next_column]:
                    break
                if not live[next_row, next_column]:
                    continue
                for candidate in range(sample - max_step, sample + max_step + 1):
                    next_pick = crest(event[next_row, next_column], candidate)
                    if np.isnan(next_pick):
                        continue
                    correlation = _correlation(
                        shape[row, column], shape[next_row, next_column], sample, candidate, half
                    )
                    if correlation >= min_correlation:
                        heapq.heappush(offers, (-correlation, next_row, next_column, next_pick))
                break
