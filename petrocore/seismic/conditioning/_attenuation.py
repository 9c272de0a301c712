"""Attenuation with a constant Q: its estimate from the seismic, and its inverse."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.conditioning._spectra import Spectra

FEWEST_WINDOWS = 5
ITERATIONS = 20
LEAKAGE = 1e-3
"""Power under this fraction of a window's peak counts for little, since the taper leaks some of the peak there."""
LOWEST_HZ = 12.0
"""Three cycles in a window. Below that the taper smears the spectrum enough to overstate Q."""


@dataclass(frozen=True)
class QEstimate:
    """The apparent Q: scattering, and any change with time in the colour of the reflectivity, count as attenuation."""

    inverse_q: float
    standard_error: float
    """Of ``inverse_q``, from leaving out each window in turn."""

    @property
    def q(self) -> float | None:
        """None where the loss of high frequencies is within two standard errors of none."""
        return 1 / self.inverse_q if self.inverse_q > max(2 * self.standard_error, 1e-4) else None


def estimate_q(traces: Floats, times_ms: Floats) -> QEstimate:
    """Q from a section of neighbouring traces, as (traces, samples). See ``q_from_spectra``."""
    return q_from_spectra(Spectra.of([np.atleast_2d(traces)], times_ms))


def q_from_spectra(spectra: Spectra) -> QEstimate:
    """Fit P(t, f) = exp(a(t) + b(f) - 2 pi f t / Q) + noise to the power, by Whittle's likelihood.

    a(t) takes up any gain and b(f) the source, so this is the spectral ratio of every pair of windows at once. Noise is
    modelled, not cut off: a cut keeps the values that are high by chance, and so overstates Q. It does not hold after
    time-variant filtering or whitening. Raises MissingDataError on less than about 0.8 s of data.
    """
    # With no neighbours to compare, the highest frequencies stand for the noise.
    floor = np.median(spectra.power[:, -len(spectra.frequencies_hz) // 8 :], axis=1, keepdims=True) / np.log(2)
    measured = np.full_like(spectra.power, np.nan) if spectra.noise is None else spectra.noise
    noise = np.where(np.isnan(measured), floor, measured)
    clear = spectra.power > 3 * noise
    windows = clear.sum(axis=1) >= 4
    band = (spectra.frequencies_hz >= LOWEST_HZ) & (clear.sum(axis=0) >= 2)
    if windows.sum() < FEWEST_WINDOWS or band.sum() < 4:
        raise MissingDataError("Q needs about 0.8 s of seismic with signal above the noise")
    leakage = LEAKAGE * spectra.power.max(axis=1, keepdims=True)
    power, noise = (values[np.ix_(windows, band)] for values in (spectra.power + leakage, noise + leakage))
    decay = -2 * np.pi * spectra.times_ms[windows, None] / 1000 * spectra.frequencies_hz[band]
    _, fitted = _fit(decay, np.log(power), (1 - np.minimum(noise / power, 0.99)) ** 2)
    for _ in range(ITERATIONS):
        signal = np.maximum(np.exp(fitted), 1e-3 * noise)
        weights, wanted = (signal / (signal + noise)) ** 2, fitted + (power - signal - noise) / signal
        slope, target = _fit(decay, wanted, weights)
        fitted += (target - fitted) / max(1, np.abs((target - fitted) * weights).max())
    others = [_fit(decay, wanted, weights * kept[:, None])[0] for kept in 1 - np.eye(len(power))]
    # Windows overlap by half, so neighbours share some of their errors.
    return QEstimate(slope, float(np.sqrt(1.2 * (len(power) - 1) * np.var(others))))


def _fit(decay: Floats, values: Floats, weights: Floats) -> tuple[float, Floats]:
    """Weighted least squares for values = row term + column term + slope * decay: the slope, and the fitted values."""
    by_row = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=0)) - weights.T @ by_row, 1e-12, hermitian=True)

    def unexplained(table: Floats) -> Floats:
        centred = table - np.sum(by_row * table, axis=1, keepdims=True)
        columns = inverse @ np.sum(weights * centred, axis=0)
        return np.asarray(centred - columns + (by_row @ columns)[:, None])

    decay, left = unexplained(decay), unexplained(values)
    slope = float(np.sum(weights * decay * left) / max(np.sum(weights * decay**2), 1e-300))
    return slope, values - left + slope * decay


def inverse_q_operator(
    times_ms: Floats,
    q: float,
    *,
    reference_hz: float,
    start_ms: float = 0.0,
    gain_limit_db: float = 20.0,
) -> NDArray[np.float32]:
    """The matrix that, applied as ``traces @ matrix``, undoes the attenuation suffered since ``start_ms``.

    After a time t, frequency f has the amplitude B = exp(-pi f t / Q) and is early by t ln(f / reference) / (pi Q).
    The phase is restored in full. The gain is (B + s) / (B^2 + s), which is 1 / B while the signal is strong, peaks at
    the limit, and falls back to 1 where only noise can be left.
    """
    count, interval = len(times_ms), float(times_ms[1] - times_ms[0]) / 1000
    size = 1 << (count + count // 2).bit_length()
    frequencies = np.fft.rfftfreq(size, interval)
    dispersion = np.log(np.maximum(frequencies, frequencies[1]) / reference_hz) / (np.pi * q)
    operator = np.empty((count, count), np.float32)
    for first in range(0, count, 128):
        samples = np.arange(first, min(first + 128, count))
        travelled = np.maximum(times_ms[samples, None] - start_ms, 0) / 1000
        gain = _gain(frequencies * travelled, q, gain_limit_db)
        arrival = samples[:, None] * interval - travelled * dispersion
        operator[:, samples] = np.fft.irfft(gain * np.exp(-2j * np.pi * frequencies * arrival), size)[:, :count].T
    return operator


def _gain(cycles: Floats, q: float, limit_db: float) -> Floats:
    limit, left = 10 ** (limit_db / 20), np.exp(-np.pi * cycles / q)
    stabiliser = 1 / (4 * limit * (limit - 1)) if limit > 1 else 1e12
    return np.asarray((left + stabiliser) / (left**2 + stabiliser))


def level_change(spectra: Spectra, q: float, *, start_ms: float, gain_limit_db: float) -> tuple[Floats, bool]:
    """The smooth factor by which inverse Q raises the signal's RMS at each of the spectra's times, and whether the
    seismic seems to have had a gain for that already: its level is more even without the factor than with it."""
    signal = np.maximum(spectra.signal, 1e-300)
    travelled = np.maximum(spectra.times_ms - start_ms, 0) / 1000
    gain = _gain(spectra.frequencies_hz * travelled[:, None], q, gain_limit_db)
    level, raised = (np.log(np.sum(power, axis=1)) / 2 for power in (signal, signal * gain**2))
    trend = np.column_stack([travelled, travelled**2])
    change = trend @ np.linalg.lstsq(trend, raised - level)[0]
    return np.exp(change), bool(np.std(level) < np.std(level + change))
