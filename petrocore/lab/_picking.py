"""The arrival on an oscilloscope trace."""

from typing import Literal, NamedTuple

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.lab._data import Waveform

_FEWEST_SAMPLES = 32
_FEWEST_QUIET_SAMPLES = 16
"""Before the first break, to measure the noise by."""
_SMOOTHINGS_PER_PERIOD = 25
"""The smoothing is this much shorter than the signal's period, so it moves no peak."""
_SLOWEST_SIGNAL_CYCLES = 4
"""In the whole record. Anything slower is drift."""
_LEAST_SIGNAL_TO_NOISE = 8.0
_NOISE_LEVELS = 4.5
"""Gaussian noise passes this many standard deviations once in 300,000 samples."""
_LEAST_NOISE = 1e-4
"""As a share of the strongest swing, for a trace that is digitally silent."""
_LEAST_SHARE = {"p": 0.05, "s": 0.25}
"""Of the strongest swing. A shear transducer also sends a weak P wave, which arrives first and must be passed over."""
_LEAST_VARIANCE = 1e-6
"""Of a trace scaled to a range of 1, so that silence has a logarithm."""
_CREST_SHARE = 0.8
"""A lobe is close to a parabola above this share of its height."""


class Arrival(NamedTuple):
    """A picked time, and the strongest swing over the standard deviation of the noise before it."""

    time_us: float
    signal_to_noise: float


def pick_arrival(
    time_us: Floats, amplitude: Floats, wave: Literal["p", "s"], *, earliest_us: float = 0.0
) -> Arrival | None:
    """The first peak after the first break for P, and the first trough for S, between samples. None in mere noise.

    The first break is the least of AIC(k) = k ln var(x[:k]) + (n - k) ln var(x[k:]), after Maeda (1985).

    Samples must be evenly spaced. Those before `earliest_us`, where the trigger's cross-talk lies, are passed over.
    The system delay must have been picked on the same feature.
    """
    kept = (time_us >= earliest_us) & np.isfinite(amplitude)
    polarity = 1 if wave == "p" else -1
    trace = amplitude[kept] * polarity
    if len(trace) < _FEWEST_SAMPLES or np.ptp(trace) == 0:
        return None
    trace = _smoothed((trace - np.median(trace)) / np.ptp(trace))
    strongest = int(np.argmax(np.abs(trace)))
    if strongest < _FEWEST_QUIET_SAMPLES:
        return None
    onset = _first_break(trace[: strongest + 1])
    if onset < _FEWEST_QUIET_SAMPLES:
        return None

    trace -= np.median(trace[:onset])
    height = float(np.abs(trace).max())
    noise = max(float(trace[:onset].std()), _LEAST_NOISE * height)
    threshold = max(_NOISE_LEVELS * noise, _LEAST_SHARE[wave] * height)
    above = np.flatnonzero(trace[onset:] > threshold)
    if height < _LEAST_SIGNAL_TO_NOISE * noise or not len(above):
        return None
    crest = _crest(trace, onset + int(above[0]))
    if crest is None:
        return None
    return Arrival(float(np.interp(crest, np.arange(len(trace)), time_us[kept])), height / noise)


def pick_waveform(waveform: Waveform, earliest_us: float = 0.0) -> Arrival | None:
    """`pick_arrival` on a trace that names its wave."""
    wave: Literal["p", "s"] = "p" if waveform.wave == "p" else "s"
    return pick_arrival(waveform.time_us, waveform.amplitude, wave, earliest_us=earliest_us)


def _smoothed(trace: Floats) -> Floats:
    from scipy.ndimage import gaussian_filter1d

    spectrum = np.abs(np.fft.rfft(trace))
    dominant_cycles = _SLOWEST_SIGNAL_CYCLES + int(np.argmax(spectrum[_SLOWEST_SIGNAL_CYCLES:]))
    period = len(trace) / dominant_cycles
    return np.asarray(gaussian_filter1d(trace, period / _SMOOTHINGS_PER_PERIOD))


def _first_break(trace: Floats) -> int:
    """Where the trace splits best into a quiet and a loud part."""

    def log_variance(values: Floats) -> Floats:
        count = np.arange(1, len(values) + 1)
        variance = np.cumsum(values**2) / count - (np.cumsum(values) / count) ** 2
        return np.asarray(count * np.log(np.maximum(variance, _LEAST_VARIANCE)))

    before = log_variance(trace)[:-1]
    after = log_variance(trace[::-1])[::-1][1:]
    # The variance of the few samples at either end means nothing.
    margin = 3
    return margin + 1 + int(np.argmin((before + after)[margin:-margin]))


def _crest(trace: Floats, inside: int) -> float | None:
    """The top of a parabola through the upper part of a lobe, which noise and clipping hardly move."""
    crossings = np.flatnonzero(trace[inside:] <= 0)
    if not len(crossings):
        return None
    top = inside + int(np.argmax(trace[inside : inside + crossings[0]]))
    flanks = np.flatnonzero(trace < _CREST_SHARE * trace[top])
    first = flanks[flanks < top].max(initial=0)
    last = flanks[flanks > top].min()
    curvature, slope, _ = np.polyfit(np.arange(first, last + 1) - top, trace[first : last + 1], 2)
    return float(np.clip(top - slope / (2 * curvature), first, last)) if curvature < 0 else float(top)
