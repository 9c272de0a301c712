"""One well against one survey: the search, the verdict, and what is kept of them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.decisions import Decision
from petrocore.engine.context import Context
from petrocore.errors import MissingDataError
from petrocore.seismic.ties import Tie, TimeDepth, TimeLog, cell_means, descending, synthetic_seismogram, tie_well
from petrocore.settings.tie import TieSettings
from tasks.ties._tie_seismic import AlongPath
from tasks.ties._tie_start import Start, Well, measured_start, start_for_tie

MEASURED_ENOUGH_MS = 200.0
LONGEST_AUTOMATIC_MS = 2000.0
"""Over a longer window the wavelet changes too much for one to describe it."""
NARROW_MARGIN = 0.03


@dataclass(frozen=True)
class Attempt:
    survey: str
    well: Well
    settings: TieSettings
    start: Start
    path: AlongPath
    seismic: Floats
    """The composite trace that was searched, at all the survey's times."""
    markers: pd.DataFrame
    tie: Tie
    notes: list[Decision]

    @classmethod
    def of(cls, context: Context, survey: str, well: Well, measured: Start | None) -> "Attempt":
        """Raises MissingDataError, saying why, if no tie can be attempted."""
        settings = context.settings(TieSettings, survey=survey)
        path = AlongPath.of(context, survey, well, settings)
        markers, notes = path.markers(well, settings)
        measured = (measured or measured_start(well, settings)) if settings.use_checkshots else None
        start = start_for_tie(well, measured, markers, settings)
        times, log_times = path.segy.times_ms, _log_times(well, start.relation)
        windows = [window for window in (context.survey(survey).window_ms, settings.window_ms) if window]
        log_window = None
        if not windows:
            log_window, note = _automatic_window(well, log_times, times)
            notes.append(note)

        def search(seismic: Floats, trials: int) -> Tie:
            window = _usable(times, seismic, windows)
            return tie_well(
                log_times, well.curve("AI"), times[window], seismic[window],
                max_shift_ms=settings.max_shift_ms or start.doubt_ms, shift_ms=settings.shift_ms,
                phase_deg=settings.phase_deg, polarity=settings.polarity,
                max_velocity_change=settings.max_velocity_change, wavelet=settings.wavelet,
                ricker_hz=settings.ricker_hz, wavelet_length_ms=settings.wavelet_length_ms,
                log_window_ms=log_window, trials=trials,
            )  # fmt: skip

        seismic = path.amplitudes(start.relation.depth_at(times - (settings.shift_ms or 0)))
        if np.ptp(path.traces):
            # A shift moves a deviated well's samples to other traces.
            seismic = path.amplitudes(start.relation.depth_at(search(seismic, 0).log_times(times)))
        tie = search(seismic, settings.chance_trials)
        return cls(survey, well, settings, start, path, seismic, markers, tie, [*start.decisions, *notes])

    @cached_property
    def relation(self) -> TimeDepth:
        """After the shift and the stretch."""
        return TimeDepth(self.start.relation.depths, self.tie.seismic_times(self.start.relation.times))

    @property
    def passes(self) -> bool:
        return self.tie.correlation > self.tie.chance and self.tie.correlation >= self.settings.min_correlation

    @property
    def accepted(self) -> bool:
        return self.passes if self.settings.accept is None else self.settings.accept

    @property
    def reason(self) -> str:
        tie, least = self.tie, self.settings.min_correlation
        verb = "beats" if tie.correlation > tie.chance else "does not beat"
        reason = f"correlation {tie.correlation:.2f} {verb} the {tie.chance:.2f} that chance reaches"
        if tie.chance < tie.correlation < least:
            reason += f", but is under tie.min_correlation, {least:g}"
        return reason if self.accepted == self.passes else f"by tie.accept, though {reason}"

    @cached_property
    def row(self) -> dict[str, Any]:
        tie, times = self.tie, np.linspace(self.tie.top_ms, self.tie.base_ms, 1000)
        sonic, density = (1 - float(np.nanmean(self._measured(times, name))) for name in ("SONIC", "DENSITY"))
        return {
            "SURVEY": self.survey,
            "correlation": tie.correlation,
            "chance": tie.chance,
            "shift_ms": tie.shift_ms,
            "phase_deg": tie.phase_deg,
            "accepted": self.accepted,
            "reason": self.reason,
            "polarity": "reversed" if abs(tie.phase_deg) > 90 else "normal",
            "top_ms": tie.top_ms,
            "base_ms": tie.base_ms,
            "stretch_ms": float(np.ptp(tie.lags_ms)),
            "velocity_change": tie.velocity_change,
            "wavelet": tie.wavelet_method,
            "frequency_hz": tie.frequency_hz,
            "start": self.start.source,
            "max_shift_ms": (tie.shifts_ms[1] - tie.shifts_ms[0]) / 2,
            "predicted_sonic": sonic,
            "predicted_density": density,
            "distance_m": float(self.path.distances_at(self.relation.depth_at(times)).max()),
        }

    def _measured(self, times: Floats, *flags: str) -> Floats:
        """The share of each time step in which all these logs are measured."""
        log_times = _log_times(self.well, self.relation)
        known, measured = np.isfinite(log_times), np.asarray(self.well.logs[list(flags)].all(axis=1), np.float64)
        return cell_means(log_times[known], measured[known], times, times[1] - times[0]).clip(0, 1)

    @cached_property
    def _shown(self) -> Mask:
        logged = _log_times(self.well, self.relation)[self.well.logs["AI"].notna()]
        times = self.path.segy.times_ms
        return np.asarray((times >= np.nanmin(logged) - 100) & (times <= np.nanmax(logged) + 100))

    def at_well(self) -> pd.DataFrame:
        times, log_times = self.path.segy.times_ms[self._shown], _log_times(self.well, self.relation)
        impedance = TimeLog.of(log_times, self.well.curve("AI"), self.path.segy.interval_ms).impedance_at(times)
        seismic = self.seismic[self._shown]
        return pd.DataFrame(
            {
                "SURVEY": self.survey,
                "TWT": times,
                "TRACE": self.path.traces_at(self.relation.depth_at(times)),
                "AI": np.where(np.isnan(seismic), np.nan, impedance),
                "MEASURED": self._measured(times, "SONIC", "DENSITY") * np.isfinite(impedance),
                "SEISMIC": np.nan_to_num(seismic),
                "SYNTHETIC": synthetic_seismogram(log_times, self.well.curve("AI"), times, self.tie.wavelet),
            }
        )

    def panel(self) -> dict[str, Any]:
        """What the report draws, beyond ``at_well``. Times are the seismic's."""
        times, log_times = self.path.segy.times_ms, _log_times(self.well, self.relation)
        shown, drift, tops = times[self._shown], self.start.drift, self.well.tops()
        fine, curves = np.linspace(shown[0], shown[-1], min(4 * len(shown), 2000)), {}
        for name, values in (("velocity", self.well.curve("VP")), ("density", self.well.curve("RHO"))):
            known = np.isfinite(log_times + values)
            curves[name] = cell_means(log_times[known], values[known], fine, fine[1] - fine[0]).round(3)
        top_times = self.relation.time_at(tops["TVD"].to_numpy())
        return curves | {
            "log_ms": fine.round(2),
            "sonic_measured": (self._measured(fine, "SONIC") > 0.5).astype(int),
            "density_measured": (self._measured(fine, "DENSITY") > 0.5).astype(int),
            "knots_ms": self.tie.knots_ms,
            "lags_ms": self.tie.lags_ms,
            "trials": self.tie.trials.round(3),
            "drift": drift
            and {"ms": self.relation.time_at(drift.depths), "measured": drift.measured, "applied": drift.applied},
            "tops": [[zone, time] for zone, time in zip(tops["ZONE"], top_times, strict=True) if np.isfinite(time)],
            "horizons": self.markers[["HORIZON", "TWT"]].to_numpy().tolist(),
            "beside": {
                offset: [float(f"{value:.3g}") for value in trace[self._shown]]
                for offset, trace in self.path.beside(self.relation.depth_at(times)).items()
            },
        }

    def decisions(self) -> list[Decision]:
        tie, settings, row = self.tie, self.settings, self.row
        curves = ("TWT",) if self.accepted else ()

        def choice(name: str, value: str | float, reason: str, key: str) -> Decision:
            given = getattr(settings, key) not in (None, "auto")
            reason = "fixed by the settings" if given else reason
            return Decision(name, value, reason, "setting" if given else "picked", f"tie.{key}", curves)

        def warning(name: str, value: float | None, reason: str, key: str) -> Decision:
            return Decision(name, value, reason, "picked", f"tie.{key}", curves, warning=True)

        doubtful = not self.passes if settings.accept is None else self.accepted and not self.passes
        verdict = Decision(
            "tie", "accepted" if self.accepted else "rejected",
            f"{self.reason}, over {tie.top_ms:.0f} to {tie.base_ms:.0f} ms",
            "picked" if settings.accept is None else "setting", "tie.accept", curves, doubtful,
        )  # fmt: skip
        searched = f"the best from {tie.shifts_ms[0]:.0f} to {tie.shifts_ms[1]:.0f} ms about the {self.start.source}"
        stretch = f"the most that the stretch, in {len(tie.lags_ms) - 1} segments, implies"
        decisions = [
            *self.notes,
            verdict,
            choice("shift, ms", round(tie.shift_ms, 1), searched, "shift_ms"),
            choice("phase, degrees", round(tie.phase_deg), f"the best fit; {row['polarity']} polarity", "phase_deg"),
            choice("wavelet", tie.wavelet_method, "the freest that the window and the settings allow", "wavelet"),
            Decision(
                "velocity change", round(tie.velocity_change, 3),
                stretch if len(tie.lags_ms) > 1 else "no stretch: the window is too short, or it is switched off",
                "picked", "tie.max_velocity_change", curves,
            ),
        ]  # fmt: skip
        at_limit = min(tie.lags_ms.min() - tie.shifts_ms[0], tie.shifts_ms[1] - tie.lags_ms.max()) < 1
        if settings.shift_ms is None and at_limit:
            decisions.append(warning("shift at its limit", None, "a better tie may lie beyond", "max_shift_ms"))
        if self.passes and self.accepted and tie.correlation - tie.chance < NARROW_MARGIN:
            decisions.append(warning("narrow margin", None, "the tie barely beats chance: look at it", "accept"))
        if row["predicted_sonic"] > 0.5:
            reason = f"{row['predicted_sonic']:.0%} of its window has no measured sonic"
            decisions.append(warning("the tie rests on a predicted sonic", None, reason, "window_ms"))
        if row["distance_m"] > 100:
            reason = "the well is that far from the traces that it is tied to"
            decisions.append(warning("distance, m", round(row["distance_m"]), reason, "max_distance_m"))
        misses = self.markers["TWT"].to_numpy() - self.relation.time_at(self.markers["TVD"].to_numpy())
        for zone, horizon, miss in zip(self.markers["ZONE"], self.markers["HORIZON"], misses, strict=True):
            if self.accepted and np.isfinite(miss):
                reason, far = f"the horizon less the top of {zone}, after the tie", abs(miss) > 500 / tie.frequency_hz
                decisions.append(Decision(f"{horizon}, ms", round(float(miss), 1), reason, warning=bool(far)))
        return [replace(decision, name=f"{self.survey}: {decision.name}") for decision in decisions]


