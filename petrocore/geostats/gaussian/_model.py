"""Porosity in one interval as a Gaussian model: normal scores, a drift from impedance, layer means and a residual."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats import Estimate, Experimental, Indices, Lattice, NormalScores, Variogram, bin_pairs, spaced_lags
from petrocore.geostats.gaussian._layerwise import Layered, distances_between

_BINS_BETWEEN_WELLS = 6


@dataclass(frozen=True)
class WellCells:
    """Logs averaged into cells, each cell once."""

    well: Indices
    cells: Indices
    """By (cell, axis): row, column, layer."""
    porosity: Floats
    drift: Floats
    """By (cell, term), from the impedance as it is."""
    blind_drift: Floats
    """The same from an impedance that never saw the well."""

    @property
    def layer(self) -> Indices:
        return self.cells[:, 2]

    def pairs_down_the_wells(self, lags: Sequence[int]) -> tuple[Floats, Indices, Indices]:
        """The lag in layers, and the upper and lower cell, of pairs in one well that lie steeply over each other."""
        order = np.lexsort((self.layer, self.well))
        upper = np.concatenate([order[:-lag] for lag in lags])
        lower = np.concatenate([order[lag:] for lag in lags])
        moves = np.abs(self.cells[lower] - self.cells[upper])
        columns_apart = moves[:, :2].max(axis=1)
        layers_apart = moves[:, 2]
        steep = (self.well[upper] == self.well[lower]) & (layers_apart >= np.maximum(columns_apart, 1))
        return layers_apart[steep].astype(np.float64), upper[steep], lower[steep]


@dataclass(frozen=True)
class Prior:
    """What is known before the wells are heard."""

    lattice: Lattice
    blocks: Indices
    variogram: Variogram
    """The shape of the impedance's lateral variogram."""
    slopes: Floats
    """The standard deviation of each drift term's slope, in those of the residual."""
    fixed: Mapping[str, Any] = field(default_factory=dict)
    """Fields of the variogram that are not to be fitted. The nugget is a share of the sill."""


@dataclass(frozen=True)
class Model:
    """score = drift . slopes + the layer's mean + a residual field, as fitted to the wells' cells."""

    prior: Prior
    data: WellCells
    weights: Floats
    """Of each cell in the histogram."""
    transform: NormalScores
    variogram: Variogram
    """Of the residual."""
    stretch: float
    """Its lateral ranges over the prior's."""
    layer_variance: float
    slopes: Floats
    slope_covariance: Floats
    layer_weights: Floats
    """Of each cell in its layer's mean."""
    layer_errors: Floats
    """The variance that is left in each layer's mean."""
    persistent: float = 0.0
    """The share of the residual's sill that all the layers of a column have in common."""

    @property
    def scores(self) -> Floats:
        return self.transform.forward(self.data.porosity)

    def porosity(self, scores: Floats) -> Floats:
        return np.clip(self.transform.back(scores), 0, 1)

    def layer_means(self, values: Floats) -> Floats:
        """Kriged from a value at each of the wells' cells."""
        means = np.bincount(self.data.layer, self.layer_weights * values, self.prior.lattice.layers)
        return np.asarray(means, dtype=np.float64)

    def residuals_in_layers(self) -> Floats:
        """Scores less the drift and the layers' means, and scaled to make up for the variance that those took."""
        residuals = self._blind_residuals()
        residuals = residuals - self.layer_means(residuals)[self.data.layer]
        variance = max(float(np.mean(residuals**2)), 1e-12)
        return np.asarray(residuals * np.sqrt(self.variogram.sill / variance))

    def _blind_residuals(self) -> Floats:
        """Scores less the drift, with the layers' means left in."""
        return np.asarray(self.scores - self.data.blind_drift @ self.slopes)

    def lateral_variogram(self) -> Experimental:
        """Of the residual between wells, within layers and fault blocks. Lags are stretched onto the major axis."""
        layered = Layered.of(self.prior.lattice, self.prior.blocks, self.data.cells, self.variogram)
        residuals = self._blind_residuals()[layered.members]
        paired = np.isfinite(layered.distances) & (layered.distances > 0)
        distances = layered.distances[paired] * self.variogram.major
        differences = (residuals[:, :, None] - residuals[:, None, :])[paired]
        levels = np.linspace(0, 1, _BINS_BETWEEN_WELLS + 1)
        inner_edges = np.unique(np.quantile(distances, levels))[1:-1] if paired.any() else np.empty(0)
        azimuth = np.radians(self.variogram.azimuth_deg)
        major_axis = np.array([np.sin(azimuth), np.cos(azimuth), 0])
        both_ways = bin_pairs(distances, differences, np.array([0, *inner_edges, np.inf]), major_axis)
        return replace(both_ways, pairs=both_ways.pairs / 2)

    def vertical_variogram(self) -> Experimental:
        """Of the residual, down the wells. It levels off below the sill by the persistent share."""
        residuals = self.residuals_in_layers()
        thickness = self.prior.lattice.layer_thickness
        lags = spaced_lags(self.prior.lattice.layers)
        layers_apart, upper, lower = self.data.pairs_down_the_wells(lags.tolist())
        edges = (np.append(0, lags) + 0.5) * thickness
        return bin_pairs(layers_apart * thickness, residuals[upper] - residuals[lower], edges, np.array([0, 0, 1.0]))

    def predict(self, cells: Indices, drift: Floats) -> Estimate:
        """The scores at some cells, by cokriging from the wells' cells in the same layer."""
        residuals = self.scores - self.data.drift @ self.slopes
        mean = drift @ self.slopes
        variance = np.full(len(cells), self.variogram.sill + self.layer_variance)
        unmatched_drift = drift.copy()
        for layer in np.intersect1d(cells[:, 2], self.data.layer):
            targets = cells[:, 2] == layer
            logged = self.data.layer == layer
            between_data, to_targets = self._covariances(self.data.cells[logged], cells[targets])
            weights = np.linalg.solve(between_data + 1e-9 * np.eye(len(between_data)), to_targets)
            mean[targets] += residuals[logged] @ weights
            variance[targets] -= (weights * to_targets).sum(axis=0)
            unmatched_drift[targets] -= weights.T @ self.data.drift[logged]
        # The slopes' error matters only as far as the drift differs from that at the wells.
        variance += np.einsum("ij,jk,ik->i", unmatched_drift, self.slope_covariance, unmatched_drift)
        return Estimate(mean, np.maximum(variance, 0))

    def _covariances(self, logged: Indices, targets: Indices) -> list[Floats]:
        """Within one layer: between the logged cells, and from them to the targets."""
        both = np.concatenate([logged, targets])
        distances = distances_between(self.prior.lattice, self.prior.blocks, logged, both, self.variogram)
        return np.hsplit(self.variogram.covariance_at(distances) + self.layer_variance, [len(logged)])
