"""Run the application under Uvicorn."""

import gc
import logging
import logging.config
import os
import sys
import tempfile
from contextlib import ExitStack

import uvicorn
from starlette.types import ASGIApp

from ..runtime.cores import usable_cores
from ..runtime.settings import from_environment
from .logs import configuration
from .protocol import Protocol

LOOPBACK = ("127.0.0.1", "localhost", "::1")
WORKER_SILENCE_SECONDS = 60  # after Uvicorn's 5, a busy machine would kill each new worker while it imports
SWITCH_SECONDS = 0.0002  # how long a batch's thread may keep the GIL from a single request
OBJECTS_BETWEEN_COLLECTIONS = 50_000  # at Python's default of 700, collecting takes a sixth of a large batch's time


def worker_app() -> ASGIApp:
    from .app import create_app

    sys.setswitchinterval(SWITCH_SECONDS)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    app = create_app()
    gc.freeze()  # a full collection would otherwise walk every imported module, and pause all requests
    return app


def serve(host: str, port: int, workers: int) -> None:
    settings = from_environment()
    logs = configuration(settings.log_level)
    logging.config.dictConfig(logs)
    if host not in LOOPBACK and not settings.api_keys:
        logging.getLogger("lotwise").warning("Listening beyond this machine without LOTWISE_API_KEYS.")
    with ExitStack() as cleanup:
        if workers > 1:
            from .readiness import load_solvers

            load_solvers()  # compile once, not once in each worker
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = cleanup.enter_context(tempfile.TemporaryDirectory("-lotwise"))
            os.environ.setdefault("LOTWISE_THREADS", str(max(usable_cores() // workers, 1)))
        uvicorn.run(
            f"{__name__}:worker_app",
            factory=True,
            host=host,
            port=port,
            workers=workers,
            log_config=logs,
            access_log=False,
            server_header=False,
            proxy_headers=False,
            http=Protocol,
            ws="none",
            timeout_worker_healthcheck=WORKER_SILENCE_SECONDS,
            timeout_keep_alive=settings.keep_alive_seconds,
            timeout_graceful_shutdown=settings.shutdown_seconds,
        )
