"""Core plugs: the permeability that porosity implies, and how well the logs match them."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Curve, Floats

_FEWEST_PLUGS = 10
_LEAST_CORRELATION = 0.5
_REACH_M = 0.5


@dataclass(frozen=True)
class PermeabilityFit:
    """log10(k in mD) = intercept + slope x porosity."""

    intercept: float
    slope: float
    highest_md: float = 1e5
    """An exponential must not be followed past the best plug."""
    plugs: int = 0
    r_squared: float | None = None
    scatter_decades: float | None = None

    def predict(self, porosity: Curve) -> Floats:
        return np.asarray(np.minimum(10 ** (self.intercept + self.slope * np.asarray(porosity)), self.highest_md))


def fit_permeability(porosity: Floats, permeability_md: Floats) -> PermeabilityFit | None:
    """Least squares in log10(k), which gives the median permeability at each porosity.

    None with under ten plugs, or where porosity explains too little (r < 0.5), as in fractured or vuggy rock.
    """
    usable = np.isfinite(porosity) & (permeability_md > 0)
    x, y = porosity[usable], np.log10(permeability_md[usable])
    if x.size < _FEWEST_PLUGS or np.ptp(x) == 0 or np.ptp(y) == 0:
        return None
    correlation = float(np.corrcoef(x, y)[0, 1])
    if correlation < _LEAST_CORRELATION:
        return None
    slope, intercept = np.polyfit(x, y, 1)
    scatter = float(np.std(y - intercept - slope * x, ddof=2))
    return PermeabilityFit(float(intercept), float(slope), float(10 ** y.max()), x.size, correlation**2, scatter)


def nearest_rows(depth: Floats, plug_depth: Floats) -> tuple[np.ndarray, np.ndarray]:
    """The log sample nearest to each plug, and whether it is near enough to stand for it."""
    rows = np.rint(np.interp(plug_depth, depth, np.arange(depth.size))).astype(np.intp)
    return rows, np.abs(depth[rows] - plug_depth) <= _REACH_M


@dataclass(frozen=True)
class Agreement:
    count: int
    bias: float
    """The log less the core."""
    rmse: float


def agreement(log: Floats, core: Floats) -> Agreement | None:
    """Over the plugs that have both values; None if there are none."""
    error = (log - core)[np.isfinite(log) & np.isfinite(core)]
    return Agreement(error.size, float(error.mean()), float(np.sqrt(np.mean(error**2)))) if error.size else None
