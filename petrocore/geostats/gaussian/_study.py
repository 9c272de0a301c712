"""From an interval's impedance and wells to its model, and each well's prediction from the others."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.geostats import (
    HIGH_SCORE,
    Experimental,
    Indices,
    Kind,
    Lattice,
    Singles,
    Variogram,
    fit_variogram,
    lateral_variogram,
)
from petrocore.geostats.gaussian._drift import SLOPE_PRIORS, Drift
from petrocore.geostats.gaussian._fit import fit_model
from petrocore.geostats.gaussian._model import Model, Prior, WellCells

CELL = ["ROW", "COLUMN", "LAYER"]

_FITTED_KINDS: tuple[Kind, ...] = ("spherical", "exponential")
"""The inversion smooths the impedance, which would make the Gaussian shape fit it and overrate the wells' reach."""
_SHORTEST_RANGE_COLUMNS = 2.0
"""A grid cannot show a shorter range."""
_RANGES_IN_A_SURVEY = 3
"""Where the impedance does not vary along the layers, the range is taken as this part of the survey's width."""


@dataclass(frozen=True)
class Study:
    """Its methods take tables of cells: WELL, ROW, COLUMN, LAYER, POROSITY, IMPEDANCE and BLIND_IMPEDANCE."""

    prior: Prior
    drift: Drift
    log_impedance: Floats
    """In every cell; the layer's mean where there is none."""
    lateral: Experimental
    lateral_fit: Variogram | None
    """The variogram of ln(impedance) along the layers, if it varies."""

    @classmethod
    def of(cls, lattice: Lattice, log_impedance: Floats, times_ms: Floats, fixed: Mapping[str, Any]) -> "Study":
        """``fixed`` holds the fields of the variogram that are given; its nugget is a share of the sill."""
        layer_means = pd.DataFrame(log_impedance[lattice.active]).mean().ffill().bfill().to_numpy()
        filled = np.where(np.isfinite(log_impedance), log_impedance, layer_means)
        lateral = lateral_variogram(filled, lattice)
        kinds = (fixed["kind"],) if "kind" in fixed else _FITTED_KINDS
        lateral_fit = fit_variogram(lateral, kinds) if lateral.semivariance.any() else None
        shape = _prior_shape(lattice, lateral_fit, kinds[0])
        slope_priors = np.array(list(SLOPE_PRIORS.values()))
        prior = Prior(lattice, lattice.blocks, shape, slope_priors, _with_both_ranges(fixed, shape))
        return cls(prior, Drift.of(lattice, filled, times_ms), filled, lateral, lateral_fit)

    def fit(self, table: pd.DataFrame, *, guided: bool = True) -> Model:
        """With the impedance as a guide, or from the wells alone. Where two wells share a cell, it holds their mean."""
        by_cell = table.assign(WELL=pd.factorize(table["WELL"])[0]).groupby(CELL, as_index=False)
        table = by_cell.agg({"WELL": "first", "POROSITY": "mean", "IMPEDANCE": "mean", "BLIND_IMPEDANCE": "mean"})
        cells = cells_of(table)
        porosity = table["POROSITY"].to_numpy()
        term_count = len(SLOPE_PRIORS) if guided else 1
        seen, blind = self._drifts(table, self.drift.porous_layers(cells, porosity), term_count)
        return fit_model(self.prior, WellCells(table["WELL"].to_numpy(), cells, porosity, seen, blind))

    def terms(self, model: Model) -> Singles:
        """The model's drift terms in every cell, flattened."""
        rows, columns, layers = self.prior.lattice.shape
        term_count = len(model.slopes)
        porous_layers = self._porous_layers(model)
        cells = np.indices((1, columns, layers)).reshape(3, -1).T
        terms = np.empty((rows, len(cells), term_count), np.float32)
        for row in range(rows):
            cells[:, 0] = row
            terms[row] = self.drift.at(cells, self.log_impedance[row].ravel(), porous_layers)[:, :term_count]
        return terms.reshape(-1, term_count)

    def predict(self, model: Model, table: pd.DataFrame) -> Floats:
        """Low, middle and high porosity at the cells of a well that neither the model nor the impedance has seen."""
        _, blind = self._drifts(table, self._porous_layers(model), len(model.slopes))
        mean, variance = model.predict(cells_of(table), blind)
        return model.porosity(mean + np.outer([-HIGH_SCORE, 0, HIGH_SCORE], np.sqrt(variance)))

    def _drifts(self, table: pd.DataFrame, porous_layers: Floats, term_count: int) -> tuple[Floats, Floats]:
        """The first terms, from the impedance as it is and from that inverted without the well."""
        cells = cells_of(table)
        wells = pd.factorize(table["WELL"])[0]
        seen = self.drift.at(cells, np.log(table["IMPEDANCE"].to_numpy()), porous_layers)
        blind = self.drift.blind(cells, wells, np.log(table["BLIND_IMPEDANCE"].to_numpy()), seen, porous_layers)
        return seen[:, :term_count], blind[:, :term_count]

    def _porous_layers(self, model: Model) -> Floats:
        return self.drift.porous_layers(model.data.cells, model.data.porosity)


def cells_of(table: pd.DataFrame) -> Indices:
    return table[CELL].to_numpy(np.int64)


def _prior_shape(lattice: Lattice, lateral_fit: Variogram | None, default_kind: Kind) -> Variogram:
    """The impedance's shape and anisotropy, with a sill of 1 and a vertical range of one layer."""
    spacing = np.linalg.norm(lattice.steps[:2], axis=1)
    default_range = float((spacing * lattice.active.shape).max() / _RANGES_IN_A_SURVEY)
    shape = lateral_fit or Variogram(default_kind, default_range, default_range)
    shortest = _SHORTEST_RANGE_COLUMNS * float(spacing.min())
    major = max(shape.major, shortest)
    minor = max(shape.minor, shortest)
    return Variogram(shape.kind, major, minor, lattice.layer_thickness, shape.azimuth_deg)


def _with_both_ranges(fixed: Mapping[str, Any], shape: Variogram) -> dict[str, Any]:
    """Where only one lateral range is given, the other keeps its fitted ratio to it."""
    completed = dict(fixed)
    if "minor" in fixed:
        completed.setdefault("major", fixed["minor"] * shape.major / shape.minor)
    if "major" in fixed:
        completed.setdefault("minor", fixed["major"] * shape.minor / shape.major)
    return completed
