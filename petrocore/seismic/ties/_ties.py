"""A well tie, and the correlation that the same search reaches by chance."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.ties._synthetics import TimeLog
from petrocore.seismic.ties._tie_search import TieSearch
from petrocore.seismic.ties._wavelet_fit import PhaseRange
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
FULL_OVERLAP = 0.95
"""Shifts that keep this share of the longest overlap count as keeping it all."""
SHIFTS_PER_PERIOD = 48
LAGS_PER_PERIOD = 24
WIDE_SEARCH_PERIODS = 3
WIDE_LAGS_PER_PERIOD = 16
"""A search that reaches further than three periods stretches in coarser steps, to bound its cost."""
FEWEST_SAMPLES = 8
_SPECTRUM_WAVELET_MS = 256.0
"""The length of the wavelet from which the dominant frequency is read: several periods of any usual seismic."""
_FLAT_REFLECTIVITY = 1e-6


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
        """Where the tie puts these times of the log."""
        return log_times_ms + np.interp(log_times_ms, self.knots_ms - self.lags_ms, self.lags_ms)

    def log_times(self, seismic_times_ms: Floats) -> Floats:
        """The inverse of `seismic_times`."""
        return seismic_times_ms - np.interp(seismic_times_ms, self.knots_ms, self.lags_ms)


def phase_randomised(trace: Floats, count: int, seed: int = 0) -> Floats:
    """Traces with this one's amplitude spectrum and random phases, one to a row. Theiler et al. (1992)."""
    # Untapered, the jump between the ends would pass for high frequencies, and make chance look lower than it is.
    taper = cosine_taper(len(trace), min(0.1, 8 / len(trace)))
    amplitude = np.abs(np.fft.rfft((trace - trace.mean()) * taper))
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
    """Tie an impedance log, at its rising two-way times in ms, to a trace, given over the window to be compared.

        trace(t) = wavelet * reflectivity(t - lag(t)) + noise

    Finds the bulk shift, the phase, a stretch and the wavelet that correlate best, then runs the same search on
    `trials` phase-randomised copies of the trace. A tie whose `correlation` does not beat `chance` means nothing.

    Holds where one wavelet describes the whole window, which must span three dominant periods. A window of under 16
    gets no stretch, and an `auto` wavelet is fitted by least squares only in a window of five times its length.
    `log_window_ms` leaves out the rest of the log. White and Simm (2003); the chance level, Theiler et al. (1992).

    Raises MissingDataError if the log and the trace overlap too little, or if either is flat.
    """
    if len(times_ms) < 2 or np.count_nonzero(np.isfinite(log_times_ms) & (impedance > 0)) < 2:
        raise MissingDataError("there is no impedance log, or no seismic, to compare")
    interval_ms = float(times_ms[1] - times_ms[0])
    log = TimeLog.of(log_times_ms, impedance, interval_ms)
    if log_window_ms:
        log = replace(log, logged=log.logged & (log.times >= log_window_ms[0]) & (log.times <= log_window_ms[1]))
    centre_ms = 0.0 if shift_ms is None else shift_ms
    reach_ms = max_shift_ms if shift_ms is None else 0.0
    times_ms, trace = _within_reach(log, times_ms, trace, centre_ms, reach_ms)

    frequency_hz = ricker_hz or _dominant_frequency(trace, interval_ms)
    period_ms = 1000 / frequency_hz
    shifts, usual_shift = _shifts(log, times_ms, centre_ms, reach_ms, period_ms)
    compared = times_ms[log.covers(times_ms - usual_shift)]
    if np.abs(log.reflectivity_at(compared - usual_shift)).max() < _FLAT_REFLECTIVITY:
        raise MissingDataError("the impedance log is constant over the window")

    duration_ms = len(compared) * interval_ms
    length_ms = wavelet_length_ms or min(WAVELET_PERIODS * period_ms, duration_ms)
    if wavelet == "auto":
        phase_is_free = phase_deg is None and polarity == "auto"
        window_is_long = duration_ms >= LEAST_SQUARES_WAVELET_LENGTHS * length_ms
        wavelet = _automatic_method(ricker_hz, may_fit_freely=phase_is_free and window_is_long)
    segments = min(int(duration_ms / (SEGMENT_PERIODS * period_ms)), MOST_SEGMENTS) if max_velocity_change else 0
    search_is_wide = reach_ms > WIDE_SEARCH_PERIODS * period_ms
    search = TieSearch(
        log=log,
        times=times_ms,
        wavelets=_starting_wavelets(wavelet, trace, frequency_hz, interval_ms, length_ms),
        shifts=shifts,
        knots=np.linspace(compared[0], compared[-1], segments + 1) if segments > 1 else compared.mean(keepdims=True),
        lag_step=period_ms / (WIDE_LAGS_PER_PERIOD if search_is_wide else LAGS_PER_PERIOD),
        steepest=max_velocity_change,
        phases=PhaseRange(*np.radians(_allowed_phases(phase_deg, polarity))),
        least_squares=wavelet == "least_squares",
    )
    return _tie_against_chance(search, trace, phase_randomised(trace, trials, seed), wavelet, frequency_hz)


