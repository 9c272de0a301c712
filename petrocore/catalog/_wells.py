"""Which files make which well: by petrocore.toml, then by header name, then by folder and file name."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from petrocore.catalog._files import FieldFiles, Found, nearest, printable
from petrocore.catalog._names import (
    Key,
    WellIndex,
    is_placeholder,
    lies_within,
    naming_part,
    trimmed,
    well_key,
    without_country,
)
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings, WellSettings
from petrocore.store.entries import FileKind, SourceFile, Unplaced, WellEntry

TABLE_KINDS: tuple[FileKind, ...] = ("survey", "tops", "checkshots", "positions", "core", "lithology", "agp")


def table_key(section: str, name: str) -> str:
    return f"{section}.{json.dumps(name, ensure_ascii=False)}"


@dataclass
class _Well:
    name: str
    files: list[SourceFile] = field(default_factory=list)
    listed: bool = False
    """Whether petrocore.toml lists its files."""
    missing: tuple[str, ...] = ()
    named_by_path: bool = False


class WellGrouping:
    def __init__(self, files: FieldFiles, settings: Settings, taken: set[Path]) -> None:
        """``taken`` are the files that petrocore.toml gives to seismic surveys."""
        self._files, self._settings = files, settings
        self._wells: dict[str, _Well] = {}
        self._in_folder: dict[Path, set[str]] = defaultdict(set)
        self._listed_under: dict[Path, str] = {}
        self.index = WellIndex()
        self.decisions: list[Decision] = []
        self.unplaced: list[Unplaced] = []
        self.shown: dict[str, str] = {}
        """Each well's name in the catalog, by the name under which it was found."""

        lists = self._read_lists()
        self.claimed = {found.path for listed in lists.values() for found in listed}
        free = [found for found in files.scanned if found.path not in self.claimed and found.path not in taken]
        self._group_logs(sorted((found for found in free if "logs" in found.kinds), key=lambda found: found.name))
        self._add_aliases()
        self._apply_names()
        for name, listed in lists.items():
            self._take_listed_tables(self._wells[name], listed)
        shared = {found.path: found for listed in lists.values() for found in listed if _names_many(found)}
        for found in sorted([*free, *shared.values()], key=lambda found: found.name):
            for kind in (kind for kind in found.kinds if kind in TABLE_KINDS):
                self._place_table(found, kind)
        self._restore_slashes()

    def entries(self, map_unit_m: float) -> dict[str, WellEntry]:
        entries = {}
        for well in self._wells.values():
            name = self.shown[well.name]
            table = self._settings.wells.get(name) or _NO_SETTINGS
            files = tuple(sorted(well.files, key=lambda file: (file.name, file.kind, file.well or "")))
            facts = (table.x, table.y, table.kb_m, table.water_depth_m, table.blind, well.missing, map_unit_m)
            entries[name] = WellEntry(name, files, *facts)
        return dict(sorted(entries.items()))

    def _new(self, name: str) -> _Well:
        self.index.add(name)
        self.shown[name] = name
        return self._wells.setdefault(name, _Well(name))

    def _add_log(self, well: _Well, file: SourceFile) -> None:
        well.files.append(file)
        for folder in file.path.parents:
            if well.name in self._in_folder[folder]:
                break
            self._in_folder[folder].add(well.name)

    def _read_lists(self) -> dict[str, list[Found]]:
        lists = {}
        for name, table in self._settings.wells.items():
            if table.files is None:
                continue
            lists[name], gone = self._files.listed(table.files, f"{table_key('wells', name)}.files")
            well = self._new(name)
            well.listed, well.missing = True, tuple(gone)
            for found in lists[name]:
                spellings = found.wells("logs")
                if len(spellings) > 1:
                    self._add_log(well, found.source("logs", _spelling_of(name, spellings)))
                elif spellings:
                    self._add_log(well, found.source("logs"))
                    if not is_placeholder(spellings[0]):
                        self.index.add_alias(name, well_key(spellings[0] or ""))
        return lists

    def _take_listed_tables(self, well: _Well, listed: list[Found]) -> None:
        has_logs = bool(well.files)
        for found in listed:
            if not found.kinds:
                # With no other logs, this is taken for them, so that the well fails with the reason.
                well.files.append(found.source("unknown" if has_logs else "logs"))
            for kind in (kind for kind in found.kinds if kind in TABLE_KINDS):
                spellings = found.wells(kind)
                chosen = spellings if len(spellings) == 1 else self._matches(spellings).get(well.name, [well.name])
                well.files += [found.source(kind, spelling) for spelling in chosen]
            if {"seismic", "horizon", "faults", "lab"} & set(found.kinds):
                self.claimed.discard(found.path)
                self._listed_under[found.path] = well.name

    def _group_logs(self, logs: list[Found]) -> None:
        nameless, namesakes = [], _namesakes(logs)
        for found in logs:
            spellings = found.wells("logs")
            for spelling in spellings:
                file = found.source("logs", spelling if len(spellings) > 1 else None)
                name = found.options.well if len(spellings) == 1 and found.options.well else spelling
                if name is None or (is_placeholder(name) and not found.options.well):
                    nameless.append(file)
                    continue
                number = found.examined.identity.well_number
                if number and well_key(name) in namesakes and not found.options.well:
                    name = f"{name} ({_wellbore(number)})"
                    reason = "other logs give that name to a well of another UWI or API number"
                    setting = f"{table_key('files', file.name)}.well"
                    self.decisions.append(Decision(f"well of {file.name}", name, reason, "file", setting, warning=True))
                if self._give_log(name, file) and number:
                    for written in {number, _wellbore(number)}:
                        self.index.add_alias(self.index.exact(well_key(name)) or name, (written,))
        logs_in = defaultdict(list)
        for found in logs:
            logs_in[self._home(found.path)].append(found)
        # Judged before any is placed, so that the order of the files cannot matter.
        for file, (name, reason) in [(file, self._name_for(file.path, logs_in)) for file in nameless]:
            if self.index.exact(well_key(name)) is None:
                self._new(name).named_by_path = True
            if self._give_log(name, file):
                setting = f"{table_key('files', file.name)}.well"
                self.decisions.append(Decision(f"well of {file.name}", name, reason, "guessed", setting))

    def _give_log(self, name: str, file: SourceFile) -> bool:
        well = self._wells.get(self.index.exact(well_key(name)) or name) or self._new(name)
        if well.listed:
            self._left_out(file.name, well)
            return False
        self._add_log(well, file)
        return True

    def _left_out(self, name: str, well: _Well) -> None:
        reason = f"it seems to be of {well.name}, but {table_key('wells', well.name)}.files does not list it"
        self.unplaced.append(Unplaced(name, reason, True))

    def _home(self, path: Path) -> Path:
        """The file's folder, or the one above where that is only called "logs" or the like."""
        folder = path.parent
        while folder != self._files.root and folder != folder.parent and not naming_part(folder.name):
            folder = folder.parent
        return folder

    def _name_for(self, path: Path, logs_in: dict[Path, list[Found]]) -> tuple[str, str]:
        home, stem = self._home(path), naming_part(path.stem)
        folder, there = well_key(home.name), self._in_folder.get(home, set())
        only = next(iter(there)) if len(there) == 1 else None
        by_folder = f"the file names no well, and lies in the folder {printable(home.name)}"
        numbered = len(stem) == 1 and stem[0].isdigit() and stem != well_key(path.stem) and home != self._files.root
        if not stem or numbered or (lies_within(stem, folder) and (home != self._files.root or only)):
            return only or self.index.exact(folder) or printable(home.name), by_folder
        if mentioned := self.index.mentioned(path.stem):
            return mentioned, "the file names no well, but its own name does"
        if home != self._files.root:
            if only and _related(folder, well_key(only)):
                return only, by_folder
            alone = len(logs_in[home]) == 1 or not _has_number(stem) or lies_within(folder, stem)
            if not there and alone and (_has_number(folder) or not _has_number(stem)):
                return self.index.exact(folder) or printable(home.name), by_folder
        return printable(trimmed(path.stem)), "the file names no well, so its own name is used"

    def _add_aliases(self) -> None:
        """A well also goes by the name of its own folder or file, where that is a fuller or shorter form."""
        for well in self._wells.values():
            key, homes = well_key(well.name), set()
            for file in well.files:
                home = self._home(file.path)
                if len(self._in_folder[home]) == 1 and _related(well_key(home.name), key):
                    self.index.add_alias(well.name, well_key(home.name))
                    homes.add(well_key(home.name))
                if _related(stem := naming_part(file.path.stem), key):
                    self.index.add_alias(well.name, stem)
            if len(homes) > 1 and not well.listed:
                names = " and ".join(file.name for file in well.files)
                reason = "their headers name one well, but their folders suggest sidetracks"
                setting = f"{table_key('files', well.files[-1].name)}.well"
                self.decisions.append(Decision(f"well of {names}", well.name, reason, "file", setting, warning=True))

    def _apply_names(self) -> None:
        named: dict[str, str] = {}
        for name, table in self._settings.wells.items():
            key = table_key("wells", name)
            match = (0, name) if table.files is not None else self.index.match(well_key(name))
            if match and match[0] and self._files.memory.has_gone(f"{key} exactly"):
                match = None  # The well has gone, and its settings must not pass to one with a similar name.
            if match is None and not self._files.memory.has_gone(key):
                hint = nearest(name, self._wells) or " List its logs under files."
                raise SettingsError(f"{SETTINGS_FILE}, [{key}]: no well of that name was found.{hint}")
            well = match[1] if match else self._new(name).name
            if named.setdefault(well, name) != name:
                other = table_key("wells", named[well])
                raise SettingsError(f"{SETTINGS_FILE}, [{other}] and [{key}] are one well. Keep one of the tables.")
            self._files.memory.settle(key)
            if match and not match[0]:
                self._files.memory.settle(f"{key} exactly")
            self.shown[well] = name
            self.index.add_alias(well, well_key(name))

    def _restore_slashes(self) -> None:
        """A folder's name cannot hold the slash of 15/9-19 A, so a table that names the very same well spells it."""
        for well in self._wells.values():
            if well.named_by_path and self.shown[well.name] not in self._settings.wells:
                same = (f.well for f in well.files if f.well and well_key(f.well) == well_key(well.name))
                self.shown[well.name] = min((without_country(name) for name in same if "/" in name), default=well.name)

    def _matches(self, spellings: list[str | None]) -> dict[str, list[str | None]]:
        """For each well, the spellings in one file that match it best."""
        found: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
        for spelling in filter(None, spellings):
            if match := self.index.match(well_key(spelling)):
                found[match[1]][match[0]].append(spelling)
        best = {well: by_looseness[min(by_looseness)] for well, by_looseness in found.items()}
        return {well: [*names] for well, names in best.items() if len(set(map(well_key, names))) == 1}

    def _place_table(self, found: Found, kind: FileKind) -> None:
        spellings = found.wells(kind)
        if len(spellings) > 1:
            self._share_table(found, kind, spellings)
            return
        stated = found.options.well or (None if is_placeholder(spellings[0]) else spellings[0])
        name = (self.index.match(well_key(stated)) or (0, None))[1] if stated else self.well_near(found.path)
        if name is None and found.options.well:
            hint = nearest(found.options.well, self._wells)
            raise SettingsError(f'{SETTINGS_FILE}, {table_key("files", found.name)}.well: no well "{stated}".{hint}')
        if name is None:
            cause = f"it is of {stated}, a well with no logs here" if stated else "nothing says which well it is of"
            reason = f"it holds {kind}, but {cause}. Set {table_key('files', found.name)}.well"
            self.unplaced.append(Unplaced(found.name, reason, True))
        elif self._wells[name].listed and not found.options.well and not (stated and kind == "positions"):
            self._left_out(found.name, self._wells[name])
        else:
            self._wells[name].files.append(found.source(kind, spellings[0]))

    def _share_table(self, found: Found, kind: FileKind, spellings: list[str | None]) -> None:
        matches = self._matches(spellings)
        for name, chosen in matches.items():
            well = self._wells[name]
            if not (well.listed and any(file.kind == kind for file in well.files)):
                well.files += [found.source(kind, spelling) for spelling in chosen]
            short, long = sorted((well_key(chosen[0] or ""), well_key(name)), key=len)
            if short != long:
                sidetrack = long[: len(short)] == short and len(long[len(short)]) <= 2
                reason = "no name there is the well's own, and this one is its folder's, its file's or a short form"
                reason += "; one of the two may be a sidetrack" * sidetrack
                title = f"{self.shown[name]} in {found.name}"
                self.decisions.append(Decision(title, chosen[0], reason, "guessed", warning=sidetrack))
        matched = {spelling for chosen in matches.values() for spelling in chosen}
        others = [spelling or "rows without a well" for spelling in spellings if spelling not in matched]
        listing = ", ".join(others[:8]) + (f" and {len(others) - 8} more" if len(others) > 8 else "")
        if not matches and found.path not in self.claimed:
            self.unplaced.append(Unplaced(found.name, f"it holds {kind} of wells with no logs here: {listing}", True))
        elif others:
            self.decisions.append(Decision(f"not used from {found.name}", listing, "they have no logs here", "file"))

    def well_near(self, path: Path) -> str | None:
        """The well of a file that names none: the only one in its folder, unless its name points at another."""
        if path in self._listed_under:
            return self._listed_under[path]
        stem = naming_part(path.stem)
        folder = next((folder for folder in path.parents if self._in_folder.get(folder)), None)
        there = self._in_folder[folder] if folder and folder.is_relative_to(self._files.root) else set()
        owner = next(iter(there)) if len(there) == 1 else None
        if owner and stem and lies_within(stem, well_key(owner)):
            return owner
        between = [each.name for each in path.parents if folder and folder in each.parents]
        if mentioned := next(filter(None, map(self.index.mentioned, [path.stem, *between])), None):
            return mentioned
        if owner is None or folder is None:
            return None
        key = well_key(owner)
        at_home = _related(well_key(folder.name), key)
        names = (naming_part(name) for name in [path.stem, *between])
        return None if any(_names_another_well(name, key, at_home) for name in names) else owner


