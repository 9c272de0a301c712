"""Run a piece of work as a named Prefect task run, trying again after passing I/O errors."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from typing import Any, TypeVar

from prefect import Task, tags
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State, TaskRun

from petrocore.common.os_errors import is_passing

Result = TypeVar("Result")
RETRY_DELAYS_S = [1.0, 4.0, 15.0]


class Step:
    """A plain class, because Prefect walks through every dataclass and collection among a task's parameters."""

    def __init__(self, name: str, work: Callable[[], object]) -> None:
        self.name = name
        self.work = work
        self.error: Exception | None = None

    def run(self, task: "Task[[Step], Any]", tag: str | None = None) -> State[Any]:
        with tags(tag) if tag else nullcontext():
            state: State[Any] = task(self, return_state=True)
        return state


def _perform(step: Step) -> object:
    """The step keeps the error of its last try, because Prefect keeps no result."""
    step.error = None
    try:
        return step.work()
    except Exception as error:
        step.error = error
        raise


def _worth_another_try(task: Task[..., Any], task_run: TaskRun, state: State[Any]) -> bool:
    return isinstance(state.data, BaseException) and is_passing(state.data)


@cache
def step_task(name: str, description: str) -> Task[[Step], Any]:
    # The store is the cache, so Prefect keeps no result.
    return Task(
        _perform,
        name=name,
        description=description,
        task_run_name="{step.name}",
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(RETRY_DELAYS_S),
        retry_delay_seconds=RETRY_DELAYS_S,
        retry_condition_fn=_worth_another_try,
    )


def run_step(kind: str, name: str, work: Callable[[], Result], tag: str | None = None) -> Result:
    """Work that is no stage, such as the scan or one tile. Its error is raised to the caller."""
    results: list[Result] = []
    step = Step(name, lambda: results.append(work()))
    step.run(step_task(kind, ""), tag)
    if step.error is not None:
        raise step.error
    return results[0]
