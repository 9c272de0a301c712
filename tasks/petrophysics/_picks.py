"""Reduce one well to the few picks that the field's parameters are drawn from."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from petrocore.engine.context import Context
from petrocore.engine.stage import Output, Stage
from petrocore.store.artifact import Artifact
from petrocore.store.parquet import read_arrow
from petrocore.store.schema import Column, Relation, Table
from tasks.petrophysics._formation import load_formation
from tasks.petrophysics._interpretation import plugs_at_logs, rock_and_shale
from tasks.petrophysics._temperature import pick_temperature
from tasks.petrophysics._water_picks import WaterSearch

WELL_TABLE = Table(
    "well",
    (
        Column("GR_CLEAN", "API", "the clean baseline", physical=(0, 2000)),
        Column("GR_SHALE", "API", "the shale baseline", physical=(0, 2000)),
        Column("TEMPERATURE_GRADIENT", "degC/km", "from a log or a header", physical=(0, 300)),
    ),
    relations=(Relation("GR_CLEAN", "<", "GR_SHALE"),),
)
_WELL_COLUMNS = [column.name for column in WELL_TABLE.columns]
_WATER_TABLE = Table(
    "water",
    (
        Column("zone", "", "the zone", "text"),
        Column("depth", "m", "vertical depth of the reading"),
        Column("temperature", "degC", "formation temperature there", physical=(-10, 1000)),
        Column("resistivity", "ohm.m", "the low end of Rwa, at the reference temperature", physical=(0, None)),
        Column("samples", "", "how many samples gave it", "int", physical=(0, None)),
        Column("shale_resistivity", "ohm.m", "the Rwa of the shale beside it", physical=(0, None)),
        Column("method", "", "rwa, pickett or sp", "text"),
        Column("m", "", "from a Pickett fit", physical=(0.5, 6)),
        Column("tight", "", "whether it was read in tight rock", "bool"),
    ),
    required=False,
)


def read_picks(artifact: Artifact) -> dict[str, Any]:
    """All that the artifact holds, with None for what the well could not give."""
    (well,) = read_arrow(artifact.table_path("well")).to_pylist()
    water = read_arrow(artifact.table_path("water")).to_pylist() if artifact.has("water") else []
    return {**artifact.document("summary"), **well, "water": water}


def _compute(context: Context) -> Output:
    formation = load_formation(context)
    picks, shale = rock_and_shale(formation, {})
    temperature, gradient = pick_temperature(formation, None)
    search = WaterSearch.of(formation, picks, shale.volume, temperature)
    readings = [reading for reading in search.readings() if reading]
    whole = picks.baselines
    ends = (whole.clean, whole.shale) if whole and whole.has_contrast and formation.gamma_in_api else (np.nan, np.nan)
    tables = {"well": pd.DataFrame([[*np.round(ends, 1), gradient]], columns=_WELL_COLUMNS, dtype=float)}
    if readings:
        tables["water"] = pd.DataFrame(map(asdict, readings))
    summary: dict[str, Any] = {
        "shale": picks.shale,
        "facies": sorted({*formation.facies, *formation.lithology} - {""}),
        "plugs": [],
    }
    if (plugs := plugs_at_logs(formation, search.shale_volume * picks.rock.shale_porosity)) is not None:
        paired = plugs[np.isfinite(plugs["CORE_POROSITY"]) & (plugs["CORE_PERMEABILITY"] > 0)]
        summary["plugs"] = paired[["ZONE", "ROCK", "CORE_PHIE", "CORE_PERMEABILITY"]].to_numpy().tolist()
    line = f"{len(readings)} readings of Rw, {len(summary['plugs'])} plugs with porosity and permeability"
    return Output(tables, {"summary": summary}, summary=line)


STAGE = Stage(
    name="picks",
    scope="well",
    description="Read what this well alone says of baselines, shale, temperature, formation water and core.",
    compute=_compute,
    needs=("ingest", "qc"),
    uses=("facies",),
    settings=("petrophysics",),
    tables=(WELL_TABLE, _WATER_TABLE),
)
