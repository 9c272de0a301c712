"""The compiled loops of sequential simulation. Import it late: it brings in numba."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.common.compiled import vectorised
from petrocore.geostats._lattice import Cuts, Indices

Singles = NDArray[np.float32]

_FROM_WELLS = 8
_JITTER = 2e-5
_unsigned: Any = np.uint64
"""An index that cannot be negative spares the compiler a test at every access."""


@vectorised
def _in_sight(cuts: Cuts, row: int, column: int, down: int, across: int) -> bool:
    """Whether a straight walk over the columns' faces meets no fault."""
    rows_done = columns_done = 0
    while rows_done < abs(down) or columns_done < abs(across):
        if (2 * rows_done + 1) * abs(across) < (2 * columns_done + 1) * abs(down):
            step = 1 if down > 0 else -1
            if cuts[0, min(row, row + step), column]:
                return False
            row, rows_done = row + step, rows_done + 1
        else:
            step = 1 if across > 0 else -1
            if cuts[1, row, min(column, column + step)]:
                return False
            column, columns_done = column + step, columns_done + 1
    return True


@vectorised
def _solve(table: Singles, lags: Indices, count: int, factor: Floats, weights: Floats) -> float:
    """Fill the simple kriging weights, and return the kriging variance. ``lags`` are places in the table."""
    centre, size, one = len(table) // 2, _unsigned(count), _unsigned(1)
    diagonal = table[centre] * (1 + _JITTER)
    for i in range(size):
        own = centre + lags[i]
        for j in range(i + one, size):
            factor[i, j] = table[_unsigned(own - lags[j])]
        factor[i, i], factor[i, size] = diagonal, table[_unsigned(own)]
    # Gaussian elimination on the upper triangle, with the right-hand side as its last column.
    variance = float(table[centre])
    for i in range(size):
        factor[i, i] = inverse = 1 / max(factor[i, i], _JITTER * diagonal)
        variance -= factor[i, size] * factor[i, size] * inverse
        for j in range(i + one, size):
            share = factor[i, j] * inverse
            for k in range(j, size + one):
                factor[j, k] -= share * factor[i, k]
    for back in range(size):
        i = size - one - back
        rest = factor[i, size]
        for j in range(i + one, size):
            rest -= factor[i, j] * weights[j]
        weights[i] = rest * factor[i, i]
    return max(variance, 0.0)


@vectorised
def visit(
    values: Singles,
    known: Mask,
    path: Indices,
    layers: int,
    offsets: Indices,
    table: Singles,
    table_steps: Indices,
    reach: Indices,
    wells: Indices,
    well_layers: int,
    cuts: Cuts,
    clearance: Indices,
    neighbours: int,
) -> None:
    """Turn the standard normal noise in ``values``, by (cell, realisation), into simulated values along ``path``.

    Neighbours are the first known cells among ``offsets``. With ``well_layers`` above zero the offsets skip cells, so
    the nearest of ``wells``, which are sorted by layer, are sought as well.
    """
    rows, columns = clearance.shape
    most, centre = neighbours + _FROM_WELLS, len(table) // 2
    cells, lags = np.empty(most, np.int64), np.empty(most, np.int64)
    factor, weights, sums = np.empty((most, most + 1)), np.empty(most), np.empty(values.shape[1], np.float32)
    starts = np.searchsorted(wells[:, 2].copy(), np.arange(layers + 1))
    moves = (offsets[:, 0] * columns + offsets[:, 1]) * layers + offsets[:, 2]
    places = offsets[:, 0] * table_steps[0] + offsets[:, 1] * table_steps[1] + offsets[:, 2]
    widths, deepers = np.maximum(np.abs(offsets[:, 0]), np.abs(offsets[:, 1])), offsets[:, 2].copy()
    for cell in path:
        place, layer = divmod(cell, layers)
        row, column = divmod(place, columns)
        clear, count = clearance[row, column], 0
        free = min(clear, row + 1, column + 1, rows - row, columns - column)
        for n in range(len(moves)):
            if widths[n] >= free:
                down, across = offsets[n, 0], offsets[n, 1]
                if not (0 <= row + down < rows and 0 <= column + across < columns):
                    continue
                if widths[n] >= clear and not _in_sight(cuts, row, column, down, across):
                    continue
            # Whether a cell is known is a toss of a coin, so it is counted and not branched on.
            other = cell + moves[n] * (_unsigned(layer + deepers[n]) < _unsigned(layers))
            cells[_unsigned(count)], lags[_unsigned(count)] = other, places[n]
            count += known[_unsigned(other)]
            if count == neighbours:
                break
        first = count
        if well_layers:
            for n in range(starts[max(layer - well_layers, 0)], starts[min(layer + well_layers + 1, layers)]):
                down, across, deeper = wells[n, 0] - row, wells[n, 1] - column, wells[n, 2] - layer
                if abs(down) > reach[0] or abs(across) > reach[1] or abs(deeper) > reach[2]:
                    continue
                lag, slot = down * table_steps[0] + across * table_steps[1] + deeper, count
                if count == first + _FROM_WELLS:
                    slot = first
                    for i in range(first + 1, count):
                        slot = i if table[centre + lags[i]] < table[centre + lags[slot]] else slot
                if table[centre + lag] <= (table[centre + lags[slot]] if slot < count else 0):
                    continue
                seen = max(abs(down), abs(across)) < clear or _in_sight(cuts, row, column, down, across)
                for i in range(first):
                    seen &= lags[i] != lag
                if seen:
                    cells[slot], lags[slot] = cell + (down * columns + across) * layers + deeper, lag
                    count = max(count, slot + 1)
        spread = np.float32(np.sqrt(_solve(table, lags, count, factor, weights)))
        for r in range(len(sums)):
            sums[r] = spread * values[cell, r]
        for i in range(count):
            weight, other = np.float32(weights[i]), _unsigned(cells[i])
            for r in range(len(sums)):
                sums[r] += weight * values[other, r]
        for r in range(len(sums)):
            values[cell, r] = sums[r]
        known[cell] = True
