"""From an interval's impedance and wells to its model, and each well's prediction from the others."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from petrocore._arrays import Floats
from petrocore.geostats._drift import SLOPE_PRIORS, TERMS, Drift
from petrocore.geostats._experimental import Experimental, fit_variogram, lateral_variogram
from petrocore.geostats._lattice import Lattice
from petrocore.geostats._model import Model, Prior, WellCells
from petrocore.geostats._variogram import Variogram

_HIGH_SCORE = 1.2816
_SHORTEST_RANGE_COLUMNS = 2.0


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
        known = np.isfinite(log_impedance)
        means = pd.DataFrame(log_impedance[lattice.active]).mean().ffill().bfill().to_numpy()
        filled, fixed = np.where(known, log_impedance, means), dict(fixed)
        lateral = lateral_variogram(filled, lattice)
        # The inversion smooths the impedance, which would make the Gaussian shape fit it and overrate the wells' reach.
        kinds = (fixed["kind"],) if "kind" in fixed else ("spherical", "exponential")
        fit = fit_variogram(lateral, kinds) if lateral.semivariance.any() else None
        spacing = np.linalg.norm(lattice.steps[:2], axis=1)
        third = float((spacing * lattice.active.shape).max() / 3)
        shape, shortest = fit or Variogram(kinds[0], third, third), _SHORTEST_RANGE_COLUMNS * float(spacing.min())
        major, minor = max(shape.major, shortest), max(shape.minor, shortest)
        if "major" in fixed or "minor" in fixed:
            fixed.setdefault("major", fixed.get("minor", 0) * major / minor)
            fixed.setdefault("minor", fixed["major"] * minor / major)
        shape = Variogram(shape.kind, major, minor, float(lattice.steps[2, 2]), shape.azimuth_deg)
        prior = Prior(lattice, lattice.blocks, shape, SLOPE_PRIORS, fixed)
        return cls(prior, Drift.of(lattice, filled, times_ms), filled, lateral, fit)

    def well_cells(self, table: pd.DataFrame, *, guided: bool) -> WellCells:
        cells = table[["ROW", "COLUMN", "LAYER"]].to_numpy(np.int64)
        drifts = [self.drift.at(cells, np.log(table[name].to_numpy())) for name in ("IMPEDANCE", "BLIND_IMPEDANCE")]
        wells = WellCells(pd.factorize(table["WELL"])[0], cells, table["POROSITY"].to_numpy(), drifts[0], drifts[1])
        return wells.terms(len(TERMS) if guided else 1)

    def fit(self, table: pd.DataFrame, *, guided: bool = True) -> Model:
        """With the impedance as a guide, or from the wells alone."""
        return Model.fit(self.prior, self.well_cells(table, guided=guided))

    def terms(self, model: Model) -> np.ndarray:
        """The model's drift terms in every cell, flattened."""
        rows, *shape = self.prior.lattice.shape
        cells, count = np.indices((1, *shape)).reshape(3, -1).T, len(model.slopes)
        by_row = (self.drift.at(np.add(cells, (row, 0, 0)), self.log_impedance[row].ravel()) for row in range(rows))
        return np.concatenate([terms[:, :count].astype(np.float32) for terms in by_row])

    def predict(self, model: Model, table: pd.DataFrame) -> Floats:
        """Low, middle and high porosity at the cells of a well that neither the model nor the impedance has seen."""
        wells = self.well_cells(table, guided=len(model.slopes) > 1)
        mean, variance = model.predict(wells.cells, wells.blind_drift)
        return model.porosity(mean + np.outer([-_HIGH_SCORE, 0, _HIGH_SCORE], np.sqrt(variance)))
