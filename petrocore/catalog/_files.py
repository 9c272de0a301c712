"""The files of a field: those in its folder, and those that petrocore.toml names."""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from petrocore.catalog._memory import Examined, ScanMemory
from petrocore.catalog._patterns import FileOptions, Patterns, absolute, printable
from petrocore.catalog._toml import TABLE_KINDS, did_you_mean
from petrocore.catalog.identity import Identity
from petrocore.errors import SettingsError
from petrocore.settings.files import FileSettings
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings
from petrocore.store.entries import FileKind, SourceFile, Unplaced
from petrocore.store.store import is_export_folder, is_output_folder

_LITTER = re.compile(r"\..*|~\$.*|thumbs\.db|desktop\.ini|__macosx|__pycache__", re.IGNORECASE | re.DOTALL)
_OWN_OUTPUT = ("artifacts", "results", "report")
"""What a run adds to the field's folder, if that is its output folder too."""


@dataclass(frozen=True)
class FieldFile:
    path: Path
    name: str
    """As people see it: relative to the field's folder."""
    options: FileSettings
    examined: Examined

    @property
    def identity(self) -> Identity:
        return self.examined.identity

    @property
    def kinds(self) -> list[FileKind]:
        return self.identity.kinds

    @property
    def table_kinds(self) -> list[FileKind]:
        return [kind for kind in self.kinds if kind in TABLE_KINDS]

    def spellings(self, kind: FileKind) -> list[str | None]:
        """The wells of which it holds that kind of data, as it spells them."""
        return [well for own_kind, well in self.identity.contents if own_kind == kind]

    def source(self, kind: FileKind, well: str | None = None) -> SourceFile:
        examined = self.examined
        return SourceFile(
            self.path, self.name, kind, examined.sha256, examined.size, examined.modified_ns, self.options, well
        )


def by_name(files: Iterable[FieldFile]) -> list[FieldFile]:
    return sorted(files, key=lambda file: file.name)


class FieldFiles:
    def __init__(self, root: Path, base: Path, settings: Settings, exclude: Iterable[Path], memory: ScanMemory) -> None:
        self.root = root
        self.base = base
        """What the paths in petrocore.toml are relative to."""
        self.memory = memory
        self.options = FileOptions(settings, base)
        self.unplaced: list[Unplaced] = []
        ignored = [*settings.ignore, *(stage.file for stage in settings.stages if stage.file)]
        self._ignored = Patterns(ignored, base) if ignored else None
        self._closed_folders = {Path(folder).resolve() for folder in exclude} - {root}
        self._examined: dict[Path, FieldFile] = {}
        self._reached_as: dict[Path, Path] = {}
        """The path by which the walk came to each real folder, which may be through a link."""
        self.scanned = list(filter(None, map(self._examine_if_readable, self._walk())))

    def examine(self, path: Path) -> FieldFile:
        if path not in self._examined:
            options = self.options.of(path)
            self._examined[path] = FieldFile(path, self._name(path), options, self.memory.examine(path, options))
        return self._examined[path]

    def listed(self, entries: Iterable[str], key: str) -> tuple[list[FieldFile], list[str]]:
        """The files that a key of petrocore.toml names, and the entries whose files have gone since the last scan."""
        files: dict[Path, FieldFile] = {}
        gone = []
        for entry in entries:
            paths = self._expand(entry.replace("\\", "/"))
            if paths:
                self.memory.note_existing(f"{key} {entry}")
                files |= {path: self.examine(path) for path in paths}
            elif self.memory.has_gone(f"{key} {entry}"):
                gone.append(entry)
            else:
                known = (Path(os.path.relpath(file.path, self.base)).as_posix() for file in self.scanned)
                hint = did_you_mean(entry, known) or f" Paths are relative to {self.base}."
                raise SettingsError(f'{SETTINGS_FILE}, {key}: there is no file "{entry}".{hint}')
        return list(files.values()), gone

    def _walk(self) -> Iterator[Path]:
        """Real folders come before links to folders, and none is entered twice."""
        real_folders = [(self.root, self.root)]
        linked_folders: list[tuple[Path, Path]] = []
        while real_folders or linked_folders:
            folder, real_path = real_folders.pop() if real_folders else linked_folders.pop(0)
            if real_path in self._closed_folders or self._is_written_by_petrocore(folder):
                continue
            self._closed_folders.add(real_path)
            self._reached_as[real_path] = folder
            for entry in self._entries_of(folder):
                path = folder / entry.name
                if entry.is_dir(follow_symlinks=False):
                    real_folders.append((path, real_path / entry.name))
                elif not (entry.is_symlink() and os.path.isdir(path)):  # noqa: PTH112 (false, not an error, on a loop)
                    yield path
                elif not self.root.is_relative_to(path.resolve()):
                    linked_folders.append((path, path.resolve()))

    def _is_written_by_petrocore(self, folder: Path) -> bool:
        return folder != self.root and (is_output_folder(folder) or is_export_folder(folder))

    def _entries_of(self, folder: Path) -> Iterator[os.DirEntry[str]]:
        """In order of name, without those that are never input."""
        try:
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError as error:
            self.unplaced.append(Unplaced(self._name(folder), f"it cannot be opened ({error.strerror})", warning=True))
            return
        own_output = _OWN_OUTPUT if folder == self.root and is_output_folder(folder) else ()
        for entry in entries:
            if _LITTER.fullmatch(entry.name) or entry.name == SETTINGS_FILE or entry.name in own_output:
                continue
            if not (self._ignored and self._ignored.matching(folder / entry.name)):
                yield entry

    def _name(self, path: Path) -> str:
        for folder in (self.root, self.base):
            if path.is_relative_to(folder):
                return printable(path.relative_to(folder).as_posix())
        return printable(path.as_posix())

    def _examine_if_readable(self, path: Path) -> FieldFile | None:
        try:
            if path.is_file():
                return self.examine(path)
            reason = "it is not a regular file" if path.exists() else "it is a link to nothing"
        except OSError as error:
            reason = f"it cannot be opened ({error.strerror})"
        self.unplaced.append(Unplaced(self._name(path), reason, warning=True))
        return None

    def _expand(self, entry: str) -> list[Path]:
        """The files of a path, a folder or a pattern, each under the path by which the walk came to it."""
        path = absolute(entry, self.base)
        if path.is_file():
            matches = [path]
        else:
            pattern = f"{glob.escape(entry)}/**" if path.is_dir() else entry
            names = sorted(glob.glob(pattern, root_dir=self.base, recursive=True))  # noqa: PTH207 (may be absolute)
            paths = (absolute(name, self.base) for name in names)
            matches = [match for match in paths if match.is_file() and not self._is_exported(match)]
        return [self._reached_as.get(match.parent, match.parent) / match.name for match in matches]

    def _is_exported(self, path: Path) -> bool:
        return any(is_export_folder(folder) for folder in path.parents if not self.root.is_relative_to(folder))
