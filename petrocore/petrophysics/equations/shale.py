"""Shale volume, as a fraction, from the gamma ray, the neutron and the density."""

from collections.abc import Callable

import numpy as np

from petrocore.common.arrays import Curve, Floats

_Response = Callable[[Floats], Floats]


def _mean_of(*names: str) -> _Response:
    return lambda index: np.mean([GAMMA_RAY_RESPONSES[name](index) for name in names], axis=0)


GAMMA_RAY_RESPONSES: dict[str, _Response] = {
    "linear": lambda index: index,
    "larionov_tertiary": lambda index: 0.083 * (np.exp2(3.7 * index) - 1),
    "larionov_older": lambda index: 0.33 * (np.exp2(2 * index) - 1),
    "stieber_tertiary": lambda index: index / (3 - 2 * index),
    "stieber_older": lambda index: index / (2 - index),
    "clavier": lambda index: np.clip(1.7 - np.sqrt(3.38 - (index + 0.7) ** 2), 0, 1),
    "mean_tertiary": _mean_of("larionov_tertiary", "stieber_tertiary", "clavier"),
    "mean_older": _mean_of("larionov_older", "stieber_older", "clavier"),
}
"""Shale volume from the gamma-ray index, by the name that `shale_method` gives it."""


def gamma_ray_index(gamma_ray: Curve, *, clean: Curve, shale: Curve) -> Floats:
    """IGR = (GR - clean) / (shale - clean), clipped to 0..1. The three share any one unit.

    It is the first step of every gamma-ray method. Asquith and Krygowski (2004).

    >>> float(gamma_ray_index(70.0, clean=20.0, shale=120.0))
    0.5
    """
    return np.clip(shale_index(gamma_ray, clean, shale), 0, 1)


def shale_index(reading: Curve, clean: Curve, shale: Curve) -> Floats:
    """A reading on the scale that runs from 0 in clean rock to 1 in shale. NaN where the ends are out of order."""
    span = np.subtract(shale, clean)
    return np.asarray(np.subtract(reading, clean) / np.where(span > 0, span, np.nan))


def gamma_ray_shale_volume(index: Curve, method: str = "linear") -> Floats:
    """Shale volume, as a fraction, from the gamma-ray index. All hold only where clay is the one radioactive mineral.

    | `method` | Vsh | Suits | From |
    |---|---|---|---|
    | `linear` | IGR | any rock, as the upper bound | |
    | `larionov_tertiary` | 0.083 (2^(3.7 IGR) - 1) | young rock | Larionov (1969) |
    | `larionov_older` | 0.33 (2^(2 IGR) - 1) | consolidated rock | Larionov (1969) |
    | `stieber_tertiary` | IGR / (3 - 2 IGR) | young rock | Stieber (1970) |
    | `stieber_older` | IGR / (2 - IGR) | consolidated rock | Stieber (1970) |
    | `clavier` | 1.7 - sqrt(3.38 - (IGR + 0.7)^2) | either | Clavier, Hoyle and Meunier (1971) |
    | `mean_tertiary`, `mean_older` | the mean of a Larionov, a Stieber and Clavier | | |

    >>> float(gamma_ray_shale_volume(0.5, "stieber_tertiary"))
    0.25
    """
    if method not in GAMMA_RAY_RESPONSES:
        raise ValueError(f"no gamma-ray method {method!r}: choose from {', '.join(GAMMA_RAY_RESPONSES)}")
    return np.asarray(GAMMA_RAY_RESPONSES[method](np.clip(index, 0, 1)))


def neutron_shale_volume(neutron: Curve, *, shale_neutron: Curve) -> Floats:
    """Vsh = phiN / phiN_sh, all as fractions, not clipped.

    It counts pore water as shale, so it is close only in tight or gas-filled rock. Poupon and Gaymard (1970).
    """
    return shale_index(neutron, 0.0, shale_neutron)


def neutron_density_shale_volume(
    neutron: Curve, density: Curve, *, shale_neutron: Curve, shale_density: Curve
) -> Floats:
    """Vsh = (phiN - phiD) / (phiN_sh - phiD_sh), not clipped. All four are porosities for one matrix, as fractions.

    Holds in radioactive sands. Gas drives it negative. Poupon and Gaymard (1970).
    """
    separation = np.subtract(neutron, density)
    shale_separation = np.subtract(shale_neutron, shale_density)
    return shale_index(separation, 0.0, shale_separation)


def minimum_shale_volume(*estimates: Curve) -> Floats:
    """The least estimate that is not negative, and at most 1.

    Each indicator errs on the high side. Poupon and Gaymard (1970).
    """
    stacked = np.array(np.broadcast_arrays(*estimates), dtype=float)
    possible = np.where(stacked >= 0, stacked, np.nan)
    return np.asarray(np.minimum(np.fmin.reduce(possible), 1))
