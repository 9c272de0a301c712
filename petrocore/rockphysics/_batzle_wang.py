"""Pore fluids at reservoir conditions, after Batzle and Wang (1992).

Temperature is in degC and pressure in MPa. The bare numbers are the paper's own fitted coefficients, and its symbols
are kept so that each line can be checked against it: t, p and s are temperature, pressure and salinity.
"""

import numpy as np

from petrocore.common.arrays import Curve
from petrocore.rockphysics._materials import Fluid
from petrocore.rockphysics._screening import fraction, not_negative, positive, screened

# The speed of sound in pure water: rows are powers of temperature, columns powers of pressure.
_WATER_VELOCITY = (
    (1402.85, 1.524, 3.437e-3, -1.197e-5),
    (4.871, -0.0111, 1.739e-4, -1.628e-6),
    (-0.04783, 2.747e-4, -2.135e-6, 1.237e-8),
    (1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10),
    (-2.197e-7, 7.987e-10, 5.230e-11, -4.614e-13),
)
_GAS_CONSTANT = 8.31441
"""J / (mol K), as in the paper."""
_AIR_G_MOL = 28.8
_ZERO_DEGC_K = 273.15
# Beyond these the fits mean nothing, and the likely fault is a wrong unit.
_TEMPERATURES_DEGC = (-10, 350)
_PRESSURES_MPA = (0, 200)
_OIL_DENSITIES_G_CM3 = (0.5, 1.08)


def brine(temperature: Curve, pressure: Curve, *, salinity: Curve = 35_000.0) -> Fluid:
    """Sodium chloride brine, with salinity in ppm by weight. Temperature in degC, and pressure in MPa.

    K = rho V^2, where the density and the velocity of pure water are polynomials in temperature and pressure, and salt
    adds to each. Fitted up to 100 MPa and 320,000 ppm. Batzle and Wang (1992), equations 27 to 29.

    >>> round(float(brine(80.0, 30.0, salinity=50_000.0).bulk), 2)
    2.8
    """
    t, p = _conditions(temperature, pressure)
    s = fraction(salinity / 1e6, "Salinity, as a fraction by weight,")
    fresh_density = 1 + 1e-6 * (
        -80 * t - 3.3 * t**2 + 0.00175 * t**3 + 489 * p - 2 * t * p + 0.016 * t**2 * p - 1.3e-5 * t**3 * p
        - 0.333 * p**2 - 0.002 * t * p**2
    )  # fmt: skip
    salt_density = (
        0.668 + 0.44 * s + 1e-6 * (300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s))
    )
    fresh_velocity: Curve = 0.0
    for w0, w1, w2, w3 in reversed(_WATER_VELOCITY):
        fresh_velocity = fresh_velocity * t + w0 + p * (w1 + p * (w2 + p * w3))
    velocity = (
        fresh_velocity
        + s * (1170 - 9.6 * t + 0.055 * t**2 - 8.5e-5 * t**3 + 2.6 * p - 0.0029 * t * p - 0.0476 * p**2)
        + s**1.5 * (780 - 10 * p + 0.16 * p**2)
        - 820 * s**2
    )
    return _fluid(velocity, fresh_density + s * salt_density)


def dead_oil(temperature: Curve, pressure: Curve, *, density: Curve = 0.876) -> Fluid:
    """Oil without dissolved gas. `density` is in g/cm3 at 15.6 degC and atmospheric pressure.

    K = rho V^2, with V = 2096 sqrt(rho0 / (2.6 - rho0)) - 3.7 T + 4.64 P + 0.0115 (4.12 sqrt(1.08 / rho0 - 1) - 1) T P
    in m/s, T in degC and P in MPa. For `density` from 0.5 to 1.08. Batzle and Wang (1992), equations 18 to 20.
    """
    t, p = _conditions(temperature, pressure)
    density = _oil_density(density)
    thermal_expansion = 0.972 + 3.81e-4 * (t + 17.78) ** 1.175
    return _fluid(_oil_velocity(density, t, p), _compressed(density, p) / thermal_expansion)


def live_oil(
    temperature: Curve, pressure: Curve, *, gas_oil_ratio: Curve, density: Curve = 0.876, gas_gravity: Curve = 0.6
) -> Fluid:
    """Oil with `gas_oil_ratio` litres of gas dissolved in each litre. Temperature in degC, and pressure in MPa.

    The gas swells the oil by B0 = 0.972 + 0.00038 (2.4 R sqrt(G / rho0) + T + 17.8)^1.175. Its velocity is that of a
    `dead_oil` of density rho0 / (B0 (1 + 0.001 R)), and its density (rho0 + 0.0012 G R) / B0 before compression.
    Holds up to `saturated_gas_oil_ratio`. Batzle and Wang (1992), equations 22 to 24.
    """
    t, p = _conditions(temperature, pressure)
    density = _oil_density(density)
    gravity = positive(gas_gravity, "Gas gravity")
    ratio = not_negative(gas_oil_ratio, "The gas-oil ratio")
    volume_factor = 0.972 + 0.00038 * (2.4 * ratio * (gravity / density) ** 0.5 + t + 17.8) ** 1.175
    pseudo_density = density / volume_factor / (1 + 0.001 * ratio)
    live_density = (density + 0.0012 * gravity * ratio) / volume_factor
    return _fluid(_oil_velocity(pseudo_density, t, p), _compressed(live_density, p))


