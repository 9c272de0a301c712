"""One run, from the scan to the report. Called inside a flow."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any
from uuid import UUID

from prefect import get_run_logger
from prefect.client.schemas.objects import State
from prefect.runtime import deployment, flow_run, task_run
from prefect.states import Completed, Failed

from flows.pipeline import STAGES
from flows.runtime import progress
from flows.runtime.phases import mapper_on, run_phases
from flows.runtime.task_runs import close_killed_run, close_lost_task_runs, close_stopped_task_runs
from flows.runtime.ui import post_artifacts
from flows.runtime.webhook import send_failures
from flows.runtime.workers.runner import LocalRunner, Runner, available_cores
from petrocore.engine.assignment import Attempt
from petrocore.engine.failures import describe
from petrocore.engine.publish import publish
from petrocore.engine.request import Request
from petrocore.engine.unused_settings import unused_zones
from petrocore.errors import PetrocoreError, SettingsError
from petrocore.report.site import write_report
from petrocore.settings.root import Settings
from petrocore.store.disk import write_atomically
from petrocore.store.entries import Catalog
from petrocore.store.finished import Finished
from petrocore.store.keys import source_files
from petrocore.store.records import RunState
from petrocore.store.store import BusyError, Store
from petrocore.store.summary import headline
from tasks.runtime.step import run_step

_QUIET_S = 2.0
_WAIT_FOR_COPIES_S = 120
_WAIT_FOR_LOCK_S = 12 * 3600


def run_pipeline(request: Request, *, workers: int | None, scheduler: str | None, force: bool) -> State[Any]:
    """Ends Failed if anything did, once all the rest is finished."""
    webhook = None
    try:
        settings = request.settings()
        webhook = settings.run.webhook
        with _holding(request.store):
            state = _run(request, settings, workers, scheduler, force)
    except Exception as error:
        if webhook:
            send_failures(webhook, f"petrocore, {request.directory}: {describe(error)}", [])
        if not isinstance(error, PetrocoreError | OSError):
            raise
        get_run_logger().error("%s", describe(error))
        ended: State[Any] = Failed(message=describe(error), data=error)
    else:
        ended = (Failed if state.failures() else Completed)(message=headline(state))
    if deployment.id is not None:
        print(f"{flow_run.name}: {ended.message}", flush=True)
    return ended


@contextmanager
def _holding(store: Store) -> Iterator[None]:
    """A deployment's run queues behind the one that holds the folder, as nobody is there to start it again."""
    with ExitStack() as stack:
        try:
            stack.enter_context(store.writing())
        except BusyError as busy:
            if deployment.id is None:
                raise
            get_run_logger().info("%s This run waits for it.", str(busy).partition(" Wait")[0])
            stack.enter_context(store.writing(wait_s=_WAIT_FOR_LOCK_S))
        unfinished = store.unfinished_run
        if unfinished.exists():
            killed = unfinished.read_text()
            close_killed_run(UUID(killed), itself=killed == flow_run.id)
        write_atomically(unfinished, str(flow_run.id))
        try:
            yield
        except BaseException:
            close_stopped_task_runs(UUID(flow_run.id))
            raise
        unfinished.unlink()


def _run(request: Request, settings: Settings, workers: int | None, scheduler: str | None, force: bool) -> RunState:
    store, config = request.store, request.settings_file()
    catalog = run_step("catalog", "catalog", partial(_scan, request, settings))
    plan, notes = request.plan(STAGES, settings, catalog, Attempt(str(flow_run.id), flow_run.run_count, force))
    with _runner(request, workers or settings.run.workers, scheduler) as runner:
        run_phases(plan, runner, settings.run)
        state = plan.state()
        state.config = str(config) if config else None
        state.notes = [*notes, *unused_zones(settings, Finished(store, state))]
        progress.tell("results and report", 0, 0)
        run_step("publish", "publish results", partial(publish, STAGES, store, state))
        store.write_declarations([stage.declaration() for stage in STAGES])
        store.write_state(state)
        mapper = mapper_on(runner, "field", "report", settings.run.field_time_limit_s)
        run_step("report", "report", partial(write_report, Finished(store, state), mapper))
    last_task_run = run_step("summary", "summary", partial(_sum_up, Finished(store, state), settings.run.webhook))
    close_lost_task_runs(UUID(flow_run.id), last_task_run)
    return state


def _scan(request: Request, settings: Settings) -> Catalog:
    """A file written within the last moments may still be arriving, so wait for the folder to go quiet."""
    logger = get_run_logger()
    deadline = time.monotonic() + _WAIT_FOR_COPIES_S
    while True:
        catalog = request.catalog(settings, remember=True)
        entries = [*catalog.wells.values(), *catalog.surveys.values()]
        files = source_files([catalog.lab_files, *(vars(entry) for entry in entries)])
        fresh = [file.name for file in files if abs(time.time() - file.modified_ns / 1e9) < _QUIET_S]
        if not fresh or time.monotonic() > deadline:
            break
        logger.info("%s was written a moment ago. Waiting in case it is still being copied.", fresh[0])
        time.sleep(_QUIET_S)
    logger.info("Found %d wells and %d seismic surveys in %s.", len(catalog.wells), len(catalog.surveys), catalog.root)
    if catalog.decisions:
        logger.info("%s", "\n".join(map(str, catalog.decisions[:200])))
    if catalog.unplaced:
        logger.warning("Not used:\n%s", "\n".join(f"{file.name}: {file.reason}" for file in catalog.unplaced[:200]))
    return catalog


def _runner(request: Request, workers: int | None, scheduler: str | None) -> Runner:
    if not scheduler:
        return LocalRunner(workers or available_cores())
    try:
        from flows.runtime.workers.dask import DaskRunner
    except ImportError as error:
        raise SettingsError("--scheduler needs Dask. Install petrocore with its dask extra.") from error
    return DaskRunner(scheduler, str(request.store.root), [request.directory.resolve(), request.store.root])


def _sum_up(finished: Finished, webhook: str | None) -> UUID:
    state = finished.state
    for note in state.notes:
        get_run_logger().warning("%s", note)
    post_artifacts(finished)
    if webhook and state.failures():
        text = f"petrocore, {state.catalog.root.name}: {headline(state)}"
        if problem := send_failures(webhook, text, state.failures()):
            state.notes.append(problem)
            finished.store.write_state(state)
    return UUID(task_run.id)
