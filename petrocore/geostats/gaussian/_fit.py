"""The fit of the Gaussian model to the wells' cells."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from petrocore.common.arrays import Floats
from petrocore.geostats import Experimental, Indices, Kind, NormalScores, Variogram, correlation, fit_range
from petrocore.geostats.gaussian._drift import SMOOTHING
from petrocore.geostats.gaussian._layerwise import Candidates, Layered, Likelihood
from petrocore.geostats.gaussian._model import Model, Prior, WellCells

_STRETCHES = 2.0 ** np.arange(-2, 2.1, 0.5)
"""The residual's lateral ranges lie between a quarter of the impedance's and four times them."""
_STRETCH_DOUBT = 0.5
"""The standard deviation of ln(stretch), before the wells are heard."""
_NUGGETS = np.array([0.01, 0.08, 0.25])
_NUGGET_ODDS = np.array([0.6, 0.3, 0.1])
"""Before the wells are heard. A log averaged over a cell has little noise left."""
_LAYER_RATIOS = np.geomspace(0.01, 30, 12)
"""From layers that are all alike to a layer cake."""

_LEAST_PERSISTENT = 0.02
"""A smaller share of the sill is within the scatter of a vertical variogram."""
_MOST_PERSISTENT = 0.9
"""Of the sill above the nugget, so that some is left to have a vertical range."""
_GREATEST_LIKENESS = 0.99
"""Of one layer to the next. It keeps the redundancy finite."""


def fit_model(prior: Prior, data: WellCells) -> Model:
    """Slopes and variances come from the blind drift, since away from the wells the impedance is no better."""
    fixed_shape = {name: value for name, value in prior.fixed.items() if name not in ("nugget", "sill")}
    shape = replace(prior.variogram, **fixed_shape)
    layered = Layered.of(prior.lattice, prior.blocks, data.cells, shape)
    weights = _declustering_weights(layered, shape.kind, data.layer)
    transform = NormalScores.of(data.porosity, weights, SMOOTHING)
    columns = np.column_stack([data.blind_drift, transform.forward(data.porosity)])
    slope_priors = prior.slopes[: data.drift.shape[1]]
    likelihood = Likelihood(layered, shape.kind, columns, slope_priors, _redundancy(data, columns))

    stretch, nugget_share, layer_ratio = _posterior_means(likelihood, prior.fixed)
    best = likelihood.weigh(Candidates(np.array([stretch]), np.array([nugget_share]), np.array([layer_ratio])))
    sill = prior.fixed.get("sill", float(best.sill[0, 0, 0]))
    variogram = replace(
        shape, major=shape.major * stretch, minor=shape.minor * stretch, sill=sill, nugget=nugget_share * sill
    )
    layer_variance = layer_ratio * sill
    slot_weights, layer_errors = _krige_layer_means(layered, variogram, stretch, layer_variance)
    model = Model(
        prior=prior,
        data=data,
        weights=weights,
        transform=transform,
        variogram=variogram,
        stretch=stretch,
        layer_variance=layer_variance,
        slopes=best.slopes[0, 0, 0],
        slope_covariance=best.slope_covariance[0, 0, 0],
        layer_weights=layered.scatter(slot_weights, len(weights), fill=0.0),
        layer_errors=layer_errors,
    )
    return model if "vertical" in prior.fixed else _with_vertical_range(model, nugget_share)


def _declustering_weights(layered: Layered, kind: Kind, layers: Indices) -> Floats:
    """Cells that crowd together in a layer share their weight."""
    crowding = layered.scatter(correlation(kind, layered.distances).sum(axis=2), len(layers), fill=np.nan)
    slots_in_layer = layered.filled.sum(axis=1)[layers]
    mean_crowding = np.bincount(layers, np.nan_to_num(crowding))[layers] / slots_in_layer
    thinning = np.bincount(layers)[layers] / slots_in_layer
    weights = 1 / (np.where(np.isnan(crowding), mean_crowding, crowding) * thinning)
    return np.asarray(weights / weights.sum())


def _redundancy(data: WellCells, columns: Floats) -> float:
    """The layers that are worth one independent layer: (1 + r^2) / (1 - r^2), for a likeness r of each to the next."""
    terms = columns[:, :-1]
    scores = columns[:, -1]
    residuals = scores - terms @ np.linalg.lstsq(terms, scores)[0]
    residuals = residuals - np.bincount(data.layer, residuals)[data.layer] / np.bincount(data.layer)[data.layer]
    _, upper, lower = data.pairs_down_the_wells([1])
    power = (residuals[upper] ** 2 + residuals[lower] ** 2).sum() / 2
    likeness = float(np.clip(residuals[upper] @ residuals[lower] / power, 0, _GREATEST_LIKENESS)) if power else 0.0
    return min((1 + likeness**2) / (1 - likeness**2), float(len(np.unique(data.layer))))


def _posterior_means(likelihood: Likelihood, fixed: Mapping[str, Any]) -> tuple[float, float, float]:
    """The stretch, the nugget's share and the layer ratio. Few wells leave them near what was believed before."""
    stretches = np.ones(1) if "major" in fixed or "minor" in fixed else _STRETCHES
    nuggets = np.array([fixed["nugget"]]) if "nugget" in fixed else _NUGGETS
    log_likelihood = likelihood.weigh(Candidates(stretches, nuggets, _LAYER_RATIOS)).log_likelihood
    stretch_penalty = (np.log(stretches)[:, None, None] / _STRETCH_DOUBT) ** 2 / 2
    odds = np.exp(log_likelihood - log_likelihood.max() - stretch_penalty)
    odds *= _NUGGET_ODDS[: len(nuggets), None]
    odds /= odds.sum()
    stretch = float(np.exp(odds.sum(axis=(1, 2)) @ np.log(stretches)))
    nugget_share = float(odds.sum(axis=(0, 2)) @ nuggets)
    layer_ratio = float(np.exp(odds.sum(axis=(0, 1)) @ np.log(_LAYER_RATIOS)))
    return stretch, nugget_share, layer_ratio


