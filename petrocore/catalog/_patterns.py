"""Paths and glob patterns in petrocore.toml, and the files that they match."""

import glob
import os
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from petrocore.settings.files import FileSettings
from petrocore.settings.root import Settings

_NO_OPTIONS = FileSettings()


def absolute(path: Path | str, base: Path | str = ".") -> Path:
    """With real folders, but a link to a file keeps its own name and place."""
    joined = Path(base) / Path(path).expanduser()
    if joined.name in ("", "..") or joined.is_dir():
        return joined.resolve()
    return joined.parent.resolve() / joined.name


def printable(name: str) -> str:
    """A file name in an old code page comes from the system with bytes that no text can hold."""
    if name.isascii():
        return name
    return re.sub("[\udc80-\udcff]", lambda stray: chr(ord(stray[0]) - 0xDC00), name)


class _Wildcard(NamedTuple):
    as_written: str
    for_name: str
    for_whole_path: str


class Patterns:
    """A path or pattern without a slash also matches a name in any folder."""

    def __init__(self, patterns: Iterable[str], base: Path) -> None:
        self._literals: dict[str, list[str]] = {}
        self._wildcards: list[_Wildcard] = []
        for pattern in patterns:
            relative = pattern.replace("\\", "/").rstrip("/")
            for form in {relative, absolute(relative, base).as_posix()}:
                self._literals.setdefault(form, []).append(pattern)
            if re.search(r"[*?\[]", relative):
                whole = Path(os.path.normpath(Path(glob.escape(str(base))) / relative)).as_posix()
                self._wildcards.append(_Wildcard(pattern, relative, whole.replace("/**/", "/*")))

    def matching(self, path: Path) -> list[str]:
        """The most specific last."""
        name = printable(path.name)
        whole_path = printable(path.as_posix())
        wildcards = [
            wildcard.as_written
            for wildcard in self._wildcards
            if fnmatchcase(name, wildcard.for_name) or fnmatchcase(whole_path, wildcard.for_whole_path)
        ]
        return wildcards + self._literals.get(name, []) + self._literals.get(whole_path, [])


class FileOptions:
    """The [files] tables."""

    def __init__(self, settings: Settings, base: Path) -> None:
        self._tables = settings.files
        self._patterns = Patterns(settings.files, base)
        self.unused = set(settings.files)
        """The tables that have matched no file so far."""

    def of(self, path: Path) -> FileSettings:
        """All the tables that match a file, the more specific over the less."""
        if not self._tables:
            return _NO_OPTIONS
        merged: dict[str, Any] = {}
        for pattern in self._patterns.matching(path):
            self.unused.discard(pattern)
            for key, value in self._tables[pattern].model_dump(exclude_unset=True).items():
                merged[key] = merged.get(key, {}) | value if isinstance(value, dict) else value
        return FileSettings.model_validate(merged) if merged else _NO_OPTIONS
