"""Leave no run in Prefect's database Running when its process is gone."""

import time
from uuid import UUID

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
from prefect.exceptions import ObjectNotFound
from prefect.states import Crashed

_UNFINISHED = TaskRunFilterState(
    type=TaskRunFilterStateType(any_=[StateType.SCHEDULED, StateType.PENDING, StateType.RUNNING])
)
_CATCH_UP_S = 300


def close_lost_task_runs(flow_run: UUID, last_task_run: UUID) -> None:
    """The server records states late but in order. Once it has the last task's, any still open lost its worker."""
    deadline = time.monotonic() + _CATCH_UP_S
    last = TaskRunFilter(id=TaskRunFilterId(any_=[last_task_run]))
    with get_client(sync_client=True) as client:
        while not any(run.state and run.state.is_final() for run in client.read_task_runs(task_run_filter=last)):
            if time.monotonic() > deadline:
                get_run_logger().warning("The Prefect server is far behind: the task runs that it shows may be stale.")
                return
            time.sleep(0.2)
        _crash_task_runs(client, flow_run, "Its worker died or was stopped.")


def close_stopped_task_runs(flow_run: UUID) -> None:
    """For a run that is cancelled or gives up. It can start no last task, so it waits only a moment for the server."""
    time.sleep(1.5)
    with get_client(sync_client=True) as client:
        _crash_task_runs(client, flow_run, "Its run was stopped.")


def close_killed_run(flow_run: UUID, *, itself: bool) -> None:
    """For a run that once held the lock and never finished. A retry of that very run closes only its task runs."""
    message = "Its process was killed. The next run took up its work."
    with get_client(sync_client=True) as client:
        try:
            state = client.read_flow_run(flow_run).state
        except ObjectNotFound:
            get_run_logger().info("The last run was interrupted. It was recorded on another Prefect server.")
            return
        get_run_logger().info("The last run was interrupted. This one takes up its work.")
        _crash_task_runs(client, flow_run, message)
        if not itself and state and state.is_running():
            client.set_flow_run_state(flow_run, Crashed(message=message), force=True)


def _crash_task_runs(client: SyncPrefectClient, flow_run: UUID, message: str) -> None:
    of_flow = FlowRunFilter(id=FlowRunFilterId(any_=[flow_run]))
    for run in client.read_task_runs(flow_run_filter=of_flow, task_run_filter=TaskRunFilter(state=_UNFINISHED)):
        client.set_task_run_state(run.id, Crashed(message=message), force=True)
