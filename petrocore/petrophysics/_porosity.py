"""Porosity, as a fraction. Densities in g/cm3, slownesses in us/ft. Nothing here is clipped."""

import numpy as np

from petrocore.common.arrays import Curve, Floats

HILCHIE_FACTORS = {"gas": 0.7, "oil": 0.9}
"""Multiply sonic porosity in rock that holds hydrocarbons."""

_CONSOLIDATED_UP_TO = 0.37
_SUSPENDED_FROM = 0.47


def density_porosity(density: Curve, *, matrix_density: Curve, fluid_density: Curve = 1.0) -> Floats:
    """(rho_ma - rho_b) / (rho_ma - rho_fl). Total porosity, given a pad in contact with the rock.

    >>> round(float(density_porosity(2.32, matrix_density=2.65)), 3)
    0.2
    """
    return np.asarray(np.subtract(matrix_density, density) / np.subtract(matrix_density, fluid_density))


def flushed_fluid_density(flushed_saturation: Curve, *, filtrate_density: Curve, hydrocarbon_density: Curve) -> Floats:
    """Sxo rho_mf + (1 - Sxo) rho_hc: the fluid that the density tool sees."""
    return np.asarray(hydrocarbon_density + flushed_saturation * np.subtract(filtrate_density, hydrocarbon_density))


def shale_corrected(porosity: Curve, shale_volume: Curve, *, shale_porosity: Curve) -> Floats:
    """phi - Vsh phi_sh, where phi_sh is what the same tool reads in shale."""
    return np.asarray(porosity - np.multiply(shale_volume, shale_porosity))


def neutron_density_mean(neutron: Curve, density: Curve) -> Floats:
    """The mean of two shale-corrected porosities. Holds in liquid-filled rock, and forgives a wrong matrix."""
    return np.asarray(np.add(neutron, density) / 2)


def neutron_density_rms(neutron: Curve, density: Curve) -> Floats:
    """The root mean square of two shale-corrected porosities, for gas. A negative porosity counts as none."""
    return np.asarray(np.hypot(np.maximum(neutron, 0), np.maximum(density, 0)) / np.sqrt(2))


def neutron_density_by_case(
    neutron: Curve, density: Curve, shale_volume: Curve, *, shale_neutron: Curve, shale_density: Curve
) -> Floats:
    """Effective porosity from uncorrected neutron and density porosities, and those of shale.

    Where the corrected neutron is the lower (gas), their root mean square. Elsewhere the crossplot's solution,
    (phiD phiN_sh - phiN phiD_sh) / (phiN_sh - phiD_sh), which is NaN if the shale shows no separation.
    """
    clean_neutron = shale_corrected(neutron, shale_volume, shale_porosity=shale_neutron)
    clean_density = shale_corrected(density, shale_volume, shale_porosity=shale_density)
    separation = np.subtract(shale_neutron, shale_density)
    crossplot = (density * shale_neutron - neutron * shale_density) / np.where(separation > 0, separation, np.nan)
    return np.where(clean_neutron < clean_density, neutron_density_rms(clean_neutron, clean_density), crossplot)


def wyllie_porosity(slowness: Curve, *, matrix_slowness: Curve, fluid_slowness: Curve = 189.0) -> Floats:
    """Wyllie's time average, (dt - dt_ma) / (dt_fl - dt_ma).

    Holds in consolidated rock. It misses vugs, and reads high in shale and gas.

    >>> round(float(wyllie_porosity(80.0, matrix_slowness=55.5)), 3)
    0.184
    """
    return np.asarray(np.subtract(slowness, matrix_slowness) / np.subtract(fluid_slowness, matrix_slowness))


def compaction_factor(shale_slowness: Curve, coefficient: float = 1.0) -> Floats:
    """What divides Wyllie porosity in loose rock: c dt_sh / 100 where shale is slower than 100, and never under 1."""
    return np.where(np.greater(shale_slowness, 100), np.maximum(coefficient * shale_slowness / 100, 1), 1.0)


def raymer_porosity(
    slowness: Curve,
    *,
    matrix_slowness: Curve,
    fluid_slowness: Curve = 189.0,
    matrix_density: Curve = 2.65,
    fluid_density: Curve = 1.0,
) -> Floats:
    """Raymer, Hunt and Gardner: 1/dt = (1 - phi)^2 / dt_ma + phi / dt_fl, which needs no compaction correction.

    Above 47 % porosity the grains are a suspension, dt^2 / rho = phi dt_fl^2 / rho_fl + (1 - phi) dt_ma^2 / rho_ma.
    Between 37 and 47 %, slowness is interpolated. Rock slower than any suspension gives NaN.

    >>> round(float(raymer_porosity(80.0, matrix_slowness=55.5)), 3)
    0.204
    """
    grain, fluid = np.square(matrix_slowness) / matrix_density, np.square(fluid_slowness) / fluid_density
    lighter, softer = np.subtract(fluid_density, matrix_density), fluid - grain
    firm_end = 1 / ((1 - _CONSOLIDATED_UP_TO) ** 2 / matrix_slowness + _CONSOLIDATED_UP_TO / fluid_slowness)
    loose_end = np.sqrt((matrix_density + _SUSPENDED_FROM * lighter) * (grain + _SUSPENDED_FROM * softer))
    with np.errstate(invalid="ignore"):
        half = 1 - matrix_slowness / fluid_slowness / 2
        firm = half - np.sqrt(half**2 - 1 + matrix_slowness / slowness)
        linear = matrix_density * softer + grain * lighter
        constant = matrix_density * grain - np.square(slowness)
        loose = (np.sqrt(linear**2 - 4 * lighter * softer * constant) - linear) / (2 * lighter * softer)
    share = (slowness - firm_end) / (loose_end - firm_end)
    between = _CONSOLIDATED_UP_TO + share * (_SUSPENDED_FROM - _CONSOLIDATED_UP_TO)
    return np.where(share <= 0, firm, np.where(share < 1, between, loose))


def raymer_short_porosity(slowness: Curve, *, matrix_slowness: Curve) -> Floats:
    """0.625 (dt - dt_ma) / dt, the field approximation of Raymer's equation."""
    return np.asarray(0.625 * np.subtract(slowness, matrix_slowness) / slowness)


def slowness_from_arrivals(near_us: Curve, far_us: Curve, *, spacing_ft: float) -> Floats:
    """(t_far - t_near) / receiver spacing, for slim-hole tools that record arrival times."""
    return np.asarray(np.subtract(far_us, near_us) / spacing_ft)
