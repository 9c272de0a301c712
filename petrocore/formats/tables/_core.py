"""Routine analysis of core plugs."""

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.formats.tables._columns import Columns, WellTables
from petrocore.formats.tables._table_depths import read_depths
from petrocore.formats.text import find_unit

PLUG_RANGES = {"POROSITY": (0.0, 0.7), "PERMEABILITY": (0.0, 1e6), "GRAIN_DENSITY": (1.0, 5.5)}
"""What a plug of rock can have: as a fraction, in mD and in g/cm3."""
_LIGHTEST_KG_M3 = 100.0
"""A grain density over this is not in g/cm3."""


def read_core(columns: Columns, well: str | None) -> WellTables:
    """The table "core": MD, POROSITY as a fraction, PERMEABILITY in mD and GRAIN_DENSITY in g/cm3."""
    depths = read_depths(columns, columns.first_of("depth", "top"))
    if "MD" not in depths:
        raise columns.error("it has no measured depths", "Name that column with", "columns")
    permeability = _permeability(columns)
    density = _grain_density(columns)
    porosity = _porosity(columns)
    table = pd.DataFrame(
        {"MD": depths["MD"], "POROSITY": porosity, "PERMEABILITY": permeability, "GRAIN_DENSITY": density}
    )
    for name, (low, high) in PLUG_RANGES.items():
        outside = (table[name] < low) | (table[name] > high)
        columns.note_rows(f"without {name}", columns.where(outside), f"it lies outside {low:g} to {high:g}")
        table.loc[outside, name] = np.nan
    measured = table[list(PLUG_RANGES)].notna().any(axis=1)
    placed = table["MD"] >= 0
    columns.note_rows("left out", columns.where(measured & ~placed), "they lack a depth")
    table = table[measured & placed].sort_values("MD", kind="stable").reset_index(drop=True)
    if table.empty:
        raise columns.error("no row has both a depth and a measurement", "Name the columns with", "columns")
    return columns.result(well, {"core": table})


def _permeability(columns: Columns) -> Floats:
    values = columns.numbers("permeability")
    unit = find_unit(columns.heading("permeability").unit or "", "mD")
    return unit.convert(values) if unit else values


def _grain_density(columns: Columns) -> Floats:
    values = columns.numbers("grain_density")
    if (values > _LIGHTEST_KG_M3).sum() <= (values <= _LIGHTEST_KG_M3).sum():
        return values
    columns.note("grain density unit", "kg/m3", "its values are in the thousands", "guessed")
    return values / 1000


def _porosity(columns: Columns) -> Floats:
    """Its size shows its unit more surely than its heading does: a spreadsheet keeps 18.8 % as 0.188."""
    values = columns.numbers("porosity")
    if not np.isfinite(values).any():
        return values
    unit = columns.options.porosity_unit
    if unit is None:
        upper_quartile = float(np.nanquantile(values, 0.75))
        unit = "%" if upper_quartile > PLUG_RANGES["POROSITY"][1] else "fraction"
        stated = columns.heading("porosity").unit
        if stated != unit:
            reason = f"its values are around {upper_quartile:.3g}"
            if stated:
                reason += f", though the heading says {stated}"
            columns.note("porosity unit", unit, reason, "guessed", "porosity_unit", warning=bool(stated))
    return values / 100 if unit == "%" else values
