"""What `petrocore inspect` shows of a file of tops, stations, check-shots or plugs."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import pandas as pd

from petrocore.catalog.identity import holds_logs
from petrocore.decisions import Decision
from petrocore.errors import InputError
from petrocore.formats.tables import WellTables, open_tables, read_agp
from petrocore.settings.files import FileSettings
from petrocore.store.entries import FileKind

Summary = dict[str, Any]

_UNIT_OF_COLUMN = {
    "INCLINATION": "deg",
    "AZIMUTH": "deg",
    "TWT": "ms",
    "POROSITY": "fraction",
    "PERMEABILITY": "mD",
    "GRAIN_DENSITY": "g/cm3",
}
"""Every other column of numbers is in metres."""


def summarise_tables(path: Path, options: FileSettings, kind: FileKind) -> Summary:
    """`kind` is the file's first. If that is logs, this covers the tables that the file holds as well."""
    refusals: list[str] = []
    if kind == "agp":
        wells = [read_agp(path, options)]
    else:
        wells, refusals = _read_each_well(path, options, skip_logs=kind == "logs")
    if len(wells) == 1:
        summary = _summarise_well(wells[0])
    else:
        columns = {role: heading for well in wells for role, heading in well.columns.items()}
        summary = {"columns": columns, "wells": [_summarise_well(well) for well in wells]}
    ignored_in_all = [name for name in wells[0].ignored if all(name in well.ignored for well in wells)]
    return summary | {
        "warnings": refusals + _notes(wells, warning=True),
        "guessed": _notes(wells, warning=False),
        "ignored": [f"column {name}" for name in ignored_in_all],
    }


def _read_each_well(path: Path, options: FileSettings, *, skip_logs: bool) -> tuple[list[WellTables], list[str]]:
    """One well's bad rows do not cost the others theirs."""
    wells = []
    errors = []
    for table in open_tables(path, options):
        if skip_logs and holds_logs(table):
            continue
        for name in table.rows:
            try:
                wells.append(table.read(name, options))
            except InputError as error:
                errors.append((name, error))
    if not wells:
        _, first_error = errors[0]
        raise first_error
    return wells, [f"{name or 'A table'} is not read: {error}" for name, error in errors]


def _notes(wells: list[WellTables], *, warning: bool) -> list[str]:
    """In a file of many wells, a note that holds for one alone names it, and one that they share is given once."""
    alike: dict[tuple[str, object], list[tuple[str | None, Decision]]] = defaultdict(list)
    for tables in wells:
        for decision in tables.decisions:
            if decision.warning == warning:
                substance = decision.reason if warning else decision.value
                alike[decision.name, substance].append((tables.well, decision))
    notes = []
    for group in alike.values():
        well, decision = group[0]
        holds_for_one_of_many = len(group) == 1 and len(wells) > 1
        notes.append(f"{well} in {decision}" if well and holds_for_one_of_many else str(decision))
    return notes


def _summarise_well(well: WellTables) -> Summary:
    tables = {name: _summarise_table(table) for name, table in well.tables.items()}
    return {"well": well.well, "header": well.header, "columns": well.columns, "tables": tables}


def _summarise_table(table: pd.DataFrame) -> Summary:
    numbers = table.select_dtypes("number").dropna(axis="columns", how="all")
    values = {name: _summarise_column(str(name), column) for name, column in numbers.items()}
    summary: Summary = {"rows": len(table), "values": values}
    if "ZONE" in table:
        depth = next(name for name in ("MD", "MD_BELOW_SEA", "TVD", "TVDSS") if name in table)
        summary["zones"] = table[["ZONE", depth]].to_dict("records")
    if "LITHOLOGY" in table:
        top = numbers.iloc[:, 0]
        base = numbers.iloc[:, 1]
        summary["thickness_m"] = (base - top).groupby(table["LITHOLOGY"]).sum().round(3).to_dict()
    return summary


def _summarise_column(name: str, values: "pd.Series[float]") -> Summary:
    return {
        "unit": _UNIT_OF_COLUMN.get(name, "m"),
        "count": int(values.count()),
        "min": float(values.min()),
        "max": float(values.max()),
        "mean": float(values.mean()),
    }
