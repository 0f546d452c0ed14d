"""lotwise.api.protocol leans on the insides of Uvicorn's protocol class. These fail if those change."""

import json
import socket
import time
from http.client import HTTPResponse

import pytest
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from lotwise.api import server as server_module
from tests.support import HARRIS_COST, harris, running

JAVAS_OFFER = "Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AAEAAEAAAAIAAAAB\r\n"
BODY = json.dumps(harris())


def post(headers="", chunked=False):
    sized = f"Content-Length: {len(BODY)}\r\n\r\n{BODY}"
    chunks = f"Transfer-Encoding: chunked\r\n\r\n{len(BODY):x}\r\n{BODY}\r\n0\r\n\r\n"
    return f"POST /optimize HTTP/1.1\r\nHost: x\r\n{headers}{chunks if chunked else sized}".encode()


def connect(server):
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=120)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection


def answer_on(connection):
    response = HTTPResponse(connection)
    response.begin()
    return json.loads(response.read())


def test_the_private_methods_are_still_there():
    assert callable(HttpToolsProtocol._should_upgrade)
    assert callable(HttpToolsProtocol._unset_keepalive_if_required)


@pytest.mark.parametrize("piece", [10_000, 60])
@pytest.mark.parametrize("chunked", [False, True])
def test_an_offer_to_upgrade_is_declined_on_any_request(server, piece, chunked):
    websocket = "Connection: upgrade\r\nUpgrade: websocket\r\n"
    with connect(server) as connection:
        for headers in ("", JAVAS_OFFER, JAVAS_OFFER, "", websocket, JAVAS_OFFER + "Connection: close\r\n"):
            request = post(headers, chunked)
            for start in range(0, len(request), piece):
                connection.sendall(request[start : start + piece])
                time.sleep(0.002)
            assert answer_on(connection)["total_cost"] == pytest.approx(HARRIS_COST)
    assert "upgrade" not in server.log().lower()


def test_offers_in_one_packet_are_each_answered(server):
    with connect(server) as connection:
        connection.sendall(post(JAVAS_OFFER) * 2 + post("Connection: close\r\n"))
        assert connection.makefile("rb").read().count(b"HTTP/1.1 200") == 3


def test_connections_outlast_a_load_balancers_minute(monkeypatch):
    options = {}
    monkeypatch.setattr(server_module.uvicorn, "run", lambda _, **given: options.update(given))
    monkeypatch.setattr(server_module.logging.config, "dictConfig", lambda _: None)
    server_module.serve("127.0.0.1", 0, 1)
    assert options["timeout_keep_alive"] == 75


def test_slow_headers_are_ended_and_no_other_wait_counts_against_them():
    def outlast_the_limit():
        with connect(server) as slow:
            slow.sendall(b"POST /optimize HTTP/1.1\r\n")
            problem = answer_on(slow)
        assert (problem["code"], "LOTWISE_HEADER_SECONDS" in problem["detail"]) == ("request_timeout", True)

    with running(header_seconds=0.3, daily=False) as server, connect(server) as kept:
        kept.sendall(post())
        answer_on(kept)
        outlast_the_limit()  # between two requests
        kept.sendall(post()[:-10])
        outlast_the_limit()  # within a body
        kept.sendall(post()[-10:])
        assert answer_on(kept)["total_cost"] == pytest.approx(HARRIS_COST)
        kept.sendall(b"GET /healthz HTTP/1.1\r\n")
        assert answer_on(kept)["code"] == "request_timeout"


def test_a_connection_that_never_speaks_is_ended():
    with running(keep_alive_seconds=1, daily=False) as server, connect(server) as silent:
        silent.settimeout(60)  # less than the default keep-alive
        assert silent.recv(1) == b""
