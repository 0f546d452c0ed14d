"""Prometheus metrics. Every label comes from a fixed set, and several workers share PROMETHEUS_MULTIPROC_DIR."""

import os
from contextlib import suppress
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest, multiprocess

REGISTRY = CollectorRegistry()
BUCKETS = (0.0005, 0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300)

REQUESTS = Counter("lotwise_requests", "Requests answered.", ["route", "method", "status"], registry=REGISTRY)
SECONDS = Histogram("lotwise_request_seconds", "Time to the last byte.", ["route"], buckets=BUCKETS, registry=REGISTRY)
ABORTED = Counter("lotwise_aborted", "Answers cut short.", ["reason"], registry=REGISTRY)
RUNNING = Gauge("lotwise_running", "Requests at work.", ["lane"], multiprocess_mode="livesum", registry=REGISTRY)
QUEUED = Gauge("lotwise_queued", "Requests waiting.", ["lane"], multiprocess_mode="livesum", registry=REGISTRY)


def forget_dead_workers(folder: str) -> None:
    """A worker that was killed would otherwise count as busy for ever."""
    for file in Path(folder).glob("gauge_livesum_*.db") if os.name == "posix" else ():
        pid = int(file.stem.rpartition("_")[2])
        try:
            os.kill(pid, 0)
        except ProcessLookupError:
            with suppress(FileNotFoundError):
                multiprocess.mark_process_dead(pid, folder)  # type: ignore[no-untyped-call]


def exposition() -> bytes:
    folder = os.environ.get("PROMETHEUS_MULTIPROC_DIR")
    if not folder:
        return generate_latest(REGISTRY)
    forget_dead_workers(folder)
    registry = CollectorRegistry()
    multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)
