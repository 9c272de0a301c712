"""The tables of the modelled intervals."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from petrocore.geostats import Indices
from petrocore.geostats.gaussian import Model
from petrocore.geostats.porosity._ensemble import compare_histograms
from petrocore.geostats.porosity._fit import VARIOGRAM_KEYS
from petrocore.geostats.porosity._interval_model import IntervalModel

_RANGE = ("POROSITY_LOW", "POROSITY", "POROSITY_HIGH")
_PORES = ("pore_volume_low_m3", "pore_volume_m3", "pore_volume_high_m3")
_BODY_TOTALS = {"thickness": "sum", "pore_thickness": "sum", "cells": "sum", "top_ms": "min", "top_m": "min"}


def interval_row(model: IntervalModel) -> dict[str, Any]:
    interval = model.interval
    known = model.fitted.conditioning
    correlations = known[["POROSITY", "BLIND_IMPEDANCE", "IMPEDANCE"]].corr(min_periods=3)["POROSITY"].clip(-1, 1)
    return {
        "INTERVAL": interval.name,
        "base": interval.outline.base_name,
        "method": model.fitted.method,
        "wells": known["WELL"].nunique(),
        "layers": interval.lattice.layers,
        "fault_blocks": len(np.unique(interval.lattice.blocks[interval.lattice.active])),
        "velocity_m_s": model.depths.velocities_m_s.mean(),
        "correlation": correlations["BLIND_IMPEDANCE"],
        "correlation_seen": correlations["IMPEDANCE"],
        "cutoff": interval.settings.cutoff,
        "minimum": model.cells.minimum,
        "maximum": model.cells.maximum,
        **compare_histograms(model.fitted, model.cells.histogram),
        **dict(zip(_PORES, model.bodies.interval_pore_volume, strict=True)),
    }


def variogram_row(name: str, gaussian: Model) -> dict[str, Any]:
    variogram = gaussian.variogram
    return {
        "INTERVAL": name,
        **{key: getattr(variogram, field) for key, field in VARIOGRAM_KEYS.items()},
        "nugget": variogram.nugget / variogram.sill,
        "layer_variance": gaussian.layer_variance,
        "persistent": gaussian.persistent,
    }


def well_cell_table(model: IntervalModel) -> pd.DataFrame:
    cells = model.fitted.cells.assign(INTERVAL=model.interval.name, MISFIT=np.nan)
    if model.fitted.model:
        cells.loc[~cells["BLIND"], "MISFIT"] = model.cells.misfit
    return cells.assign(TRACE=model.interval.trace[cells["ROW"], cells["COLUMN"]], LAYER=cells["LAYER"] + 1)


def rank_geobodies(models: Sequence[IntervalModel]) -> tuple[pd.DataFrame, dict[str, Indices]]:
    """The bodies of all the intervals by pore volume; and by interval, the rank of each cell's body, or 0."""
    bodies = pd.concat([_geobody_table(model) for model in models], ignore_index=True)
    bodies["rank"] = bodies["pore_volume_m3"].rank(method="first", ascending=False).astype(int)
    cell_ranks = {}
    for model in models:
        rank_of_number = np.append(0, bodies["rank"][bodies["INTERVAL"] == model.interval.name])
        cell_ranks[model.interval.name] = rank_of_number[model.bodies.numbers]
    return bodies.sort_values("rank", ignore_index=True), cell_ranks


def _geobody_table(model: IntervalModel) -> pd.DataFrame:
    """In the order of their numbers in this interval."""
    columns = _body_columns(model)
    by_body = columns.groupby("body")
    table = by_body.agg(_BODY_TOTALS | {"area_m2": "sum", "rock_m3": "sum"}).reset_index(drop=True)
    thickest = tuple(columns.loc[by_body["pore_thickness"].idxmax(), ["row", "column"]].to_numpy(np.int64).T)
    places = _places(model, thickest)
    wells = _wells_by_body(model, len(table))
    return table.assign(
        INTERVAL=model.interval.name,
        fault_block=model.interval.lattice.blocks[thickest],
        thickness_m=table["rock_m3"] / table["area_m2"],
        porosity=model.bodies.pore_volumes[1] / table["rock_m3"],
        **dict(zip(_PORES, model.bodies.pore_volumes, strict=True)),
        probability=model.bodies.probability,
        x=places["X"],
        y=places["Y"],
        wells=[", ".join(names) for names in wells],
        drilled=np.array([bool(names) for names in wells], bool),
    )


def _body_columns(model: IntervalModel) -> pd.DataFrame:
    """A row for each column of each body."""
    in_bodies = np.nonzero(model.bodies.numbers)
    thickness = model.thickness_m[in_bodies]
    cells = pd.DataFrame(
        {
            "body": model.bodies.numbers[in_bodies],
            "row": in_bodies[0],
            "column": in_bodies[1],
            "thickness": thickness,
            "pore_thickness": thickness * model.cells.middle[in_bodies],
            "cells": 1,
            "top_ms": model.interval.bounds[in_bodies],
            "top_m": model.depths.bounds_m[in_bodies],
        }
    )
    columns = cells.groupby(["body", "row", "column"], as_index=False).agg(_BODY_TOTALS)
    columns["area_m2"] = model.interval.areas_m2[columns["row"], columns["column"]]
    columns["rock_m3"] = columns["area_m2"] * columns["thickness"]
    return columns


def _wells_by_body(model: IntervalModel, body_count: int) -> list[list[str]]:
    wells: list[list[str]] = [[] for _ in range(body_count + 1)]
    for name, cells in model.drilled.items():
        for number in np.unique(model.bodies.numbers[tuple(cells.T)]):
            wells[number].append(name)
    return wells[1:]


def map_table(model: IntervalModel, cell_ranks: Indices) -> pd.DataFrame:
    """A row for each column with a result."""
    columns = np.nonzero(np.isfinite(model.cells.mean_map[1]))
    thickness = model.thickness_m[columns]
    share_passing = np.nansum(model.cells.probability[columns] * thickness, axis=1) / thickness.sum(axis=1)
    ranks = cell_ranks[columns]
    largest_body = np.where(ranks > 0, ranks, ranks.max(axis=1, keepdims=True)).min(axis=1)
    return _places(model, columns).assign(
        THICKNESS=thickness.sum(axis=1),
        **{name: values[columns] for name, values in zip(_RANGE, model.cells.mean_map, strict=True)},
        PROBABILITY=np.minimum(share_passing, 1),
        GEOBODY=largest_body,
    )


def layer_table(model: IntervalModel, cell_ranks: Indices) -> pd.DataFrame:
    """A row for each cell with a result, layer by layer."""
    layer, row, column = np.nonzero(model.has_result.transpose(2, 0, 1))
    bounds = model.interval.bounds
    statistics = model.cells.statistics[:, row, column, layer].astype(np.float64).round(5)
    return _places(model, (row, column)).assign(
        LAYER=layer + 1,
        TWT=(bounds[row, column, layer] + bounds[row, column, layer + 1]) / 2,
        **dict(zip([*_RANGE, "PROBABILITY"], statistics, strict=True)),
        GEOBODY=cell_ranks[row, column, layer],
    )


def _places(model: IntervalModel, columns: tuple[np.ndarray, ...]) -> pd.DataFrame:
    places = model.survey.traces[["TRACE", "INLINE", "CROSSLINE", "X", "Y"]].iloc[model.interval.trace[columns]]
    places.insert(0, "INTERVAL", model.interval.name)
    return pd.DataFrame(places).reset_index(drop=True)
