"""Wavelets. Each has an odd number of samples, with time zero in the middle."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats

Complexes = NDArray[np.complex128]

PHASE_SPREAD_DEG = 45.0
"""Wells whose phases lie further than this from their mean disagree. Two at either limit are in quadrature."""
_TRACE_TAPER = 0.1
"""The share of a trace that is tapered at each end before its spectrum is taken."""


def wavelet_times(length_ms: float, interval_ms: float) -> Floats:
    """The sample times, in ms, of a wavelet of about this length."""
    half = max(1, round(length_ms / (2 * interval_ms)))
    return np.arange(-half, half + 1, dtype=np.float64) * interval_ms


def ricker(frequency_hz: float, interval_ms: float, length_ms: float = 160.0) -> Floats:
    """Ricker's zero-phase wavelet, of peak 1, whose spectrum peaks at `frequency_hz`.

        w(t) = (1 - 2 a) exp(-a),  a = (pi f t)^2

    It is whole if `length_ms` spans two periods, and unaliased up to a third of the Nyquist frequency. Ricker (1953).

    >>> ricker(25.0, 4.0, length_ms=16.0).round(3).tolist()
    [0.142, 0.727, 1.0, 0.727, 0.142]
    """
    argument = (np.pi * frequency_hz * wavelet_times(length_ms, interval_ms) / 1000) ** 2
    return (1 - 2 * argument) * np.exp(-argument)


def cosine_taper(count: int, fraction: float) -> Floats:
    """Ones, with a raised cosine over this fraction of the samples at either end."""
    index = np.arange(count)
    from_edge = np.minimum(index, index[::-1]) + 0.5
    ramp_samples = max(fraction * count, 0.5)
    return np.asarray(np.sin(np.pi / 2 * np.minimum(from_edge / ramp_samples, 1.0)) ** 2)


def statistical_wavelet(traces: Floats, interval_ms: float, length_ms: float = 160.0, blueness: float = 0.0) -> Floats:
    """The zero-phase wavelet, of peak 1, with the smoothed amplitude spectrum of the traces (time is the last axis).

        |W(f)| = rms |S(f)| / f^blueness

    Holds where the reflectivity's amplitude rises as frequency to the power `blueness`: 0 is white, and thin-bedded
    rock has 0.3 to 1. Walden and Hosken (1985). Raises ValueError if the traces hold nothing.
    """
    traces = np.atleast_2d(traces)
    count = traces.shape[-1]
    half = len(wavelet_times(length_ms, interval_ms)) // 2
    size = 2 * max(count, 4 * half)
    centred = (traces - traces.mean(axis=-1, keepdims=True)) * cosine_taper(count, _TRACE_TAPER)
    amplitude = np.sqrt(np.mean(np.abs(np.fft.rfft(centred, size)) ** 2, axis=0))
    if not amplitude.max() > 0:
        raise ValueError("the traces are constant, so they have no wavelet")
    lowest_resolved = 1 / (2 * half)
    amplitude /= np.maximum(np.fft.rfftfreq(size), lowest_resolved) ** blueness
    # Tapering in time is what smooths the spectrum.
    taper = cosine_taper(2 * half + 1, 0.5)
    wavelet = _zero_phase(amplitude, size, half) * taper
    # Seismic holds nothing at 0 Hz.
    wavelet -= taper * wavelet.sum() / taper.sum()
    return np.asarray(wavelet / wavelet[half])


def quadrature(signal: Floats) -> Floats:
    """The Hilbert transform along the last axis, which turns a cosine into a sine. Padded, so nothing wraps."""
    count = signal.shape[-1]
    size = 1 << (2 * count).bit_length()
    return np.fft.irfft(-1j * np.fft.rfft(signal, size), size)[..., :count]


def rotate_phase(signal: Floats, degrees: float) -> Floats:
    """Add a constant to the phase at every frequency: cos(wt) becomes cos(wt + degrees). Time is the last axis.

        rotated = cos(angle) s - sin(angle) H[s]

    H is the Hilbert transform. Holds for a signal with no mean. Taner, Koehler and Sheriff (1979).
    """
    angle = np.radians(degrees)
    return np.asarray(np.cos(angle) * signal - np.sin(angle) * quadrature(signal))


def wrap_degrees(degrees: float) -> float:
    """The same angle, above -180 and up to 180."""
    return float(180 - (180 - degrees) % 360)


def centred_spectrum(wavelet: Floats, size: int) -> Complexes:
    """The spectrum of a wavelet padded to `size` samples, with its phase measured about the middle sample."""
    padded = np.pad(wavelet, (0, size - len(wavelet)))
    return np.fft.rfft(np.roll(padded, -(len(wavelet) // 2)))


def wavelet_phase(wavelet: Floats) -> float:
    """The constant phase, in degrees, that best describes a wavelet: the mean over frequency, weighted by power."""
    spectrum = centred_spectrum(wavelet, 4 * len(wavelet))
    return float(np.degrees(np.angle(np.sum(spectrum * np.abs(spectrum)))))


def peak_frequency(wavelet: Floats, interval_ms: float) -> float:
    """The peak frequency, in Hz, of the Ricker wavelet whose power has the same mean frequency as this one's."""
    size = 8 * len(wavelet)
    power = np.abs(np.fft.rfft(wavelet, size)) ** 2
    frequencies = np.fft.rfftfreq(size, interval_ms / 1000)
    return mean_to_peak_frequency(float(np.average(frequencies, weights=power)))


def mean_to_peak_frequency(mean_hz: float) -> float:
    """The peak frequency of the Ricker wavelet whose power has this mean frequency: 3 sqrt(2 pi) / 8 of it."""
    return float(mean_hz * 3 * np.sqrt(2 * np.pi) / 8)


def field_wavelet(wavelets: Sequence[Floats], weights: Sequence[float] | None = None) -> tuple[Floats, bool]:
    """One wavelet for a survey from its wells' wavelets, and whether their phases agree, to 45 degrees.

    Where they agree it is their weighted mean. Where they do not, a mean would cancel itself, so it is the zero-phase
    wavelet with their mean amplitude spectrum, in the polarity of their mean phase. Its energy is the wells' own.
    All must be centred, and at one sample interval.
    """
    half = max(len(wavelet) for wavelet in wavelets) // 2
    padded = np.array([np.pad(wavelet, half - len(wavelet) // 2) for wavelet in wavelets])
    norms = np.linalg.norm(padded, axis=1)
    shapes = padded / norms[:, None]
    phasors = np.exp(1j * np.radians([wavelet_phase(shape) for shape in shapes]))
    mean_phasor = np.average(phasors, weights=weights)
    from_mean_deg = np.angle(phasors * np.conj(mean_phasor), deg=True)
    phases_agree = bool(np.all(np.abs(from_mean_deg) <= PHASE_SPREAD_DEG))
    if phases_agree:
        mean = np.average(shapes, axis=0, weights=weights)
    else:
        size = 8 * (half + 1)
        amplitude = np.average(np.abs(np.fft.rfft(shapes, size)), axis=0, weights=weights)
        polarity = 1 if mean_phasor.real >= 0 else -1
        mean = _zero_phase(amplitude, size, half) * polarity
    return mean * np.average(norms, weights=weights) / np.linalg.norm(mean), phases_agree


def _zero_phase(amplitude: Floats, size: int, half: int) -> Floats:
    """The wavelet of 2 `half` + 1 samples with this amplitude spectrum, itself of a transform of `size` samples."""
    return np.roll(np.fft.irfft(amplitude, size), half)[: 2 * half + 1]
