"""Variogram models, with geometric anisotropy."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats

Kind = Literal["spherical", "exponential", "gaussian"]
KINDS: tuple[Kind, ...] = ("spherical", "exponential", "gaussian")


def correlation(kind: Kind, distance: ArrayLike) -> Floats:
    """At a distance h in ranges: 1 - 1.5 h + 0.5 h^3 up to h = 1, exp(-3 h), or exp(-3 h^2)."""
    h = np.asarray(distance, dtype=np.float64)
    if kind == "spherical":
        h = np.minimum(h, 1)
        return np.asarray(1 - h * (1.5 - 0.5 * h * h))
    return np.asarray(np.exp(-3 * h if kind == "exponential" else -3 * h * h))


@dataclass(frozen=True)
class Variogram:
    """A variogram model with a nugget and one structure. Lags are (east, north, vertical), in the ranges' units.

        gamma(h) = nugget + (sill - nugget) (1 - rho(h))    for a lag of h > 0 ranges

    | `kind` | rho(h) |
    |---|---|
    | spherical | 1 - 1.5 h + 0.5 h^3, and 0 beyond h = 1 |
    | exponential | exp(-3 h) |
    | gaussian | exp(-3 h^2) |

    Ranges are practical ones: the exponential and Gaussian models reach 95 % of their rise there. It holds for a
    stationary field whose anisotropy is an upright ellipsoid. Deutsch and Journel (1998).

    >>> float(Variogram("spherical", major=1000.0, minor=500.0, azimuth_deg=90.0).semivariance([500, 0, 0]))
    0.6875
    """

    kind: Kind
    major: float
    minor: float
    vertical: float = 1.0
    azimuth_deg: float = 0.0
    """Of the major range, clockwise from north."""
    sill: float = 1.0
    """The whole variance, with the nugget."""
    nugget: float = 0.0

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise ValueError(f"the kind of a variogram must be one of {', '.join(KINDS)}, not {self.kind!r}")
        if not (min(self.major, self.minor, self.vertical, self.sill) > 0 and 0 <= self.nugget <= self.sill):
            raise ValueError("ranges and sill must be positive, and the nugget between 0 and the sill")

    @property
    def to_ranges(self) -> Floats:
        """A lag times this matrix is measured in ranges, along the major, minor and vertical axes."""
        sine = np.sin(np.radians(self.azimuth_deg))
        cosine = np.cos(np.radians(self.azimuth_deg))
        axes = np.array([[sine, cosine, 0], [cosine, -sine, 0], [0, 0, 1]])
        return np.asarray(axes / np.array([self.major, self.minor, self.vertical]))

    def distance(self, lags: ArrayLike) -> Floats:
        """The length of each lag, in ranges."""
        scaled = np.asarray(lags, dtype=np.float64) @ self.to_ranges
        return np.asarray(np.sqrt(np.einsum("...i,...i->...", scaled, scaled)))

    def covariance(self, lags: ArrayLike) -> Floats:
        """C(h) = sill - gamma(h)."""
        return self.covariance_at(self.distance(lags))

    def covariance_at(self, distance: Floats) -> Floats:
        """At distances in ranges."""
        return np.where(distance == 0, self.sill, (self.sill - self.nugget) * correlation(self.kind, distance))

    def semivariance(self, lags: ArrayLike) -> Floats:
        """gamma(h)."""
        return self.sill - self.covariance(lags)
