"""Experimental variograms, and the models that fit them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats
from petrocore.geostats._lattice import Lattice
from petrocore.geostats._variogram import KINDS, Kind, Variogram, correlation

_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))
_LAGS = 12
_MOST_CELLS = 400_000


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
    """Of scattered points, from the pairs within a cone about ``direction``, binned by distance between ``edges``."""
    points, data, unit = (np.asarray(each, dtype=np.float64) for each in (places, values, direction))
    unit = unit / np.linalg.norm(unit)
    first, second = np.triu_indices(len(data), 1)
    lags = points[first] - points[second]
    distances = np.linalg.norm(lags, axis=1)
    inside = np.abs(lags @ unit) >= distances * np.cos(np.radians(tolerance_deg)) - 1e-9
    return binned(distances[inside], (data[first] - data[second])[inside], np.asarray(edges, dtype=np.float64), unit)


def binned(distances: Floats, differences: Floats, edges: Floats, direction: Floats) -> Experimental:
    pairs, lengths, squares = (
        np.histogram(distances, edges, weights=weights)[0] for weights in (None, distances, differences**2)
    )
    held = pairs > 0
    lags = np.outer(lengths[held] / pairs[held], direction)
    return Experimental(lags, squares[held] / pairs[held] / 2, pairs[held].astype(np.float64))


def lateral_variogram(values: Floats, lattice: Lattice) -> Experimental:
    """Along the layers of a volume, in four directions, to half its width. No pair spans two fault blocks."""
    values = values[:, :, :: -(-values.size // _MOST_CELLS)].astype(np.float32)
    blocks = np.where(lattice.active, lattice.blocks, 0)
    lags, semivariances, counts = [], [], []
    for direction in _DIRECTIONS:
        longest = min(length for length, step in zip(blocks.shape, direction, strict=True) if step) // 2
        for lag in np.unique(np.rint(np.linspace(1, max(longest, 1) ** 0.5, _LAGS) ** 2).astype(int)):
            move = lag * np.array(direction)
            here, there = (
                tuple(slice(max(sign * m, 0), n + min(sign * m, 0)) for m, n in zip(move, blocks.shape, strict=True))
                for sign in (-1, 1)
            )
            paired = (blocks[here] == blocks[there]) & (blocks[here] > 0)
            if paired.any():
                differences = (values[here] - values[there])[paired]
                lags.append(move @ lattice.steps[:2])
                semivariances.append(float(np.mean(differences**2, dtype=np.float64)) / 2)
                counts.append(differences.size)
    return Experimental(np.reshape(lags, (-1, 3)), np.array(semivariances), np.array(counts, dtype=np.float64))


def fit_variogram(experimental: Experimental, kinds: Sequence[Kind] = KINDS) -> Variogram:
    """The model of least relative misfit, weighted by the root of the pairs and towards short lags.

    Anisotropy is fitted where the lags run in three directions or more. A range that no lag bears on is set to 1 or,
    for the minor range, to the major. No range passes three times the longest lag.
    """
    from scipy.optimize import least_squares

    lags, scale = experimental.lags, float(experimental.semivariance.max(initial=0))
    if scale <= 0:
        raise ValueError("a variogram cannot be fitted to values that do not vary")
    observed, lateral, vertical = experimental.semivariance / scale, np.hypot(*lags.T[:2]), np.abs(lags[:, 2])
    azimuths = np.round(np.degrees(np.arctan2(*lags[lateral > 0].T[:2]))) % 180
    anisotropic = len(np.unique(azimuths)) >= 3
    widest, tallest = lateral.max() or 1.0, vertical.max() or 1.0
    reach = np.hypot(lateral / widest, vertical / tallest)
    weights = (experimental.pairs / experimental.pairs.max() / reach) ** 0.25 / np.maximum(observed, 0.6)

    def model(kind: Kind, x: Floats) -> Variogram:
        # The anisotropy is a vector at twice the azimuth, so that isotropy is no special case.
        stretch = np.hypot(x[4], x[5]) * anisotropic
        middle = widest * np.exp(x[2]) if lateral.any() else 1.0
        return Variogram(
            kind,
            float(middle * np.exp(stretch)),
            float(middle * np.exp(-stretch)),
            float(tallest * np.exp(x[3])) if vertical.any() else 1.0,
            float(np.degrees(np.arctan2(x[5], x[4])) / 2 % 180) * anisotropic,
            float(scale * (x[0] + x[1])),
            float(scale * x[0]),
        )

    def misfit(x: Floats, kind: Kind) -> Floats:
        return np.append(weights * (model(kind, x).semivariance(lags) / scale - observed), 0.02 * x[2:])

    bounds = ([0, 1e-6, -5, -5, -0.9, -0.9], [1, 4, np.log(3), np.log(3), 0.9, 0.9])
    start = np.array([0.05, 0.9, -0.7, -0.7, 0.01, 0.01])
    fits = {kind: least_squares(misfit, start, bounds=bounds, args=(kind,), ftol=1e-5) for kind in kinds}
    best = min(fits, key=lambda kind: fits[kind].cost)
    return model(best, fits[best].x)


def fit_range(experimental: Experimental, kind: Kind, sill: float, nugget: float) -> float:
    """The range along one direction, where the rest of the model is known."""
    distances = experimental.distances
    ranges = np.geomspace(distances.min() / 2, distances.max() * 3, 120)
    modelled = sill - (sill - nugget) * correlation(kind, distances / ranges[:, None])
    misfit = (modelled - experimental.semivariance) ** 2 @ (experimental.pairs / distances**2)
    return float(ranges[misfit.argmin()])
