"""The outermost middleware: a request id, a log line and metrics for each request, and no traceback for any."""

import re
import secrets
import time
from functools import cache
from itertools import count
from typing import Any

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..errors import LotwiseError
from .jobs import CutShort
from .logs import RequestLog, about_exception, write_line
from .metrics import ABORTED, REQUESTS, SECONDS
from .problems import problem

USABLE_ID = re.compile(rb"[\w.:-]{1,100}")
METHODS = {"GET", "POST", "HEAD", "OPTIONS"}
LIST_HEADERS = {b"accept", b"accept-encoding", b"content-encoding"}
CLIENT_LEFT = 499
NO_SNIFF = (b"x-content-type-options", b"nosniff")


@cache
def meters(route: str, method: str, status: int) -> tuple[Any, Any]:
    return REQUESTS.labels(route, method, status), SECONDS.labels(route)


def by_name(lines: list[tuple[bytes, bytes]]) -> dict[bytes, bytes]:
    """Several lines of a header that holds a list are one list (RFC 9110, section 5.3)."""
    headers = dict(lines)
    if len(headers) < len(lines):
        for name in LIST_HEADERS & headers.keys():
            headers[name] = b", ".join(value for other, value in lines if other == name)
    return headers


class Observe:
    def __init__(self, app: ASGIApp, routes: frozenset[str], log_requests: bool) -> None:
        self.app, self.routes, self.log = app, routes, RequestLog() if log_requests else None
        self.prefix, self.serial = secrets.token_hex(6).encode(), count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        started, status = time.perf_counter(), 0
        scope["lotwise.headers"] = headers = by_name(scope["headers"])
        request_id = headers.get(b"x-request-id", b"")
        if not (request_id and USABLE_ID.fullmatch(request_id)):
            request_id = b"%b-%x" % (self.prefix, next(self.serial))

        def labelled(message: Message) -> Any:
            nonlocal status
            if not status:
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-request-id", request_id), NO_SNIFF]
            return send(message)

        try:
            await self.app(scope, receive, labelled)
        except ClientDisconnect:
            ABORTED.labels("client_left").inc()
        except Exception as error:
            # Once the answer has started, returning without its last chunk makes the server cut the connection.
            known = isinstance(error, CutShort)
            details = {"code": error.code} if isinstance(error, CutShort) else about_exception(error)
            write_line("warning" if known else "error", "failure", request_id=request_id.decode(), **details)
            if status:
                ABORTED.labels(details.get("code", "internal_error")).inc()
            else:
                message = f"Lotwise failed; report this with the request id {request_id.decode()}"
                await problem(LotwiseError("internal_error", message))(scope, receive, labelled)
        finally:
            seconds = time.perf_counter() - started
            route = scope["path"] if scope["path"] in self.routes else "other"
            method = scope["method"] if scope["method"] in METHODS else "other"
            requests, durations = meters(route, method, status or CLIENT_LEFT)
            requests.inc()
            durations.observe(seconds)
            if self.log:
                facts = {"request_id": request_id.decode(), "method": method, "route": route}
                self.log.add(facts | {"status": status or CLIENT_LEFT, "ms": int(seconds * 1e5) / 100})
