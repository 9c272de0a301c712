"""What an inversion is told, and what every method of inversion can do."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.common.validated import Finite, Fraction, NotNegative, Positive
from petrocore.seismic.dips import Scales, Structure
from petrocore.seismic.gridded import Block

Method = Literal["model-based", "sparse-spike", "coloured", "recursive"]

BAND_NOISE = 0.01
"""Noise in the seismic's own band, as a share of the signal's power. With the damping, it sets how much each
frequency is smoothed laterally: the best ones over a tenth of `lateral_traces`."""


@dataclass(frozen=True)
class Recipe:
    """The numbers that an inversion needs beyond its wavelet and background. Wells can choose them all."""

    wavelet_scale: Positive = 1.0
    """Multiplies the wavelet."""
    damping: Positive = 0.01
    """Model-based: the noise's power over the signal's at its strongest frequency. Sparse-spike: the weight of the
    sum of absolute reflection coefficients."""
    lateral_traces: NotNegative = 10.0
    """The distance along the dips over which the departure from the background is taken to change little."""
    weight: Fraction = 1.0
    """The share of that departure that is kept. Under 1 it allows for noise that looks like signal."""
    prior_slope: Finite = 0.75
    """Model-based: the power of the departure is taken to fall as frequency^-slope. 0 suits thin beds, 1.5 thick."""
    limit: Positive | None = None
    """Model-based: the largest departure allowed, in ln(impedance). None leaves the bounds soft."""


class Solver(Protocol):
    """Gives the departure of ln(impedance) from the background, before `Recipe.weight`."""

    def on_block(
        self, seismic: Block, background: Block, structure: Structure | None, scales: Scales, recipe: Recipe
    ) -> Block:
        """For a block of traces, with `background` as ln(impedance)."""

    def on_trace(self, smoothed: Block, background: Block, scales: Scales, recipe: Recipe) -> Block:
        """For one trace, given as it is and after each pass of lateral smoothing. Cheap enough to search with."""


def pass_weights(band_gains: Floats) -> Block:
    """From the gain of each lateral band (first axis) to the weight of the data after each pass of smoothing."""
    return np.diff(band_gains, axis=0, prepend=0).astype(np.float32)
