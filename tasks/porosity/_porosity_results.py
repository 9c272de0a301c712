"""The tables, the document and the exported grid of one modelled interval."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.surfaces import CornerGrid, write_grdecl, write_vtk
from petrocore.geostats import Indices
from petrocore.store.disk import file_stem, replacing
from tasks.porosity._porosity_ensemble import Ensemble, histogram_checks
from tasks.porosity._porosity_fit import VARIOGRAM_KEYS, Fitted
from tasks.porosity._porosity_grid import Interval, Survey

_RANGE = ("POROSITY_LOW", "POROSITY", "POROSITY_HIGH")
_PORES = ("pore_volume_low_m3", "pore_volume_m3", "pore_volume_high_m3")
_KEYWORDS = ("POROLOW", "PORO", "POROHIGH", "POROPROB", "GEOBODY", "FAULTBLK")


def column_areas(survey: Survey, interval: Interval) -> Floats:
    return np.asarray(abs(np.linalg.det(survey.steps_m)) * interval.traces_in_column)


@dataclass(frozen=True)
class Modelled:
    survey: Survey
    fitted: Fitted
    ensemble: Ensemble
    depths: Floats
    """Of the cells' bounds."""
    velocities: Floats
    drilled: Mapping[str, Indices]

    @property
    def interval(self) -> Interval:
        return self.fitted.interval

    @property
    def thickness(self) -> Floats:
        """Of each cell; 0 where there is no result."""
        return np.asarray(np.diff(self.depths) * np.isfinite(self.ensemble.cells[1]))

    def _places(self, columns: tuple[np.ndarray, ...]) -> pd.DataFrame:
        places = self.survey.traces[["TRACE", "INLINE", "CROSSLINE", "X", "Y"]].iloc[self.interval.trace[columns]]
        places.insert(0, "INTERVAL", self.interval.name)
        return pd.DataFrame(places).reset_index(drop=True)

    def row(self) -> dict[str, Any]:
        fitted, lattice, own = self.fitted, self.interval.lattice, self.fitted.conditioning
        if fitted.model:
            checks = histogram_checks(self.ensemble, pd.Series(fitted.model.data.porosity), fitted.model.weights)
        else:
            checks = {"mean": float(self.ensemble.histogram @ self.ensemble.porosities)}
            checks["mean_at_wells"] = own["POROSITY"].mean()
        correlations = own[["POROSITY", "BLIND_IMPEDANCE", "IMPEDANCE"]].corr(min_periods=3)["POROSITY"].clip(-1, 1)
        return {
            "INTERVAL": self.interval.name,
            "base": self.interval.base_name,
            "method": fitted.method,
            "wells": own["WELL"].nunique(),
            "layers": lattice.layers,
            "fault_blocks": len(np.unique(lattice.blocks[lattice.active])),
            "velocity_m_s": self.velocities.mean(),
            "correlation": correlations["BLIND_IMPEDANCE"],
            "correlation_seen": correlations["IMPEDANCE"],
            "cutoff": self.interval.settings.cutoff,
            "minimum": self.ensemble.extremes[0],
            "maximum": self.ensemble.extremes[1],
            **checks,
            **dict(zip(_PORES, self.ensemble.pores, strict=True)),
        }

    def well_cells(self) -> pd.DataFrame:
        cells = self.fitted.cells.assign(INTERVAL=self.interval.name, MISFIT=np.nan)
        if self.fitted.model:
            cells.loc[~cells["BLIND"], "MISFIT"] = self.ensemble.misfit
        return cells.assign(TRACE=self.interval.trace[cells["ROW"], cells["COLUMN"]], LAYER=cells["LAYER"] + 1)

    def geobodies(self) -> pd.DataFrame:
        """In the order of their numbers in this interval."""
        bodies, areas = self.ensemble.bodies, column_areas(self.survey, self.interval)
        row, column, layer = where = np.nonzero(bodies)
        cells = pd.DataFrame({"body": bodies[where], "row": row, "column": column, "thickness": self.thickness[where]})
        cells = cells.assign(pores=cells["thickness"] * self.ensemble.cells[1][where], cells=1)
        cells = cells.assign(top_ms=self.interval.bounds[row, column, layer], top_m=self.depths[row, column, layer])
        totals = {"thickness": "sum", "pores": "sum", "cells": "sum", "top_ms": "min", "top_m": "min"}
        columns = cells.groupby(["body", "row", "column"], as_index=False).agg(totals)
        columns["area_m2"] = areas[columns["row"], columns["column"]]
        columns["rock"] = columns["area_m2"] * columns["thickness"]
        table = columns.groupby("body").agg(totals | {"area_m2": "sum", "rock": "sum"}).reset_index(drop=True)
        best = tuple(columns.loc[columns.groupby("body")["pores"].idxmax(), ["row", "column"]].to_numpy(np.int64).T)
        reached = {name: set(bodies[tuple(path.T)].tolist()) for name, path in self.drilled.items()}
        wells = [", ".join(name for name in reached if body + 1 in reached[name]) for body in range(len(table))]
        places = self._places(best)
        return table.assign(
            INTERVAL=self.interval.name,
            fault_block=self.interval.lattice.blocks[best],
            thickness_m=table["rock"] / table["area_m2"],
            porosity=self.ensemble.body_pores[1, 1:] / table["rock"],
            **dict(zip(_PORES, self.ensemble.body_pores[:, 1:], strict=True)),
            probability=self.ensemble.body_chance[1:],
            x=places["X"],
            y=places["Y"],
            wells=wells,
            drilled=np.array([bool(names) for names in wells], bool),
        )

    def maps(self, ranks: Indices) -> pd.DataFrame:
        held = np.nonzero(np.isfinite(self.ensemble.mean_map[1]))
        thickness, ranked = self.thickness[held], ranks[self.ensemble.bodies[held]]
        passing = np.nansum(self.ensemble.cells[3][held] * thickness, axis=1) / thickness.sum(axis=1)
        return self._places(held).assign(
            THICKNESS=thickness.sum(axis=1),
            **{name: values[held] for name, values in zip(_RANGE, self.ensemble.mean_map, strict=True)},
            PROBABILITY=np.minimum(passing, 1),
            GEOBODY=np.where(ranked > 0, ranked, ranked.max(axis=1, keepdims=True)).min(axis=1),
        )

    def layers(self, ranks: Indices) -> pd.DataFrame:
        layer, row, column = np.nonzero(np.isfinite(self.ensemble.cells[1]).transpose(2, 0, 1))
        bounds, statistics = self.interval.bounds, self.ensemble.cells[:, row, column, layer].astype(np.float64)
        return self._places((row, column)).assign(
            LAYER=layer + 1,
            TWT=(bounds[row, column, layer] + bounds[row, column, layer + 1]) / 2,
            **dict(zip([*_RANGE, "PROBABILITY"], statistics.round(5), strict=True)),
            GEOBODY=ranks[self.ensemble.bodies[row, column, layer]],
        )

    def variogram(self) -> dict[str, Any] | None:
        if not (model := self.fitted.model):
            return None
        row = {key: getattr(model.variogram, name) for key, name in VARIOGRAM_KEYS.items()}
        row |= {
            "nugget": row["nugget"] / row["sill"],
            "layer_variance": model.layer_variance,
            "persistent": model.persistent,
        }
        return {"INTERVAL": self.interval.name, **row}

    def document(self) -> dict[str, Any]:
        """What the report draws."""
        fitted, shares, lattice = self.fitted, self.ensemble.histogram, self.interval.lattice
        faulted = np.concatenate([self.interval.trace[cuts & lattice.active] for cuts in lattice.cuts])
        document = {
            "regression": {"intercept": fitted.regression.intercept, "slope": fitted.regression.slope},
            "histogram": {"step": 2 * self.ensemble.porosities[0], "shares": np.trim_zeros(shares, "b").round(7)},
            "wells": {name: self.interval.trace[path[:, 0], path[:, 1]] for name, path in self.drilled.items()},
            "faulted": np.unique(faulted),
            "traces_to_a_column": self.interval.step,
        }
        if fitted.model and fitted.study:
            document |= {
                "variogram": asdict(fitted.model.variogram),
                "persistent": fitted.model.persistent,
                "vertical": asdict(fitted.model.vertical_variogram()),
                "between_wells": asdict(fitted.model.lateral_variogram()),
                "impedance": asdict(fitted.study.lateral),
                "impedance_variogram": fitted.study.lateral_fit and asdict(fitted.study.lateral_fit),
                "declustered": {"porosity": fitted.model.data.porosity, "weights": fitted.model.weights},
            }
        return document

    def export(self, folder: Path, ranks: Indices, formats: Sequence[str]) -> None:
        lattice, name = self.interval.lattice, self.interval.name
        pillars = self._pillars() * self.survey.metres_per_unit
        grid = CornerGrid.of(pillars, self.depths, np.isfinite(self.ensemble.cells[1]), lattice.cuts)
        blocks = np.broadcast_to(lattice.blocks[:, :, None], lattice.shape)
        values = [*self.ensemble.cells, ranks[self.ensemble.bodies], blocks]
        stem = f"{self.interval.number + 1}-{file_stem(name.lower()).partition('--')[0]}"
        if "vtk" in formats:
            names = (*_RANGE, "PROBABILITY", "GEOBODY", "FAULT_BLOCK", "IMPEDANCE")
            with replacing(folder / f"{stem}.vtu") as path:
                write_vtk(path, grid, dict(zip(names, [*values, np.exp(self.fitted.log_impedance)], strict=True)))
        if "grdecl" in formats:
            title = f"Written by petrocore: {name} to {self.interval.base_name}. Depths are approximate."
            with replacing(folder / f"{stem}.grdecl") as path:
                write_grdecl(path, grid, dict(zip(_KEYWORDS, values, strict=True)), title)

    def _pillars(self) -> Floats:
        survey, (rows, columns) = self.survey, self.interval.lattice.active.shape
        down, across = (
            np.minimum(np.arange(count + 1) * self.interval.step, length) - 0.5
            for count, length in zip((rows, columns), survey.grid.live.shape, strict=True)
        )
        if not survey.is_line:
            return np.asarray(np.stack(np.broadcast_arrays(down[:, None], across, 1.0), axis=2) @ survey.to_map)
        # A line is drawn a trace wide, and follows its bends.
        placed = survey.traces[~survey.traces["DEAD"]].dropna(subset=["X", "Y"]).sort_values("COLUMN")
        bends = placed[["X", "Y"]].to_numpy() - np.outer(placed["COLUMN"], survey.to_map[1])
        middle = np.column_stack([np.interp(across, placed["COLUMN"], bend) for bend in bends.T])
        middle += np.outer(across, survey.to_map[1])
        return np.asarray(middle + down[:, None, None] * survey.to_map[1][::-1] * [-1, 1])
