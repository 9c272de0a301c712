"""Model-based inversion: damped least squares about a background, regularised along the dips."""

from functools import cached_property

import numpy as np

from petrocore._arrays import Floats
from petrocore.seismic._dips import Scales, Structure
from petrocore.seismic._modelling import Block, along_time, convolution_matrix, impedance_kernel, modelling_matrix
from petrocore.seismic._recipe import BAND_NOISE, Recipe, pass_weights

PRIOR_CORNER_HZ = 3.0
PRIOR_SLOPE = 1.5
"""Above the corner, the power of the departure falls as frequency^-slope, as that of impedance logs does."""

_NEGLIGIBLE = 0.02
_BOUND_ITERATIONS = 60


def prior_covariance(samples: int, interval_ms: float) -> Floats:
    """The correlation of the departure from the background between every two samples."""
    frequency = np.fft.rfftfreq(4 * samples, interval_ms / 1000)
    correlation = np.fft.irfft((frequency**2 + PRIOR_CORNER_HZ**2) ** (-PRIOR_SLOPE / 2))[:samples]
    index = np.arange(samples)
    return np.asarray(correlation[np.abs(index[:, None] - index)] / correlation[0])


class ModelBased:
    """The departure C G' (G C G' + N (1 + L^2 k^2))^-1 (seismic - G background).

    G is the modelling, C the prior covariance, N the noise, L ``lateral_traces`` and k the wavenumber along the dips.
    One eigendecomposition of G C G' solves for time, and a split into lateral bands for space: nothing iterates. The
    model runs on beyond both ends of the trace, so reflections from outside it are not forced into it.
    """

    def __init__(self, wavelet: Floats, samples: int, interval_ms: float) -> None:
        kernel = impedance_kernel(wavelet)
        inside = slice(len(kernel) // 2, len(kernel) // 2 + samples)
        modelling = convolution_matrix(kernel, samples)
        prior = prior_covariance(modelling.shape[1], interval_ms)
        cross = modelling @ prior
        power, modes = np.linalg.eigh(cross @ modelling.T)
        self._peak = power[-1]
        self._power = np.maximum(power[::-1] / self._peak, 0)
        modes = np.ascontiguousarray(modes[:, ::-1].T)
        self._of_seismic = modes.astype(np.float32)
        self._of_background = (modes @ modelling_matrix(wavelet, samples)).astype(np.float32)
        self._to_departure = (modes @ cross[:, inside] / self._peak).astype(np.float32)
        self._prior_row = prior[0, :samples].copy()

    def on_block(
        self, seismic: Block, background: Block, structure: Structure | None, scales: Scales, recipe: Recipe
    ) -> Block:
        weights = self._weights(scales, recipe)
        rank = weights.shape[1]
        misfit = along_time(seismic, self._of_seismic[:rank] / np.float32(recipe.wavelet_scale))
        misfit -= along_time(background, self._of_background[:rank])
        # Coarsest first, so that one pass smooths all the bands that need it. Smoothing comes after the inverse in
        # time, which would blow up any low frequencies that it leaked.
        departure = along_time(misfit, self._to_departure[:rank].T * weights[-1])
        if structure:
            for index in reversed(range(scales.passes)):
                structure.smooth(departure, index)
                departure += along_time(misfit, self._to_departure[:rank].T * weights[index])
        return departure

    def on_trace(self, smoothed: Block, background: Block, scales: Scales, recipe: Recipe) -> Block:
        weights = self._weights(scales, recipe)
        rank = weights.shape[1]
        misfit = smoothed[: len(weights)] @ self._of_seismic[:rank].T / np.float32(recipe.wavelet_scale)
        misfit -= self._of_background[:rank] @ background
        return np.asarray((weights * misfit).sum(axis=0) @ self._to_departure[:rank])

    def _weights(self, scales: Scales, recipe: Recipe) -> Block:
        """By pass and mode. Modes that the damping all but removes are left out."""
        power = self._power[self._power > _NEGLIGIBLE * min(recipe.damping, 1)]
        roughness = recipe.lateral_traces**2 * scales.squared_wavenumbers[:, None]
        gains = 1 / (power + recipe.damping + (recipe.damping + BAND_NOISE * power) * roughness)
        return pass_weights(gains if recipe.lateral_traces else gains[:1])

    def bound(self, departure: Block, limit: float, damping: float) -> None:
        """In place, bring each trace within +-limit at the least cost to its fit, by ADMM.

        Clipping would leave the side lobes of what it cut; this moves the samples around to make up for it.
        """
        traces = departure.reshape(-1, departure.shape[-1])
        outside = np.flatnonzero((traces.max(axis=1) > limit) | (traces.min(axis=1) < -limit))
        if not len(outside):
            return
        resolved = self._to_departure * np.sqrt(self._peak / (self._power + damping))[:, None]
        posterior = self._prior - resolved.T @ resolved
        posterior *= 4 / np.mean(np.diag(posterior))
        step = np.linalg.solve(np.eye(len(posterior)) + posterior, posterior).astype(np.float32)
        free = traces[outside]
        held, excess = np.clip(free, -limit, limit), np.zeros_like(free)
        for _ in range(_BOUND_ITERATIONS):
            excess += free + (held - excess - free) @ step
            held = np.clip(excess, -limit, limit)
            excess -= held
        traces[outside] = held

    @cached_property
    def _prior(self) -> Floats:
        index = np.arange(len(self._prior_row))
        return np.asarray(self._prior_row[np.abs(index[:, None] - index)])
