"""Velocity against pressure."""

from typing import NamedTuple

import numpy as np

from petrocore.common.arrays import Curve, Floats

_FEWEST_PRESSURES = 5
"""One more than the law has coefficients."""
_DECAYS_TRIED = 25
_DECAYS_OVER_THE_RANGE = (0.5, 30.0)
"""Slower, the exponential is another straight line; faster, it fits only the first point."""


class PressureFit(NamedTuple):
    """V = A + K P - B exp(-D P), in the units of the data. The exponential is the closing of cracks."""

    intercept: float
    """A."""
    slope: float
    """K."""
    crack_deficit: float
    """B."""
    decay: float
    """D."""
    rms: float
    """The root mean square misfit."""

    def velocity(self, pressure: Curve) -> Curve:
        """The law's velocity at this pressure."""
        return self.intercept + self.slope * pressure - self.crack_deficit * np.exp(-self.decay * pressure)


def fit_pressure(pressure: Floats, velocity: Floats) -> PressureFit | None:
    """Fit V = A + K P - B exp(-D P), the law of Eberhart-Phillips, Han and Zoback (1989), in the units of the data.

    Least squares with no negative coefficient, so that the rock never softens under load. It holds only between the
    pressures fitted. Missing values are left out. None with fewer than five different pressures.
    """
    from scipy.optimize import minimize_scalar, nnls

    pressure, velocity = _present(pressure, velocity)
    if len(np.unique(pressure)) < _FEWEST_PRESSURES:
        return None
    highest = float(pressure.max())
    scaled = pressure / highest

    # For a given D the rest is linear, so only D is searched for, and no starting value is needed.
    def solve(decay: float) -> tuple[Floats, float]:
        design = np.column_stack([np.ones_like(scaled), scaled, -np.exp(-decay * scaled)])
        coefficients, misfit = nnls(design, velocity)
        return coefficients, float(misfit)

    def misfit_at(decay: float) -> float:
        return solve(decay)[1]

    decays = np.geomspace(*_DECAYS_OVER_THE_RANGE, _DECAYS_TRIED)
    best = int(np.argmin([misfit_at(decay) for decay in decays]))
    bracket = decays[max(best - 1, 0)], decays[min(best + 1, len(decays) - 1)]
    decay = float(minimize_scalar(misfit_at, bounds=bracket, method="bounded").x)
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
    on_loading = np.interp(unloading_pressure, pressure[order], velocity[order], left=np.nan, right=np.nan)
    return np.asarray(unloading_velocity / on_loading - 1)


def _present(pressure: Floats, velocity: Floats) -> tuple[Floats, Floats]:
    pressure = np.asarray(pressure, dtype=float)
    velocity = np.asarray(velocity, dtype=float)
    known = np.isfinite(pressure + velocity)
    return pressure[known], velocity[known]
