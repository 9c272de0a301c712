"""Spread calls over workers."""

import os
import queue
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from types import TracebackType
from typing import Any, Self, TypeVar

from flows.runtime.workers.inside import flow_context
from flows.runtime.workers.worker import Worker

Result = TypeVar("Result")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Runner(ABC):
    """Made inside a flow. A thread for each slot waits on one call at a time."""

    def __init__(self, slots: int) -> None:
        self.slots = slots
        self._threads = ThreadPoolExecutor(slots, thread_name_prefix="petrocore-runner")

    @abstractmethod
    def _call(self, function: Callable[[Any], Result], argument: Any, limit_s: float) -> Result:
        """Raises what the function raised, or ``WorkerLostError``."""

    @abstractmethod
    def _stop_workers(self, *, at_once: bool) -> None:
        """End the workers, without waiting for their work if ``at_once``."""

    def submit(self, function: Callable[[Any], Result], argument: Any, limit_s: float) -> Future[Result]:
        return self._threads.submit(self._call, function, argument, limit_s)

    def map(self, function: Callable[[Any], Result], items: Iterable[Any], limit_s: float) -> Iterator[Result]:
        """In order, with only a few items in flight, so that memory does not grow with their number."""
        pending: deque[Future[Result]] = deque()
        try:
            for item in items:
                pending.append(self.submit(function, item, limit_s))
                if len(pending) > 2 * self.slots:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, error: object, trace: TracebackType | None) -> None:
        stopped = kind is not None
        self._threads.shutdown(wait=not stopped, cancel_futures=True)
        self._stop_workers(at_once=stopped)


class LocalRunner(Runner):
    """A worker process on this machine for each slot."""

    def __init__(self, slots: int) -> None:
        super().__init__(slots)
        context = flow_context()
        self._workers = [Worker(context) for _ in range(slots)]
        # Last in, first out: a worker that has already started is used before a new one.
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def _call(self, function: Callable[[Any], Result], argument: Any, limit_s: float) -> Result:
        worker = self._idle.get()
        try:
            return worker.call(function, argument, limit_s)
        finally:
            self._idle.put(worker)

    def _stop_workers(self, *, at_once: bool) -> None:
        stop = Worker.kill if at_once else Worker.close
        with ThreadPoolExecutor(self.slots) as threads:
            list(threads.map(stop, self._workers))
