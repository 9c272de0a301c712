"""The compiled loops of sequential simulation. Import it late: it brings in numba.

``covariances`` is a box of lags, flattened, with the lag of zero in its middle. A lag is a move within that array.
"""

from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.common.compiled import inlined, vectorised
from petrocore.geostats._lattice import Cuts, Indices, Singles

_MOST_WELL_CELLS = 8
"""Neighbours that a cell of a coarse level takes from the wells, beyond those of its own level."""
_JITTER = 2e-5
"""A share of the sill added to the diagonal, since single-precision covariances may not be quite positive definite."""
_unsigned: Any = np.uint64
"""An index that cannot be negative spares the compiler a test at every access."""


@inlined
def _in_sight(cuts: Cuts, row: int, column: int, down: int, across: int) -> bool:
    """Whether a straight walk over the columns' faces meets no fault."""
    rows_done = columns_done = 0
    while rows_done < abs(down) or columns_done < abs(across):
        if (2 * rows_done + 1) * abs(across) < (2 * columns_done + 1) * abs(down):
            step = 1 if down > 0 else -1
            if cuts[0, min(row, row + step), column]:
                return False
            row += step
            rows_done += 1
        else:
            step = 1 if across > 0 else -1
            if cuts[1, row, min(column, column + step)]:
                return False
            column += step
            columns_done += 1
    return True


@inlined
def _solve(covariances: Singles, lags: Indices, count: int, system: Floats, weights: Floats) -> float:
    """Fill the simple kriging weights of the first ``count`` lags, and return the kriging variance."""
    centre = len(covariances) // 2
    size = _unsigned(count)
    one = _unsigned(1)
    diagonal = covariances[centre] * (1 + _JITTER)
    for i in range(size):
        own = centre + lags[i]
        for j in range(i + one, size):
            system[i, j] = covariances[_unsigned(own - lags[j])]
        system[i, i], system[i, size] = diagonal, covariances[_unsigned(own)]
    # Gaussian elimination on the upper triangle, with the right-hand side as its last column.
    variance = float(covariances[centre])
    for i in range(size):
        system[i, i] = inverse = 1 / max(system[i, i], _JITTER * diagonal)
        variance -= system[i, size] * system[i, size] * inverse
        for j in range(i + one, size):
            share = system[i, j] * inverse
            for k in range(j, size + one):
                system[j, k] -= share * system[i, k]
    for back in range(size):
        i = size - one - back
        rest = system[i, size]
        for j in range(i + one, size):
            rest -= system[i, j] * weights[j]
        weights[i] = rest * system[i, i]
    return max(variance, 0.0)


@vectorised
def visit(
    values: Singles,
    known: Mask,
    path: Indices,
    layers: int,
    offsets: Indices,
    covariances: Singles,
    lag_steps: Indices,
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

    The three steps share one function because it runs for every cell, and numba counts references to each array that
    a call passes.
    """
    rows, columns = clearance.shape
    centre = len(covariances) // 2
    most = neighbours + _MOST_WELL_CELLS
    cells = np.empty(most, np.int64)
    lags = np.empty(most, np.int64)
    system = np.empty((most, most + 1))
    weights = np.empty(most)
    sums = np.empty(values.shape[1], np.float32)
    layer_starts = np.searchsorted(wells[:, 2].copy(), np.arange(layers + 1))
    offset_moves = (offsets[:, 0] * columns + offsets[:, 1]) * layers + offsets[:, 2]
    offset_lags = offsets[:, 0] * lag_steps[0] + offsets[:, 1] * lag_steps[1] + offsets[:, 2]
    offset_widths = np.maximum(np.abs(offsets[:, 0]), np.abs(offsets[:, 1]))
    offset_layers = offsets[:, 2].copy()
    for cell in path:
        place, layer = divmod(cell, layers)
        row, column = divmod(place, columns)
        to_fault = clearance[row, column]
        to_fault_or_edge = min(to_fault, row + 1, column + 1, rows - row, columns - column)

        # 1. The nearest known cells of this level.
        count = 0
        for n in range(len(offset_moves)):
            if offset_widths[n] >= to_fault_or_edge:
                down, across = offsets[n, 0], offsets[n, 1]
                if not (0 <= row + down < rows and 0 <= column + across < columns):
                    continue
                if offset_widths[n] >= to_fault and not _in_sight(cuts, row, column, down, across):
                    continue
            # Whether a cell is known is a toss of a coin, so it is counted and not branched on.
            other = cell + offset_moves[n] * (_unsigned(layer + offset_layers[n]) < _unsigned(layers))
            cells[_unsigned(count)] = other
            lags[_unsigned(count)] = offset_lags[n]
            count += known[_unsigned(other)]
            if count == neighbours:
                break

        # 2. The best correlated of the wells' cells. Once their slots are full, a better one displaces the worst.
        first_well_slot = count
        if well_layers:
            shallowest = max(layer - well_layers, 0)
            past_deepest = min(layer + well_layers + 1, layers)
            for n in range(layer_starts[shallowest], layer_starts[past_deepest]):
                down, across, deeper = wells[n, 0] - row, wells[n, 1] - column, wells[n, 2] - layer
                if abs(down) > reach[0] or abs(across) > reach[1] or abs(deeper) > reach[2]:
                    continue
                lag = down * lag_steps[0] + across * lag_steps[1] + deeper
                slot = count
                if count == first_well_slot + _MOST_WELL_CELLS:
                    slot = first_well_slot
                    for i in range(first_well_slot + 1, count):
                        if covariances[centre + lags[i]] < covariances[centre + lags[slot]]:
                            slot = i
                if covariances[centre + lag] <= (covariances[centre + lags[slot]] if slot < count else 0):
                    continue
                usable = max(abs(down), abs(across)) < to_fault or _in_sight(cuts, row, column, down, across)
                for i in range(first_well_slot):
                    usable &= lags[i] != lag
                if usable:
                    cells[slot] = cell + (down * columns + across) * layers + deeper
                    lags[slot] = lag
                    count = max(count, slot + 1)

        # 3. In each realisation, the kriged value plus the noise scaled to the kriging variance.
        deviation = np.float32(np.sqrt(_solve(covariances, lags, count, system, weights)))
        for realisation in range(len(sums)):
            sums[realisation] = deviation * values[cell, realisation]
        for i in range(count):
            weight = np.float32(weights[i])
            other = _unsigned(cells[i])
            for realisation in range(len(sums)):
                sums[realisation] += weight * values[other, realisation]
        for realisation in range(len(sums)):
            values[cell, realisation] = sums[realisation]
        known[cell] = True
