"""The files, methods and parameters behind one curve of one well."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from petrocore.catalog.lookup import find_well
from petrocore.common.well_header import WellHeader
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.store.finished import Finished
from petrocore.store.keys import named_facts
from petrocore.store.records import FIELD, Record
from petrocore.store.schema import Column, Declaration
from petrocore.store.store import Store


@dataclass(frozen=True)
class Step:
    stage: str
    subject: str
    state: str
    reason: str
    curves: list[str]
    settings: dict[str, Any]
    decisions: list[Decision]


@dataclass(frozen=True)
class Explanation:
    well: str
    curve: str
    unit: str
    description: str
    samples: int
    files: dict[str, str]
    """The SHA-256 of each."""
    read_from: dict[str, str]
    """For each measured curve behind it, its mnemonic and file."""
    steps: list[Step]

    def __str__(self) -> str:
        unit = f" ({self.unit})" if self.unit else ""
        lines = [f"{self.curve}{unit} in {self.well}: {self.description}. {self.samples} samples have a value."]
        lines += ["", "Files", *(f"  {name}  sha256 {digest}" for name, digest in self.files.items())]
        if self.read_from:
            lines += ["", "Read from", *(f"  {curve}: {source}" for curve, source in self.read_from.items())]
        for step in self.steps:
            where = "" if step.subject == self.well else f" ({step.subject})"
            lines += ["", f"{step.stage}{where}{': ' * bool(step.curves)}{', '.join(step.curves)}"]
            if step.state in ("skipped", "failed"):
                lines.append(f"  {step.state}: {step.reason}")
            for table, values in step.settings.items():
                lines += [f"  petrocore.toml {table} {key} = {value!r}" for key, value in values.items()]
            lines += [f"  {'! ' * decision.warning}{decision}" for decision in step.decisions]
        return "\n".join(lines)


class _Made(NamedTuple):
    stage: Declaration
    column: Column


def _log_columns(stages: Sequence[Declaration]) -> dict[str, _Made]:
    """Each curve with the stage that makes it. A published column wins over a working one of the same name."""
    made: dict[str, _Made] = {}
    for stage in stages:
        for column in (column for table in stage.tables if table.result == "logs" for column in table.columns):
            earlier = made.get(column.name)
            if earlier is None or (column.published and not earlier.column.published):
                made[column.name] = _Made(stage, column)
    return made


def explain_curve(store: Store, well: str, curve: str) -> Explanation:
    finished = Finished(store, store.require_state())
    well = find_well(well, list(finished.state.wells))
    columns = _log_columns(store.read_declarations())
    by_capitals = {name.upper(): name for name in columns}
    if curve.upper() not in by_capitals:
        near = difflib.get_close_matches(curve.upper(), columns, n=5, cutoff=0)
        raise SettingsError(f"There is no curve {curve.upper()}. The nearest names are: {', '.join(near)}.")
    curve = by_capitals[curve.upper()]
    maker, column = columns[curve]
    curves_behind = _closure([curve], {name: made.column.sources for name, made in columns.items()})

    steps = []
    files = {file.name: file.sha256 for file in finished.state.catalog.wells[well].files}
    subjects = {"well": [well], "field": [FIELD], "survey": list(finished.state.surveys)}
    for stage in finished.stages_behind(maker.name):
        made_here = [name for name, made in columns.items() if made.stage.name == stage.name and name in curves_behind]
        for subject in subjects[stage.scope]:
            outcome = finished.state.subjects(stage.scope)[subject].get(stage.name)
            if outcome is None:
                continue
            record = store.find(stage.name, subject, outcome.key) if outcome.key else None
            files.update(_files_of(record))
            decisions = _bearing_on(curves_behind, record)
            settings = record.ingredients["settings"] if record else {}
            if made_here or decisions or outcome.state == "failed":
                steps.append(Step(stage.name, subject, outcome.state, outcome.reason, made_here, settings, decisions))

    samples = _count_samples(finished, maker, well, curve)
    read_from = _read_from(finished, well, curves_behind)
    return Explanation(well, curve, column.unit, column.description.rstrip("."), samples, files, read_from, steps)


def _bearing_on(curves: set[str], record: Record | None) -> list[Decision]:
    """A decision that names no curve bears on all that its stage makes."""
    decisions = record.decisions if record else []
    return [decision for decision in decisions if not decision.curves or curves.intersection(decision.curves)]


def _count_samples(finished: Finished, maker: Declaration, well: str, curve: str) -> int:
    artifact = finished.get("well", maker.name, well)
    if artifact is None:
        return 0
    tables = [table for table in maker.tables if table.result == "logs" and artifact.has(table)]
    return sum(int(artifact.table(table, [curve]).count().sum()) for table in tables)


def _read_from(finished: Finished, well: str, curves: set[str]) -> dict[str, str]:
    ingest = finished.get("well", "ingest", well)
    sources = ingest.document("well", WellHeader).curves if ingest else {}
    return {name: f"{source.source} in {source.file}" for name, source in sources.items() if name in curves}


def _closure(start: Iterable[str], sources: dict[str, tuple[str, ...]]) -> set[str]:
    reached = set()
    waiting = list(start)
    while waiting:
        name = waiting.pop()
        if name not in reached:
            reached.add(name)
            waiting += sources.get(name, ())
    return reached


def _files_of(record: Record | None) -> Iterator[tuple[str, str]]:
    if record is not None:
        yield from (
            (name, fact["sha256"]) for name, fact in named_facts(record.ingredients["facts"]) if isinstance(fact, dict)
        )
