"""/swagger.json. Unlike openapi.json it must state the service's address, which it takes from the request."""

import re

import orjson
from fastapi import APIRouter, Request, Response

from ..media import JSON

SCHEME = re.compile("https?")
HOST = re.compile(r"[\w.-]+(:\d+)?", re.ASCII)  # version 2.0 has no way to write an IPv6 address
PREFIX = re.compile(r"(/[\w.~%-]+)+", re.ASCII)

router = APIRouter(include_in_schema=False)


def usable_header(request: Request, name: str, form: re.Pattern[str]) -> str:
    """Each proxy on the way may add a value, and the first is what the caller used."""
    value = request.headers.get(name, "").partition(",")[0].strip().rstrip("/")
    return value if form.fullmatch(value) else ""


@router.get("/swagger.json")
def swagger_json(request: Request) -> Response:
    from ..swagger import swagger  # it is built from the routes

    document = swagger(
        scheme=usable_header(request, "x-forwarded-proto", SCHEME) or "http",
        host=usable_header(request, "x-forwarded-host", HOST) or usable_header(request, "host", HOST) or "localhost",
        prefix=usable_header(request, "x-forwarded-prefix", PREFIX),
        needs_key=bool(request.app.state.server.keys),
    )
    # Any caller can send those headers, so no cache may keep the answer for another.
    return Response(orjson.dumps(document), media_type=JSON, headers={"Cache-Control": "no-store"})
