"""What the wells say of a trend and of the variogram about it, from their likelihood layer by layer.

The model is score = drift . slopes + the layer's own mean + a residual field. Wells are far apart and layers thin, so
each layer's cells make one small system, and the likeness of neighbouring layers only discounts the evidence.
"""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats import Indices, Kind, Lattice, Variogram, correlation

_MOST_IN_A_LAYER = 64
"""More cells, as along a horizontal well, are thinned: the cost grows with the cube of their number."""


@dataclass(frozen=True)
class Layered:
    """Cells by (layer, slot), padded."""

    members: Indices
    filled: Mask
    """Which slots hold a cell."""
    distances: Floats
    """Between the slots of a layer, in ranges; infinite across fault blocks."""

    @classmethod
    def of(cls, lattice: Lattice, blocks: Indices, cells: Indices, variogram: Variogram) -> "Layered":
        by_layer = [_thinned(np.flatnonzero(cells[:, 2] == layer)) for layer in range(lattice.layers)]
        counts = np.array([len(in_layer) for in_layer in by_layer])
        filled = np.arange(counts.max()) < counts[:, None]
        members = np.zeros(filled.shape, np.int64)
        members[filled] = np.concatenate(by_layer)
        distances = distances_between(lattice, blocks, cells[members], cells[members], variogram)
        paired = (filled[:, :, None] & filled[:, None, :]) | np.eye(filled.shape[1], dtype=bool)
        return cls(members, filled, np.where(paired, distances, np.inf))

    def gather(self, values: Floats) -> Floats:
        """From (cell, variable) to (layer, slot, variable), with zeros as padding."""
        return np.asarray(values[self.members] * self.filled[:, :, None])

    def scatter(self, values: Floats, cell_count: int, *, fill: float) -> Floats:
        """From (layer, slot) to cell. A cell that was thinned out gets ``fill``."""
        by_cell = np.full(cell_count, fill)
        by_cell[self.members[self.filled]] = values[self.filled]
        return by_cell


def _thinned(members: Indices) -> Indices:
    step = max(-(-len(members) // _MOST_IN_A_LAYER), 1)
    return members[::step]


def distances_between(
    lattice: Lattice, blocks: Indices, first: Indices, second: Indices, variogram: Variogram
) -> Floats:
    """The distance in ranges from each of the first cells to each of the second; infinite across fault blocks."""
    distances = variogram.distance((first[..., :, None, :] - second[..., None, :, :]) @ lattice.steps)
    first_blocks = blocks[first[..., 0], first[..., 1]]
    second_blocks = blocks[second[..., 0], second[..., 1]]
    return np.where(first_blocks[..., :, None] == second_blocks[..., None, :], distances, np.inf)


@dataclass(frozen=True)
class Candidates:
    """The covariances to be weighed: every combination of these."""

    stretches: Floats
    """Of the lateral ranges."""
    nuggets: Floats
    """As shares of the sill."""
    layer_ratios: Floats
    """Of the variance of the layers' means to the sill."""


@dataclass(frozen=True)
class Posterior:
    """By (stretch, nugget, layer ratio)."""

    log_likelihood: Floats
    sill: Floats
    slopes: Floats
    slope_covariance: Floats


@dataclass(frozen=True)
class Likelihood:
    """Of the wells' scores, with the slopes integrated out and the sill at its best value."""

    layered: Layered
    kind: Kind
    columns: Floats
    """The drift terms and then the scores, by cell."""
    slope_priors: Floats
    """The slopes' standard deviations, in those of the residual."""
    redundancy: float
    """How many layers are worth one independent layer."""

    def weigh(self, candidates: Candidates) -> Posterior:
        """Generalised least squares for each candidate. With the terms X, scores z, correlations R and priors P:

        slopes = (X' R^-1 X + P^-2)^-1 X' R^-1 z
        sill = (z' R^-1 z - slopes . X' R^-1 z) / n
        ln L = -(n ln sill + ln det R + ln det (X' R^-1 X + P^-2)) / 2
        """
        gram, log_determinant = self._gram(candidates)
        precision = gram[..., :-1, :-1] + np.diag(self.slope_priors**-2)
        covariance = np.linalg.inv(precision)
        slopes = (covariance @ gram[..., :-1, -1:])[..., 0]
        explained = (slopes * gram[..., :-1, -1]).sum(axis=-1)
        count = self.layered.filled.sum() / self.redundancy
        sill = np.maximum(gram[..., -1, -1] - explained, 1e-9) / count
        log_likelihood = -(count * np.log(sill) + log_determinant + np.linalg.slogdet(precision)[1]) / 2
        # A variance from few data is itself unsure, which widens what is predicted with it (Student's t).
        sill = sill * count / max(count - 2, count / 2)
        return Posterior(log_likelihood, sill, slopes, sill[..., None, None] * covariance)

    def _gram(self, candidates: Candidates) -> tuple[Floats, Floats]:
        """columns' R^-1 columns, and ln det R, summed over the layers and discounted for their redundancy."""
        nuggets = candidates.nuggets[:, None, None]
        ratios = candidates.layer_ratios[:, None]
        data = self.layered.gather(np.column_stack([np.ones(len(self.columns)), self.columns]))
        correlations = correlation(self.kind, self.layered.distances / candidates.stretches[:, None, None, None])
        # A nugget moves only the eigenvalues, so one decomposition serves them all.
        eigenvalues, vectors = np.linalg.eigh(correlations)
        rotated = (vectors.swapaxes(-1, -2) @ data)[:, None]
        spectrum = np.maximum(eigenvalues, 1e-6)[:, None] * (1 - nuggets) + nuggets
        products = (rotated / spectrum[..., None]).swapaxes(-1, -2) @ rotated
        # The layer's mean adds a constant to every covariance, which Sherman and Morrison's formula takes out again.
        growth = 1 + ratios * products[:, :, None, :, 0, 0]
        sums = products[:, :, None, :, 0, 1:]
        due_to_means = (sums * (ratios / growth)[..., None]).swapaxes(-1, -2) @ sums
        gram = products[..., 1:, 1:].sum(axis=2)[:, :, None] - due_to_means
        log_determinant = np.log(spectrum).sum(axis=(2, 3))[:, :, None] + np.log(growth).sum(axis=3)
        return gram / self.redundancy, log_determinant / self.redundancy