def _krige_layer_means(
    layered: Layered, variogram: Variogram, stretch: float, layer_variance: float
) -> tuple[Floats, Floats]:
    """The weight of each slot in its layer's mean, and the variance that is left in each mean."""
    jitter = 1e-6 * variogram.sill * np.eye(layered.filled.shape[1])
    covariances = variogram.covariance_at(layered.distances / stretch) + jitter
    precisions = np.linalg.solve(covariances, layered.filled[:, :, None].astype(np.float64))[:, :, 0]
    errors = 1 / (1 / layer_variance + precisions.sum(axis=1))
    return precisions * errors[:, None], errors


def _with_vertical_range(model: Model, nugget_share: float) -> Model:
    vertical = model.vertical_variogram()
    if not len(vertical.pairs):
        return model
    variogram = model.variogram
    persistent = min(_persistent_share(model, vertical), _MOST_PERSISTENT * (1 - nugget_share))
    vertical_range = fit_range(vertical, variogram.kind, variogram.sill * (1 - persistent), variogram.nugget)
    return replace(model, variogram=replace(variogram, vertical=vertical_range), persistent=persistent)


def _persistent_share(model: Model, vertical: Experimental) -> float:
    """How far the further half of the vertical variogram stays below the sill, if there are layers enough to tell."""
    far_semivariance = vertical.semivariance[len(vertical.pairs) // 2 :]
    if len(far_semivariance) < 2 or len(np.unique(model.data.well)) < 2:
        return 0.0
    variance = max(np.mean(model.residuals_in_layers() ** 2), 1e-12)
    share = 1 - float(far_semivariance.mean() / variance)
    return share if share > _LEAST_PERSISTENT else 0.0
