"""Sequential Gaussian simulation on a lattice."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike, NDArray

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats._lattice import Indices, Lattice, Singles
from petrocore.geostats._variogram import Variogram

NEIGHBOURS = 16
"""On the finest levels of the path. The coarse ones, which hold few cells and set the long ranges, take twice that."""
SHARING_A_PATH = 16
"""Realisations that share a random path, and so the solution of every kriging system."""

_MOST_OFFSETS = 600
_FURTHEST_OFFSET = 40
"""In strides along each axis. With the count above, it bounds the search for neighbours."""
_CELLS_IN_A_SLAB = 20_000
"""The work goes a slab at a time, so that it stays in the processor's cache however large the grid is."""
_SEARCHED_FULLY = 4
"""Where a level holds at least one cell in this many, every offset is searched, and so the wells are met."""


def simulate(
    lattice: Lattice,
    variogram: Variogram,
    cells: ArrayLike = (),
    scores: ArrayLike = (),
    *,
    secondary: ArrayLike | None = None,
    correlation: float = 0.0,
    realisations: Sequence[int] = (0,),
    seed: int = 0,
    neighbours: int = NEIGHBOURS,
) -> NDArray[np.float32]:
    """Gaussian fields of mean zero that hold ``scores`` at ``cells``, by (realisation, row, column, layer).

    Sequential Gaussian simulation, after Deutsch and Journel (1998): the cells are visited at random, and each is drawn
    from its simple kriging from the data and the cells before it. The path runs from coarse cells to fine, after Tran
    (1994). It holds for normal scores of a stationary field, and no neighbour is taken across a fault.

    With a standardised ``secondary`` volume y and its correlation r, each cell is drawn from its intrinsic collocated
    cokriging, of Babak and Deutsch (2009), which does not inflate the variance. That system separates into

        score = r sqrt(sill) y + sqrt(1 - r^2) residual

    and it is the residual that is simulated.

    A realisation follows from the seed and its number alone. Inactive cells hold NaN.
    """
    if not -1 < correlation < 1 or (correlation and secondary is None):
        raise ValueError("a correlation must lie between -1 and 1, and needs a secondary volume")
    data_cells = np.asarray(cells, dtype=np.int64).reshape(-1, 3)
    data = np.asarray(scores, dtype=np.float64)
    at_data = lattice.flat(data_cells)
    if len(np.unique(at_data)) != len(data) or len(at_data) != len(data) or not np.isfinite(data).all():
        raise ValueError("each conditioning cell must be listed once, with one finite score")
    guide = np.broadcast_to(0.0 if secondary is None else np.asarray(secondary), lattice.shape).ravel()
    explained = (correlation * np.sqrt(variogram.sill) * guide).astype(np.float32)
    residual_scale = np.sqrt(1 - correlation**2)

    fields = np.empty((len(realisations), lattice.size), np.float32)
    done = 0
    for path_number, numbers in groupby(realisations, lambda number: number // SHARING_A_PATH):
        generators = [np.random.default_rng([seed, 0, number]) for number in numbers]
        residuals = noise(lattice, generators)
        residuals[at_data] = ((data - explained[at_data]) / residual_scale)[:, None]
        condition(residuals, lattice, variogram, data_cells, np.random.default_rng([seed, 1, path_number]), neighbours)
        fields[done : done + len(generators)] = explained + np.float32(residual_scale) * residuals.T
        done += len(generators)
    fields[:, at_data] = data
    volumes = fields.reshape(-1, *lattice.shape)
    volumes[:, ~lattice.active] = np.nan
    return volumes


def noise(lattice: Lattice, generators: Sequence[np.random.Generator | None]) -> Singles:
    """Standard normal, by (cell, generator); zero where there is no generator."""
    values = np.zeros((lattice.size, len(generators)), np.float32)
    for slab in np.array_split(values, -(-lattice.size // _CELLS_IN_A_SLAB)):
        for column, generator in enumerate(generators):
            if generator:
                slab[:, column] = generator.standard_normal(len(slab), np.float32)
    return values


def condition(
    values: Singles,
    lattice: Lattice,
    variogram: Variogram,
    cells: Indices,
    random: np.random.Generator,
    neighbours: int = NEIGHBOURS,
) -> None:
    """Simulate in place, by (cell, realisation): ``cells`` hold data on entry, and the others standard normal noise.

    The realisations share one random path, so each kriging system is solved once for all of them. The path runs from
    coarse to fine, which carries the long ranges that a small neighbourhood would lose.
    """
    from petrocore.geostats._kernels import visit

    steps_in_ranges = lattice.steps @ variogram.to_ranges
    longest_lag = np.array(lattice.shape) - 1
    # The half-widths, in cells, of the box about the ellipsoid of the range.
    half_widths = np.linalg.norm(np.linalg.inv(steps_in_ranges), axis=0)
    reach = np.minimum(np.ceil(half_widths).astype(np.int64), longest_lag)
    # Two neighbours of one cell may lie twice the reach apart.
    distances = _distances(steps_in_ranges, np.minimum(2 * reach, longest_lag))
    covariances = variogram.covariance_at(distances).astype(np.float32)
    clearance = _clearance(lattice)
    known = np.zeros(lattice.shape, bool)
    known[tuple(cells.T)] = True
    wells = np.ascontiguousarray(cells[np.argsort(cells[:, 2], kind="stable")])

    ranges_in_cells = np.minimum(1 / np.linalg.norm(steps_in_ranges, axis=1), 2 * longest_lag)
    for strides in _levels(ranges_in_cells):
        is_coarse = strides.prod() > _SEARCHED_FULLY
        visit(
            values=values,
            known=known.ravel(),
            path=_path(lattice, known, strides, random),
            layers=lattice.layers,
            offsets=_offsets(steps_in_ranges, reach, strides if is_coarse else np.ones(3, np.int64)),
            covariances=covariances.ravel(),
            lag_steps=np.array(covariances.strides) // covariances.itemsize,
            reach=reach,
            wells=wells,
            well_layers=int(strides[2]) if is_coarse else 0,
            cuts=np.ascontiguousarray(lattice.cuts),
            clearance=clearance,
            neighbours=2 * neighbours if is_coarse else neighbours,
        )


def _clearance(lattice: Lattice) -> Indices:
    """How many columns each one lies from a fault. A neighbour nearer than that cannot be across one."""
    from scipy.ndimage import distance_transform_cdt

    clearance = np.full(lattice.active.shape, lattice.active.size, np.int64)
    if lattice.cuts.any():
        clearance[:] = distance_transform_cdt(~lattice.cuts.any(axis=0))
    return clearance


def _distances(steps_in_ranges: Floats, half_widths: Indices) -> Floats:
    """In ranges, from the middle of a box of cells."""
    row, column, layer = np.ix_(*(np.arange(-half, half + 1) for half in half_widths))
    squares = ((row * down + column * across + layer * deeper) ** 2 for down, across, deeper in steps_in_ranges.T)
    return np.asarray(np.sqrt(sum(squares)))


def _levels(ranges_in_cells: Floats) -> Iterator[Indices]:
    """The strides of each level, halving from about half the range, so that a level's cells are alike in ranges."""
    powers = np.floor(np.log2(np.maximum(ranges_in_cells / 2, 1))).astype(np.int64)
    for level in range(powers.max() + 1):
        yield 2 ** np.maximum(powers - level, 0)


def _offsets(steps_in_ranges: Floats, reach: Indices, strides: Indices) -> Indices:
    """The nearest cells of a level, in order, but those just above and below first: they carry the vertical range."""
    middle = np.minimum(reach // strides, _FURTHEST_OFFSET)
    distances = _distances(steps_in_ranges * strides[:, None], middle)
    distances[middle[0], middle[1], max(middle[2] - 1, 0) : middle[2] + 2] *= 1e-6
    nearest = np.argsort(distances, axis=None, kind="stable")[1 : _MOST_OFFSETS + 1]
    in_box = np.column_stack(np.unravel_index(nearest, distances.shape))
    return np.ascontiguousarray((in_box - middle) * strides)


def _path(lattice: Lattice, known: Mask, strides: Indices, random: np.random.Generator) -> Indices:
    """The cells of a level that are still to be simulated, flattened, in the order of their visits."""
    on_level = np.zeros(lattice.shape, bool)
    on_level[:: strides[0], :: strides[1], :: strides[2]] = True
    path = np.flatnonzero(on_level & ~known & lattice.active[:, :, None])
    for start in range(0, len(path), _CELLS_IN_A_SLAB):
        random.shuffle(path[start : start + _CELLS_IN_A_SLAB])
    return path
