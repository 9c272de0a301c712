"""Band-pass and attributes, trace by trace. Time is the last axis."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.wavelets import rotate_phase


def band_pass(traces: Floats, interval_ms: float, corners_hz: tuple[float, float, float, float]) -> Floats:
    """A zero-phase filter that is 1 between the inner corners and falls as a raised cosine to 0 at the outer ones."""
    from scipy import fft

    count = traces.shape[-1]
    size = fft.next_fast_len(2 * count, real=True)
    frequencies = np.fft.rfftfreq(size, interval_ms / 1000)
    low_cut, low_pass, high_pass, high_cut = corners_hz
    rising = np.interp(frequencies, [low_cut, low_pass], [0, 1])
    falling = np.interp(frequencies, [high_pass, high_cut], [1, 0])
    spectrum = fft.rfft(traces, size)
    spectrum *= np.sin(np.pi / 2 * rising * falling) ** 2
    return np.asarray(fft.irfft(spectrum, size)[..., :count])


def rms_amplitude(traces: Floats, interval_ms: float, window_ms: float) -> Floats:
    """The root mean square over a centred window, which need not be a whole number of samples."""
    from scipy.ndimage import convolve1d

    half = max(window_ms / interval_ms, 1) / 2
    offsets = np.arange(-np.ceil(half - 0.5), np.ceil(half - 0.5) + 1)
    weights = np.clip(half + 0.5 - np.abs(offsets), 0, 1)
    return np.asarray(np.sqrt(convolve1d(np.square(traces), weights / weights.sum(), axis=-1, mode="reflect")))


def tecva(traces: Floats, interval_ms: float, dominant_hz: float) -> Floats:
    """The amplitude volume technique: RMS amplitude over half a dominant period, rotated by -90 degrees.

    It shows reflectors in relief, whatever their polarity. It is for display, and no input to an inversion.
    """
    rms = rms_amplitude(traces, interval_ms, 500 / dominant_hz)
    return rotate_phase(rms - rms.mean(axis=-1, keepdims=True), -90)
