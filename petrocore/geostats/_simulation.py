"""Sequential Gaussian simulation on a lattice."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike, NDArray

from petrocore.common.arrays import Floats
from petrocore.geostats._lattice import Indices, Lattice
from petrocore.geostats._variogram import Variogram

NEIGHBOURS = 16
"""On the finest levels of the path. The coarse ones, which hold few cells and set the long ranges, take twice that."""
SHARING_A_PATH = 16

_OFFSETS = 600
_SHUFFLED_TOGETHER = 20_000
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

    With a standardised ``secondary`` volume, each cell is drawn from its intrinsic collocated cokriging, which uses the
    secondary at the neighbours as well as at the cell, and so does not inflate the variance. That system separates
    into correlation x secondary, plus a simple kriging of what is left; it is solved in this form.

    A realisation follows from the seed and its number alone. Inactive cells hold NaN.
    """
    if not -1 < correlation < 1 or (correlation and secondary is None):
        raise ValueError("a correlation must lie between -1 and 1, and needs a secondary volume")
    places, data = np.asarray(cells, dtype=np.int64).reshape(-1, 3), np.asarray(scores, dtype=np.float64)
    flat, rest = lattice.flat(places), np.sqrt(1 - correlation**2)
    if len(np.unique(flat)) != len(data) or len(flat) != len(data) or not np.isfinite(data).all():
        raise ValueError("each conditioning cell must be listed once, with one finite score")
    guide = np.broadcast_to(0.0 if secondary is None else np.asarray(secondary), lattice.shape).ravel()
    guide = (correlation * np.sqrt(variogram.sill) * guide).astype(np.float32)
    fields, done = np.empty((len(realisations), lattice.size), np.float32), 0
    for group, members in groupby(realisations, lambda number: number // SHARING_A_PATH):
        generators = [np.random.default_rng([seed, 0, number]) for number in members]
        values = noise(lattice, generators)
        values[flat] = ((data - guide[flat]) / rest)[:, None]
        condition(values, lattice, variogram, places, np.random.default_rng([seed, 1, group]), neighbours)
        fields[done : done + len(generators)] = guide + np.float32(rest) * values.T
        done += len(generators)
    fields[:, flat] = data
    volumes = fields.reshape(-1, *lattice.shape)
    volumes[:, ~lattice.active] = np.nan
    return volumes


def noise(lattice: Lattice, generators: Sequence[np.random.Generator | None]) -> NDArray[np.float32]:
    """Standard normal, by (cell, generator); zero where there is no generator."""
    values = np.zeros((lattice.size, len(generators)), np.float32)
    for part in np.array_split(values, -(-lattice.size // _SHUFFLED_TOGETHER)):
        for column, generator in enumerate(generators):
            if generator:
                part[:, column] = generator.standard_normal(len(part), np.float32)
    return values


def condition(
    values: NDArray[np.float32],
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
    from scipy.ndimage import distance_transform_cdt

    from petrocore.geostats._kernels import visit

    metric, longest = lattice.steps @ variogram.to_ranges, np.array(lattice.shape) - 1
    # The half-widths, in cells, of the box about the ellipsoid of the range.
    ranges = np.linalg.norm(np.linalg.inv(metric), axis=0)
    reach = np.minimum(np.ceil(ranges).astype(np.int64), longest)
    table = variogram.covariance_at(_distances(metric, np.minimum(2 * reach, longest))).astype(np.float32)
    table_steps = np.array(table.strides) // table.itemsize
    clearance = np.full(lattice.active.shape, lattice.active.size, np.int64)
    if lattice.cuts.any():
        clearance[:] = distance_transform_cdt(~lattice.cuts.any(axis=0))
    known = np.zeros(lattice.shape, bool)
    known[tuple(cells.T)] = True
    wells = np.ascontiguousarray(cells[np.argsort(cells[:, 2], kind="stable")])
    for strides in _levels(np.minimum(1 / np.linalg.norm(metric, axis=1), 2 * longest)):
        sparse = strides.prod() > _SEARCHED_FULLY
        offsets = _offsets(metric, reach, strides if sparse else np.ones(3, np.int64))
        path, well_layers = _path(lattice, known, strides, random), int(strides[2]) if sparse else 0
        visit(
            values, known.ravel(), path, lattice.layers, offsets, table.ravel(), table_steps, reach, wells, well_layers,
            np.ascontiguousarray(lattice.cuts), clearance, 2 * neighbours if sparse else neighbours,
        )  # fmt: skip


def _distances(metric: Floats, half: Indices) -> Floats:
    """In ranges, from the middle of a box of cells."""
    row, column, layer = np.ix_(*(np.arange(-each, each + 1) for each in half))
    return np.asarray(np.sqrt(sum((row * a + column * b + layer * c) ** 2 for a, b, c in metric.T)))


def _levels(ranges: Floats) -> Iterator[Indices]:
    """The strides of each level, halving from about half the range, so that a level's cells are alike in ranges."""
    powers = np.floor(np.log2(np.maximum(ranges / 2, 1))).astype(np.int64)
    for level in range(powers.max() + 1):
        yield 2 ** np.maximum(powers - level, 0)


def _offsets(metric: Floats, reach: Indices, strides: Indices) -> Indices:
    """The nearest cells of a level, in order, but those just above and below first: they carry the vertical range."""
    half = np.minimum(reach // strides, 40)
    distances = _distances(metric * strides[:, None], half)
    distances[half[0], half[1], max(half[2] - 1, 0) : half[2] + 2] *= 1e-6
    nearest = np.argsort(distances, axis=None, kind="stable")[1 : _OFFSETS + 1]
    return np.ascontiguousarray((np.column_stack(np.unravel_index(nearest, distances.shape)) - half) * strides)


def _path(lattice: Lattice, known: NDArray[np.bool_], strides: Indices, random: np.random.Generator) -> Indices:
    waiting = np.zeros(lattice.shape, bool)
    waiting[:: strides[0], :: strides[1], :: strides[2]] = True
    path = np.flatnonzero(waiting & ~known & lattice.active[:, :, None])
    # Shuffled a slab at a time, so that the work stays in the processor's cache however large the grid is.
    for start in range(0, len(path), _SHUFFLED_TOGETHER):
        random.shuffle(path[start : start + _SHUFFLED_TOGETHER])
    return path
