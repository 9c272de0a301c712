"""The wells' low frequencies in stratigraphic time, carried on where a well has no log."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats

FADE_MS = 100.0
"""Beyond the end of a log, what is peculiar to its last reading dies away over this time: a period at 10 Hz."""
_SHORT_GAP_MS = 40.0
"""Too short to matter at the background's frequencies."""


@dataclass(frozen=True)
class WellTrack:
    """A well on a survey's sample times, in ms."""

    name: str
    times_ms: Floats
    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    """The trace that the well passes through at each time."""
    log_impedance: Floats
    """ln(impedance); NaN where there is no log."""

    def part(self, samples: slice) -> "WellTrack":
        """These samples only."""
        return WellTrack(
            self.name, self.times_ms[samples], self.rows[samples], self.columns[samples], self.log_impedance[samples]
        )

    def logged(self) -> "WellTrack":
        """From the first impedance to the last."""
        known = np.flatnonzero(np.isfinite(self.log_impedance))
        return self.part(slice(known[0], known[-1] + 1))


def distance_from_log(levels: Floats, logged_levels: Floats) -> Floats:
    """How far, in ms, each level lies from the log. A short gap counts as logged."""
    after = np.searchsorted(logged_levels, levels)
    last = len(logged_levels) - 1
    from_above = np.abs(levels - logged_levels[np.clip(after - 1, 0, last)])
    from_below = np.abs(levels - logged_levels[np.clip(after, 0, last)])
    between_ends = (levels > logged_levels[0]) & (levels < logged_levels[-1])
    return np.asarray(np.maximum(np.minimum(from_above, from_below) - _SHORT_GAP_MS / 2 * between_ends, 0))


def levelled_off(log: Floats, levels: Floats, top: float, base: float) -> Floats:
    """Beyond its ends the log tends to the mean of its last stretch: no trend is invented."""
    levelled = log.copy()
    for end, outside in ((top, levels < top), (base, levels > base)):
        fade = np.exp(-np.abs(levels - end) / FADE_MS)
        mean = np.average(levelled, weights=np.where(outside, 0, fade))
        levelled[outside] = mean + fade[outside] * (levelled[outside] - mean)
    return levelled


def filled_from_neighbours(logs: Floats, unlogged_ms: Floats, nearness: Floats) -> Floats:
    """Where a well has no log it takes on those of its neighbours, gradually, so that the model has no step.

    `logs` and `unlogged_ms` are by (well, level), and `nearness` by (well, well).
    """
    # Whichever wells come nearest to logging a level speak for it. The cap keeps a weight from reaching zero.
    presence = np.exp(-np.minimum(10 * (unlogged_ms - unlogged_ms.min(axis=0)) / FADE_MS, 100))
    neighbours_mean = nearness @ (presence * logs) / (nearness @ presence)
    own_share = np.exp(-2 * unlogged_ms / FADE_MS)
    return np.asarray(neighbours_mean + own_share * (logs - neighbours_mean))
