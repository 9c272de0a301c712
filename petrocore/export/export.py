"""Write a finished run's results as LAS, CSV and Excel."""

import os
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from petrocore.catalog.lookup import find_well
from petrocore.errors import MissingDataError, SettingsError, StoreError
from petrocore.export._folder import check_place, update
from petrocore.export._las import field_labels, write_well
from petrocore.export._spreadsheets import about, write_csv, write_workbook
from petrocore.results import Results
from petrocore.store.disk import file_stem
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.parquet import read_arrow
from petrocore.store.records import Outcome, RunState
from petrocore.store.store import Store

__all__ = ["FORMATS", "export_results"]

FORMATS = ("las", "csv", "excel")
_WORKBOOK = "summary.xlsx"


def export_results(
    store: Store, folder: Path, formats: Sequence[str] = FORMATS, wells: Sequence[str] = ()
) -> list[Path]:
    """Write into a new folder, an empty one or an earlier export, and return the files written.

    ``wells`` limits the logs, and the rows of the summaries. Files of an earlier export that no longer show the
    results, such as those of a well that has since failed, move to superseded/.
    """
    if unknown := sorted(set(formats) - set(FORMATS)):
        raise SettingsError(f"There is no format {unknown[0]}. There are: {', '.join(FORMATS)}.")
    folder = Path(folder).expanduser().resolve()
    store.require_state()
    # The lock keeps a run from changing the results half-way. A read-only copy has no run to fear.
    with store.writing() if os.access(store.artifacts, os.W_OK) else nullcontext():
        try:
            return _export(Finished(store, store.require_state()), folder, formats, wells)
        except OSError as error:
            remedy = "Close the file if a program has it open, or name another folder with --to."
            raise StoreError(f"{error.filename or folder}: {error.strerror or error}. {remedy}") from error


def _export(finished: Finished, folder: Path, formats: Sequence[str], wells: Sequence[str]) -> list[Path]:
    store, state = finished.store, finished.state
    check_place(folder, store, state.catalog)
    results = Results(store.root)
    chosen = [find_well(name, list(state.wells)) for name in wells]
    sources = {well: store.results / "logs" / f"{file_stem(well)}.parquet" for well in results.wells}
    labels = field_labels(sources.values())

    def las(well: str, path: Path) -> None:
        write_well(finished, well, _with_values(sources[well]), labels, path)

    def csv(well: str, path: Path) -> None:
        write_csv(_with_values(sources[well]), path)

    writers: dict[str, Callable[[Path], None]] = {}
    current: dict[str, str] = {}
    shared = digest_of([labels, _keys(state.field)])
    for well in sources:
        stem, signature = file_stem(well), digest_of([shared, _keys(state.wells[well])])
        for kind, name, write in (("las", f"las/{stem}.las", las), ("csv", f"csv/logs/{stem}.csv", csv)):
            current[name] = signature
            if kind in formats and (not chosen or well in chosen):
                writers[name] = partial(write, well)

    tables = _summaries(results, store, chosen, next(iter(sources.values()), None))
    current |= dict.fromkeys([_WORKBOOK, *(f"csv/{name}.csv" for name in tables)], _whole_run(state))
    if "csv" in formats:
        writers |= {f"csv/{name}.csv": partial(write_csv, table) for name, table in tables.items()}
    if "excel" in formats:
        writers[_WORKBOOK] = partial(write_workbook, {name: table for name, table in tables.items() if len(table)})
    written = update(folder, writers, current)
    if lacking := [well for well in chosen if well not in sources]:
        rest = f"The other {len(written)} files are in {folder}. " if written else ""
        raise MissingDataError(f"{', '.join(lacking)} has no logs in the results. {rest}`petrocore status` says why.")
    return written


def _keys(stages: dict[str, Outcome]) -> list[object]:
    return [[name, outcome.usable, outcome.key] for name, outcome in stages.items()]


def _whole_run(state: RunState) -> str:
    return digest_of([[subject, _keys({stage: outcome})] for _, subject, stage, outcome in state.outcomes()])


def _with_values(path: Path) -> pa.Table:
    logs = read_arrow(path)
    return logs.select([name for name in logs.column_names if logs[name].null_count < len(logs)])


def _summaries(results: Results, store: Store, chosen: Sequence[str], logs: Path | None) -> dict[str, pa.Table]:
    status, decisions = results.status, results.decisions
    if chosen:
        status = status[(status["scope"] != "well") | status["subject"].isin(chosen)]
        decisions = decisions[decisions["subject"].isin(status["subject"])]
    decisions = decisions.assign(
        value=decisions["value"].astype("str"),
        curves=decisions["curves"].map(" ".join),
    )
    tables = {name: read_arrow(store.results / f"{name}.parquet") for name in results.tables}
    for name, table in tables.items():
        if chosen and "WELL" in table.column_names:
            tables[name] = table.filter(pc.field("WELL").isin(chosen) | pc.field("WELL").is_null())
    schemas = ({"logs": pq.read_schema(logs)} if logs else {}) | {name: each.schema for name, each in tables.items()}
    columns = [
        {"table": name, "column": field.name, "unit": about(field, "unit"), "description": about(field, "description")}
        for name, schema in schemas.items()
        for field in schema
    ]
    return {
        "status": pa.Table.from_pandas(status, preserve_index=False),
        **tables,
        "decisions": pa.Table.from_pandas(decisions, preserve_index=False),
        "columns": pa.Table.from_pylist(columns),
    }
