"""The permeability that porosity implies."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Curve, Floats

_FEWEST_PLUGS = 10
_LEAST_CORRELATION = 0.5
"""Below it, porosity explains under a quarter of the scatter."""


@dataclass(frozen=True)
class PermeabilityFit:
    """log10(k in mD) = intercept + slope x porosity, with porosity as a fraction."""

    intercept: float
    slope: float
    highest_md: float = 1e5
    """An exponential must not be followed past the best plug."""
    plugs: int = 0
    r_squared: float | None = None
    scatter_decades: float | None = None

    def predict(self, porosity: Curve) -> Floats:
        """Permeability in mD."""
        return np.asarray(np.minimum(10 ** (self.intercept + self.slope * np.asarray(porosity)), self.highest_md))


def fit_permeability(porosity: Floats, permeability_md: Floats) -> PermeabilityFit | None:
    """Least squares of log10(k in mD) on porosity, which gives the median permeability at each porosity.

    Holds within one rock type. None with under ten plugs, or where porosity explains too little (r < 0.5), as in
    fractured or vuggy rock. Nelson (1994).
    """
    usable = np.isfinite(porosity) & (permeability_md > 0)
    porosity = porosity[usable]
    decades = np.log10(permeability_md[usable])
    if porosity.size < _FEWEST_PLUGS or np.ptp(porosity) == 0 or np.ptp(decades) == 0:
        return None
    correlation = float(np.corrcoef(porosity, decades)[0, 1])
    if correlation < _LEAST_CORRELATION:
        return None
    slope, intercept = np.polyfit(porosity, decades, 1)
    return PermeabilityFit(
        intercept=float(intercept),
        slope=float(slope),
        highest_md=float(10 ** decades.max()),
        plugs=porosity.size,
        r_squared=correlation**2,
        scatter_decades=float(np.std(decades - intercept - slope * porosity, ddof=2)),
    )
