"""Core plugs, lithology intervals and well positions."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._table_depths import read_depths

PLUG_RANGES = {"POROSITY": (0.0, 0.7), "PERMEABILITY": (0.0, 1e6), "GRAIN_DENSITY": (1.0, 5.5)}


def read_core(columns: Columns, well: str | None) -> WellTables:
    """The table "core": MD, POROSITY as a fraction, PERMEABILITY in mD and GRAIN_DENSITY in g/cm3."""
    depths = read_depths(columns, "depth" if columns.has("depth") else "top")
    if "MD" not in depths:
        raise columns.error("it has no measured depths", "Name that column with", "columns")
    permeability = columns.numbers("permeability") * (1000 if columns.heading("permeability").unit == "D" else 1)
    density = columns.numbers("grain_density")
    if (density > 100).sum() > (density <= 100).sum():
        density = density / 1000
        columns.note("grain density unit", "kg/m3", "its values are in the thousands", "guessed")
    table = pd.DataFrame(
        {"MD": depths["MD"], "POROSITY": _porosity(columns), "PERMEABILITY": permeability, "GRAIN_DENSITY": density}
    )
    for name, (low, high) in PLUG_RANGES.items():
        outside = ((table[name] < low) | (table[name] > high)).to_numpy()
        columns.note_rows(f"without {name}", columns.where(outside), f"it lies outside {low:g} to {high:g}")
        table.loc[outside, name] = np.nan
    measured = table[list(PLUG_RANGES)].notna().any(axis=1)
    placed = table["MD"] >= 0
    columns.note_rows("left out", columns.where((measured & ~placed).to_numpy()), "they lack a depth")
    table = table[measured & placed].sort_values("MD", kind="stable").reset_index(drop=True)
    if table.empty:
        raise columns.error("no row has both a depth and a measurement", "Name the columns with", "columns")
    return columns.result(well, {"core": table})


def _porosity(columns: Columns) -> Floats:
    values = columns.numbers("porosity")
    if not np.isfinite(values).any():
        return values
    unit: str | None = columns.options.porosity_unit
    if unit is None:
        stated, typical = columns.heading("porosity").unit, float(np.nanquantile(values, 0.75))
        unit = "%" if typical > PLUG_RANGES["POROSITY"][1] else "fraction"
        if stated != unit:
            reason = f"its values are around {typical:.3g}" + (f", though the heading says {stated}" if stated else "")
            columns.note("porosity unit", unit, reason, "guessed", "porosity_unit", warning=bool(stated))
    return values / 100 if unit == "%" else values


def read_lithology(columns: Columns, well: str | None) -> WellTables:
    """The table "lithology": TOP and BASE in measured depth, and LITHOLOGY as the file words it."""
    depths = read_depths(columns, "top" if columns.has("top") else "depth")
    if "MD" not in depths:
        raise columns.error("it has no measured depths of tops", "Name that column with", "columns")
    role = next((role for role in ("lithology", "name") if columns.has(role)), "zone")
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
    overlaps = [columns.rows[row] for row in table.index[table["BASE"] > next_top + 0.01]]
    columns.note_rows("that overlap the next", overlaps, "the interval that starts deeper is used where they do")
    return columns.result(well, {"lithology": _without_overlaps(table)})


def _of_one_scheme(columns: Columns, table: pd.DataFrame) -> pd.DataFrame:
    """One file may describe the same rock twice, say by lithology and by depositional facies."""
    schemes, wanted = pd.Series(columns.text("scheme")), columns.options.scheme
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
    edges = np.unique(table[["TOP", "BASE"]].to_numpy())
    owner = np.full(len(edges) - 1, -1)
    for row, (first, last) in enumerate(np.searchsorted(edges, table[["TOP", "BASE"]].to_numpy())):
        owner[first:last] = row
    starts = np.flatnonzero(np.diff(owner, prepend=-2))
    ends = np.append(starts[1:], len(owner))
    kept = owner[starts] >= 0
    rocks = table["LITHOLOGY"].to_numpy()[owner[starts[kept]]]
    return pd.DataFrame({"TOP": edges[starts[kept]], "BASE": edges[ends[kept]], "LITHOLOGY": rocks})


def read_position(columns: Columns, well: str | None) -> WellTables:
    """No table: the well head's position, the height of the rig floor and the water depth."""
    values = {
        "x": columns.coordinates("x"),
        "y": columns.coordinates("y"),
        "kb_m": columns.lengths("kb"),
        "water_depth_m": np.abs(columns.lengths("water_depth")),
    }
    in_degrees = 0 < abs(values["x"][0]) <= 180 and abs(values["y"][0]) <= 90 and values["x"][0] % 1 != 0
    if in_degrees or (columns.has("latitude") and not columns.has("x")):
        reason = "it is in degrees: give x and y in the seismic's map coordinates"
        columns.note("position not used", None, reason, "picked", warning=True)
        del values["x"], values["y"]
    if any(len(np.unique(column[np.isfinite(column)])) > 1 for column in values.values()):
        raise columns.error(f"{well or 'the well'} has rows that disagree", "Keep one", row=columns.rows[-1])
    return columns.result(well, {}, **{name: np.fmax.reduce(column) for name, column in values.items()})
