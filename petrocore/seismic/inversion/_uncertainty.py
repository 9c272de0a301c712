"""A low and a high impedance, from the errors made at wells that the inversion did not see."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.validated import Fraction, NotNegative
from petrocore.seismic.gridded import Block
from petrocore.seismic.log_filters import bridge_gaps, low_pass

_DRIFT_MS = 100.0
_COVERED = 0.8
"""The share of the errors between the 10th and the 90th percentile."""
_FURTHEST = 3.0
"""The variance that distance adds is carried to at most this many times what the wells measured."""


@dataclass(frozen=True)
class Spread:
    """Half the range from the 10th to the 90th percentile, in ln(impedance)."""

    logged: NotNegative
    """In the layers that the wells logged, as far from a well as those were at which it was measured."""
    drift: NotNegative
    """How far the background strays over 100 ms. Beyond the logs the range grows by this, as a random walk's does."""
    at_wells: NotNegative | None = None
    """What is left at a well that the background honours. None where no blind well shows how distance adds to it."""
    isolation: Fraction = 1.0
    """That of the blind wells from the others, as `Background.isolation` gives it."""

    @classmethod
    def of(cls, errors: Floats, logs: Sequence[Floats], cutoff_hz: float, interval_ms: float) -> "Spread":
        """From errors and logs in ln(impedance). Symmetric: a few wells cannot show on which side the rest will err."""
        changes = []
        for log in logs:
            smooth = low_pass(bridge_gaps(log), cutoff_hz, interval_ms)
            lag = max(min(round(_DRIFT_MS / interval_ms), len(log) // 2), 1)
            changes.append((smooth[lag:] - smooth[:-lag]) * np.sqrt(_DRIFT_MS / (lag * interval_ms)))
        return cls(logged=_half_range(errors), drift=_half_range(np.concatenate(changes)))

    def narrowing_to(self, fitted_errors: Floats, isolation: float) -> "Spread":
        """With the errors at the wells that were fitted to, and the isolation of those that gave `logged`."""
        at_wells = min(_half_range(fitted_errors), self.logged)
        return replace(self, at_wells=at_wells, isolation=isolation)

    def factor(self, beyond_logs_ms: Block, isolation: Floats | float = 1.0) -> Block:
        """High over the estimate, and the estimate over low. The variance is linear in the isolation."""
        near = self.logged if self.at_wells is None else self.at_wells
        share = np.minimum(isolation / max(self.isolation, 1e-6), _FURTHEST)
        variance = np.asarray(near**2 + (self.logged**2 - near**2) * share, np.float32)
        return np.asarray(np.exp(np.sqrt(variance + self.drift**2 / _DRIFT_MS * beyond_logs_ms)))


def _half_range(errors: Floats) -> float:
    return float(np.nanquantile(np.abs(errors), _COVERED))
