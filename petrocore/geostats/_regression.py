"""Porosity from impedance alone: the baseline, and all that can be done with few wells."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Curve, Floats
from petrocore.geostats._normal_scores import HIGH_SCORE

_LEVELS = np.linspace(0.01, 0.99, 99)
_STRETCHES = 5


@dataclass(frozen=True)
class Regression:
    """porosity = intercept + slope x impedance, with the errors that it made on data which it was not fitted to."""

    intercept: float
    slope: float
    correlation: float
    errors: Floats
    """Their percentiles, from the 1st to the 99th."""

    @classmethod
    def fit(cls, impedance: ArrayLike, porosity: ArrayLike, wells: ArrayLike) -> "Regression":
        """Each well is left out in turn to find the errors; of a lone well, each fifth of its samples."""
        x, y = np.asarray(impedance, dtype=np.float64), np.asarray(porosity, dtype=np.float64)
        if len(x) < _STRETCHES:
            raise ValueError(f"a regression needs at least {_STRETCHES} samples")
        groups = np.unique(np.asarray(wells), return_inverse=True)[1]
        if len(x) - np.bincount(groups).max() < max(_STRETCHES, len(x) / 5):
            groups = np.arange(len(x)) * _STRETCHES // len(x)
        errors = np.empty(len(x))
        for group in np.unique(groups):
            out = groups == group
            intercept, slope = _line(x[~out], y[~out])
            errors[out] = y[out] - np.clip(intercept + slope * x[out], 0, 1)
        percentiles = np.quantile(errors, _LEVELS, method="weibull")
        # The line itself is the middle value, even where the errors are skewed.
        percentiles = np.sign(_LEVELS.round(2) - 0.5) * np.maximum(np.sign(_LEVELS - 0.5) * percentiles, 0)
        correlation = float(np.corrcoef(x, y)[0, 1]) if np.ptp(x) and np.ptp(y) else 0.0
        return cls(*_line(x, y), correlation, percentiles)

    def predict(self, impedance: Floats, level: Curve = 0.5, impedance_doubt: Curve = 0.0) -> Floats:
        """A quantile of porosity. ``impedance_doubt`` is a standard deviation that the wells' errors did not hold."""
        errors = np.interp(level, _LEVELS, self.errors) * self._widening(impedance_doubt)
        return np.asarray(np.clip(np.clip(self.intercept + self.slope * impedance, 0, 1) + errors, 0, 1))

    def probability(self, impedance: Floats, cutoff: float, impedance_doubt: Curve = 0.0) -> Floats:
        """The chance that porosity is at least the cut-off."""
        short = (cutoff - self.predict(impedance)) / self._widening(impedance_doubt)
        return np.asarray(1 - np.interp(short, self.errors + 1e-9 * (_LEVELS - 0.5), _LEVELS, 0, 1))

    def with_log_error(self, log_error: float) -> "Regression":
        """Wider by an independent error of the logs themselves, given as a standard deviation."""
        from scipy.special import ndtri

        scores = ndtri(_LEVELS.round(2))
        return replace(self, errors=np.sign(scores) * np.hypot(self.errors, log_error * scores))

    def _widening(self, impedance_doubt: Curve) -> Floats:
        spread = max(float(self.errors[89] - self.errors[9]) / (2 * HIGH_SCORE), 1e-6)
        return np.asarray(np.hypot(1, self.slope * impedance_doubt / spread))


def _line(x: Floats, y: Floats) -> tuple[float, float]:
    slope = float((x - x.mean()) @ y / ((x - x.mean()) ** 2).sum()) if np.ptp(x) else 0.0
    return float(y.mean() - slope * x.mean()), slope
