"""From raw well logs and seismic to a characterised reservoir."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from petrocore.results import Results

__all__ = ["open"]


def open(directory: str | Path, *, out: str | Path | None = None) -> "Results":
    """The results of a field's last run, as DataFrames. ``directory`` is the field's folder or its output folder."""
    from petrocore.results import Results  # the command line starts faster without pandas

    return Results(directory, out=out)
