"""Picking a horizon on impedance from seed points, and reading maps off a volume."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.inversion import Block

Event = Literal["increase", "decrease", "peak", "trough"]
Statistic = Literal["mean", "minimum", "maximum", "rms"]

WIDEST_GAP = 2
"""A pick crosses this many dead or missing traces."""

_SNAP_MS = 16.0
_COMPARED_MS = 32.0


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
        from petrocore.seismic.picking._picking_kernel import crest

        event, reach = self._event(impedance, np.gradient(impedance)), round(_SNAP_MS / self.interval_ms)
        crests = [at for at in range(round(sample) - reach, round(sample) + reach + 1) if crest(event, at) >= 0]
        return float(crest(event, max(crests, key=lambda at: event[at]))) if crests else np.nan

    def grow(self, impedance: Block, live: Mask, picks: Floats) -> Floats:
        """Picks by (row, column), NaN where there is none, spread as far as the event can be followed."""
        from petrocore.seismic.picking._picking_kernel import grow

        grown, slope = np.array(picks, np.float64), np.gradient(impedance, axis=-1)
        step, half = max(round(self.max_step_ms / self.interval_ms), 1), round(_COMPARED_MS / self.interval_ms)
        live = np.ascontiguousarray(live)
        grow(self._event(impedance, slope), slope, live, grown, step, half, self.min_correlation, WIDEST_GAP)
        return grown

    def _event(self, impedance: Block, slope: Block) -> Block:
        values = slope if self.event in ("increase", "decrease") else impedance
        return values if self.event in ("increase", "peak") else -values


def map_along(traces: Block, samples: Floats) -> Floats:
    """Each trace's value at a place between its samples; NaN where that is NaN or off the trace.

    >>> map_along(np.array([[0, 1, 8, 27]], np.float32), np.array([1.5])).tolist()
    [3.375]
    """
    last = traces.shape[-1] - 1
    inside = (samples >= 0) & (samples <= last)
    upper = np.minimum(np.where(inside, samples, 0).astype(int), last - 1)
    around = np.take_along_axis(traces, np.clip(upper[..., None] + np.arange(-1, 3), 0, last), -1)
    a, b, c, d = np.moveaxis(around, -1, 0)
    x = samples - upper
    # Cubic: straight lines would print the horizon's contours on the map.
    bend = (2 - x) * (a - 2 * b + c) + (1 + x) * (b - 2 * c + d)
    return np.where(inside, b + x * (c - b) + x * (x - 1) * bend / 6, np.nan)


def map_between(traces: Block, top: Floats, base: Floats, statistic: Statistic = "mean") -> Floats:
    """A statistic of each trace between two places, in samples. A sample that is partly inside counts for that part.

    NaN where the interval is empty or not wholly on the trace: a part of it would pass for the whole.
    """
    count = traces.shape[-1]
    whole = (top >= -0.5) & (base <= count - 0.5) & (base > top)
    edges = np.arange(count, dtype=np.float32) - 0.5
    upper, lower = (np.where(whole, at, other)[..., None].astype(np.float32) for at, other in ((top, 0), (base, 1)))
    shares = np.maximum(np.minimum(edges + 1, lower) - np.maximum(edges, upper), 0)
    if statistic in ("minimum", "maximum"):
        sign = 1 if statistic == "maximum" else -1
        values = sign * np.max(sign * traces, axis=-1, where=shares > 0, initial=-np.inf)
    else:
        values = (shares * (traces if statistic == "mean" else traces**2)).sum(axis=-1)
        values /= np.maximum(shares.sum(axis=-1), 1e-30)
    return np.where(whole, np.sqrt(values) if statistic == "rms" else values, np.nan).astype(np.float64)
