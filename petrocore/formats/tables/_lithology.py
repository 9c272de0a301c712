"""Intervals of described rock."""

import numpy as np
import pandas as pd

from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._table_depths import read_depths

_ROUNDING_M = 0.01
"""An overlap this small comes of rounded depths."""


def read_lithology(columns: Columns, well: str | None) -> WellTables:
    """The table "lithology": TOP and BASE in measured depth, and LITHOLOGY as the file words it."""
    depths = read_depths(columns, columns.first_of("top", "depth"))
    if "MD" not in depths:
        raise columns.error("it has no measured depths of tops", "Name that column with", "columns")
    role = columns.first_of("lithology", "name", "zone")
    table = pd.DataFrame({"TOP": depths["MD"], "BASE": columns.lengths("base"), "LITHOLOGY": columns.text(role)})
    table = _of_one_scheme(columns, table)
    if not columns.has("base"):
        table = table.sort_values("TOP", kind="stable")
        table["BASE"] = table["TOP"].shift(-1)
        columns.note("bases", "the next top", "the file gives none, so its last row ends the description", "assumed")
        table = table.dropna(subset="BASE")
    described = table["LITHOLOGY"] != ""
    whole = (table["TOP"] >= 0) & (table["BASE"] > table["TOP"])
    bad = [columns.rows[row] for row in table.index[described & ~whole]]
    columns.note_rows("left out", bad, "they lack a top, or a base below it")
    table = table[whole & described].drop_duplicates().sort_values(["TOP", "BASE"], kind="stable")
    if table.empty:
        raise columns.error("no row has a top, a base and a lithology", "Name the columns with", "columns")
    next_top = table["TOP"].shift(-1)
    overlaps = [columns.rows[row] for row in table.index[table["BASE"] > next_top + _ROUNDING_M]]
    columns.note_rows("that overlap the next", overlaps, "the interval that starts deeper is used where they do")
    return columns.result(well, {"lithology": _without_overlaps(table)})


def _of_one_scheme(columns: Columns, table: pd.DataFrame) -> pd.DataFrame:
    """One file may describe the same rock twice, say by lithology and by depositional facies."""
    wanted = columns.options.scheme
    schemes = pd.Series(columns.text("scheme"))
    thickness = (table["BASE"] - table["TOP"]).groupby(schemes).sum()
    offered = ", ".join(thickness.index)
    if wanted is not None and wanted not in thickness.index:
        raise columns.error(f'it has no scheme "{wanted}", only: {offered}', "Correct", "scheme")
    if wanted is None:
        wanted = str(thickness.idxmax())
        if len(thickness) > 1:
            columns.note("scheme", wanted, f"it covers the most of these: {offered}", "picked", "scheme", warning=True)
    return table[schemes == wanted]


def _without_overlaps(table: pd.DataFrame) -> pd.DataFrame:
    """Cut the well at every top and base, give each slice to the last interval over it, and join like slices."""
    intervals = table[["TOP", "BASE"]].to_numpy()
    edges = np.unique(intervals)
    undescribed = -1
    interval_of_slice = np.full(len(edges) - 1, undescribed)
    for row, (first, last) in enumerate(np.searchsorted(edges, intervals)):
        interval_of_slice[first:last] = row
    starts = np.flatnonzero(np.diff(interval_of_slice, prepend=undescribed - 1))
    ends = np.append(starts[1:], len(interval_of_slice))
    described = interval_of_slice[starts] != undescribed
    starts, ends = starts[described], ends[described]
    rocks = table["LITHOLOGY"].to_numpy()[interval_of_slice[starts]]
    return pd.DataFrame({"TOP": edges[starts], "BASE": edges[ends], "LITHOLOGY": rocks})
