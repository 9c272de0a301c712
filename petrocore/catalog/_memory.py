"""What earlier scans learned, so that a file that has not changed is not opened again."""

import json
import os
import time
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from petrocore.catalog._identify import Identity, identify_by_content, identify_unopened
from petrocore.common.os_errors import is_passing
from petrocore.settings.files import FileSettings
from petrocore.store.disk import sha256_of, write_atomically
from petrocore.store.keys import code_version

_IDENTITY_KEYS = [field.name for field in fields(Identity)]
_PAUSES_S = (0.1, 0.5)
_COARSE_CLOCK_S = 2
"""Some file systems keep times to two seconds, within which a second edit would not show."""


@dataclass(frozen=True)
class Examined:
    identity: Identity
    sha256: str
    size: int
    modified_ns: int


class ScanMemory:
    """A cache that is absent, damaged or from other code is no fault: the files are simply read."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._stored = _load(path)
        self._valid = self._stored["files"] if path and self._stored["code"] == code_version() else {}
        self._files: dict[str, Any] = {}
        self._settled: set[str] = set()
        self._settled_before = set(self._stored["settled"])

    def examine(self, path: Path, options: FileSettings) -> Examined:
        status = path.stat()
        chosen = options.model_dump_json(exclude_unset=True) if options.model_fields_set else ""
        stamp = [status.st_size, status.st_mtime_ns, status.st_ctime_ns, chosen]
        entry: Any = self._valid.get(str(path))
        if not _is_entry(entry) or entry["stamp"] != stamp:
            try:
                identity, sha256 = _read(path, options)
            except OSError as error:
                # Not remembered: the next scan tries again. Meanwhile its reader says why it cannot be opened.
                return Examined(identify_unopened(path, options, error), "", status.st_size, status.st_mtime_ns)
            entry = {"stamp": stamp, "sha256": sha256, **asdict(identity)}
        if not _may_change_unseen(status):
            self._files[str(path)] = entry
        contents = tuple((kind, well) for kind, well in entry["contents"])
        identity = replace(Identity(**{key: entry[key] for key in _IDENTITY_KEYS}), contents=contents)
        return Examined(identity, entry["sha256"], status.st_size, status.st_mtime_ns)

    def settle(self, reference: str) -> None:
        """Note that something that petrocore.toml names exists."""
        self._settled.add(reference)

    def has_gone(self, reference: str) -> bool:
        """Whether something that is not there now once was, and so is no slip of the pen."""
        if reference in self._settled_before:
            self._settled.add(reference)
        return reference in self._settled_before

    def save(self) -> None:
        if self._path is not None:
            content = {"code": code_version(), "files": self._files, "settled": sorted(self._settled)}
            if (text := json.dumps(content)) != json.dumps(self._stored):
                write_atomically(self._path, text)


def _read(path: Path, options: FileSettings) -> tuple[Identity, str]:
    """With its hash. A log that could not be opened would name no well, so a passing fault is waited out."""
    for pause in _PAUSES_S:
        try:
            return _read_once(path, options)
        except OSError as error:
            if not is_passing(error):
                raise
            time.sleep(pause)
    return _read_once(path, options)


def _read_once(path: Path, options: FileSettings) -> tuple[Identity, str]:
    identity = identify_by_content(path, options)
    return identity, sha256_of(path) if identity.contents else ""


def _may_change_unseen(status: os.stat_result) -> bool:
    coarse = status.st_mtime_ns % 10**9 == 0 and status.st_ctime_ns % 10**7 == 0
    return coarse and abs(time.time() - status.st_mtime) < _COARSE_CLOCK_S


def _is_entry(entry: Any) -> bool:
    return isinstance(entry, dict) and set(entry) == {"stamp", "sha256", *_IDENTITY_KEYS}


def _load(path: Path | None) -> dict[str, Any]:
    empty: dict[str, Any] = {"code": "", "files": {}, "settled": []}
    try:
        stored = json.loads(path.read_bytes()) if path else empty
    except (OSError, ValueError):
        return empty
    whole = isinstance(stored, dict) and all(isinstance(stored.get(key), type(empty[key])) for key in empty)
    return stored if whole else empty
