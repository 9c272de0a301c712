"""Experimental variograms, of scattered points and of volumes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats
from petrocore.geostats._lattice import Indices, Lattice

_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))
"""In (rows, columns): along both axes and both diagonals."""
_MOST_LAGS = 12
_MOST_CELLS = 400_000
"""A larger volume is thinned to every second or later layer, which saves time and hardly moves the means."""


@dataclass(frozen=True)
class Experimental:
    """Half the mean squared difference of the pairs at each lag."""

    lags: Floats
    """By (lag, axis): east, north, vertical."""
    semivariance: Floats
    pairs: Floats

    @property
    def distances(self) -> Floats:
        return np.asarray(np.linalg.norm(self.lags, axis=1))


def experimental_variogram(
    places: ArrayLike, values: ArrayLike, edges: ArrayLike, direction: ArrayLike, tolerance_deg: float = 22.5
) -> Experimental:
    """Of scattered points, from the pairs within a cone about ``direction``, binned by distance between ``edges``.

        gamma(h) = sum (z_i - z_j)^2 / 2 N(h)    over the N(h) pairs in a bin

    Places are (east, north, vertical), in the unit of ``edges``. Every pair is formed, so it suits some thousands of
    points at most. A trend in the values makes it rise without a sill. Matheron (1963).
    """
    points = np.asarray(places, dtype=np.float64)
    data = np.asarray(values, dtype=np.float64)
    axis = np.asarray(direction, dtype=np.float64)
    axis = axis / np.linalg.norm(axis)
    first, second = np.triu_indices(len(data), 1)
    lags = points[first] - points[second]
    differences = data[first] - data[second]
    distances = np.linalg.norm(lags, axis=1)
    in_cone = np.abs(lags @ axis) >= distances * np.cos(np.radians(tolerance_deg)) - 1e-9
    return bin_pairs(distances[in_cone], differences[in_cone], np.asarray(edges, dtype=np.float64), axis)


def bin_pairs(distances: Floats, differences: Floats, edges: Floats, direction: Floats) -> Experimental:
    """Each bin's lag is the mean distance of its pairs, along the unit vector ``direction``. Empty bins are dropped."""
    pairs = np.histogram(distances, edges)[0]
    total_distance = np.histogram(distances, edges, weights=distances)[0]
    total_square = np.histogram(distances, edges, weights=differences**2)[0]
    filled = pairs > 0
    lags = np.outer(total_distance[filled] / pairs[filled], direction)
    return Experimental(lags, total_square[filled] / pairs[filled] / 2, pairs[filled].astype(np.float64))


def spaced_lags(extent: int) -> Indices:
    """Lags in cells, to half the extent. They crowd near the origin, where a variogram's shape matters most."""
    longest = max(extent // 2, 1)
    return np.unique(np.rint(np.linspace(1, longest**0.5, _MOST_LAGS) ** 2).astype(np.int64))


def lateral_variogram(values: Floats, lattice: Lattice) -> Experimental:
    """Along the layers of a volume, in four directions, to half its width. No pair spans two fault blocks.

    ``values`` are by (row, column, layer), and finite in every active column. The estimator is that of
    `experimental_variogram`, and lags are in the unit of the lattice's steps.
    """
    layer_step = -(-values.size // _MOST_CELLS)
    values = values[:, :, ::layer_step].astype(np.float32)
    blocks = np.where(lattice.active, lattice.blocks, 0)
    lags, semivariances, pairs = [], [], []
    for direction in _DIRECTIONS:
        extent = min(length for length, step in zip(blocks.shape, direction, strict=True) if step)
        for lag in spaced_lags(extent):
            move = lag * np.array(direction)
            tail = _shifted_window(blocks.shape, -move)
            head = _shifted_window(blocks.shape, move)
            same_block = (blocks[tail] == blocks[head]) & (blocks[tail] > 0)
            if same_block.any():
                differences = (values[tail] - values[head])[same_block]
                lags.append(move @ lattice.steps[:2])
                semivariances.append(float(np.mean(differences**2, dtype=np.float64)) / 2)
                pairs.append(differences.size)
    return Experimental(np.reshape(lags, (-1, 3)), np.array(semivariances), np.array(pairs, dtype=np.float64))


def _shifted_window(shape: tuple[int, ...], move: Indices) -> tuple[slice, ...]:
    """The part of a map that this move reaches from within it."""
    return tuple(slice(max(step, 0), length + min(step, 0)) for step, length in zip(move, shape, strict=True))
