"""The files, methods and parameters behind one curve of one well."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from petrocore.catalog.lookup import find_well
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


def log_columns(stages: Sequence[Declaration]) -> dict[str, tuple[Declaration, Column]]:
    """Each curve with the stage that makes it. A published column wins over a working one of the same name."""
    found: dict[str, tuple[Declaration, Column]] = {}
    for stage in stages:
        for column in (column for table in stage.tables if table.result == "logs" for column in table.columns):
            if column.name not in found or (column.published and not found[column.name][1].published):
                found[column.name] = (stage, column)
    return found


def explain_curve(store: Store, well: str, curve: str) -> Explanation:
    finished = Finished(store, store.require_state())
    stages = store.read_declarations()
    well = find_well(well, list(finished.state.wells))
    columns = log_columns(stages)
    if (curve := curve.upper()) not in columns:
        near = difflib.get_close_matches(curve, columns, n=5, cutoff=0)
        raise SettingsError(f"There is no curve {curve}. The nearest names are: {', '.join(near)}.")
    maker, column = columns[curve]
    curves = _closure([curve], {name: each.sources for name, (_, each) in columns.items()})
    read = _closure([maker.name], {stage.name: (*stage.needs, *stage.uses) for stage in stages})

    steps, files = [], {file.name: file.sha256 for file in finished.state.catalog.wells[well].files}
    for stage in (stage for stage in stages if stage.name in read):
        made = [name for name, (by, _) in columns.items() if by is stage and name in curves]
        for subject in {"well": [well], "field": [FIELD], "survey": list(finished.state.surveys)}[stage.scope]:
            outcome = finished.state.subjects(stage.scope)[subject].get(stage.name)
            if outcome is None:
                continue
            record = store.find(stage.name, subject, outcome.key) if outcome.key else None
            # A decision that names no curve bears on all that its stage makes.
            decisions = [d for d in (record.decisions if record else []) if not d.curves or curves & set(d.curves)]
            settings = record.ingredients["settings"] if record and (made or decisions) else {}
            files |= dict(_files_of(record))
            if made or decisions or outcome.state == "failed":
                steps.append(Step(stage.name, subject, outcome.state, outcome.reason, made, settings, decisions))

    made_by, ingest = finished.get("well", maker.name, well), finished.get("well", stages[0].name, well)
    tables = [table.name for table in maker.tables if table.result == "logs"]
    samples = sum(int(made_by.table(name, [curve]).count().sum()) for name in tables if made_by and made_by.has(name))
    read_from = {
        name: f"{source['source']} in {source['file']}"
        for name, source in (ingest.document("well")["curves"] if ingest else {}).items()
        if name in curves
    }
    return Explanation(well, curve, column.unit, column.description.rstrip("."), samples, files, read_from, steps)


def _closure(start: Iterable[str], sources: dict[str, tuple[str, ...]]) -> set[str]:
    found, waiting = set(), list(start)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += sources.get(name, ())
    return found


def _files_of(record: Record | None) -> Iterator[tuple[str, str]]:
    if record is not None:
        yield from (
            (name, fact["sha256"]) for name, fact in named_facts(record.ingredients["facts"]) if isinstance(fact, dict)
        )
