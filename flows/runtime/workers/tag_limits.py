"""Spare each task run a question to the server. This is petrocore's only use of a private name of Prefect's.

Before a tagged task runs, Prefect asks the server for a slot under each tag's concurrency limit, through a new client
for each well's tag. That takes a third of a run's time, and no setting turns it off. The public way round is to add
the tag in a hook once the task has begun, but then a task run that hangs or dies, the one that is looked for, has none.

So a worker asks once, and where no tag has a limit it replaces the function that would ask again.
tests/flows/test_prefect_internals.py fails when that function changes. A run is then only slower, and says so.
"""

import inspect
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from prefect import get_run_logger, task_engine
from prefect.client.orchestration import SyncPrefectClient

SLOT_TAKER = "_concurrency"
"""The name, in `prefect.task_engine`, of the context manager that takes a task run's slots."""

_TAG_PREFIX = "tag:"


def skip_tag_limits_if_none(client: SyncPrefectClient) -> None:
    if _any_tag_has_a_limit(client):
        return
    take_slots: Any = getattr(task_engine, SLOT_TAKER, None)
    if not callable(take_slots) or "names" not in inspect.signature(take_slots).parameters:
        get_run_logger().warning(
            "This run will be slower, with the same results: this version of Prefect asks for concurrency limits "
            "before every task. Install the version in petrocore's requirements.lock."
        )
        return

    def take_slots_but_for_tags(names: list[str], *arguments: Any, **options: Any) -> AbstractContextManager[None]:
        if all(name.startswith(_TAG_PREFIX) for name in names):
            return nullcontext()
        slots: AbstractContextManager[None] = take_slots(names, *arguments, **options)
        return slots

    setattr(task_engine, SLOT_TAKER, take_slots_but_for_tags)


def _any_tag_has_a_limit(client: SyncPrefectClient) -> bool:
    seen = 0
    while True:
        page = client.read_global_concurrency_limits(limit=100, offset=seen)
        if not page:
            return False
        if any(limit.name.startswith(_TAG_PREFIX) for limit in page):
            return True
        seen += len(page)
