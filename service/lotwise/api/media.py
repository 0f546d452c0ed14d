"""Content-Type, Accept and Accept-Encoding."""

import re
from functools import lru_cache

from ..errors import LotwiseError

JSON, CSV, NDJSON = "application/json", "text/csv", "application/x-ndjson"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CHARSET = re.compile(r';\s*charset="?([^";\s]+)')
QUALITY = re.compile(r";\s*q=([01](?:\.[0-9]*)?|\.[0-9]+)")


@lru_cache(maxsize=64)
def split_type(header: str) -> tuple[str, str]:
    """The media type and its charset."""
    charset = CHARSET.search(header.lower())
    return header.partition(";")[0].strip().lower(), charset[1] if charset else ""


def json_charset(header: str) -> str:
    media_type, charset = split_type(header)
    if media_type not in (JSON, "", "text/json") and not media_type.endswith("+json"):
        raise LotwiseError("unsupported_media_type", "the body must be JSON; send Content-Type: application/json")
    return charset


def qualities(header: str) -> dict[str, float]:
    """How much the caller likes each entry of a header such as Accept, from 0 to 1."""
    entries = {}
    for part in header.lower().split(","):
        quality = QUALITY.search(part)
        entries[part.partition(";")[0].strip()] = float(quality[1]) if quality else 1.0
    return entries


@lru_cache(maxsize=64)
def accepts_gzip(accept_encoding: bytes) -> bool:
    codings = qualities(accept_encoding.decode("latin-1"))
    liking = codings.get("gzip", codings.get("*", 0.0))
    return liking > 0 and liking >= codings.get("identity", 0.0)


@lru_cache(maxsize=64)
def choose(accept: str, offered: tuple[str, ...]) -> str:
    """The offered type that the caller likes best. The most specific range decides, and then our order."""
    ranges = qualities(accept.strip(", \t") or "*/*")

    def liking(media_type: str) -> tuple[float, int]:
        patterns = ("*/*", media_type.partition("/")[0] + "/*", media_type)
        rank = max((rank for rank, pattern in enumerate(patterns) if pattern in ranges), default=-1)
        return (ranges[patterns[rank]] if rank >= 0 else 0.0), rank

    best = max(offered, key=liking)
    if not liking(best)[0]:
        raise LotwiseError("not_acceptable", f"this route answers in {', '.join(offered)}; put one in Accept")
    return best
