"""Start a flow from the command line, and show how it goes."""

import os
import shutil
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn

from flows.cli.summary import print_summary
from flows.runtime import progress
from flows.runtime.server import any_server
from flows.runtime.workers.inside import send_last_words
from flows.runtime.workers.worker import process_context
from petrocore.engine.assignment import Attempt
from petrocore.engine.dry_run import what_would_run
from petrocore.engine.failures import describe
from petrocore.engine.request import Request
from petrocore.errors import PetrocoreError, SettingsError
from petrocore.store.summary import listed


def launch(request: Request, workers: int | None, scheduler: str | None, *, force: bool) -> int:
    # The UI gets the logs. The terminal gets the progress and the summary.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    with _checked_and_locked(request), _progress_bar(), any_server() as wait_for_server:
        progress.tell("starting Prefect", 0, 0)
        if not scheduler:
            process_context()
        _run_flow(request, wait_for_server, workers=workers or 0, scheduler=scheduler or "", force=force)
        state = request.store.require_state()
    print_summary(state, request.store)
    return 1 if state.failures() else 0


@contextmanager
def _checked_and_locked(request: Request) -> Iterator[None]:
    """Refuse a wrong call before Prefect starts, and leave no new output folder behind for it."""
    settings, store = request.settings(), request.store
    new = not store.root.exists()
    with ExitStack() as held:
        held.enter_context(store.writing())
        try:
            request.chosen(request.catalog(settings, remember=True), store.read_state())
        except SettingsError:
            held.close()
            if new:
                shutil.rmtree(store.root)
            raise
        yield


def _run_flow(request: Request, wait_for_server: Callable[[], None], *, force: bool, **parameters: Any) -> None:
    from prefect.exceptions import PrefectHTTPStatusError

    from flows.field import rerun_failed, run_field, run_wells

    def text(path: Path | None) -> str:
        return str(path.resolve()) if path else ""

    parameters |= {
        "directory": text(request.directory),
        "out": text(request.store.root),
        "config": text(request.config),
    }
    wait_for_server()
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
    state = request.store.read_state()
    # Prefect wraps the error that the flow ended with in a record.
    fault = getattr(ended.data, "result", ended.data)
    if isinstance(fault, PetrocoreError):
        raise fault
    if isinstance(fault, BaseException):
        raise PetrocoreError(describe(fault)) from fault
    if state is None or not state.run.startswith(str(ended.state_details.flow_run_id)):
        raise PetrocoreError(f"The run did not finish: {ended.message} The last results are untouched; run again.")


@contextmanager
def _progress_bar() -> Iterator[None]:
    console = Console(stderr=True)
    columns = (
        SpinnerColumn(),
        TextColumn("{task.description}"),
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


def preview(request: Request, *, force: bool) -> int:
    from flows.pipeline import STAGES

    settings = request.settings()
    catalog = request.catalog(settings, remember=False)
    plan, notes = request.plan(STAGES, settings, catalog, Attempt("dry run", force=force))
    subjects: dict[tuple[str, str], list[str]] = defaultdict(list)
    for due in what_would_run(plan):
        subjects[due.stage, due.why].append(due.subject)
    order = list(plan.stages)
    for (stage, why), names in sorted(subjects.items(), key=lambda item: order.index(item[0][0])):
        print(f"{stage} would run for {listed(names, most=25)}: {why}.")
    last = request.store.read_state()
    if last and (gone := sorted({*last.wells, *last.surveys} - {*catalog.wells, *catalog.surveys})):
        notes.append(f"The results of {listed(gone)} would be withdrawn: their files are gone.")
    if not subjects:
        print("Nothing would run: every stage is up to date.")
    for note in notes:
        print(note)
    return 0
