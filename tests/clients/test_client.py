from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from math import log

import httpx
import pytest

import lotwise
from lotwise import client as client_module
from tests.files.lists import as_text, assert_expected
from tests.support import HARRIS_COST, fields, free_port, grid, harris, refusal

OVERLOADED = {"type": "about:blank", "title": "", "status": 503, "detail": "full", "code": "overloaded", "errors": []}


def mocked(*responses, **options):
    replies = iter(responses)
    return lotwise.Client(transport=httpx.MockTransport(lambda _: next(replies)), **options)


def test_every_method_on_a_live_server(server):
    with lotwise.Client(server.url) as client:
        assert client.optimize(harris()).total_cost == pytest.approx(HARRIS_COST)
        assert client.evaluate({"item": harris(), "policy": {"order_quantity": 520}}).saving == pytest.approx(
            78.5 - HARRIS_COST
        )
        request = grid(5000, harris() | {"offers": [{"name": "a\u2028b", "unit_cost": 0.7}]})
        assert list(client.stream_sweep(request)) == client.sweep(request).points == lotwise.sweep(request).points
        assert client.batch({"items": [harris(), {}]}) == lotwise.batch({"items": [harris(), {}]})
        assert_expected(client.batch_file(as_text().encode(), set={"lead_time_days": 3}).model_dump())
        assert client.curves(harris()).stock[0].level == pytest.approx(304.04678)
        fit = client.fit_deterioration({"observations": [{"age_days": 365, "fraction_lost": 0.5}]})
        assert fit.deterioration_scale == pytest.approx(log(2))
        assert len(client.list_models().models) == 6
        error = refusal(client.optimize, harris(unit_cost=float("nan")))
        assert (error.status, error.code, fields(error)) == (422, "invalid_request", ["parameters.unit_cost"])


def test_a_503_is_tried_again_after_retry_after(monkeypatch):
    waits = []
    monkeypatch.setattr(client_module.time, "sleep", waits.append)
    date = format_datetime(datetime.now(UTC) + timedelta(seconds=60), usegmt=True)
    busy = [httpx.Response(503, json=OVERLOADED, headers=h) for h in ({"Retry-After": "7"}, {"Retry-After": date}, {})]
    assert mocked(*busy, httpx.Response(200, json={"models": []})).list_models().models == []
    assert waits == [7, pytest.approx(55, abs=5), 2]
    assert refusal(mocked(*busy, retries=2).list_models).code == "overloaded"
    assert len(waits) == 5


def test_failures_that_are_not_the_servers():
    assert refusal(mocked(httpx.Response(502, text="<html>")).list_models).status == 502
    assert refusal(lotwise.Client(f"http://127.0.0.1:{free_port()}").list_models).code == "connection_failed"


def test_a_time_out(server):
    assert refusal(lotwise.Client(server.url, timeout=0.01).sweep, grid(100_000)).code == "timeout"


def test_a_stream_that_a_proxy_cut_short_is_noticed():
    line = b'{"index": 0, "values": {}, "status": "invalid", "offer": null}\n'
    client = mocked(httpx.Response(200, content=line, headers={"Lotwise-Points": "2"}))
    assert refusal(list, client.stream_sweep(grid(2))).code == "incomplete_stream"
