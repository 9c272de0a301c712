"""A well tie, and the correlation that the same search reaches by chance."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.ties._synthetics import TimeLog
from petrocore.seismic.ties._tie_search import TieSearch
from petrocore.seismic.wavelets import (
    cosine_taper,
    peak_frequency,
    ricker,
    statistical_wavelet,
    wavelet_phase,
    wrap_degrees,
)

WaveletMethod = Literal["auto", "ricker", "statistical", "least_squares"]
Polarity = Literal["auto", "normal", "reversed"]

# What the search may fit is settled by the window's length in dominant periods, before any correlation is seen.
SHORTEST_WINDOW_PERIODS = 3.0
WAVELET_PERIODS = 6.0
SEGMENT_PERIODS = 8.0
MOST_SEGMENTS = 12
LEAST_SQUARES_WAVELET_LENGTHS = 5.0
LEAST_OVERLAP = 0.6
"""A shift must keep this share of the longest overlap between log and window that any shift gives."""
CHANCE_PERCENTILE = 99.0
BLUENESS = (0.0, 0.5, 1.0)
"""The colours of reflectivity under which the statistical wavelet is tried."""


@dataclass(frozen=True)
class Tie:
    """Seismic time is log time plus a lag, which is linear between the knots and constant beyond them."""

    correlation: float
    chance: float
    """The 99th percentile of the same search on phase-randomised traces; NaN if there were no trials."""
    knots_ms: Floats
    lags_ms: Floats
    phase_deg: float
    """Polarity included: at 0 a rise in impedance is a peak, at 180 a trough."""
    wavelet: Floats
    """Convolved with the reflectivity, it gives the seismic's amplitudes."""
    wavelet_method: WaveletMethod
    frequency_hz: float
    top_ms: float
    base_ms: float
    shifts_ms: tuple[float, float]
    """The least and the greatest shift that were tried."""
    trials: Floats
    """The correlation reached on each phase-randomised trace."""

    @property
    def shift_ms(self) -> float:
        """The lag at the middle knot. Positive moves the synthetic later."""
        return float(self.lags_ms[len(self.lags_ms) // 2])

    @property
    def velocity_change(self) -> float:
        """The largest change of interval velocity that the stretch implies, as a fraction."""
        return float(np.abs(np.diff(self.lags_ms) / np.diff(self.knots_ms)).max(initial=0))

    def seismic_times(self, log_times_ms: Floats) -> Floats:
        return log_times_ms + np.interp(log_times_ms, self.knots_ms - self.lags_ms, self.lags_ms)

    def log_times(self, seismic_times_ms: Floats) -> Floats:
        return seismic_times_ms - np.interp(seismic_times_ms, self.knots_ms, self.lags_ms)


def phase_randomised(trace: Floats, count: int, seed: int = 0) -> Floats:
    """Traces with this one's amplitude spectrum and random phases, one to a row."""
    # Untapered, the jump between the ends would pass for high frequencies, and make chance look lower than it is.
    amplitude = np.abs(np.fft.rfft((trace - trace.mean()) * cosine_taper(len(trace), min(0.1, 8 / len(trace)))))
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, (count, len(amplitude)))
    return np.fft.irfft(amplitude * np.exp(1j * phases), len(trace))


def tie_well(
    log_times_ms: Floats,
    impedance: Floats,
    times_ms: Floats,
    trace: Floats,
    *,
    max_shift_ms: float = 40.0,
    shift_ms: float | None = None,
    phase_deg: float | None = None,
    polarity: Polarity = "auto",
    max_velocity_change: float = 0.05,
    wavelet: WaveletMethod = "auto",
    ricker_hz: float | None = None,
    wavelet_length_ms: float | None = None,
    log_window_ms: tuple[float, float] | None = None,
    trials: int = 300,
    seed: int = 0,
) -> Tie:
    """Tie an impedance log, at its rising two-way times, to a trace, given over the window to be compared.

    Finds the bulk shift, the phase, a stretch and the wavelet that correlate best, then runs the same search on
    ``trials`` phase-randomised copies of the trace. A tie whose ``correlation`` does not beat ``chance`` means
    nothing. A window of under 16 dominant periods gets no stretch, and an ``auto`` wavelet is fitted by least squares
    only in a window of five times its length. ``log_window_ms`` leaves out the rest of the log.

    Raises MissingDataError if the log and the trace overlap too little, or if either is flat.
    """
    if len(times_ms) < 2 or np.count_nonzero(np.isfinite(log_times_ms) & (impedance > 0)) < 2:
        raise MissingDataError("there is no impedance log, or no seismic, to compare")
    interval = float(times_ms[1] - times_ms[0])
    log = TimeLog.of(log_times_ms, impedance, interval)
    if log_window_ms:
        log = replace(log, logged=log.logged & (log.times >= log_window_ms[0]) & (log.times <= log_window_ms[1]))
    centre, reach = (0.0, max_shift_ms) if shift_ms is None else (shift_ms, 0.0)
    times_ms, trace = _within_reach(log, times_ms, trace, centre, reach)
    frequency = ricker_hz or peak_frequency(statistical_wavelet(trace, interval, 256.0), interval)
    period = 1000 / frequency
    shifts, usual_shift = _shifts(log, times_ms, centre, reach, period)
    compared = times_ms[log.covers(times_ms - usual_shift)]
    if np.abs(log.reflectivity_at(compared - usual_shift)).max() < 1e-6:
        raise MissingDataError("the impedance log is constant over the window")

    duration = len(compared) * interval
    length = wavelet_length_ms or min(WAVELET_PERIODS * period, duration)
    if wavelet == "auto":
        free = phase_deg is None and polarity == "auto" and duration >= LEAST_SQUARES_WAVELET_LENGTHS * length
        wavelet = "ricker" if ricker_hz else "least_squares" if free else "statistical"
    if wavelet == "ricker":
        starts: tuple[Floats, ...] = (ricker(frequency, interval, length),)
    else:
        starts = tuple(statistical_wavelet(trace, interval, length, blueness) for blueness in BLUENESS)
    segments = min(int(duration / (SEGMENT_PERIODS * period)), MOST_SEGMENTS) if max_velocity_change else 0
    knots = np.linspace(compared[0], compared[-1], segments + 1) if segments > 1 else compared.mean(keepdims=True)
    phase_centre, phase_reach = np.radians(_phases(phase_deg, polarity))
    lag_step = period / (24 if reach <= 3 * period else 16)  # A wide search is coarser, to bound its cost.
    search = TieSearch(
        log, times_ms, starts, shifts, knots, lag_step, max_velocity_change, phase_centre, phase_reach,
        least_squares=wavelet == "least_squares",
    )  # fmt: skip
    fits = search.run(np.vstack([trace - trace.mean(), phase_randomised(trace, trials, seed)]))

    compared = times_ms[log.covers(times_ms - np.interp(times_ms, knots, fits.lags[0]))]
    by_chance = fits.correlation[1:]
    return Tie(
        correlation=float(fits.correlation[0]),
        chance=float(np.percentile(by_chance, CHANCE_PERCENTILE, method="weibull")) if trials else np.nan,
        knots_ms=knots,
        lags_ms=fits.lags[0],
        phase_deg=wavelet_phase(fits.wavelets[0]) if search.least_squares else wrap_degrees(np.degrees(fits.phase[0])),
        wavelet=fits.wavelets[0],
        wavelet_method=wavelet,
        frequency_hz=frequency,
        top_ms=float(compared[0]),
        base_ms=float(compared[-1]),
        shifts_ms=(float(shifts[0]), float(shifts[-1])),
        trials=by_chance,
    )


def _within_reach(log: TimeLog, times: Floats, trace: Floats, centre: float, reach: float) -> tuple[Floats, Floats]:
    logged = log.times[log.logged] + centre
    if not len(logged):
        raise MissingDataError("the impedance log has too many gaps")
    near = (times >= logged[0] - reach) & (times <= logged[-1] + reach)
    if near.sum() < 8:
        raise MissingDataError(
            f"the log spans {logged[0]:.0f} to {logged[-1]:.0f} ms, and the seismic window {times[0]:.0f} to "
            f"{times[-1]:.0f} ms"
        )
    if not np.ptp(trace[near]) > 0:
        raise MissingDataError("the seismic is blank where the log is")
    return times[near], trace[near]


def _shifts(log: TimeLog, times: Floats, centre: float, reach: float, period: float) -> tuple[Floats, float]:
    """The shifts that keep enough of the log in the window, and the nearest to the centre of those that keep most."""
    half = int(np.ceil(reach / (period / 48)))
    shifts = centre + np.arange(-half, half + 1) * reach / max(half, 1)
    overlap = log.covers(times - shifts[:, None]).sum(axis=1) * (times[1] - times[0])
    shortest = SHORTEST_WINDOW_PERIODS * period
    if overlap.max() < shortest:
        raise MissingDataError(
            f"the log covers {overlap.max():.0f} ms of the window, and a tie needs {shortest:.0f} ms, or "
            f"{SHORTEST_WINDOW_PERIODS:g} periods of the seismic"
        )
    enough = np.flatnonzero(overlap >= max(LEAST_OVERLAP * overlap.max(), shortest))
    fullest = shifts[overlap >= 0.95 * overlap.max()]
    return shifts[enough[0] : enough[-1] + 1], float(fullest[np.abs(fullest - centre).argmin()])


def _phases(phase_deg: float | None, polarity: Polarity) -> tuple[float, float]:
    """The middle of the allowed phases, and how far they reach to either side."""
    if phase_deg is None:
        return {"auto": (0.0, 180.0), "normal": (0.0, 90.0), "reversed": (180.0, 90.0)}[polarity]
    contradicts = polarity != "auto" and (polarity == "reversed") != (abs(wrap_degrees(phase_deg)) > 90)
    return phase_deg + 180 * contradicts, 0.0
