"""One well against one survey: the search, and the verdict."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.seismic.ties._along_path import AlongPath, SurveyToTie
from petrocore.seismic.ties._markers import find_markers
from petrocore.seismic.ties._measured_start import Start, measured_start
from petrocore.seismic.ties._start import start_for_tie
from petrocore.seismic.ties._synthetics import cell_means
from petrocore.seismic.ties._ties import Tie, is_reversed, tie_well
from petrocore.seismic.ties._time_depth import TimeDepth
from petrocore.seismic.ties._well import WellToTie
from petrocore.seismic.ties._window import automatic_window, live_samples
from petrocore.settings.tie import TieSettings

_WINDOW_POINTS = 1000
"""The times at which the logs and the distance to the traces are looked at, over the window."""


@dataclass(frozen=True)
class Attempt:
    """A tie, accepted or not, and what it was made from."""

    survey: str
    well: WellToTie
    settings: TieSettings
    start: Start
    path: AlongPath
    trace: Floats
    """The composite trace that was searched, at all the survey's times."""
    markers: pd.DataFrame
    tie: Tie
    preparation: list[Decision]
    """How the start and the window were chosen."""

    @cached_property
    def relation(self) -> TimeDepth:
        """After the shift and the stretch."""
        return TimeDepth(self.start.relation.depths, self.tie.seismic_times(self.start.relation.times))

    @cached_property
    def log_times(self) -> Floats:
        """The seismic time of each log sample."""
        return self.well.log_times(self.relation)

    @property
    def margin(self) -> float:
        """By how much the correlation beats chance."""
        return self.tie.correlation - self.tie.chance

    @property
    def passes(self) -> bool:
        return self.margin > 0 and self.tie.correlation >= self.settings.min_correlation

    @property
    def accepted(self) -> bool:
        return self.passes if self.settings.accept is None else self.settings.accept

    @property
    def verdict(self) -> str:
        return "accepted" if self.accepted else "rejected"

    @property
    def reason(self) -> str:
        verb = "beats" if self.margin > 0 else "does not beat"
        reason = f"correlation {self.tie.correlation:.2f} {verb} the {self.tie.chance:.2f} that chance reaches"
        if self.margin > 0 and not self.passes:
            reason += f", but is under tie.min_correlation, {self.settings.min_correlation:g}"
        return reason if self.accepted == self.passes else f"by tie.accept, though {reason}"

    @property
    def polarity(self) -> str:
        return "reversed" if is_reversed(self.tie.phase_deg) else "normal"

    @cached_property
    def predicted_sonic(self) -> float:
        """The share of the window that has no measured sonic."""
        return 1 - float(np.nanmean(self.share_of_steps(self.well.sonic_measured, self._window_times)))

    @cached_property
    def predicted_density(self) -> float:
        return 1 - float(np.nanmean(self.share_of_steps(self.well.density_measured, self._window_times)))

    @cached_property
    def distance_m(self) -> float:
        """The furthest that the well is from its traces, in the window."""
        return float(self.path.distances_at(self.relation.depth_at(self._window_times)).max())

    def mean_of_steps(self, log: Floats, times: Floats) -> Floats:
        """The mean of a log over the step about each of these regular seismic times. Gaps are bridged."""
        known = np.isfinite(self.log_times + log)
        if not known.any():
            return np.full(len(times), np.nan)
        return cell_means(self.log_times[known], log[known], times, times[1] - times[0])

    def share_of_steps(self, holds: Mask, times: Floats) -> Floats:
        """The share of each step in which something holds of the log's samples."""
        return self.mean_of_steps(holds.astype(np.float64), times).clip(0, 1)

    @property
    def _window_times(self) -> Floats:
        return np.linspace(self.tie.top_ms, self.tie.base_ms, _WINDOW_POINTS)


def attempt_tie(well: WellToTie, survey: SurveyToTie, settings: TieSettings, measured: Start | None) -> Attempt:
    """`measured` is the well's own times, if already worked out. Raises MissingDataError if no tie can be tried."""
    path = AlongPath.of(well, survey, settings.max_distance_m)
    markers, marker_decisions = find_markers(well.vertical_tops, path, settings.horizon_tops)
    measured = (measured or measured_start(well)) if settings.use_checkshots else None
    start = start_for_tie(well, measured, markers, settings)
    preparation = [*start.decisions, *marker_decisions]

    times = path.data.seismic.times_ms
    log_times = well.log_times(start.relation)
    windows = [window for window in (survey.window_ms, settings.window_ms) if window]
    log_window = None
    if not windows:
        log_window, window_decision = automatic_window(well, log_times, times)
        preparation.append(window_decision)

    def search(trace: Floats, trials: int) -> Tie:
        window = live_samples(times, trace, windows)
        return tie_well(
            log_times,
            well.curve("AI"),
            times[window],
            trace[window],
            max_shift_ms=settings.max_shift_ms or start.doubt_ms,
            shift_ms=settings.shift_ms,
            phase_deg=settings.phase_deg,
            polarity=settings.polarity,
            max_velocity_change=settings.max_velocity_change,
            wavelet=settings.wavelet,
            ricker_hz=settings.ricker_hz,
            wavelet_length_ms=settings.wavelet_length_ms,
            log_window_ms=log_window,
            trials=trials,
        )

    trace = path.composite_trace(start.relation.depth_at(times - (settings.shift_ms or 0)))
    if np.ptp(path.traces):
        # A shift moves a deviated well's samples to other traces.
        first_tie = search(trace, trials=0)
        trace = path.composite_trace(start.relation.depth_at(first_tie.log_times(times)))
    tie = search(trace, settings.chance_trials)
    return Attempt(survey.name, well, settings, start, path, trace, markers, tie, preparation)
