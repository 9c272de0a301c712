"""The terms through which impedance and structure guide porosity in one interval."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats._lattice import Indices, Lattice
from petrocore.geostats._normal_scores import NormalScores

SLOPE_PRIORS = {"constant": 2.0, "impedance": 2.0, "lateral": 0.7, "porous": 0.4, "detail": 0.7, "structure": 0.2}
"""Standard deviations, in those of the residual. The last four terms are corrections, which the wells must earn."""

_SAMPLED = 5000
_DETAIL_MS = 6.0
_LEAST_RELIEF_MS = 20.0


@dataclass(frozen=True)
class Drift:
    """The normal score of ln(impedance), and four corrections to it.

    - lateral: its departure from the layer's mean, since a change along a layer need not mean what the same change
      from layer to layer does.
    - porous: that departure times the layer's porosity, since impedance follows porosity in sand and not in shale.
    - detail: the departure's finest vertical part, since the impedance is smoother than the cells.
    - structure: the column's time. It stands for compaction, and for gas, which lowers impedance and adds no pores.
    """

    transform: NormalScores
    layer_means: Floats
    detail: Floats
    detail_layers: float
    structure: Floats

    @classmethod
    def of(cls, lattice: Lattice, log_impedance: Floats, times_ms: Floats) -> "Drift":
        held = log_impedance[lattice.active]
        transform = NormalScores.of(np.sort(held, axis=None)[:: -(-held.size // _SAMPLED)], smoothing=0.35)
        scores = transform.forward(log_impedance)
        means, times = scores[lattice.active].mean(axis=0), times_ms[lattice.active]
        width = min(_DETAIL_MS / lattice.steps[2, 2], lattice.layers)
        detail = _finest(scores - means, width)
        # Relief of a few samples is picking noise, and must not be scaled up to look like structure.
        structure = np.where(lattice.active, times_ms - times.mean(), 0) / max(float(times.std()), _LEAST_RELIEF_MS)
        return cls(transform, means, detail, width, structure)

    def porous_layers(self, cells: Indices, porosity: Floats) -> Floats:
        """How far each layer's logged porosity is above the interval's, in standard deviations."""
        scaled, count = (porosity - porosity.mean()) / porosity.std(), len(self.layer_means)
        return np.asarray(np.bincount(cells[:, 2], scaled, count) / (np.bincount(cells[:, 2], minlength=count) + 1))

    def at(self, cells: Indices, log_impedance: Floats, porous_layers: Floats) -> Floats:
        """By (cell, term)."""
        scores, (row, column, layer) = self.transform.forward(log_impedance), cells.T
        lateral = scores - self.layer_means[layer]
        corrections = lateral, lateral * porous_layers[layer], self.detail[row, column, layer]
        return np.column_stack([np.ones(len(scores)), scores, *corrections, self.structure[row, column]])

    def unseen(
        self, cells: Indices, wells: Indices, log_impedance: Floats, seen: Floats, porous_layers: Floats
    ) -> Floats:
        """The terms from an impedance that is known only along the wells, given the ``seen`` terms of their cells."""
        terms, layers = self.at(cells, log_impedance, porous_layers), np.arange(len(self.layer_means))
        for well in np.unique(wells):
            own = np.flatnonzero(wells == well)
            own = own[np.argsort(cells[own, 2], kind="stable")]
            change = np.interp(layers, cells[own, 2], (terms - seen)[own, 1])
            terms[own, list(SLOPE_PRIORS).index("detail")] += _finest(change, self.detail_layers)[cells[own, 2]]
        return terms


def _finest(values: Floats, width: float) -> Floats:
    from scipy.ndimage import gaussian_filter1d

    return np.asarray(values - gaussian_filter1d(values, width))
