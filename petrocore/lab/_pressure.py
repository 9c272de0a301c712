"""Velocity against pressure."""

from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats

_FEWEST_PRESSURES = 5
_DECAYS_OVER_THE_RANGE = (0.5, 30.0)
"""Slower, the exponential is another straight line; faster, it fits only the first point."""


class PressureFit(NamedTuple):
    """V = A + K P - B exp(-D P), in the units of the data. The exponential is the closing of cracks."""

    intercept: float
    slope: float
    crack_deficit: float
    decay: float
    rms: float

    def velocity(self, pressure: Curve) -> Curve:
        return self.intercept + self.slope * pressure - self.crack_deficit * np.exp(-self.decay * pressure)


def fit_pressure(pressure: Floats, velocity: Floats) -> PressureFit | None:
    """Least squares with no negative coefficient, so that the rock never softens under load.

    Missing values are left out. None with fewer than five different pressures.
    """
    from scipy.optimize import minimize_scalar, nnls

    pressure, velocity = _present(pressure, velocity)
    if len(np.unique(pressure)) < _FEWEST_PRESSURES:
        return None
    highest = float(pressure.max())
    scaled = pressure / highest

    # For a given D the rest is linear, so only D is searched for, and no starting value is needed.
    def solve(decay: float) -> tuple[Floats, float]:
        terms, misfit = nnls(np.column_stack([np.ones_like(scaled), scaled, -np.exp(-decay * scaled)]), velocity)
        return terms, float(misfit)

    decays = np.geomspace(*_DECAYS_OVER_THE_RANGE, 25)
    best = int(np.argmin([solve(decay)[1] for decay in decays]))
    around = decays[max(best - 1, 0)], decays[min(best + 1, len(decays) - 1)]
    decay = float(minimize_scalar(lambda decay: solve(decay)[1], bounds=around, method="bounded").x)
    (intercept, slope, deficit), misfit = solve(decay)
    rms = misfit / len(velocity) ** 0.5
    return PressureFit(float(intercept), float(slope / highest), float(deficit), decay / highest, rms)


def hysteresis(
    loading_pressure: Floats, loading_velocity: Floats, unloading_pressure: Floats, unloading_velocity: Floats
) -> Floats:
    """(unloading - loading) / loading velocity, at each unloading pressure that the loading leg spans; else NaN.

    It is positive where cracks that closed under load stay closed.

    >>> hysteresis(np.array([1.0, 3.0]), np.array([100.0, 300.0]), np.array([2.0]), np.array([210.0])).round(2)
    array([0.05])
    """
    pressure, velocity = _present(loading_pressure, loading_velocity)
    if not len(pressure):
        return np.full(len(unloading_pressure), np.nan)
    order = np.argsort(pressure, kind="stable")
    going_up = np.interp(unloading_pressure, pressure[order], velocity[order], left=np.nan, right=np.nan)
    return np.asarray(unloading_velocity / going_up - 1)


def _present(pressure: Floats, velocity: Floats) -> tuple[Floats, Floats]:
    pressure, velocity = np.asarray(pressure, dtype=float), np.asarray(velocity, dtype=float)
    known = np.isfinite(pressure + velocity)
    return pressure[known], velocity[known]
