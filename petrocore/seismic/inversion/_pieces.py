"""Long traces, inverted in overlapping pieces. A solver's set-up grows with the cube of its samples."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from petrocore.seismic.inversion._dips import Scales, Structure
from petrocore.seismic.inversion._modelling import Block
from petrocore.seismic.inversion._recipe import Recipe, Solver

_PIECE = 768
_WAVELETS_IN_A_PIECE = 4


def piece_length(samples: int, wavelet_samples: int) -> int:
    """The samples to solve at once: all of them, unless pieces are cheaper."""
    piece = max(_PIECE, _WAVELETS_IN_A_PIECE * wavelet_samples)
    return piece if 3 * samples > 4 * piece else samples


@dataclass(frozen=True)
class InPieces:
    """One solver for pieces that overlap by a third or more. Each fades towards its ends, where it is least sure."""

    solver: Solver
    length: int

    def on_block(
        self, seismic: Block, background: Block, structure: Structure | None, scales: Scales, recipe: Recipe
    ) -> Block:
        def solve(piece: slice) -> Block:
            traces, smooth = (np.ascontiguousarray(block[..., piece]) for block in (seismic, background))
            return self.solver.on_block(traces, smooth, structure and _within(structure, piece), scales, recipe)

        return self.blend(solve, seismic.shape)

    def on_trace(self, smoothed: Block, background: Block, scales: Scales, recipe: Recipe) -> Block:
        return self.blend(
            lambda piece: self.solver.on_trace(smoothed[:, piece], background[piece], scales, recipe), background.shape
        )

    def blend(self, solve: Callable[[slice], Block], shape: tuple[int, ...]) -> Block:
        """The weighted mean of what ``solve`` gives for each piece of the last axis."""
        spare, index = shape[-1] - self.length, np.arange(self.length)
        fade = (np.minimum((np.minimum(index, index[::-1]) + 1) / (self.length / 3), 1) ** 4).astype(np.float32)
        total, weights = np.zeros(shape, np.float32), np.zeros(shape[-1], np.float32)
        for start in np.linspace(0, spare, 1 + int(np.ceil(1.5 * spare / self.length))).astype(int):
            piece = slice(start, start + self.length)
            total[..., piece] += fade * solve(piece)
            weights[piece] += fade
        total /= weights
        return total


def _within(structure: Structure, piece: slice) -> Structure:
    from petrocore.seismic.inversion._dip_kernels import GATE

    gates = round(piece.start / GATE) + np.arange(-(-(piece.stop - piece.start) // GATE))
    dips, links = (
        (down.take(gates, axis=-1, mode="clip"), across.take(gates, axis=-1, mode="clip"))
        for down, across in (structure.dips, structure.links)
    )
    return replace(structure, dips=dips, links=links)
