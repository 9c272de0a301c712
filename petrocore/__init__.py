"""From raw well logs and seismic to a characterised reservoir."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from petrocore.notebook import Evaluation, Source
    from petrocore.results import Results

__all__ = ["evaluate", "open"]

# Each function imports what it needs when it is called, so that the command line starts without pandas.


def open(directory: str | Path, *, out: str | Path | None = None) -> "Results":
    """The results of a field's last run, as DataFrames. `directory` is the field's folder or its output folder."""
    from petrocore.results import Results

    return Results(directory, out=out)


def evaluate(
    source: "Source", settings: str | Path | Mapping[str, Any] | None = None, *, well: str | None = None
) -> "Evaluation":
    """One well from its raw logs to net pay, in this process: no server, and no output folder.

    `source` is a log file, a folder of one well's files, a `lasio.LASFile` or a DataFrame. `settings` is the path of a
    petrocore.toml, or its tables as a dict. `well` chooses among the wells of a source that holds several, and names
    the well of one that holds one.

    The numbers are those of a run over a field of this well alone. No gate checks them.
    """
    from petrocore.notebook import evaluate_well
    from petrocore.settings.load import settings_from

    return evaluate_well(source, settings_from(settings), well)
