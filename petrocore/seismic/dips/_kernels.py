"""The compiled loops that estimate dips and smooth along them.

Each inner loop runs over adjacent memory, with unsigned indices, so that it vectorises. The loops and their constants
share one file because numba's cache notices a change only in a function's own.
"""

import numpy as np

from petrocore.common.arrays import Mask
from petrocore.common.compiled import inlined, vectorised
from petrocore.seismic.gridded import Block

GATE = 16
"""Samples between two dip estimates."""
STEEPEST = 3
"""The largest lag tried between neighbouring traces, in samples."""

_LAGS = 2 * STEEPEST + 1
_SCATTER = 0.3
"""The standard deviation of the correlation of two traces of band-limited noise, over one pooled gate."""
_F = np.float32
"""Every constant is cast to it: one double would halve the width of the vectors."""


@inlined
def _fold(row: Block, panel: Block) -> None:
    """Lay a row of traces out as (place in the gate, trace and gate), with room for the lags on both sides."""
    columns, samples = row.shape
    gates = panel.shape[1] // columns
    for place in range(GATE + 2 * STEEPEST):
        start = place - STEEPEST
        first = int(start < 0)
        last = min(gates, (samples - start + GATE - 1) // GATE)
        for column in range(columns):
            source = row[column]
            target = panel[place, column * gates :]
            for gate in range(first, last):
                target[np.uint64(gate)] = source[np.uint64(start + gate * GATE)]


@inlined
def _correlate(here: Block, there: Block, offset: int, products: Block) -> None:
    """Add, for each lag, the products of two panels that lie `offset` cells apart, and then their energy."""
    count = here.shape[1] - offset
    for lag in range(-STEEPEST, STEEPEST + 1):
        total = products[lag + STEEPEST]
        for place in range(STEEPEST, STEEPEST + GATE):
            # Both ways round: otherwise a strong event near the gate's edge reads as a dip.
            near = here[place]
            far_later = there[place + lag, offset:]
            far = there[place, offset:]
            near_earlier = here[place - lag]
            for cell in range(count):
                total[cell] += near[cell] * far_later[cell] + far[cell] * near_earlier[cell]
    total = products[_LAGS]
    for place in range(STEEPEST, STEEPEST + GATE):
        near = here[place]
        far = there[place, offset:]
        for cell in range(count):
            total[cell] += near[cell] * near[cell] + far[cell] * far[cell]


@vectorised
def lag_products(seismic: Block) -> Block:
    """Each trace's correlation with the next, by (axis, row, lag, column and gate). One more lag holds the energy."""
    rows, columns, samples = seismic.shape
    gates = (samples + GATE - 1) // GATE
    products = np.zeros((2, rows, _LAGS + 1, columns * gates), _F)
    panels = np.zeros((2, GATE + 2 * STEEPEST, columns * gates), _F)
    for row in range(rows):
        panel = panels[row % 2]
        _fold(seismic[row], panel)
        _correlate(panel, panel, gates, products[1, row])
        if row:
            _correlate(panels[1 - row % 2], panel, 0, products[0, row - 1])
    return products


@inlined
def _add(total: Block, values: Block, offset: int) -> None:
    """total[i] += values[i + offset], wherever both exist."""
    count = max(len(total) - abs(offset), 0)
    target = total[max(-offset, 0) :]
    source = values[max(offset, 0) :]
    for cell in range(count):
        target[cell] += source[cell]


@inlined
def _pool_gates(products: Block, gates: int) -> None:
    """Add half of the gate above and of the gate below."""
    rows, lags, cells = products.shape
    above = np.full(cells, 0.5, _F)
    below = np.full(cells, 0.5, _F)
    copy = np.zeros(cells + 2, _F)
    # A trace's first and last gates have no neighbour in the next trace.
    above[::gates] = 0
    below[gates - 1 :: gates] = 0
    middle = copy[1:]
    after = copy[2:]
    for row in range(rows):
        for lag in range(lags):
            values = products[row, lag]
            for cell in range(cells):
                middle[cell] = values[cell]
            for cell in range(cells):
                values[cell] += above[cell] * copy[cell] + below[cell] * after[cell]


@vectorised
def pick_dips(products: Block, gates: int, reach: int) -> tuple[Block, Block]:
    """The lag at which the pairs within `reach` correlate best, and how well each pair itself follows it."""
    rows, lags, cells = products.shape
    _pool_gates(products, gates)
    dips = np.zeros((rows, cells), _F)
    links = np.zeros((rows, cells), _F)
    down = np.empty(cells, _F)
    pooled = np.empty((lags, cells), _F)
    best = np.empty(cells, np.uint32)
    highest = np.empty(cells, _F)
    for row in range(rows):
        # Pool the products over the rows, and then the columns, within reach.
        pooled[:] = 0
        for lag in range(lags):
            down[:] = 0
            for other in range(max(row - reach, 0), min(row + reach + 1, rows)):
                _add(down, products[other, lag], 0)
            for step in range(-reach, reach + 1):
                _add(pooled[lag], down, step * gates)
        # Find the whole lag at which they peak.
        best[:] = 0
        highest[:] = 0
        for lag in range(_LAGS):
            values = pooled[lag]
            for cell in range(cells):
                best[cell] = np.uint32(lag) if values[cell] > highest[cell] else best[cell]
                highest[cell] = max(values[cell], highest[cell])
        own = products[row]
        chance = _F(2 * _SCATTER / np.sqrt((2 * reach + 1) * min(rows, 2 * reach + 1)))
        for cell in range(cells):
            if own[_LAGS, cell] <= 0:
                continue
            peak = best[cell]
            top = highest[cell]
            coherence = top / pooled[_LAGS, cell]
            # Where there is only noise there is neither a dip nor a fault to respect, and most to gain by smoothing.
            evidence = min(max(coherence / chance - _F(1), _F(0)), _F(1))
            if peak == 0 or peak == _LAGS - 1:
                links[row, cell] = _F(1) - evidence
                continue
            # The crest of a parabola through three lags.
            early = pooled[peak - 1, cell]
            late = pooled[peak + 1, cell]
            dip = _F(peak) - _F(STEEPEST) + _F(0.5) * (late - early) / ((top - early) + (top - late))
            dips[row, cell] = evidence * dip
            # A pair that is less alike than its neighbours, by over three times the scatter, lies across a fault.
            shortfall = coherence - own[peak, cell] / own[_LAGS, cell] - _F(3 * _SCATTER) * (_F(1) - coherence**2)
            links[row, cell] = min(max(_F(1.25) - _F(4) * shortfall, _F(0)), _F(1))
    return dips, links


@inlined
def _pull(out: Block, centre: Block, padded: Block, shifts: Block, links: Block, sign: float) -> None:
    """Move a trace a quarter of the way to its neighbour, read along the dip by five-point interpolation."""
    samples = len(out)
    gates = len(shifts)
    margin = (len(padded) - samples) // 2
    for gate in range(gates + 1):
        # From the centre of one gate to that of the next, the shift and the link change linearly.
        upper = max(gate - 1, 0)
        lower = min(gate, gates - 1)
        first = max(gate * GATE - GATE // 2, 0)
        last = min(gate * GATE + GATE // 2, samples)
        shift = _F(sign) * shifts[upper]
        shift_step = _F(sign / GATE) * (shifts[lower] - shifts[upper])
        link = _F(0.25) * links[upper]
        link_step = _F(0.25 / GATE) * (links[lower] - links[upper])
        # Where the dip jumps, the interpolator would be read far outside its points.
        if abs(shift_step) * GATE > 2:
            continue
        whole = np.floor(shift + shift_step * _F(GATE / 2) + _F(0.5))
        shift -= whole
        target = np.uint64(first)
        source = np.uint64(margin + first + int(whole) - 2)
        for step in range(np.uint64(max(last - first, 0))):
            i = target + np.uint64(step)
            j = source + np.uint64(step)
            along = _F(np.int32(step))
            a, b, c = padded[j], padded[j + np.uint64(1)], padded[j + np.uint64(2)]
            d, e = padded[j + np.uint64(3)], padded[j + np.uint64(4)]
            # Stirling's formula, x samples beyond c, from the central differences of a to e.
            x = shift + shift_step * along
            first_difference = _F(0.5) * (d - b)
            second = b + d - c - c
            third = _F(0.5) * (e - a) - (d - b)
            fourth = a + e - c - c - _F(4) * second
            higher = (x * x - _F(1)) * (third * _F(1 / 6) + x * fourth * _F(1 / 24))
            value = c + x * (first_difference + _F(0.5) * x * second + higher)
            out[i] += (link + link_step * along) * (value - centre[i])


@vectorised
def smooth_lines(values: Block, dips: Block, links: Block, live: Mask, stride: int, axis: int) -> None:
    """In place, the weights 1/4, 1/2, 1/4 on traces `stride` apart along the dips of one axis."""
    samples = values.shape[2]
    gates = dips.shape[2]
    length = values.shape[axis]
    margin = STEEPEST * stride + 3
    line = np.empty((length, samples + 2 * margin), _F)
    shift = np.empty(gates, _F)
    link = np.empty(gates, _F)
    for across in range(values.shape[1 - axis]):
        # Copy the line as it was, with each trace's end values held beyond its ends.
        for place in range(length):
            trace = values[across, place] if axis else values[place, across]
            inside = line[place, margin:]
            for sample in range(samples):
                inside[sample] = trace[sample]
            line[place, :margin] = trace[0]
            inside[samples:] = trace[-1]
        for place in range(length - stride):
            near = (across, place) if axis else (place, across)
            far = (across, place + stride) if axis else (place + stride, across)
            if not (live[near] and live[far]):
                continue
            # Between two traces the dips add up, and the weakest link holds.
            shift[:] = 0
            link[:] = 1
            for between in range(place, place + stride):
                row, column = (across, between) if axis else (between, across)
                for gate in range(gates):
                    shift[gate] += dips[row, column, gate]
                    link[gate] = min(link[gate], links[row, column, gate])
            _pull(values[near], line[place, margin:], line[place + stride], shift, link, 1.0)
            _pull(values[far], line[place + stride, margin:], line[place], shift, link, -1.0)
