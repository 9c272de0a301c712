"""One stage for one subject: compute, write, gate, commit."""

import shutil
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from petrocore.decisions import Decision
from petrocore.engine.context import Context, Facts, Mapper, map_here
from petrocore.engine.failures import BlockedError
from petrocore.engine.stage import Output, Stage
from petrocore.errors import InputError, MissingDataError, PetrocoreError
from petrocore.settings.layers import Layer
from petrocore.store.artifact import RECORD_FILE, SCRATCH, Artifact
from petrocore.store.disk import sha256_of
from petrocore.store.documents import write_document
from petrocore.store.keys import digest_of, source_files
from petrocore.store.parquet import write_frame
from petrocore.store.records import Check, Outcome, Record
from petrocore.store.store import Store

Gate = Callable[[Stage, Artifact], list[Check]]


@dataclass(frozen=True)
class Job:
    stage: Stage
    subject: str
    store: Store
    run: str
    inputs: Mapping[str, Mapping[str, Artifact]]
    layers: tuple[Layer, ...]
    facts: Facts
    ingredients: dict[str, Any]
    failed_inputs: tuple[str, ...]

    @property
    def key(self) -> str:
        return digest_of([self.stage.name, self.subject, self.ingredients])

    def execute(self, gate: Gate, mapper: Mapper = map_here) -> Record:
        started = time.perf_counter()
        folder = self.store.begin(self.stage.name, self.subject, self.key, resume=self.stage.fans_out)
        context = Context(self.stage, self.subject, self.inputs, self.layers, self.facts, folder, mapper)
        try:
            output = self.stage.compute(context)
        except MissingDataError as missing:
            self._require_files_unchanged(folder)
            return self._commit(folder, started, skipped=str(missing))
        except PetrocoreError:
            self._require_files_unchanged(folder)
            raise
        self._require_files_unchanged(folder)
        write_output(self.stage, output, Artifact(folder))
        checks = self._gate(gate, folder)
        decisions = [*output.decisions, *self._input_decisions()]
        return self._commit(folder, started, summary=output.summary, decisions=decisions, checks=checks)

    def _commit(self, folder: Path, started: float, **what_happened: Any) -> Record:
        if (folder / SCRATCH).exists():
            shutil.rmtree(folder / SCRATCH)
        paths = sorted(path for path in folder.rglob("*") if path.is_file() and path.name != RECORD_FILE)
        files = {path.relative_to(folder).as_posix(): path for path in paths}
        record = Record(
            stage=self.stage.name,
            subject=self.subject,
            key=self.key,
            digest=digest_of({name: sha256_of(path) for name, path in files.items()}),
            ingredients=self.ingredients,
            run=self.run,
            seconds=round(time.perf_counter() - started, 3),
            sizes={name: path.stat().st_size for name, path in files.items()},
            **what_happened,
        )
        self.store.commit(folder, record)
        return record

    def _gate(self, gate: Gate, folder: Path) -> list[Check]:
        checks = gate(self.stage, Artifact(folder))
        blocking = [check.message for check in checks if check.blocks and not check.passed]
        if blocking:
            remedy = f"Check the input and the settings there; the blocked tables are in {folder}."
            raise BlockedError(
                f"The {self.stage.name} gate blocked its artifact. {' '.join(blocking)} {remedy}", checks
            )
        return checks

    def _require_files_unchanged(self, folder: Path) -> None:
        """What was read must be what was hashed, or the artifact would be stored under the wrong key."""
        for file in source_files(self.facts):
            now = file.path.stat()
            touched = (now.st_size, now.st_mtime_ns) != (file.size, file.modified_ns)
            if touched and sha256_of(file.path) != file.sha256:
                shutil.rmtree(folder)
                raise InputError(file.name, "it changed during the run", "Let the copy finish, then rerun")

    def _input_decisions(self) -> list[Decision]:
        decisions = [
            Decision(f"Ran without {name}", None, "that stage failed", "assumed", warning=True)
            for name in self.failed_inputs
        ]
        if self.stage.scope != "well" and self.stage.needs:
            first = self.stage.needs[0]
            if self.subject not in self.inputs[first] and self.inputs[first]:
                decisions.append(Decision("Inputs", ", ".join(self.inputs[first]), f"they passed {first}", "file"))
        return decisions


def write_output(stage: Stage, output: Output, artifact: Artifact) -> None:
    """Only what the stage declares is stored, so that nothing escapes its gate."""
    declared = {table.name for table in stage.tables} | {document.name for document in stage.documents}
    returned = {table.name for table in output.tables} | {document.name for document in output.documents}
    if not returned <= declared:
        raise LookupError(f"the stage {stage.name} returns {sorted(returned - declared)}, which its `writes` lacks")
    for table, frame in output.tables.items():
        if frame is not None:
            write_frame(artifact.table_path(table), frame, table.columns)
    for document, content in output.documents.items():
        if content is not None:
            write_document(artifact.document_path(document), content, document.model)


def outcome_of(record: Record, run: str) -> Outcome:
    if record.skipped is not None:
        return Outcome(state="skipped", reason=record.skipped, key=record.key)
    warned = [check for check in record.checks if not check.passed]
    return Outcome(
        state="done" if record.run == run else "cached",
        reason=record.summary,
        key=record.key,
        digest=record.digest,
        warnings=sum(decision.warning for decision in record.decisions) + len(warned),
        checks=warned,
    )
