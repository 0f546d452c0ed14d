import socket
from datetime import UTC, date, datetime, timedelta
from email.utils import format_datetime
from math import log

import httpx
import pytest

import lotwise
from lotwise import client as client_module
from tests.api.test_daily_files import SHOP
from tests.files.lists import as_text, assert_expected
from tests.support import HARRIS_COST, dairy, fields, free_port, grid, harris, refusal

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


def test_the_daily_methods_give_what_the_functions_give(server):
    with lotwise.Client(server.url) as client:
        for path, request in dairy().items():
            assert getattr(client, path[1:])(request) == getattr(lotwise, path[1:])(request)
        assert fields(refusal(client.plan, {"items": []})) == ["date"]


def test_the_daily_files_on_a_live_server(server):
    items = SHOP["items"].replace(b"shelf_life_days", b"Keeps,payment_terms").replace(b",5", b",5,Z1")
    shop = {"sales": SHOP["sales"], "stock": None, "column": {"Keeps": "shelf_life_days"}, "terms": {"Z1": "net 30"}}
    with lotwise.Client(server.url) as client:
        plan = client.plan_file(items, date=date(2026, 1, 29), dates="day-first", **shop)
        rule = client.rules_file(items, style="fixed_quantity", set={"ordering_cost": 5}, **shop).results[0].result
        replay = client.backtest_file(items, start="2026-01-22", warm_up_days=0, policies=["plan"], **shop)
        assert fields(refusal(client.plan_file, items, date="soon", **shop)) == ["date"]
    good, bad = plan.results
    assert (good.result.payments[0].date - good.result.delivery_date, bad.error.code) == (
        timedelta(days=30),
        "invalid_request",
    )
    assert plan.purchase_orders[0].lines[0].order_quantity == good.result.order_quantity
    assert 11 <= rule.order_quantity <= 5 * 12  # from a day's sales to a shelf life's
    assert (replay.results[0].result.counted_days, [total.name for total in replay.summary.policies]) == (7, ["plan"])


def test_a_503_is_tried_again_after_retry_after(monkeypatch):
    waits = []
    monkeypatch.setattr(client_module.time, "sleep", waits.append)
    moment = datetime.now(UTC).replace(microsecond=0) + timedelta(seconds=60)
    later = format_datetime(moment, usegmt=True)
    busy = [httpx.Response(503, json=OVERLOADED, headers=h) for h in ({"Retry-After": "7"}, {"Retry-After": later}, {})]
    assert mocked(*busy, httpx.Response(200, json={"models": []})).list_models().models == []
    assert (waits[0], waits[2]) == (7, 2)
    assert (moment - datetime.now(UTC)).total_seconds() <= waits[1] <= 60
    assert refusal(mocked(*busy, retries=2).list_models).code == "overloaded"
    assert len(waits) == 5


def test_failures_that_are_not_the_servers():
    assert refusal(mocked(httpx.Response(502, text="<html>")).list_models).status == 502
    assert refusal(lotwise.Client(f"http://127.0.0.1:{free_port()}").list_models).code == "connection_failed"


@pytest.mark.parametrize("method", ["optimize", "stream_sweep", "rules", "plan", "backtest"])
@pytest.mark.parametrize(
    "page",
    [
        {"html": "<html>\n<body>Sign in</body>\n</html>"},
        {"html": "<html></html>"},
        {"html": ""},
        {"json": {"message": "ok"}},
        {"content": b"<html>\n", "headers": {"Content-Type": "application/x-ndjson"}},
        {"content": b"[1]\n", "headers": {"Content-Type": "application/x-ndjson"}},
    ],
)
def test_a_gateways_page_with_the_status_200(method, page):
    client = mocked(httpx.Response(200, **page))
    assert refusal(lambda: list(getattr(client, method)({}))).code == "http_error"


@pytest.mark.parametrize(("method", "items"), [("rules", "2"), ("plan", "1"), ("backtest", "1")])
def test_a_daily_stream_that_lacks_an_entry_or_its_last_line_is_noticed(method, items):
    client = mocked(httpx.Response(200, content=b'{"index": 0, "id": null}\n', headers={"Lotwise-Items": items}))
    assert refusal(getattr(client, method), {"suppliers": [{"id": "A"}]}).code == "incomplete_stream"


def test_a_daily_answer_is_read_as_a_stream_whose_heartbeats_hold_off_the_timeout():
    def answer(request):
        assert request.headers["Accept"] == "application/x-ndjson"
        return httpx.Response(200, content=iter([b" ", b" ", b'{"index": 0, ', b'"id": "A"}\n', b" "]))

    assert [entry.id for entry in lotwise.Client(transport=httpx.MockTransport(answer)).rules({}).results] == ["A"]


def test_a_time_out():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        client = lotwise.Client(f"http://127.0.0.1:{silent.getsockname()[1]}", timeout=0.01)
        assert refusal(client.sweep, grid(3)).code == "timeout"


def test_a_stream_that_a_proxy_cut_short_is_noticed():
    line = b'{"index": 0, "values": {}, "status": "invalid", "offer": null}\n'
    client = mocked(httpx.Response(200, content=line, headers={"Lotwise-Points": "2"}))
    assert refusal(list, client.stream_sweep(grid(2))).code == "incomplete_stream"
