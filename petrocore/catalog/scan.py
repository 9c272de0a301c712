"""Turn a folder, and what petrocore.toml says of it, into wells and seismic surveys."""

from collections.abc import Iterable
from pathlib import Path

from petrocore.catalog._files import FieldFiles, absolute, nearest
from petrocore.catalog._memory import ScanMemory
from petrocore.catalog._surveys import SurveyGrouping
from petrocore.catalog._wells import WellGrouping, table_key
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
    """Place every file under ``directory``, or say why it cannot be placed.

    Paths in ``settings`` are relative to ``base``, by default ``directory``. Folders in ``exclude``, output folders
    and hidden files are never looked at. ``cache`` is a JSON file that spares unchanged files from being opened, and
    tells a file that has gone, which fails its well, from a mistyped one, which raises ``SettingsError``.
    """
    root = absolute(directory)
    if not root.is_dir():
        raise SettingsError(f"{directory} is not a folder. Give the folder that holds the wells.")
    memory = ScanMemory(cache)
    files = FieldFiles(root, absolute(base) if base is not None else root, settings, exclude, memory)
    surveys = SurveyGrouping(files, settings)
    wells = WellGrouping(files, settings, surveys.claimed)
    survey_entries = surveys.entries(wells)
    _require_file_tables_used(files, settings)

    free = [found for found in files.scanned if found.path not in wells.claimed and found.path not in surveys.claimed]
    free.sort(key=lambda found: found.name)
    unknown = [
        Unplaced(found.name, found.examined.identity.problem, found.examined.identity.is_data)
        for found in free
        if not found.kinds
    ]
    unplaced = {*files.unplaced, *unknown, *wells.unplaced, *surveys.unplaced}
    if write_cache:
        memory.save()
    return Catalog(
        root=root,
        wells=wells.entries(surveys.map_unit_m(survey_entries)),
        surveys=survey_entries,
        lab_files=tuple(found.source("lab") for found in free if "lab" in found.kinds),
        unplaced=tuple(sorted(unplaced, key=lambda file: (file.name, file.reason))),
        decisions=(*wells.decisions, *surveys.decisions),
    )


def _require_file_tables_used(files: FieldFiles, settings: Settings) -> None:
    """A pattern may match nothing, but a plain path that does is a slip."""
    for name in settings.files:
        key = table_key("files", name)
        if name not in files.options.unused:
            files.memory.settle(key)
        elif not (set(name) & set("*?") or absolute(name, files.base).exists() or files.memory.has_gone(key)):
            hint = nearest(name, (found.name for found in files.scanned))
            raise SettingsError(f"{SETTINGS_FILE}, [{key}]: there is no such file.{hint}")
