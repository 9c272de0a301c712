"""The files of a field: those in its folder, and those that petrocore.toml names."""

import difflib
import glob
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from petrocore.catalog._memory import Examined, ScanMemory
from petrocore.errors import SettingsError
from petrocore.settings.files import FileSettings
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings
from petrocore.store.entries import FileKind, SourceFile, Unplaced
from petrocore.store.store import is_export_folder, is_output_folder

_LITTER = re.compile(r"\..*|~\$.*|thumbs\.db|desktop\.ini|__macosx|__pycache__", re.IGNORECASE | re.DOTALL)
_NO_OPTIONS = FileSettings()


def absolute(path: Path | str, base: Path | str = ".") -> Path:
    """With real folders, but a link to a file keeps its own name and place."""
    joined = Path(base) / Path(path).expanduser()
    return joined.resolve() if joined.name in ("", "..") or joined.is_dir() else joined.parent.resolve() / joined.name


def nearest(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), n=1, cutoff=0.5)
    return f' Did you mean "{close[0]}"?' if close else ""


def printable(name: str) -> str:
    """A file name in an old code page comes from the system with bytes that no text can hold."""
    return name if name.isascii() else re.sub("[\udc80-\udcff]", lambda m: chr(ord(m[0]) - 0xDC00), name)


class Patterns:
    """Paths and glob patterns from petrocore.toml. One without a slash also matches a name in any folder."""

    def __init__(self, patterns: Iterable[str], base: Path) -> None:
        self._literal: dict[str, list[str]] = {}
        self._wild: list[tuple[str, str, str]] = []
        for pattern in patterns:
            spelled = pattern.replace("\\", "/").rstrip("/")
            for form in {spelled, absolute(spelled, base).as_posix()}:
                self._literal.setdefault(form, []).append(pattern)
            if re.search(r"[*?\[]", spelled):
                whole = Path(os.path.normpath(Path(glob.escape(str(base))) / spelled)).as_posix()
                self._wild.append((pattern, spelled, whole.replace("/**/", "/*")))

    def matching(self, path: Path) -> list[str]:
        """The most specific last."""
        name, whole = printable(path.name), printable(path.as_posix())
        wild = [p for p, spelled, full in self._wild if fnmatchcase(name, spelled) or fnmatchcase(whole, full)]
        return wild + self._literal.get(name, []) + self._literal.get(whole, [])


class FileOptions:
    """The [files] tables."""

    def __init__(self, settings: Settings, base: Path) -> None:
        self._tables, self._patterns = settings.files, Patterns(settings.files, base)
        self.unused = set(settings.files)

    def of(self, path: Path) -> FileSettings:
        merged: dict[str, Any] = {}
        for pattern in self._patterns.matching(path) if self._tables else ():
            self.unused.discard(pattern)
            for key, value in self._tables[pattern].model_dump(exclude_unset=True).items():
                merged[key] = merged.get(key, {}) | value if isinstance(value, dict) else value
        return FileSettings.model_validate(merged) if merged else _NO_OPTIONS


@dataclass(frozen=True)
class Found:
    path: Path
    name: str
    options: FileSettings
    examined: Examined

    def wells(self, kind: FileKind) -> list[str | None]:
        return [well for each, well in self.examined.identity.contents if each == kind]

    @property
    def kinds(self) -> list[FileKind]:
        return list(dict.fromkeys(kind for kind, _ in self.examined.identity.contents))

    def source(self, kind: FileKind, well: str | None = None) -> SourceFile:
        seen = self.examined
        return SourceFile(self.path, self.name, kind, seen.sha256, seen.size, seen.modified_ns, self.options, well)


