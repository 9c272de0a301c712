"""One run at a time on an output folder, and what a run owes to those that were killed before it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from uuid import UUID

from prefect import get_run_logger
from prefect.runtime import deployment, flow_run

from flows.runtime.task_runs import close_killed_runs, close_stopped_task_runs
from petrocore.store.disk import write_atomically
from petrocore.store.store import BusyError, Store

_WAIT_FOR_LOCK_S = 12 * 3600


@contextmanager
def holding(store: Store) -> Iterator[list[UUID]]:
    """Hold the output folder for this flow run. Yields the earlier runs that were interrupted there."""
    this_run = UUID(flow_run.id)
    with _locked(store):
        interrupted = _unfinished_runs(store)
        if interrupted:
            # All are noted until they are closed, because this run may be killed too while it waits for the server.
            write_atomically(store.unfinished_run, "\n".join(map(str, [*interrupted, this_run])))
            close_killed_runs(interrupted, this_run=this_run)
        write_atomically(store.unfinished_run, str(this_run))
        try:
            yield interrupted
        except BaseException:
            close_stopped_task_runs(this_run)
            raise
        store.unfinished_run.unlink()


@contextmanager
def _locked(store: Store) -> Iterator[None]:
    """A deployment's run queues behind the one that holds the folder, as nobody is there to start it again."""
    with ExitStack() as held:
        try:
            held.enter_context(store.writing())
        except BusyError as busy:
            if deployment.id is None:
                raise
            get_run_logger().info("This run waits for %s, which is held by %s.", busy.folder, busy.holder or "another")
            held.enter_context(store.writing(wait_s=_WAIT_FOR_LOCK_S))
        yield


def _unfinished_runs(store: Store) -> list[UUID]:
    if not store.unfinished_run.exists():
        return []
    return [UUID(line) for line in store.unfinished_run.read_text().split()]
