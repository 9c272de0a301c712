"""Picking a horizon on impedance from seed points."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.gridded import Block

Event = Literal["increase", "decrease", "peak", "trough"]

WIDEST_GAP = 2
"""A pick crosses this many dead or missing traces."""

_SNAP_MS = 16.0
"""About half a period: a seed further off would be nearer to the next such event."""
_COMPARED_MS = 32.0
"""About a period, to either side of a pick."""


@dataclass(frozen=True)
class Picker:
    """Follows one event from trace to trace. Picks are in samples, and fall between them."""

    interval_ms: float
    event: Event = "increase"
    """Where impedance rises or falls most steeply with time, or is highest or lowest."""
    max_step_ms: float = 8.0
    min_correlation: float = 0.7
    """Between the reflectivity around two neighbouring picks. Picking stops, as at a fault, where it is lower."""

    def snap(self, impedance: Block, sample: float) -> float:
        """The strongest such event within 16 ms of a seed, on one trace; NaN if there is none."""
        from petrocore.seismic.picking._kernel import crest

        event = self._event(impedance, np.gradient(impedance))
        reach = round(_SNAP_MS / self.interval_ms)
        nearby = range(round(sample) - reach, round(sample) + reach + 1)
        crests = [index for index in nearby if not np.isnan(crest(event, index))]
        if not crests:
            return np.nan
        strongest = max(crests, key=lambda index: event[index])
        return float(crest(event, strongest))

    def grow(self, impedance: Block, live: Mask, picks: Floats) -> Floats:
        """Picks by (row, column), NaN where there is none, spread as far as the event can be followed."""
        from petrocore.seismic.picking._kernel import grow

        grown = np.array(picks, np.float64)
        slope = np.gradient(impedance, axis=-1)
        event = self._event(impedance, slope)
        max_step = max(round(self.max_step_ms / self.interval_ms), 1)
        compared = round(_COMPARED_MS / self.interval_ms)
        grow(event, slope, np.ascontiguousarray(live), grown, max_step, compared, self.min_correlation, WIDEST_GAP)
        return grown

    def _event(self, impedance: Block, slope: Block) -> Block:
        """What has a maximum at the event."""
        values = slope if self.event in ("increase", "decrease") else impedance
        return values if self.event in ("increase", "peak") else -values
