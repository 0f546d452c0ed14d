"""Run long work off the event loop, and stop it when its client leaves or stops reading."""

import asyncio
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from starlette.requests import ClientDisconnect

from ..errors import LotwiseError
from .call import Call

PIECE = 1 << 18

# Each step of a job is short, and between two of them it can be stopped. A step may yield nothing.
Job = Generator[bytes, None, None]


@dataclass
class Reply:
    """A job may add headers until its first bytes are sent. Unless `streamed`, none are until it has ended well."""

    media_type: str
    streamed: bool = False
    headers: dict[str, str] = field(default_factory=dict)


async def start(call: Call, reply: Reply) -> None:
    charset = "; charset=utf-8" if reply.media_type.startswith("text/") else ""
    headers = {"content-type": reply.media_type + charset, **reply.headers}
    raw = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
    call.started = True
    await call.send({"type": "http.response.start", "status": 200, "headers": raw})


async def write(call: Call, data: bytes) -> None:
    """In pieces, since the server waits for the reader only before a write."""
    for offset in range(0, len(data), PIECE):
        try:
            async with asyncio.timeout(call.settings.stall_seconds):
                await call.send(
                    {"type": "http.response.body", "body": data[offset : offset + PIECE], "more_body": True}
                )
        except TimeoutError:
            raise LotwiseError("stalled_reader", "the client stopped reading") from None


async def client_leaves(call: Call) -> None:
    while (await call.receive())["type"] != "http.disconnect":
        pass


async def run_job(call: Call, reply: Reply, job: Job) -> None:
    loop = asyncio.get_running_loop()
    held: list[bytes] = []
    thread = ThreadPoolExecutor(1, "lotwise-job")  # one, so that closing the job waits for the step under way
    gone = asyncio.ensure_future(client_leaves(call))
    try:
        while (data := await loop.run_in_executor(thread, next, job, None)) is not None:
            if gone.done():
                raise ClientDisconnect
            if not reply.streamed:
                held.append(data)
                continue
            if not call.started:
                await start(call, reply)
            await write(call, data)
        if not call.started:
            reply.headers["content-length"] = str(sum(map(len, held)))
            await start(call, reply)
        held.reverse()
        while held:
            await write(call, held.pop())
        await call.send({"type": "http.response.body", "body": b""})
    finally:
        gone.cancel()
        thread.submit(job.close)
        thread.shutdown(wait=False)


async def run_heavy(call: Call, reply: Reply, job_for: Callable[[bytes], Job]) -> None:
    """The body is read only once there is a slot, so that waiting requests take no memory."""
    async with call.service.heavy.slot():
        await run_job(call, reply, job_for(await call.read(heavy=True)))


async def run_light(call: Call, work: Callable[[], bytes]) -> None:
    async with call.service.light.slot():
        data = await asyncio.to_thread(work)
    await call.answer_json(data)
