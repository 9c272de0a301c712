"""The wavelet that best turns a stretched reflectivity into a trace, for many traces at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.ties._synthetics import convolve
from petrocore.seismic.wavelets import Complexes, cosine_taper, quadrature

DAMPING = 0.05
"""Holds a least-squares wavelet to the constant-phase one at frequencies that the log does not light up."""
TINY = 1e-300
"""Keeps a blank trace from dividing by zero."""
_QUADRATURE_TAPER = 0.1
"""A wavelet's quadrature dies away slowly, so this share of it is tapered at each end."""


@dataclass(frozen=True)
class PhaseRange:
    """The phases allowed, in radians: `reach` to either side of `centre`."""

    centre: float
    reach: float

    def best(self, cross: Complexes) -> Floats:
        """The allowed phase that fits best, given the sum of a trace times an analytic synthetic."""
        from_centre = np.angle(np.conj(cross) * np.exp(-1j * self.centre))
        return np.asarray(self.centre + from_centre.clip(-self.reach, self.reach))


class FittedWavelets(NamedTuple):
    """One row for each trace."""

    correlation: Floats
    phase: Floats
    """The rotation of the starting wavelet, in radians."""
    wavelets: Floats
    """Scaled to the traces' amplitudes."""


class WaveletFit:
    """Traces, a row each, against their own reflectivities, which run half a wavelet beyond both their ends."""

    def __init__(self, traces: Floats, reflectivity: Floats, covered: Mask) -> None:
        self._reflectivity = reflectivity
        self._covered = covered
        self._traces = self._centred(traces)

    def constant_phase(self, zero_phase_wavelets: Sequence[Floats], phases: PhaseRange) -> FittedWavelets:
        """Whichever of these wavelets fits best, at its best phase and scale."""
        candidates = [self._rotated(wavelet, phases) for wavelet in zero_phase_wavelets]
        correlation, phase, wavelets = (np.array(column) for column in zip(*candidates, strict=True))
        best = (correlation.argmax(axis=0), np.arange(len(self._traces)))
        return FittedWavelets(correlation[best], phase[best], wavelets[best])

    def least_squares(self, start: FittedWavelets) -> FittedWavelets:
        """With the tapered, damped change of wavelet that best explains the residuals: (R'R + e I) dw = R' residual."""
        residuals = self._traces - self._synthetics(start.wavelets)
        length = start.wavelets.shape[1]
        taper = cosine_taper(length, 0.5)
        design = sliding_window_view(self._reflectivity, length, axis=1)[..., ::-1] * taper * self._covered[..., None]
        transposed = design.transpose(0, 2, 1)
        normal = transposed @ design
        reflectivity_energy = normal[:, length // 2, length // 2, None, None]
        normal += (DAMPING * reflectivity_energy + 1e-30) * np.eye(length)
        change = np.linalg.solve(normal, transposed @ residuals[..., None])[..., 0] * taper
        return self._scaled(start.wavelets + change, start.phase)

    def _rotated(self, wavelet: Floats, phases: PhaseRange) -> FittedWavelets:
        in_quadrature = quadrature(wavelet) * cosine_taper(len(wavelet), _QUADRATURE_TAPER)
        signal = self._synthetics(wavelet) + 1j * self._synthetics(in_quadrature)
        cross = np.sum(self._traces * signal, axis=1)
        power = np.sum(np.abs(signal) ** 2, axis=1)
        # The two parts are not quite orthogonal over a window, so the least-squares phase needs their overlap.
        overlap = np.sum(signal**2, axis=1)
        phase = phases.best(cross * power - np.conj(cross) * overlap)
        return self._scaled(np.cos(phase)[:, None] * wavelet - np.sin(phase)[:, None] * in_quadrature, phase)

    def _scaled(self, wavelets: Floats, phase: Floats) -> FittedWavelets:
        """At their least-squares scale."""
        synthetics = self._synthetics(wavelets)
        cross = np.sum(self._traces * synthetics, axis=1)
        energy = np.sum(synthetics**2, axis=1) + TINY
        correlation = cross / np.sqrt(energy * np.sum(self._traces**2, axis=1) + TINY)
        # A negative scale would reverse a polarity that may be fixed.
        return FittedWavelets(correlation, phase, wavelets * np.abs(cross / energy)[:, None])

    def _synthetics(self, wavelets: Floats) -> Floats:
        half = wavelets.shape[-1] // 2
        return self._centred(convolve(self._reflectivity, wavelets)[:, half:-half])

    def _centred(self, values: Floats) -> Floats:
        """With no mean where the log is, and zero elsewhere."""
        count = np.maximum(self._covered.sum(axis=1, keepdims=True), 1)
        mean = np.sum(values * self._covered, axis=1, keepdims=True) / count
        return np.asarray((values - mean) * self._covered)
