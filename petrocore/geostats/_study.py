"""From an interval's impedance and wells to its model, and each well's prediction from the others."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from petrocore.common.arrays import Floats
from petrocore.geostats._drift import SLOPE_PRIORS, Drift
from petrocore.geostats._experimental import Experimental, fit_variogram, lateral_variogram
from petrocore.geostats._lattice import Indices, Lattice
from petrocore.geostats._model import Model, Prior, WellCells
from petrocore.geostats._normal_scores import HIGH_SCORE
from petrocore.geostats._variogram import Kind, Variogram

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
        kinds: tuple[Kind, ...] = (fixed["kind"],) if "kind" in fixed else ("spherical", "exponential")
        fit = fit_variogram(lateral, kinds) if lateral.semivariance.any() else None
        spacing = np.linalg.norm(lattice.steps[:2], axis=1)
        third = float((spacing * lattice.active.shape).max() / 3)
        shape, shortest = fit or Variogram(kinds[0], third, third), _SHORTEST_RANGE_COLUMNS * float(spacing.min())
        major, minor = max(shape.major, shortest), max(shape.minor, shortest)
        if "major" in fixed or "minor" in fixed:
            fixed.setdefault("major", fixed.get("minor", 0) * major / minor)
            fixed.setdefault("minor", fixed["major"] * minor / major)
        shape = Variogram(shape.kind, major, minor, float(lattice.steps[2, 2]), shape.azimuth_deg)
        prior = Prior(lattice, lattice.blocks, shape, np.array(list(SLOPE_PRIORS.values())), fixed)
        return cls(prior, Drift.of(lattice, filled, times_ms), filled, lateral, fit)

    def _drifts(self, table: pd.DataFrame, porous_layers: Floats, count: int) -> list[Floats]:
        cells, wells = cells_of(table), pd.factorize(table["WELL"])[0]
        seen = self.drift.at(cells, np.log(table["IMPEDANCE"].to_numpy()), porous_layers)
        blind = self.drift.unseen(cells, wells, np.log(table["BLIND_IMPEDANCE"].to_numpy()), seen, porous_layers)
        return [seen[:, :count], blind[:, :count]]

    def fit(self, table: pd.DataFrame, *, guided: bool = True) -> Model:
        """With the impedance as a guide, or from the wells alone. Where two wells share a cell, it holds their mean."""
        merged = table.assign(WELL=pd.factorize(table["WELL"])[0]).groupby(["ROW", "COLUMN", "LAYER"], as_index=False)
        table = merged.agg({"WELL": "first", "POROSITY": "mean", "IMPEDANCE": "mean", "BLIND_IMPEDANCE": "mean"})
        cells, porosity = cells_of(table), table["POROSITY"].to_numpy()
        drifts = self._drifts(table, self.drift.porous_layers(cells, porosity), len(SLOPE_PRIORS) if guided else 1)
        return Model.fit(self.prior, WellCells(table["WELL"].to_numpy(), cells, porosity, *drifts))

    def terms(self, model: Model) -> NDArray[np.float32]:
        """The model's drift terms in every cell, flattened."""
        rows, *shape = self.prior.lattice.shape
        cells, porous = np.indices((1, *shape)).reshape(3, -1).T, self._porous_layers(model)
        terms = np.empty((rows, len(cells), len(model.slopes)), np.float32)
        for row in range(rows):
            cells[:, 0] = row
            terms[row] = self.drift.at(cells, self.log_impedance[row].ravel(), porous)[:, : len(model.slopes)]
        return terms.reshape(-1, len(model.slopes))

    def predict(self, model: Model, table: pd.DataFrame) -> Floats:
        """Low, middle and high porosity at the cells of a well that neither the model nor the impedance has seen."""
        _, drift = self._drifts(table, self._porous_layers(model), len(model.slopes))
        mean, variance = model.predict(cells_of(table), drift)
        return model.porosity(mean + np.outer([-HIGH_SCORE, 0, HIGH_SCORE], np.sqrt(variance)))

    def _porous_layers(self, model: Model) -> Floats:
        return self.drift.porous_layers(model.data.cells, model.data.porosity)


def cells_of(table: pd.DataFrame) -> Indices:
    return table[["ROW", "COLUMN", "LAYER"]].to_numpy(np.int64)
