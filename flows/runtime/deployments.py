"""A field's three deployments, and the runner that serves them."""

import asyncio
import os
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import chdir, suppress
from typing import Any

import psutil
from prefect import Flow, get_client
from prefect.client.schemas.schedules import CronSchedule
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.runner import Runner
from prefect.types.entrypoint import EntrypointType

from flows.field import rerun_failed, run_field, run_wells
from petrocore.engine.request import Request
from petrocore.errors import SettingsError
from petrocore.store.keys import digest_of

_POLL_S = 3


def schedule_of(cron: str, timezone: str) -> CronSchedule:
    try:
        return CronSchedule(cron=cron, timezone=timezone)
    except ValueError as error:
        raise SettingsError(
            f'--cron {cron!r} is not a schedule. Give minute, hour, day, month and weekday: "0 2 * * *" is 02:00 daily.'
        ) from error


def field_deployments(
    request: Request, name: str | None, schedule: CronSchedule | None, workers: int | None, scheduler: str | None
) -> list[RunnerDeployment]:
    parameters = {
        "directory": str(request.directory.resolve()),
        "out": str(request.store.root),
        "config": str(request.config.resolve()) if request.config else "",
        "workers": workers or 0,
        "scheduler": scheduler or "",
    }
    field = re.sub(r"[^\w.-]+", "-", name or request.directory.resolve().name).strip("-") or "field"
    if _names_another_field(f"{run_field.name}/{field}-{run_field.name}", request):
        field = f"{field}-{digest_of(parameters['out'])[:6]}"
    flows: list[Flow[..., Any]] = [run_field, run_wells, rerun_failed]
    return [
        RunnerDeployment.from_flow(
            flow,
            name=f"{field}-{flow.name}",
            schedules=[schedule] if schedule and flow is run_field else [],
            parameters=parameters,
            tags=[field],
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
        for flow in flows
    ]


def _names_another_field(deployment: str, request: Request) -> bool:
    with get_client(sync_client=True) as client:
        try:
            return bool(client.read_deployment_by_name(deployment).parameters.get("out") != str(request.store.root))
        except ObjectNotFound:
            return False


def serve_deployments(deployments: Sequence[RunnerDeployment], when_ready: Callable[[], None]) -> None:
    """One run at a time, until Ctrl-C or SIGTERM. Stopping pauses the schedule, so that no late runs pile up."""
    runner = Runner(name="petrocore", limit=1, query_seconds=_POLL_S, pause_on_shutdown=True)
    for deployment in deployments:
        runner.add_deployment(deployment)
    when_ready()
    servers = set(psutil.Process().children())
    # Prefect imports the flows from the working folder first, so give it an empty one.
    with tempfile.TemporaryDirectory() as empty, chdir(empty):
        os.environ["PYTHONSAFEPATH"] = "1"
        # The UI gets the runs' logs. The terminal gets a line as each run ends.
        os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
        try:
            asyncio.run(runner.start())
        finally:
            _end([child for child in psutil.Process().children(recursive=True) if child not in servers])


def _end(runs: list[psutil.Process]) -> None:
    """The store is safe at any moment, so a run that outlasts the runner is simply killed."""
    for process in runs:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    psutil.wait_procs(runs, timeout=5)
