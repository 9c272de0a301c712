"""A well's own times, from its check-shots or the time curve of its logs: the best start for a tie."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.seismic.ties._checkshots import LARGEST_SONIC_ERROR, Drift, calibrate_sonic, consistent_checkshots
from petrocore.seismic.ties._time_depth import TimeDepth, descending, extended
from petrocore.seismic.ties._well import WellToTie

ANCHORED_MS = 40.0
"""How far the search shifts from measured times: enough for a static, or for a top picked on the next loop."""
NEGLIGIBLE_DRIFT_MS = 4
"""About one sample. Over a short log, picking errors alone give this much."""
WIDE_GAP_M = 500.0
"""Over a longer gap, one interval velocity can put times tens of ms out."""
MOST_STATIONS = 2000
"""A relation exported at every log sample says no more than one station every few metres."""
TIME_CURVE_STATION_M = 10
_DEPTHS_NAMED = 8

CHECKSHOTS = "check-shots"
TIME_CURVE = "time curve"


@dataclass(frozen=True)
class Start:
    """The time-depth relation from which a tie starts."""

    relation: TimeDepth
    source: str
    """What gave it, in words."""
    doubt_ms: float
    """How far it may be out, and so how far the tie searches."""
    decisions: list[Decision] = field(default_factory=list)
    drift: Drift | None = None
    """Only where measured times reach the sonic log."""


def measured_start(well: WellToTie) -> Start | None:
    """From check-shots, or else from a time curve in the logs. None if the well has neither."""
    start = None if well.checkshots is None else _from_checkshots(well, well.checkshots)
    if start is None and well.time_curve is not None:
        return _from_time_curve(well, well.time_curve)
    return start


def _from_checkshots(well: WellToTie, checkshots: pd.DataFrame) -> Start | None:
    depths = well.vertical_depths(checkshots)
    times = checkshots["TWT"].to_numpy(np.float64)
    if not np.isfinite(depths + times).any():
        return None
    start = _through_stations(well, depths, times, CHECKSHOTS)
    if well.kb_m is None and not {"MD", "TVD"} & set(checkshots):
        reason = "they are in depth below sea level, and the height of the depth datum is unknown: taken as 0"
        start.decisions.append(Decision(CHECKSHOTS, None, reason, "assumed", well.setting("kb_m"), warning=True))
    return start


def _from_time_curve(well: WellToTie, time_curve: Floats) -> Start | None:
    """The curve is used as it stands, less any spikes; the sonic only carries it beyond its ends."""
    usable = well.going_down & np.isfinite(time_curve)
    depths = well.curve("TVD")[usable]
    times = time_curve[usable]
    if len(depths) < 2:
        return None
    _, stations = np.unique(depths // TIME_CURVE_STATION_M, return_index=True)
    stations = np.union1d(stations, [len(depths) - 1])
    coarse = _through_stations(well, depths[stations], times[stations], TIME_CURVE)
    kept = np.abs(times - coarse.relation.time_at(depths)) < ANCHORED_MS / 2
    kept[kept] = descending(times[kept])
    if kept.sum() < 2:
        return None
    relation = TimeDepth(depths[kept], times[kept])
    if well.sonic and coarse.drift:
        relation = _carried_on_by_sonic(relation, well.sonic)
    return replace(coarse, relation=relation)


def _carried_on_by_sonic(relation: TimeDepth, sonic: TimeDepth) -> TimeDepth:
    above = sonic.depths < relation.depths[0]
    below = sonic.depths > relation.depths[-1]
    top_delay, base_delay = relation.times[[0, -1]] - sonic.time_at(relation.depths[[0, -1]])
    hung_sonic = TimeDepth(sonic.depths, sonic.times + np.where(above, top_delay, base_delay))
    return extended(relation, hung_sonic, above, below)


def _through_stations(well: WellToTie, depths: Floats, times: Floats, source: str) -> Start:
    step = max(len(depths) // MOST_STATIONS, 1)
    stations, dropped = consistent_checkshots(depths[::step], times[::step])
    decisions = [_dropped_decision(dropped, stations, source)] if len(dropped) else []
    relation = stations
    drift = None
    sonic = well.sonic
    if sonic and stations.depths[0] <= sonic.depths[-1] and stations.depths[-1] >= sonic.depths[0]:
        relation, drift = calibrate_sonic(sonic, stations)
        decisions.append(_drift_decision(sonic, drift, source))
    decisions += _gap_decisions(relation, well.curve("TVD"), source)
    return Start(relation, source, ANCHORED_MS, decisions, drift)


def _dropped_decision(dropped: Floats, kept: TimeDepth, source: str) -> Decision:
    depths = ", ".join(f"{depth:.0f}" for depth in dropped[:_DEPTHS_NAMED])
    reason = f"they imply impossible velocities, at TVD {depths} m"
    over_a_tenth = len(dropped) > len(kept.depths) / 10
    return Decision(f"{source} left out", len(dropped), reason, curves=("TWT",), warning=over_a_tenth)


def _drift_decision(sonic: TimeDepth, drift: Drift, source: str) -> Decision:
    total_ms = float(drift.applied[-1])
    span_ms = float(np.ptp(sonic.time_at(drift.depths)))
    reason = f"the {source} less the integrated sonic, over {span_ms:.0f} ms from TVD {drift.depths[0]:.0f} m"
    too_large = abs(total_ms) > max(LARGEST_SONIC_ERROR * span_ms, NEGLIGIBLE_DRIFT_MS)
    if too_large:
        reason += ". That is too much for a sonic log: check their units, and that the times are two-way"
    return Decision("drift, ms", round(total_ms, 1), reason, "picked", "tie.use_checkshots", ("TWT",), too_large)


def _gap_decisions(relation: TimeDepth, logged_depths: Floats, source: str) -> list[Decision]:
    tops = relation.depths[:-1]
    bases = relation.depths[1:]
    wide = (bases - tops > WIDE_GAP_M) & (bases > logged_depths.min()) & (tops < logged_depths.max())
    decisions = []
    for top, base in zip(tops[wide], bases[wide], strict=True):
        reason = f"one velocity is taken from TVD {top:.0f} to {base:.0f} m, so times there may be tens of ms out"
        decisions.append(Decision(f"gap in the {source}", None, reason, "assumed", curves=("TWT",)))
    return decisions
