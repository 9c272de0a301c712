"""The inverse of attenuation with a constant Q."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.seismic.conditioning._spectra import TINY, Spectra

COLUMNS_AT_ONCE = 128
"""Of the operator, which bounds the memory that building it takes."""
PHASE_ONLY_STABILISER = 1e12
"""So large that the gain is 1 at every frequency."""


@dataclass(frozen=True)
class InverseQ:
    """The arguments of `inverse_q_operator`, and the trend of amplitude to take out after it."""

    q: float
    reference_hz: float
    start_ms: float
    gain_limit_db: float
    levels: tuple[tuple[float, float], ...]
    """Times, and the factors by which the result is divided there."""


def inverse_q_operator(
    times_ms: Floats,
    q: float,
    *,
    reference_hz: float,
    start_ms: float = 0.0,
    gain_limit_db: float = 20.0,
) -> NDArray[np.float32]:
    """The matrix that, applied as `traces @ matrix`, undoes the attenuation suffered since `start_ms`.

    After a time t, in s, the frequency f, in Hz, has the amplitude `B = exp(-pi f t / Q)`, and is early by
    `t ln(f / reference) / (pi Q)` (Futterman, 1962). The phase is restored in full. The gain is the stabilised one of
    Wang (2006), `(B + s) / (B^2 + s)`: it is `1 / B` while the signal is strong, peaks at `gain_limit_db`, and falls
    back to 1 where only noise can be left.

    Holds for a Q well above 1 that changes with neither time nor frequency, and for evenly spaced `times_ms`.
    """
    count = len(times_ms)
    interval_s = float(times_ms[1] - times_ms[0]) / 1000
    # Half as long again as the trace, so that nothing wraps round.
    fft_size = 1 << (count + count // 2).bit_length()
    frequencies_hz = np.fft.rfftfreq(fft_size, interval_s)
    dispersion = np.log(np.maximum(frequencies_hz, frequencies_hz[1]) / reference_hz) / (np.pi * q)
    operator = np.empty((count, count), np.float32)
    for first in range(0, count, COLUMNS_AT_ONCE):
        samples = np.arange(first, min(first + COLUMNS_AT_ONCE, count))
        travelled_s = np.maximum(times_ms[samples, None] - start_ms, 0) / 1000
        gain = _stabilised_gain(frequencies_hz * travelled_s, q, gain_limit_db)
        arrival_s = samples[:, None] * interval_s - travelled_s * dispersion
        spectrum = gain * np.exp(-2j * np.pi * frequencies_hz * arrival_s)
        operator[:, samples] = np.fft.irfft(spectrum, fft_size)[:, :count].T
    return operator


@lru_cache(maxsize=1)
def levelled_operator(step: InverseQ, first_ms: float, interval_ms: float, count: int) -> NDArray[np.float32]:
    """The operator with the step's levels taken out. A worker builds it once for all of its tiles."""
    times_ms = first_ms + interval_ms * np.arange(count, dtype=np.float64)
    operator = inverse_q_operator(
        times_ms, step.q, reference_hz=step.reference_hz, start_ms=step.start_ms, gain_limit_db=step.gain_limit_db
    )
    level_times_ms, factors = np.transpose(step.levels)
    operator /= np.interp(times_ms, level_times_ms, factors)
    return operator


def level_change(spectra: Spectra, q: float, *, start_ms: float, gain_limit_db: float) -> tuple[Floats, bool]:
    """The smooth factor by which inverse Q raises the signal's RMS at each of the spectra's times.

    Also whether the seismic seems to have had a gain for that already: its level is more even without the factor.
    """
    signal = np.maximum(spectra.signal, TINY)
    travelled_s = np.maximum(spectra.times_ms - start_ms, 0) / 1000
    gain = _stabilised_gain(spectra.frequencies_hz * travelled_s[:, None], q, gain_limit_db)
    log_rms = np.log(np.sum(signal, axis=1)) / 2
    log_rms_after = np.log(np.sum(signal * gain**2, axis=1)) / 2
    parabola = np.column_stack([travelled_s, travelled_s**2])
    log_rise = parabola @ np.linalg.lstsq(parabola, log_rms_after - log_rms)[0]
    seems_gained = bool(np.std(log_rms) < np.std(log_rms + log_rise))
    return np.exp(log_rise), seems_gained


def _stabilised_gain(cycles: Floats, q: float, limit_db: float) -> Floats:
    """`(B + s) / (B^2 + s)`, with the s that makes its peak the limit."""
    limit = 10 ** (limit_db / 20)
    stabiliser = 1 / (4 * limit * (limit - 1)) if limit > 1 else PHASE_ONLY_STABILISER
    amplitude = np.exp(-np.pi * cycles / q)
    return np.asarray((amplitude + stabiliser) / (amplitude**2 + stabiliser))
