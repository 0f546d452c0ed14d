"""Run work off the event loop: light work at once, and a heavy job until its client leaves or stops reading."""

import asyncio
import threading
import time
from collections import deque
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
from ..runtime.workers import IS_ABANDONED, Abandoned, backend_for
from ..wire import Json
from .call import Call
from .media import JSON, NDJSON

PIECE = 1 << 18  # bytes in one write
# Keeps a quiet stream from looking dead to a proxy or a client. JSON allows a space before the next line's value,
# where an empty line would break simple readers.
HEARTBEAT = b" "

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


async def stop_when_client_leaves(receive: Receive, stop: threading.Event) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
    stop.set()


class JobResponse(Response):
    """Heavy work. The body is read only once there is a slot, so that waiting requests take no memory.

    `job_for` is a generator function of the body, so that all of its work, parsing included, runs on the job's thread.
    """

    def __init__(self, call: Call, reply: Reply, job_for: Callable[[bytes], Job]) -> None:
        super().__init__()
        self.call, self.reply, self.job_for = call, reply, job_for
        self.started = False
        self.last_write = time.monotonic()
        self.stop = threading.Event()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async with self.call.server.heavy.slot():
            job = self.job_for(await self.call.read())
            # One thread, so that closing the job waits for the step under way.
            thread = ThreadPoolExecutor(1, "lotwise-job", IS_ABANDONED.set, (self.stop.is_set,))
            watch = asyncio.ensure_future(stop_when_client_leaves(receive, self.stop))
            try:
                await (self.stream if self.reply.streamed else self.send_whole)(job, thread, send)
            except Abandoned:
                raise ClientDisconnect from None
            except LotwiseError as error:
                if self.started:
                    raise CutShort(error.code) from None
                raise
            finally:
                watch.cancel()
                self.stop.set()
                thread.submit(job.close)
                thread.shutdown(wait=False)

    async def next_step(self, job: Job, thread: ThreadPoolExecutor, send: Send) -> bytes | None:
        """What the job yields next, or None at its end."""
        step = asyncio.get_running_loop().run_in_executor(thread, next, job, None)
        try:
            while self.started and self.reply.media_type == NDJSON and not step.done():
                until_heartbeat = self.last_write + self.call.settings.heartbeat_seconds - time.monotonic()
                if until_heartbeat > 0:
                    await asyncio.wait([step], timeout=until_heartbeat)
                else:
                    await self.write(send, HEARTBEAT)
            data = await step
        finally:
            step.cancel()
            del step  # its error refers to this frame, and that cycle would keep the whole request in memory
        if self.stop.is_set():
            raise Abandoned
        return data

    async def stream(self, job: Job, thread: ThreadPoolExecutor, send: Send) -> None:
        while (data := await self.next_step(job, thread, send)) is not None:
            if not self.started:
                # A cluster that is down gets its 503 now, while an error can still be the answer.
                await asyncio.to_thread(backend_for, self.call.settings)
                await self.start(send)
            await self.write(send, data)
        await self.start(send)
        await send({"type": "http.response.body", "body": b""})

    async def send_whole(self, job: Job, thread: ThreadPoolExecutor, send: Send) -> None:
        held: deque[bytes] = deque()
        while (data := await self.next_step(job, thread, send)) is not None:
            if data:
                held.append(data)
        size = sum(map(len, held))
        self.reply.headers["content-length"] = str(size)
        await self.start(send)
        while size > PIECE:
            size -= len(held[0])
            await self.write(send, held.popleft())
        await send({"type": "http.response.body", "body": b"".join(held)})

    async def start(self, send: Send) -> None:
        if self.started:
            return
        self.started = True
        charset = "; charset=utf-8" if self.reply.media_type.startswith("text/") else ""
        headers = {"content-type": self.reply.media_type + charset, **self.reply.headers}
        raw = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
        await send({"type": "http.response.start", "status": 200, "headers": raw})
        if self.reply.streamed:  # compression holds the headers back until some body follows
            await send({"type": "http.response.body", "body": b"", "more_body": True})

    async def write(self, send: Send, data: bytes) -> None:
        """In pieces, since the server waits for the reader only before a write."""
        for offset in range(0, len(data), PIECE):
            try:
                async with asyncio.timeout(self.call.settings.stall_seconds):
                    await send({"type": "http.response.body", "body": data[offset : offset + PIECE], "more_body": True})
            except TimeoutError:
                raise CutShort("stalled_reader") from None
            self.last_write = time.monotonic()
