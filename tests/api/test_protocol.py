"""lotwise.api.protocol leans on the insides of Uvicorn's protocol classes. These fail if those change."""

import httpx
import pytest
from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from tests.support import HARRIS_COST, grid, harris


def test_the_private_methods_are_still_there():
    assert callable(H11Protocol._unsupported_upgrade_warning)
    assert callable(HttpToolsProtocol._unset_keepalive_if_required)


def test_a_client_that_offers_http_2_as_java_does(server):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAEAAEAAAAIAAAAB"}
    with httpx.Client(base_url=server.url, headers=offer) as http:
        assert http.post("/optimize", json=harris()).json()["total_cost"] == pytest.approx(HARRIS_COST)
        assert http.post("/sweep", json=grid(9), headers={"Accept": "text/csv"}).text.count("\n") == 10
    assert "upgrade" not in server.log().lower()
