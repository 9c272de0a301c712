"""Write a finished run's results as LAS, CSV and Excel."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow as pa

from petrocore.catalog.lookup import find_well
from petrocore.errors import MissingDataError, SettingsError, StoreError
from petrocore.export._folder import Writer, check_place, update
from petrocore.export._las import field_labels, write_well
from petrocore.export._spreadsheets import write_csv, write_workbook
from petrocore.export._summaries import summary_tables
from petrocore.results import Results
from petrocore.store.disk import file_stem
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.parquet import read_arrow
from petrocore.store.records import Outcome, RunState
from petrocore.store.store import Store

__all__ = ["FORMATS", "export_results"]

FORMATS = ("las", "csv", "excel")


@dataclass(frozen=True)
class _File:
    """One that a whole export would hold."""

    name: str
    format: str
    signature: str
    """Changes with the results behind it, so that a file of an earlier export is known to be out of date."""
    write: Writer
    well: str | None = None


def export_results(
    store: Store, folder: Path, formats: Sequence[str] = FORMATS, wells: Sequence[str] = ()
) -> list[Path]:
    """Write into a new folder, an empty one or an earlier export, and return the files written.

    ``wells`` limits the logs, and the rows of the summaries. Files of an earlier export that no longer show the
    results, such as those of a well that has since failed, move to superseded/.
    """
    unknown = sorted(set(formats) - set(FORMATS))
    if unknown:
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
    store = finished.store
    check_place(folder, store, finished.state.catalog)
    chosen = [find_well(name, list(finished.state.wells)) for name in wells]
    log_files = {well: store.results / "logs" / f"{file_stem(well)}.parquet" for well in Results(store.root).wells}
    files = [
        *_well_files(finished, log_files),
        *_summary_files(finished.state, summary_tables(store, chosen, log_files.values())),
    ]
    wanted = [file for file in files if file.format in formats and (not chosen or file.well in (None, *chosen))]
    written = update(folder, {file.name: file.write for file in wanted}, {file.name: file.signature for file in files})
    lacking = [well for well in chosen if well not in log_files]
    if lacking:
        rest = f"The other {len(written)} files are in {folder}. " if written else ""
        raise MissingDataError(f"{', '.join(lacking)} has no logs in the results. {rest}`petrocore status` says why.")
    return written


def _well_files(finished: Finished, log_files: Mapping[str, Path]) -> Iterator[_File]:
    labels = field_labels(log_files.values())

    def write_logs_as_las(well: str, path: Path) -> None:
        write_well(finished, well, _with_values(log_files[well]), labels, path)

    def write_logs_as_csv(well: str, path: Path) -> None:
        write_csv(_with_values(log_files[well]), path)

    field_signature = digest_of([labels, _keys(finished.state.field)])
    for well in log_files:
        signature = digest_of([field_signature, _keys(finished.state.wells[well])])
        yield _File(f"las/{file_stem(well)}.las", "las", signature, partial(write_logs_as_las, well), well)
        yield _File(f"csv/logs/{file_stem(well)}.csv", "csv", signature, partial(write_logs_as_csv, well), well)


def _summary_files(state: RunState, tables: Mapping[str, pa.Table]) -> Iterator[_File]:
    signature = digest_of([[subject, _keys({stage: outcome})] for _, subject, stage, outcome in state.outcomes()])
    for name, table in tables.items():
        yield _File(f"csv/{name}.csv", "csv", signature, partial(write_csv, table))
    with_rows = {name: table for name, table in tables.items() if len(table)}
    yield _File("summary.xlsx", "excel", signature, partial(write_workbook, with_rows))


def _keys(stages: Mapping[str, Outcome]) -> list[object]:
    return [[name, outcome.usable, outcome.key] for name, outcome in stages.items()]


def _with_values(path: Path) -> pa.Table:
    """A well's logs, without the curves that it lacks."""
    logs = read_arrow(path)
    return logs.select([name for name in logs.column_names if logs[name].null_count < len(logs)])
