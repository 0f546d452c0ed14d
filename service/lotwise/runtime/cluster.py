"""Chunks on dask.distributed. Imported only when LOTWISE_DASK_SCHEDULER is set."""

import pickle
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any
from uuid import uuid4

from .. import __version__
from ..errors import LotwiseError
from .workers import STOP_CHECK_SECONDS, check_not_abandoned, run_until

CONNECT_SECONDS = 5.0
MAX_WINDOW = 256  # chunks in flight, whose results the server may have to hold together
_clients: dict[str, Any] = {}
_connecting = threading.Lock()


def unavailable(reason: str) -> LotwiseError:
    return LotwiseError("cluster_unavailable", f"{reason} (LOTWISE_DASK_SCHEDULER)")


def is_cancelled() -> bool:
    """On a worker. Dask lets a cancelled task run on, and tells it only through the worker's own record of it.

    tests/runtime/test_cluster.py fails if that record changes.
    """
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is None or bool(task.state == "cancelled")


def run_packed(version: str, packed: bytes) -> Any:
    """On a worker. The task is packed because Dask would rewrite the tuples and dicts in its arguments."""
    if version != __version__:
        raise unavailable(f"a Dask worker runs Lotwise {__version__}, not {version}; install the same version")
    function, chunk = pickle.loads(packed)
    return run_until(is_cancelled, function, chunk)


class Cluster:
    def __init__(self, address: str, timeout: float) -> None:
        try:
            import distributed
        except ImportError:
            raise unavailable("Dask is not installed; install Lotwise with its dask extra, or unset this") from None
        self.address, self.timeout = address, timeout
        self.lost = (OSError, CancelledError, distributed.KilledWorker, distributed.client.ClosedClientError)
        with _connecting, self.reaching():
            client = _clients.get(address)
            if client is None or client.status != "running":
                if client is not None:
                    with suppress(Exception):
                        client.close(timeout=1)
                try:
                    client = distributed.Client(address, timeout=min(CONNECT_SECONDS, timeout), set_as_default=False)
                except ValueError:
                    raise unavailable(f"{address} is not an address such as tcp://127.0.0.1:8786") from None
            self.client = _clients[address] = client
            threads = client.sync(client.scheduler.ncores, callback_timeout=CONNECT_SECONDS)
        self.window = min(2 * sum(threads.values()) + 2, MAX_WINDOW)

    @contextmanager
    def reaching(self) -> Iterator[None]:
        try:
            yield
        except TimeoutError:
            reason = f"the Dask cluster at {self.address} did not answer in time; check its scheduler and workers"
            raise unavailable(reason) from None
        except self.lost:
            raise unavailable(f"cannot reach the Dask scheduler at {self.address}; start it, or unset this") from None

    def submit(self, function: Callable[[Any], Any], chunk: Any) -> Any:
        with self.reaching():
            packed = pickle.dumps((function, chunk))
            return self.client.submit(run_packed, __version__, packed, key=f"lotwise-{uuid4().hex}")

    def result(self, future: Any) -> Any:
        deadline = time.monotonic() + self.timeout
        with self.reaching():
            while time.monotonic() < deadline:
                with suppress(TimeoutError):
                    return future.result(STOP_CHECK_SECONDS)
                check_not_abandoned()
            raise TimeoutError
