"""One run, from the scan to the report. Called inside a flow."""

import time
from functools import partial
from typing import Any
from uuid import UUID

from prefect import get_run_logger
from prefect.client.schemas.objects import State
from prefect.runtime import deployment, flow_run, task_run
from prefect.states import Completed, Failed

from flows.runtime import progress
from flows.runtime.phases import mapper_on, run_phases
from flows.runtime.stages import stages_of
from flows.runtime.task_runs import close_lost_task_runs
from flows.runtime.turn import holding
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
from petrocore.store.entries import Catalog
from petrocore.store.finished import Finished
from petrocore.store.keys import source_files
from petrocore.store.records import RunState
from petrocore.store.summary import headline
from tasks.runtime.step import run_step

# A file that was written to within this time may still be arriving.
_QUIET_S = 2.0
_WAIT_FOR_COPIES_S = 120
_MOST_LOG_LINES = 200


def run_pipeline(request: Request, *, workers: int | None, scheduler: str | None, force: bool) -> State[Any]:
    """Ends Failed if anything did, once all the rest is finished."""
    webhook = None
    ended: State[Any]
    try:
        settings = request.settings()
        webhook = settings.run.webhook
        with holding(request.store) as interrupted:
            finished = _bring_up_to_date(request, settings, workers, scheduler, force)
            last_task_run = run_step("summary", "summary", partial(_sum_up, finished, webhook))
            # The workers of a killed run outlive it by a moment, and may have sent states since it was closed.
            close_lost_task_runs([UUID(flow_run.id), *interrupted], last_task_run)
    except Exception as error:
        if webhook:
            send_failures(webhook, f"petrocore, {request.directory}: {describe(error)}", [])
        if not isinstance(error, PetrocoreError | OSError):
            raise
        get_run_logger().error("%s", describe(error))
        ended = Failed(message=describe(error), data=error)
    else:
        ended = _final_state(finished.state)
    if deployment.id is not None:
        print(f"{flow_run.name}: {ended.message}", flush=True)
    return ended


def _final_state(state: RunState) -> State[Any]:
    if state.failures():
        return Failed(message=headline(state))
    return Completed(message=headline(state))


def _bring_up_to_date(
    request: Request, settings: Settings, workers: int | None, scheduler: str | None, force: bool
) -> Finished:
    store = request.store
    settings_file = request.settings_file()
    stages = stages_of(request, settings)
    catalog = run_step("catalog", "catalog", partial(_scan, request, settings))
    attempt = Attempt(str(flow_run.id), flow_run.run_count, force)
    plan, notes = request.plan(stages, settings, catalog, attempt)

    with _runner(request, workers or settings.run.workers, scheduler) as runner:
        run_phases(plan, runner, settings.run)
        state = plan.state()
        state.config = str(settings_file) if settings_file else None
        state.notes = [*notes, *unused_zones(settings, Finished(store, state))]

        progress.tell("results and report")
        run_step("publish", "publish results", partial(publish, stages, store, state))
        store.write_declarations([stage.declaration() for stage in stages])
        store.write_state(state)
        finished = Finished(store, state)
        mapper = mapper_on(runner, "field", "report", settings.run.field_time_limit_s)
        run_step("report", "report", partial(write_report, finished, mapper))
    return finished


def _scan(request: Request, settings: Settings) -> Catalog:
    """Wait for the folder to go quiet, and say what is in it."""
    logger = get_run_logger()
    deadline = time.monotonic() + _WAIT_FOR_COPIES_S
    while True:
        catalog = request.catalog(settings, remember=True)
        arriving = _just_written(catalog)
        if not arriving or time.monotonic() > deadline:
            break
        logger.info("%s was written a moment ago. Waiting in case it is still being copied.", arriving[0])
        time.sleep(_QUIET_S)

    logger.info("Found %d wells and %d seismic surveys in %s.", len(catalog.wells), len(catalog.surveys), catalog.root)
    if catalog.decisions:
        logger.info("%s", "\n".join(map(str, catalog.decisions[:_MOST_LOG_LINES])))
    if catalog.unplaced:
        lines = [f"{file.name}: {file.reason}" for file in catalog.unplaced[:_MOST_LOG_LINES]]
        logger.warning("Not used:\n%s", "\n".join(lines))
    return catalog


def _just_written(catalog: Catalog) -> list[str]:
    entries = [*catalog.wells.values(), *catalog.surveys.values()]
    files = source_files([catalog.lab_files, *map(vars, entries)])
    return [file.name for file in files if abs(time.time() - file.modified_ns / 1e9) < _QUIET_S]


def _runner(request: Request, workers: int | None, scheduler: str | None) -> Runner:
    if not scheduler:
        return LocalRunner(workers or available_cores())
    try:
        from flows.runtime.workers.dask import DaskRunner
    except ImportError as error:
        raise SettingsError("--scheduler needs Dask. Install petrocore with its dask extra.") from error
    return DaskRunner(scheduler, str(request.store.root), [request.directory.resolve(), request.store.root])


def _sum_up(finished: Finished, webhook: str | None) -> UUID:
    """Tell the UI and the webhook how the run went. Returns the id of this task run, which is the run's last."""
    state = finished.state
    for note in state.notes:
        get_run_logger().warning("%s", note)
    post_artifacts(finished)
    if webhook and state.failures():
        text = f"petrocore, {state.catalog.root.name}: {headline(state)}"
        problem = send_failures(webhook, text, state.failures())
        if problem:
            state.notes.append(problem)
            finished.store.write_state(state)
    return UUID(task_run.id)
