"""Porosity in one interval as a Gaussian model: normal scores, a drift from impedance, layer means and a residual."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.geostats._experimental import Experimental, binned, fit_range
from petrocore.geostats._kriging import Estimate
from petrocore.geostats._lattice import Indices, Lattice
from petrocore.geostats._layerwise import LAYER_RATIOS, NUGGETS, STRETCHES, Layered, apart, weigh
from petrocore.geostats._normal_scores import NormalScores
from petrocore.geostats._simulation import condition, noise
from petrocore.geostats._variogram import Variogram, correlation

SMOOTHING = 0.35
_RANGE_DOUBT = 0.5
"""The standard deviation of ln(range of the residual / range of the impedance), before the wells are heard."""
_NUGGET_ODDS = np.array([0.6, 0.3, 0.1])
_VERTICAL_LAGS = 12
_LEAST_PERSISTENT = 0.02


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

    @classmethod
    def fit(cls, prior: Prior, data: WellCells) -> "Model":
        """Slopes and variances come from the blind drift, since away from the wells the impedance is no better."""
        lattice, fixed = prior.lattice, prior.fixed
        shape = replace(
            prior.variogram, **{key: value for key, value in fixed.items() if key not in ("nugget", "sill")}
        )
        layered = Layered.of(lattice, prior.blocks, data.cells, shape)
        weights = _declustered(layered, shape, data.cells[:, 2])
        transform = NormalScores.of(data.porosity, weights, SMOOTHING)
        columns = np.column_stack([data.blind_drift, transform.forward(data.porosity)])
        rough = columns[:, -1] - columns[:, :-1] @ np.linalg.lstsq(columns[:, :-1], columns[:, -1])[0]
        redundancy, priors = _redundancy(data, rough), prior.slopes[: data.drift.shape[1]]

        stretches = np.ones(1) if {"major", "minor"} & set(fixed) else STRETCHES
        nuggets = np.array([fixed["nugget"]]) if "nugget" in fixed else NUGGETS
        odds = weigh(layered, shape, columns, priors, redundancy, (stretches, nuggets, LAYER_RATIOS)).log_likelihood
        odds = np.exp(odds - odds.max() - (np.log(stretches)[:, None, None] / _RANGE_DOUBT) ** 2 / 2)
        odds *= _NUGGET_ODDS[: len(nuggets), None]
        odds /= odds.sum()
        stretch = float(np.exp(odds.sum(axis=(1, 2)) @ np.log(stretches)))
        nugget = float(odds.sum(axis=(0, 2)) @ nuggets)
        ratio = float(np.exp(odds.sum(axis=(0, 1)) @ np.log(LAYER_RATIOS)))
        best = weigh(layered, shape, columns, priors, redundancy, tuple(np.array([[stretch], [nugget], [ratio]])))
        slopes, covariance = best.slopes[0, 0, 0], best.slope_covariance[0, 0, 0]
        sill = fixed.get("sill", float(best.sill[0, 0, 0]))
        variogram = replace(
            shape, major=shape.major * stretch, minor=shape.minor * stretch, sill=sill, nugget=nugget * sill
        )

        covariances = variogram.covariance_at(layered.distances / stretch) + 1e-6 * sill * np.eye(layered.held.shape[1])
        pulls = np.linalg.solve(covariances, layered.held[:, :, None].astype(np.float64))[:, :, 0]
        errors = 1 / (1 / (ratio * sill) + pulls.sum(axis=1))
        shares = np.zeros(len(weights))
        shares[layered.members[layered.held]] = (pulls * errors[:, None])[layered.held]
        model = cls(
            prior, data, weights, transform, variogram, stretch, ratio * sill, slopes, covariance, shares, errors
        )
        if "vertical" in fixed or not len((vertical := model.vertical_variogram()).pairs):
            return model
        persistent = min(_persistent_share(data, model._residuals_in_layers(), vertical), 0.9 * (1 - nugget))
        reach = fit_range(vertical, shape.kind, sill * (1 - persistent), nugget * sill)
        return replace(model, variogram=replace(variogram, vertical=reach), persistent=persistent)

    @property
    def scores(self) -> Floats:
        return self.transform.forward(self.data.porosity)

    def _layer_means(self, values: Floats) -> Floats:
        sums = np.bincount(self.data.cells[:, 2], self.layer_weights * values, self.prior.lattice.layers)
        return np.asarray(sums, dtype=np.float64)

    def _blind_residuals(self) -> Floats:
        """Scores less the drift, with the layers' means left in."""
        return np.asarray(self.scores - self.data.blind_drift @ self.slopes)

    def lateral_variogram(self) -> Experimental:
        """Of the residual between wells, within layers and fault blocks. Lags are stretched onto the major axis."""
        layered = Layered.of(self.prior.lattice, self.prior.blocks, self.data.cells, self.variogram)
        residuals = self._blind_residuals()[layered.members]
        paired = np.isfinite(layered.distances) & (layered.distances > 0)
        distances = layered.distances[paired] * self.variogram.major
        edges = np.unique(np.quantile(distances, np.linspace(0, 1, 7)) if paired.any() else 0)
        azimuth = np.radians(self.variogram.azimuth_deg)
        differences = (residuals[:, :, None] - residuals[:, None, :])[paired]
        both_ways = binned(
            distances,
            differences,
            np.array([0, *edges[1:-1], np.inf]),
            np.array([np.sin(azimuth), np.cos(azimuth), 0]),
        )
        return replace(both_ways, pairs=both_ways.pairs / 2)

    def _residuals_in_layers(self) -> Floats:
        """Less the layers' means, and scaled to make up for what those took."""
        residuals = self._blind_residuals()
        residuals = residuals - self._layer_means(residuals)[self.data.cells[:, 2]]
        return np.asarray(residuals * np.sqrt(self.variogram.sill / max(float(np.mean(residuals**2)), 1e-12)))

    def vertical_variogram(self) -> Experimental:
        """Of the residual, down the wells. It levels off below the sill by the persistent share."""
        data, residuals = self.data, self._residuals_in_layers()
        half, step = max(self.prior.lattice.layers // 2, 1), self.prior.lattice.steps[2, 2]
        wanted = np.unique(np.rint(np.linspace(1, half**0.5, _VERTICAL_LAGS) ** 2).astype(int))
        lags, first, second = _down_the_wells(data, wanted.tolist())
        edges = (np.append(0, wanted) + 0.5) * step
        return binned(lags * step, residuals[first] - residuals[second], edges, np.array([0, 0, 1.0]))

    def predict(self, cells: Indices, drift: Floats) -> Estimate:
        """The scores at some cells, by cokriging from the wells' cells in the same layer."""
        prior, data, variogram = self.prior, self.data, self.variogram
        residuals = self.scores - data.drift @ self.slopes
        mean, variance = drift @ self.slopes, np.full(len(cells), variogram.sill + self.layer_variance)
        unexplained = drift.copy()
        for layer in np.intersect1d(cells[:, 2], data.cells[:, 2]):
            here, known = cells[:, 2] == layer, data.cells[:, 2] == layer
            both = np.concatenate([data.cells[known], cells[here]])
            distances = apart(prior.lattice, prior.blocks, data.cells[known], both, variogram)
            within, beside = np.hsplit(variogram.covariance_at(distances) + self.layer_variance, [known.sum()])
            weights = np.linalg.solve(within + 1e-9 * np.eye(len(within)), beside)
            mean[here] += residuals[known] @ weights
            variance[here] -= (weights * beside).sum(axis=0)
            unexplained[here] -= weights.T @ data.drift[known]
        variance += np.einsum("ij,jk,ik->i", unexplained, self.slope_covariance, unexplained)
        return Estimate(mean, np.maximum(variance, 0))

    def porosity(self, scores: Floats) -> Floats:
        return np.clip(self.transform.back(scores), 0, 1)

    def realise(self, drift: NDArray[np.float32], pairs: range, seed: tuple[int, ...]) -> NDArray[np.float32]:
        """By (cell, column): the expected scores, then one departure from them for each pair of realisations.

        The expected scores plus a departure is a realisation, and so is the same minus it. Each pair draws its own
        slopes and layer means. ``drift`` is by (cell, term).
        """
        lattice, data = self.prior.lattice, self.data
        generators = [np.random.default_rng([*seed, 0, pair]) for pair in pairs]
        step = lattice.steps[2, 2] / self.variogram.vertical
        alike = correlation(self.variogram.kind, step * np.abs(np.subtract.outer(*[np.arange(lattice.layers)] * 2)))
        down = np.linalg.cholesky(alike + 1e-6 * np.eye(lattice.layers)) * np.sqrt(self.layer_errors)[:, None]
        across = np.linalg.cholesky(self.slope_covariance)
        slopes = [self.slopes, *(across @ each.standard_normal(len(across)) for each in generators)]
        means = [self._layer_means(self.scores - data.drift @ self.slopes)]
        for slope, each in zip(slopes[1:], generators, strict=True):
            means.append(down @ each.standard_normal(lattice.layers) - self._layer_means(data.drift @ slope))
        slope_columns, mean_columns = np.array(slopes, np.float32).T, np.array(means, np.float32).T

        values, flat = noise(lattice, [None, *generators]), lattice.flat(data.cells)
        at_wells = -(drift[flat] @ slope_columns + mean_columns[data.cells[:, 2]])
        at_wells[:, 0] += self.scores
        path = np.random.default_rng([*seed, 1, pairs.start])
        common = self._persistent_part(at_wells, generators, path)
        values[flat] = at_wells - common[data.cells[:, 0], data.cells[:, 1]]
        rest = replace(self.variogram, sill=self.variogram.sill * (1 - self.persistent))
        condition(values, lattice, rest, data.cells, path)
        by_row = values.reshape(lattice.shape[0], -1, lattice.layers, len(slopes))
        for row, terms, shared in zip(by_row, drift.reshape(*by_row.shape[:3], -1), common, strict=True):
            row += terms @ slope_columns + mean_columns + shared[:, None]
        return values

    def _persistent_part(
        self, at_wells: NDArray[np.float32], generators: Sequence[np.random.Generator], path: np.random.Generator
    ) -> NDArray[np.float32]:
        """A map for each column of the batch. Without it the layers' errors would cancel, and volumes look too sure.

        Each well's mean residual measures it, with the error of a mean over that many layers.
        """
        sheet, data = replace(self.prior.lattice, layers=1), self.data
        if not self.persistent:
            return np.zeros((*sheet.active.shape, at_wells.shape[1]), np.float32)
        variogram = replace(self.variogram, sill=self.variogram.sill * self.persistent, nugget=0.0)
        members = [np.flatnonzero(data.well == well) for well in np.unique(data.well)]
        places = np.array([data.cells[each[len(each) // 2]] for each in members]) * [1, 1, 0]
        rest = replace(self.variogram, sill=self.variogram.sill - variogram.sill)
        lags = ((data.cells[each, None] - data.cells[each]) @ self.prior.lattice.steps for each in members)
        errors = np.array([rest.covariance(each).mean() for each in lags])
        between = variogram.covariance_at(apart(sheet, self.prior.blocks, places, places, variogram))
        gain = np.linalg.solve(between + np.diag(errors), between).T
        left = np.linalg.cholesky(between - gain @ between + 1e-9 * np.eye(len(places)))
        drawn = gain @ np.array([at_wells[each].mean(axis=0) for each in members])
        drawn[:, 1:] += left @ np.array([each.standard_normal(len(places)) for each in generators]).T
        values = noise(sheet, [None, *generators])
        values[sheet.flat(places)] = drawn
        condition(values, sheet, variogram, np.unique(places, axis=0), path)
        return values.reshape(*sheet.active.shape, -1)


def _persistent_share(data: WellCells, residuals: Floats, vertical: Experimental) -> float:
    """How far the further half of the vertical variogram stays below the sill, if there are layers enough to tell."""
    far = vertical.semivariance[len(vertical.pairs) // 2 :]
    if len(far) < 2 or len(np.unique(data.well)) < 2:
        return 0.0
    share = 1 - float(far.mean() / max(np.mean(residuals**2), 1e-12))
    return share if share > _LEAST_PERSISTENT else 0.0


def _declustered(layered: Layered, variogram: Variogram, layers: Indices) -> Floats:
    """Cells that crowd together in a layer share their weight."""
    crowding = np.full(len(layers), np.nan)
    crowding[layered.members[layered.held]] = correlation(variogram.kind, layered.distances).sum(axis=2)[layered.held]
    typical = np.bincount(layers, np.nan_to_num(crowding))[layers] / layered.held.sum(axis=1)[layers]
    thinning = np.bincount(layers)[layers] / layered.held.sum(axis=1)[layers]
    weights = 1 / (np.where(np.isnan(crowding), typical, crowding) * thinning)
    return np.asarray(weights / weights.sum())


def _down_the_wells(data: WellCells, lags: Sequence[int]) -> tuple[Floats, Indices, Indices]:
    """The lag in layers, and the two cells, of pairs in one well and within a column of each other for each layer."""
    order = np.lexsort((data.cells[:, 2], data.well))
    first = np.concatenate([order[:-lag] for lag in lags])
    second = np.concatenate([order[lag:] for lag in lags])
    moves = np.abs(data.cells[second] - data.cells[first])
    steep = (data.well[first] == data.well[second]) & (moves[:, 2] >= np.maximum(moves[:, :2].max(axis=1), 1))
    return moves[steep, 2].astype(np.float64), first[steep], second[steep]


def _redundancy(data: WellCells, residuals: Floats) -> float:
    """How many layers are worth one independent layer, from the likeness of each to the next."""
    layers = data.cells[:, 2]
    residuals = residuals - np.bincount(layers, residuals)[layers] / np.bincount(layers)[layers]
    _, first, second = _down_the_wells(data, [1])
    power = (residuals[first] ** 2 + residuals[second] ** 2).sum() / 2
    alike = float(np.clip(residuals[first] @ residuals[second] / power, 0, 0.99)) if power else 0.0
    return min((1 + alike**2) / (1 - alike**2), float(len(np.unique(layers))))
