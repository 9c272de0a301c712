"""Pore fluids at reservoir conditions, after Batzle and Wang (1992). Temperature in degC, pressure in MPa."""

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


def brine(temperature: Curve, pressure: Curve, *, salinity: Curve = 35_000.0) -> Fluid:
    """Sodium chloride brine, with salinity in ppm by weight. Fitted up to 100 MPa and 320,000 ppm.

    >>> round(float(brine(80.0, 30.0, salinity=50_000.0).bulk), 2)
    2.8
    """
    t, p = _conditions(temperature, pressure)
    s = fraction(salinity / 1e6, "Salinity, as a fraction by weight,")
    fresh_density = 1 + 1e-6 * (
        -80 * t - 3.3 * t**2 + 0.00175 * t**3 + 489 * p - 2 * t * p + 0.016 * t**2 * p - 1.3e-5 * t**3 * p
        - 0.333 * p**2 - 0.002 * t * p**2
    )  # fmt: skip
    salt = 0.668 + 0.44 * s + 1e-6 * (300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s))
    fresh_velocity: Curve = 0.0
    for w0, w1, w2, w3 in reversed(_WATER_VELOCITY):
        fresh_velocity = fresh_velocity * t + w0 + p * (w1 + p * (w2 + p * w3))
    velocity = (
        fresh_velocity
        + s * (1170 - 9.6 * t + 0.055 * t**2 - 8.5e-5 * t**3 + 2.6 * p - 0.0029 * t * p - 0.0476 * p**2)
        + s**1.5 * (780 - 10 * p + 0.16 * p**2)
        - 820 * s**2
    )
    return _fluid(velocity, fresh_density + s * salt)


def dead_oil(temperature: Curve, pressure: Curve, *, density: Curve = 0.876) -> Fluid:
    """Oil without dissolved gas. ``density`` is in g/cm3 at 15.6 degC and atmospheric pressure."""
    t, p = _conditions(temperature, pressure)
    density = _oil_density(density)
    return _fluid(_oil_velocity(density, t, p), _compressed(density, p) / (0.972 + 3.81e-4 * (t + 17.78) ** 1.175))


def live_oil(
    temperature: Curve, pressure: Curve, *, gas_oil_ratio: Curve, density: Curve = 0.876, gas_gravity: Curve = 0.6
) -> Fluid:
    """Oil with ``gas_oil_ratio`` litres of gas dissolved in each litre. Holds up to ``saturated_gas_oil_ratio``."""
    t, p = _conditions(temperature, pressure)
    density, gravity = _oil_density(density), positive(gas_gravity, "Gas gravity")
    ratio = not_negative(gas_oil_ratio, "The gas-oil ratio")
    swelling = 0.972 + 0.00038 * (2.4 * ratio * (gravity / density) ** 0.5 + t + 17.8) ** 1.175
    pseudo_density = density / swelling / (1 + 0.001 * ratio)
    return _fluid(_oil_velocity(pseudo_density, t, p), _compressed((density + 0.0012 * gravity * ratio) / swelling, p))


def saturated_gas_oil_ratio(
    temperature: Curve, pressure: Curve, *, density: Curve = 0.876, gas_gravity: Curve = 0.6
) -> Curve:
    """The most gas that an oil can dissolve, in litres per litre."""
    t, p = _conditions(temperature, pressure)
    return 0.02123 * gas_gravity * (p * np.exp(4.072 / _oil_density(density) - 0.00377 * t)) ** 1.205


def gas(temperature: Curve, pressure: Curve, *, gravity: Curve = 0.6) -> Fluid:
    """Hydrocarbon gas, with its adiabatic modulus. ``gravity`` is its density over that of air: 0.56 to 1.8."""
    t, p = _conditions(temperature, pressure)
    gravity, kelvin = positive(gravity, "Gas gravity"), t + 273.15
    reduced_p, reduced_t = p / (4.892 - 0.4048 * gravity), kelvin / (94.72 + 170.75 * gravity)
    decay = (0.45 + 8 * (0.56 - 1 / reduced_t) ** 2) / reduced_t
    excess = 0.109 * (3.85 - reduced_t) ** 2 * np.exp(-decay * reduced_p**1.2)
    slope = 0.03 + 0.00527 * (3.5 - reduced_t) ** 3
    z = slope * reduced_p + 0.642 * reduced_t - 0.007 * reduced_t**4 - 0.52 + excess
    z_by_pressure = slope - 1.2 * decay * reduced_p**0.2 * excess
    heat_ratio = 0.85 + 5.6 / (reduced_p + 2) + 27.1 / (reduced_p + 3.5) ** 2 - 8.7 * np.exp(-0.65 * (reduced_p + 1))
    bulk = 1e-3 * p * heat_ratio / (1 - reduced_p * z_by_pressure / z)
    density = 28.8 * gravity * p / (z * _GAS_CONSTANT * kelvin)
    return Fluid(not_negative(bulk, "The gas's modulus"), not_negative(density, "The gas's density"))


def oil_density_from_api(api: Curve) -> Curve:
    """g/cm3 from degrees API."""
    return 141.5 / (api + 131.5)


def _conditions(temperature: Curve, pressure: Curve) -> tuple[Curve, Curve]:
    return (
        screened(temperature, (temperature < -10) | (temperature > 350), "Temperature is outside -10 to 350 degC"),
        screened(pressure, (pressure < 0) | (pressure > 200), "Pressure is outside 0 to 200 MPa"),
    )


def _oil_density(density: Curve) -> Curve:
    return screened(density, (density < 0.5) | (density > 1.08), "Oil density is outside 0.5 to 1.08 g/cm3")


def _compressed(density: Curve, p: Curve) -> Curve:
    return density + (0.00277 * p - 1.71e-7 * p**3) * (density - 1.15) ** 2 + 3.49e-4 * p


def _oil_velocity(density: Curve, t: Curve, p: Curve) -> Curve:
    cross = 0.0115 * (4.12 * (1.08 / density - 1) ** 0.5 - 1) * t * p
    return 2096 * (density / (2.6 - density)) ** 0.5 - 3.7 * t + 4.64 * p + cross


def _fluid(velocity: Curve, density: Curve) -> Fluid:
    return Fluid(1e-6 * density * positive(velocity, "The fluid's velocity") ** 2, density)
