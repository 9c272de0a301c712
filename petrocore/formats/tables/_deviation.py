"""Deviation surveys."""

import re

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._table_depths import read_depths, rig_floor

_BEARING = re.compile(r"([NS]) ?(\d\d?(?:[.,]\d+)?) ?[°º]? ?([ELWO])")
"""East and west in English or Portuguese."""
_SMALLEST_MAP_COORDINATE = 20_000.0
"""X and Y that start nearer to zero than this are offsets from the well head."""
_POSSIBLE_DEG = {"INCLINATION": (0, 180), "AZIMUTH": (-360, 720)}
_STATION = ["MD", "INCLINATION", "AZIMUTH"]
_TVD_TOLERANCE_M = 5.0
_TVD_TOLERANCE_SHARE = 0.01
"""Of the survey's length. The larger tolerance holds."""


def read_survey(columns: Columns, well: str | None) -> WellTables:
    """The table "survey": MD, INCLINATION and AZIMUTH, with X and Y where the file has map coordinates."""
    table = read_depths(columns, "depth")
    if "MD" not in table:
        raise columns.error("it has no depth measured from the rig floor", "Name that column with", "columns")
    east, north = _offsets(columns)
    if columns.has("inclination"):
        table["INCLINATION"] = _angles(columns, "inclination")
        table["AZIMUTH"] = _angles(columns, "azimuth")
        _fill_azimuths(columns, table)
    else:
        table["INCLINATION"], table["AZIMUTH"] = _angles_from_path(columns, table, east, north)
    if np.nanmax(np.abs([0, east[0], north[0]])) > _SMALLEST_MAP_COORDINATE:
        table["X"] = east
        table["Y"] = north

    _refuse_impossible_angles(columns, table)
    table["AZIMUTH"] %= 360
    table = _one_station_to_a_depth(columns, table)
    _check_against_vertical_depth(columns, table)
    survey = table.filter([*_STATION, "X", "Y"]).reset_index(drop=True)
    return columns.result(well, {"survey": survey}, kb_m=rig_floor(table))


def _refuse_impossible_angles(columns: Columns, table: pd.DataFrame) -> None:
    for name, (low, high) in _POSSIBLE_DEG.items():
        outside = (table[name] < low) | (table[name] > high)
        if outside.any():
            cause = f"an {name.lower()} of {table[name][outside].iloc[0]:g} degrees is impossible"
            raise columns.error(cause, "Mend it, or name the columns with", "columns", columns.where(outside)[0])


def _one_station_to_a_depth(columns: Columns, table: pd.DataFrame) -> pd.DataFrame:
    """The whole stations, from the top down."""
    whole = table[_STATION].notna().all(axis=1) & (table["MD"] >= 0)
    columns.note_rows("left out", columns.where(~whole), "they lack a depth, an inclination or an azimuth")
    table = table[whole].drop_duplicates(_STATION).sort_values("MD", kind="stable")
    if table.empty:
        raise columns.error("no row has a depth, an inclination and an azimuth", "Name the columns with", "columns")
    superseded = table["MD"].duplicated(keep="last")
    rows = [columns.rows[row] for row in table.index[superseded]]
    columns.note_rows("left out", rows, "a later row has the same depth")
    return table[~superseded]


def _offsets(columns: Columns) -> tuple[Floats, Floats]:
    if columns.has("x") and columns.has("y"):
        return columns.coordinates("x"), columns.coordinates("y")
    if columns.has("inclination"):
        return np.full(1, np.nan), np.full(1, np.nan)
    return columns.lengths("east_offset"), columns.lengths("north_offset")


def _angles(columns: Columns, role: str) -> Floats:
    """In degrees."""
    bearings = _from_quadrants(columns.text(role)) if role == "azimuth" else None
    if bearings is not None:
        return bearings
    values = columns.numbers(role)
    unit = columns.options.angle_unit or columns.heading(role).unit
    if unit is None and role == "azimuth" and 1 < np.nanmax(values, initial=0) <= 2 * np.pi:
        reason = "no azimuth passes 6.28, so the angles may be in radians"
        columns.note("angle unit", "deg", reason, "assumed", "angle_unit", warning=True)
    return np.degrees(values) if unit == "rad" else values


def _from_quadrants(cells: list[str]) -> Floats | None:
    """Old surveys give bearings such as "S 40 E", which is an azimuth of 140."""
    bearings = [_BEARING.fullmatch(cell.upper()) for cell in cells]
    if 2 * sum(map(bool, bearings)) <= sum(map(bool, cells)):
        return None
    azimuths = np.full(len(cells), np.nan)
    for row, match in enumerate(bearings):
        if match:
            pole, degrees, side = match.groups()
            eastwards = float(degrees.replace(",", ".")) * (1 if side in "EL" else -1)
            azimuths[row] = eastwards if pole == "N" else 180 - eastwards
    return azimuths


def _fill_azimuths(columns: Columns, table: pd.DataFrame) -> None:
    if table["AZIMUTH"].isna().all():
        reason = "the survey has none, so vertical depths hold but positions along the well do not"
        columns.note("azimuth", 0, reason, "assumed", "columns", warning=True)
        table["AZIMUTH"] = 0.0
    table.loc[table["AZIMUTH"].isna() & (table["INCLINATION"] == 0), "AZIMUTH"] = 0.0


def _angles_from_path(columns: Columns, table: pd.DataFrame, east: Floats, north: Floats) -> tuple[Floats, Floats]:
    vertical = table.get("TVD", table.get("TVDSS"))
    depth = table["MD"].to_numpy()
    if vertical is None or len(depth) < 2 or not (np.diff(depth) > 1e-6).all():
        cause = "it has no inclination, nor vertical depths at rising measured depths"
        raise columns.error(cause, "Name the columns with", "columns")
    down, eastward, northward = (np.gradient(axis, depth) for axis in (vertical.to_numpy(), east, north))
    columns.note("angles", "from the path", "the survey gives positions but no inclination", "picked")
    if np.isnan(eastward + northward).all():
        reason = "the survey has no offsets, so vertical depths hold but positions along the well do not"
        columns.note("azimuth", 0, reason, "assumed", "columns", warning=True)
        return np.degrees(np.arccos(np.clip(down, -1, 1))), np.zeros(len(depth))
    inclination = np.arctan2(np.hypot(eastward, northward), down)
    azimuth = np.arctan2(eastward, northward)
    return np.degrees(inclination), np.degrees(azimuth)


def _check_against_vertical_depth(columns: Columns, table: pd.DataFrame) -> None:
    """The file's own TVD exposes swapped columns, radians and mixed units."""
    if "TVD" not in table or table["TVD"].count() <= 2:
        return
    stations = table.dropna(subset="TVD")
    computed_drop = np.trapezoid(np.cos(np.radians(stations["INCLINATION"])), stations["MD"])
    stated_drop = stations["TVD"].iloc[-1] - stations["TVD"].iloc[0]
    misfit = abs(computed_drop - stated_drop)
    if misfit > max(_TVD_TOLERANCE_M, _TVD_TOLERANCE_SHARE * np.ptp(stations["MD"].to_numpy())):
        reason = f"its inclinations miss its own last TVD by {misfit:.0f} m: check the columns and their units"
        columns.note("survey disagrees with itself", None, reason, "picked", "columns", warning=True)
