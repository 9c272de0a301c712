"""Turn a folder, and what petrocore.toml says of it, into wells and seismic surveys."""

from collections.abc import Iterable
from pathlib import Path

from petrocore.catalog._files import FieldFiles, by_name
from petrocore.catalog._memory import ScanMemory
from petrocore.catalog._patterns import absolute
from petrocore.catalog._surveys import SurveyGrouping
from petrocore.catalog._toml import did_you_mean, table_key
from petrocore.catalog._wells import group_wells, well_entries
from petrocore.errors import SettingsError
from petrocore.settings.load import SETTINGS_FILE
from petrocore.settings.root import Settings
from petrocore.store.entries import Catalog, Unplaced

__all__ = ["scan"]


def scan(
    directory: Path | str,
    settings: Settings,
    *,
    base: Path | str | None = None,
    exclude: Iterable[Path] = (),
    cache: Path | None = None,
    write_cache: bool = True,
) -> Catalog:
    """Place every file under `directory`, or say why it cannot be placed.

    Paths in `settings` are relative to `base`, by default `directory`. Folders in `exclude`, output folders
    and hidden files are never looked at. `cache` is a JSON file that spares unchanged files from being opened, and
    tells a file that has gone, which fails its well, from a mistyped one, which raises `SettingsError`.
    """
    root = absolute(directory)
    if not root.is_dir():
        raise SettingsError(f"{directory} is not a folder. Give the folder that holds the wells.")
    memory = ScanMemory(cache)
    files = FieldFiles(root, absolute(base) if base is not None else root, settings, exclude, memory)
    surveys = SurveyGrouping(files, settings)
    wells = group_wells(files, settings, surveys.claimed)
    survey_entries = surveys.entries(wells)
    _require_file_tables_used(files, settings)

    claimed = wells.claimed | surveys.claimed
    unclaimed = by_name(file for file in files.scanned if file.path not in claimed)
    unknown = [
        Unplaced(file.name, file.identity.problem, file.identity.is_data) for file in unclaimed if not file.kinds
    ]
    unplaced = {*files.unplaced, *unknown, *wells.unplaced, *surveys.unplaced}
    if write_cache:
        memory.save()
    return Catalog(
        root=root,
        wells=well_entries(wells, settings, surveys.map_unit_m(survey_entries)),
        surveys=survey_entries,
        lab_files=tuple(file.source("lab") for file in unclaimed if "lab" in file.kinds),
        unplaced=tuple(sorted(unplaced, key=lambda file: (file.name, file.reason))),
        decisions=(*wells.decisions, *surveys.decisions),
    )


def _require_file_tables_used(files: FieldFiles, settings: Settings) -> None:
    """A pattern may match nothing, but a plain path that does is a slip."""
    for name in settings.files:
        key = table_key("files", name)
        if name not in files.options.unused:
            files.memory.note_existing(key)
            continue
        is_pattern = "*" in name or "?" in name
        if not (is_pattern or absolute(name, files.base).exists() or files.memory.has_gone(key)):
            hint = did_you_mean(name, (file.name for file in files.scanned))
            raise SettingsError(f"{SETTINGS_FILE}, [{key}]: there is no such file.{hint}")
