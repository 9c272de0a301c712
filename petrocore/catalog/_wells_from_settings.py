"""What the [wells] tables of petrocore.toml say: the files of a well, and its name."""

from petrocore.catalog._files import FieldFile, FieldFiles
from petrocore.catalog._memory import ScanMemory
from petrocore.catalog._names import is_placeholder, well_key
from petrocore.catalog._register import Well, WellRegister
from petrocore.catalog._toml import did_you_mean, table_key
from petrocore.catalog._well_index import Looseness, WellIndex, WellMatch
from petrocore.catalog._wells_from_tables import best_spellings
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings

_KINDS_OF_THE_FIELD = {"seismic", "horizon", "faults", "lab"}
"""Listing one of these under a well does not take it from the field."""


def add_listed_wells(register: WellRegister, files: FieldFiles, settings: Settings) -> dict[str, list[FieldFile]]:
    """Make each well that has `files`, with its logs. Returns all the files that each lists."""
    lists = {}
    for name, stated in settings.wells.items():
        if stated.files is None:
            continue
        listed, gone = files.listed(stated.files, f"{table_key('wells', name)}.files")
        well = register.add_well(name)
        well.is_listed = True
        well.missing = tuple(gone)
        for file in listed:
            register.claimed.add(file.path)
            _add_listed_log(register, well, file)
        lists[name] = listed
    return lists


def _add_listed_log(register: WellRegister, well: Well, file: FieldFile) -> None:
    spellings = file.spellings("logs")
    if len(spellings) > 1:
        register.add_log(well, file.source("logs", _spelling_of(well.name, spellings)))
    elif spellings:
        register.add_log(well, file.source("logs"))
        if not is_placeholder(spellings[0]):
            register.index.add_alias(well.name, well_key(spellings[0] or ""))


def _spelling_of(name: str, spellings: list[str | None]) -> str:
    """Without a match the name itself, so that the reader says which wells the file does hold."""
    index = WellIndex()
    for spelling in filter(None, spellings):
        index.add(spelling)
    return index.well_named(name) or name


def add_listed_tables(register: WellRegister, well: Well, listed: list[FieldFile]) -> None:
    has_logs = bool(well.files)
    for file in listed:
        if not file.kinds:
            # With no other logs, this is taken for them, so that the well fails with the reason.
            well.files.append(file.source("unknown" if has_logs else "logs"))
        for kind in file.table_kinds:
            spellings = file.spellings(kind)
            if len(spellings) > 1:
                spellings = best_spellings(register.index, spellings).get(well.name, [well.name])
            well.files += [file.source(kind, spelling) for spelling in spellings]
        if _KINDS_OF_THE_FIELD & set(file.kinds):
            register.claimed.discard(file.path)
            register.listed_under[file.path] = well.name


def apply_well_names(register: WellRegister, settings: Settings, memory: ScanMemory) -> None:
    """Find the well of each [wells] table, and show it under the table's name."""
    table_of_well: dict[str, str] = {}
    for name, stated in settings.wells.items():
        key = table_key("wells", name)
        match = WellMatch(name, Looseness.OWN_NAME) if stated.files is not None else _match(register, name, memory)
        well = register.wells[match.well] if match else register.add_well(name)
        first_table = table_of_well.setdefault(well.name, name)
        if first_table != name:
            other = table_key("wells", first_table)
            raise SettingsError(f"{SETTINGS_FILE}, [{other}] and [{key}] are one well. Keep one of the tables.")
        memory.note_existing(key)
        if match and match.looseness is Looseness.OWN_NAME:
            memory.note_existing(_exactly(key))
        well.shown_as = name
        register.index.add_alias(well.name, well_key(name))


def _match(register: WellRegister, name: str, memory: ScanMemory) -> WellMatch | None:
    """None for a well that an earlier scan saw, and that has gone."""
    key = table_key("wells", name)
    match = register.index.match(well_key(name))
    if match and match.looseness is not Looseness.OWN_NAME and memory.has_gone(_exactly(key)):
        match = None  # Its settings must not pass to a well with a similar name.
    if match is None and not memory.has_gone(key):
        hint = did_you_mean(name, register.wells) or " List its logs under files."
        raise SettingsError(f"{SETTINGS_FILE}, [{key}]: no well of that name was found.{hint}")
    return match


def _exactly(key: str) -> str:
    """How the scan's memory notes that a table matched a well by the well's own name."""
    return f"{key} exactly"