_NO_SETTINGS = WellSettings()


def _wellbore(number: str) -> str:
    """An API number's 13th and 14th digits count jobs in one hole, and 00 before them is the first hole."""
    return number[:12].removesuffix("00") if len(number) in (12, 14) else number


def _namesakes(logs: list[Found]) -> set[Key]:
    """Names that several wells share, as their numbers show. Numbers of different schemes show nothing."""
    numbers: dict[tuple[Key, bool], set[str]] = defaultdict(set)
    for found in logs:
        if (number := found.examined.identity.well_number) and not found.options.well:
            numbers[well_key(found.wells("logs")[0] or ""), len(number) in (10, 12, 14)].add(_wellbore(number))
    return {name for (name, _), distinct in numbers.items() if len(distinct) > 1}


def _names_many(found: Found) -> bool:
    return any(len(found.wells(kind)) > 1 for kind in found.kinds if kind in TABLE_KINDS)


def _spelling_of(name: str, spellings: list[str | None]) -> str:
    """Without a match the name itself, so that the reader says which wells the file does hold."""
    index = WellIndex()
    for spelling in filter(None, spellings):
        index.add(spelling)
    return (index.match(well_key(name)) or (0, name))[1]


def _has_number(key: Key) -> bool:
    return any(token.isdigit() for token in key)


def _related(one: Key, other: Key) -> bool:
    short, long = sorted((one, other), key=len)
    return bool(short) and (one == other or (_has_number(short) and len(short) > 1 and lies_within(short, long)))


def _names_another_well(name: Key, well: Key, at_home: bool) -> bool:
    """W-2 beside W-1 does. So does B-2, unless it lies in a folder that is named for W-1."""
    if len(name) < 2 or not _has_number(name) or lies_within(name, well):
        return False
    return name[0] in well or (not at_home and bool(re.search(r"\b[a-z]{1,4} \d{1,3}\b", " ".join(name))))
