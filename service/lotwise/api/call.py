"""One request to a solving route. Its body is read and parsed when the route asks, within the route's limits."""

import asyncio
from collections.abc import Callable
from typing import Any, NamedTuple

from starlette.requests import Request

from ..errors import LotwiseError, invalid, too_large
from ..runtime.settings import Settings
from ..wire.parsing import ValueLimit, limit_for_items, parse_json
from .compression import GZIP_START, is_gzip, unpack
from .media import JSON, json_charset
from .state import ServerState

SLOWEST_UPLOAD = 100_000  # bytes a second, after the stall limit's grace


class Limits(NamedTuple):
    body_setting: str  # the name of the setting that bounds the body's bytes
    values: Callable[[Settings], ValueLimit] = limit_for_items

    def size_setting(self, settings: Settings) -> str:
        """Once max_body_bytes is set, it bounds every body."""
        is_set = "max_body_bytes" in settings.model_fields_set
        if is_set and settings.max_body_bytes <= getattr(settings, self.body_setting):
            return "max_body_bytes"
        return self.body_setting


ONE_ITEM = Limits("max_item_body_bytes")
MANY_ITEMS = Limits("max_body_bytes")


class Call(Request):
    def __init__(self, request: Request, limits: Limits) -> None:
        super().__init__(request.scope, request.receive)
        self.limits = limits
        self.server: ServerState = request.app.state.server
        self.settings = self.server.settings
        self.raw_headers: dict[bytes, bytes] = request.scope["lotwise.headers"]
        self.answer_type = JSON  # the media type that the caller chose
        self.announced_size = int(self.raw_headers.get(b"content-length") or 0)
        self.size_setting = limits.size_setting(self.settings)
        self.is_compressed = False

    def header(self, name: bytes) -> str:
        return self.raw_headers.get(name, b"").decode("latin-1")

    def check_size(self, size: int) -> None:
        if size > (limit := getattr(self.settings, self.size_setting)):
            raise too_large("", f"the body is larger than {limit:,} bytes; split the request", self.size_setting)

    def check_head(self) -> None:
        if self.server.keys:
            self.server.check_key(self.raw_headers.get(b"authorization", b""))
        self.check_size(self.announced_size)
        self.is_compressed = b"content-encoding" in self.raw_headers and is_gzip(self.header(b"content-encoding"))

    async def read(self) -> bytes:
        """The limit on size holds for the body as it is sent, and again as it is unpacked."""
        data = await self.read_as_sent()
        if self.is_compressed:
            return await asyncio.to_thread(unpack, data, self.check_size)
        if data.startswith(GZIP_START):
            raise invalid("", "the body is compressed; send it with Content-Encoding: gzip")
        return data

    async def read_as_sent(self) -> bytes:
        loop = asyncio.get_running_loop()
        parts: list[bytes] = []
        size = 0
        started, patience = loop.time(), self.settings.stall_seconds
        try:
            async with asyncio.timeout_at(started + patience) as deadline:
                async for part in self.stream():
                    parts.append(part)
                    size += len(part)
                    self.check_size(size)
                    if part and size != self.announced_size:  # most bodies come in one part, and need no second timer
                        deadline.reschedule(patience + min(loop.time(), started + size / SLOWEST_UPLOAD))
        except TimeoutError:
            raise LotwiseError("request_timeout", "the body arrived too slowly (LOTWISE_STALL_SECONDS)") from None
        return b"".join(parts)

    def parse(self, data: bytes) -> Any:
        return parse_json(data, self.settings, json_charset(self.header(b"content-type")), self.limits.values)
