"""Check-shots: which of them to believe, and the sonic log calibrated to them."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.ties._time_depth import SONIC_GAP_M, TimeDepth, descending, extended

KNEE_SPACING_M = 60.0
"""Closer check-shots are pooled: a picking error of 0.5 ms over 10 m would change the velocity by 10 %."""
SLOWEST_INTERVAL = 250.0
FASTEST_INTERVAL = 12_000.0
"""In m/s. Slower than loose soil and faster than any rock, so that only blunders fall outside."""
LARGEST_SONIC_ERROR = 0.15
"""The share of its time by which a sonic log can be wrong, through dispersion and bad hole."""
OUTLIER_MS = 8.0
"""A smaller jump in the drift is never taken for a mispicked check-shot."""


@dataclass(frozen=True)
class Drift:
    """Check-shot time less sonic time, in ms, from zero at the first check-shot within the sonic log."""

    depths: Floats
    """Of the check-shots, in m."""
    measured: Floats
    applied: Floats
    """The correction that the sonic was given."""


def consistent_checkshots(depths: Floats, times: Floats) -> tuple[TimeDepth, Floats]:
    """The largest set of check-shots with possible velocities between them, and the depths of those left out.

    Depths are vertical, in m, and times two-way, in ms. Repeats of one depth are replaced by their median.
    """
    known = np.isfinite(depths) & np.isfinite(times)
    order = np.argsort(depths[known], kind="stable")
    depths, first_repeats = np.unique(depths[known][order], return_index=True)
    times = np.array([np.median(repeats) for repeats in np.split(times[known][order], first_repeats[1:])])
    kept = _longest_possible_chain(depths, times)
    return TimeDepth(depths[kept], times[kept]), depths[~kept]


def _longest_possible_chain(depths: Floats, times: Floats) -> Mask:
    """By dynamic programming: each station extends the longest chain that ends at a station it can follow."""
    chain_length = np.ones(len(depths), int)
    previous = np.full(len(depths), -1)
    for station in range(1, len(depths)):
        path_m = 2 * (depths[station] - depths[:station])
        seconds = (times[station] - times[:station]) / 1000
        possible = (path_m >= SLOWEST_INTERVAL * seconds) & (path_m <= FASTEST_INTERVAL * seconds)
        lengths_above = np.where(possible, chain_length[:station], 0)
        if lengths_above.any():
            previous[station] = lengths_above.argmax()
            chain_length[station] = lengths_above.max() + 1
    kept = np.zeros(len(depths), bool)
    station = int(chain_length.argmax())
    while station >= 0:
        kept[station] = True
        station = int(previous[station])
    return kept


def calibrate_sonic(sonic: TimeDepth, checkshots: TimeDepth) -> tuple[TimeDepth, Drift]:
    """Correct the integrated sonic for its drift, so that it passes through the check-shots.

        drift = check-shot time - sonic time,  calibrated time = sonic time + drift

    The correction is linear in sonic time between knees, and constant beyond the last. Sparse check-shots are each a
    knee; dense ones are pooled by their median. Outside the sonic log, and in its gaps, the check-shots alone count.
    Both must be in vertical depth below one datum. White and Simm (2003). Raises ValueError if they share no depth.
    """
    top = max(sonic.depths[0], checkshots.depths[0])
    base = min(sonic.depths[-1], checkshots.depths[-1])
    if top > base:
        raise ValueError("the check-shots and the sonic log share no depth")
    within_log = (checkshots.depths >= top) & (checkshots.depths <= base)
    stations = checkshots.depths[within_log]
    if not len(stations):
        # The log lies between two check-shots: it hangs from the nearer one's side.
        top_is_nearer = np.abs(checkshots.depths - top).min() <= np.abs(checkshots.depths - base).min()
        stations = np.array([top if top_is_nearer else base])
    sonic_times = sonic.time_at(stations)
    drift = checkshots.time_at(stations) - sonic_times
    trusted = ~_lone_outliers(sonic_times, drift)
    knee_times, knee_drift = _knees(stations[trusted], sonic_times[trusted], drift[trusted])

    depths = np.union1d(sonic.depths, checkshots.depths[within_log & _in_gaps(sonic, checkshots.depths)])
    times = sonic.time_at(depths)
    times = times + np.interp(times, knee_times, knee_drift)
    above = (checkshots.depths < depths[0]) & (checkshots.times < times[0])
    below = (checkshots.depths > depths[-1]) & (checkshots.times > times[-1])
    calibrated = extended(TimeDepth(depths, times), checkshots, above, below)
    applied = np.interp(sonic_times, knee_times, knee_drift)
    return calibrated, Drift(stations, drift - applied[0], applied - applied[0])


def _in_gaps(sonic: TimeDepth, depths: Floats) -> Mask:
    gap_follows = np.append(np.diff(sonic.depths) > SONIC_GAP_M, False)
    sample_above = (np.searchsorted(sonic.depths, depths, side="right") - 1).clip(0)
    return np.asarray(gap_follows[sample_above])


def _lone_outliers(sonic_times: Floats, drift: Floats) -> Mask:
    """Check-shots that leave the drift and come straight back, by more than a sonic log can be wrong."""
    jumps = np.diff(drift)
    steep = np.abs(jumps) > np.maximum(OUTLIER_MS, LARGEST_SONIC_ERROR * np.diff(sonic_times))
    turns_back = jumps[:-1] * jumps[1:] < 0
    outliers = np.zeros(len(drift), bool)
    outliers[1:-1] = steep[:-1] & steep[1:] & turns_back
    return outliers


def _knees(depths: Floats, sonic_times: Floats, drift: Floats) -> tuple[Floats, Floats]:
    """The sonic time and the drift of each knee."""
    pool_starts = [0]
    for station, depth in enumerate(depths):
        if depth - depths[pool_starts[-1]] >= KNEE_SPACING_M:
            pool_starts.append(station)
    pools = np.split(np.arange(len(depths)), pool_starts[1:])
    knee_times = np.array([np.median(sonic_times[pool]) for pool in pools])
    knee_drift = np.array([np.median(drift[pool]) for pool in pools])
    time_rises = descending(knee_times + knee_drift)
    return knee_times[time_rises], knee_drift[time_rises]
