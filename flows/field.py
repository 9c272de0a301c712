"""The flows that deployments run. Their docstrings label the form in the Prefect UI."""

from pathlib import Path
from typing import Annotated, Any

from prefect import flow
from prefect.client.schemas.objects import State
from prefect.runtime import flow_run
from pydantic import Field

from flows.runtime.run import run_pipeline
from petrocore.engine.request import Request

__all__ = ["rerun_failed", "run_field", "run_wells"]

# Empty text and 0 stand for "not given", because the UI shows an optional value as a choice between two types.
Directory = Annotated[str, Field(description="The folder of wells and seismic.")]
Out = Annotated[str, Field(description="The output folder. Empty: output/ in the field folder.")]
Config = Annotated[str, Field(description="The settings file. Empty: petrocore.toml in the field folder, if any.")]
Workers = Annotated[int, Field(description="Worker processes. 0: as the settings say, else one per core.", ge=0)]
Scheduler = Annotated[str, Field(description="The address of a Dask scheduler. Empty: work on this machine.")]
Force = Annotated[bool, Field(description="Compute again what is stored already.")]
Wells = Annotated[list[str], Field(description="The wells to run, named in any usual spelling.", min_length=1)]


def _run_name() -> str:
    field = Path(flow_run.parameters["directory"]).name
    return f"{field}: {flow_run.flow_name}, {flow_run.scheduled_start_time.astimezone():%Y-%m-%d %H:%M:%S}"


def _path(text: str) -> Path | None:
    return Path(text).expanduser() if text else None


@flow(name="whole-field", flow_run_name=_run_name, persist_result=False)
def run_field(
    directory: Directory,
    out: Out = "",
    config: Config = "",
    workers: Workers = 0,
    scheduler: Scheduler = "",
    force: Force = False,
) -> State[Any]:
    """Bring every well and survey up to date. What has not changed is not computed again."""
    request = Request(Path(directory).expanduser(), _path(out), _path(config))
    return run_pipeline(request, workers=workers, scheduler=scheduler, force=force)


@flow(name="chosen-wells", flow_run_name=_run_name, persist_result=False)
def run_wells(
    wells: Wells,
    directory: Directory,
    out: Out = "",
    config: Config = "",
    workers: Workers = 0,
    scheduler: Scheduler = "",
    force: Force = False,
) -> State[Any]:
    """Bring the chosen wells up to date, and whatever depends on them."""
    request = Request(Path(directory).expanduser(), _path(out), _path(config), wells=tuple(wells))
    return run_pipeline(request, workers=workers, scheduler=scheduler, force=force)


@flow(name="failed-wells", flow_run_name=_run_name, persist_result=False)
def rerun_failed(
    directory: Directory, out: Out = "", config: Config = "", workers: Workers = 0, scheduler: Scheduler = ""
) -> State[Any]:
    """Run again what failed last time, and whatever depends on it."""
    request = Request(Path(directory).expanduser(), _path(out), _path(config), failed_only=True)
    return run_pipeline(request, workers=workers, scheduler=scheduler, force=False)
