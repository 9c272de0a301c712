"""petrocore serve."""

import ipaddress
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated, Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cyclopts import Parameter, validators

from flows.cli.options import Config, Directory, Out, Scheduler, Workers
from petrocore.errors import SettingsError

_DEFAULT_PORT = 4200


def serve(
    directory: Directory,
    *,
    cron: Annotated[str | None, Parameter(help='When to run the whole field, such as "0 2 * * *".')] = None,
    timezone: Annotated[
        str | None, Parameter(help="The schedule's time zone, such as America/Sao_Paulo. Without it, this machine's.")
    ] = None,
    port: Annotated[
        int | None,
        Parameter(help="The port of the UI. Without it, 4200.", validator=validators.Number(gte=1, lte=65535)),
    ] = None,
    host: Annotated[
        str, Parameter(help="The address to listen on. Any but loopback needs PREFECT_SERVER_API_AUTH_STRING.")
    ] = "127.0.0.1",
    name: Annotated[str | None, Parameter(help="Names the deployments. Without it, the folder's name.")] = None,
    out: Out = None,
    config: Config = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> int:
    """Start the Prefect server and UI, and run the field on a schedule and on demand, until Ctrl-C."""
    from flows.runtime.stages import stages_of
    from petrocore.engine.request import Request

    request = Request(directory, out, config)
    # A wrong call is refused here, and not by the first run of the night.
    settings = request.settings()
    stages_of(request, settings)
    request.catalog(settings, remember=False)
    request.store.check_format()
    _require_password(host)
    zone = _time_zone(timezone)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with _server(host, port) as wait_for_server:
            from flows.field import rerun_failed, run_field, run_wells
            from flows.runtime.deployments import field_deployments, schedule_of, serve_deployments

            schedule = schedule_of(cron, zone) if cron else None
            wait_for_server()
            flows: list[Any] = [run_field, run_wells, rerun_failed]
            deployments = field_deployments(flows, request, name, schedule, workers, scheduler)
            when = f"on the schedule {cron!r} ({zone}) and on demand" if cron else "on demand"
            names = [f"{deployment.flow_name}/{deployment.name}" for deployment in deployments]
            serve_deployments(deployments, when_ready=partial(_greet, f"{directory} {when}", names))
    except KeyboardInterrupt:
        print()
    print("Stopped.")
    return 0


def _greet(serving: str, deployments: list[str]) -> None:
    address = os.environ["PREFECT_API_URL"].rstrip("/").removesuffix("/api")
    print(f"Serving {serving}.")
    for name in deployments:
        print(f"  {name}")
    print(f"Prefect UI: {address}")
    print("Ctrl-C stops it.", flush=True)


@contextmanager
def _server(host: str, port: int | None) -> Iterator[Callable[[], None]]:
    """A server that is up already, or else one with a UI. Yields a function that waits until it answers."""
    from flows.runtime.server import own_server, prefect_home, use_given_server, use_served_server

    prefect_home()
    if use_given_server() or use_served_server():
        print(f"Using the Prefect server that is already up at {os.environ['PREFECT_API_URL']}", flush=True)
        yield lambda: None
        return
    print("Starting the Prefect server...", flush=True)
    with own_server(host, port or _DEFAULT_PORT, with_ui=True) as wait_until_up:
        yield wait_until_up


def _require_password(host: str) -> None:
    """Only loopback may go without one."""
    password = os.environ.get("PREFECT_SERVER_API_AUTH_STRING")
    if password:
        os.environ.setdefault("PREFECT_API_AUTH_STRING", password)
        return
    try:
        loopback = ipaddress.ip_address(host).is_loopback
    except ValueError:
        loopback = host == "localhost"
    if not loopback:
        raise SettingsError(
            f"Whoever can reach {host} could run code on this machine. Set PREFECT_SERVER_API_AUTH_STRING to "
            "user:password, or leave out --host."
        )


def _time_zone(name: str | None) -> str:
    from tzlocal import get_localzone_name

    try:
        return str(ZoneInfo(name or get_localzone_name() or "UTC"))
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise SettingsError(f"Unknown time zone {name!r}. Give --timezone a name such as America/Sao_Paulo.") from error
