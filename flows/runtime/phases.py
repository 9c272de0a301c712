"""Run a plan's phases on a runner."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, as_completed
from functools import partial
from typing import Any, TypeVar

from prefect import get_run_logger

from flows.runtime import progress
from flows.runtime.workers.runner import Runner
from flows.runtime.workers.worker import WorkerLostError
from petrocore.engine.assignment import Assignment
from petrocore.engine.context import Mapper
from petrocore.engine.failures import failure_of
from petrocore.engine.plan import Phase, Plan
from petrocore.engine.stage import Stage
from petrocore.settings.root import RunSettings
from petrocore.store.artifact import Artifact
from petrocore.store.records import Check, Outcome
from tasks.runtime.stage import gate_here, run_assignment
from tasks.runtime.step import run_step

Result = TypeVar("Result")
Outcomes = dict[str, Outcome]
"""Of one subject, by stage."""


def run_phases(plan: Plan, runner: Runner, limits: RunSettings) -> None:
    """Record the outcome of every stage in the plan. Each phase waits for the one before it."""
    total = sum(len(plan.subjects(stage.scope)) for stage in plan.stages.values())
    finished = 0
    for phase in plan.phases():
        doing = ", ".join(stage.name for stage in phase)
        progress.tell(doing, finished, total)
        states: Counter[str] = Counter()
        for subject, outcomes in _run_phase(plan, phase, runner, limits):
            plan.record(subject, outcomes)
            states.update(outcome.state for outcome in outcomes.values())
            finished += len(phase)
            progress.tell(doing, finished, total)
        if states:
            counts = ", ".join(f"{count} {state}" for state, count in sorted(states.items()))
            get_run_logger().info("%s: %s.", doing, counts)


def _run_phase(plan: Plan, phase: Phase, runner: Runner, limits: RunSettings) -> Iterator[tuple[str, Outcomes]]:
    """What is stored already is settled here, so an unchanged field starts no worker."""
    first_stage = phase[0]
    limit_s = limits.well_time_limit_s if first_stage.scope == "well" else limits.field_time_limit_s
    submit = partial(runner.submit, run_assignment, limit_s=limit_s)
    running = {}
    for subject in plan.subjects(first_stage.scope):
        assignment = plan.assignment(phase, subject)
        if assignment.next_job() is None:
            yield subject, assignment.outcomes
        elif first_stage.fans_out:
            # The stage runs in this process, and sends its parts and its gate to the workers.
            mapper = mapper_on(runner, subject, first_stage.name, limit_s)
            gate = partial(_gate_on, runner, limit_s)
            yield subject, run_assignment(assignment, gate, mapper)
        else:
            running[submit(assignment)] = assignment
    yield from _as_they_finish(running, submit)


def _as_they_finish(
    running: dict[Future[Outcomes], Assignment], submit: Callable[[Assignment], Future[Outcomes]]
) -> Iterator[tuple[str, Outcomes]]:
    """Where a worker is lost, the stages that can do without the one that it held go to another."""
    while running:
        for future in as_completed(list(running)):
            assignment = running.pop(future)
            try:
                yield assignment.subject, future.result()
            except WorkerLostError as error:
                _blame(assignment, error)
                if assignment.next_job() is None:
                    yield assignment.subject, assignment.outcomes
                else:
                    running[submit(assignment)] = assignment


def _blame(assignment: Assignment, error: WorkerLostError) -> None:
    """The store shows how far the worker got: the first stage that it did not commit is the one that failed."""
    job = assignment.next_job()
    if job:
        get_run_logger().error("%s, %s: %s", job.subject, job.stage.name, error)
        assignment.outcomes[job.stage.name] = failure_of(error)


def _gate_on(runner: Runner, limit_s: float, stage: Stage, artifact: Artifact) -> list[Check]:
    return runner.submit(partial(gate_here, stage), artifact, limit_s).result()


def mapper_on(runner: Runner, subject: str, name: str, limit_s: float) -> Mapper:
    """Each item becomes a task run on a worker."""

    def mapper(function: Callable[[Any], Result], items: Iterable[Any], /) -> Iterator[Result]:
        return runner.map(partial(_run_part, function, subject, name), enumerate(items, 1), limit_s)

    return mapper


def _run_part(function: Callable[[Any], Result], subject: str, name: str, numbered: tuple[int, Any]) -> Result:
    number, item = numbered
    return run_step(f"{name} part", f"{subject}: {name}, part {number}", partial(function, item), tag=subject)
