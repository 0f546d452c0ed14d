"""HTTP/1.1 for clients that offer an upgrade to HTTP/2, as Java's HttpClient does by default.

Uvicorn's fast parser drops the body of such a request. Its other parser, h11, declines the offer and reads on, but
is too slow to use for every request. Uvicorn has no public way to change parsers, so this leans on the insides of its
protocol classes. tests/api/test_protocol.py fails if they change.
"""

from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


class DecliningProtocol(H11Protocol):
    def _unsupported_upgrade_warning(self) -> None:
        """It would be logged for every request."""


class Protocol(HttpToolsProtocol):
    """Hands a connection to h11 if its first bytes hold the offer."""

    fresh = True

    def data_received(self, data: bytes) -> None:
        fresh, self.fresh = self.fresh, False
        if fresh and b"\r\nupgrade: h2c" in data[:8192].lower():
            self._unset_keepalive_if_required()
            self.connections.discard(self)
            protocol = DecliningProtocol(self.config, self.server_state, self.app_state)
            protocol.connection_made(self.transport)
            self.transport.set_protocol(protocol)
            protocol.data_received(data)
        else:
            super().data_received(data)
