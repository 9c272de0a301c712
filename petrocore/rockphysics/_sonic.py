"""The classic transforms to a compressional velocity, in m/s, and between it and density."""

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.rockphysics._elastic import velocity_from_slowness
from petrocore.rockphysics._screening import fraction, positive

_FOOT = 0.3048
_RAYMER_CONSOLIDATED, _RAYMER_SUSPENDED = 0.37, 0.47


def wyllie_velocity(porosity: Curve, *, matrix_slowness: Curve = 55.5, fluid_slowness: Curve = 189.0) -> Curve:
    """Wyllie's time average, dt = (1 - phi) dt_ma + phi dt_fl, with slownesses in us/ft. For consolidated rock."""
    porosity = fraction(porosity, "Porosity")
    return velocity_from_slowness((1 - porosity) * matrix_slowness + porosity * fluid_slowness)


def raymer_velocity(
    porosity: Curve,
    *,
    matrix_slowness: Curve = 55.5,
    fluid_slowness: Curve = 189.0,
    matrix_density: Curve = 2.65,
    fluid_density: Curve = 1.0,
) -> Curve:
    """Raymer, Hunt and Gardner: V = (1 - phi)^2 V_ma + phi V_fl up to 37 % porosity, a suspension from 47 %, and
    slowness interpolated between. Slownesses in us/ft."""
    porosity = fraction(porosity, "Porosity")
    low, high = np.minimum(porosity, _RAYMER_CONSOLIDATED), np.maximum(porosity, _RAYMER_SUSPENDED)
    consolidated = 1 / ((1 - low) ** 2 / matrix_slowness + low / fluid_slowness)
    compliance = high * fluid_slowness**2 / fluid_density + (1 - high) * matrix_slowness**2 / matrix_density
    suspended = (compliance * (high * fluid_density + (1 - high) * matrix_density)) ** 0.5
    share = np.clip((porosity - _RAYMER_CONSOLIDATED) / (_RAYMER_SUSPENDED - _RAYMER_CONSOLIDATED), 0, 1)
    return velocity_from_slowness((1 - share) * consolidated + share * suspended)


def faust_velocity(depth: Curve, resistivity: Curve, *, factor: float = 1948.0, exponent: float = 1 / 6) -> Curve:
    """Faust: V = k (Z Rt)^(1/6). Depth is in m here; ``factor`` keeps its customary value, for ft and ft/s.

    Holds in water-bearing clastics of even salinity. Hydrocarbons and fresh water make it read fast.
    """
    return _FOOT * factor * (positive(depth, "Depth") / _FOOT * positive(resistivity, "Resistivity")) ** exponent


def smith_velocity(resistivity: Curve, *, factor: float = 91.0, exponent: float = -0.15) -> Curve:
    """Smith: dt = 91 Rt^-0.15, in us/ft and ohm.m. It has Faust's limits, and knows nothing of burial."""
    return velocity_from_slowness(factor * positive(resistivity, "Resistivity") ** exponent)


def gardner_density(vp: Curve, *, factor: float = 0.23, exponent: float = 0.25) -> Curve:
    """Gardner: rho = 0.23 V^0.25, in g/cm3. Vp is in m/s here; ``factor`` keeps its customary value, for ft/s.

    An average over brine-bearing sediments. Salt, anhydrite and coal lie far off it.

    >>> round(float(gardner_density(3500.0)), 2)
    2.38
    """
    return factor * (positive(vp, "Vp") / _FOOT) ** exponent


def gardner_velocity(density: Curve, *, factor: float = 0.23, exponent: float = 0.25) -> Curve:
    """Gardner's relation run backwards, which multiplies a relative error in density by four."""
    return _FOOT * (positive(density, "Density") / factor) ** (1 / exponent)
