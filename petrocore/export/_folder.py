"""The folder that an export owns: where it may be, and what in it is still current."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path

from petrocore.errors import SettingsError
from petrocore.store.disk import PARTIAL, replacing, write_atomically
from petrocore.store.entries import Catalog
from petrocore.store.store import EXPORT_FILE, Store, is_export_folder

SUPERSEDED = "superseded"
_LITTER = ("thumbs.db", "desktop.ini")
"""What Windows leaves in a folder that looks empty."""

Writer = Callable[[Path], None]


def check_place(folder: Path, store: Store, catalog: Catalog) -> None:
    """The scan passes over an export's folder, so it must hide nothing that a run would read."""
    remedy = "Name a new or an empty folder with --to."
    if any(folder.is_relative_to(own) for own in (store.artifacts, store.results, store.report, store.superseded)):
        raise SettingsError(f"{folder} is kept by `petrocore run`. {remedy}")
    for path in _inputs(catalog):
        if path.resolve().is_relative_to(folder):
            raise SettingsError(f"{folder} holds the input {path.name}, and inputs are never written to. {remedy}")
    if folder.exists() and not folder.is_dir():
        raise SettingsError(f"{folder} is a file. {remedy}")
    others = (path for path in folder.glob("[!.]*") if path.name.lower() not in _LITTER)
    if not is_export_folder(folder) and any(others):
        raise SettingsError(f"{folder} holds other files than an export. {remedy}")


def _inputs(catalog: Catalog) -> Iterator[Path]:
    yield catalog.root
    for well in catalog.wells.values():
        yield from (file.path for file in well.files)
    for survey in catalog.surveys.values():
        yield from (file.path for file in (survey.file, *survey.horizons, *survey.faults))
    yield from (file.path for file in catalog.lab_files)


def update(folder: Path, writers: Mapping[str, Writer], current: Mapping[str, str]) -> list[Path]:
    """Write these files, and move to superseded/ each earlier one whose signature is not in ``current``.

    Every new file is written before any takes its place, so a full disk leaves the last export whole.
    """
    marker = folder / EXPORT_FILE
    before = _listed(marker)
    # Listed first, so that the scan passes the folder over, and what an interruption leaves is known to be ours.
    write_atomically(marker, json.dumps(before | dict.fromkeys(writers)))
    for leftover in folder.rglob(f".*{PARTIAL}"):
        leftover.unlink()
    with ExitStack() as renames:
        for name, write in writers.items():
            write(renames.enter_context(replacing(folder / name)))
    kept = {name: current[name] for name in writers}
    for name, signature in before.items():
        if name in writers:
            continue
        if signature is not None and signature == current.get(name):
            kept[name] = signature
        elif (folder / name).is_file():
            (folder / SUPERSEDED / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).replace(folder / SUPERSEDED / name)
    write_atomically(marker, json.dumps(kept))
    return [folder / name for name in writers]


def _listed(marker: Path) -> dict[str, str | None]:
    """The files of the last export, each with its signature, or None if it was not finished."""
    if not marker.exists():
        return {}
    try:
        listed = dict(json.loads(marker.read_bytes()))
        if all((marker.parent / name).resolve().is_relative_to(marker.parent) for name in listed):
            return listed
    except (ValueError, TypeError) as error:
        raise SettingsError(f"{marker} is damaged. Delete its folder, or name another with --to.") from error
    raise SettingsError(f"{marker} lists files outside its folder. Name another folder with --to.")
