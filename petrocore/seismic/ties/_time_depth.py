"""Two-way time against vertical depth: from the sonic, and above the top of the log."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask

TWO_WAY_MS = 2000
"""Two-way time in ms is this times depth in m over velocity in m/s."""
MUDLINE_VELOCITY = 1600.0
"""Of soft sediment at the sea bed, in m/s."""
COMPACTION_GRADIENT = 0.6
"""The usual rise of velocity with burial in clastic rock, in m/s per m."""
SONIC_GAP_M = 30.0
"""Across a longer gap in the sonic, check-shots give the time."""


@dataclass(frozen=True)
class TimeDepth:
    """Two-way time, in ms, at rising vertical depths, in m. It is linear between them."""

    depths: Floats
    times: Floats

    def time_at(self, depths: Floats) -> Floats:
        """NaN beyond either end."""
        return np.asarray(np.interp(depths, self.depths, self.times, left=np.nan, right=np.nan))

    def depth_at(self, times: Floats) -> Floats:
        """The end depths hold beyond either end."""
        return np.asarray(np.interp(times, self.times, self.depths))

    def delayed(self, delay_ms: float) -> "TimeDepth":
        """With every time later by this much."""
        return TimeDepth(self.depths, self.times + delay_ms)


def extended(relation: TimeDepth, outer: TimeDepth, above: Mask, below: Mask) -> TimeDepth:
    """A relation carried on, beyond its ends, by these points of another."""
    return TimeDepth(
        np.concatenate([outer.depths[above], relation.depths, outer.depths[below]]),
        np.concatenate([outer.times[above], relation.times, outer.times[below]]),
    )


def descending(depths: Floats) -> Mask:
    """The samples of a well that lie deeper than all before them. The rest repeat rock that is already logged."""
    deepest = np.maximum.accumulate(np.nan_to_num(depths, nan=-np.inf))
    deepest_before = np.concatenate([[-np.inf], deepest[:-1]])
    return np.asarray(depths > deepest_before)


def integrate_sonic(depths: Floats, velocity: Floats) -> TimeDepth:
    """Two-way time in ms, from zero at the first velocity, by the trapezium rule. Depths in m, velocity in m/s.

        t = 2 integral(dz / V)

    Holds for vertical depths and vertical rays. Gaps are bridged in slowness. Sonic waves are usually a few per cent
    faster than seismic ones, which `calibrate_sonic` corrects. White and Simm (2003).

    >>> integrate_sonic(np.array([1000.0, 1100.0, 1300.0]), np.full(3, 2000.0)).times.tolist()
    [0.0, 100.0, 300.0]
    """
    usable = descending(depths) & (velocity > 0)
    depths = depths[usable]
    slowness_ms_per_m = 1000 / velocity[usable]
    two_way_steps = np.diff(depths) * (slowness_ms_per_m[1:] + slowness_ms_per_m[:-1])
    return TimeDepth(depths, np.concatenate([[0.0], np.cumsum(two_way_steps)]))


def replacement_velocity(thickness_m: float, velocity_below: float) -> float:
    """The mean velocity, in m/s, of the unlogged rock between the sea bed or the ground and the top of the sonic.

        V(z) = V0 + k z,  mean = k h / ln(1 + k h / V0)

    V0 is 1600 m/s. The gradient k is the geometric mean of the usual one and of the one that reaches `velocity_below`,
    the top of the log; that alone would take a fast bed for the whole overburden. It is a guess, good to some 15 %.
    Slotnick (1936).
    """
    if thickness_m <= 0 or velocity_below <= MUDLINE_VELOCITY:
        return MUDLINE_VELOCITY
    gradient_to_log = (velocity_below - MUDLINE_VELOCITY) / thickness_m
    gradient = min(gradient_to_log, float(np.sqrt(gradient_to_log * COMPACTION_GRADIENT)))
    rise = thickness_m * gradient
    return float(rise / np.log1p(rise / MUDLINE_VELOCITY))
