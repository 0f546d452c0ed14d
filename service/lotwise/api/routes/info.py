"""The routes that say what the service is, and how it is doing. None needs a key."""

import orjson
from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse

from lotwise_schemas import Health, ModelList

from ...cycle.models import list_models
from ..media import JSON
from ..metrics import exposition
from ..problems import error_response

router = APIRouter()


@router.get("/models", operation_id="list_models", response_model=ModelList, summary="List the models", tags=["info"])
async def models() -> Response:
    """What each model is for, its parameters, and runnable examples."""
    return Response(orjson.dumps(list_models()), media_type=JSON)


@router.get("/healthz", operation_id="health", summary="Check that the process is alive", tags=["info"])
async def health() -> Health:
    return Health(status="ok")


@router.get(
    "/readyz",
    operation_id="ready",
    summary="Check that the solvers are ready",
    tags=["info"],
    responses={503: error_response(503)},
)
async def ready(request: Request) -> Health:
    """503 until both solvers have loaded, and each has answered a known item correctly."""
    request.app.state.server.readiness.check_all()
    return Health(status="ready")


@router.get("/metrics", operation_id="metrics", response_class=PlainTextResponse, summary="Get metrics", tags=["info"])
def metrics() -> Response:
    """In the Prometheus text format."""
    return Response(exposition(), media_type="text/plain; version=0.0.4")
