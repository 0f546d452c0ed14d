"""Run chunks of work in order, with a bounded number in flight: on our own threads, or on a Dask cluster."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import ContextVar
from functools import cache
from typing import Any, Protocol, TypeVar

from .settings import Settings

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")

STOP_CHECK_SECONDS = 0.25


class Backend(Protocol):
    window: int

    def submit(self, function: Callable[[Any], Any], chunk: Any) -> Any:
        """A future, which has `cancel`."""

    def result(self, future: Any) -> Any:
        """Wait for it."""


def yield_to_requests() -> None:
    """Lower this thread's priority, so that the event loop gets a core at once. Only Linux keeps it per thread."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)


class Stop:
    """Tells long chunks on our own threads that nobody waits for them. One that is on a cluster runs to its end."""

    is_asked = False

    def ask(self) -> None:
        self.is_asked = True


class Abandoned(Exception):
    """Nobody waits for the work any more."""


# Whoever runs a job sets this on the job's thread. A generator cannot be closed while it waits for a long chunk, so
# the wait itself ends, with `Abandoned`.
JOB_STOP: ContextVar[Stop | None] = ContextVar("job_stop", default=None)


def check_not_abandoned() -> None:
    if (stop := JOB_STOP.get()) and stop.is_asked:
        raise Abandoned


class Threads:
    def __init__(self, count: int) -> None:
        self.window = 2 * count + 1
        self.pool = ThreadPoolExecutor(count, "lotwise-chunk", yield_to_requests)

    def submit(self, function: Callable[[Any], Any], chunk: Any) -> Any:
        return self.pool.submit(function, chunk)

    def result(self, future: Any) -> Any:
        while not wait([future], STOP_CHECK_SECONDS).done:
            check_not_abandoned()
        return future.result()


shared_threads = cache(Threads)


def backend_for(settings: Settings) -> Backend:
    if not settings.dask_scheduler:
        return shared_threads(settings.threads)
    from .cluster import Cluster

    return Cluster(settings.dask_scheduler, settings.dask_timeout_seconds)


def first_result(backend: Backend, pending: deque[Any]) -> Any:
    """The future stays pending until it has a result, so that it is cancelled with the rest."""
    result = backend.result(pending[0])
    pending.popleft()
    return result


def run_chunks(
    function: Callable[[Chunk], Result], chunks: Iterable[Chunk], settings: Settings
) -> Generator[Result, None, None]:
    """Closing the generator cancels what has not started. `function` must be pure: a cluster may run it twice."""
    backend = backend_for(settings)
    pending: deque[Any] = deque()
    try:
        for chunk in chunks:
            pending.append(backend.submit(function, chunk))
            if len(pending) >= backend.window:
                yield first_result(backend, pending)
        while pending:
            yield first_result(backend, pending)
    finally:
        for future in pending:
            with suppress(Exception):  # a lost cluster cannot be told
                future.cancel()
