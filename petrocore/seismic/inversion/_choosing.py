"""Choosing an inversion's recipe at the wells. The fit to the seismic plays no part: noise can be fitted too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.dips import Scales
from petrocore.seismic.gridded import Block
from petrocore.seismic.log_filters import bridge_gaps
from petrocore.seismic.solvers import Method, Recipe, Solver, impedance_kernel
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
"""A few wells cannot tell apart errors within half a per cent of each other."""
_LEAST_WEIGHT = 0.1
"""So much of the seismic is always kept."""
_KNOTS = 6
"""Of the curve that corrects the wavelet's spectrum."""
_BAND_EDGE = 0.1
"""The knots span the frequencies at which the wavelet has this share of its peak amplitude: -20 dB."""
_SPECTRUM_DOUBT = 0.5
"""The standard deviation of the correction at a knot, before the wells are seen."""
_LEAST_SPECTRUM = 0.25
"""No frequency is cut to under this share, as the inversion would raise its noise as much."""
_TINY = 1e-30


@dataclass(frozen=True)
class Trial:
    """One well's evidence, along its path."""

    smoothed: Block
    """The seismic, then the same after each pass of lateral smoothing."""
    log_impedance: Floats
    """NaN where it is not to be scored."""
    background: Floats
    """It must not hold this well's own answer, or the best recipe would be to ignore the seismic."""

    @property
    def logged(self) -> Mask:
        return np.isfinite(self.log_impedance)


def _synthetic(wavelet: Floats, trials: Sequence[Trial]) -> Floats:
    """Of all the wells, end to end, where they have logs."""
    kernel = impedance_kernel(wavelet)
    synthetics = []
    for trial in trials:
        extended_log = np.pad(bridge_gaps(trial.log_impedance), len(kernel) // 2, "edge")
        synthetics.append(np.convolve(extended_log, kernel, "valid")[trial.logged])
    return np.concatenate(synthetics)


def _recorded(trials: Sequence[Trial]) -> Floats:
    return np.concatenate([trial.smoothed[0, trial.logged] for trial in trials], dtype=np.float64)


def regressed_scale(wavelet: Floats, trials: Sequence[Trial]) -> float:
    """The factor on the wavelet that makes the wells' synthetics fit the seismic best; 1 if they oppose it."""
    synthetic = _synthetic(wavelet, trials)
    cross = float(synthetic @ _recorded(trials))
    return cross / float(synthetic @ synthetic) if cross > 0 else 1.0


def reshaped_wavelet(wavelet: Floats, trials: Sequence[Trial]) -> Floats:
    """The wavelet with its phase, and its amplitude spectrum corrected by a smooth curve fitted at the wells.

    A wavelet taken from the seismic's spectrum holds the colour of the reflectivity too, which is seldom white. That
    costs a tie little, but an inversion divides by it. Short logs earn little correction.
    """
    bands, spectrum = _split_into_bands(wavelet)
    synthetics = np.array([_synthetic(band, trials) for band in bands]) * regressed_scale(wavelet, trials)
    misfit = _recorded(trials) - synthetics.sum(axis=0)
    # Neighbouring samples of a band-limited misfit are not independent.
    noise = np.mean(misfit**2) * len(spectrum) * np.sum(spectrum**4) / np.sum(spectrum**2) ** 2
    ridge = max(float(noise), _TINY) / _SPECTRUM_DOUBT**2 * np.eye(_KNOTS)
    change = np.linalg.solve(synthetics @ synthetics.T + ridge, synthetics @ misfit)
    return np.asarray(np.maximum(1 + change, _LEAST_SPECTRUM) @ bands)


def _split_into_bands(wavelet: Floats) -> tuple[Floats, Floats]:
    """Wavelets, half as long again, that add up to this one, each about one knot; and its amplitude spectrum."""
    half = len(wavelet) // 2 + len(wavelet) // 4
    size = 16 * half
    spectrum = np.fft.rfft(np.pad(wavelet, len(wavelet) // 4), size)
    amplitude = np.abs(spectrum)
    in_band = np.flatnonzero(amplitude > _BAND_EDGE * amplitude.max())
    # Closer together at low frequencies, where an error costs the impedance most.
    knots = np.linspace(np.sqrt(in_band[0]), np.sqrt(in_band[-1]), _KNOTS) ** 2
    triangles = np.array([np.interp(np.arange(len(spectrum)), knots, unit) for unit in np.eye(_KNOTS)])
    bands = np.fft.irfft(triangles * spectrum, size)[:, : 2 * half + 1] * cosine_taper(2 * half + 1, 1 / 6)
    return bands, amplitude


def choose_recipe(
    solver: Solver, method: Method, wavelet: Floats, scales: Scales, trials: Sequence[Trial], given: Mapping[str, Any]
) -> Recipe:
    """The recipe that brings the inversion nearest to the logs, keeping the fields that are `given`.

    Of those within half a per cent of the best, the safest wins: a few wells cannot tell them apart.
    """
    logged_departure = np.concatenate([(trial.log_impedance - trial.background)[trial.logged] for trial in trials])

    def inverted(trial: Trial, recipe: Recipe) -> Block:
        return solver.on_trace(trial.smoothed, trial.background.astype(np.float32), scales, recipe)[trial.logged]

    def scored(recipe: Recipe) -> tuple[Recipe, float]:
        """The recipe with its least-squares weight, and its error."""
        departure = np.concatenate([inverted(trial, recipe) for trial in trials])
        best_weight = float(np.clip(logged_departure @ departure / max(departure @ departure, _TINY), _LEAST_WEIGHT, 1))
        weight = given.get("weight", round(best_weight, 2))
        return replace(recipe, weight=weight), float(np.linalg.norm(logged_departure - weight * departure))

    def best(start: Recipe, **ladders: Sequence[float]) -> Recipe:
        free = {key: ladder for key, ladder in ladders.items() if key not in given}
        changes = [dict(zip(free, values, strict=True)) for values in product(*free.values())]
        tried = [scored(replace(start, **change)) for change in changes]
        least_error = min(error for _, error in tried)
        return next(recipe for recipe, error in tried if error <= least_error * _AS_GOOD)

    scale = regressed_scale(wavelet, trials)
    recipe = replace(Recipe(wavelet_scale=scale), **given)
    dampings = DAMPINGS.get(method, (recipe.damping,))
    lateral_traces = LATERAL_TRACES if scales.passes else (0.0,)
    recipe = best(recipe, damping=dampings, lateral_traces=lateral_traces)
    if method == "model-based":
        recipe = best(recipe, prior_slope=PRIOR_SLOPES, damping=dampings)
        recipe = best(recipe, damping=dampings, lateral_traces=lateral_traces)
    recipe = best(recipe, wavelet_scale=[scale * factor for factor in SCALE_FACTORS])
    return best(recipe, damping=dampings)
