"""What runs inside a worker process. Prefect is imported late, so that the command can start workers early."""

import multiprocessing
import os
import signal
import threading
from contextlib import ExitStack

import cloudpickle

_for_life = ExitStack()


def flow_context() -> bytes:
    """The running flow, in the form that ``enter_flow`` takes."""
    from prefect.context import serialize_context

    return bytes(cloudpickle.dumps({**serialize_context(), "task_run_context": {}}))


def enter_flow(context: bytes) -> None:
    """Join the flow run once: doing so for each well would cost a quarter of a second."""
    # Ctrl-C reaches every process of the terminal. The flow decides when its workers end.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()

    from prefect.context import SyncClientContext, hydrated_context

    from flows.runtime.workers.tag_limits import skip_tag_limits_if_none

    _for_life.enter_context(hydrated_context(cloudpickle.loads(context)))
    client = _for_life.enter_context(SyncClientContext.get_or_create()).client
    skip_tag_limits_if_none(client)


def _die_with_parent() -> None:
    """A killed run must leave no worker writing to a store whose lock is now free."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def send_last_words() -> None:
    """Prefect sends logs and states in the background. Wait for them while the server is still up."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    EventsWorker.drain_all()
    APILogWorker.drain_all()
