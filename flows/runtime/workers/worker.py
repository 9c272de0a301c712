"""One worker process, whose death or hanging harms only the work that it holds.

Prefect's own process pool fails most of its wells when one worker is killed, and can stop none that hangs.
"""

import multiprocessing
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing.context import BaseContext
from typing import Any, TypeVar

import psutil

from flows.runtime.workers.inside import enter_flow, send_last_words
from petrocore.errors import PetrocoreError

Result = TypeVar("Result")

PRELOADED = ["flows.field", "flows.runtime.workers.preload"]
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
# As long as a run waits for a busy server: a task run whose last state is lost would be shown as Crashed.
_LAST_WORDS_S = 300


class WorkerLostError(PetrocoreError):
    """The worker died, or passed its time limit and was stopped."""


def process_context() -> BaseContext:
    """On Linux, workers are forked from one process that has done the slow imports, which this starts."""
    # A worker per core leaves no core for more threads, and results must not depend on their number.
    os.environ.update(dict.fromkeys(_ONE_THREAD, "1"), PYTHONSAFEPATH="1")
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload(PRELOADED)
    forkserver.ensure_running()
    return multiprocessing.get_context("forkserver")


class Worker:
    """Starts when first called, and again after it is lost. For one thread at a time."""

    def __init__(self, flow_context: bytes) -> None:
        self.flow_context = flow_context
        self._pool: ProcessPoolExecutor | None = None
        self._process: psutil.Process | None = None

    def call(self, function: Callable[[Any], Result], argument: Any, limit_s: float) -> Result:
        """Raises what the function raised, or ``WorkerLostError``."""
        try:
            future = self._ready().submit(function, argument)
            if not wait([future], timeout=limit_s).done:
                self.kill()
                raise WorkerLostError(
                    f"It was stopped at the time limit of {limit_s:g} s. Check its files, or raise "
                    "run.well_time_limit_s or run.field_time_limit_s, then rerun."
                )
            result: Result = future.result()
        except BrokenProcessPool as error:
            self.kill()
            raise WorkerLostError(
                "Its worker process died, which mostly means that memory ran out or that a file crashed a reader. "
                "Rerun, with fewer --workers if memory is short."
            ) from error
        return result

    def _ready(self) -> ProcessPoolExecutor:
        """The time that a process takes to start does not count towards a well's limit."""
        if self._pool is not None:
            try:
                self._pool.submit(os.getpid).result()
            except BrokenProcessPool:
                # It died while idle, which is no fault of the next well.
                self.kill()
        if self._pool is None:
            self._pool = ProcessPoolExecutor(
                max_workers=1, mp_context=process_context(), initializer=enter_flow, initargs=(self.flow_context,)
            )
            self._process = psutil.Process(self._pool.submit(os.getpid).result())
        return self._pool

    def kill(self) -> None:
        # Another thread may be waiting on this worker, and kills it too when it sees it die.
        process = self._process
        pool = self._pool
        self._process = None
        self._pool = None
        if process is not None:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        if pool is not None:
            pool.shutdown(cancel_futures=True)

    def close(self) -> None:
        """Let it send its last logs and states to Prefect, then end it."""
        if self._pool is not None:
            with suppress(BrokenProcessPool):
                wait([self._pool.submit(send_last_words)], timeout=_LAST_WORDS_S)
        self.kill()
