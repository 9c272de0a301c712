"""Start a flow from the command line, and show how it goes."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn

from flows.cli.summary import print_summary
from flows.runtime import progress
from flows.runtime.server import any_server
from flows.runtime.stages import stages_of
from flows.runtime.workers.inside import send_last_words
from flows.runtime.workers.worker import process_context
from petrocore.engine.failures import describe
from petrocore.engine.request import Request
from petrocore.errors import PetrocoreError, SettingsError

if TYPE_CHECKING:
    from prefect.client.schemas.objects import State


def launch(request: Request, workers: int | None, scheduler: str | None, *, force: bool) -> int:
    """Run the flow in this process, and return the exit status."""
    # The UI gets the logs. The terminal gets the progress and the summary.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    with _checked_and_locked(request), _progress_bar(), any_server() as wait_for_server:
        progress.tell("starting Prefect")
        if not scheduler:
            # The workers' imports and this process's then run while the server starts.
            process_context()
        ended = _run_flow(request, wait_for_server, workers, scheduler, force)
        _raise_unless_finished(request, ended)
        state = request.store.require_state()
    print_summary(state, request.store)
    return 1 if state.failures() else 0


@contextmanager
def _checked_and_locked(request: Request) -> Iterator[None]:
    """Refuse a wrong call before Prefect starts, and leave no new output folder behind for it."""
    settings = request.settings()
    stages_of(request, settings)
    store = request.store
    is_new = not store.root.exists()
    with ExitStack() as held:
        held.enter_context(store.writing())
        try:
            catalog = request.catalog(settings, remember=True)
            request.chosen(catalog, store.read_state())
        except SettingsError:
            held.close()
            if is_new:
                shutil.rmtree(store.root)
            raise
        yield


def _run_flow(
    request: Request, wait_for_server: Callable[[], None], workers: int | None, scheduler: str | None, force: bool
) -> "State[Any]":
    from prefect.exceptions import PrefectHTTPStatusError

    from flows.field import rerun_failed, run_field, run_wells
    from flows.runtime.parameters import flow_parameters

    parameters = flow_parameters(request, workers, scheduler)
    wait_for_server()
    ended: State[Any]
    try:
        if request.failed_only:
            ended = rerun_failed(**parameters, return_state=True)
        elif request.wells:
            ended = run_wells(list(request.wells), **parameters, force=force, return_state=True)
        else:
            ended = run_field(**parameters, force=force, return_state=True)
    except PrefectHTTPStatusError as error:
        raise SettingsError(
            f"The Prefect server refused the run ({error.response.status_code}). Check PREFECT_API_URL and "
            "PREFECT_API_AUTH_STRING."
        ) from error
    finally:
        send_last_words()
    return ended


def _raise_unless_finished(request: Request, ended: "State[Any]") -> None:
    """A flow ends Failed both where a well failed, which the summary tells, and where the run itself did."""
    # Prefect wraps the error that the flow ended with in a record.
    fault = getattr(ended.data, "result", ended.data)
    if isinstance(fault, PetrocoreError):
        raise fault
    if isinstance(fault, BaseException):
        raise PetrocoreError(describe(fault)) from fault
    state = request.store.read_state()
    if state is None or not state.run.startswith(str(ended.state_details.flow_run_id)):
        raise PetrocoreError(f"The run did not finish: {ended.message} The last results are untouched; run again.")


@contextmanager
def _progress_bar() -> Iterator[None]:
    """A bar on a terminal, and elsewhere a line for each phase."""
    console = Console(stderr=True)
    columns = (
        SpinnerColumn(),
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)

        def show(doing: str, finished: int, total: int) -> None:
            if not console.is_terminal and doing != bar.tasks[0].description:
                print(f"{doing}...", file=sys.stderr, flush=True)
            bar.update(task, description=doing, completed=finished if total else None, total=total or None)

        token = progress.listener.set(show)
        try:
            yield
        finally:
            progress.listener.reset(token)
