"""petrocore demo."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from flows.cli.options import Workers
from flows.cli.run import run


def demo(
    directory: Annotated[Path, Parameter(help="Where to write the field.")] = Path("demo"),
    *,
    seed: Annotated[int, Parameter(help="Another seed gives another field.")] = 0,
    workers: Workers = None,
) -> int:
    """Write a synthetic field, run everything on it, and print the report's path."""
    from petrocore.demo import write_demo

    print(f"Writing a synthetic field to {directory}", flush=True)
    write_demo(directory, seed=seed)
    return run(directory, workers=workers)
