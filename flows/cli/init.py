"""petrocore init."""

from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Table

from flows.cli._plain import plain

if TYPE_CHECKING:
    from petrocore.store.entries import Catalog


def init(directory: Path, *, force: bool = False) -> int:
    """Scan a folder, and write a commented petrocore.toml of what was found.

    Parameters
    ----------
    directory
        The folder that holds the wells and the seismic.
    force
        Replace a petrocore.toml that is there already. The old one is kept beside it, as petrocore.old.toml.
    """
    from petrocore.catalog.scan import scan
    from petrocore.catalog.template import settings_template
    from petrocore.errors import SettingsError
    from petrocore.settings.load import SETTINGS_FILE
    from petrocore.settings.root import Settings
    from petrocore.store.disk import write_atomically

    path = Path(directory) / SETTINGS_FILE
    if path.exists() and not force:
        raise SettingsError(f"{path} exists already. Edit it, or replace it with --force.")
    catalog = scan(directory, Settings())
    text = settings_template(catalog)
    try:
        if path.exists() and path.read_bytes() != text.encode():
            write_atomically(path.with_suffix(".old.toml"), path.read_bytes())
        write_atomically(path, text)
    except OSError as error:
        remedy = "Keep a settings file elsewhere, and pass it to `petrocore run` with --config"
        raise SettingsError(f"{path} cannot be written ({error.strerror}). {remedy}.") from error

    console = Console(highlight=False)
    _show_catalog(console, catalog)
    console.print(plain(f"Wrote {path}"), soft_wrap=True)
    return 0


def _show_catalog(console: Console, catalog: "Catalog") -> None:
    table = Table("Found", "Name", "From", box=None, pad_edge=False)
    for well in catalog.wells.values():
        kinds = sorted({file.kind for file in well.files})
        table.add_row("well", plain(well.name), ", ".join(kinds))
    for survey in catalog.surveys.values():
        horizons = f", horizons: {len(survey.horizons)}" if survey.horizons else ""
        table.add_row("seismic", plain(survey.name), plain(survey.file.name + horizons))
    for file in catalog.lab_files:
        table.add_row("laboratory", plain(file.path.stem), plain(file.name))
    console.print(table if table.row_count else "No wells, seismic or laboratory tables were found.")
    for decision in catalog.decisions:
        console.print(plain(str(decision), "yellow" if decision.warning else ""), soft_wrap=True)
    for unplaced in catalog.unplaced:
        line = f"Not placed: {unplaced.name}: {unplaced.reason.rstrip('.')}."
        console.print(plain(line, "yellow" if unplaced.warning else ""), soft_wrap=True)
