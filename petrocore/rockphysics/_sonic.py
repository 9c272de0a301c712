"""The classic transforms to a compressional velocity, in m/s, and between it and density."""

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.common.units import FOOT
from petrocore.rockphysics._elastic import velocity_from_slowness
from petrocore.rockphysics._screening import fraction, positive

# Raymer, Hunt and Gardner's porosities up to which rock is consolidated, and from which it is a suspension.
_RAYMER_CONSOLIDATED = 0.37
_RAYMER_SUSPENDED = 0.47


def wyllie_velocity(porosity: Curve, *, matrix_slowness: Curve = 55.5, fluid_slowness: Curve = 189.0) -> Curve:
    """Vp in m/s by the time average, dt = (1 - phi) dt_ma + phi dt_fl, with slownesses in us/ft.

    Holds in clean, consolidated, water-bearing rock of moderate porosity. Wyllie, Gregory and Gardner (1956).
    """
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
    """Vp in m/s from porosity, as a fraction. Slownesses in us/ft, and densities in g/cm3.

    V = (1 - phi)^2 V_ma + phi V_fl up to 37 % porosity. From 47 % the rock is a suspension, with
    1 / (rho V^2) = phi / (rho_fl V_fl^2) + (1 - phi) / (rho_ma V_ma^2). Between them the slowness is interpolated.

    Holds in water-bearing rock; it reads fast in uncemented sand. Raymer, Hunt and Gardner (1980).
    """
    porosity = fraction(porosity, "Porosity")
    low = np.minimum(porosity, _RAYMER_CONSOLIDATED)
    consolidated_slowness = 1 / ((1 - low) ** 2 / matrix_slowness + low / fluid_slowness)

    high = np.maximum(porosity, _RAYMER_SUSPENDED)
    compliance = high * fluid_slowness**2 / fluid_density + (1 - high) * matrix_slowness**2 / matrix_density
    density = high * fluid_density + (1 - high) * matrix_density
    suspended_slowness = (compliance * density) ** 0.5

    share = np.clip((porosity - _RAYMER_CONSOLIDATED) / (_RAYMER_SUSPENDED - _RAYMER_CONSOLIDATED), 0, 1)
    return velocity_from_slowness((1 - share) * consolidated_slowness + share * suspended_slowness)


def faust_velocity(depth: Curve, resistivity: Curve, *, factor: float = 1948.0, exponent: float = 1 / 6) -> Curve:
    """Vp in m/s from depth in m and resistivity in ohm.m: V = k (Z Rt)^(1/6).

    `factor`, k, keeps its customary value, for ft and ft/s.

    Holds in water-bearing clastics of even salinity. Hydrocarbons and fresh water make it read fast. Faust (1953).
    """
    depth_ft = positive(depth, "Depth") / FOOT
    return FOOT * factor * (depth_ft * positive(resistivity, "Resistivity")) ** exponent


def smith_velocity(resistivity: Curve, *, factor: float = 91.0, exponent: float = -0.15) -> Curve:
    """Vp in m/s by Smith's power law, dt = 91 Rt^-0.15, in us/ft and ohm.m.

    It has the limits of `faust_velocity`, and knows nothing of burial. Smith (2007).
    """
    return velocity_from_slowness(factor * positive(resistivity, "Resistivity") ** exponent)


def gardner_density(vp: Curve, *, factor: float = 0.23, exponent: float = 0.25) -> Curve:
    """Gardner: rho = 0.23 V^0.25, in g/cm3. Vp is in m/s here; `factor` keeps its customary value, for ft/s.

    An average over brine-bearing sediments. Salt, anhydrite and coal lie far off it.
    Gardner, Gardner and Gregory (1974).

    >>> round(float(gardner_density(3500.0)), 2)
    2.38
    """
    return factor * (positive(vp, "Vp") / FOOT) ** exponent


def gardner_velocity(density: Curve, *, factor: float = 0.23, exponent: float = 0.25) -> Curve:
    """Vp in m/s from density in g/cm3: V = (rho / 0.23)^4, in ft/s.

    It has the limits of `gardner_density`, and multiplies a relative error in density by four.
    Gardner, Gardner and Gregory (1974).
    """
    return FOOT * (positive(density, "Density") / factor) ** (1 / exponent)
