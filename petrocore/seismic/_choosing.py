"""Choosing an inversion's recipe at the wells. The fit to the seismic plays no part: noise can be fitted too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from petrocore._arrays import Floats
from petrocore.seismic._dips import Scales
from petrocore.seismic._modelling import Block, bridge_gaps, impedance_kernel
from petrocore.seismic._recipe import Method, Recipe, Solver

DAMPINGS: Mapping[Method, Sequence[float]] = {
    "model-based": (3.0, 1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0003, 0.0001),
    "sparse-spike": (0.1, 0.03, 0.01, 0.003, 0.001),
}
LATERAL_TRACES = (0.0, 3.0, 10.0, 30.0)
SCALE_FACTORS = (1.0, 1.25, 1.6, 2.0)
"""Each ladder runs from the most cautious value. The factors multiply the regressed scale, which errors in the logs
and their times can only lower."""

_AS_GOOD = 1.005
_LEAST_WEIGHT = 0.1


@dataclass(frozen=True)
class Trial:
    """One well's evidence, along its path."""

    smoothed: Block
    """The seismic, then the same after each pass of lateral smoothing."""
    log_impedance: Floats
    """NaN where it is not to be scored."""
    background: Floats
    """It must not hold this well's own answer, or the best recipe would be to ignore the seismic."""


def regressed_scale(wavelet: Floats, trials: Sequence[Trial]) -> float:
    """The factor on the wavelet that makes the wells' synthetics fit the seismic best; 1 if they oppose it."""
    kernel = impedance_kernel(wavelet)
    shared = energy = 0.0
    for trial in trials:
        logged = np.isfinite(trial.log_impedance)
        padded = np.pad(bridge_gaps(trial.log_impedance), len(kernel) // 2, "edge")
        synthetic = np.convolve(padded, kernel, "valid")[logged]
        shared += float(synthetic @ trial.smoothed[0, logged])
        energy += float(synthetic @ synthetic)
    return float(shared / energy) if shared > 0 else 1.0


def choose_recipe(
    solver: Solver, method: Method, wavelet: Floats, scales: Scales, trials: Sequence[Trial], given: Mapping[str, Any]
) -> Recipe:
    """The recipe that brings the inversion nearest to the logs, keeping the fields that are ``given``.

    Of those within half a per cent of the best, the most cautious wins: a few wells cannot tell them apart.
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
    recipe = best(recipe, wavelet_scale=[scale * factor for factor in SCALE_FACTORS])
    return best(recipe, damping=dampings)