def saturated_gas_oil_ratio(
    temperature: Curve, pressure: Curve, *, density: Curve = 0.876, gas_gravity: Curve = 0.6
) -> Curve:
    """The most gas that an oil can dissolve, in litres per litre. Temperature in degC, and pressure in MPa.

    R = 0.02123 G (P exp(4.072 / rho0 - 0.00377 T))^1.205. Batzle and Wang (1992), equation 21.
    """
    t, p = _conditions(temperature, pressure)
    return 0.02123 * gas_gravity * (p * np.exp(4.072 / _oil_density(density) - 0.00377 * t)) ** 1.205


def gas(temperature: Curve, pressure: Curve, *, gravity: Curve = 0.6) -> Fluid:
    """Hydrocarbon gas, with its adiabatic modulus. `gravity` is its density over that of air: 0.56 to 1.8.

    rho = 28.8 G P / (Z R T) and K = gamma P / (1 - (Pr / Z) dZ/dPr), where the compressibility factor Z and the ratio
    of heat capacities gamma are fits in the pseudo-reduced pressure Pr and temperature. Temperature in degC, and
    pressure in MPa. It fails near the critical point, and for CO2. Batzle and Wang (1992), equations 9 to 11.
    """
    t, p = _conditions(temperature, pressure)
    gravity = positive(gravity, "Gas gravity")
    kelvin = t + _ZERO_DEGC_K
    reduced_p = p / (4.892 - 0.4048 * gravity)
    reduced_t = kelvin / (94.72 + 170.75 * gravity)
    decay = (0.45 + 8 * (0.56 - 1 / reduced_t) ** 2) / reduced_t
    excess = 0.109 * (3.85 - reduced_t) ** 2 * np.exp(-decay * reduced_p**1.2)
    slope = 0.03 + 0.00527 * (3.5 - reduced_t) ** 3
    z = slope * reduced_p + 0.642 * reduced_t - 0.007 * reduced_t**4 - 0.52 + excess
    z_by_pressure = slope - 1.2 * decay * reduced_p**0.2 * excess
    heat_ratio = 0.85 + 5.6 / (reduced_p + 2) + 27.1 / (reduced_p + 3.5) ** 2 - 8.7 * np.exp(-0.65 * (reduced_p + 1))
    bulk = 1e-3 * p * heat_ratio / (1 - reduced_p * z_by_pressure / z)
    density = _AIR_G_MOL * gravity * p / (z * _GAS_CONSTANT * kelvin)
    return Fluid(not_negative(bulk, "The gas's modulus"), not_negative(density, "The gas's density"))


def oil_density_from_api(api: Curve) -> Curve:
    """rho0 = 141.5 / (API + 131.5): g/cm3 at 15.6 degC, by the definition of degrees API."""
    return 141.5 / (api + 131.5)


def _conditions(temperature: Curve, pressure: Curve) -> tuple[Curve, Curve]:
    return (
        _within(temperature, _TEMPERATURES_DEGC, "Temperature", "degC"),
        _within(pressure, _PRESSURES_MPA, "Pressure", "MPa"),
    )


def _oil_density(density: Curve) -> Curve:
    return _within(density, _OIL_DENSITIES_G_CM3, "Oil density", "g/cm3")


def _within(values: Curve, limits: tuple[float, float], name: str, unit: str) -> Curve:
    low, high = limits
    return screened(values, (values < low) | (values > high), f"{name} is outside {low:g} to {high:g} {unit}")


def _compressed(density: Curve, p: Curve) -> Curve:
    return density + (0.00277 * p - 1.71e-7 * p**3) * (density - 1.15) ** 2 + 3.49e-4 * p


def _oil_velocity(density: Curve, t: Curve, p: Curve) -> Curve:
    cross = 0.0115 * (4.12 * (1.08 / density - 1) ** 0.5 - 1) * t * p
    return 2096 * (density / (2.6 - density)) ** 0.5 - 3.7 * t + 4.64 * p + cross


def _fluid(velocity: Curve, density: Curve) -> Fluid:
    """K = rho V^2, from m/s and g/cm3 to GPa."""
    return Fluid(1e-6 * density * positive(velocity, "The fluid's velocity") ** 2, density)
