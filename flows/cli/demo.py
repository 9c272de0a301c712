"""petrocore demo."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from flows.cli.options import Workers
from flows.cli.run import run
from petrocore.errors import SettingsError

_MARK = ".petrocore-demo"


def demo(
    directory: Annotated[Path, Parameter(help="Where to write the field.")] = Path("demo"),
    *,
    seed: Annotated[int, Parameter(help="Another seed gives another field.")] = 0,
    workers: Workers = None,
) -> int:
    """Write a synthetic field, run everything on it, and print the report's path."""
    from petrocore.demo import write_demo

    mark = directory / _MARK
    if directory.exists() and not mark.exists() and (not directory.is_dir() or any(directory.iterdir())):
        raise SettingsError(f"{directory} holds other files, which the demo might overwrite. Give a new folder.")
    if mark.exists() and mark.read_text() == str(seed):
        print(f"{directory} holds the synthetic field already, so any changes made to it are kept.")
    else:
        print(f"Writing a synthetic field to {directory}")
        directory.mkdir(parents=True, exist_ok=True)
        mark.write_text("unfinished")
        write_demo(directory, seed=seed)
        mark.write_text(str(seed))
    return run(directory, workers=workers)
