"""The estimate of a constant Q from the seismic."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.errors import MissingDataError
from petrocore.seismic.conditioning._spectra import MEDIAN_OVER_MEAN_POWER, TINY, Spectra

FEWEST_WINDOWS = 5
"""About 0.8 s of seismic."""
FEWEST_FREQUENCIES = 4
CLEAR_OF_NOISE = 3
"""Power over this many times the noise is surely signal: noise alone reaches it once in twenty."""
LOWEST_HZ = 12.0
"""Three cycles in a window. Below that the taper smears the spectrum enough to overstate Q."""
LEAKAGE = 1e-3
"""Power under this fraction of a window's peak counts for little, since the taper leaks some of the peak there."""
ITERATIONS = 20
OVERLAP_VARIANCE = 1.2
"""Windows overlap by half, so neighbours share some of their errors, and the jackknife's variance is too low."""
LEAST_INVERSE_Q = 1e-4
"""A Q over 10,000 is no attenuation."""


@dataclass(frozen=True)
class QEstimate:
    """The apparent Q: scattering, and any change with time in the colour of the reflectivity, count as attenuation."""

    inverse_q: float
    standard_error: float
    """Of `inverse_q`, from leaving out each window in turn."""

    @property
    def q(self) -> float | None:
        """None where the loss of high frequencies is within two standard errors of none."""
        is_measurable = self.inverse_q > max(2 * self.standard_error, LEAST_INVERSE_Q)
        return 1 / self.inverse_q if is_measurable else None


def estimate_q(traces: Floats, times_ms: Floats) -> QEstimate:
    """The quality factor Q of a section of neighbouring traces, as (traces, samples), at two-way times in ms.

    Fits `P(t, f) = exp(a(t) + b(f) - 2 pi f t / Q) + noise` to the power at time t, in s, and frequency f, in Hz, by
    the likelihood of Whittle (1953). `a(t)` takes up any gain and `b(f)` the source, so this is the spectral ratio
    method (Tonn, 1991) for every pair of windows at once. Noise is modelled, not cut off: a cut keeps the values that
    are high by chance, and so overstates Q.

    It does not hold after time-variant filtering or whitening. Raises `MissingDataError` on less than about 0.8 s of
    data.
    """
    return q_from_spectra(Spectra.of([np.atleast_2d(traces)], times_ms))


def q_from_spectra(spectra: Spectra) -> QEstimate:
    """The fit of `estimate_q`, to spectra that are already measured."""
    noise = _noise_power(spectra)
    clear = spectra.power > CLEAR_OF_NOISE * noise
    windows = clear.sum(axis=1) >= FEWEST_FREQUENCIES
    # A ratio takes two windows.
    band = (spectra.frequencies_hz >= LOWEST_HZ) & (clear.sum(axis=0) >= 2)
    if windows.sum() < FEWEST_WINDOWS or band.sum() < FEWEST_FREQUENCIES:
        raise MissingDataError("Q needs about 0.8 s of seismic with signal above the noise")

    leakage = LEAKAGE * spectra.power.max(axis=1, keepdims=True)
    usable = np.ix_(windows, band)
    decay = -2 * np.pi * spectra.times_ms[windows, None] / 1000 * spectra.frequencies_hz[band]
    return _maximise_likelihood(decay, (spectra.power + leakage)[usable], (noise + leakage)[usable])


def _noise_power(spectra: Spectra) -> Floats:
    """With no neighbours to compare, the highest eighth of the frequencies stands for the noise."""
    highest_frequencies = spectra.power[:, -len(spectra.frequencies_hz) // 8 :]
    floor = np.median(highest_frequencies, axis=1, keepdims=True) / MEDIAN_OVER_MEAN_POWER
    measured = np.full_like(spectra.power, np.nan) if spectra.noise is None else spectra.noise
    return np.where(np.isnan(measured), floor, measured)


def _maximise_likelihood(decay: Floats, power: Floats, noise: Floats) -> QEstimate:
    """By iteratively reweighted least squares. `decay` is `-2 pi f t`, so the slope against it is 1 / Q."""
    signal_share = 1 - np.minimum(noise / power, 0.99)
    _, log_signal = _fit_slope(decay, np.log(power), signal_share**2)
    for _ in range(ITERATIONS):
        signal = np.maximum(np.exp(log_signal), 1e-3 * noise)
        weights = (signal / (signal + noise)) ** 2
        linearised = log_signal + (power - signal - noise) / signal
        inverse_q, fitted = _fit_slope(decay, linearised, weights)
        step = fitted - log_signal
        # The linearisation holds only for small steps.
        log_signal += step / max(1, np.abs(step * weights).max())
    return QEstimate(inverse_q, _jackknife_error(decay, linearised, weights))


def _jackknife_error(decay: Floats, values: Floats, weights: Floats) -> float:
    """The standard error of the slope, from leaving out each window in turn."""
    window_count = len(values)
    slopes = [_fit_slope(decay, values, weights * kept[:, None])[0] for kept in 1 - np.eye(window_count)]
    return float(np.sqrt(OVERLAP_VARIANCE * (window_count - 1) * np.var(slopes)))


def _fit_slope(decay: Floats, values: Floats, weights: Floats) -> tuple[float, Floats]:
    """Weighted least squares for values = row term + column term + slope * decay: the slope, and the fitted values."""
    row_weights = weights / np.maximum(weights.sum(axis=1, keepdims=True), TINY)
    normal_matrix = np.diag(weights.sum(axis=0)) - weights.T @ row_weights
    inverse = np.linalg.pinv(normal_matrix, 1e-12, hermitian=True)

    def without_row_and_column_terms(table: Floats) -> Floats:
        centred = table - np.sum(row_weights * table, axis=1, keepdims=True)
        column_terms = inverse @ np.sum(weights * centred, axis=0)
        return np.asarray(centred - column_terms + (row_weights @ column_terms)[:, None])

    decay_residual = without_row_and_column_terms(decay)
    value_residual = without_row_and_column_terms(values)
    covariance = np.sum(weights * decay_residual * value_residual)
    slope = float(covariance / max(np.sum(weights * decay_residual**2), TINY))
    return slope, values - value_residual + slope * decay_residual
