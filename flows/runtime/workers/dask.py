"""The same work on a Dask cluster that shares the file system.

Each Dask thread hands its work to a ``Worker`` process of its own. Dask alone would send a well that crashes its
worker to one worker after another, and could not stop one that hangs.
"""

import contextvars
import multiprocessing
import pickle
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect_dask.task_runners import DaskTaskRunner, PrefectDaskFuture

from flows.runtime.workers.inside import flow_context
from flows.runtime.workers.runner import Result, Runner
from flows.runtime.workers.worker import Worker, WorkerLostError
from petrocore.errors import PetrocoreError, SettingsError
from petrocore.store.keys import code_version

_WAIT_FOR_WORKERS_S = 120
_POLL_S = 5
_workers: dict[tuple[str, int], Worker] = {}
"""On a Dask worker: by run and by thread."""


@task(name="dask", task_run_name="on Dask", cache_policy=NO_CACHE, persist_result=False)
def _relay(run: str, context: bytes, call: bytes, limit_s: float) -> bytes:
    """On a Dask worker. Returns the result and the error, one of which is None, pickled so that Prefect leaves them."""
    # Dask marks its workers as daemons, which may have no children lest they be orphaned. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    worker = _workers.setdefault((run, threading.get_ident()), Worker(context))
    function, argument = pickle.loads(call)
    try:
        return pickle.dumps((worker.call(function, argument, limit_s), None))
    except Exception as error:  # noqa: BLE001 (raised again in the flow)
        return pickle.dumps((None, error))


def _end_workers(run: str, at_once: bool) -> None:
    for key in [key for key in _workers if key[0] == run]:
        worker = _workers.pop(key)
        if at_once:
            worker.kill()
        else:
            worker.close()


def _mismatch(code: str, folders: list[Path]) -> str | None:
    """On a Dask worker: why it cannot take part in this run, if it cannot."""
    if code != code_version():
        return "has another version of petrocore or of a library. Install the same lock file there, and restart it"
    unseen = [folder for folder in folders if not folder.is_dir()]
    return f"cannot see {unseen[0]}. Mount it there under the same path" if unseen else None


class DaskRunner(Runner):
    def __init__(self, address: str, run: str, folders: list[Path]) -> None:
        """``run`` names the output folder's runs, so that the workers of one that was killed are ended here."""
        self._run = run
        self._context = flow_context()
        # A call made from within a stage's task would otherwise carry that task, and all that it holds, to Dask.
        self._in_flow = contextvars.copy_context()
        self._dask = DaskTaskRunner(address=address, client_kwargs={"set_as_default": False}).__enter__()
        try:
            self._prepare_cluster(folders)
        except BaseException as error:
            self._dask.__exit__(None, None, None)
            if isinstance(error, OSError | ImportError):
                raise SettingsError(
                    f"The Dask cluster at {address} cannot be used: {error}. Start `dask scheduler` there, and "
                    "`dask worker` where petrocore is installed, or leave out --scheduler."
                ) from error
            raise
        super().__init__(sum(self._dask.client.nthreads().values()))

    def _prepare_cluster(self, folders: list[Path]) -> None:
        client = self._dask.client
        client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_S)
        for worker, fault in client.run(_mismatch, code_version(), folders).items():
            if fault:
                raise SettingsError(f"The Dask worker {worker} {fault}.")
        client.run(_end_workers, self._run, True)

    def _call(self, function: Callable[[Any], Result], argument: Any, limit_s: float) -> Result:
        call = pickle.dumps((function, argument))
        parameters = {"run": self._run, "context": self._context, "call": call, "limit_s": limit_s}
        future = self._in_flow.copy().run(self._dask.submit, _relay, parameters)
        self._wait_for(future)
        try:
            result, error = pickle.loads(future.result())
        except Exception as lost:
            raise WorkerLostError(f"Dask lost it: {lost}. Check the Dask workers, then rerun.") from lost
        if error is not None:
            raise error
        return result  # type: ignore[no-any-return]

    def _wait_for(self, future: PrefectDaskFuture[bytes]) -> None:
        """Dask itself would wait for ever on a cluster that has lost all its workers."""
        workers_last_seen = time.monotonic()
        while not future.wrapped_future.done():
            future.wait(timeout=_POLL_S)
            if future.wrapped_future.done() or self._dask.client.nthreads():
                workers_last_seen = time.monotonic()
            elif time.monotonic() - workers_last_seen > _WAIT_FOR_WORKERS_S:
                raise PetrocoreError("The Dask cluster has no workers left. Start some, and run again.")

    def _stop_workers(self, *, at_once: bool) -> None:
        try:
            self._dask.client.run(_end_workers, self._run, at_once)
        finally:
            self._dask.__exit__(None, None, None)
