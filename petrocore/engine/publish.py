"""Make results/ show the current artifacts, and nothing else."""

import json
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow as pa

from petrocore.engine.stage import Stage
from petrocore.store.artifact import RESULTS, Artifact
from petrocore.store.disk import PARTIAL, file_stem, replacing, write_atomically
from petrocore.store.finished import Finished
from petrocore.store.keys import digest_of
from petrocore.store.parquet import arrow_field, read_arrow, write_arrow
from petrocore.store.records import RunState
from petrocore.store.schema import Column, Table
from petrocore.store.store import Store

WIDE_LOGS_STAGE = "results"
SUBJECT_COLUMNS = {"well": Column("WELL", kind="text"), "survey": Column("SURVEY", kind="text")}

_Source = tuple[Stage, Table, dict[str, Artifact]]


@dataclass(frozen=True)
class _Result:
    name: str
    signature: str
    write: Callable[[Path], object]


def publish(stages: Sequence[Stage], store: Store, state: RunState) -> None:
    """Every new file is written before any takes its place, so a full disk leaves the last results whole."""
    manifest = store.artifacts / "published.json"
    published: dict[str, list[object] | None] = json.loads(manifest.read_bytes()) if manifest.exists() else {}
    wanted = {result.name: result for result in _results(stages, store, state)}
    due = [result for result in wanted.values() if published.get(result.name) != _stamp(store, result)]
    withdrawn = sorted(set(published) - set(wanted))
    if not due and not withdrawn:
        return
    # Listed first, so that whatever an interruption leaves behind is known to be ours.
    write_atomically(manifest, json.dumps(published | dict.fromkeys(result.name for result in due)))
    for leftover in store.results.rglob(f".*{PARTIAL}"):
        leftover.unlink()
    with ExitStack() as renames:
        for result in due:
            result.write(renames.enter_context(replacing(store.results / result.name)))
    for name in withdrawn:
        _supersede(store, name)
    for result in due:
        (store.superseded / result.name).unlink(missing_ok=True)
    write_atomically(manifest, json.dumps({name: _stamp(store, result) for name, result in wanted.items()}))


def _supersede(store: Store, name: str) -> None:
    if (store.results / name).exists():
        (store.superseded / name).parent.mkdir(parents=True, exist_ok=True)
        (store.results / name).replace(store.superseded / name)


def _stamp(store: Store, result: _Result) -> list[object]:
    path = store.results / result.name
    return [result.signature, path.stat().st_size, path.stat().st_mtime_ns] if path.exists() else []


def _results(stages: Sequence[Stage], store: Store, state: RunState) -> Iterator[_Result]:
    stacked: dict[str, list[_Source]] = defaultdict(list)
    digests: dict[str, dict[str, str]] = {}
    for stage in stages:
        artifacts = Finished(store, state).each(stage.scope, stage.name)
        outcomes = state.subjects(stage.scope)
        digests[stage.name] = {subject: str(outcomes[subject][stage.name].digest) for subject in artifacts}
        for table in stage.tables:
            if table.result not in (None, "logs"):
                stacked[str(table.result)].append((stage, table, artifacts))
        for subject, artifact in artifacts.items():
            for name, path in _own_files(stage, subject, artifact):
                yield _Result(name, digests[stage.name][subject], partial(shutil.copyfile, path))
    for name, sources in stacked.items():
        signature = digest_of([digests[stage.name] for stage, _, _ in sources])
        yield _Result(f"{name}.parquet", signature, partial(_stack, sources))


def _own_files(stage: Stage, subject: str, artifact: Artifact) -> Iterator[tuple[str, Path]]:
    if stage.name == WIDE_LOGS_STAGE:
        yield f"logs/{file_stem(subject)}.parquet", artifact.table_path("logs")
    elif stage.scope == "survey":
        folder = artifact.folder / RESULTS
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            yield f"seismic/{file_stem(subject)}/{path.relative_to(folder).as_posix()}", path


def _stack(sources: Sequence[_Source], path: Path) -> None:
    """With no rows, the file still has its columns, so that scripts need no special case."""
    pieces = []
    for stage, table, artifacts in sources:
        subject_column = SUBJECT_COLUMNS.get(stage.scope)
        columns = [*filter(None, [subject_column]), *(column for column in table.columns if column.published)]
        pieces.append(pa.schema([arrow_field(column) for column in columns]).empty_table())
        withheld = {column.name for column in table.columns if not column.published}
        for subject, artifact in artifacts.items():
            if artifact.table_path(table.name).exists():
                rows = read_arrow(artifact.table_path(table.name))
                rows = rows.drop_columns([name for name in rows.column_names if name in withheld])
                if subject_column:
                    rows = rows.add_column(0, arrow_field(subject_column), pa.repeat(subject, len(rows)))
                pieces.append(rows)
    write_arrow(path, pa.concat_tables(pieces, promote_options="permissive"))
