"""Porosity, as a fraction. Densities in g/cm3, slownesses in us/ft. Nothing here is clipped."""

import numpy as np

from petrocore.common.arrays import Curve, Floats

HILCHIE_FACTORS = {"gas": 0.7, "oil": 0.9}
"""Multiply sonic porosity in rock that holds hydrocarbons. Hilchie (1978)."""

_COMPACTED_SHALE_US_FT = 100
# Raymer's three ranges of porosity: a rock, a transition, and grains in suspension.
_CONSOLIDATED_UP_TO = 0.37
_SUSPENDED_FROM = 0.47


def density_porosity(density: Curve, *, matrix_density: Curve, fluid_density: Curve = 1.0) -> Floats:
    """phiD = (rho_ma - rho_b) / (rho_ma - rho_fl), as a fraction. Densities in g/cm3.

    It is total porosity, given a pad in contact with the rock. It reads high in gas and in washouts.
    Asquith and Krygowski (2004).

    >>> round(float(density_porosity(2.32, matrix_density=2.65)), 3)
    0.2
    """
    return np.asarray(np.subtract(matrix_density, density) / np.subtract(matrix_density, fluid_density))


def flushed_fluid_density(flushed_saturation: Curve, *, filtrate_density: Curve, hydrocarbon_density: Curve) -> Floats:
    """rho_fl = Sxo rho_mf + (1 - Sxo) rho_hc, in g/cm3: the fluid that the density tool sees.

    Holds where invasion is deeper than the tool's few inches. Gaymard and Poupon (1968).
    """
    return np.asarray(hydrocarbon_density + flushed_saturation * np.subtract(filtrate_density, hydrocarbon_density))


def shale_corrected(porosity: Curve, shale_volume: Curve, *, shale_porosity: Curve) -> Floats:
    """phi - Vsh phi_sh, where phi_sh is what the same tool reads in shale. All are fractions.

    Holds where the shale in the rock is like the shale beds beside it. Asquith and Krygowski (2004).
    """
    return np.asarray(porosity - np.multiply(shale_volume, shale_porosity))


def neutron_density_mean(neutron: Curve, density: Curve) -> Floats:
    """(phiN + phiD) / 2, of two shale-corrected porosities.

    Holds in liquid-filled rock, and forgives a wrong matrix. Asquith and Krygowski (2004).
    """
    return np.asarray(np.add(neutron, density) / 2)


def neutron_density_rms(neutron: Curve, density: Curve) -> Floats:
    """sqrt((phiN^2 + phiD^2) / 2), of two shale-corrected porosities. A negative porosity counts as none.

    Meant for gas. Gaymard and Poupon (1968).
    """
    return np.asarray(np.hypot(np.maximum(neutron, 0), np.maximum(density, 0)) / np.sqrt(2))


def neutron_density_by_case(
    neutron: Curve, density: Curve, shale_volume: Curve, *, shale_neutron: Curve, shale_density: Curve
) -> Floats:
    """Effective porosity from uncorrected neutron and density porosities, and those of shale. All are fractions.

    Where the corrected neutron is the lower (gas), their root mean square. Elsewhere the crossplot's solution,
    (phiD phiN_sh - phiN phiD_sh) / (phiN_sh - phiD_sh), which is NaN if the shale shows no separation.
    Holds in a shaly sand of one known matrix. Poupon and Gaymard (1970).
    """
    clean_neutron = shale_corrected(neutron, shale_volume, shale_porosity=shale_neutron)
    clean_density = shale_corrected(density, shale_volume, shale_porosity=shale_density)
    separation = np.subtract(shale_neutron, shale_density)
    crossplot = (density * shale_neutron - neutron * shale_density) / np.where(separation > 0, separation, np.nan)
    in_gas = clean_neutron < clean_density
    return np.where(in_gas, neutron_density_rms(clean_neutron, clean_density), crossplot)


