"""Two things that Uvicorn's fast protocol lacks: deadlines before a request's body, and declining an upgrade.

Uvicorn has no public way to add either, so this leans on the insides of its protocol class.
tests/api/test_protocol.py fails if they change.
"""

import asyncio

import httptools
from uvicorn.protocols.http.httptools_impl import STATUS_LINE, HttpToolsProtocol

from ..errors import LotwiseError
from ..runtime.settings import from_environment
from .problems import problem


class Protocol(HttpToolsProtocol):
    is_reading_head = False
    head_deadline: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.set_deadline()

    def connection_lost(self, exc: Exception | None) -> None:
        self.cancel_head_deadline()
        self._unset_keepalive_if_required()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        try:
            while data:
                data = self.parse(data)
        except httptools.HttpParserError:
            message = "Invalid HTTP request received."
            self.logger.warning(message)
            self.send_400_response(message)
        else:
            self.set_deadline()

    # Java's HttpClient offers HTTP/2 by default, and the parser skips the body of any request that offers an upgrade.

    def parse(self, data: bytes) -> bytes:
        """Returns what must be parsed again: a request that offered an upgrade, without the offer."""
        try:
            self.parser.feed_data(data)
        except httptools.HttpParserUpgrade as upgrade:
            if self._should_upgrade():  # otherwise it is a CONNECT, which the application refuses
                head, end_of_head = self.head_without_offer(), upgrade.args[0]
                self.parser = httptools.HttpRequestParser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)  # as Uvicorn's own is set
                return head + data[end_of_head:]
        return b""

    def _should_upgrade(self) -> bool:
        """While this is true, Uvicorn does not start the request."""
        return any(name == b"upgrade" for name, _ in self.headers)

    def head_without_offer(self) -> bytes:
        first = b"%b %b HTTP/%b" % (self.parser.get_method(), self.url, self.parser.get_http_version().encode())
        headers = (b"%b: %b" % (name, value) for name, value in self.headers if name != b"upgrade")
        return b"\r\n".join([first, *headers, b"", b""])

    # Uvicorn times a connection only from the end of an answer to the next byte.

    def on_message_begin(self) -> None:
        self.is_reading_head = True
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self.is_reading_head = False
        self.cancel_head_deadline()
        super().on_headers_complete()

    @property
    def is_answering(self) -> bool:
        return self.cycle is not None and not self.cycle.response_complete

    def set_deadline(self) -> None:
        """A head that arrives in one piece, as nearly all do, costs no timer."""
        if self.is_reading_head:
            if self.head_deadline is None:
                self.head_deadline = self.loop.call_later(from_environment().header_seconds, self.on_late_head)
        elif not self.is_answering:
            self.timeout_keep_alive_task = self.loop.call_later(
                self.timeout_keep_alive, self.timeout_keep_alive_handler
            )

    def cancel_head_deadline(self) -> None:
        if self.head_deadline is not None:
            self.head_deadline.cancel()
            self.head_deadline = None

    def on_late_head(self) -> None:
        self.head_deadline = None
        if self.is_answering:  # an earlier request on this connection
            self.set_deadline()
        elif not self.transport.is_closing():
            late = problem(LotwiseError("request_timeout", "the headers arrived too slowly (LOTWISE_HEADER_SECONDS)"))
            headers = b"".join(b"%b: %b\r\n" % header for header in late.raw_headers)
            self.transport.write(STATUS_LINE[late.status_code] + headers + b"\r\n" + late.body)
            self.transport.close()
