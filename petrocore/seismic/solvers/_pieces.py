"""Long traces, inverted in overlapping pieces. A solver's set-up grows with the cube of its samples."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from petrocore.seismic.dips import Scales, Structure
from petrocore.seismic.gridded import Block
from petrocore.seismic.solvers._recipe import Recipe, Solver

_PIECE_SAMPLES = 768
_WAVELETS_IN_A_PIECE = 4


def piece_length(samples: int, wavelet_samples: int) -> int:
    """The samples to solve at once: all of them, unless the trace is over a third longer than a piece."""
    piece = max(_PIECE_SAMPLES, _WAVELETS_IN_A_PIECE * wavelet_samples)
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
            return self.solver.on_block(
                np.ascontiguousarray(seismic[..., piece]),
                np.ascontiguousarray(background[..., piece]),
                structure.within(piece) if structure else None,
                scales,
                recipe,
            )

        return self.blend(solve, seismic.shape)

    def on_trace(self, smoothed: Block, background: Block, scales: Scales, recipe: Recipe) -> Block:
        def solve(piece: slice) -> Block:
            return self.solver.on_trace(smoothed[:, piece], background[piece], scales, recipe)

        return self.blend(solve, background.shape)

    def blend(self, solve: Callable[[slice], Block], shape: tuple[int, ...]) -> Block:
        """The weighted mean of what `solve` gives for each piece of the last axis."""
        index = np.arange(self.length)
        from_end = np.minimum(index, index[::-1]) + 1
        fade = (np.minimum(from_end / (self.length / 3), 1) ** 4).astype(np.float32)
        last_start = shape[-1] - self.length
        pieces = 1 + int(np.ceil(1.5 * last_start / self.length))
        total = np.zeros(shape, np.float32)
        weights = np.zeros(shape[-1], np.float32)
        for start in np.linspace(0, last_start, pieces).astype(int):
            piece = slice(start, start + self.length)
            total[..., piece] += fade * solve(piece)
            weights[piece] += fade
        total /= weights
        return total
