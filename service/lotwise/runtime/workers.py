"""Run chunks of work in order, with a bounded number in flight: on our own threads, or on a Dask cluster."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple, Protocol, TypeVar

from .settings import Settings

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")

STOP_CHECK_SECONDS = 0.25


class Backend(Protocol):
    window: int

    def submit(self, function: Callable[[Any], Any], chunk: Any) -> Any:
        """A future. Its `cancel` keeps the chunk from starting, or else makes its `check_not_abandoned` raise."""

    def result(self, future: Any, /) -> Any:
        """Wait for it."""


def yield_to_requests() -> None:
    """Lower this thread's priority, so that the event loop gets a core at once. Only Linux keeps it per thread."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)


class Abandoned(Exception):
    """Nobody waits for the work any more."""


# Whoever runs a job or a chunk sets this on its thread.
IS_ABANDONED: ContextVar[Callable[[], bool]] = ContextVar("is_abandoned", default=lambda: False)


def check_not_abandoned() -> None:
    """For a long chunk, between its steps, and for a job that waits for one: a waiting generator cannot be closed."""
    if IS_ABANDONED.get()():
        raise Abandoned


def run_until(is_abandoned: Callable[[], bool], function: Callable[[Chunk], Result], chunk: Chunk) -> Result:
    token = IS_ABANDONED.set(is_abandoned)
    try:
        return function(chunk)
    finally:
        IS_ABANDONED.reset(token)


class Submitted(NamedTuple):
    future: Future[Any]
    stop: threading.Event

    def cancel(self) -> None:
        self.future.cancel()
        self.stop.set()


class Threads:
    def __init__(self, count: int) -> None:
        self.window = 2 * count + 1
        self.pool = ThreadPoolExecutor(count, "lotwise-chunk", yield_to_requests)

    def submit(self, function: Callable[[Any], Any], chunk: Any) -> Submitted:
        stop = threading.Event()
        return Submitted(self.pool.submit(run_until, stop.is_set, function, chunk), stop)

    def result(self, submitted: Submitted, /) -> Any:
        while not wait([submitted.future], STOP_CHECK_SECONDS).done:
            check_not_abandoned()
        return submitted.future.result()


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
    """Closing the generator cancels the chunks in flight. `function` must be pure: a cluster may run it twice."""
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
