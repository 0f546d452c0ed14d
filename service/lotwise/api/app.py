"""Assemble the application."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.routing import Route
from starlette.types import ASGIApp

from ..settings import Settings, from_environment
from . import info, pages
from .observe import Observe
from .openapi import RESPONSE_HEADERS, specification
from .operations import OPERATIONS
from .problems import on_error
from .service import Service

OTHER_ROUTES = ("/", "/docs", "/openapi.json", "/models", "/healthz", "/readyz", "/metrics")


@asynccontextmanager
async def lifespan(app: FastAPI) -> AsyncIterator[None]:
    """The solver loads on a thread, so that /healthz answers while it compiles."""
    threading.Thread(target=app.state.service.warm_up, name="lotwise-warm-up", daemon=True).start()
    yield


def create_app(settings: Settings | None = None) -> ASGIApp:
    settings = settings or from_environment()
    app = FastAPI(docs_url=None, redoc_url=None, lifespan=lifespan, redirect_slashes=False)
    app.openapi = specification  # type: ignore[method-assign]
    app.state.service = Service(settings)
    app.router.routes[:0] = [Route(operation.path, operation, methods=["POST"]) for operation in OPERATIONS]
    app.include_router(info.router)
    app.include_router(pages.router)
    app.add_exception_handler(HTTPException, on_error)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Type", "X-Request-ID"],
            expose_headers=["Retry-After", "X-Request-ID", *(name for h in RESPONSE_HEADERS.values() for name in h)],
        )
    routes = frozenset((*OTHER_ROUTES, *(operation.path for operation in OPERATIONS)))
    app.add_middleware(Observe, routes=routes, log_requests=settings.log_level == "info")
    return app
