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


def gamma_ray_index(gamma_ray: Curve, *, clean: Curve, shale: Curve) -> Floats:
    """IGR = (GR - clean) / (shale - clean), clipped to 0..1. The three share any one unit."""
    return np.clip(scaled(gamma_ray, clean, shale), 0, 1)


def scaled(reading: Curve, clean: Curve, shale: Curve) -> Floats:
    """A reading on the scale that runs from 0 in clean rock to 1 in shale. NaN where the ends are out of order."""
    span = np.subtract(shale, clean)
    return np.asarray(np.subtract(reading, clean) / np.where(span > 0, span, np.nan))


def gamma_ray_shale_volume(index: Curve, method: str = "linear") -> Floats:
    """Shale volume from the gamma-ray index. All hold only where clay is the one radioactive mineral.

    ``linear`` is the upper bound. ``larionov_tertiary``, 0.083 (2^(3.7 IGR) - 1), and ``stieber_tertiary``,
    IGR / (3 - 2 IGR), suit young rock; ``larionov_older``, 0.33 (2^(2 IGR) - 1), and ``stieber_older``,
    IGR / (2 - IGR), consolidated rock. ``clavier`` is 1.7 - sqrt(3.38 - (IGR + 0.7)^2). ``mean_tertiary`` and
    ``mean_older`` average a Larionov, a Stieber and Clavier.

    >>> float(gamma_ray_shale_volume(0.5, "stieber_tertiary"))
    0.25
    """
    if method not in GAMMA_RAY_RESPONSES:
        raise ValueError(f"no gamma-ray method {method!r}: choose from {', '.join(GAMMA_RAY_RESPONSES)}")
    return np.asarray(GAMMA_RAY_RESPONSES[method](np.clip(index, 0, 1)))


def neutron_shale_volume(neutron: Curve, *, shale_neutron: Curve) -> Floats:
    """phiN / phiN_sh, not clipped. It counts pore water as shale, so it is close only in tight or gas-filled rock."""
    return scaled(neutron, 0.0, shale_neutron)


def neutron_density_shale_volume(
    neutron: Curve, density: Curve, *, shale_neutron: Curve, shale_density: Curve
) -> Floats:
    """(phiN - phiD) / (phiN_sh - phiD_sh), not clipped. All four are porosities for the same matrix.

    Holds in radioactive sands. Gas drives it negative.
    """
    return scaled(np.subtract(neutron, density), 0.0, np.subtract(shale_neutron, shale_density))


def minimum_shale_volume(*estimates: Curve) -> Floats:
    """The least estimate that is not negative, and at most 1: each indicator errs on the high side."""
    stacked = np.array(np.broadcast_arrays(*estimates), dtype=float)
    return np.asarray(np.minimum(np.fmin.reduce(np.where(stacked >= 0, stacked, np.nan)), 1))
