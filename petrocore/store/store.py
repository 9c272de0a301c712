"""The output folder: artifacts by key, and the state of the last run."""

import json
import logging
import os
import shutil
import socket
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout
from pydantic import TypeAdapter, ValidationError

from petrocore.errors import StoreError
from petrocore.store.artifact import RECORD_FILE, Artifact
from petrocore.store.disk import PARTIAL, file_stem, flush, write_atomically
from petrocore.store.records import Outcome, Record, RunState
from petrocore.store.schema import Declaration

FORMAT_VERSION = 1
FORMAT_FILE = "format.json"
EXPORT_FILE = ".petrocore-export.json"

_FIRST_RELEASE_STAGES = Path(__file__).with_name("first_release_stages.json")
_log = logging.getLogger(__name__)


class BusyError(StoreError):
    """Another run holds the output folder. ``holder`` names its process, where that is known."""

    def __init__(self, folder: Path, holder: str | None) -> None:
        super().__init__(folder, holder)
        self.folder = folder
        self.holder = holder

    def __str__(self) -> str:
        who = f" ({self.holder})" if self.holder else ""
        return f"Another run{who} is writing to {self.folder}. Wait for it to end, or choose another --out."


def is_output_folder(folder: Path) -> bool:
    return (folder / "artifacts" / FORMAT_FILE).is_file()


def is_export_folder(folder: Path) -> bool:
    return (folder / EXPORT_FILE).is_file()


@dataclass(frozen=True)
class Store:
    root: Path

    @classmethod
    def of(cls, directory: Path, out: Path | None = None) -> "Store":
        """The store of a field's folder. The output folder itself will do too."""
        if out is None:
            out = directory if is_output_folder(directory) else directory / "output"
        return cls(out.expanduser().resolve())

    @property
    def superseded(self) -> Path:
        """The last results of wells and surveys that now fail or are gone."""
        return self.root / "superseded"

    @property
    def unfinished_run(self) -> Path:
        """Holds a run's id from its start until it has finished."""
        return self.artifacts / "unfinished-run.txt"

    @property
    def artifacts(self) -> Path:
        return self.root / "artifacts"

    @property
    def results(self) -> Path:
        return self.root / "results"

    @property
    def report(self) -> Path:
        return self.root / "report"

    def check_format(self) -> None:
        marker = self.artifacts / FORMAT_FILE
        if not marker.exists():
            return
        try:
            version = int(json.loads(marker.read_bytes())["version"])
        except (ValueError, KeyError, TypeError) as error:
            raise StoreError(f"{marker}: this file is damaged. Restore it, or choose another --out.") from error
        if version > FORMAT_VERSION:
            raise StoreError(
                f"{self.root} has store format {version}, written by a newer petrocore; this one reads up to "
                f"{FORMAT_VERSION}. Upgrade petrocore, or choose another --out."
            )

    @contextmanager
    def writing(self, wait_s: float = 0) -> Iterator[None]:
        """Hold the folder against other processes. The system frees the lock when its process dies."""
        self.check_format()
        holder = self.artifacts / "lock-holder.txt"
        try:
            self.artifacts.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self.artifacts / "lock", is_singleton=True)
            lock.acquire(timeout=wait_s)
        except Timeout as error:
            raise BusyError(self.root, holder.read_text() if holder.exists() else None) from error
        except OSError as error:
            raise StoreError(f"{self.root}: {error.strerror}. Choose a folder to write to with --out.") from error
        try:
            started = datetime.now(UTC).isoformat(timespec="seconds")
            holder.write_text(f"process {os.getpid()} on {socket.gethostname()}, since {started}")
            if not is_output_folder(self.root):
                write_atomically(self.artifacts / FORMAT_FILE, json.dumps({"version": FORMAT_VERSION}))
            yield
        finally:
            lock.release()

    def folder(self, stage: str, subject: str, key: str) -> Path:
        return self.artifacts / "stages" / stage / file_stem(subject) / key

    def artifact(self, stage: str, subject: str, outcome: Outcome | None) -> Artifact | None:
        """The artifact behind an outcome, if it left one."""
        if outcome is None or not outcome.usable or outcome.key is None:
            return None
        return Artifact(self.folder(stage, subject, outcome.key))

    def find(self, stage: str, subject: str, key: str) -> Record | None:
        """The record under this key, if all its files are whole."""
        folder = self.folder(stage, subject, key)
        if not folder.exists():
            return None
        try:
            record = Artifact(folder).record()
            if all((folder / name).stat().st_size == size for name, size in record.sizes.items()):
                return record
        except (FileNotFoundError, ValidationError) as error:
            _log.debug("%s: %s", folder, error)
        _log.warning("%s is damaged, so it is computed again.", folder)
        return None

    def begin(self, stage: str, subject: str, key: str, *, resume: bool) -> Path:
        """A folder to fill. To ``resume``, it keeps what an interrupted attempt left."""
        folder = self.folder(stage, subject, key).with_suffix(PARTIAL)
        if folder.exists() and not resume:
            shutil.rmtree(folder)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def commit(self, partial: Path, record: Record) -> None:
        """One rename makes the artifact exist."""
        (partial / RECORD_FILE).write_text(record.model_dump_json(), encoding="utf-8")
        for name in [*record.sizes, RECORD_FILE]:
            flush(partial / name)
        final = self.folder(record.stage, record.subject, record.key)
        replaced = final.rename(final.with_name(uuid.uuid4().hex + PARTIAL)) if final.exists() else None
        partial.rename(final)
        if replaced:
            shutil.rmtree(replaced)

    def read_state(self) -> RunState | None:
        self.check_format()
        path = self.artifacts / "state.json"
        if not path.exists():
            return None
        try:
            return RunState.model_validate_json(path.read_bytes())
        except ValidationError as error:
            raise StoreError(f"{path}: this file is damaged. Delete it and run again; no result is lost.") from error

    def require_state(self) -> RunState:
        if state := self.read_state():
            return state
        raise StoreError(f"{self.root} holds no finished run. Run `petrocore run` first, or give its --out.")

    def write_state(self, state: RunState) -> None:
        write_atomically(self.artifacts / "state.json", state.model_dump_json(exclude_defaults=True))

    def read_declarations(self) -> list[Declaration]:
        """The stages of the last run. The first release did not store them, so petrocore carries its curves."""
        path = self.artifacts / "stages.json"
        if not path.exists():
            path = _FIRST_RELEASE_STAGES
        try:
            return TypeAdapter(list[Declaration]).validate_json(path.read_bytes())
        except ValidationError as error:
            raise StoreError(f"{path}: this file is damaged. Run again; no result is lost.") from error

    def write_declarations(self, declarations: Sequence[Declaration]) -> None:
        text = TypeAdapter(list[Declaration]).dump_json(list(declarations), exclude_defaults=True).decode()
        write_atomically(self.artifacts / "stages.json", text)
