"""Acoustic impedance from post-stack seismic, by any of four methods."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from petrocore.common.arrays import Floats, Mask
from petrocore.seismic.dips import Scales, estimate_structure
from petrocore.seismic.gridded import Block
from petrocore.seismic.solvers._model_based import ModelBased
from petrocore.seismic.solvers._pieces import InPieces, piece_length
from petrocore.seismic.solvers._recipe import Method, Recipe, Solver
from petrocore.seismic.solvers._trace_inversions import USUAL_SLOPE, Coloured, Recursive, SparseSpike

_WILDEST = 3.0
"""No rock departs from its background by a factor of e^3. Keeps a spike in the seismic from overflowing."""


@dataclass(frozen=True)
class Design:
    """All that a solver depends on except its wavelet."""

    samples: int
    interval_ms: float
    method: Method = "model-based"
    cutoff_hz: float = 10.0
    """The background's highest frequency."""
    seismic_wavelet: Floats | None = None
    """Coloured inversion: the zero-phase wavelet of the seismic's mean spectrum. Without it, the tied wavelet."""
    slope: float = USUAL_SLOPE
    """Coloured inversion: the power of frequency that the logs' amplitude spectrum follows."""

    def solver(self, wavelet: Floats) -> Solver:
        length = piece_length(self.samples, len(wavelet))
        if length < self.samples:
            return InPieces(replace(self, samples=length).solver(wavelet), length)
        match self.method:
            case "model-based":
                return ModelBased(wavelet, self.samples, self.interval_ms)
            case "sparse-spike":
                return SparseSpike(wavelet, self.samples, self.interval_ms, self.cutoff_hz)
            case "recursive":
                return Recursive(wavelet, self.samples, self.interval_ms, self.cutoff_hz)
            case "coloured":
                spectrum = wavelet if self.seismic_wavelet is None else self.seismic_wavelet
                return Coloured(wavelet, spectrum, self.slope, self.samples, self.interval_ms, self.cutoff_hz)
        raise ValueError(f"{self.method!r} is not a method of inversion")


def invert_block(
    solver: Solver, seismic: Block, background: Block, live: Mask, scales: Scales, recipe: Recipe
) -> Block:
    """The departure of ln(impedance) from `background`, itself ln(impedance). Dead traces must hold zeros."""
    lateral = recipe.lateral_traces > 0 and scales.passes > 0
    structure = estimate_structure(seismic, live, scales.dip_reach) if lateral else None
    departure = solver.on_block(seismic, background, structure, scales, recipe)
    departure *= np.float32(recipe.weight)
    limit = recipe.limit
    piece_solver = solver.solver if isinstance(solver, InPieces) else solver
    if limit is None or not isinstance(piece_solver, ModelBased):
        return np.clip(departure, -_WILDEST, _WILDEST, out=departure)
    departure[~live] = 0

    def bounded(piece: slice) -> Block:
        part = np.ascontiguousarray(departure[..., piece])
        piece_solver.bound(part, limit, recipe)
        return part

    return solver.blend(bounded, departure.shape) if isinstance(solver, InPieces) else bounded(slice(None))


def invert(
    seismic: ArrayLike,
    wavelet: Floats,
    background: ArrayLike,
    interval_ms: float,
    *,
    method: Method = "model-based",
    recipe: Recipe | None = None,
    cutoff_hz: float = 10.0,
) -> Block:
    """Impedance, in the background's unit, for a trace, a line or a cube in memory. Time is the last axis.

        seismic = wavelet * d ln(impedance) / 2 + noise

    Holds for stacked, migrated seismic of primaries near normal incidence, with reflection coefficients under 0.3.
    Below the seismic's band the result is the background's. Russell (1988) reviews the methods.

    The centred `wavelet`, convolved with reflection coefficients, must give the seismic's amplitudes. `background`
    is a smooth impedance of the seismic's shape, or one trace of it for all. Traces of zeros are dead, and give 0.

    >>> impedance = invert(np.zeros((2, 50)), np.array([-0.5, 1.0, -0.5]), np.full(50, 6000.0), 4.0)
    >>> impedance.shape, float(impedance.max())
    ((2, 50), 0.0)
    """
    traces = np.ascontiguousarray(seismic, np.float32)
    if not 1 <= traces.ndim <= 3 or not np.isfinite(traces).all():
        raise ValueError("the seismic must be a trace, a line or a cube of finite numbers")
    block = traces.reshape((1,) * (3 - traces.ndim) + traces.shape)
    background_block = np.broadcast_to(np.asarray(background, np.float32), traces.shape).reshape(block.shape)
    if not background_block.min() > 0:
        raise ValueError("the background must be an impedance above 0 at every sample")
    live = np.asarray(np.einsum("ijk,ijk->ij", block, block) > 0)
    solver = Design(block.shape[-1], interval_ms, method, cutoff_hz).solver(wavelet)
    impedance = invert_block(solver, block, np.log(background_block), live, Scales.of(*live.shape), recipe or Recipe())
    np.exp(impedance, out=impedance)
    impedance *= background_block
    impedance[~live] = 0
    return impedance.reshape(traces.shape)
