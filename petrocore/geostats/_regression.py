"""Porosity from impedance alone: the baseline, and all that can be done with few wells."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Curve, Floats
from petrocore.geostats._lattice import Indices
from petrocore.geostats._normal_scores import HIGH_SCORE

_LEVELS = np.linspace(0.01, 0.99, 99)
_FOLDS = 5
"""A lone well is cut into this many stretches, which are left out in turn."""


@dataclass(frozen=True)
class Regression:
    """A least-squares line, with the errors that it made on data which it was not fitted to.

        porosity = intercept + slope x impedance

    Porosity is a fraction, and impedance in any one unit. It holds within one rock and one fluid, and over the
    impedances that were fitted: it reads shale and gas as pores.
    """

    intercept: float
    slope: float
    correlation: float
    errors: Floats
    """Their percentiles, from the 1st to the 99th."""

    @classmethod
    def fit(cls, impedance: ArrayLike, porosity: ArrayLike, wells: ArrayLike) -> "Regression":
        """Each well is left out in turn to find the errors; of a lone well, each fifth of its samples."""
        x = np.asarray(impedance, dtype=np.float64)
        y = np.asarray(porosity, dtype=np.float64)
        if len(x) < _FOLDS:
            raise ValueError(f"a regression needs at least {_FOLDS} samples")
        errors = np.quantile(_cross_validation_errors(x, y, _folds(wells)), _LEVELS, method="weibull")
        # The line itself is the middle value, even where the errors are skewed.
        errors = np.sign(_LEVELS.round(2) - 0.5) * np.maximum(np.sign(_LEVELS - 0.5) * errors, 0)
        correlation = float(np.corrcoef(x, y)[0, 1]) if np.ptp(x) and np.ptp(y) else 0.0
        intercept, slope = _line(x, y)
        return cls(intercept, slope, correlation, errors)

    def predict(self, impedance: Floats, level: Curve = 0.5, impedance_doubt: Curve = 0.0) -> Floats:
        """A quantile of porosity. ``impedance_doubt`` is a standard deviation that the wells' errors did not hold."""
        on_the_line = np.clip(self.intercept + self.slope * impedance, 0, 1)
        errors = np.interp(level, _LEVELS, self.errors) * self._widening(impedance_doubt)
        return np.asarray(np.clip(on_the_line + errors, 0, 1))

    def probability(self, impedance: Floats, cutoff: float, impedance_doubt: Curve = 0.0) -> Floats:
        """The chance that porosity is at least the cut-off."""
        shortfall = (cutoff - self.predict(impedance)) / self._widening(impedance_doubt)
        strictly_rising = self.errors + 1e-9 * (_LEVELS - 0.5)
        return np.asarray(1 - np.interp(shortfall, strictly_rising, _LEVELS, 0, 1))

    def with_log_error(self, log_error: float) -> "Regression":
        """Wider by an independent error of the logs themselves, given as a standard deviation."""
        from scipy.special import ndtri

        scores = ndtri(_LEVELS.round(2))
        return replace(self, errors=np.sign(scores) * np.hypot(self.errors, log_error * scores))

    def _widening(self, impedance_doubt: Curve) -> Floats:
        """The factor by which the errors grow when an independent error of the impedance is added."""
        low_to_high = float(self.errors[89] - self.errors[9])
        standard_deviation = max(low_to_high / (2 * HIGH_SCORE), 1e-6)
        return np.asarray(np.hypot(1, self.slope * impedance_doubt / standard_deviation))


def _folds(wells: ArrayLike) -> Indices:
    """Each sample's well; or its stretch, where too little would be left without the best-sampled well."""
    well_numbers = np.unique(np.asarray(wells), return_inverse=True)[1]
    samples = len(well_numbers)
    in_other_wells = samples - np.bincount(well_numbers).max()
    if in_other_wells < max(_FOLDS, samples / _FOLDS):
        return np.arange(samples) * _FOLDS // samples
    return well_numbers


def _cross_validation_errors(x: Floats, y: Floats, folds: Indices) -> Floats:
    errors = np.empty(len(x))
    for fold in np.unique(folds):
        left_out = folds == fold
        intercept, slope = _line(x[~left_out], y[~left_out])
        errors[left_out] = y[left_out] - np.clip(intercept + slope * x[left_out], 0, 1)
    return errors


def _line(x: Floats, y: Floats) -> tuple[float, float]:
    """The intercept and the slope."""
    slope = float((x - x.mean()) @ y / ((x - x.mean()) ** 2).sum()) if np.ptp(x) else 0.0
    return float(y.mean() - slope * x.mean()), slope
