"""The search for a tie, run on many traces at once so that a real trace and its scrambled copies are treated alike."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.ties._stretch import Complexes, StretchBank
from petrocore.seismic.ties._synthetics import OVERSAMPLING, TimeLog, convolve
from petrocore.seismic.wavelets import cosine_taper, quadrature

PHASE_STEP_DEG = 30.0
"""Of the phases tried along with the stretch. The phase is fitted freely afterwards."""
DAMPING = 0.05
"""Holds a least-squares wavelet to the constant-phase one at frequencies that the log does not light up."""


@dataclass(frozen=True)
class Fits:
    """One row for each trace."""

    correlation: Floats
    lags: Floats
    """Seismic time less log time, in ms, at each knot."""
    phase: Floats
    """The rotation of the starting wavelet, in radians."""
    wavelets: Floats
    """Scaled to the traces' amplitudes."""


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
    phase_centre: float
    phase_reach: float
    """The phases allowed, in radians to either side of the centre."""
    least_squares: bool

    def run(self, traces: Floats) -> Fits:
        shifts, rigid = self._best_shifts(traces)
        lags = np.repeat(shifts[:, None], len(self.knots), axis=1)
        if len(self.knots) > 1:
            stretched, correlation = self._best_stretches(traces, rigid)
            lags = np.where((correlation > rigid)[:, None], stretched, lags)
        batches = [self._fit_wavelets(traces[at : at + 32], lags[at : at + 32]) for at in range(0, len(traces), 32)]
        correlation, phase, wavelets = (np.concatenate(column) for column in zip(*batches, strict=True))
        return Fits(correlation, lags, phase, wavelets)

    @cached_property
    def _analytic_synthetic(self) -> tuple[Floats, Complexes]:
        """The starting synthetic plus i times its quadrature, on the log's fine time axis."""
        spread = np.zeros((len(self.wavelets[0]) - 1) * OVERSAMPLING + 1)
        spread[::OVERSAMPLING] = self.wavelets[0]
        real = convolve(self.log.reflectivity, spread)
        return self.log.times, real + 1j * quadrature(real)

    def _analytic(self, log_times: Floats) -> Complexes:
        return np.asarray(np.interp(log_times, *self._analytic_synthetic), np.complex128)

    def _lag_at(self, times: Floats, lags: Floats) -> Floats:
        return np.asarray(lags @ np.array([np.interp(times, self.knots, unit) for unit in np.eye(len(self.knots))]))

    def _best_phase(self, cross: Complexes) -> Floats:
        from_centre = np.angle(np.conj(cross) * np.exp(-1j * self.phase_centre))
        return np.asarray(self.phase_centre + from_centre.clip(-self.phase_reach, self.phase_reach))

    def _correlation(self, cross: Complexes, signal: Complexes, trace_energy: Floats) -> Floats:
        """At the best allowed phase, given the sum of the trace times the analytic ``signal``."""
        turn = np.exp(1j * self._best_phase(cross))
        energy = (np.sum(np.abs(signal) ** 2, axis=-1) + (turn**2 * np.sum(signal**2, axis=-1)).real) / 2
        return np.asarray((cross * turn).real / np.sqrt(np.maximum(energy * trace_energy, 1e-300)))

    def _best_shifts(self, traces: Floats) -> tuple[Floats, Floats]:
        log_times = self.times - self.shifts[:, None]
        covered = self.log.covers(log_times)
        signal = self._analytic(log_times) * covered
        cross = traces @ signal.real.T + 1j * (traces @ signal.imag.T)
        correlation = self._correlation(cross, signal, traces**2 @ covered.T)
        return self.shifts[correlation.argmax(axis=1)], correlation.max(axis=1)

    def _best_stretches(self, traces: Floats, rigid: Floats) -> tuple[Floats, Floats]:
        fixed = len(self.shifts) == 1
        centre = (self.shifts[0] + self.shifts[-1]) / 2
        reach = self.steepest * (self.knots[-1] - self.knots[0]) / 2 if fixed else self.shifts[-1] - centre
        half = max(int(reach / self.lag_step), 1)
        grid = centre + np.arange(-half, half + 1) * self.lag_step
        allowed = np.ones((len(self.knots), len(grid)), bool)
        if fixed:
            allowed[len(self.knots) // 2] = np.arange(len(grid)) == half
        bank = StretchBank.of(self._analytic, self.log.covers, self.times, self.knots, grid, allowed, self.steepest)
        turns = round(np.degrees(self.phase_reach) / PHASE_STEP_DEG)
        phases = self.phase_centre + np.radians(PHASE_STEP_DEG) * np.arange(-turns, min(turns, 5) + 1)
        lags = grid[bank.best(traces, phases, rigid)]
        # The phase was coarse, and phase trades against shift, so the two are refined together.
        nudges = np.zeros(1) if fixed else np.arange(-4, 5) * self.lag_step / 2
        log_times = self.times - self._lag_at(self.times, lags)
        scores = []
        for nudge in nudges:
            covered = self.log.covers(log_times - nudge)
            signal = self._analytic(log_times - nudge) * covered
            energy = np.sum(traces**2 * covered, axis=1)
            scores.append(self._correlation(np.sum(traces * signal, axis=1), signal, energy))
        return lags + nudges[np.argmax(scores, axis=0), None], np.max(scores, axis=0)

    def _fit_wavelets(self, traces: Floats, lags: Floats) -> tuple[Floats, Floats, Floats]:
        """From here on it is the reflectivity that is stretched, and the wavelet is not."""
        count, half = len(self.times), len(self.wavelets[0]) // 2
        padded = self.times[0] + np.arange(-half, count + half) * (self.times[1] - self.times[0])
        log_times = padded - self._lag_at(padded, lags)
        reflectivity, covered = self.log.reflectivity_at(log_times), self.log.covers(log_times[:, half:-half])
        traces = _centred(traces, covered)

        def synthetics(wavelets: Floats) -> Floats:
            return _centred(convolve(reflectivity, wavelets)[:, half:-half], covered)

        def scored(wavelets: Floats) -> tuple[Floats, Floats]:
            """The correlations, and the wavelets at their least-squares scale."""
            fitted = synthetics(wavelets)
            cross, energy = np.sum(traces * fitted, axis=1), np.sum(fitted**2, axis=1) + 1e-300
            # A negative scale would reverse a polarity that may be fixed.
            scaled = wavelets * np.abs(cross / energy)[:, None]
            return cross / np.sqrt(energy * np.sum(traces**2, axis=1) + 1e-300), scaled

        def rotated(wavelet: Floats) -> tuple[Floats, Floats, Floats]:
            turned = quadrature(wavelet) * cosine_taper(len(wavelet), 0.1)
            signal = synthetics(wavelet) + 1j * synthetics(turned)
            # The two parts are not quite orthogonal over a window, so the least-squares phase needs their overlap.
            cross, power, overlap = (np.sum(term, axis=1) for term in (traces * signal, np.abs(signal) ** 2, signal**2))
            phase = self._best_phase(cross * power - np.conj(cross) * overlap)
            return phase, *scored(np.cos(phase)[:, None] * wavelet - np.sin(phase)[:, None] * turned)

        candidates = [np.array(column) for column in zip(*map(rotated, self.wavelets), strict=True)]
        best = candidates[1].argmax(axis=0), np.arange(len(traces))
        phase, correlation, wavelets = (column[best] for column in candidates)
        if self.least_squares:
            update = _wavelet_update(reflectivity, traces - synthetics(wavelets), covered)
            correlation, wavelets = scored(wavelets + update)
        return correlation, phase, wavelets


def _centred(values: Floats, covered: Mask) -> Floats:
    mean = np.sum(values * covered, axis=1, keepdims=True) / np.maximum(covered.sum(axis=1, keepdims=True), 1)
    return np.asarray((values - mean) * covered)


def _wavelet_update(reflectivity: Floats, residuals: Floats, covered: Mask) -> Floats:
    """The tapered, damped change of wavelet that best explains the residuals."""
    length = reflectivity.shape[1] - residuals.shape[1] + 1
    taper = cosine_taper(length, 0.5)
    design = sliding_window_view(reflectivity, length, axis=1)[..., ::-1] * taper * covered[..., None]
    normal = design.transpose(0, 2, 1) @ design
    normal += (DAMPING * normal[:, length // 2, length // 2, None, None] + 1e-30) * np.eye(length)
    return np.asarray(np.linalg.solve(normal, design.transpose(0, 2, 1) @ residuals[..., None])[..., 0] * taper)
