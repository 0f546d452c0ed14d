"""Gzip, for bodies and for answers."""

import gzip
import io
import zlib
from collections.abc import Callable

from starlette.middleware.gzip import DEFAULT_EXCLUDED_CONTENT_TYPES, GZipResponder
from starlette.types import ASGIApp, Receive, Scope, Send

from ..errors import LotwiseError, invalid
from .media import XLSX, accepts_gzip

SMALLEST_COMPRESSED = 4096  # bytes. The answer for one item is smaller, and would gain no time
LEVEL = 1  # the higher levels take longer to compress an answer than the solver takes to find it
ALREADY_COMPRESSED = (*DEFAULT_EXCLUDED_CONTENT_TYPES, XLSX)
GZIP_START = b"\x1f\x8b"  # no text or workbook starts so
BLOCK = 1 << 20  # bytes unpacked between two checks of the size


def is_gzip(content_encoding: str) -> bool:
    codings = [name for name in content_encoding.lower().replace(",", " ").split() if name != "identity"]
    if codings not in ([], ["gzip"], ["x-gzip"]):
        message = "the body must be plain, or compressed once with gzip; change or drop Content-Encoding"
        raise LotwiseError("unsupported_media_type", message)
    return bool(codings)


def unpack(data: bytes, check_size: Callable[[int], None]) -> bytes:
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while block := file.read(BLOCK):
                check_size(unpacked.tell() + len(block))
                unpacked.write(block)
    except EOFError:
        raise invalid("", "the gzip body is cut short; send it again") from None
    except (gzip.BadGzipFile, zlib.error):
        raise invalid("", "the body is not valid gzip; compress it again, or drop Content-Encoding") from None
    return unpacked.getvalue()


class CompressAnswers:
    """Starlette's responder flushes each piece of a stream. Its middleware would take `gzip;q=0` for a yes."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.app
        if scope["type"] == "http" and accepts_gzip(scope["lotwise.headers"].get(b"accept-encoding", b"")):
            app = GZipResponder(app, SMALLEST_COMPRESSED, LEVEL, exclude_content_types=ALREADY_COMPRESSED)
        await app(scope, receive, send)
