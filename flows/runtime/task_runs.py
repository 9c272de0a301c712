"""Leave no run Running in Prefect's database when its process is gone.

Processes send the states of their task runs to the server as events, which it queues and writes in batches. So what
the database shows is late, by a second or by minutes. Batches are written side by side and tried again when the
database is busy, so it is not quite in order either. No single look, and no fixed wait, can tell which runs are lost.
"""

import time
from collections.abc import Sequence
from contextlib import suppress
from uuid import UUID

import httpx
from prefect import get_client, get_run_logger
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import (
    FlowRunFilter,
    FlowRunFilterId,
    TaskRunFilter,
    TaskRunFilterId,
    TaskRunFilterState,
    TaskRunFilterStateType,
)
from prefect.client.schemas.objects import StateType
from prefect.client.schemas.sorting import TaskRunSort
from prefect.exceptions import ObjectNotFound
from prefect.runtime import task_run
from prefect.states import Crashed

from tasks.runtime.step import run_step

_OPEN = TaskRunFilterState(
    type=TaskRunFilterStateType(any_=[StateType.SCHEDULED, StateType.PENDING, StateType.RUNNING])
)
_CATCH_UP_S = 300
# Someone is waiting for a stopped run to end, and the next run closes whatever it leaves open.
_CATCH_UP_WHEN_STOPPED_S = 15
_POLL_S = 0.1


def close_lost_task_runs(flow_runs: Sequence[UUID], last_task_run: UUID) -> None:
    """At the end of a run, when its workers have ended and its last task has finished."""
    with get_client(sync_client=True) as client:
        lost = _lost_task_runs(client, flow_runs, last_task_run, _CATCH_UP_S)
        _crash(client, lost, "Its worker died or was stopped.")


def close_stopped_task_runs(flow_run: UUID) -> None:
    """For a run that is cancelled or gives up. A server that is down must not hide the reason why it did."""
    with suppress(httpx.HTTPError), get_client(sync_client=True) as client:
        lost = _lost_task_runs(client, [flow_run], _send_marker(), _CATCH_UP_WHEN_STOPPED_S)
        _crash(client, lost, "Its run was stopped.")


def close_killed_runs(killed: Sequence[UUID], *, this_run: UUID) -> None:
    """For runs that held the lock and never finished. A retry of such a run closes only its own old task runs."""
    logger = get_run_logger()
    message = "Its process was killed. The next run took up its work."
    with get_client(sync_client=True) as client:
        recorded = []
        for flow_run in killed:
            with suppress(ObjectNotFound):
                recorded.append(client.read_flow_run(flow_run))
        if not recorded:
            logger.info("The last run was interrupted. It was recorded on another Prefect server.")
            return
        logger.info("The last run was interrupted. This one takes up its work.")
        for run in recorded:
            if run.id != this_run and run.state and run.state.is_running():
                client.set_flow_run_state(run.id, Crashed(message=message), force=True)
        _crash(client, _lost_task_runs(client, killed, _send_marker(), _CATCH_UP_S), message)


def _lost_task_runs(client: SyncPrefectClient, flow_runs: Sequence[UUID], marker: UUID, wait_s: float) -> set[UUID]:
    """The task runs that stay open once the server has caught up, in flow runs that have none under way.

    A marker is a task run that was sent after all of theirs. When the server has written it, it has written nearly
    all that came before. Whatever is open then must still be open after one more marker.
    """
    deadline = time.monotonic() + wait_s
    open_before: set[UUID] = set()
    while _wait_until_recorded(client, marker, deadline):
        still_open = _open_task_runs(client, flow_runs)
        if not still_open or still_open == open_before:
            return still_open
        open_before = still_open
        marker = _send_marker()
    get_run_logger().warning("The Prefect server is far behind: the task runs that it shows may be stale.")
    return set()


def _send_marker() -> UUID:
    return run_step("catch up", "wait for the Prefect server", lambda: UUID(task_run.id))


def _wait_until_recorded(client: SyncPrefectClient, marker: UUID, deadline: float) -> bool:
    only_marker = TaskRunFilter(id=TaskRunFilterId(any_=[marker]))
    while time.monotonic() < deadline:
        if any(run.state and run.state.is_final() for run in client.read_task_runs(task_run_filter=only_marker)):
            return True
        time.sleep(_POLL_S)
    return False


def _open_task_runs(client: SyncPrefectClient, flow_runs: Sequence[UUID]) -> set[UUID]:
    """All of them: the server answers a page at a time."""
    of_flow_runs = FlowRunFilter(id=FlowRunFilterId(any_=list(flow_runs)))
    ids: list[UUID] = []
    while True:
        page = client.read_task_runs(
            flow_run_filter=of_flow_runs,
            task_run_filter=TaskRunFilter(state=_OPEN),
            sort=TaskRunSort.ID_DESC,
            offset=len(ids),
        )
        if not page:
            return set(ids)
        ids += [run.id for run in page]


def _crash(client: SyncPrefectClient, task_runs: set[UUID], message: str) -> None:
    for each in task_runs:
        client.set_task_run_state(each, Crashed(message=message), force=True)
