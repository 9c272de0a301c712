"""Which well each table of tops, stations, check-shots or plugs is of. A table never makes a well."""

from collections import defaultdict

from petrocore.catalog._files import FieldFile
from petrocore.catalog._names import is_placeholder, well_key, without_country
from petrocore.catalog._register import Well, WellRegister
from petrocore.catalog._toml import did_you_mean, well_setting
from petrocore.catalog._well_index import LONGEST_SIDETRACK_MARK, Looseness, WellIndex
from petrocore.catalog._wells_from_paths import well_near
from petrocore.decisions import Decision
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings
from petrocore.store.entries import FileKind

_MOST_WELLS_IN_A_MESSAGE = 8


def place_tables(register: WellRegister, files: list[FieldFile]) -> None:
    for file in files:
        for kind in file.table_kinds:
            if len(file.spellings(kind)) > 1:
                _place_table_of_many_wells(register, file, kind)
            else:
                _place_table_of_one_well(register, file, kind)


def best_spellings(index: WellIndex, spellings: list[str | None]) -> dict[str, list[str | None]]:
    """For each well, the spellings in one file that match it best. It gets none if those are of different names."""
    matches: dict[str, dict[Looseness, list[str]]] = defaultdict(lambda: defaultdict(list))
    for spelling in filter(None, spellings):
        match = index.match(well_key(spelling))
        if match:
            matches[match.well][match.looseness].append(spelling)
    best: dict[str, list[str | None]] = {}
    for well, by_looseness in matches.items():
        closest = by_looseness[min(by_looseness)]
        if len({well_key(spelling) for spelling in closest}) == 1:
            best[well] = [*closest]
    return best


def restore_slashes(register: WellRegister, settings: Settings) -> None:
    """A folder's name cannot hold the slash of 15/9-19 A, so a table that names the very same well spells it."""
    for well in register.wells.values():
        if well.is_named_by_path and well.shown_as not in settings.wells:
            spellings = [file.well for file in well.files if file.well and well_key(file.well) == well_key(well.name)]
            with_slash = [without_country(spelling) for spelling in spellings if "/" in spelling]
            well.shown_as = min(with_slash, default=well.name)


def _place_table_of_one_well(register: WellRegister, file: FieldFile, kind: FileKind) -> None:
    (spelling,) = file.spellings(kind)
    stated = file.options.well or (None if is_placeholder(spelling) else spelling)
    name = register.index.well_named(stated) if stated else well_near(register, file.path)
    setting = well_setting(file.name)
    if name is None and file.options.well:
        hint = did_you_mean(file.options.well, register.wells)
        raise SettingsError(f'{SETTINGS_FILE}, {setting}: no well "{stated}".{hint}')
    if name is None:
        cause = f"it is of {stated}, a well with no logs here" if stated else "nothing says which well it is of"
        register.leave_unplaced(file.name, f"it holds {kind}, but {cause}. Set {setting}")
        return
    well = register.wells[name]
    needs_no_listing = file.options.well or (stated and kind == "positions")
    if well.is_listed and not needs_no_listing:
        register.leave_unlisted(file.name, well)
    else:
        well.files.append(file.source(kind, spelling))


def _place_table_of_many_wells(register: WellRegister, file: FieldFile, kind: FileKind) -> None:
    spellings = file.spellings(kind)
    spellings_of_well = best_spellings(register.index, spellings)
    for name, own_spellings in spellings_of_well.items():
        well = register.wells[name]
        lists_its_own = well.is_listed and any(source.kind == kind for source in well.files)
        if not lists_its_own:
            well.files += [file.source(kind, spelling) for spelling in own_spellings]
        spelling = own_spellings[0] or ""
        if well_key(spelling) != well_key(name):
            register.decisions.append(_loose_match(well, spelling, file))

    matched = {spelling for own_spellings in spellings_of_well.values() for spelling in own_spellings}
    unmatched = [spelling or "rows without a well" for spelling in spellings if spelling not in matched]
    if not matched and file.path not in register.claimed:
        register.leave_unplaced(file.name, f"it holds {kind} of wells with no logs here: {_listing(unmatched)}")
    elif unmatched:
        decision = Decision(f"not used from {file.name}", _listing(unmatched), "they have no logs here", "file")
        register.decisions.append(decision)


def _loose_match(well: Well, spelling: str, file: FieldFile) -> Decision:
    shorter, longer = sorted((well_key(spelling), well_key(well.name)), key=len)
    may_be_sidetrack = longer[: len(shorter)] == shorter and len(longer[len(shorter)]) <= LONGEST_SIDETRACK_MARK
    reason = "no name there is the well's own, and this one is its folder's, its file's or a short form"
    if may_be_sidetrack:
        reason += "; one of the two may be a sidetrack"
    return Decision(f"{well.shown_as} in {file.name}", spelling, reason, "guessed", warning=may_be_sidetrack)


def _listing(names: list[str]) -> str:
    listing = ", ".join(names[:_MOST_WELLS_IN_A_MESSAGE])
    more = len(names) - _MOST_WELLS_IN_A_MESSAGE
    return f"{listing} and {more} more" if more > 0 else listing
