"""What earlier scans learned, so that a file that has not changed is not opened again."""

import json
import os
import time
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from petrocore.catalog.identity import Identity, identify_by_content, identify_unopened
from petrocore.common.os_errors import is_passing
from petrocore.settings.files import FileSettings
from petrocore.store.disk import sha256_of, write_atomically
from petrocore.store.keys import code_version

_IDENTITY_KEYS = [field.name for field in fields(Identity)]
_PAUSES_S = (0.1, 0.5)
"""Before each further try at a file that the disk or the network failed to give."""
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
        by_this_code = path is not None and self._stored["code"] == code_version()
        self._files_before = self._stored["files"] if by_this_code else {}
        self._files: dict[str, Any] = {}
        self._references_before = set(self._stored["settled"])
        self._references: set[str] = set()

    def examine(self, path: Path, options: FileSettings) -> Examined:
        status = path.stat()
        stated_options = options.model_dump_json(exclude_unset=True) if options.model_fields_set else ""
        stamp = [status.st_size, status.st_mtime_ns, status.st_ctime_ns, stated_options]
        entry: Any = self._files_before.get(str(path))
        if not _is_entry(entry) or entry["stamp"] != stamp:
            try:
                identity, sha256 = _identify_and_hash_patiently(path, options)
            except OSError as error:
                # Not remembered: the next scan tries again. Meanwhile its reader says why it cannot be opened.
                return Examined(identify_unopened(path, options, error), "", status.st_size, status.st_mtime_ns)
            entry = {"stamp": stamp, "sha256": sha256, **asdict(identity)}
        if not _may_change_unseen(status):
            self._files[str(path)] = entry
        return Examined(_identity_in(entry), entry["sha256"], status.st_size, status.st_mtime_ns)

    def note_existing(self, reference: str) -> None:
        """Note that something that petrocore.toml names exists."""
        self._references.add(reference)

    def has_gone(self, reference: str) -> bool:
        """Whether something that is not there now once was, and so is no slip of the pen."""
        existed = reference in self._references_before
        if existed:
            self._references.add(reference)
        return existed

    def save(self) -> None:
        if self._path is None:
            return
        text = json.dumps({"code": code_version(), "files": self._files, "settled": sorted(self._references)})
        if text != json.dumps(self._stored):
            write_atomically(self._path, text)


def _identify_and_hash_patiently(path: Path, options: FileSettings) -> tuple[Identity, str]:
    """A log that could not be opened would name no well, so a passing fault is waited out."""
    for pause in _PAUSES_S:
        try:
            return _identify_and_hash(path, options)
        except OSError as error:
            if not is_passing(error):
                raise
            time.sleep(pause)
    return _identify_and_hash(path, options)


def _identify_and_hash(path: Path, options: FileSettings) -> tuple[Identity, str]:
    identity = identify_by_content(path, options)
    sha256 = sha256_of(path) if identity.contents else ""
    return identity, sha256


def _may_change_unseen(status: os.stat_result) -> bool:
    has_coarse_clock = status.st_mtime_ns % 10**9 == 0 and status.st_ctime_ns % 10**7 == 0
    return has_coarse_clock and abs(time.time() - status.st_mtime) < _COARSE_CLOCK_S


def _is_entry(entry: Any) -> bool:
    return isinstance(entry, dict) and set(entry) == {"stamp", "sha256", *_IDENTITY_KEYS}


def _identity_in(entry: dict[str, Any]) -> Identity:
    values = {key: entry[key] for key in _IDENTITY_KEYS}
    values["contents"] = tuple((kind, well) for kind, well in entry["contents"])
    return Identity(**values)


def _load(path: Path | None) -> dict[str, Any]:
    empty: dict[str, Any] = {"code": "", "files": {}, "settled": []}
    try:
        stored = json.loads(path.read_bytes()) if path else empty
    except (OSError, ValueError):
        return empty
    is_whole = isinstance(stored, dict) and all(isinstance(stored.get(key), type(empty[key])) for key in empty)
    return stored if is_whole else empty
