"""Run a plan's phases on a runner."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import as_completed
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


def run_phases(plan: Plan, runner: Runner, limits: RunSettings) -> None:
    total = sum(len(plan.subjects(stage.scope)) for stage in plan.stages.values())
    finished = 0
    for phase in plan.phases():
        doing = ", ".join(stage.name for stage in phase)
        progress.tell(doing, finished, total)
        states = []
        for subject, outcomes in _run_phase(plan, phase, runner, limits):
            plan.record(subject, outcomes)
            states += [outcome.state for outcome in outcomes.values()]
            progress.tell(doing, finished := finished + len(phase), total)
        if states:
            counts = ", ".join(f"{states.count(state)} {state}" for state in sorted(set(states)))
            get_run_logger().info("%s: %s.", doing, counts)


def _run_phase(
    plan: Plan, phase: Phase, runner: Runner, limits: RunSettings
) -> Iterator[tuple[str, dict[str, Outcome]]]:
    """What is stored already is settled here, so an unchanged field starts no worker."""
    limit_s = limits.well_time_limit_s if phase[0].scope == "well" else limits.field_time_limit_s
    submit = partial(runner.submit, run_assignment, limit_s=limit_s)
    running = {}
    for subject in plan.subjects(phase[0].scope):
        assignment = plan.assignment(phase, subject)
        if assignment.next_job() is None:
            yield subject, assignment.outcomes
        elif phase[0].fans_out:
            mapper = mapper_on(runner, subject, phase[0].name, limit_s)
            yield subject, run_assignment(assignment, partial(_gate_on, runner, limit_s), mapper)
        else:
            running[submit(assignment)] = assignment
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
    if job := assignment.next_job():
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