def wyllie_porosity(slowness: Curve, *, matrix_slowness: Curve, fluid_slowness: Curve = 189.0) -> Floats:
    """Wyllie's time average, phi = (dt - dt_ma) / (dt_fl - dt_ma). Slownesses in us/ft.

    Holds in consolidated rock. It misses vugs, and reads high in shale and gas. Wyllie, Gregory and Gardner (1956).

    >>> round(float(wyllie_porosity(80.0, matrix_slowness=55.5)), 3)
    0.184
    """
    return np.asarray(np.subtract(slowness, matrix_slowness) / np.subtract(fluid_slowness, matrix_slowness))


def compaction_factor(shale_slowness: Curve, coefficient: float = 1.0) -> Floats:
    """Cp = c dt_sh / 100, which divides Wyllie porosity in loose sand. Slowness in us/ft; c is 0.8 to 1.2.

    It applies only where the shale is slower than 100 us/ft, and is never under 1. Tixier, Alger and Doh (1959).
    """
    uncompacted = np.greater(shale_slowness, _COMPACTED_SHALE_US_FT)
    factor = np.maximum(coefficient * shale_slowness / _COMPACTED_SHALE_US_FT, 1)
    return np.where(uncompacted, factor, 1.0)


def raymer_porosity(
    slowness: Curve,
    *,
    matrix_slowness: Curve,
    fluid_slowness: Curve = 189.0,
    matrix_density: Curve = 2.65,
    fluid_density: Curve = 1.0,
) -> Floats:
    """1/dt = (1 - phi)^2 / dt_ma + phi / dt_fl, which needs no compaction correction. In us/ft and g/cm3.

    Above 47 % porosity the grains are a suspension, dt^2 / rho = phi dt_fl^2 / rho_fl + (1 - phi) dt_ma^2 / rho_ma.
    Between 37 and 47 %, slowness is interpolated. Rock slower than any suspension gives NaN.
    Raymer, Hunt and Gardner (1980).

    >>> round(float(raymer_porosity(80.0, matrix_slowness=55.5)), 3)
    0.204
    """
    grain_compliance = np.square(matrix_slowness) / matrix_density
    compliance_step = np.square(fluid_slowness) / fluid_density - grain_compliance
    density_step = np.subtract(fluid_density, matrix_density)

    with np.errstate(invalid="ignore"):
        # Each of the two equations is a quadratic in porosity.
        half = 1 - matrix_slowness / fluid_slowness / 2
        as_rock = half - np.sqrt(half**2 - 1 + matrix_slowness / slowness)

        linear = matrix_density * compliance_step + grain_compliance * density_step
        constant = matrix_density * grain_compliance - np.square(slowness)
        root = np.sqrt(linear**2 - 4 * density_step * compliance_step * constant)
        as_suspension = (root - linear) / (2 * density_step * compliance_step)

    slowest_rock = 1 / ((1 - _CONSOLIDATED_UP_TO) ** 2 / matrix_slowness + _CONSOLIDATED_UP_TO / fluid_slowness)
    suspension_density = matrix_density + _SUSPENDED_FROM * density_step
    fastest_suspension = np.sqrt(suspension_density * (grain_compliance + _SUSPENDED_FROM * compliance_step))
    share = (slowness - slowest_rock) / (fastest_suspension - slowest_rock)
    in_transition = _CONSOLIDATED_UP_TO + share * (_SUSPENDED_FROM - _CONSOLIDATED_UP_TO)
    return np.asarray(np.select([share <= 0, share < 1], [as_rock, in_transition], as_suspension))


def raymer_short_porosity(slowness: Curve, *, matrix_slowness: Curve) -> Floats:
    """phi = 0.625 (dt - dt_ma) / dt, in any one unit of slowness.

    The field approximation to Raymer, Hunt and Gardner (1980), for liquid-filled rock under about 35 % porosity.
    """
    return np.asarray(0.625 * np.subtract(slowness, matrix_slowness) / slowness)


def slowness_from_arrivals(near_us: Curve, far_us: Curve, *, spacing_ft: float) -> Floats:
    """dt = (t_far - t_near) / receiver spacing, in us/ft, for slim-hole tools that record arrival times.

    The path through the mud cancels only where the tool lies parallel to the wall.
    """
    return np.asarray(np.subtract(far_us, near_us) / spacing_ft)
