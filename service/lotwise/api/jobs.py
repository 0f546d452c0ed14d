"""Run work off the event loop: light work at once, and a heavy job until its client leaves or stops reading."""

import asyncio
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import orjson
from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from ..errors import LotwiseError
from ..runtime.settings import Settings
from ..wire import Json
from .call import Call
from .media import JSON

PIECE = 1 << 18  # bytes in one write

# Each step of a job is short, and between two of them it can be stopped. A step may yield nothing.
Job = Generator[bytes, None, None]


def json_response(answer: Json) -> Response:
    return Response(orjson.dumps(answer), media_type=JSON)


async def run_light(call: Call, work: Callable[[], Json]) -> Response:
    """For work of some milliseconds, which is not worth stopping."""
    async with call.server.light.slot():
        return await asyncio.to_thread(lambda: json_response(work()))


async def answer_with(call: Call, function: Callable[[Any, Settings], Json]) -> Response:
    """Light work from a JSON body to a JSON answer."""
    data = await call.read()
    return await run_light(call, lambda: function(call.parse(data), call.settings))


@dataclass
class Reply:
    """A job may add headers until its first bytes are sent. Unless `streamed`, none are until it has ended well."""

    media_type: str
    streamed: bool = False
    headers: dict[str, str] = field(default_factory=dict)


class CutShort(Exception):
    """An answer failed after its first bytes, when an error can no longer take its place."""

    def __init__(self, code: str) -> None:
        self.code = code


async def client_leaves(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


class JobResponse(Response):
    """Heavy work. The body is read only once there is a slot, so that waiting requests take no memory.

    `job_for` is a generator function of the body, so that all of its work, parsing included, runs on the job's thread.
    """

    def __init__(self, call: Call, reply: Reply, job_for: Callable[[bytes], Job]) -> None:
        super().__init__()
        self.call, self.reply, self.job_for = call, reply, job_for
        self.started = False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async with self.call.server.heavy.slot():
            job = self.job_for(await self.call.read())
            thread = ThreadPoolExecutor(1, "lotwise-job")  # one, so that closing the job waits for the step under way
            gone = asyncio.ensure_future(client_leaves(receive))
            try:
                await self.run(job, thread, gone, send)
            except LotwiseError as error:
                if self.started:
                    raise CutShort(error.code) from None
                raise
            finally:
                gone.cancel()
                thread.submit(job.close)
                thread.shutdown(wait=False)

    async def run(self, job: Job, thread: ThreadPoolExecutor, gone: "asyncio.Future[None]", send: Send) -> None:
        loop = asyncio.get_running_loop()
        held: list[bytes] = []
        while (data := await loop.run_in_executor(thread, next, job, None)) is not None:
            if gone.done():
                raise ClientDisconnect
            if self.reply.streamed:
                await self.start(send)
                await self.write(send, data)
            else:
                held.append(data)
        if not self.started:
            self.reply.headers["content-length"] = str(sum(map(len, held)))
            await self.start(send)
        held.reverse()
        while held:
            await self.write(send, held.pop())
        await send({"type": "http.response.body", "body": b""})

    async def start(self, send: Send) -> None:
        if self.started:
            return
        self.started = True
        charset = "; charset=utf-8" if self.reply.media_type.startswith("text/") else ""
        headers = {"content-type": self.reply.media_type + charset, **self.reply.headers}
        raw = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
        await send({"type": "http.response.start", "status": 200, "headers": raw})

    async def write(self, send: Send, data: bytes) -> None:
        """In pieces, since the server waits for the reader only before a write."""
        for offset in range(0, len(data), PIECE):
            try:
                async with asyncio.timeout(self.call.settings.stall_seconds):
                    await send({"type": "http.response.body", "body": data[offset : offset + PIECE], "more_body": True})
            except TimeoutError:
                raise CutShort("stalled_reader") from None
