"""Band-pass and attributes, trace by trace. Time is the last axis."""

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.wavelets import rotate_phase


def band_pass(traces: Floats, interval_ms: float, corners_hz: tuple[float, float, float, float]) -> Floats:
    """A zero-phase filter that is 1 between the inner corners and falls as a raised cosine to 0 at the outer ones.

    The response is `sin^2(pi r / 2)`, where r is the trapezoid through the four `corners_hz`, which must rise.
    Steep flanks ring (Yilmaz, 2001).
    """
    from scipy import fft

    count = traces.shape[-1]
    # Twice the length, so that the end of a trace does not wrap round to its start.
    fft_size = fft.next_fast_len(2 * count, real=True)
    frequencies_hz = np.fft.rfftfreq(fft_size, interval_ms / 1000)
    low_cut, low_pass, high_pass, high_cut = corners_hz
    rising = np.interp(frequencies_hz, [low_cut, low_pass], [0, 1])
    falling = np.interp(frequencies_hz, [high_pass, high_cut], [1, 0])
    spectrum = fft.rfft(traces, fft_size)
    spectrum *= np.sin(np.pi / 2 * rising * falling) ** 2
    return np.asarray(fft.irfft(spectrum, fft_size)[..., :count])


def rms_amplitude(traces: Floats, interval_ms: float, window_ms: float) -> Floats:
    """The root mean square, `sqrt(sum(w a^2) / sum(w))`, over a centred window, in the unit of the traces.

    The window need not be a whole number of samples: the weight w is the part of each sample that it covers.
    Traces are mirrored at their ends.
    """
    from scipy.ndimage import convolve1d

    half_window = max(window_ms / interval_ms, 1) / 2
    farthest_sample = np.ceil(half_window - 0.5)
    offsets = np.arange(-farthest_sample, farthest_sample + 1)
    weights = np.clip(half_window + 0.5 - np.abs(offsets), 0, 1)
    mean_square = convolve1d(np.square(traces), weights / weights.sum(), axis=-1, mode="reflect")
    return np.asarray(np.sqrt(mean_square))


def tecva(traces: Floats, interval_ms: float, dominant_hz: float) -> Floats:
    """The amplitude volume technique: RMS amplitude over half a dominant period, rotated by -90 degrees.

    It is in the unit of the traces, and shows reflectors in relief, whatever their polarity. It is for display, and
    no input to an inversion. Bulhões and Amorim (2005).
    """
    half_period_ms = 500 / dominant_hz
    rms = rms_amplitude(traces, interval_ms, half_period_ms)
    return rotate_phase(rms - rms.mean(axis=-1, keepdims=True), -90)
