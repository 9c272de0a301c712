"""The compiled inner loops of the inclusion models. Imported on first use, since numba is slow to load.

The symbols are those of Berryman (1980), as Mavko, Mukerji and Dvorkin (2009) give them.
"""

import math

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.compiled import compiled

_NEARLY_ROUND = 1e-3
"""Nearer than this to a sphere, rounding spoils the exact shape factors."""
_LEAST_STEPS = 2
_STEPS_PER_CRACK_DENSITY = 2.0
"""A step's error grows with its length over the aspect ratio. This many keep the moduli within 1e-4."""
_VANISHED = -300.0
"""The logarithm of a shear modulus that is zero for every purpose."""


@compiled
def _shape(aspect: float) -> tuple[float, float]:
    """Berryman's theta and f. Both are 0/0 at a sphere, so their tangents stand in near one."""
    if abs(aspect - 1) < _NEARLY_ROUND:
        return 2 / 3 + 4 / 15 * (aspect - 1), -2 / 5 - 12 / 35 * (aspect - 1)
    flatness = 1 - aspect * aspect
    root = math.sqrt(abs(flatness))
    angle = math.acos(aspect) if aspect < 1 else math.acosh(aspect)
    theta = aspect * (angle - aspect * root) / (flatness * root)
    return theta, aspect * aspect * (3 * theta - 2) / flatness


@compiled
def _factors(bulk_ratio: float, shear_ratio: float, r: float, theta: float, f: float) -> tuple[float, float]:
    """P and Q. The ratios are of the inclusion's moduli to the host's; r is the host's (Vs/Vp)^2."""
    a = shear_ratio - 1
    b = (bulk_ratio - shear_ratio) / 3 * (3 - 4 * r)
    f1 = 1 + a * (1.5 * (f + theta) - r * (1.5 * f + 2.5 * theta - 4 / 3))
    f2 = 1 + a * (1 + 1.5 * (f + theta) - r * (1.5 * f + 2.5 * theta)) + b
    f2 += a / 2 * (bulk_ratio - 1) * (3 - 4 * r) * (f + theta - r * (f - theta + 2 * theta * theta))
    f3 = 1 + a * (1 - f - 1.5 * theta + r * (f + theta))
    f4 = 1 + a / 4 * (f + 3 * theta - r * (f - theta))
    f5 = a * (r * (f + theta - 4 / 3) - f) + b * theta
    f6 = 1 + a * (1 + f - r * (f + theta)) + b * (1 - theta)
    f7 = 2 + a / 4 * (3 * f + 9 * theta - r * (3 * f + 5 * theta)) + b * theta
    f8 = a * (1 - 2 * r + f / 2 * (r - 1) + theta / 2 * (5 * r - 3)) + b * (1 - theta)
    f9 = a * ((r - 1) * f - r * theta) + b * theta
    return f1 / f2, (2 / f3 + (f2 + f4 * f5 + f6 * f7 - f8 * f9) / (f2 * f4)) / 5


@compiled
def spheroid_factors(samples: Floats) -> Floats:
    """Rows of (host K, host mu, inclusion K, inclusion mu, aspect) to rows of (P, Q)."""
    factors = np.empty((len(samples), 2))
    for i in range(len(samples)):
        bulk, shear, fill_bulk, fill_shear, aspect = samples[i]
        theta, f = _shape(aspect)
        r = shear / (bulk + 4 * shear / 3)
        factors[i, 0], factors[i, 1] = _factors(fill_bulk / bulk, fill_shear / shear, r, theta, f)
    return factors


_Pores = tuple[float, float, float]
"""A family's share of the pore space, theta and f."""


@compiled
def _rates(
    log_bulk: float, log_shear: float, fill_bulk: float, fill_shear: float, first: _Pores, second: _Pores
) -> tuple[float, float]:
    """d ln K and d ln mu by d(-ln(1 - phi))."""
    r = 1 / (math.exp(log_bulk - log_shear) + 4 / 3)
    bulk_ratio = fill_bulk * math.exp(-log_bulk) if fill_bulk > 0 else 0.0
    shear_ratio = fill_shear * math.exp(-log_shear) if fill_shear > 0 else 0.0
    share1, theta1, f1 = first
    share2, theta2, f2 = second
    p1, q1 = _factors(bulk_ratio, shear_ratio, r, theta1, f1)
    p2, q2 = _factors(bulk_ratio, shear_ratio, r, theta2, f2) if share2 > 0 else (0.0, 0.0)
    bulk_rate = (bulk_ratio - 1) * (share1 * p1 + share2 * p2)
    shear_rate = (shear_ratio - 1) * (share1 * q1 + share2 * q2)
    return bulk_rate, shear_rate


@compiled
def differential_medium(samples: Floats) -> Floats:
    """Rows of (host K, host mu, inclusion K, inclusion mu, aspect, second aspect, its share, porosity) to (K, mu).

    Runge-Kutta on the logarithms, which fall almost in a straight line where the moduli themselves are stiff.
    """
    moduli = np.full((len(samples), 2), np.nan)
    for i in range(len(samples)):
        if not math.isfinite(samples[i].sum()):
            continue
        host_bulk, host_shear, fill_bulk, fill_shear, aspect, second_aspect, second_share, porosity = samples[i]
        first = (1 - second_share, *_shape(aspect))
        second = (second_share, *_shape(second_aspect))
        length = -math.log1p(-porosity)
        flatness = (1 - second_share) / min(aspect, 1.0) + second_share / min(second_aspect, 1.0)
        steps = _LEAST_STEPS + int(_STEPS_PER_CRACK_DENSITY * length * (flatness + 2))
        h = length / steps
        k = math.log(host_bulk)
        mu = math.log(host_shear)
        for _ in range(steps):
            k1, m1 = _rates(k, mu, fill_bulk, fill_shear, first, second)
            k2, m2 = _rates(k + h / 2 * k1, mu + h / 2 * m1, fill_bulk, fill_shear, first, second)
            k3, m3 = _rates(k + h / 2 * k2, mu + h / 2 * m2, fill_bulk, fill_shear, first, second)
            k4, m4 = _rates(k + h * k3, mu + h * m3, fill_bulk, fill_shear, first, second)
            k += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
            mu = max(mu + h / 6 * (m1 + 2 * m2 + 2 * m3 + m4), _VANISHED)
            if mu == _VANISHED and fill_bulk == 0:
                break
        moduli[i, 0], moduli[i, 1] = math.exp(k), math.exp(mu)
    return moduli
