"""The terms through which impedance and structure guide porosity in one interval."""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats import Indices, Lattice, NormalScores

SLOPE_PRIORS = {"constant": 2.0, "impedance": 2.0, "lateral": 0.7, "porous": 0.4, "detail": 0.7, "structure": 0.2}
"""Standard deviations, in those of the residual. The last four terms are corrections, which the wells must earn."""
SMOOTHING = 0.35
"""Of the histograms behind the normal scores, in standard deviations."""

_IMPEDANCE_TERM = list(SLOPE_PRIORS).index("impedance")
_DETAIL_TERM = list(SLOPE_PRIORS).index("detail")
_HISTOGRAM_VALUES = 5000
_DETAIL_MS = 6.0
"""The width of the Gaussian filter that parts the detail from the rest: about what an inversion blurs."""
_LEAST_RELIEF_MS = 20.0
"""Relief of a few samples is picking noise, and must not be scaled up to look like structure."""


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
        ordered = np.sort(log_impedance[lattice.active], axis=None)
        thinning = -(-ordered.size // _HISTOGRAM_VALUES)
        transform = NormalScores.of(ordered[::thinning], smoothing=SMOOTHING)
        scores = transform.forward(log_impedance)
        layer_means = scores[lattice.active].mean(axis=0)
        detail_layers = min(_DETAIL_MS / lattice.layer_thickness, lattice.layers)
        detail = _high_pass(scores - layer_means, detail_layers)
        active_times = times_ms[lattice.active]
        relief_ms = max(float(active_times.std()), _LEAST_RELIEF_MS)
        structure = np.where(lattice.active, times_ms - active_times.mean(), 0) / relief_ms
        return cls(transform, layer_means, detail, detail_layers, structure)

    def porous_layers(self, cells: Indices, porosity: Floats) -> Floats:
        """How far each layer's logged porosity is above the interval's, in standard deviations."""
        standardised = (porosity - porosity.mean()) / porosity.std()
        layers = len(self.layer_means)
        sums = np.bincount(cells[:, 2], standardised, layers)
        counts = np.bincount(cells[:, 2], minlength=layers)
        # One more than the count draws a layer with few cells towards the interval's mean.
        return np.asarray(sums / (counts + 1))

    def at(self, cells: Indices, log_impedance: Floats, porous_layers: Floats) -> Floats:
        """By (cell, term), in the order of ``SLOPE_PRIORS``."""
        row, column, layer = cells.T
        scores = self.transform.forward(log_impedance)
        lateral = scores - self.layer_means[layer]
        porous = lateral * porous_layers[layer]
        detail = self.detail[row, column, layer]
        return np.column_stack([np.ones(len(scores)), scores, lateral, porous, detail, self.structure[row, column]])

    def blind(
        self, cells: Indices, wells: Indices, blind_log_impedance: Floats, seen_terms: Floats, porous_layers: Floats
    ) -> Floats:
        """The terms from an impedance that is known only along the wells, given those from the whole volume."""
        terms = self.at(cells, blind_log_impedance, porous_layers)
        score_change = terms[:, _IMPEDANCE_TERM] - seen_terms[:, _IMPEDANCE_TERM]
        all_layers = np.arange(len(self.layer_means))
        for well in np.unique(wells):
            in_well = np.flatnonzero(wells == well)
            in_well = in_well[np.argsort(cells[in_well, 2], kind="stable")]
            layers = cells[in_well, 2]
            change_by_layer = np.interp(all_layers, layers, score_change[in_well])
            terms[in_well, _DETAIL_TERM] += _high_pass(change_by_layer, self.detail_layers)[layers]
        return terms


def _high_pass(values: Floats, width: float) -> Floats:
    from scipy.ndimage import gaussian_filter1d

    return np.asarray(values - gaussian_filter1d(values, width))
