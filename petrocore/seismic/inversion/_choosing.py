"""Choosing an inversion's recipe at the wells. The fit to the seismic plays no part: noise can be fitted too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.seismic.inversion._dips import Scales
from petrocore.seismic.inversion._modelling import Block, bridge_gaps, impedance_kernel
from petrocore.seismic.inversion._recipe import Method, Recipe, Solver
from petrocore.seismic.wavelets import cosine_taper

DAMPINGS: Mapping[Method, Sequence[float]] = {
    "model-based": (3.0, 1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0003, 0.0001),
    "sparse-spike": (0.1, 0.03, 0.01, 0.003, 0.001),
}
LATERAL_TRACES = (10.0, 3.0, 0.0, 30.0)
PRIOR_SLOPES = (0.75, 0.0, 1.5)
SCALE_FACTORS = (1.0, 1.25, 1.6, 2.0)
"""Each ladder runs from the value that is safest without evidence. The factors multiply the regressed scale, which
errors in the logs and their times can only lower."""

_AS_GOOD = 1.005
_LEAST_WEIGHT = 0.1
_KNOTS = 6
_SPECTRUM_DOUBT = 0.5
_LEAST_SPECTRUM = 0.25


@dataclass(frozen=True)
class Trial:
    """One well's evidence, along its path."""

    smoothed: Block
    """The seismic, then the same after each pass of lateral smoothing."""
    log_impedance: Floats
    """NaN where it is not to be scored."""
    background: Floats
    """It must not hold this well's own answer, or the best recipe would be to ignore the seismic."""


def _synthetic(wavelet: Floats, trials: Sequence[Trial]) -> Floats:
    """Of all the wells, end to end, where they have logs."""
    kernel = impedance_kernel(wavelet)
    logs = [trial.log_impedance for trial in trials]
    whole = [np.convolve(np.pad(bridge_gaps(log), len(kernel) // 2, "edge"), kernel, "valid") for log in logs]
    return np.concatenate(whole)[np.isfinite(np.concatenate(logs))]


def _recorded(trials: Sequence[Trial]) -> Floats:
    return np.concatenate([trial.smoothed[0, np.isfinite(trial.log_impedance)] for trial in trials], dtype=np.float64)


def regressed_scale(wavelet: Floats, trials: Sequence[Trial]) -> float:
    """The factor on the wavelet that makes the wells' synthetics fit the seismic best; 1 if they oppose it."""
    synthetic = _synthetic(wavelet, trials)
    shared = float(synthetic @ _recorded(trials))
    return shared / float(synthetic @ synthetic) if shared > 0 else 1.0


def reshaped_wavelet(wavelet: Floats, trials: Sequence[Trial]) -> Floats:
    """The wavelet with its phase, and its amplitude spectrum corrected by a smooth curve fitted at the wells.

    A wavelet taken from the seismic's spectrum holds the colour of the reflectivity too, which is seldom white. That
    costs a tie little, but an inversion divides by it. Short logs earn little correction.
    """
    half = len(wavelet) // 2 + len(wavelet) // 4
    size = 16 * half
    spectrum = np.fft.rfft(np.pad(wavelet, len(wavelet) // 4), size)
    band = np.flatnonzero(np.abs(spectrum) > 0.1 * np.abs(spectrum).max())
    knots = np.linspace(np.sqrt(band[0]), np.sqrt(band[-1]), _KNOTS) ** 2
    hats = np.array([np.interp(np.arange(len(spectrum)), knots, unit) for unit in np.eye(_KNOTS)])
    parts = np.fft.irfft(hats * spectrum, size)[:, : 2 * half + 1] * cosine_taper(2 * half + 1, 1 / 6)
    synthetics = np.array([_synthetic(part, trials) for part in parts]) * regressed_scale(wavelet, trials)
    misfit = _recorded(trials) - synthetics.sum(axis=0)
    # Neighbouring samples of a band-limited misfit are not independent.
    noise = np.mean(misfit**2) * len(spectrum) * np.sum(np.abs(spectrum) ** 4) / np.sum(np.abs(spectrum) ** 2) ** 2
    ridge = max(float(noise), 1e-30) / _SPECTRUM_DOUBT**2 * np.eye(_KNOTS)
    change = np.linalg.solve(synthetics @ synthetics.T + ridge, synthetics @ misfit)
    return np.asarray(np.maximum(1 + change, _LEAST_SPECTRUM) @ parts)


def choose_recipe(
    solver: Solver, method: Method, wavelet: Floats, scales: Scales, trials: Sequence[Trial], given: Mapping[str, Any]
) -> Recipe:
    """The recipe that brings the inversion nearest to the logs, keeping the fields that are ``given``.

    Of those within half a per cent of the best, the safest wins: a few wells cannot tell them apart.
    """
    logged = [np.isfinite(trial.log_impedance) for trial in trials]
    wanted = np.concatenate([(t.log_impedance - t.background)[rows] for t, rows in zip(trials, logged, strict=True)])
    backgrounds = [trial.background.astype(np.float32) for trial in trials]

    def weighed(recipe: Recipe) -> tuple[Recipe, float]:
        found = np.concatenate(
            [
                solver.on_trace(trial.smoothed, background, scales, recipe)[rows]
                for trial, background, rows in zip(trials, backgrounds, logged, strict=True)
            ]
        )
        fitted = float(np.clip(wanted @ found / max(found @ found, 1e-30), _LEAST_WEIGHT, 1))
        weight = given.get("weight", round(fitted, 2))
        return replace(recipe, weight=weight), float(np.linalg.norm(wanted - weight * found))

    def best(start: Recipe, **ladders: Sequence[float]) -> Recipe:
        free = {key: ladder for key, ladder in ladders.items() if key not in given}
        tried = [weighed(replace(start, **dict(zip(free, rung, strict=True)))) for rung in product(*free.values())]
        least = min(error for _, error in tried)
        return next(recipe for recipe, error in tried if error <= least * _AS_GOOD)

    scale = regressed_scale(wavelet, trials)
    recipe = replace(Recipe(wavelet_scale=scale), **given)
    dampings = DAMPINGS.get(method, (recipe.damping,))
    recipe = best(recipe, damping=dampings, lateral_traces=LATERAL_TRACES if scales.passes else (0.0,))
    if method == "model-based":
        recipe = best(recipe, prior_slope=PRIOR_SLOPES, damping=dampings)
        recipe = best(recipe, damping=dampings, lateral_traces=LATERAL_TRACES if scales.passes else (0.0,))
    recipe = best(recipe, wavelet_scale=[scale * factor for factor in SCALE_FACTORS])
    return best(recipe, damping=dampings)
