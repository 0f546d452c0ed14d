"""Every error as RFC 9457 problem+json."""

from http import HTTPStatus

import orjson
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from ..errors import STATUS, LotwiseError

MEDIA_TYPE = "application/problem+json"
HEADERS = {
    405: {"Allow": "POST"},
    401: {"WWW-Authenticate": "Bearer"},
    503: {"Retry-After": "2"},
    408: {"Connection": "close"},
}
ROUTING = {404: "there is nothing at this path; see /docs", 405: "this path does not take this method; see Allow"}
CODES = {status: code for code, status in reversed(STATUS.items())}


def problem(error: LotwiseError) -> Response:
    body = {
        "type": "about:blank",
        "title": HTTPStatus(error.status).phrase,
        "status": error.status,
        "detail": error.message,
        "code": error.code,
        "errors": error.errors,
    }
    return Response(orjson.dumps(body), error.status, HEADERS.get(error.status), MEDIA_TYPE)


async def on_error(_: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    status = error.status_code
    response = problem(
        LotwiseError(CODES.get(status, "invalid_request"), ROUTING.get(status, error.detail), status=status)
    )
    response.headers.update(error.headers or {})
    return response
