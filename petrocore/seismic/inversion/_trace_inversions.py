"""Sparse-spike, coloured and recursive inversion. Each works trace by trace, on seismic smoothed along its dips."""

from abc import ABC, abstractmethod

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.inversion._dips import Scales, Structure
from petrocore.seismic.inversion._modelling import Block, along_time, convolution_matrix, low_pass, modelling_matrix
from petrocore.seismic.inversion._recipe import BAND_NOISE, Recipe, pass_weights

USUAL_SLOPE = -0.7
"""The amplitude spectrum of impedance logs goes as frequency to about this power."""

_SPIKE_ITERATIONS = 80
_SPIKE_STEP = 0.05
_LARGEST_REFLECTION = 0.9


class TraceByTrace(ABC):
    @abstractmethod
    def departure(self, seismic: Block, background: Block, recipe: Recipe) -> Block:
        """Of ln(impedance) from the background, for seismic in the wavelet's own scale."""

    def on_block(
        self, seismic: Block, background: Block, structure: Structure | None, scales: Scales, recipe: Recipe
    ) -> Block:
        weights = self._weights(scales, recipe)
        cleaned = weights[0] * seismic
        if structure:
            for weight, smoothed in zip(weights[1:], structure.ever_smoother(seismic, scales.passes), strict=True):
                cleaned += weight * smoothed
        return self.departure(cleaned, background, recipe)

    def on_trace(self, smoothed: Block, background: Block, scales: Scales, recipe: Recipe) -> Block:
        return self.departure(self._weights(scales, recipe) @ smoothed, background, recipe)

    @staticmethod
    def _weights(scales: Scales, recipe: Recipe) -> Block:
        roughness = recipe.lateral_traces**2 * scales.squared_wavenumbers
        return pass_weights(1 / (1 + BAND_NOISE * roughness) / recipe.wavelet_scale)


