"""Whatever a notebook holds, read as a run would read it from a file."""

import copy
import shutil
from dataclasses import replace
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from typing import TypeAlias

import lasio
import pandas as pd

from petrocore.catalog.lookup import find_well, well_key
from petrocore.catalog.scan import scan
from petrocore.errors import InputError, SettingsError
from petrocore.ingest import IngestedWell, ingest_well
from petrocore.settings.files import FileSettings
from petrocore.settings.layers import Scoped
from petrocore.settings.logs import LogSettings
from petrocore.settings.root import Settings
from petrocore.store.entries import WellEntry

Source: TypeAlias = "str | Path | lasio.LASFile | pd.DataFrame"

_EVERY_DIGIT = "%.17g"


def read_source(source: Source, settings: Settings, well: str | None) -> tuple[str, IngestedWell]:
    """The well's name, and all that its files say."""
    if isinstance(source, str | Path) and Path(source).expanduser().is_dir():
        return _read_folder(Path(source).expanduser(), settings, well)
    # Alone in a folder, so that its neighbours are not read with it.
    with TemporaryDirectory(prefix="petrocore-") as folder:
        _save(source, Path(folder))
        return _read_folder(Path(folder), settings, well)


def _save(source: Source, folder: Path) -> None:
    if isinstance(source, str | Path):
        path = Path(source).expanduser()
        if not path.is_file():
            raise InputError(str(source), "there is no such file or folder", "Check the path")
        shutil.copyfile(path, folder / path.name)
    elif isinstance(source, pd.DataFrame):
        _with_units(source).to_csv(folder / "logs.csv", index=False, float_format=_EVERY_DIGIT)
    elif isinstance(source, lasio.LASFile):
        with (folder / "logs.las").open("w", encoding="utf-8") as file:
            # Writing changes the header of what is written.
            copy.deepcopy(source).write(file, version=2, wrap=False, fmt=_EVERY_DIGIT)
    else:
        raise TypeError(f"evaluate takes a path, a lasio.LASFile or a DataFrame, not a {type(source).__name__}")


def _with_units(logs: pd.DataFrame) -> pd.DataFrame:
    """Each heading with its unit from ``attrs["units"]``. A named index is the depth, as lasio gives it."""
    units = logs.attrs.get("units", {})
    if logs.index.name is not None:
        logs = logs.reset_index()
    return logs.rename(columns={name: f"{name} ({unit})" for name, unit in units.items() if unit})


def _read_folder(folder: Path, settings: Settings, well: str | None) -> tuple[str, IngestedWell]:
    # The settings may be those of a whole field, whose other wells, surveys and files are not here.
    narrowed = settings.model_copy(update={"wells": {}, "seismic": {}, "files": _file_settings(folder, settings)})
    catalog = scan(folder, narrowed)
    if not catalog.wells:
        reasons = "".join(f" {file.name}: {file.reason}" for file in catalog.unplaced)
        raise SettingsError(f"There is no well log to evaluate.{reasons}")
    if len(catalog.wells) == 1:
        (entry,) = catalog.wells.values()
        entry = replace(entry, name=well or entry.name)
    elif well is not None:
        entry = catalog.wells[find_well(well, list(catalog.wells))]
    else:
        raise SettingsError(f"It holds several wells: {', '.join(catalog.wells)}. Choose one with well=.")
    entry = _as_set(entry, settings)
    return entry.name, ingest_well(entry, Scoped.of(settings, LogSettings, well=entry.name).at())


def _file_settings(folder: Path, settings: Settings) -> dict[str, FileSettings]:
    """The [files] tables whose last part matches a file here."""
    by_name = {f"**/{PurePath(pattern).name}": options for pattern, options in settings.files.items()}
    return {pattern: options for pattern, options in by_name.items() if any(folder.glob(pattern))}


def _as_set(entry: WellEntry, settings: Settings) -> WellEntry:
    for name, table in settings.wells.items():
        if well_key(name) == well_key(entry.name):
            return replace(entry, name=name, x=table.x, y=table.y, kb_m=table.kb_m, water_depth_m=table.water_depth_m)
    return entry
