"""/rules, /plan and /backtest as heavy work: streams, callers who leave, and limits."""

import gc
import json
import time
import weakref
from functools import partial
from http.client import HTTPResponse

import psutil
import pytest
from starlette.testclient import TestClient

from lotwise.api.app import create_app
from lotwise.api.media import NDJSON
from lotwise.api.routes import daily as daily_routes
from lotwise.errors import invalid
from lotwise.runtime.settings import Settings
from tests.support import cpu_seconds, daily_requests, dairy, raw_request, running, steady, wait_for

PATHS = ("/rules", "/plan", "/backtest")
BUSY = 'lotwise_running{lane="heavy"}'
SUPPLIER = {"id": "A", "min_order_value": 50}
# Each day of a backtest is a plan, and each offer as much again, so this one item is minutes of work.
OFFERS = [{"name": str(n), "unit_cost": 1 - n / 100, "min_order_quantity": 20 * n} for n in range(1, 31)]
LONG_ITEM = steady(offers=OFFERS, sales={"start": "2026-01-01", "quantities": [7, 12, 9, 14, 8] * 1400})
LONG_WORK = {
    "rules": ("/rules", daily_requests([steady(offers=OFFERS[:5])] * 5000)["/rules"]),
    "plan": ("/plan", daily_requests([steady(offers=OFFERS[:5])] * 5000)["/plan"]),
    "backtest": ("/backtest", daily_requests([LONG_ITEM])["/backtest"]),
    "supplier": ("/backtest", daily_requests([LONG_ITEM | {"supplier": "A"}], suppliers=[SUPPLIER])["/backtest"]),
}


@pytest.fixture(scope="module")
def own_server():
    """One that no other test keeps busy."""
    with running(heartbeat_seconds=0.05) as started:
        yield started


@pytest.mark.parametrize(("path", "last"), [("/rules", []), ("/plan", ["purchase_orders"]), ("/backtest", ["summary"])])
def test_the_stream_holds_the_json_answer(own_server, path, last):
    whole = own_server.http.post(path, json=dairy()[path]).json()
    response = own_server.http.post(path, json=dairy()[path], headers={"Accept": NDJSON})
    assert (response.headers["content-type"], response.headers["lotwise-items"]) == (NDJSON, "4")
    lines = [json.loads(line) for line in response.text.splitlines()]
    assert lines == whole["results"] + [{name: whole[name]} for name in last]
    assert [(entry["id"], "error" in entry) for entry in lines[:4]] == [
        ("milk", False),
        ("bread", False),
        ("bad", True),
        ("cream", False),
    ]


@pytest.mark.parametrize("coding", ["identity", "gzip"])
@pytest.mark.parametrize("path", PATHS)
def test_entries_come_while_later_ones_are_at_work(own_server, path, coding):
    request = daily_requests([steady()] * 5000)[path]
    with own_server.http.stream(
        "POST", path, json=request, headers={"Accept": NDJSON, "Accept-Encoding": coding}
    ) as response:
        lines = response.iter_lines()
        assert "result" in json.loads(next(lines))
        assert own_server.metric(BUSY) == 1
    wait_for(lambda: own_server.metric(BUSY) == 0)


def is_idle(server):
    """Solver threads have the lowest priority, so on a busy machine one may want a core and get no time."""
    process = psutil.Process(server.process.pid)
    before = cpu_seconds(process)
    time.sleep(0.3)
    try:
        states = {psutil.Process(thread.id).status() for thread in process.threads()}
    except psutil.NoSuchProcess:  # a thread has just ended
        return False
    return psutil.STATUS_RUNNING not in states and cpu_seconds(process) - before < 0.015


@pytest.mark.parametrize(("work", "accept"), [*((work, "*/*") for work in LONG_WORK), ("backtest", NDJSON)])
def test_the_work_stops_when_the_caller_leaves(own_server, work, accept):
    path, request = LONG_WORK[work]
    left = own_server.metric('lotwise_aborted_total{reason="client_left"}')
    with raw_request(own_server, path, json.dumps(request), accept=accept):
        wait_for(lambda: own_server.metric(BUSY) == 1)
        assert not is_idle(own_server)
    spent = cpu_seconds(own_server.process)
    wait_for(lambda: own_server.metric(BUSY) == 0 and is_idle(own_server), 300)
    assert cpu_seconds(own_server.process) - spent < 30  # not on the clock, which a busy machine would run down
    assert own_server.metric('lotwise_aborted_total{reason="client_left"}') == left + 1


@pytest.mark.parametrize(("error", "status"), [(partial(invalid, "items", "is refused"), 422), (KeyError, 500)])
def test_a_failed_job_is_freed_without_the_garbage_collector(monkeypatch, error, status):
    """A request can be hundreds of megabytes, and full collections are rare."""
    held = []

    def refuse(body, settings):
        work = set()  # any object that can be watched
        held.append(weakref.ref(work))
        raise error()

    monkeypatch.setattr(daily_routes, "RulesRun", refuse)
    with TestClient(create_app(Settings(log_level="error"))) as http:
        gc.disable()
        try:
            assert http.post("/rules", json={}).status_code == status
            wait_for(lambda: held[0]() is None)
        finally:
            gc.enable()


def test_a_quiet_stream_has_a_heartbeat(own_server):
    path, request = LONG_WORK["backtest"]
    with own_server.http.stream("POST", path, json=request, headers={"Accept": NDJSON}) as response:
        pieces = response.iter_bytes()
        assert [next(pieces).strip(b" ") for _ in range(3)] == [b""] * 3
    wait_for(lambda: own_server.metric(BUSY) == 0)


@pytest.mark.parametrize("path", PATHS)
def test_a_request_past_a_limit_is_refused_before_any_work(server, path):
    def refused(**request):
        response = server.http.post(path, headers={"Accept": NDJSON}, **request)
        assert response.status_code == 413
        return response.json()["detail"]

    hardest = {"offers": [0] * 50, "lead_time_days": 400, "sales": steady()["sales"]}  # 1,457 plans' work
    assert "LOTWISE_MAX_DAILY_WORK" in refused(json=daily_requests([hardest] * 2000)[path])
    assert "LOTWISE_MAX_DAILY_ITEMS" in refused(json=daily_requests([{}] * 50_001)[path])
    assert "LOTWISE_MAX_DAILY_ITEMS" in refused(json=daily_requests([], suppliers=[{}] * 50_001)[path])
    assert "LOTWISE_MAX_DAILY_VALUES" in refused(content=b'{"items": [' + b"{}," * 3_000_000 + b"{}]}")
    with raw_request(server, path, "", length=400_000_001, accept="*/*") as connection:
        response = HTTPResponse(connection)
        response.begin()
        assert (response.status, b"LOTWISE_MAX_DAILY_BODY_BYTES" in response.read()) == (413, True)


@pytest.mark.parametrize("path", PATHS)
def test_an_item_past_a_limit_fails_alone(server, path):
    items = {
        "LOTWISE_MAX_HISTORY_DAYS": steady(days=7501),
        "LOTWISE_MAX_LOTS": steady(stock=[{"quantity": 1}] * 1001),
        "LOTWISE_MAX_LEAD_TIME_DAYS": steady(lead_time_days=401),
        "LOTWISE_MAX_OFFERS": steady(offers=[{}] * 51),
    }
    *failed, good = server.http.post(path, json=daily_requests([*items.values(), steady()])[path]).json()["results"]
    assert "result" in good
    for variable, entry in zip(items, failed, strict=True):
        assert (entry["error"]["code"], variable in entry["error"]["message"]) == ("too_large", True)