class SparseSpike(TraceByTrace):
    """The fewest reflections that explain the seismic, with the background's low frequencies. Gives blocky layers.

    Minimises |G m - seismic|^2 / 2 + damping x sum|r| + |low_pass(m - background)|^2 / 2 by ADMM, where m is
    ln(impedance), r its reflection coefficients, and the wavelet has unit energy.
    """

    def __init__(self, wavelet: Floats, samples: int, interval_ms: float, cutoff_hz: float) -> None:
        norm = np.linalg.norm(wavelet)
        # Near the ends of the trace, part of what was recorded comes from outside it.
        trust = (convolution_matrix(wavelet / norm, samples)[:, len(wavelet) // 2 :][:, :samples] ** 2).sum(axis=1) ** 8
        modelling = modelling_matrix(wavelet / norm, samples)
        weighted = modelling.T * trust
        low = low_pass(np.eye(samples), cutoff_hz / 2, interval_ms)
        anchor = 0.02 * low.T @ low
        reflect = np.diff(np.eye(samples), axis=0) / 2
        inverse = np.linalg.inv(weighted @ modelling + anchor + _SPIKE_STEP * reflect.T @ reflect)
        from_spikes = _SPIKE_STEP * inverse @ reflect.T
        self._from_seismic = (inverse @ weighted / norm).astype(np.float32)
        self._from_background = (inverse @ anchor - np.eye(samples)).astype(np.float32)
        self._from_spikes = from_spikes.astype(np.float32)
        self._spikes_again = (reflect @ from_spikes).astype(np.float32)

    def departure(self, seismic: Block, background: Block, recipe: Recipe) -> Block:
        smooth = along_time(seismic, self._from_seismic) + along_time(background, self._from_background)
        reflections = np.diff(smooth + background) / 2
        threshold = recipe.damping / _SPIKE_STEP
        spikes, shortfall = np.zeros_like(reflections), np.zeros_like(reflections)
        for _ in range(_SPIKE_ITERATIONS):
            spikes = reflections + along_time(spikes - shortfall, self._spikes_again) + shortfall
            shortfall = np.clip(spikes, -threshold, threshold)
            spikes -= shortfall
        return smooth + along_time(spikes - shortfall, self._from_spikes)


class Coloured(TraceByTrace):
    """One filter that turns the seismic by -90 degrees and gives it the spectrum of impedance logs, frequency^slope.

    It needs the seismic's mean amplitude spectrum, as a zero-phase ``seismic_wavelet``, and takes only the phase and
    the overall scale from the tied ``wavelet``. It holds within the seismic's band; the background fills in below.
    """

    def __init__(
        self, wavelet: Floats, seismic_wavelet: Floats, slope: float, samples: int, interval_ms: float, cutoff_hz: float
    ) -> None:
        frequency, spectrum = _spectrum(wavelet, samples, interval_ms)
        amplitude = np.abs(_spectrum(seismic_wavelet, samples, interval_ms)[1])
        amplitude /= amplitude.max()
        in_band = amplitude**2 / (amplitude**2 + 0.1**2) * _above(frequency, cutoff_hz)
        shaping = in_band * np.maximum(frequency, frequency[1]) ** slope / np.maximum(amplitude, 1e-6)
        # Scaled to return ln(impedance) itself where the seismic is strong.
        through = shaping * np.abs(spectrum) * np.pi * frequency * interval_ms / 1000
        shaping /= np.average(through, weights=in_band * amplitude**2)
        self._filter = _filter_matrix(shaping * -1j * np.exp(-1j * np.angle(spectrum)), samples)

    def departure(self, seismic: Block, background: Block, recipe: Recipe) -> Block:
        return along_time(seismic, self._filter)


class Recursive(TraceByTrace):
    """Z2 = Z1 (1 + r) / (1 - r) down the trace, with the seismic, made zero-phase and scaled, standing for r.

    The wavelet's side lobes stay in the result. Below the cut-off, where the sum drifts, the background takes over.
    """

    def __init__(self, wavelet: Floats, samples: int, interval_ms: float, cutoff_hz: float) -> None:
        _, spectrum = _spectrum(wavelet, samples, interval_ms)
        amplitude = np.abs(spectrum)
        dephasing = np.conj(spectrum) / np.hypot(amplitude, 0.05 * amplitude.max())
        self._to_reflections = _filter_matrix(dephasing / np.average(amplitude, weights=amplitude**2), samples)
        self._high_pass = (np.eye(samples) - low_pass(np.eye(samples), cutoff_hz, interval_ms).T).astype(np.float32)

    def departure(self, seismic: Block, background: Block, recipe: Recipe) -> Block:
        reflections = np.clip(along_time(seismic, self._to_reflections), -_LARGEST_REFLECTION, _LARGEST_REFLECTION)
        steps = 2 * np.arctanh(reflections)
        # A sample lies in the middle of its own step.
        return along_time(np.cumsum(steps, axis=-1) - steps / 2, self._high_pass)


def spectral_slope(logs: list[Floats], interval_ms: float, band_hz: tuple[float, float] = (8.0, 80.0)) -> float:
    """The power of frequency that the amplitude spectra of these ln(impedance) logs follow within a band."""
    slopes, weights = [USUAL_SLOPE], [1.0]
    for log in logs:
        frequency = np.fft.rfftfreq(len(log), interval_ms / 1000)
        amplitude = np.abs(np.fft.rfft((log - log.mean()) * np.hanning(len(log))))
        band = (frequency >= band_hz[0]) & (frequency <= min(band_hz[1], 0.6 * frequency[-1])) & (amplitude > 0)
        if band.sum() >= 8:
            slopes.append(np.polyfit(np.log(frequency[band]), np.log(amplitude[band]), 1)[0])
            weights.append(float(band.sum()))
    return float(np.clip(np.average(slopes, weights=weights), -1.5, 0))


def _above(frequency: Floats, cutoff_hz: float) -> Floats:
    return 1 - 1 / (1 + (frequency / cutoff_hz) ** 8)


def _spectrum(wavelet: Floats, samples: int, interval_ms: float) -> tuple[Floats, np.ndarray]:
    size = 4 * max(samples, len(wavelet))
    centred = np.roll(np.pad(wavelet, (0, size - len(wavelet))), -(len(wavelet) // 2))
    return np.arange(size // 2 + 1.0, dtype=np.float64) * 1000 / (size * interval_ms), np.fft.rfft(centred)


def _filter_matrix(response: np.ndarray, samples: int) -> Block:
    index = np.arange(samples)
    return np.asarray(np.fft.irfft(response)[index[:, None] - index], np.float32)
