"""Model-based inversion: damped least squares about a background, regularised along the dips."""

from dataclasses import dataclass, field

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.dips import Scales, Structure
from petrocore.seismic.gridded import Block
from petrocore.seismic.solvers._modelling import (
    along_time,
    convolution_matrix,
    impedance_kernel,
    modelling_matrix,
)
from petrocore.seismic.solvers._recipe import BAND_NOISE, Recipe, pass_weights

PRIOR_CORNER_HZ = 3.0
"""Below this frequency the prior's spectrum is flat."""

_NEGLIGIBLE = 0.02
"""A mode whose power is under this share of the damping would be kept by less than this share."""
_BOUND_ITERATIONS = 60
_BOUND_PENALTY = 4
"""ADMM's penalty, over the mean variance of the posterior. It sets only how fast the iterations settle."""


def prior_covariance(samples: int, interval_ms: float, slope: float) -> Floats:
    """The correlation between every two samples of a departure whose power falls as frequency^-slope."""
    frequency = np.fft.rfftfreq(4 * samples, interval_ms / 1000)
    correlation = np.fft.irfft((frequency**2 + PRIOR_CORNER_HZ**2) ** (-slope / 2))[:samples]
    index = np.arange(samples)
    return np.asarray(correlation[np.abs(index[:, None] - index)] / correlation[0])


@dataclass(frozen=True)
class _Modes:
    """The eigenvectors of G C G', strongest first. Each matrix has a row per mode."""

    peak: float
    power: Floats
    """As a share of the peak."""
    of_seismic: Block
    of_background: Block
    to_departure: Block

    def weights(self, scales: Scales, recipe: Recipe) -> Block:
        """By pass of smoothing and mode. Modes that the damping all but removes are left out."""
        power = self.power[self.power > _NEGLIGIBLE * min(recipe.damping, 1)]
        roughness = recipe.lateral_traces**2 * scales.squared_wavenumbers[:, None]
        gains = 1 / (power + recipe.damping + (recipe.damping + BAND_NOISE * power) * roughness)
        return pass_weights(gains if recipe.lateral_traces else gains[:1])


@dataclass(frozen=True)
class ModelBased:
    """The departure C G' (G C G' + N (1 + L^2 k^2))^-1 (seismic - G background).

    G is the modelling, C the prior covariance, N the noise, L `lateral_traces` and k the wavenumber along the dips.
    One eigendecomposition of G C G' solves for time, and a split into lateral bands for space: nothing iterates. The
    model runs on beyond both ends of the trace, so reflections from outside it are not forced into it.
    It is the mean of the posterior of a linear Gaussian problem: Tarantola (2005).
    """

    wavelet: Floats
    samples: int
    interval_ms: float
    _modes_by_slope: dict[float, _Modes] = field(default_factory=dict, init=False, repr=False)

    def on_block(
        self, seismic: Block, background: Block, structure: Structure | None, scales: Scales, recipe: Recipe
    ) -> Block:
        modes = self._modes(recipe.prior_slope)
        weights = modes.weights(scales, recipe)
        rank = weights.shape[1]
        misfit = along_time(seismic, modes.of_seismic[:rank] / np.float32(recipe.wavelet_scale))
        misfit -= along_time(background, modes.of_background[:rank])
        # Coarsest first, so that one pass smooths all the bands that need it. Smoothing comes after the inverse in
        # time, which would blow up any low frequencies that it leaked.
        departure = along_time(misfit, modes.to_departure[:rank].T * weights[-1])
        if structure:
            for index in reversed(range(scales.passes)):
                structure.smooth(departure, index)
                departure += along_time(misfit, modes.to_departure[:rank].T * weights[index])
        return departure

    def on_trace(self, smoothed: Block, background: Block, scales: Scales, recipe: Recipe) -> Block:
        modes = self._modes(recipe.prior_slope)
        weights = modes.weights(scales, recipe)
        rank = weights.shape[1]
        misfit = smoothed[: len(weights)] @ modes.of_seismic[:rank].T / np.float32(recipe.wavelet_scale)
        misfit -= modes.of_background[:rank] @ background
        return np.asarray((weights * misfit).sum(axis=0) @ modes.to_departure[:rank])

    def bound(self, departure: Block, limit: float, recipe: Recipe) -> None:
        """In place, bring each trace within +-limit at the least cost to its fit, by ADMM (Boyd et al., 2011).

        Clipping would leave the side lobes of what it cut; this moves the samples around to make up for it.
        """
        traces = departure.reshape(-1, self.samples)
        outside = np.flatnonzero((traces.max(axis=1) > limit) | (traces.min(axis=1) < -limit))
        if not len(outside):
            return
        posterior = self._posterior_covariance(recipe)
        posterior *= _BOUND_PENALTY / np.mean(np.diag(posterior))
        step = np.linalg.solve(np.eye(self.samples) + posterior, posterior).astype(np.float32)
        free = traces[outside]
        held = np.clip(free, -limit, limit)
        excess = np.zeros_like(free)
        for _ in range(_BOUND_ITERATIONS):
            excess += free + (held - excess - free) @ step
            held = np.clip(excess, -limit, limit)
            excess -= held
        traces[outside] = held

    def _posterior_covariance(self, recipe: Recipe) -> Floats:
        """C - C G' (G C G' + N)^-1 G C, for one trace."""
        modes = self._modes(recipe.prior_slope)
        half = len(impedance_kernel(self.wavelet)) // 2
        resolved = modes.to_departure * np.sqrt(modes.peak / (modes.power + recipe.damping))[:, None]
        prior = prior_covariance(self.samples + 2 * half, self.interval_ms, recipe.prior_slope)[half:-half, half:-half]
        return np.asarray(prior - resolved.T @ resolved)

    def _modes(self, slope: float) -> _Modes:
        if slope not in self._modes_by_slope:
            self._modes_by_slope[slope] = self._decompose(slope)
        return self._modes_by_slope[slope]

    def _decompose(self, slope: float) -> _Modes:
        kernel = impedance_kernel(self.wavelet)
        half = len(kernel) // 2
        modelling = convolution_matrix(kernel, self.samples)
        cross_covariance = modelling @ prior_covariance(modelling.shape[1], self.interval_ms, slope)
        power, vectors = np.linalg.eigh(cross_covariance @ modelling.T)
        peak = float(power[-1])
        modes = np.ascontiguousarray(vectors[:, ::-1].T)
        return _Modes(
            peak=peak,
            power=np.maximum(power[::-1] / peak, 0),
            of_seismic=modes.astype(np.float32),
            of_background=(modes @ modelling_matrix(self.wavelet, self.samples)).astype(np.float32),
            to_departure=(modes @ cross_covariance[:, half:-half] / peak).astype(np.float32),
        )
