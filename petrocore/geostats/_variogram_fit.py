"""The variogram model that fits an experimental variogram."""

from collections.abc import Sequence

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats._experimental import Experimental
from petrocore.geostats._variogram import KINDS, Kind, Variogram, correlation

_LONGEST_RANGE_LAGS = 3
"""No range passes this many times the longest lag: the data could not tell it from a trend."""
_DIRECTIONS_FOR_ANISOTROPY = 3
"""An ellipse has three unknowns."""
_LEAST_DIVISOR = 0.6
"""A share of the greatest semivariance. Misfits are relative, but the small values near the origin must not rule."""
_PULL_TO_ISOTROPY = 0.02
"""A light penalty on the last four parameters, which settles those that no lag bears on."""

# The parameters: nugget and rise, as shares of the greatest semivariance; ln(lateral and vertical range over the
# longest lag); and the anisotropy, as a vector at twice the azimuth, so that isotropy is no special case.
_START = np.array([0.05, 0.9, -0.7, -0.7, 0.01, 0.01])
_LOWER = [0, 1e-6, -5, -5, -0.9, -0.9]
_UPPER = [1, 4, np.log(_LONGEST_RANGE_LAGS), np.log(_LONGEST_RANGE_LAGS), 0.9, 0.9]


def fit_variogram(experimental: Experimental, kinds: Sequence[Kind] = KINDS) -> Variogram:
    """The model of least relative misfit, weighted by the root of the pairs and towards short lags. It minimises

        sum sqrt(pairs / lag) ((model - observed) / observed)^2

    with a floor under the divisor, in the manner of Cressie (1985). Ranges are in the units of the lags.

    Anisotropy is fitted where the lags run in three directions or more. A range that no lag bears on is set to 1 or,
    for the minor range, to the major. No range passes three times the longest lag.
    """
    from scipy.optimize import least_squares

    lags = experimental.lags
    scale = float(experimental.semivariance.max(initial=0))
    if scale <= 0:
        raise ValueError("a variogram cannot be fitted to values that do not vary")
    observed = experimental.semivariance / scale
    east, north, down = lags.T
    lateral = np.hypot(east, north)
    vertical = np.abs(down)
    azimuths = np.round(np.degrees(np.arctan2(east, north)))[lateral > 0] % 180
    anisotropic = len(np.unique(azimuths)) >= _DIRECTIONS_FOR_ANISOTROPY
    widest = lateral.max() or 1.0
    tallest = vertical.max() or 1.0
    relative_lag = np.hypot(lateral / widest, vertical / tallest)
    relative_pairs = experimental.pairs / experimental.pairs.max()
    weights = (relative_pairs / relative_lag) ** 0.25 / np.maximum(observed, _LEAST_DIVISOR)

    def model(kind: Kind, parameters: Floats) -> Variogram:
        nugget, rise, log_lateral, log_vertical, cosine_part, sine_part = parameters
        elongation = np.hypot(cosine_part, sine_part) * anisotropic
        mean_range = widest * np.exp(log_lateral) if lateral.any() else 1.0
        return Variogram(
            kind,
            major=float(mean_range * np.exp(elongation)),
            minor=float(mean_range * np.exp(-elongation)),
            vertical=float(tallest * np.exp(log_vertical)) if vertical.any() else 1.0,
            azimuth_deg=float(np.degrees(np.arctan2(sine_part, cosine_part)) / 2 % 180) * anisotropic,
            sill=float(scale * (nugget + rise)),
            nugget=float(scale * nugget),
        )

    def misfit(parameters: Floats, kind: Kind) -> Floats:
        modelled = model(kind, parameters).semivariance(lags) / scale
        return np.append(weights * (modelled - observed), _PULL_TO_ISOTROPY * parameters[2:])

    fits = {kind: least_squares(misfit, _START, bounds=(_LOWER, _UPPER), args=(kind,), ftol=1e-5) for kind in kinds}
    best = min(fits, key=lambda kind: fits[kind].cost)
    return model(best, fits[best].x)


def fit_range(experimental: Experimental, kind: Kind, sill: float, nugget: float) -> float:
    """The range along one direction, where the rest of the model is known. Lags are weighted by pairs / lag^2."""
    distances = experimental.distances
    candidates = np.geomspace(distances.min() / 2, distances.max() * _LONGEST_RANGE_LAGS, 120)
    modelled = sill - (sill - nugget) * correlation(kind, distances / candidates[:, None])
    misfit = (modelled - experimental.semivariance) ** 2 @ (experimental.pairs / distances**2)
    return float(candidates[misfit.argmin()])
