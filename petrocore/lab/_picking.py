"""The arrival on an oscilloscope trace."""

from typing import Literal, NamedTuple

import numpy as np

from petrocore.common.arrays import Floats

_FEWEST_SAMPLES = 32
_LEAST_SIGNAL_TO_NOISE = 8.0
_NOISE_LEVELS = 4.5
_LEAST_SHARE = {"p": 0.05, "s": 0.25}
"""Of the strongest swing. A shear transducer also sends a weak P wave, which arrives first and must be passed over."""


class Arrival(NamedTuple):
    time_us: float
    signal_to_noise: float


def pick_arrival(
    time_us: Floats, amplitude: Floats, wave: Literal["p", "s"], *, earliest_us: float = 0.0
) -> Arrival | None:
    """The first peak after the first break for P, and the first trough for S, between samples. None in mere noise.

    Samples must be evenly spaced. Those before ``earliest_us``, where the trigger's cross-talk lies, are passed over.
    The system delay must have been picked on the same feature.
    """
    from scipy.ndimage import gaussian_filter1d

    kept = (time_us >= earliest_us) & np.isfinite(amplitude)
    time_us, trace = time_us[kept], amplitude[kept] * (1 if wave == "p" else -1)
    if len(trace) < _FEWEST_SAMPLES or np.ptp(trace) == 0:
        return None
    trace = (trace - np.median(trace)) / np.ptp(trace)
    trace = gaussian_filter1d(trace, _dominant_period(trace) / 25)
    strongest = int(np.argmax(np.abs(trace)))
    if strongest < _FEWEST_SAMPLES // 2:
        return None
    onset = _first_break(trace[: strongest + 1])
    trace -= np.median(trace[:onset])
    height = float(np.abs(trace).max())
    noise = max(float(trace[:onset].std()), 1e-4 * height)
    above = np.flatnonzero(trace[onset:] > max(_NOISE_LEVELS * noise, _LEAST_SHARE[wave] * height))
    if height < _LEAST_SIGNAL_TO_NOISE * noise or not len(above) or onset < _FEWEST_SAMPLES // 2:
        return None
    crest = _crest(trace, onset + int(above[0]))
    return None if crest is None else Arrival(float(np.interp(crest, np.arange(len(trace)), time_us)), height / noise)


def _dominant_period(trace: Floats) -> float:
    """In samples. Drift, of under four cycles to the record, is not the signal."""
    return len(trace) / (4 + int(np.argmax(np.abs(np.fft.rfft(trace))[4:])))


def _first_break(trace: Floats) -> int:
    """Where the trace splits best into a quiet and a loud part, by Akaike's criterion in Maeda's form."""

    def log_variance(values: Floats) -> Floats:
        count = np.arange(1, len(values) + 1)
        variance = np.cumsum(values**2) / count - (np.cumsum(values) / count) ** 2
        return np.asarray(count * np.log(np.maximum(variance, 1e-6)))

    criterion = log_variance(trace)[:-1] + log_variance(trace[::-1])[::-1][1:]
    return 4 + int(np.argmin(criterion[3:-3]))


def _crest(trace: Floats, inside: int) -> float | None:
    """The top of a parabola through the upper part of a lobe, which noise and clipping hardly move."""
    ends = np.flatnonzero(trace[inside:] <= 0)
    if not len(ends):
        return None
    top = inside + int(np.argmax(trace[inside : inside + ends[0]]))
    low = np.flatnonzero(trace < 0.8 * trace[top])
    first, last = low[low < top].max(initial=0), low[low > top].min()
    curvature, slope, _ = np.polyfit(np.arange(first, last + 1) - top, trace[first : last + 1], 2)
    return float(np.clip(top - slope / (2 * curvature), first, last)) if curvature < 0 else float(top)
