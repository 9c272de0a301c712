"""Realisations of the Gaussian model, in mirrored pairs.

The last axis of every array here runs over the fields of a batch: the expected one, then a departure for each pair.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from petrocore.geostats import Singles, condition, correlation, noise
from petrocore.geostats.gaussian._layerwise import distances_between
from petrocore.geostats.gaussian._model import Model

Generators = Sequence[np.random.Generator]


def realise(model: Model, drift: Singles, pairs: range, seed: tuple[int, ...]) -> Singles:
    """By (cell, field): the expected scores, then one departure from them for each pair of realisations.

    The expected scores plus a departure is a realisation, and so is the same minus it. Each pair draws its own slopes
    and layer means. ``drift`` is by (cell, term).
    """
    lattice = model.prior.lattice
    cells = model.data.cells
    generators = [np.random.default_rng([*seed, 0, pair]) for pair in pairs]
    path_generator = np.random.default_rng([*seed, 1, pairs.start])
    slopes, layer_means = _draw_trends(model, generators)
    fields = noise(lattice, [None, *generators])

    # At the wells the residual makes up the rest: the logged score in the expected field, and zero in a departure.
    at_wells = lattice.flat(cells)
    well_residuals = -(drift[at_wells] @ slopes + layer_means[model.data.layer])
    well_residuals[:, 0] += model.scores
    persistent = _persistent_maps(model, well_residuals, generators, path_generator)
    fields[at_wells] = well_residuals - persistent[cells[:, 0], cells[:, 1]]
    varying = replace(model.variogram, sill=model.variogram.sill * (1 - model.persistent))
    condition(fields, lattice, varying, cells, path_generator)

    # A row at a time, so that no second array of this size is needed.
    field_rows = fields.reshape(*lattice.shape, -1)
    drift_rows = drift.reshape(*lattice.shape, -1)
    for field_row, drift_row, persistent_row in zip(field_rows, drift_rows, persistent, strict=True):
        field_row += drift_row @ slopes + layer_means + persistent_row[:, None]
    return fields


def _draw_trends(model: Model, generators: Generators) -> tuple[Singles, Singles]:
    """The slopes by (term, field), and the layers' means by (layer, field)."""
    lattice = model.prior.lattice
    drift = model.data.drift
    layers = np.arange(lattice.layers)
    layer_in_ranges = lattice.layer_thickness / model.variogram.vertical
    between_layers = correlation(model.variogram.kind, layer_in_ranges * np.abs(layers[:, None] - layers))
    mean_factor = np.linalg.cholesky(between_layers + 1e-6 * np.eye(lattice.layers))
    mean_factor *= np.sqrt(model.layer_errors)[:, None]
    slope_factor = np.linalg.cholesky(model.slope_covariance)

    slopes = [model.slopes]
    means = [model.layer_means(model.scores - drift @ model.slopes)]
    for generator in generators:
        slope_error = slope_factor @ generator.standard_normal(len(slope_factor))
        mean_error = mean_factor @ generator.standard_normal(lattice.layers)
        slopes.append(slope_error)
        means.append(mean_error - model.layer_means(drift @ slope_error))
    return np.array(slopes, np.float32).T, np.array(means, np.float32).T


def _persistent_maps(
    model: Model, well_residuals: Singles, generators: Generators, path_generator: np.random.Generator
) -> Singles:
    """The part of the residual that all layers share, by (row, column, field).

    Without it the layers' errors would cancel, and volumes look too sure. Each well's mean residual measures it, with
    the error of a mean over that many layers.
    """
    lattice = model.prior.lattice
    if not model.persistent:
        return np.zeros((*lattice.active.shape, well_residuals.shape[1]), np.float32)
    sheet = replace(lattice, layers=1)
    persistent = replace(model.variogram, sill=model.variogram.sill * model.persistent, nugget=0.0)
    varying = replace(model.variogram, sill=model.variogram.sill - persistent.sill)

    middles, mean_residuals, mean_errors = [], [], []
    for well in np.unique(model.data.well):
        in_well = model.data.well == well
        cells = model.data.cells[in_well]
        row, column, _ = cells[len(cells) // 2]
        middles.append((row, column, 0))
        mean_residuals.append(well_residuals[in_well].mean(axis=0))
        mean_errors.append(varying.covariance((cells[:, None] - cells) @ lattice.steps).mean())
    places = np.array(middles)

    between_wells = persistent.covariance_at(distances_between(sheet, model.prior.blocks, places, places, persistent))
    gain = np.linalg.solve(between_wells + np.diag(mean_errors), between_wells).T
    error_factor = np.linalg.cholesky(between_wells - gain @ between_wells + 1e-9 * np.eye(len(places)))
    at_wells = gain @ np.array(mean_residuals)
    at_wells[:, 1:] += error_factor @ np.array([generator.standard_normal(len(places)) for generator in generators]).T

    maps = noise(sheet, [None, *generators])
    maps[sheet.flat(places)] = at_wells
    condition(maps, sheet, persistent, np.unique(places, axis=0), path_generator)
    return maps.reshape(*lattice.active.shape, -1)
