"""One Prefect task per stage: compute, gate, commit, and say what was decided."""

from collections.abc import Callable
from typing import Any

from prefect import get_run_logger
from prefect.client.schemas.objects import State
from prefect.states import Completed, Failed

from petrocore.common.os_errors import is_disk_full, is_passing
from petrocore.engine.assignment import Assignment
from petrocore.engine.context import Mapper, map_here
from petrocore.engine.failures import describe, failure_of
from petrocore.engine.job import Gate, Job, outcome_of
from petrocore.engine.stage import Stage
from petrocore.errors import PetrocoreError
from petrocore.store.artifact import Artifact
from petrocore.store.records import Check, Outcome, Record
from tasks.runtime.step import Step, step_task

# Prefect refuses a log message of more than a megabyte.
_MOST_LOG_CHARACTERS = 100_000


def gate_here(stage: Stage, artifact: Artifact) -> list[Check]:
    from expectations.gate import check_artifact  # costs seconds, so only the processes that gate pay

    return check_artifact(stage, artifact)


def run_assignment(assignment: Assignment, gate: Gate = gate_here, mapper: Mapper = map_here) -> dict[str, Outcome]:
    """Run its stages as tasks in this process. A full disk is no fault of a well, so it ends the run."""
    return assignment.complete(lambda job: _run_job(job, gate, mapper))


def _run_job(job: Job, gate: Gate, mapper: Mapper) -> Outcome:
    # The work gives Prefect a state, and leaves its outcome here unless it raises.
    outcomes: list[Outcome] = []

    def work() -> State[Any]:
        try:
            record = job.execute(gate, mapper)
        except PetrocoreError as error:
            if is_passing(error) or is_disk_full(error):
                raise
            # Bad data needs its message, not a traceback or another try.
            get_run_logger().error("%s", error)
            outcomes.append(failure_of(error))
            return Failed(message=describe(error))
        _tell(record)
        outcome = outcome_of(record, job.run)
        outcomes.append(outcome)
        return Completed(name="Completed" if record.skipped is None else "Skipped", message=outcome.reason)

    step = Step(f"{job.subject}: {job.stage.name}", work)
    step.run(step_task(job.stage.name, job.stage.description), tag=job.subject)
    if outcomes:
        return outcomes[0]
    assert step.error is not None
    if is_disk_full(step.error):
        raise step.error
    return failure_of(step.error)


def _tell(record: Record) -> None:
    """A message for each level, not for each decision: every one is a row in Prefect's database."""
    logger = get_run_logger()
    if record.skipped is not None:
        logger.info("Skipped: %s", record.skipped)
        return
    passed = sum(check.passed for check in record.checks)
    routine = [str(decision) for decision in record.decisions if not decision.warning]
    doubts = [str(decision) for decision in record.decisions if decision.warning]
    doubts += [check.message for check in record.checks if not check.passed]
    _log_lines(logger.info, [record.summary, *routine, f"Gate: {passed} of {len(record.checks)} checks passed."])
    _log_lines(logger.warning, doubts)


def _log_lines(log: Callable[..., None], lines: list[str]) -> None:
    text = "\n".join(line for line in lines if line)
    if text:
        log("%s", text[:_MOST_LOG_CHARACTERS])
