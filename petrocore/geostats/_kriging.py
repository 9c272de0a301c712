"""Kriging and collocated cokriging of scattered points, from all the data at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats
from petrocore.geostats._variogram import Variogram

_CHUNK_VALUES = 2_000_000


class Estimate(NamedTuple):
    mean: Floats
    variance: Floats


def simple_kriging(
    variogram: Variogram, places: ArrayLike, values: ArrayLike, targets: ArrayLike, mean: float = 0.0
) -> Estimate:
    """About a known mean: m + c' C^-1 (z - m), with variance sill - c' C^-1 c. Places are (east, north, vertical)."""
    data = np.asarray(values, dtype=np.float64)
    weighted, variance, _ = _solve(variogram, places, data[:, None] - mean, targets)
    return Estimate(mean + weighted[:, 0], variance)


def ordinary_kriging(variogram: Variogram, places: ArrayLike, values: ArrayLike, targets: ArrayLike) -> Estimate:
    """With weights that sum to one: simple kriging about the generalised least-squares mean, plus that mean's error."""
    data = np.asarray(values, dtype=np.float64)
    weighted, variance, products = _solve(variogram, places, np.column_stack([data, np.ones(len(data))]), targets)
    left = 1 - weighted[:, 1]
    return Estimate(weighted[:, 0] + left * products[0, 1] / products[1, 1], variance + left**2 / products[1, 1])


def collocated_cokriging(
    variogram: Variogram,
    places: ArrayLike,
    scores: ArrayLike,
    targets: ArrayLike,
    secondary: ArrayLike,
    correlation: float,
    secondary_at_data: ArrayLike | None = None,
) -> Estimate:
    """Simple cokriging of scores with a mean of zero, given a standardised ``secondary`` variable at each target.

    With ``secondary_at_data`` it is the intrinsic form, which is full cokriging where both variables share the
    variogram's shape. Without, it is the plain form under the Markov model, which inflates the variance if it is
    used to simulate.
    """
    if not -1 < correlation < 1:
        raise ValueError("the correlation must lie between -1 and 1")
    slope, guide = correlation * np.sqrt(variogram.sill), np.asarray(secondary, dtype=np.float64)
    if secondary_at_data is not None:
        residuals = np.asarray(scores, dtype=np.float64) - slope * np.asarray(secondary_at_data, dtype=np.float64)
        kriged = simple_kriging(variogram, places, residuals, targets)
        return Estimate(slope * guide + kriged.mean, (1 - correlation**2) * kriged.variance)
    kriged = simple_kriging(variogram, places, scores, targets)
    rise = slope / variogram.sill
    gain = rise * kriged.variance / (rise**2 * kriged.variance + 1 - correlation**2)
    return Estimate(kriged.mean + gain * (guide - rise * kriged.mean), (1 - gain * rise) * kriged.variance)


def _solve(variogram: Variogram, places: ArrayLike, data: Floats, targets: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """c' C^-1 data and the kriging variance at each target, and data' C^-1 data."""
    from scipy.linalg import solve_triangular
    from scipy.spatial.distance import cdist

    known, wanted = (np.asarray(each, dtype=np.float64) for each in (places, targets))
    if len(known) != len(data) or not len(data) or not np.isfinite(data).all():
        raise ValueError("kriging needs one finite value at each place, and at least one")
    if len(np.unique(known, axis=0)) < len(known):
        raise ValueError("two values lie at the same place: average them first")
    known, wanted = known @ variogram.to_ranges, wanted @ variogram.to_ranges
    try:
        factor = np.linalg.cholesky(variogram.covariance_at(cdist(known, known)))
    except np.linalg.LinAlgError as error:
        raise ValueError("the data lie too close together for this variogram: give it a small nugget") from error
    whitened = solve_triangular(factor, data, lower=True)
    weighted, variance = np.empty((len(wanted), data.shape[1])), np.empty(len(wanted))
    size = max(_CHUNK_VALUES // len(known), 1)
    for part in (slice(start, start + size) for start in range(0, len(wanted), size)):
        beside = solve_triangular(factor, variogram.covariance_at(cdist(known, wanted[part])), lower=True)
        weighted[part], variance[part] = beside.T @ whitened, variogram.sill - (beside**2).sum(axis=0)
    return weighted, np.maximum(variance, 0), whitened.T @ whitened