def _tie_against_chance(
    search: TieSearch, trace: Floats, randomised: Floats, method: WaveletMethod, frequency_hz: float
) -> Tie:
    all_lags, fits = search.run(np.vstack([trace - trace.mean(), randomised]))
    lags = all_lags[0]
    wavelet = fits.wavelets[0]
    by_chance = fits.correlation[1:]
    compared = search.times[search.log.covers(search.times - np.interp(search.times, search.knots, lags))]
    return Tie(
        correlation=float(fits.correlation[0]),
        chance=float(np.percentile(by_chance, CHANCE_PERCENTILE, method="weibull")) if len(by_chance) else np.nan,
        knots_ms=search.knots,
        lags_ms=lags,
        phase_deg=wavelet_phase(wavelet) if search.least_squares else wrap_degrees(np.degrees(fits.phase[0])),
        wavelet=wavelet,
        wavelet_method=method,
        frequency_hz=frequency_hz,
        top_ms=float(compared[0]),
        base_ms=float(compared[-1]),
        shifts_ms=(float(search.shifts[0]), float(search.shifts[-1])),
        trials=by_chance,
    )


def _within_reach(
    log: TimeLog, times: Floats, trace: Floats, centre_ms: float, reach_ms: float
) -> tuple[Floats, Floats]:
    """The times and the trace where some shift could bring the log."""
    logged = log.times[log.logged] + centre_ms
    if not len(logged):
        raise MissingDataError("the impedance log has too many gaps")
    near = (times >= logged[0] - reach_ms) & (times <= logged[-1] + reach_ms)
    if near.sum() < FEWEST_SAMPLES:
        raise MissingDataError(
            f"the log spans {logged[0]:.0f} to {logged[-1]:.0f} ms, and the seismic window {times[0]:.0f} to "
            f"{times[-1]:.0f} ms"
        )
    if not np.ptp(trace[near]) > 0:
        raise MissingDataError("the seismic is blank where the log is")
    return times[near], trace[near]


def _dominant_frequency(trace: Floats, interval_ms: float) -> float:
    return peak_frequency(statistical_wavelet(trace, interval_ms, _SPECTRUM_WAVELET_MS), interval_ms)


def _shifts(log: TimeLog, times: Floats, centre_ms: float, reach_ms: float, period_ms: float) -> tuple[Floats, float]:
    """The shifts that keep enough of the log in the window, and the nearest to the centre of those that keep most."""
    half = int(np.ceil(reach_ms / (period_ms / SHIFTS_PER_PERIOD)))
    shifts = centre_ms + np.arange(-half, half + 1) * reach_ms / max(half, 1)
    overlap_ms = log.covers(times - shifts[:, None]).sum(axis=1) * (times[1] - times[0])
    shortest_ms = SHORTEST_WINDOW_PERIODS * period_ms
    if overlap_ms.max() < shortest_ms:
        raise MissingDataError(
            f"the log covers {overlap_ms.max():.0f} ms of the window, and a tie needs {shortest_ms:.0f} ms, or "
            f"{SHORTEST_WINDOW_PERIODS:g} periods of the seismic"
        )
    enough = np.flatnonzero(overlap_ms >= max(LEAST_OVERLAP * overlap_ms.max(), shortest_ms))
    fullest = shifts[overlap_ms >= FULL_OVERLAP * overlap_ms.max()]
    return shifts[enough[0] : enough[-1] + 1], float(fullest[np.abs(fullest - centre_ms).argmin()])


def _automatic_method(ricker_hz: float | None, *, may_fit_freely: bool) -> WaveletMethod:
    if ricker_hz:
        return "ricker"
    return "least_squares" if may_fit_freely else "statistical"


def _starting_wavelets(
    method: WaveletMethod, trace: Floats, frequency_hz: float, interval_ms: float, length_ms: float
) -> tuple[Floats, ...]:
    if method == "ricker":
        return (ricker(frequency_hz, interval_ms, length_ms),)
    return tuple(statistical_wavelet(trace, interval_ms, length_ms, blueness) for blueness in BLUENESS)


def is_reversed(phase_deg: float) -> bool:
    """Whether, at this phase, a rise in impedance is nearer to a trough than to a peak."""
    return abs(phase_deg) > 90


def _allowed_phases(phase_deg: float | None, polarity: Polarity) -> tuple[float, float]:
    """The middle of the allowed phases, in degrees, and how far they reach to either side."""
    if phase_deg is None:
        return {"auto": (0.0, 180.0), "normal": (0.0, 90.0), "reversed": (180.0, 90.0)}[polarity]
    contradicts_polarity = polarity != "auto" and (polarity == "reversed") != is_reversed(wrap_degrees(phase_deg))
    return phase_deg + 180 if contradicts_polarity else phase_deg, 0.0
