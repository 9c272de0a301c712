"""What is kept of an attempted tie: its row of the table of ties, its traces, its wavelet and its panel."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.seismic.ties._attempt import Attempt
from petrocore.seismic.ties._documents import DriftCurve, TiedWavelet, TiePanel
from petrocore.seismic.ties._synthetics import TimeLog, synthetic_seismogram

KEPT_MARGIN_MS = 100
"""Seismic is kept this far beyond the log, which is as far as a usual wavelet reaches."""
_DRAWN_POINTS_PER_SAMPLE = 4
_MOST_DRAWN_POINTS = 2000


def tie_row(attempt: Attempt) -> dict[str, str | float | bool]:
    tie = attempt.tie
    return {
        "SURVEY": attempt.survey,
        "correlation": tie.correlation,
        "chance": tie.chance,
        "shift_ms": tie.shift_ms,
        "phase_deg": tie.phase_deg,
        "accepted": attempt.accepted,
        "reason": attempt.reason,
        "polarity": attempt.polarity,
        "top_ms": tie.top_ms,
        "base_ms": tie.base_ms,
        "stretch_ms": float(np.ptp(tie.lags_ms)),
        "velocity_change": tie.velocity_change,
        "wavelet": tie.wavelet_method,
        "frequency_hz": tie.frequency_hz,
        "start": attempt.start.source,
        "max_shift_ms": (tie.shifts_ms[1] - tie.shifts_ms[0]) / 2,
        "predicted_sonic": attempt.predicted_sonic,
        "predicted_density": attempt.predicted_density,
        "distance_m": attempt.distance_m,
    }


def traces_at_well(attempt: Attempt) -> pd.DataFrame:
    """The logged impedance, the seismic and the synthetic, on the seismic's samples."""
    well = attempt.well
    seismic = attempt.path.data.seismic
    kept = _kept_samples(attempt)
    times = seismic.times_ms[kept]
    trace = attempt.trace[kept]
    impedance = TimeLog.of(attempt.log_times, well.curve("AI"), seismic.interval_ms).impedance_at(times)
    measured_share = attempt.share_of_steps(well.sonic_measured & well.density_measured, times)
    return pd.DataFrame(
        {
            "SURVEY": attempt.survey,
            "TWT": times,
            "TRACE": attempt.path.traces_at(attempt.relation.depth_at(times)),
            "AI": np.where(np.isnan(trace), np.nan, impedance),
            "MEASURED": measured_share * np.isfinite(impedance),
            "SEISMIC": np.nan_to_num(trace),
            "SYNTHETIC": synthetic_seismogram(attempt.log_times, well.curve("AI"), times, attempt.tie.wavelet),
        }
    )


def tied_wavelet(attempt: Attempt) -> TiedWavelet:
    interval_ms = attempt.path.data.seismic.interval_ms
    return TiedWavelet(interval_ms=interval_ms, samples=attempt.tie.wavelet.tolist(), phase_deg=attempt.tie.phase_deg)


def tie_panel(attempt: Attempt) -> TiePanel:
    well = attempt.well
    times = attempt.path.data.seismic.times_ms
    kept = _kept_samples(attempt)
    points = min(_DRAWN_POINTS_PER_SAMPLE * int(kept.sum()), _MOST_DRAWN_POINTS)
    fine_times = np.linspace(times[kept][0], times[kept][-1], points)
    top_times = attempt.relation.time_at(well.vertical_tops["TVD"].to_numpy())
    tops = zip(well.vertical_tops["ZONE"], top_times, strict=True)
    parallel_traces = attempt.path.parallel_traces(attempt.relation.depth_at(times))
    return TiePanel(
        log_ms=fine_times.round(2).tolist(),
        velocity=attempt.mean_of_steps(well.curve("VP"), fine_times).round(3).tolist(),
        density=attempt.mean_of_steps(well.curve("RHO"), fine_times).round(3).tolist(),
        sonic_measured=(attempt.share_of_steps(well.sonic_measured, fine_times) > 0.5).astype(int).tolist(),
        density_measured=(attempt.share_of_steps(well.density_measured, fine_times) > 0.5).astype(int).tolist(),
        knots_ms=attempt.tie.knots_ms.tolist(),
        lags_ms=attempt.tie.lags_ms.tolist(),
        trials=attempt.tie.trials.round(3).tolist(),
        drift=_drift_curve(attempt),
        tops=[(zone, time) for zone, time in tops if np.isfinite(time)],
        horizons=list(zip(attempt.markers["HORIZON"], attempt.markers["TWT"], strict=True)),
        beside={offset: _three_figures(trace[kept].tolist()) for offset, trace in parallel_traces.items()},
    )


def _drift_curve(attempt: Attempt) -> DriftCurve | None:
    drift = attempt.start.drift
    if drift is None:
        return None
    times = attempt.relation.time_at(drift.depths)
    return DriftCurve(ms=times.tolist(), measured=drift.measured.tolist(), applied=drift.applied.tolist())


def _kept_samples(attempt: Attempt) -> Mask:
    logged = attempt.log_times[attempt.well.has_impedance]
    times = attempt.path.data.seismic.times_ms
    return np.asarray((times >= np.nanmin(logged) - KEPT_MARGIN_MS) & (times <= np.nanmax(logged) + KEPT_MARGIN_MS))


def _three_figures(values: list[float]) -> list[float]:
    return [float(f"{value:.3g}") for value in values]
