"""The search for a tie, run on many traces at once so that a real trace and its scrambled copies are treated alike."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.ties._stretch import StretchBank
from petrocore.seismic.ties._synthetics import OVERSAMPLING, TimeLog, convolve, padded_times
from petrocore.seismic.ties._wavelet_fit import TINY, FittedWavelets, PhaseRange, WaveletFit
from petrocore.seismic.wavelets import Complexes, quadrature

PHASE_STEP_DEG = 30.0
"""Of the phases tried along with the stretch. The phase is fitted freely afterwards."""
_LAST_PHASE_STEP = 5
"""The next would reach +180 degrees, which is tried as -180."""
_NUDGES = 4
"""Half lag steps tried to either side of the best stretch."""
_WAVELETS_AT_ONCE = 32


@dataclass(frozen=True)
class TieSearch:
    """A bulk shift and a phase; then a stretch; then the wavelet. Nothing in it depends on the trace."""

    log: TimeLog
    times: Floats
    """The seismic's sample times over the window. Only those that the shifted log covers are compared."""
    wavelets: tuple[Floats, ...]
    """Zero-phase, of one length. The first finds the lags, and then the one that fits best is kept."""
    shifts: Floats
    """The bulk shifts to try, regular and rising. A single one is held fixed at the middle knot."""
    knots: Floats
    """Regular seismic times. With one knot there is no stretch."""
    lag_step: float
    steepest: float
    """The largest change of lag, in ms per ms."""
    phases: PhaseRange
    least_squares: bool

    def run(self, traces: Floats) -> tuple[Floats, FittedWavelets]:
        """For each trace, a row each: seismic time less log time at each knot, in ms, and the wavelet."""
        shifts, rigid_correlation = self._best_shifts(traces)
        lags = np.repeat(shifts[:, None], len(self.knots), axis=1)
        if len(self.knots) > 1:
            stretched_lags, correlation = self._refined(traces, self._best_stretches(traces, rigid_correlation))
            lags = np.where((correlation > rigid_correlation)[:, None], stretched_lags, lags)
        batches = (slice(start, start + _WAVELETS_AT_ONCE) for start in range(0, len(traces), _WAVELETS_AT_ONCE))
        fits = [self._fit_wavelets(traces[batch], lags[batch]) for batch in batches]
        return lags, FittedWavelets(*(np.concatenate(column) for column in zip(*fits, strict=True)))

    @property
    def _shift_is_fixed(self) -> bool:
        return len(self.shifts) == 1

    @cached_property
    def _analytic_synthetic(self) -> Complexes:
        """The starting synthetic plus i times its quadrature, on the log's fine time axis."""
        fine_wavelet = np.zeros((len(self.wavelets[0]) - 1) * OVERSAMPLING + 1)
        fine_wavelet[::OVERSAMPLING] = self.wavelets[0]
        synthetic = convolve(self.log.reflectivity, fine_wavelet)
        return synthetic + 1j * quadrature(synthetic)

    def _analytic(self, log_times: Floats) -> Complexes:
        return np.asarray(np.interp(log_times, self.log.times, self._analytic_synthetic), np.complex128)

    def _log_times(self, seismic_times: Floats, lags: Floats) -> Floats:
        knot_weights = np.array([np.interp(seismic_times, self.knots, unit) for unit in np.eye(len(self.knots))])
        return np.asarray(seismic_times - lags @ knot_weights)

    def _correlation(self, cross: Complexes, signal: Complexes, trace_energy: Floats) -> Floats:
        """At the best allowed phase, given the sum of the trace times the analytic `signal`."""
        rotation = np.exp(1j * self.phases.best(cross))
        energy = (np.sum(np.abs(signal) ** 2, axis=-1) + (rotation**2 * np.sum(signal**2, axis=-1)).real) / 2
        return np.asarray((cross * rotation).real / np.sqrt(np.maximum(energy * trace_energy, TINY)))

    def _best_shifts(self, traces: Floats) -> tuple[Floats, Floats]:
        """Each trace's best bulk shift, and the correlation there."""
        log_times = self.times - self.shifts[:, None]
        covered = self.log.covers(log_times)
        signal = self._analytic(log_times) * covered
        cross = traces @ signal.real.T + 1j * (traces @ signal.imag.T)
        correlation = self._correlation(cross, signal, traces**2 @ covered.T)
        return self.shifts[correlation.argmax(axis=1)], correlation.max(axis=1)

    def _best_stretches(self, traces: Floats, rigid_correlation: Floats) -> Floats:
        lags, allowed = self._lag_grid()
        bank = StretchBank.of(self._analytic, self.log.covers, self.times, self.knots, lags, allowed, self.steepest)
        steps = round(np.degrees(self.phases.reach) / PHASE_STEP_DEG)
        phases = self.phases.centre + np.radians(PHASE_STEP_DEG) * np.arange(-steps, min(steps, _LAST_PHASE_STEP) + 1)
        return lags[bank.best(traces, phases, rigid_correlation)]

    def _lag_grid(self) -> tuple[Floats, Mask]:
        """The lags to try, and which of them each knot may take."""
        centre = (self.shifts[0] + self.shifts[-1]) / 2
        if self._shift_is_fixed:
            reach = self.steepest * (self.knots[-1] - self.knots[0]) / 2
        else:
            reach = self.shifts[-1] - centre
        half = max(int(reach / self.lag_step), 1)
        lags = centre + np.arange(-half, half + 1) * self.lag_step
        allowed = np.ones((len(self.knots), len(lags)), bool)
        if self._shift_is_fixed:
            allowed[len(self.knots) // 2] = np.arange(len(lags)) == half
        return lags, allowed

    def _refined(self, traces: Floats, lags: Floats) -> tuple[Floats, Floats]:
        """The lags after a last small shift, and their correlation: the phase was coarse, and trades against shift."""
        nudges = np.zeros(1) if self._shift_is_fixed else np.arange(-_NUDGES, _NUDGES + 1) * self.lag_step / 2
        log_times = self._log_times(self.times, lags)
        correlations = []
        for nudge in nudges:
            covered = self.log.covers(log_times - nudge)
            signal = self._analytic(log_times - nudge) * covered
            trace_energy = np.sum(traces**2 * covered, axis=1)
            correlations.append(self._correlation(np.sum(traces * signal, axis=1), signal, trace_energy))
        return lags + nudges[np.argmax(correlations, axis=0), None], np.max(correlations, axis=0)

    def _fit_wavelets(self, traces: Floats, lags: Floats) -> FittedWavelets:
        """From here on it is the reflectivity that is stretched, and the wavelet is not."""
        half = len(self.wavelets[0]) // 2
        log_times = self._log_times(padded_times(self.times, half), lags)
        fit = WaveletFit(traces, self.log.reflectivity_at(log_times), self.log.covers(log_times[:, half:-half]))
        constant_phase = fit.constant_phase(self.wavelets, self.phases)
        return fit.least_squares(constant_phase) if self.least_squares else constant_phase
