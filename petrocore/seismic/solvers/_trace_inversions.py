"""Sparse-spike, coloured and recursive inversion. Each works trace by trace, on seismic smoothed along its dips."""

from abc import ABC, abstractmethod

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.dips import Scales, Structure
from petrocore.seismic.gridded import Block
from petrocore.seismic.log_filters import attenuation, low_pass
from petrocore.seismic.solvers._modelling import along_time, convolution_matrix, modelling_matrix
from petrocore.seismic.solvers._recipe import BAND_NOISE, Recipe, pass_weights
from petrocore.seismic.wavelets import Complexes, centred_spectrum

USUAL_SLOPE = -0.7
"""The amplitude spectrum of impedance logs goes as frequency to about this power."""

_SPIKE_ITERATIONS = 80
_SPIKE_STEP = 0.05
"""ADMM's penalty. It sets only how fast the iterations settle."""
_BACKGROUND_WEIGHT = 0.02
"""Of the background's low frequencies in a sparse-spike inversion, against seismic of a wavelet of unit energy."""
_BAND_EDGE = 0.1
"""Coloured inversion fades out where the seismic's amplitude falls to this share of its peak: -20 dB."""
_WATER_LEVEL = 0.05
"""Recursive inversion fades out where the wavelet's amplitude falls to this share of its peak."""
_LARGEST_REFLECTION = 0.9
"""The recursion has no answer at 1."""

_SLOPE_BAND_HZ = (8.0, 80.0)
_UNFILTERED_SHARE = 0.6
"""Of the Nyquist frequency. Above it, the anti-alias filter shapes a log's spectrum."""
_FEWEST_FREQUENCIES = 8
_SLOPE_LIMITS = (-1.5, 0)


