"""Horizons as grids of time, with their holes filled."""

import numpy as np

from petrocore.common.arrays import Floats

MOST_CELLS_SOLVED_DIRECTLY = 20_000
"""A direct solve of more empty cells than this takes too much memory."""
RELAXATIONS = 30
"""Sweeps enough to smooth away the steps that a grid twice as coarse leaves."""
NEIGHBOURS = ((-1, 0), (1, 0), (0, -1), (0, 1))


def fill_horizons(horizons: Floats, thinnest_ms: float = 0.01) -> Floats:
    """Horizons by (horizon, row, column), in ms and shallowest first, with no holes and no crossings.

    Holes are filled by Laplace's equation, `d2t/dx2 + d2t/dy2 = 0`, which knows nothing of faults. The most complete
    horizon is filled first. The others are filled in their thickness from it, so that they keep its structure across
    their holes. Where two cross, the one further from it in the order gives way, to leave `thinnest_ms` between them.
    """
    picked_cells = np.isfinite(horizons).sum(axis=(1, 2))
    most_complete = int(picked_cells.argmax())
    filled = np.empty(horizons.shape)
    filled[most_complete] = fill_holes(horizons[most_complete])
    for lower in range(most_complete + 1, len(horizons)):
        thickness = fill_holes(horizons[lower] - filled[lower - 1])
        filled[lower] = filled[lower - 1] + np.maximum(thickness, thinnest_ms)
    for upper in reversed(range(most_complete)):
        thickness = fill_holes(filled[upper + 1] - horizons[upper])
        filled[upper] = filled[upper + 1] - np.maximum(thickness, thinnest_ms)
    return filled


def fill_holes(surface: Floats) -> Floats:
    """A grid with its NaN filled as a stretched membrane would fill them: a hole in a plane stays in the plane.

    >>> fill_holes(np.array([[10.0, np.nan, np.nan, 16.0, np.nan]])).round(6).tolist()
    [[10.0, 12.0, 14.0, 16.0, 16.0]]
    """
    holes = np.isnan(surface)
    if holes.all():
        raise ValueError("the surface has no value to fill its holes from")
    if not holes.any():
        return surface.astype(np.float64)
    if holes.sum() <= MOST_CELLS_SOLVED_DIRECTLY:
        return _solve_membrane(surface)
    return _relax_from_coarser_grid(surface)


def _relax_from_coarser_grid(surface: Floats) -> Floats:
    holes = np.isnan(surface)
    rows, columns = surface.shape
    even = np.pad(surface, ((0, rows % 2), (0, columns % 2)), "edge")
    two_by_two = even.reshape((rows + 1) // 2, 2, -1, 2)
    counts = np.isfinite(two_by_two).sum(axis=(1, 3))
    coarse = fill_holes(np.nansum(two_by_two, axis=(1, 3)) / np.where(counts, counts, np.nan))
    filled = np.where(holes, coarse.repeat(2, 0).repeat(2, 1)[:rows, :columns], surface)
    for _ in range(RELAXATIONS):
        padded = np.pad(filled, 1, "edge")
        local_mean = (padded[:-2, 1:-1] + padded[2:, 1:-1] + padded[1:-1, :-2] + padded[1:-1, 2:] + filled) / 5
        np.copyto(filled, local_mean, where=holes)
    return filled


def _solve_membrane(surface: Floats) -> Floats:
    """For each empty cell: four times its value, less those of its empty neighbours, is the sum of its picked ones."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    rows, columns = np.nonzero(np.isnan(surface))
    holes = np.arange(len(rows))
    hole_at = np.full(surface.shape, -1)
    hole_at[rows, columns] = holes

    equations = [holes]
    unknowns = [holes]
    coefficients = [np.full(len(holes), float(len(NEIGHBOURS)))]
    picked_sum = np.zeros(len(holes))
    for down, across in NEIGHBOURS:
        # At the grid's edge a cell is its own neighbour, so the membrane leaves it level.
        neighbour_rows = np.clip(rows + down, 0, surface.shape[0] - 1)
        neighbour_columns = np.clip(columns + across, 0, surface.shape[1] - 1)
        neighbour_holes = hole_at[neighbour_rows, neighbour_columns]
        is_empty = neighbour_holes >= 0
        equations.append(holes[is_empty])
        unknowns.append(neighbour_holes[is_empty])
        coefficients.append(np.full(is_empty.sum(), -1.0))
        picked_sum += np.nan_to_num(surface[neighbour_rows, neighbour_columns])

    laplacian = coo_array((np.concatenate(coefficients), (np.concatenate(equations), np.concatenate(unknowns))))
    filled = surface.astype(np.float64)
    filled[rows, columns] = spsolve(laplacian.tocsc(), picked_sum)
    return filled