class FieldFiles:
    def __init__(self, root: Path, base: Path, settings: Settings, exclude: Iterable[Path], memory: ScanMemory) -> None:
        self.root, self.base, self.memory = root, base, memory
        self.options = FileOptions(settings, base)
        self.unplaced: list[Unplaced] = []
        self._ignored = Patterns(settings.ignore, base) if settings.ignore else None
        self._closed = {Path(folder).resolve() for folder in exclude} - {root}
        self._found: dict[Path, Found] = {}
        self._real: dict[Path, Path] = {}
        self.scanned = [found for path in self._walk(root) if (found := self._try(path))]

    def _walk(self, top: Path) -> Iterator[Path]:
        """Real folders come before links to folders, and none is entered twice."""
        waiting = [(top, top)]
        linked: list[tuple[Path, Path]] = []
        while waiting or linked:
            folder, real = waiting.pop() if waiting else linked.pop(0)
            if real in self._closed or (folder != top and (is_output_folder(folder) or is_export_folder(folder))):
                continue
            self._closed.add(real)
            self._real[real] = folder
            try:
                entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
            except OSError as error:
                self.unplaced.append(Unplaced(self._name(folder), f"it cannot be opened ({error.strerror})", True))
                continue
            own_output = {"artifacts", "results", "report"} if folder == top and is_output_folder(top) else ()
            for entry in entries:
                path = folder / entry.name
                if _LITTER.fullmatch(entry.name) or entry.name == SETTINGS_FILE or entry.name in own_output:
                    continue
                if self._ignored and self._ignored.matching(path):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    waiting.append((path, real / entry.name))
                elif not (entry.is_symlink() and os.path.isdir(path)):  # noqa: PTH112 (false, not an error, on a loop)
                    yield path
                elif not top.is_relative_to(path.resolve()):
                    linked.append((path, path.resolve()))

    def _name(self, path: Path) -> str:
        inside = next((folder for folder in (self.root, self.base) if path.is_relative_to(folder)), None)
        return printable((path.relative_to(inside) if inside else path).as_posix())

    def _try(self, path: Path) -> Found | None:
        try:
            if path.is_file():
                return self.examine(path)
            reason = "it is not a regular file" if path.exists() else "it is a link to nothing"
        except OSError as error:
            reason = f"it cannot be opened ({error.strerror})"
        self.unplaced.append(Unplaced(self._name(path), reason, True))
        return None

    def examine(self, path: Path) -> Found:
        if path not in self._found:
            options = self.options.of(path)
            self._found[path] = Found(path, self._name(path), options, self.memory.examine(path, options))
        return self._found[path]

    def listed(self, entries: Iterable[str], key: str) -> tuple[list[Found], list[str]]:
        """The files that a key of petrocore.toml names, and the entries whose files have gone since the last scan."""
        found: dict[Path, Found] = {}
        gone = []
        for entry in entries:
            if paths := self._expand(entry.replace("\\", "/")):
                self.memory.settle(f"{key} {entry}")
                found |= {path: self.examine(path) for path in paths}
            elif self.memory.has_gone(f"{key} {entry}"):
                gone.append(entry)
            else:
                known = (Path(os.path.relpath(each.path, self.base)).as_posix() for each in self.scanned)
                hint = nearest(entry, known) or f" Paths are relative to {self.base}."
                raise SettingsError(f'{SETTINGS_FILE}, {key}: there is no file "{entry}".{hint}')
        return list(found.values()), gone

    def _is_exported(self, path: Path) -> bool:
        return any(is_export_folder(folder) for folder in path.parents if not self.root.is_relative_to(folder))

    def _expand(self, entry: str) -> list[Path]:
        path = absolute(entry, self.base)
        if path.is_file():
            matches = [path]
        else:
            pattern = f"{glob.escape(entry)}/**" if path.is_dir() else entry
            names = sorted(glob.glob(pattern, root_dir=self.base, recursive=True))  # noqa: PTH207 (may be absolute)
            matches = [each for name in names if (each := absolute(name, self.base)).is_file()]
            matches = [each for each in matches if not self._is_exported(each)]
        return [self._real.get(match.parent, match.parent) / match.name for match in matches]
