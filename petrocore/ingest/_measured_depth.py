"""A well's tables, brought to measured depth below the rig floor."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from petrocore.catalog import table_key
from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import MD_BELOW_SEA
from petrocore.ingest._survey import SURVEY_COLUMNS, measured_depth

_ALONG_HOLE_M = (-1000, 15_000)
"""No well reaches outside these measured depths."""


def in_measured_depth(
    tables: Mapping[str, pd.DataFrame], kb_m: float | None, well: str, log: WellLog
) -> tuple[dict[str, pd.DataFrame], list[Decision]]:
    """Each table with its depths along the hole, less the rows, or the tables, that cannot be placed."""
    survey = tables.get("survey")
    placed = {}
    decisions = []
    for name, given in tables.items():
        table = given.copy()
        decisions += _add_rig_floor(name, table, kb_m)
        decisions += _carry_along_survey(name, table, kb_m, survey)
        if not _has_depths(name, table):
            reason = "they are measured from sea level, and the height of the rig floor is unknown"
            setting = f"{table_key('wells', well)}.kb_m"
            decisions.append(Decision(f"{name} not used", None, reason, "file", setting, warning=True))
            continue
        kept = _usable_part(name, table).reset_index(drop=True)
        if len(kept) < len(table) and name != "checkshots":
            reason = "they do not lie along the well"
            decisions.append(Decision(f"rows of {name} left out", len(table) - len(kept), reason, warning=True))
        if len(kept):
            placed[name] = kept
            decisions += _warn_if_outside_logs(name, kept, log)
    return placed, decisions


def _add_rig_floor(name: str, table: pd.DataFrame, kb_m: float | None) -> list[Decision]:
    """In place: measured depths from sea level become MD."""
    if MD_BELOW_SEA not in table:
        return []
    below_sea = table.pop(MD_BELOW_SEA)
    if kb_m is None or "MD" in table:
        return []
    table["MD"] = below_sea + kb_m
    reason = "the file measures from sea level, so the height of the rig floor was added"
    return [Decision(f"measured depths of {name}", None, reason, "file")]


def _carry_along_survey(
    name: str, table: pd.DataFrame, kb_m: float | None, survey: pd.DataFrame | None
) -> list[Decision]:
    """In place: tops and intervals that have only vertical depths gain measured ones."""
    vertical_depths = _take_vertical_depths(name, table, kb_m)
    if not vertical_depths:
        return []
    for column, vertical_depth in vertical_depths.items():
        table[column] = measured_depth(survey, vertical_depth)
    how = "and there is no survey" if survey is None else "which were carried along the survey"
    reason = f"the file gives vertical ones, {how}"
    return [Decision(f"measured depths of {name}", None, reason, "picked", warning=survey is None)]


def _take_vertical_depths(name: str, table: pd.DataFrame, kb_m: float | None) -> dict[str, Floats]:
    """Vertical depths below the rig floor, by the column of measured depths that they are to fill."""
    if "TOP_TVD" in table:
        return {"TOP": table.pop("TOP_TVD").to_numpy(), "BASE": table.pop("BASE_TVD").to_numpy()}
    if name == "tops" and "MD" not in table:
        if "TVD" in table:
            return {"MD": table["TVD"].to_numpy()}
        if "TVDSS" in table and kb_m is not None:
            return {"MD": table["TVDSS"].to_numpy() + kb_m}
    return {}


def _has_depths(name: str, table: pd.DataFrame) -> bool:
    """Check-shots serve in vertical depth too."""
    serving = ("MD", "TVD", "TVDSS") if name == "checkshots" else ("MD", "TOP")
    return any(column in table for column in serving)


def _usable_part(name: str, table: pd.DataFrame) -> pd.DataFrame:
    match name:
        case "survey":
            return table[SURVEY_COLUMNS]
        case "tops":
            return table[table["MD"].between(*_ALONG_HOLE_M)].drop_duplicates("MD", keep="last")
        case "lithology":
            return table[table["BASE"] > table["TOP"]]
        case "checkshots":
            return table.dropna(subset=[column for column in table if column != "TWT"], how="all")
        case _:
            return table


def _warn_if_outside_logs(name: str, table: pd.DataFrame, log: WellLog) -> list[Decision]:
    """A table that misses the logs altogether is in another unit, or of another well."""
    if name not in ("tops", "core", "lithology"):
        return []
    log_top, log_base = log.table["MD"].iloc[[0, -1]]
    first = table["TOP" if name == "lithology" else "MD"].min()
    last = table["BASE" if name == "lithology" else "MD"].max()
    if name == "tops":
        last = np.inf  # the last zone runs on to the bottom of the hole
    if first <= log_base and last >= log_top:
        return []
    reason = (
        f"they begin at {first:.0f} m, and the logs run from {log_top:.0f} to {log_base:.0f} m: check the well and unit"
    )
    return [Decision(f"{name} lie outside the logs", None, reason, "file", warning=True)]
