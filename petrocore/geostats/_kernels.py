"""The compiled loops of sequential simulation. Import it late: it brings in numba."""

import numpy as np
from numpy.typing import NDArray

from petrocore._arrays import Floats, Mask
from petrocore._compiled import vectorised
from petrocore.geostats._lattice import Cuts, Indices

Singles = NDArray[np.float32]

_FROM_WELLS = 8
_JITTER = 2e-5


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
    centre = len(table) // 2
    diagonal = table[centre] * (1 + _JITTER)
    for i in range(count):
        for j in range(i + 1, count):
            factor[i, j] = table[centre + lags[i] - lags[j]]
        factor[i, i], factor[i, count] = diagonal, table[centre + lags[i]]
    # Gaussian elimination on the upper triangle, with the right-hand side as its last column.
    variance = float(table[centre])
    for i in range(count):
        pivot = factor[i]
        pivot[i] = 1 / max(pivot[i], _JITTER * diagonal)
        variance -= pivot[count] * pivot[count] * pivot[i]
        for j in range(i + 1, count):
            share = pivot[j] * pivot[i]
            for k in range(np.uint64(j), np.uint64(count + 1)):
                factor[j, k] -= share * factor[i, k]
    for i in range(count - 1, -1, -1):
        rest = factor[i, count]
        for j in range(i + 1, count):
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
    for cell in path:
        place, layer = divmod(cell, layers)
        row, column = divmod(place, columns)
        clear, count = clearance[row, column], 0
        for n in range(len(offsets)):
            down, across, deeper = offsets[n, 0], offsets[n, 1], offsets[n, 2]
            if not (0 <= row + down < rows and 0 <= column + across < columns and 0 <= layer + deeper < layers):
                continue
            other = cell + (down * columns + across) * layers + deeper
            if known[other] and (max(abs(down), abs(across)) < clear or _in_sight(cuts, row, column, down, across)):
                cells[count], lags[count] = other, down * table_steps[0] + across * table_steps[1] + deeper
                count += 1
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
                if lag not in lags[:first] and _in_sight(cuts, row, column, down, across):
                    cells[slot], lags[slot] = cell + (down * columns + across) * layers + deeper, lag
                    count = max(count, slot + 1)
        spread = np.float32(np.sqrt(_solve(table, lags, count, factor, weights)))
        for r in range(len(sums)):
            sums[r] = spread * values[cell, r]
        for i in range(count):
            weight, other = np.float32(weights[i]), cells[i]
            for r in range(len(sums)):
                sums[r] += weight * values[other, r]
        for r in range(len(sums)):
            values[cell, r] = sums[r]
        known[cell] = True
