"""Two-way time against vertical depth: from the sonic, from check-shots, and above the top of the log."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask

WATER_VELOCITY = 1480.0
MUDLINE_VELOCITY = 1600.0
"""Of soft sediment at the sea bed, in m/s."""
COMPACTION_GRADIENT = 0.6
"""The usual rise of velocity with burial in clastic rock, in m/s per m."""
SONIC_GAP_M = 30.0
"""Across a longer gap in the sonic, check-shots give the time."""
KNEE_SPACING_M = 60.0
"""Closer check-shots are pooled: a picking error of 0.5 ms over 10 m would change the velocity by 10 %."""
INTERVAL_VELOCITY_LIMITS = (250.0, 12_000.0)
OUTLIER_MS = 8.0


@dataclass(frozen=True)
class TimeDepth:
    """Two-way time, in ms, at rising vertical depths, in m."""

    depths: Floats
    times: Floats

    def time_at(self, depths: Floats) -> Floats:
        """NaN beyond either end."""
        return np.asarray(np.interp(depths, self.depths, self.times, left=np.nan, right=np.nan))

    def depth_at(self, times: Floats) -> Floats:
        """The end depths hold beyond either end."""
        return np.asarray(np.interp(times, self.times, self.depths))

    def delayed(self, delay_ms: float) -> "TimeDepth":
        return TimeDepth(self.depths, self.times + delay_ms)


@dataclass(frozen=True)
class Drift:
    """Check-shot time less sonic time, in ms, from zero at the first check-shot within the sonic log."""

    depths: Floats
    measured: Floats
    applied: Floats


def descending(depths: Floats) -> Mask:
    """The samples of a well that lie deeper than all before them. The rest repeat rock that is already logged."""
    deepest = np.maximum.accumulate(np.nan_to_num(depths, nan=-np.inf))
    return np.asarray(depths > np.concatenate([[-np.inf], deepest[:-1]]))


def integrate_sonic(depths: Floats, velocity: Floats) -> TimeDepth:
    """t = 2 * integral(dz / V), from zero at the first velocity. Depths are vertical; gaps are bridged in slowness.

    >>> integrate_sonic(np.array([1000.0, 1100.0, 1300.0]), np.full(3, 2000.0)).times.tolist()
    [0.0, 100.0, 300.0]
    """
    good = descending(depths) & (velocity > 0)
    depths, slowness = depths[good], 1000 / velocity[good]
    return TimeDepth(depths, np.concatenate([[0.0], np.cumsum(np.diff(depths) * (slowness[1:] + slowness[:-1]))]))


def consistent_checkshots(depths: Floats, times: Floats) -> tuple[TimeDepth, Floats]:
    """The largest set of check-shots with possible velocities between them, and the depths of those left out.

    Repeats of one depth are replaced by their median.
    """
    good = np.isfinite(depths) & np.isfinite(times)
    order = np.argsort(depths[good], kind="stable")
    depths, starts = np.unique(depths[good][order], return_index=True)
    times = np.array([np.median(repeats) for repeats in np.split(times[good][order], starts[1:])])
    slowest, fastest = INTERVAL_VELOCITY_LIMITS
    length, previous = np.ones(len(depths), int), np.full(len(depths), -1)
    for station in range(1, len(depths)):
        path_m, seconds = 2 * (depths[station] - depths[:station]), (times[station] - times[:station]) / 1000
        reach = np.where((path_m >= slowest * seconds) & (path_m <= fastest * seconds), length[:station], 0)
        if reach.any():
            previous[station], length[station] = reach.argmax(), reach.max() + 1
    kept, station = np.zeros(len(depths), bool), int(length.argmax())
    while station >= 0:
        kept[station], station = True, int(previous[station])
    return TimeDepth(depths[kept], times[kept]), depths[~kept]


def calibrate_sonic(sonic: TimeDepth, checkshots: TimeDepth) -> tuple[TimeDepth, Drift]:
    """Correct the integrated sonic for its drift, so that it passes through the check-shots.

    The correction is linear in sonic time between knees, and constant beyond the last. Sparse check-shots are each a
    knee; dense ones are pooled by their median. Outside the sonic log, and in its gaps, the check-shots alone count.
    Raises ValueError if the two share no depth.
    """
    top, base = max(sonic.depths[0], checkshots.depths[0]), min(sonic.depths[-1], checkshots.depths[-1])
    if top > base:
        raise ValueError("the check-shots and the sonic log share no depth")
    gaps = np.diff(sonic.depths) > SONIC_GAP_M
    within = (checkshots.depths >= top) & (checkshots.depths <= base)
    in_gap = np.append(gaps, False)[(np.searchsorted(sonic.depths, checkshots.depths, side="right") - 1).clip(0)]
    stations = checkshots.depths[within]
    if not len(stations):
        # The log lies between two check-shots: it hangs from the nearer one's side.
        nearer_top = np.abs(checkshots.depths - top).min() <= np.abs(checkshots.depths - base).min()
        stations = np.array([top if nearer_top else base])
    clock = sonic.time_at(stations)
    drift = checkshots.time_at(stations) - clock
    trusted = ~_lone_outliers(clock, drift)
    knee_clock, knee_drift = _knees(stations[trusted], clock[trusted], drift[trusted])
    depths = np.union1d(sonic.depths, checkshots.depths[within & in_gap])
    times = sonic.time_at(depths)
    times = times + np.interp(times, knee_clock, knee_drift)
    above = (checkshots.depths < depths[0]) & (checkshots.times < times[0])
    below = (checkshots.depths > depths[-1]) & (checkshots.times > times[-1])
    calibrated = TimeDepth(
        np.concatenate([checkshots.depths[above], depths, checkshots.depths[below]]),
        np.concatenate([checkshots.times[above], times, checkshots.times[below]]),
    )
    applied = np.interp(clock, knee_clock, knee_drift)
    return calibrated, Drift(stations, drift - applied[0], applied - applied[0])


def _lone_outliers(clock: Floats, drift: Floats) -> Mask:
    """Check-shots that leave the drift and come straight back, by more than a sonic log can be wrong."""
    outliers = np.zeros(len(drift), bool)
    rise, limit = np.diff(drift), np.maximum(OUTLIER_MS, 0.15 * np.diff(clock))
    steep = np.abs(rise) > limit
    outliers[1:-1] = steep[:-1] & steep[1:] & (rise[:-1] * rise[1:] < 0)
    return outliers


def _knees(depths: Floats, clock: Floats, drift: Floats) -> tuple[Floats, Floats]:
    starts = [0]
    for station, depth in enumerate(depths):
        if depth - depths[starts[-1]] >= KNEE_SPACING_M:
            starts.append(station)
    pools = np.split(np.arange(len(depths)), starts[1:])
    knee_clock, knee_drift = (np.array([np.median(values[pool]) for pool in pools]) for values in (clock, drift))
    rising = descending(knee_clock + knee_drift)
    return knee_clock[rising], knee_drift[rising]


def replacement_velocity(thickness_m: float, velocity_below: float) -> float:
    """The mean velocity, in m/s, of the unlogged rock between the sea bed or the ground and the top of the sonic.

    Velocity is taken to rise linearly, V = V0 + k z, from 1600 m/s. The gradient is the geometric mean of the usual
    one and of the one that reaches ``velocity_below``, the top of the log; that alone would take a fast bed for the
    whole overburden. It is a guess, good to some 15 %.
    """
    if thickness_m <= 0 or velocity_below <= MUDLINE_VELOCITY:
        return MUDLINE_VELOCITY
    to_the_log = (velocity_below - MUDLINE_VELOCITY) / thickness_m
    rise = thickness_m * min(to_the_log, float(np.sqrt(to_the_log * COMPACTION_GRADIENT)))
    return float(rise / np.log1p(rise / MUDLINE_VELOCITY))