def _log_times(well: Well, relation: TimeDepth) -> Floats:
    """The time of each log sample; NaN where the well is not going down."""
    depths = well.curve("TVD")
    return np.where(descending(depths), relation.time_at(depths), np.nan)


def _automatic_window(well: Well, log_times: Floats, times: Floats) -> tuple[tuple[float, float], Decision]:
    """In the log's own times, so that it is chosen before the seismic is looked at."""
    logs = well.logs
    usable = np.isfinite(log_times) & logs["AI"].notna().to_numpy()
    recorded = usable & (log_times >= times[0]) & (log_times <= times[-1])
    top, base, what = -np.inf, np.inf, "an impedance log"
    for label, kept in (
        ("measured sonic and density", recorded & logs["SONIC"] & logs["DENSITY"]),
        ("a measured sonic", recorded & logs["SONIC"]),
    ):
        if kept.any() and np.ptp(log_times[kept]) >= MEASURED_ENOUGH_MS:
            base, what = log_times[kept][-1], label
            top = log_times[kept][0]
            break
    if recorded.any():
        top = max(top, min(base, log_times[recorded][-1]) - LONGEST_AUTOMATIC_MS)
    reason = f"where the well has {what}, and at most the deepest {LONGEST_AUTOMATIC_MS:g} ms of that"
    return (float(top), float(base)), Decision("window", None, reason, "picked", "tie.window_ms")


def _usable(times: Floats, seismic: Floats, windows: list[tuple[float, float]]) -> slice:
    """The longest run of samples that are in every window, on the survey, and not muted."""
    alive = np.nan_to_num(seismic) != 0
    good = np.isfinite(seismic) & np.logical_or.accumulate(alive) & np.logical_or.accumulate(alive[::-1])[::-1]
    for top, base in windows:
        good &= (times >= top) & (times <= base)
    edges = np.flatnonzero(np.diff(good, prepend=False, append=False)).reshape(-1, 2)
    if not len(edges):
        raise MissingDataError("there is no live seismic along it within the window")
    return slice(*edges[np.diff(edges).argmax()])
