"""A low and a high impedance, from the errors made at wells that the inversion did not see."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from petrocore._arrays import Floats
from petrocore.seismic._modelling import Block, bridge_gaps, low_pass

_DRIFT_MS = 100.0
_COVERED = 0.8


@dataclass(frozen=True)
class Spread:
    """Half the range from the 10th to the 90th percentile, in ln(impedance)."""

    logged: float
    """In the layers that the wells logged."""
    drift: float
    """How far the background strays over 100 ms. Beyond the logs the range grows by this, as a random walk's does."""

    @classmethod
    def of(cls, errors: Floats, logs: Sequence[Floats], cutoff_hz: float, interval_ms: float) -> "Spread":
        """From errors and logs in ln(impedance). Symmetric: a few wells cannot show on which side the rest will err."""
        changes = []
        for log in logs:
            smooth = low_pass(bridge_gaps(log), cutoff_hz, interval_ms)
            lag = max(min(round(_DRIFT_MS / interval_ms), len(log) // 2), 1)
            changes.append((smooth[lag:] - smooth[:-lag]) * np.sqrt(_DRIFT_MS / (lag * interval_ms)))
        return cls(*(float(np.nanquantile(np.abs(values), _COVERED)) for values in (errors, np.concatenate(changes))))

    def factor(self, beyond_logs_ms: Block) -> Block:
        """High over the estimate, and the estimate over low."""
        return np.asarray(np.exp(np.sqrt(self.logged**2 + self.drift**2 / _DRIFT_MS * beyond_logs_ms)))
