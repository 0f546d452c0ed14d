"""Every error as RFC 9457 problem+json."""

from http import HTTPStatus

import orjson
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from ..errors import STATUS, Fault, LotwiseError, of_faults, printable
from ..files.items import MissingColumns
from ..wire import Json

MEDIA_TYPE = "application/problem+json"
HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    503: {"Retry-After": "2"},
    408: {"Connection": "close"},
}
CODES = {status: code for code, status in reversed(STATUS.items())}
MEANINGS = {
    401: "`unauthorized`: the server needs an API key.",
    406: "`not_acceptable`",
    408: "`request_timeout`: the request arrived too slowly.",
    413: "`too_large`: the input is past a limit.",
    415: "`unsupported_media_type`",
    422: "`invalid_request`, or `infeasible` if the constraints leave no policy.",
    500: "`internal_error`",
    503: "`overloaded`, `not_ready` or `cluster_unavailable`. Try again after Retry-After.",
}


def error_response(status: int) -> Json:
    """As the specification describes it."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    retry = {"headers": {"Retry-After": {"description": "Seconds.", "schema": {"type": "integer"}}}}
    return {"description": MEANINGS[status], "content": content, **(retry if status == 503 else {})}


ERROR_RESPONSES: dict[int | str, Json] = {status: error_response(status) for status in MEANINGS}


def problem(error: LotwiseError) -> Response:
    body = {
        "type": "about:blank",
        "title": HTTPStatus(error.status).phrase,
        "status": error.status,
        "detail": error.message,
        "code": error.code,
        "errors": error.errors,
    }
    if isinstance(error, MissingColumns):
        body["columns"] = [column.model_dump(exclude_unset=True) for column in error.columns]
    return Response(orjson.dumps(body), error.status, HEADERS.get(error.status), MEDIA_TYPE)


async def on_error(_: Request, error: Exception) -> Response:
    assert isinstance(error, LotwiseError)
    return problem(error)


async def on_invalid_query(_: Request, error: Exception) -> Response:
    """FastAPI validates only queries here. The place of each fault is "query", and then the parameter."""
    assert isinstance(error, RequestValidationError)
    messages: dict[str, str] = {}
    for fault in error.errors():  # an optional parameter fails once for its type, and once more for not being null
        messages.setdefault(printable(fault["loc"][1]), fault["msg"])
    return problem(of_faults([Fault(field=name, message=message) for name, message in messages.items()]))


async def pass_on(_: Request, error: Exception) -> Response:
    """To `Observe`, which logs the failure and answers with the request's id, where Starlette would answer in text."""
    try:
        raise error
    finally:
        del error  # it refers to this frame, and that cycle would keep an abandoned request in memory


async def on_routing_error(_: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    status, headers = error.status_code, dict(error.headers or {})
    if headers.get("Allow") == "GET":
        headers["Allow"] = "GET, HEAD"
    messages = {404: "there is nothing at this path; see /docs", 405: f"this path takes {headers.get('Allow')}"}
    code = CODES.get(status, "invalid_request")
    response = problem(LotwiseError(code, messages.get(status, error.detail), status=status))
    response.headers.update(headers)
    return response
