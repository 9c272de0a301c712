"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

Directory = Annotated[Path, Parameter(help="The folder of wells and seismic.")]
Out = Annotated[Path | None, Parameter(help="The output folder. Without it, DIRECTORY/output.")]
Config = Annotated[Path | None, Parameter(help="The settings file. Without it, DIRECTORY/petrocore.toml, if any.")]
Workers = Annotated[
    int | None, Parameter(help="Worker processes. Without it, one per core.", validator=validators.Number(gte=1))
]
Scheduler = Annotated[
    str | None, Parameter(help="The address of a Dask scheduler whose workers share this file system.")
]
Wells = Annotated[
    list[str] | None, Parameter(name="--well", help="Only these wells. Takes one or more names.", consume_multiple=True)
]
DryRun = Annotated[bool, Parameter(help="Say what would be done, and why. Change nothing.")]
