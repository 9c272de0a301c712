"""Which files make which well: by petrocore.toml, then by header name, then by folder and file name."""

from pathlib import Path

from petrocore.catalog._files import FieldFile, FieldFiles, by_name
from petrocore.catalog._register import WellRegister
from petrocore.catalog._wells_from_logs import add_aliases_from_paths, place_logs
from petrocore.catalog._wells_from_settings import add_listed_tables, add_listed_wells, apply_well_names
from petrocore.catalog._wells_from_tables import place_tables, restore_slashes
from petrocore.settings.root import Settings, WellSettings
from petrocore.store.entries import WellEntry

_NO_SETTINGS = WellSettings()


def group_wells(files: FieldFiles, settings: Settings, claimed_by_surveys: set[Path]) -> WellRegister:
    """Logs make the wells. Tables are placed once every name of every well is known."""
    register = WellRegister(files.root)
    lists = add_listed_wells(register, files, settings)
    claimed = register.claimed | claimed_by_surveys
    unclaimed = [file for file in files.scanned if file.path not in claimed]

    place_logs(register, by_name(file for file in unclaimed if "logs" in file.kinds))
    add_aliases_from_paths(register)
    apply_well_names(register, settings, files.memory)

    for name, listed in lists.items():
        add_listed_tables(register, register.wells[name], listed)
    # A table of many wells serves them all, though one of them lists it.
    shared = {file.path: file for listed in lists.values() for file in listed if _has_table_of_many_wells(file)}
    place_tables(register, by_name([*unclaimed, *shared.values()]))
    restore_slashes(register, settings)
    return register


def well_entries(register: WellRegister, settings: Settings, map_unit_m: float) -> dict[str, WellEntry]:
    """In order of name."""
    entries = {}
    for well in register.wells.values():
        stated = settings.wells.get(well.shown_as) or _NO_SETTINGS
        entries[well.shown_as] = WellEntry(
            name=well.shown_as,
            files=tuple(sorted(well.files, key=lambda file: (file.name, file.kind, file.well or ""))),
            x=stated.x,
            y=stated.y,
            kb_m=stated.kb_m,
            water_depth_m=stated.water_depth_m,
            blind=stated.blind,
            missing=well.missing,
            map_unit_m=map_unit_m,
        )
    return dict(sorted(entries.items()))


def _has_table_of_many_wells(file: FieldFile) -> bool:
    return any(len(file.spellings(kind)) > 1 for kind in file.table_kinds)
