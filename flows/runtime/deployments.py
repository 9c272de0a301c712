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

from flows.runtime.parameters import flow_parameters
from petrocore.engine.request import Request
from petrocore.errors import SettingsError
from petrocore.store.keys import digest_of

_POLL_S = 3
_DYING_S = 30


def schedule_of(cron: str, timezone: str) -> CronSchedule:
    try:
        return CronSchedule(cron=cron, timezone=timezone)
    except ValueError as error:
        raise SettingsError(
            f'--cron {cron!r} is not a schedule. Give minute, hour, day, month and weekday: "0 2 * * *" is 02:00 daily.'
        ) from error


def field_deployments(
    flows: Sequence[Flow[..., Any]],
    request: Request,
    name: str | None,
    schedule: CronSchedule | None,
    workers: int | None,
    scheduler: str | None,
) -> list[RunnerDeployment]:
    """One for each flow. The first flow runs the whole field, and only it has the schedule."""
    whole_field = flows[0]
    parameters = flow_parameters(request, workers, scheduler)
    field = _field_name(request, name, whole_field.name)
    return [
        RunnerDeployment.from_flow(
            flow,
            name=f"{field}-{flow.name}",
            schedules=[schedule] if schedule and flow is whole_field else [],
            parameters=parameters,
            tags=[field],
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
        for flow in flows
    ]


def _field_name(request: Request, name: str | None, flow: str) -> str:
    """Gains a digest where the server has another field of that name, whose deployments these would replace."""
    out = str(request.store.root)
    name = name or request.directory.resolve().name
    field = re.sub(r"[^\w.-]+", "-", name).strip("-") or "field"
    with get_client(sync_client=True) as client:
        try:
            namesake = client.read_deployment_by_name(f"{flow}/{field}-{flow}")
        except ObjectNotFound:
            return field
    return field if namesake.parameters.get("out") == out else f"{field}-{digest_of(out)[:6]}"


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
    psutil.wait_procs(runs, timeout=_DYING_S)
