"""The compiled loop behind ``_picking``."""

import heapq

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.compiled import compiled
from petrocore.seismic.inversion import Block


@compiled
def crest(event: Block, sample: int) -> float:
    """Where, between samples, a maximum at this sample lies; NaN if there is none."""
    if not 0 < sample < len(event) - 1:
        return np.nan
    early, top, late = event[sample - 1], event[sample], event[sample + 1]
    if top <= early or top < late:
        return np.nan
    return float(sample + 0.5 * (late - early) / ((top - early) + (top - late)))


@compiled
def _likeness(here: Block, there: Block, sample: int, other: int, half: int) -> float:
    shared = own = others = 0.0
    for step in range(-min(half, sample, other), min(half + 1, len(here) - max(sample, other))):
        a, b = here[sample + step], there[other + step]
        shared, own, others = shared + a * b, own + a * a, others + b * b
    return shared / np.sqrt(own * others) if own * others > 0 else 0.0


@compiled
def grow(event: Block, shape: Block, live: Mask, picks: Floats, step: int, half: int, least: float, gap: int) -> None:
    """In place, spread the picks to their neighbours, always taking the best match on offer first."""
    rows, columns = live.shape
    offers = [(-2.0, row, column, picks[row, column]) for row, column in zip(*np.nonzero(~np.isnan(picks)))]  # noqa: B905
    heapq.heapify(offers)
    settled = np.zeros(live.shape, np.bool_)
    while offers:
        _, row, column, pick = heapq.heappop(offers)
        if settled[row, column]:
            continue
        settled[row, column], picks[row, column] = True, pick
        sample = round(pick)
        for down, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            for distance in range(1, gap + 2):
                r, c = row + down * distance, column + across * distance
                if not (0 <= r < rows and 0 <= c < columns) or settled[r, c]:
                    break
                if not live[r, c]:
                    continue
                for other in range(sample - step, sample + step + 1):
                    found = crest(event[r, c], other)
                    if not np.isnan(found):
                        likeness = _likeness(shape[row, column], shape[r, c], sample, other, half)
                        if likeness >= least:
                            heapq.heappush(offers, (-likeness, r, c, found))
                break
