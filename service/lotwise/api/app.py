"""Assemble the application."""

import threading
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager

from fastapi import FastAPI
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from ..runtime.settings import Settings, from_environment
from . import info, pages
from .call import Call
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
    service = Service(settings)
    pages_and_info = FastAPI(docs_url=None, redoc_url=None, lifespan=lifespan, redirect_slashes=False)
    pages_and_info.openapi = specification  # type: ignore[method-assign]
    pages_and_info.state.service = service
    pages_and_info.include_router(info.router)
    pages_and_info.include_router(pages.router)
    pages_and_info.add_exception_handler(HTTPException, on_error)
    operations = {operation.path: operation for operation in OPERATIONS}

    def route(scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        operation = operations.get(scope.get("path", ""))
        return operation(Call(service, scope, receive, send)) if operation else pages_and_info(scope, receive, send)

    app: ASGIApp = route
    if settings.cors_origins:
        app = CORSMiddleware(
            app,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Type", "X-Request-ID"],
            expose_headers=["Retry-After", "X-Request-ID", *(name for h in RESPONSE_HEADERS.values() for name in h)],
        )
    return Observe(app, frozenset((*OTHER_ROUTES, *operations)), log_requests=settings.log_level == "info")
