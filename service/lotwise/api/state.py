"""What the routes of one server share: its settings, its keys, its gates, and whether the solvers are ready."""

import hashlib
import hmac

from ..errors import LotwiseError
from ..runtime.settings import Settings
from .gate import Gate
from .readiness import Readiness

LIGHT_SLOTS, LIGHT_PLACES = 4, 64


def digest(key: bytes) -> bytes:
    """Keys are compared by digest, so that the time taken shows neither their text nor their length."""
    return hashlib.sha256(key).digest()


class ServerState:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.keys = [digest(key.get_secret_value().encode()) for key in settings.api_keys]
        self.heavy = Gate("heavy", settings.max_running, settings.max_queued, settings.queue_seconds)
        self.light = Gate("light", LIGHT_SLOTS, LIGHT_PLACES, settings.queue_seconds)
        self.readiness = Readiness()

    def check_key(self, authorization: bytes) -> None:
        scheme, _, key = authorization.partition(b" ")
        offered = digest(key.strip())
        matches = sum(hmac.compare_digest(offered, known) for known in self.keys)
        if not matches or scheme.lower() != b"bearer":
            raise LotwiseError("unauthorized", "this service needs an API key; send Authorization: Bearer <key>")
