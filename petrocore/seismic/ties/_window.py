"""The times over which a well is compared with the seismic."""

from collections.abc import Sequence

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.runs import true_runs
from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.seismic.ties._well import WellToTie

MEASURED_ENOUGH_MS = 200.0
"""About six periods. Measured logs that span this much are tied without the predicted ones."""
LONGEST_AUTOMATIC_MS = 2000.0
"""Over a longer window the wavelet changes too much for one to describe it."""


def automatic_window(well: WellToTie, log_times: Floats, seismic_times: Floats) -> tuple[tuple[float, float], Decision]:
    """In the log's own times, so that it is chosen before the seismic is looked at."""
    recorded = well.has_impedance & (log_times >= seismic_times[0]) & (log_times <= seismic_times[-1])
    top, base = -np.inf, np.inf
    logs_used = "an impedance log"
    best_first = {
        "measured sonic and density": recorded & well.sonic_measured & well.density_measured,
        "a measured sonic": recorded & well.sonic_measured,
    }
    for logs, samples in best_first.items():
        if samples.any() and np.ptp(log_times[samples]) >= MEASURED_ENOUGH_MS:
            top, base = log_times[samples][[0, -1]]
            logs_used = logs
            break
    if recorded.any():
        deepest = min(base, log_times[recorded][-1])
        top = max(top, deepest - LONGEST_AUTOMATIC_MS)
    reason = f"where the well has {logs_used}, and at most the deepest {LONGEST_AUTOMATIC_MS:g} ms of that"
    return (float(top), float(base)), Decision("window", None, reason, "picked", "tie.window_ms")


def live_samples(times: Floats, trace: Floats, windows: Sequence[tuple[float, float]]) -> slice:
    """The longest run of samples that are in every window, on the survey, and not muted."""
    nonzero = np.nan_to_num(trace) != 0
    below_top_mute = np.logical_or.accumulate(nonzero)
    above_base_mute = np.logical_or.accumulate(nonzero[::-1])[::-1]
    live = np.isfinite(trace) & below_top_mute & above_base_mute
    for top, base in windows:
        live &= (times >= top) & (times <= base)
    starts, stops = true_runs(live)
    if not len(starts):
        raise MissingDataError("there is no live seismic along it within the window")
    longest = (stops - starts).argmax()
    return slice(starts[longest], stops[longest])
