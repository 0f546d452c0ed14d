"""One request to a solving route."""

import asyncio
from typing import Any

from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope, Send

from ..errors import LotwiseError, too_large
from ..wire.parsing import parse_json
from .media import json_charset
from .service import Service

SLOWEST_UPLOAD = 100_000  # bytes a second, after the stall limit's grace


class Call:
    __slots__ = ("headers", "receive", "scope", "send", "service", "settings", "started")

    def __init__(self, service: Service, scope: Scope, receive: Receive, send: Send) -> None:
        self.scope, self.receive, self.send = scope, receive, send
        self.service, self.settings = service, service.settings
        self.started = False  # whether a job's answer has begun, and an error can no longer take its place
        self.headers: dict[bytes, bytes] = scope["lotwise.headers"]

    def header(self, name: bytes) -> str:
        return self.headers.get(name, b"").decode("latin-1")

    def check_size(self, size: int, heavy: bool) -> None:
        settings = self.settings
        single = not heavy and settings.max_item_body_bytes < settings.max_body_bytes
        limit = settings.max_item_body_bytes if single else settings.max_body_bytes
        if size > limit:
            setting = "max_item_body_bytes" if single else "max_body_bytes"
            raise too_large("", f"the body is larger than {limit:,} bytes; split the request", setting)

    def check_head(self, heavy: bool) -> None:
        """All that can be refused before the body is read."""
        if self.service.keys:
            self.service.check_key(self.headers.get(b"authorization", b""))
        self.check_size(int(self.headers.get(b"content-length") or 0), heavy)
        if self.headers.get(b"content-encoding", b"identity").lower() != b"identity":
            raise LotwiseError("unsupported_media_type", "the body must not be compressed; drop Content-Encoding")

    async def read(self, heavy: bool) -> bytes:
        parts, size = [], 0
        started, patience = asyncio.get_running_loop().time(), self.settings.stall_seconds
        try:
            async with asyncio.timeout_at(started + patience) as deadline:
                while True:
                    message = await self.receive()
                    if message["type"] == "http.disconnect":
                        raise ClientDisconnect
                    parts.append(message.get("body", b""))
                    size += len(parts[-1])
                    self.check_size(size, heavy)
                    if not message.get("more_body"):
                        return b"".join(parts)
                    now = asyncio.get_running_loop().time()
                    deadline.reschedule(patience + min(now, started + size / SLOWEST_UPLOAD))
        except TimeoutError:
            raise LotwiseError("request_timeout", "the body arrived too slowly (LOTWISE_STALL_SECONDS)") from None

    def parse(self, data: bytes) -> Any:
        return parse_json(data, self.settings, json_charset(self.header(b"content-type")))

    async def answer_json(self, data: bytes) -> None:
        headers = [(b"content-length", b"%d" % len(data)), (b"content-type", b"application/json")]
        await self.send({"type": "http.response.start", "status": 200, "headers": headers})
        await self.send({"type": "http.response.body", "body": data})