class TraceByTrace(ABC):
    """A solver that first smooths the seismic along its dips, and then inverts each trace alone."""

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

    Minimises |G m - seismic|^2 / 2 + damping x sum|r| + 0.02 |low_pass(m - background)|^2 / 2, where m is
    ln(impedance), r its reflection coefficients, and the wavelet has unit energy. Holds where a few interfaces make
    most of the seismic. Oldenburg, Scheuer and Levy (1983); solved by ADMM, Boyd et al. (2011).
    """

    def __init__(self, wavelet: Floats, samples: int, interval_ms: float, cutoff_hz: float) -> None:
        norm = np.linalg.norm(wavelet)
        # Near the ends of the trace, part of what was recorded comes from outside it.
        wavelet_inside = convolution_matrix(wavelet / norm, samples)[:, len(wavelet) // 2 :][:, :samples]
        trust = (wavelet_inside**2).sum(axis=1) ** 8
        modelling = modelling_matrix(wavelet / norm, samples)
        weighted = modelling.T * trust
        low_frequencies = low_pass(np.eye(samples), cutoff_hz / 2, interval_ms)
        anchor = _BACKGROUND_WEIGHT * low_frequencies.T @ low_frequencies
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
        spikes = np.zeros_like(reflections)
        shortfall = np.zeros_like(reflections)
        for _ in range(_SPIKE_ITERATIONS):
            spikes = reflections + along_time(spikes - shortfall, self._spikes_again) + shortfall
            shortfall = np.clip(spikes, -threshold, threshold)
            spikes -= shortfall
        return smooth + along_time(spikes - shortfall, self._from_spikes)


class Coloured(TraceByTrace):
    """One filter that turns the seismic by -90 degrees and gives it the spectrum of impedance logs, frequency^slope.

    It needs the seismic's mean amplitude spectrum, as a zero-phase `seismic_wavelet`, and takes only the phase and
    the overall scale from the tied `wavelet`. It holds within the seismic's band; the background fills in below.
    Lancaster and Whitcombe (2000).
    """

    def __init__(
        self, wavelet: Floats, seismic_wavelet: Floats, slope: float, samples: int, interval_ms: float, cutoff_hz: float
    ) -> None:
        size = _transform_size(wavelet, samples)
        frequency = np.arange(size // 2 + 1.0, dtype=np.float64) * 1000 / (size * interval_ms)
        spectrum = centred_spectrum(wavelet, size)
        amplitude = np.abs(centred_spectrum(seismic_wavelet, _transform_size(seismic_wavelet, samples)))
        amplitude /= amplitude.max()
        above_background = 1 - 1 / attenuation(frequency, cutoff_hz)
        in_band = amplitude**2 / (amplitude**2 + _BAND_EDGE**2) * above_background
        shaping = in_band * np.maximum(frequency, frequency[1]) ** slope / np.maximum(amplitude, 1e-6)
        # Scaled to return ln(impedance) itself where the seismic is strong.
        gain = shaping * np.abs(spectrum) * np.pi * frequency * interval_ms / 1000
        shaping /= np.average(gain, weights=in_band * amplitude**2)
        self._filter = _filter_matrix(shaping * -1j * np.exp(-1j * np.angle(spectrum)), samples)

    def departure(self, seismic: Block, background: Block, recipe: Recipe) -> Block:
        return along_time(seismic, self._filter)


class Recursive(TraceByTrace):
    """Z2 = Z1 (1 + r) / (1 - r) down the trace, with the seismic, made zero-phase and scaled, standing for r.

    The wavelet's side lobes stay in the result. Below the cut-off, where the sum drifts, the background takes over.
    Lindseth (1979).
    """

    def __init__(self, wavelet: Floats, samples: int, interval_ms: float, cutoff_hz: float) -> None:
        spectrum = centred_spectrum(wavelet, _transform_size(wavelet, samples))
        amplitude = np.abs(spectrum)
        dephasing = np.conj(spectrum) / np.hypot(amplitude, _WATER_LEVEL * amplitude.max())
        self._to_reflections = _filter_matrix(dephasing / np.average(amplitude, weights=amplitude**2), samples)
        self._high_pass = (np.eye(samples) - low_pass(np.eye(samples), cutoff_hz, interval_ms).T).astype(np.float32)

    def departure(self, seismic: Block, background: Block, recipe: Recipe) -> Block:
        reflections = np.clip(along_time(seismic, self._to_reflections), -_LARGEST_REFLECTION, _LARGEST_REFLECTION)
        steps = 2 * np.arctanh(reflections)
        # A sample lies in the middle of its own step.
        return along_time(np.cumsum(steps, axis=-1) - steps / 2, self._high_pass)


def spectral_slope(logs: list[Floats], interval_ms: float) -> float:
    """The power of frequency that the amplitude spectra of these ln(impedance) logs follow, from 8 to 80 Hz.

    Each log counts for as many frequencies as it has in that band, and the usual slope for one.
    """
    slopes = [USUAL_SLOPE]
    weights = [1.0]
    lowest_hz, highest_hz = _SLOPE_BAND_HZ
    for log in logs:
        frequency = np.fft.rfftfreq(len(log), interval_ms / 1000)
        amplitude = np.abs(np.fft.rfft((log - log.mean()) * np.hanning(len(log))))
        band = (frequency >= lowest_hz) & (frequency <= min(highest_hz, _UNFILTERED_SHARE * frequency[-1]))
        band &= amplitude > 0
        if band.sum() >= _FEWEST_FREQUENCIES:
            slopes.append(np.polyfit(np.log(frequency[band]), np.log(amplitude[band]), 1)[0])
            weights.append(float(band.sum()))
    return float(np.clip(np.average(slopes, weights=weights), *_SLOPE_LIMITS))


def _transform_size(wavelet: Floats, samples: int) -> int:
    """Long enough that no filter wraps round onto the trace."""
    return 4 * max(samples, len(wavelet))


def _filter_matrix(response: Complexes, samples: int) -> Block:
    index = np.arange(samples)
    return np.asarray(np.fft.irfft(response)[index[:, None] - index], np.float32)
