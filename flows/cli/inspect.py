"""petrocore inspect."""

from json import dumps
from pathlib import Path


def inspect(file: Path, *, json: bool = False, config: Path | None = None) -> int:
    """Show how one file is read: what it holds, what was guessed and what was ignored.

    Parameters
    ----------
    file
        Logs, a table, seismic, a horizon or faults.
    json
        Print JSON.
    config
        The settings file. Without it, the nearest petrocore.toml in or above the file's folder.
    """
    from flows.cli._inspection_view import show
    from petrocore.catalog.inspection import Inspection
    from petrocore.errors import InputError, SettingsError
    from petrocore.settings.load import load_settings
    from petrocore.settings.root import Settings

    file = Path(file)
    if file.is_dir():
        raise SettingsError(f"{file} is a folder. Give one file, or see how the folder is read with `petrocore init`.")
    if not file.is_file():
        raise SettingsError(f"There is no file {file}. Check the path.")
    config = Path(config) if config else _nearest_settings_file(file)
    settings = load_settings(config) if config else Settings()
    inspection = Inspection(file, settings, (config or file).parent)
    try:
        summary = inspection.summary()
    except InputError as error:
        if json:
            print(dumps({"kind": inspection.kind, "error": str(error), "warnings": []}, indent=2))
        raise
    if config:
        summary["settings"] = str(config)
    if json:
        print(dumps(summary, indent=2, allow_nan=False))
    else:
        show(file, summary)
    return 0


def _nearest_settings_file(file: Path) -> Path | None:
    from petrocore.settings.load import SETTINGS_FILE

    for folder in file.absolute().parents:
        if (folder / SETTINGS_FILE).is_file():
            return folder / SETTINGS_FILE
    return None
