"""Filters for logs on the seismic's samples. Time is the last axis."""

import numpy as np

from petrocore.common.arrays import Floats

_BUTTERWORTH_POWER = 8
"""Fourth order, run forwards and backwards."""


def low_pass(values: Floats, cutoff_hz: float, interval_ms: float) -> Floats:
    """A zero-phase Butterworth filter, of gain 1 / (1 + (f / cutoff)^8). The ends are mirrored."""
    from scipy.fft import dct, idct

    frequency_hz = np.arange(values.shape[-1]) * 500 / (interval_ms * values.shape[-1])
    return np.asarray(idct(dct(values) / attenuation(frequency_hz, cutoff_hz)))


def attenuation(frequency_hz: Floats, cutoff_hz: float) -> Floats:
    """What `low_pass` divides each frequency by."""
    return 1 + (frequency_hz / cutoff_hz) ** _BUTTERWORTH_POWER


def bridge_gaps(values: Floats) -> Floats:
    """Straight lines across NaN, and the end values held beyond the ends."""
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known])
