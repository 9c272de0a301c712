"""The tables exported beside the logs: the results' own, the status, the decisions, and a key to the columns."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from petrocore.export._spreadsheets import about
from petrocore.results import Results
from petrocore.store.parquet import read_arrow
from petrocore.store.store import Store

_OWN_NAMES = ("status", "decisions", "columns")


def summary_tables(store: Store, wells: Sequence[str], log_files: Iterable[Path]) -> dict[str, pa.Table]:
    """By name, in the order of the workbook's tabs. If ``wells`` are named, the rows of the others are left out."""
    results = Results(store.root)
    status = results.status
    decisions = results.decisions
    if wells:
        status = status[(status["scope"] != "well") | status["subject"].isin(wells)]
        decisions = decisions[decisions["subject"].isin(status["subject"])]
    decisions = decisions.assign(value=decisions["value"].astype("str"), curves=decisions["curves"].map(" ".join))
    tables = {}
    for name in results.tables:
        # A user's stage may have given its table one of the export's own names.
        exported_name = f"{name}_table" if name.lower() in _OWN_NAMES else name
        tables[exported_name] = _rows_of(read_arrow(store.results / f"{name}.parquet"), wells)
    fields = {"logs": _log_fields(log_files)} | {name: list(table.schema) for name, table in tables.items()}
    return {
        "status": pa.Table.from_pandas(status, preserve_index=False),
        **tables,
        "decisions": pa.Table.from_pandas(decisions, preserve_index=False),
        "columns": _column_key(fields),
    }


def _rows_of(table: pa.Table, wells: Sequence[str]) -> pa.Table:
    if not wells or "WELL" not in table.column_names:
        return table
    return table.filter(pc.field("WELL").isin(wells) | pc.field("WELL").is_null())


def _log_fields(files: Iterable[Path]) -> list[pa.Field]:
    """Of every well, since a user's own curve may be in only some."""
    fields: dict[str, pa.Field] = {}
    for path in files:
        for field in pq.read_schema(path):
            fields.setdefault(field.name, field)
    return list(fields.values())


def _column_key(fields_by_table: Mapping[str, Sequence[pa.Field]]) -> pa.Table:
    rows = [
        {"table": name, "column": field.name, "unit": about(field, "unit"), "description": about(field, "description")}
        for name, fields in fields_by_table.items()
        for field in fields
    ]
    return pa.Table.from_pylist(rows)
