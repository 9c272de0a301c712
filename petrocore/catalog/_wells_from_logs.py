"""Logs make wells: by the name in the header, else by the path."""

from collections import Counter, defaultdict

from petrocore.catalog._files import FieldFile
from petrocore.catalog._names import Key, are_related, is_placeholder, naming_part, well_key
from petrocore.catalog._register import Well, WellRegister
from petrocore.catalog._toml import well_setting
from petrocore.catalog._wells_from_paths import home_folder, name_for_log
from petrocore.decisions import Decision
from petrocore.store.entries import SourceFile

_API_NUMBER_LENGTHS = (10, 12, 14)
"""Ten digits for the well, two more for the sidetrack, and two more for the job."""


def place_logs(register: WellRegister, files: list[FieldFile]) -> None:
    shared_names = _names_of_several_wells(files)
    nameless = []
    for file in files:
        spellings = file.spellings("logs")
        has_many_wells = len(spellings) > 1
        for spelling in spellings:
            log = file.source("logs", spelling if has_many_wells else None)
            name = spelling if has_many_wells else file.options.well or spelling
            if name is None or (is_placeholder(name) and not file.options.well):
                nameless.append(log)
            else:
                _place_named_log(register, log, name, file.identity.well_number, shared_names)
    _place_nameless_logs(register, nameless, files)


def _place_named_log(register: WellRegister, log: SourceFile, name: str, number: str, shared_names: set[Key]) -> None:
    if number and well_key(name) in shared_names and not log.options.well:
        name = f"{name} ({_wellbore_number(number)})"
        reason = "other logs give that name to a well of another UWI or API number"
        decision = Decision(f"well of {log.name}", name, reason, "file", well_setting(log.name), warning=True)
        register.decisions.append(decision)
    well = _give_log(register, log, name)
    if well and number:
        for written in {number, _wellbore_number(number)}:
            register.index.add_alias(well.name, (written,))


def _place_nameless_logs(register: WellRegister, nameless: list[SourceFile], files: list[FieldFile]) -> None:
    logs_at_home = Counter(home_folder(file.path, register.root) for file in files)
    # All are judged before any is placed, so that the order of the files cannot matter.
    guesses = [name_for_log(register, log.path, logs_at_home) for log in nameless]
    for log, (name, reason) in zip(nameless, guesses, strict=True):
        if register.index.exact(well_key(name)) is None:
            register.add_well(name).is_named_by_path = True
        if _give_log(register, log, name):
            register.decisions.append(Decision(f"well of {log.name}", name, reason, "guessed", well_setting(log.name)))


def _give_log(register: WellRegister, log: SourceFile, name: str) -> Well | None:
    """The well that takes it. None if petrocore.toml lists that well's files, since this is not among them."""
    known_name = register.index.exact(well_key(name)) or name
    well = register.wells.get(known_name) or register.add_well(name)
    if well.is_listed:
        register.leave_unlisted(log.name, well)
        return None
    register.add_log(well, log)
    return well


def _wellbore_number(number: str) -> str:
    """An API number's 13th and 14th digits count jobs in one hole, and 00 before them is the first hole."""
    return number[:12].removesuffix("00") if len(number) in (12, 14) else number


def _names_of_several_wells(files: list[FieldFile]) -> set[Key]:
    """As their numbers show. An API number and a number of another scheme may be of one well."""
    numbers: dict[tuple[Key, bool], set[str]] = defaultdict(set)
    for file in files:
        number = file.identity.well_number
        if number and not file.options.well:
            name = well_key(file.spellings("logs")[0] or "")
            is_api_number = len(number) in _API_NUMBER_LENGTHS
            numbers[name, is_api_number].add(_wellbore_number(number))
    return {name for (name, _), distinct in numbers.items() if len(distinct) > 1}


def add_aliases_from_paths(register: WellRegister) -> None:
    """A well also goes by the name of its own folder or file, where that is a fuller or shorter form."""
    for well in register.wells.values():
        key = well_key(well.name)
        folder_names = set()
        for log in well.files:
            home = home_folder(log.path, register.root)
            folder_name = well_key(home.name)
            if len(register.wells_under(home)) == 1 and are_related(folder_name, key):
                register.index.add_alias(well.name, folder_name)
                folder_names.add(folder_name)
            file_name = naming_part(log.path.stem)
            if are_related(file_name, key):
                register.index.add_alias(well.name, file_name)
        if len(folder_names) > 1 and not well.is_listed:
            register.decisions.append(_possible_sidetracks(well))


def _possible_sidetracks(well: Well) -> Decision:
    names = " and ".join(log.name for log in well.files)
    reason = "their headers name one well, but their folders suggest sidetracks"
    return Decision(f"well of {names}", well.name, reason, "file", well_setting(well.files[-1].name), warning=True)
