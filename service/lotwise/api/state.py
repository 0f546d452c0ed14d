"""What the routes of one server share: its settings, its keys, its gates, and whether the solver is ready."""

import asyncio
import hashlib
import hmac
import threading
from math import isclose, sqrt

from ..cycle.optimize import optimize_body
from ..errors import LotwiseError
from ..runtime.settings import Settings
from .gate import Gate
from .logs import about_exception, write_line

LIGHT_SLOTS, LIGHT_PLACES = 4, 64
HARRIS = {
    "model": "general",
    "parameters": {"ordering_cost": 8, "unit_cost": 1, "holding_cost": 0.225, "demand_rate": 1300},
}


def digest(key: bytes) -> bytes:
    """Keys are compared by digest, so that the time taken shows neither their text nor their length."""
    return hashlib.sha256(key).digest()


class ServerState:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.keys = [digest(key.get_secret_value().encode()) for key in settings.api_keys]
        self.heavy = Gate("heavy", settings.max_running, settings.max_queued, settings.queue_seconds)
        self.light = Gate("light", LIGHT_SLOTS, LIGHT_PLACES, settings.queue_seconds)
        self.ready = False
        self.warmed = threading.Event()

    def check_key(self, authorization: bytes) -> None:
        scheme, _, key = authorization.partition(b" ")
        offered = digest(key.strip())
        matches = sum(hmac.compare_digest(offered, known) for known in self.keys)
        if not matches or scheme.lower() != b"bearer":
            raise LotwiseError("unauthorized", "this service needs an API key; send Authorization: Bearer <key>")

    def warm_up(self) -> None:
        """Load or compile the kernel, and check it against Harris's formula."""
        try:
            self.ready = isclose(optimize_body(HARRIS, self.settings)["total_cost"], sqrt(2 * 8 * 0.225 * 1300))
            write_line(*(("info", "ready") if self.ready else ("error", "self_test_failed")))
        except Exception as error:
            write_line("error", "self_test_failed", **about_exception(error))
        finally:
            self.warmed.set()

    async def wait_until_ready(self) -> None:
        """A request that comes while the solver compiles waits for it."""
        for _ in range(1200):
            if self.warmed.is_set():
                break
            await asyncio.sleep(0.05)
        if not self.ready:
            raise self.not_ready()

    def not_ready(self) -> LotwiseError:
        state = "failed its self-test; see the log" if self.warmed.is_set() else "is loading; try again shortly"
        return LotwiseError("not_ready", f"the solver {state}")
