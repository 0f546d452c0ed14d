"""Assemble the application."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from fastapi.telemetry import TelemetryConfig
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from ..errors import LotwiseError
from ..runtime.settings import Settings, from_environment
from .compression import CompressAnswers
from .observe import Observe
from .openapi import specification
from .problems import on_error, on_invalid_query, on_routing_error, pass_on
from .routes import ROUTES
from .state import ServerState

# `Observe` keeps the log and the metrics. FastAPI's own would record errors' messages, which may quote a price.
NO_TELEMETRY = TelemetryConfig(tracing=False, metrics=False, logs=False)


@asynccontextmanager
async def lifespan(app: FastAPI) -> AsyncIterator[None]:
    """The solvers load on a thread, so that /healthz answers while they compile."""
    threading.Thread(target=app.state.server.readiness.warm_up, name="lotwise-warm-up", daemon=True).start()
    yield


def answer_headers() -> list[str]:
    """Every header that the specification promises, which a page of another origin must be allowed to read."""
    operations = (operation for path in specification()["paths"].values() for operation in path.values())
    responses = (response for operation in operations for response in operation["responses"].values())
    return sorted({"X-Request-ID", *(name for response in responses for name in response.get("headers", ()))})


def with_cors(app: ASGIApp, origins: tuple[str, ...]) -> ASGIApp:
    return CORSMiddleware(
        app,
        allow_origins=origins,
        allow_methods=["GET", "HEAD", "POST"],
        allow_headers=["Authorization", "Content-Encoding", "Content-Type", "X-Request-ID"],
        expose_headers=answer_headers(),
    )


def with_head(app: ASGIApp) -> ASGIApp:
    """FastAPI does not answer HEAD where it answers GET. The server, which keeps its own scope, leaves the body out."""

    async def head_as_get(scope: Scope, receive: Receive, send: Send) -> None:
        await app({**scope, "method": "GET"} if scope.get("method") == "HEAD" else scope, receive, send)

    return head_as_get


def create_app(settings: Settings | None = None) -> ASGIApp:
    settings = settings or from_environment()
    api = FastAPI(docs_url=None, redoc_url=None, lifespan=lifespan, redirect_slashes=False, telemetry=NO_TELEMETRY)
    api.openapi = specification  # type: ignore[method-assign]
    api.state.server = ServerState(settings)
    api.router.routes += ROUTES  # in one list, since a route of an included router is looked up twice
    api.add_exception_handler(LotwiseError, on_error)
    api.add_exception_handler(RequestValidationError, on_invalid_query)
    api.add_exception_handler(HTTPException, on_routing_error)
    api.add_exception_handler(Exception, pass_on)

    app: ASGIApp = CompressAnswers(with_head(api))
    if settings.cors_origins:
        app = with_cors(app, settings.cors_origins)
    paths = {route.path for route in ROUTES if isinstance(route, APIRoute)}
    return Observe(app, frozenset({*paths, "/openapi.json"}), log_requests=settings.log_level == "info")
