"""Where a tie starts from when no measured time reaches the sonic log, and how far that may be out."""

from dataclasses import replace

import numpy as np
import pandas as pd

from petrocore.decisions import Decision
from petrocore.errors import MissingDataError
from petrocore.seismic.ties._measured_start import ANCHORED_MS, Start
from petrocore.seismic.ties._time_depth import SONIC_GAP_M, TWO_WAY_MS, TimeDepth, replacement_velocity
from petrocore.seismic.ties._well import WellToTie
from petrocore.settings.tie import TieSettings

GUESSED_SHARE = 0.15
"""The doubt in a time that rests on a guessed or predicted velocity."""
SET_VELOCITY_SURER_BY = 3
"""A replacement velocity from the settings is taken to be good to 5 %."""
WIDEST_MS = 400.0
"""A wider search finds a good correlation by chance."""
TOP_OF_LOG_M = 100
"""The thickness over which the velocity at the top of the sonic log is averaged."""
HIGH_GROUND_M = 100
"""A land survey over higher ground seldom has sea level as its datum."""


def start_for_tie(well: WellToTie, measured: Start | None, markers: pd.DataFrame, settings: TieSettings) -> Start:
    """The best start that reaches the sonic log. `markers` holds the TVD of tops and the TWT of their horizons."""
    sonic = well.sonic
    if sonic is None:
        raise MissingDataError("it has no sonic log, and none could be predicted")
    if measured and measured.drift:
        # Its decisions are the well's, and are not repeated for each survey.
        return replace(measured, decisions=[])
    timed_tops = well.vertical_tops.dropna(subset="TWT")
    for source, tops in (("tops against horizons", markers), ("times of tops", timed_tops)):
        if np.isfinite(sonic.time_at(tops["TVD"].to_numpy())).any():
            return _hung_from_tops(sonic, tops, source)
    if measured and measured.relation.times[-1] > 0 and measured.relation.depths[-1] < sonic.depths[0]:
        return _below_checkshots(well, sonic, measured.relation)
    return _from_the_surface(well, sonic, settings)


def _hung_from_tops(sonic: TimeDepth, tops: pd.DataFrame, source: str) -> Start:
    """One delay only: a horizon is a pick on a loop, too rough to correct velocities with."""
    delays = tops["TWT"].to_numpy(np.float64) - sonic.time_at(tops["TVD"].to_numpy())
    within_log = np.isfinite(delays)
    delays = delays[within_log]
    spread_ms = float(np.ptp(delays))
    reason = f"it has no check-shots there, so the sonic is hung from {', '.join(tops['ZONE'][within_log])}"
    if len(delays) > 1:
        reason += f", which disagree by {spread_ms:.0f} ms"
    decision = Decision("starting times", source, reason, "guessed", "tie.shift_ms", ("TWT",), spread_ms > ANCHORED_MS)
    doubt_ms = min(ANCHORED_MS + spread_ms / 2, WIDEST_MS)
    return Start(sonic.delayed(float(np.median(delays))), source, doubt_ms, [decision])


def _below_checkshots(well: WellToTie, sonic: TimeDepth, checkshots: TimeDepth) -> Start:
    velocity = _velocity_at_top(sonic)
    gap_m = sonic.depths[0] - checkshots.depths[-1]
    gap_ms = TWO_WAY_MS * gap_m / velocity
    reason = f"that of the top of the sonic log, carried up {gap_m:.0f} m to the last check-shot"
    decision = Decision("velocity below the check-shots, m/s", round(velocity), reason, "guessed", "tie.shift_ms")
    doubt_ms = min(ANCHORED_MS + GUESSED_SHARE * (gap_ms + _unmeasured_ms(well, sonic)), WIDEST_MS)
    return Start(sonic.delayed(checkshots.times[-1] + gap_ms), "check-shots above the log", doubt_ms, [decision])


def _from_the_surface(well: WellToTie, sonic: TimeDepth, settings: TieSettings) -> Start:
    """Down from the seismic's datum through the water, and then through the unlogged rock."""
    decisions = _unknown_heights(well)
    doubt_ms = ANCHORED_MS + ANCHORED_MS * len(decisions)
    kb_m = well.kb_m or 0.0
    water_m = well.water_depth_m or 0.0
    if water_m:
        rock_top_tvd = kb_m + water_m
        delay_ms = TWO_WAY_MS * (water_m + settings.datum_m) / settings.water_velocity
    else:
        rock_top_tvd = kb_m - settings.datum_m
        delay_ms = 0.0
        if kb_m > HIGH_GROUND_M and "datum_m" not in settings.model_fields_set:
            reason = f"sea level, though the well stands {kb_m:.0f} m above it; land surveys often have a higher datum"
            decisions.append(Decision("seismic datum, m", 0, reason, "assumed", "tie.datum_m", ("TWT",), warning=True))

    unlogged_m = float(sonic.depths[0] - rock_top_tvd)
    if unlogged_m <= 0:
        delay_ms -= float(np.interp(rock_top_tvd, sonic.depths, sonic.times))
    else:
        velocity = settings.replacement_velocity or replacement_velocity(unlogged_m, _velocity_at_top(sonic))
        unlogged_ms = TWO_WAY_MS * unlogged_m / velocity
        delay_ms += unlogged_ms
        doubt_ms += unlogged_ms * GUESSED_SHARE / (SET_VELOCITY_SURER_BY if settings.replacement_velocity else 1)
        decisions.append(_replacement_decision(velocity, unlogged_m, water_m, settings))
    doubt_ms += GUESSED_SHARE * _unmeasured_ms(well, sonic)
    return Start(sonic.delayed(delay_ms), "replacement velocity", min(doubt_ms, WIDEST_MS), decisions)


def _unknown_heights(well: WellToTie) -> list[Decision]:
    reason = "it is not known, and the time to the top of the sonic log rests on it"
    heights = {"kb_m": well.kb_m, "water_depth_m": well.water_depth_m}
    return [
        Decision(key, 0, reason, "assumed", well.setting(key), ("TWT",), warning=True)
        for key, height in heights.items()
        if height is None
    ]


def _replacement_decision(velocity: float, unlogged_m: float, water_m: float, settings: TieSettings) -> Decision:
    reason = f"with no check-shots, it fills the {unlogged_m:.0f} m of rock above the sonic log"
    if water_m:
        reason += f", below {water_m:g} m of water at {settings.water_velocity:g} m/s"
    return Decision(
        "replacement velocity, m/s",
        round(velocity),
        reason,
        origin="setting" if settings.replacement_velocity else "guessed",
        setting="tie.replacement_velocity",
        curves=("TWT",),
    )


def _velocity_at_top(sonic: TimeDepth) -> float:
    base = min(sonic.depths[0] + TOP_OF_LOG_M, sonic.depths[-1])
    return float(TWO_WAY_MS * (base - sonic.depths[0]) / np.interp(base, sonic.depths, sonic.times))


def _unmeasured_ms(well: WellToTie, sonic: TimeDepth) -> float:
    """The time spent in predicted velocities or in gaps, down to the last measured sample."""
    measured_depths = well.curve("TVD")[well.sonic_measured & well.going_down]
    if not len(measured_depths):
        return float(sonic.times[-1])
    depths = np.concatenate([sonic.depths[:1], measured_depths])
    is_gap = np.diff(depths) > SONIC_GAP_M
    return float(np.nansum(np.diff(sonic.time_at(depths))[is_gap]))
