"""One request to a solving route. Its body is read and parsed when the route asks, within the route's limits."""

import asyncio
from collections.abc import Callable
from typing import Any, NamedTuple

from starlette.requests import Request

from ..errors import LotwiseError, too_large
from ..runtime.settings import Settings
from ..wire.parsing import ValueLimit, limit_for_items, parse_json
from .compression import is_gzip, unpack
from .media import JSON, json_charset
from .state import ServerState

SLOWEST_UPLOAD = 100_000  # bytes a second, after the stall limit's grace


class Limits(NamedTuple):
    body_setting: str  # the name of the setting that bounds the body's bytes; max_body_bytes does too, once it is set
    values: Callable[[Settings], ValueLimit] = limit_for_items


ONE_ITEM = Limits("max_item_body_bytes")
MANY_ITEMS = Limits("max_body_bytes")


class Call:
    def __init__(self, request: Request, limits: Limits) -> None:
        self.request, self.limits = request, limits
        self.server: ServerState = request.app.state.server
        self.settings = self.server.settings
        self.headers: dict[bytes, bytes] = request.scope["lotwise.headers"]
        self.form = JSON  # the media type of the answer
        self.is_compressed = False

    def header(self, name: bytes) -> str:
        return self.headers.get(name, b"").decode("latin-1")

    def check_size(self, size: int) -> None:
        setting, settings = self.limits.body_setting, self.settings
        if "max_body_bytes" in settings.model_fields_set and getattr(settings, setting) >= settings.max_body_bytes:
            setting = "max_body_bytes"
        if size > (limit := getattr(self.settings, setting)):
            raise too_large("", f"the body is larger than {limit:,} bytes; split the request", setting)

    def check_head(self) -> None:
        if self.server.keys:
            self.server.check_key(self.headers.get(b"authorization", b""))
        self.check_size(int(self.headers.get(b"content-length") or 0))
        self.is_compressed = b"content-encoding" in self.headers and is_gzip(self.header(b"content-encoding"))

    async def read(self) -> bytes:
        """The limit on size holds for the body as it is sent, and again as it is unpacked."""
        data = await self.receive()
        return await asyncio.to_thread(unpack, data, self.check_size) if self.is_compressed else data

    async def receive(self) -> bytes:
        loop = asyncio.get_running_loop()
        parts: list[bytes] = []
        size, announced = 0, int(self.headers.get(b"content-length") or 0)
        started, patience = loop.time(), self.settings.stall_seconds
        try:
            async with asyncio.timeout_at(started + patience) as deadline:
                async for part in self.request.stream():
                    parts.append(part)
                    size += len(part)
                    self.check_size(size)
                    if part and size != announced:  # most bodies come in one part, and need no second timer
                        deadline.reschedule(patience + min(loop.time(), started + size / SLOWEST_UPLOAD))
        except TimeoutError:
            raise LotwiseError("request_timeout", "the body arrived too slowly (LOTWISE_STALL_SECONDS)") from None
        return b"".join(parts)

    def parse(self, data: bytes) -> Any:
        return parse_json(data, self.settings, json_charset(self.header(b"content-type")), self.limits.values)
