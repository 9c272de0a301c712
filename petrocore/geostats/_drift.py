"""The terms through which impedance and structure guide porosity in one interval."""

from dataclasses import dataclass

import numpy as np

from petrocore._arrays import Floats
from petrocore.geostats._lattice import Indices, Lattice
from petrocore.geostats._normal_scores import NormalScores

TERMS = ("constant", "impedance", "lateral impedance", "structure")
SLOPE_PRIORS = np.array([2.0, 2.0, 0.5, 0.3])
"""Standard deviations, in those of the residual. The last two terms are corrections, which the wells must earn."""

_SAMPLED = 5000


@dataclass(frozen=True)
class Drift:
    """The normal score of impedance; its departure from the layer's mean; and the column's two-way time.

    Impedance is smoother than the cells, so a change along a layer need not mean what the same change from layer to
    layer does. Time stands for compaction, and for gas, which lowers the impedance of the crest and adds no pores.
    """

    transform: NormalScores
    layer_means: Floats
    structure: Floats

    @classmethod
    def of(cls, lattice: Lattice, log_impedance: Floats, times_ms: Floats) -> "Drift":
        held = log_impedance[lattice.active]
        sample = np.quantile(held, (np.arange(_SAMPLED) + 0.5) / _SAMPLED) if held.size > _SAMPLED else held
        transform = NormalScores.of(sample, smoothing=0.35)
        times = times_ms[lattice.active]
        # Relief of a few samples is picking noise, and must not be scaled up to look like structure.
        structure = np.where(lattice.active, times_ms - times.mean(), 0) / max(float(times.std()), 20.0)
        return cls(transform, transform.forward(held).mean(axis=0), structure)

    def at(self, cells: Indices, log_impedance: Floats) -> Floats:
        """By (cell, term)."""
        scores = self.transform.forward(log_impedance)
        lateral, structure = scores - self.layer_means[cells[:, 2]], self.structure[cells[:, 0], cells[:, 1]]
        return np.column_stack([np.ones(len(scores)), scores, lateral, structure])
