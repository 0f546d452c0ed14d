"""Admission to work that leaves the event loop: a few at a time, a bounded queue, and 503 for the rest."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from ..errors import LotwiseError
from .metrics import QUEUED, RUNNING


class Gate:
    def __init__(self, name: str, slots: int, places: int, patience: float) -> None:
        self.slots, self.capacity, self.patience = asyncio.Semaphore(slots), slots + places, patience
        self.admitted = 0
        self.running, self.queued = RUNNING.labels(name), QUEUED.labels(name)

    @asynccontextmanager
    async def slot(self) -> AsyncIterator[None]:
        overloaded = LotwiseError("overloaded", "the server is full; try again after the seconds in Retry-After")
        if self.admitted >= self.capacity:
            raise overloaded
        self.admitted += 1
        try:
            try:
                with self.queued.track_inprogress():
                    async with asyncio.timeout(self.patience):
                        await self.slots.acquire()
            except TimeoutError:
                raise overloaded from None
            try:
                with self.running.track_inprogress():
                    yield
            finally:
                self.slots.release()
        finally:
            self.admitted -= 1
