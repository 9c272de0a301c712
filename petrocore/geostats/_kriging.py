"""Kriging and collocated cokriging of scattered points, from all the data at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats
from petrocore.geostats._variogram import Variogram

_COVARIANCES_AT_ONCE = 2_000_000


class Estimate(NamedTuple):
    """The kriged value and the kriging variance at each target."""

    mean: Floats
    variance: Floats


class _Solution(NamedTuple):
    """C holds the covariances between the data, c those from the data to a target, and Z the columns of data."""

    weighted: Floats
    """c' C^-1 Z, by (target, column)."""
    variance: Floats
    """sill - c' C^-1 c."""
    products: Floats
    """Z' C^-1 Z."""


def simple_kriging(
    variogram: Variogram, places: ArrayLike, values: ArrayLike, targets: ArrayLike, mean: float = 0.0
) -> Estimate:
    """Kriging about a known mean m, which must hold everywhere.

        estimate = m + c' C^-1 (z - m)        variance = sill - c' C^-1 c

    C holds the covariances between the data z, and c those from the data to a target. Places are (east, north,
    vertical), in the units of the ranges. All the data make one system, so it suits some thousands of them at most.
    Journel and Huijbregts (1978).
    """
    data = np.asarray(values, dtype=np.float64)
    solution = _solve(variogram, places, data[:, None] - mean, targets)
    return Estimate(mean + solution.weighted[:, 0], solution.variance)


def ordinary_kriging(variogram: Variogram, places: ArrayLike, values: ArrayLike, targets: ArrayLike) -> Estimate:
    """Kriging about a mean that is constant but unknown, with weights that sum to one.

    It is `simple_kriging` about the generalised least-squares mean, with that mean's error added:

        m = 1' C^-1 z / 1' C^-1 1        variance = simple variance + (1 - c' C^-1 1)^2 / 1' C^-1 1

    Journel and Huijbregts (1978).
    """
    data = np.asarray(values, dtype=np.float64)
    weighted, variance, products = _solve(variogram, places, np.column_stack([data, np.ones(len(data))]), targets)
    weight_of_mean = 1 - weighted[:, 1]
    precision_of_mean = products[1, 1]
    estimate = weighted[:, 0] + weight_of_mean * products[0, 1] / precision_of_mean
    return Estimate(estimate, variance + weight_of_mean**2 / precision_of_mean)


def collocated_cokriging(
    variogram: Variogram,
    places: ArrayLike,
    scores: ArrayLike,
    targets: ArrayLike,
    secondary: ArrayLike,
    correlation: float,
    secondary_at_data: ArrayLike | None = None,
) -> Estimate:
    """Simple cokriging of scores z with a mean of zero, given a standardised ``secondary`` variable y at each target.

    With ``secondary_at_data`` it is the intrinsic form of Babak and Deutsch (2009), which is full cokriging where both
    variables share the variogram's shape. With the correlation r, and simple kriging written SK:

        estimate = b y + SK(z - b y)        variance = (1 - r^2) SK variance        b = r sqrt(sill)

    Without, it is the plain form under the Markov model, of Xu and others (1992), which inflates the variance if it is
    used to simulate. That is a Bayesian update of simple kriging by the one secondary value.
    """
    if not -1 < correlation < 1:
        raise ValueError("the correlation must lie between -1 and 1")
    guide = np.asarray(secondary, dtype=np.float64)
    score_per_guide = correlation * np.sqrt(variogram.sill)
    if secondary_at_data is not None:
        explained = score_per_guide * np.asarray(secondary_at_data, dtype=np.float64)
        residual = simple_kriging(variogram, places, np.asarray(scores, dtype=np.float64) - explained, targets)
        return Estimate(score_per_guide * guide + residual.mean, (1 - correlation**2) * residual.variance)
    kriged = simple_kriging(variogram, places, scores, targets)
    guide_per_score = score_per_guide / variogram.sill
    gain = guide_per_score * kriged.variance / (guide_per_score**2 * kriged.variance + 1 - correlation**2)
    surprise = guide - guide_per_score * kriged.mean
    return Estimate(kriged.mean + gain * surprise, (1 - gain * guide_per_score) * kriged.variance)


def _solve(variogram: Variogram, places: ArrayLike, data: Floats, targets: ArrayLike) -> _Solution:
    from scipy.linalg import solve_triangular
    from scipy.spatial.distance import cdist

    data_places = np.asarray(places, dtype=np.float64)
    if len(data_places) != len(data) or not len(data) or not np.isfinite(data).all():
        raise ValueError("kriging needs one finite value at each place, and at least one")
    if len(np.unique(data_places, axis=0)) < len(data_places):
        raise ValueError("two values lie at the same place: average them first")
    data_places = data_places @ variogram.to_ranges
    target_places = np.asarray(targets, dtype=np.float64) @ variogram.to_ranges
    try:
        factor = np.linalg.cholesky(variogram.covariance_at(cdist(data_places, data_places)))
    except np.linalg.LinAlgError as error:
        raise ValueError("the data lie too close together for this variogram: give it a small nugget") from error
    whitened_data = solve_triangular(factor, data, lower=True)
    weighted = np.empty((len(target_places), data.shape[1]))
    variance = np.empty(len(target_places))
    targets_at_once = max(_COVARIANCES_AT_ONCE // len(data), 1)
    for start in range(0, len(target_places), targets_at_once):
        part = slice(start, start + targets_at_once)
        to_targets = variogram.covariance_at(cdist(data_places, target_places[part]))
        whitened_targets = solve_triangular(factor, to_targets, lower=True)
        weighted[part] = whitened_targets.T @ whitened_data
        variance[part] = variogram.sill - (whitened_targets**2).sum(axis=0)
    return _Solution(weighted, np.maximum(variance, 0), whitened_data.T @ whitened_data)
