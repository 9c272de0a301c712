"""A well's tables, brought to measured depth along its path."""

import numpy as np
import pandas as pd

from petrocore.catalog import table_key
from petrocore.common.arrays import Floats
from petrocore.common.curves import OTHER_PREFIX
from petrocore.decisions import Decision
from petrocore.formats.logs import WellLog
from petrocore.formats.tables import MD_BELOW_SEA, read_heading
from petrocore.qc import minimum_curvature

Tables = dict[str, pd.DataFrame]

_STATION_SPACING_M = 10.0


def survey_in_logs(log: WellLog, tops: pd.DataFrame | None) -> tuple[pd.DataFrame, Decision] | None:
    """Stations from logged inclination and azimuth, for a well whose files say nothing better of its path."""
    if {"LOG_TVD", "LOG_TVDSS"} & set(log.table) or (tops is not None and "TVD" in tops):
        return None
    others = [name for name in log.table.select_dtypes("number").columns if name.startswith(OTHER_PREFIX)]
    by_role = {read_heading(name.removeprefix(OTHER_PREFIX)).role: name for name in reversed(others)}
    if not {"inclination", "azimuth"} <= set(by_role):
        return None
    curves = {"MD": "MD", by_role["inclination"]: "INCLINATION", by_role["azimuth"]: "AZIMUTH"}
    table = log.table[list(curves)].rename(columns=curves)
    table = table[(table["MD"] >= 0) & table["INCLINATION"].between(0, 130) & table["AZIMUTH"].between(0, 360)]
    stations = table[~(table["MD"] // _STATION_SPACING_M).duplicated()].reset_index(drop=True)
    if len(stations) < 2:
        return None
    sources = " and ".join(log.curves[by_role[role]].source for role in ("inclination", "azimuth"))
    reason = (
        f"there is no survey file; above {stations['MD'][0]:.0f} m the path is unknown, and vertical depths with it"
    )
    return stations, Decision("survey", f"the curves {sources}", reason, "guessed", "logs.ignore", warning=True)


def path_of(survey: pd.DataFrame | None, depth: Floats) -> tuple[Floats, Floats, Floats]:
    """Vertical depth, and offsets east and north of the well head. Without a survey the well is vertical."""
    if survey is None:
        return depth, np.zeros_like(depth), np.zeros_like(depth)
    stations = survey[["MD", "INCLINATION", "AZIMUTH"]].to_numpy()
    if stations[0, 0] > 0:
        stations = np.vstack([[0.0, 0.0, stations[0, 2]], stations])
    return minimum_curvature(stations[:, 0], stations[:, 1], stations[:, 2], at=depth)


def measured_depth(survey: pd.DataFrame | None, vertical: Floats) -> Floats:
    """Where the well first reaches each vertical depth; NaN if it never does."""
    if survey is None:
        return vertical
    depth = np.linspace(0, 1.1 * survey["MD"].iloc[-1] + 100, 20_001)
    reached = np.maximum.accumulate(path_of(survey, depth)[0])
    deeper = np.diff(reached, prepend=-1) > 0
    return np.interp(vertical, reached[deeper], depth[deeper], left=np.nan, right=np.nan)


def in_measured_depth(tables: Tables, kb_m: float | None, well: str, log: WellLog) -> tuple[Tables, list[Decision]]:
    """Tops and lithology in measured depth, and the other tables with their declared columns only."""
    survey, done, decisions = tables.get("survey"), {}, []
    for name, table in tables.items():
        table = table.copy()
        if MD_BELOW_SEA in table:
            below_sea = table.pop(MD_BELOW_SEA)
            if kb_m is not None and "MD" not in table:
                table["MD"] = below_sea + kb_m
                reason = "the file measures from sea level, so the height of the rig floor was added"
                decisions.append(Decision(f"measured depths of {name}", None, reason, "file"))
        vertical = _vertical_columns(name, table, kb_m)
        for column, values in vertical.items():
            table[column] = measured_depth(survey, values)
        if vertical:
            reason = "the file gives vertical ones, which were carried along the survey"
            reason = reason if survey is not None else "the file gives vertical ones, and there is no survey"
            decisions.append(Decision(f"measured depths of {name}", None, reason, "picked", warning=survey is None))
        if not {"MD", "TOP"} & set(table) and (name != "checkshots" or not {"TVD", "TVDSS"} & set(table)):
            reason = "they are measured from sea level, and the height of the rig floor is unknown"
            setting = f"{table_key('wells', well)}.kb_m"
            decisions.append(Decision(f"{name} not used", None, reason, "file", setting, warning=True))
            continue
        kept = _tidy(name, table)
        if len(kept) < len(table) and name != "checkshots":
            reason = "they do not lie along the well"
            decisions.append(Decision(f"rows of {name} left out", len(table) - len(kept), reason, warning=True))
        if len(kept):
            done[name] = kept
            decisions += _beside_the_logs(name, kept, log)
    return done, decisions


def _vertical_columns(name: str, table: pd.DataFrame, kb_m: float | None) -> dict[str, Floats]:
    if "TOP_TVD" in table:
        return {"TOP": table.pop("TOP_TVD").to_numpy(), "BASE": table.pop("BASE_TVD").to_numpy()}
    if name == "tops" and "MD" not in table:
        if "TVD" in table:
            return {"MD": table["TVD"].to_numpy()}
        if "TVDSS" in table and kb_m is not None:
            return {"MD": table["TVDSS"].to_numpy() + kb_m}
    return {}


def _tidy(name: str, table: pd.DataFrame) -> pd.DataFrame:
    if name == "survey":
        table = table[["MD", "INCLINATION", "AZIMUTH"]]
    elif name == "tops":
        table = table[table["MD"].between(-1000, 15_000)].drop_duplicates("MD", keep="last")
    elif name == "lithology":
        table = table[table["BASE"] > table["TOP"]]
    elif name == "checkshots":
        table = table.dropna(subset=[column for column in table if column != "TWT"], how="all")
    return table.reset_index(drop=True)


def _beside_the_logs(name: str, table: pd.DataFrame, log: WellLog) -> list[Decision]:
    """A table that misses the logs altogether is in another unit, or of another well."""
    if name not in ("tops", "core", "lithology"):
        return []
    top, base = log.table["MD"].iloc[[0, -1]]
    first = table["TOP" if name == "lithology" else "MD"].min()
    last = np.inf if name == "tops" else table["BASE" if name == "lithology" else "MD"].max()
    if first <= base and last >= top:
        return []
    reason = f"they begin at {first:.0f} m, and the logs run from {top:.0f} to {base:.0f} m: check the well and unit"
    return [Decision(f"{name} lie outside the logs", None, reason, "file", warning=True)]
