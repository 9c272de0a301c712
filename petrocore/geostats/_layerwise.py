"""What the wells say of a trend and of the variogram about it, from their likelihood layer by layer.

The model is score = drift . slopes + the layer's own mean + a residual field. Wells are far apart and layers thin, so
each layer's cells make one small system, and the likeness of neighbouring layers only discounts the evidence.
"""

from dataclasses import dataclass

import numpy as np

from petrocore.common.arrays import Floats, Mask
from petrocore.geostats._lattice import Indices, Lattice
from petrocore.geostats._variogram import Variogram, correlation

_MOST_IN_A_LAYER = 64

STRETCHES = 2.0 ** np.arange(-2, 2.1, 0.5)
NUGGETS = np.array([0.01, 0.08, 0.25])
LAYER_RATIOS = np.geomspace(0.01, 30, 12)


@dataclass(frozen=True)
class Layered:
    """Cells by (layer, slot), padded."""

    members: Indices
    held: Mask
    distances: Floats
    """Between the slots of a layer, in ranges; infinite across fault blocks."""

    @classmethod
    def of(cls, lattice: Lattice, blocks: Indices, cells: Indices, variogram: Variogram) -> "Layered":
        groups = [np.flatnonzero(cells[:, 2] == layer) for layer in range(lattice.layers)]
        groups = [group[:: -(-len(group) // _MOST_IN_A_LAYER) or 1] for group in groups]
        counts = np.array([len(group) for group in groups])
        held = np.arange(counts.max()) < counts[:, None]
        members = np.zeros(held.shape, np.int64)
        members[held] = np.concatenate(groups)
        distances = apart(lattice, blocks, cells[members], cells[members], variogram)
        paired = (held[:, :, None] & held[:, None, :]) | np.eye(held.shape[1], dtype=bool)
        return cls(members, held, np.where(paired, distances, np.inf))

    def gather(self, values: Floats) -> Floats:
        """From (cell, variable) to (layer, slot, variable), with zeros as padding."""
        return np.asarray(values[self.members] * self.held[:, :, None])


def apart(lattice: Lattice, blocks: Indices, first: Indices, second: Indices, variogram: Variogram) -> Floats:
    """The distance in ranges from each of the first cells to each of the second; infinite across fault blocks."""
    distances = variogram.distance((first[..., :, None, :] - second[..., None, :, :]) @ lattice.steps)
    here, there = (blocks[cells[..., 0], cells[..., 1]] for cells in (first, second))
    return np.where(here[..., :, None] == there[..., None, :], distances, np.inf)


@dataclass(frozen=True)
class Posterior:
    """By (stretch, nugget, layer ratio)."""

    log_likelihood: Floats
    sill: Floats
    slopes: Floats
    slope_covariance: Floats


def weigh(
    layered: Layered,
    variogram: Variogram,
    columns: Floats,
    priors: Floats,
    redundancy: float,
    choices: tuple[Floats, Floats, Floats],
) -> Posterior:
    """Generalised least squares for every choice of range, nugget and ratio of the layer means' variance to the sill.

    ``columns`` are the drift terms and then the scores, by cell. ``priors`` are the slopes' standard deviations, in
    those of the residual. ``redundancy`` is how many layers are worth one independent layer.
    """
    stretches, nuggets, ratios = choices
    data = layered.gather(np.column_stack([np.ones(len(columns)), columns]))
    eigenvalues, vectors = np.linalg.eigh(
        correlation(variogram.kind, layered.distances / stretches[:, None, None, None])
    )
    rotated = (vectors.swapaxes(-1, -2) @ data)[:, None]
    spectrum = np.maximum(eigenvalues, 1e-6)[:, None] * (1 - nuggets[:, None, None]) + nuggets[:, None, None]
    products = (rotated / spectrum[..., None]).swapaxes(-1, -2) @ rotated
    # The layer's mean adds a constant to every covariance, which Sherman and Morrison's formula takes out again.
    growth = 1 + ratios[:, None] * products[:, :, None, :, 0, 0]
    sums = products[:, :, None, :, 0, 1:]
    taken = (sums * (ratios[:, None] / growth)[..., None]).swapaxes(-1, -2) @ sums
    gram = (products[..., 1:, 1:].sum(axis=2)[:, :, None] - taken) / redundancy
    log_determinant = (np.log(spectrum).sum(axis=(2, 3))[:, :, None] + np.log(growth).sum(axis=3)) / redundancy

    precision = gram[..., :-1, :-1] + np.diag(priors**-2)
    covariance = np.linalg.inv(precision)
    slopes = (covariance @ gram[..., :-1, -1:])[..., 0]
    count = layered.held.sum() / redundancy
    sill = np.maximum(gram[..., -1, -1] - (slopes * gram[..., :-1, -1]).sum(axis=-1), 1e-9) / count
    log_likelihood = -(count * np.log(sill) + log_determinant + np.linalg.slogdet(precision)[1]) / 2
    # A variance from few data is itself unsure, which widens what is predicted with it (Student's t).
    sill = sill * count / max(count - 2, count / 2)
    return Posterior(log_likelihood, sill, slopes, sill[..., None, None] * covariance)
