"""Overload, keys, logs, metrics and shutdown, on real servers."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
import threading
from datetime import UTC, datetime, timedelta

import httpx
import psutil
import pytest
from starlette.testclient import TestClient

import lotwise
from lotwise.api import readiness
from lotwise.api.app import create_app
from lotwise.runtime.settings import Settings
from tests.support import dairy, grid, harris, raw_request, refusal, run_cli, running, wait_for

CSV = {"Accept": "text/csv"}
ALONE = {"timeout": 120, "trust_env": False, "verify": False}  # for a request with a connection of its own
BUSY = 'lotwise_running{lane="heavy"}'
HOUR = 3600  # a deadline that no run reaches, however busy the machine


def test_a_full_server_refuses_heavy_work_and_answers_the_rest():
    with running(max_running=1, max_queued=1, queue_seconds=HOUR, stall_seconds=HOUR) as server:
        with raw_request(server, "/sweep", json.dumps(grid(10**8))):
            wait_for(lambda: server.metric(BUSY) == 1)
            with raw_request(server, "/sweep", json.dumps(grid(10**8))):
                wait_for(lambda: server.metric('lotwise_queued{lane="heavy"}') == 1)
                response = server.http.post("/batch", json={"items": []})
                assert (response.status_code, response.json()["code"]) == (503, "overloaded")
                assert int(response.headers["retry-after"]) > 0
                assert server.http.get("/readyz").status_code == 200
                assert server.http.post("/optimize", json=harris()).status_code == 200
        # Both clients have left, which must stop half an hour of work.
        wait_for(lambda: server.metric(BUSY) == 0)
        assert server.http.post("/sweep", json=grid(3)).status_code == 200
        assert server.metric('lotwise_aborted_total{reason="client_left"}') == 2


def test_a_stalled_client_loses_its_slot():
    with running(max_running=1, stall_seconds=1) as server:
        with raw_request(server, "/sweep", json.dumps(grid(10**8))):
            wait_for(lambda: server.metric('lotwise_aborted_total{reason="stalled_reader"}') == 1, 240)
            with raw_request(server, "/sweep", json.dumps(grid(3))) as connection:  # in one piece, so it cannot stall
                assert connection.recv(4096).startswith(b"HTTP/1.1 200")
        with raw_request(server, "/batch", "{", length=100, accept="*/*") as connection:
            assert connection.recv(4096).startswith(b"HTTP/1.1 408")


def test_a_large_body_is_refused_before_it_is_read():
    with running(max_body_bytes=100_000) as server:
        with raw_request(server, "/batch", "", length=10**9, accept="*/*") as connection:
            assert connection.recv(4096).startswith(b"HTTP/1.1 413")
        chunked = server.http.post("/batch", content=(b" " * 10_000 for _ in range(11)))
        assert (chunked.status_code, chunked.json()["code"]) == (413, "too_large")


@pytest.mark.parametrize(("points", "seconds", "finishes"), [(200_000, HOUR, True), (10**8, 1, False)])
def test_sigterm_lets_a_request_finish_up_to_a_deadline(points, seconds, finishes):
    with running(shutdown_seconds=seconds) as server:
        with server.http.stream("POST", "/sweep", json=grid(points), headers=CSV) as response:
            server.process.send_signal(signal.SIGTERM)
            if finishes:
                assert response.read().count(b"\n") == points + 1
            else:
                with pytest.raises(httpx.TransportError):
                    response.read()
        assert server.process.wait(120) in (0, -signal.SIGTERM)


def test_keys_cors_and_logs():
    with running(api_keys="first-key, second-key", cors_origins="http://erp.test") as server:
        http = server.http
        for path in (path for path, item in http.get("/openapi.json").json()["paths"].items() if "post" in item):
            for header in ({}, {"Authorization": "Bearer first"}, {"Authorization": "Basic first-key"}):
                response = http.post(path, json={}, headers=header)
                assert (response.json()["code"], response.headers["www-authenticate"]) == ("unauthorized", "Bearer")
        assert refusal(lotwise.Client(server.url).optimize, harris()).status == 401
        assert (
            lotwise.Client(server.url, api_key="second-key").optimize(harris(unit_cost=0.7654321)).status == "optimal"
        )
        for origin, allowed in (("http://erp.test", "http://erp.test"), ("http://other.test", None)):
            assert (
                http.post("/optimize", headers={"Origin": origin}).headers.get("access-control-allow-origin") == allowed
            )

        headers = {"Authorization": "bearer first-key", "X-Request-ID": "po-17"}
        assert http.post("/batch/file?set=unit_cost=0.7654321", headers=headers).headers["x-request-id"] == "po-17"
        assert http.get("/second-key", headers={"X-Request-ID": '"}{'}).headers["x-request-id"] != '"}{'
        wait_for(lambda: '"status":404' in server.log())
        lines = [json.loads(line) for line in server.log().splitlines()]
        assert [(line["route"], line["status"]) for line in lines if line.get("request_id") == "po-17"] == [
            ("/batch/file", 422)
        ]
        assert timedelta(0) <= datetime.now(UTC) - datetime.fromisoformat(lines[-1]["time"]) < timedelta(minutes=5)
        assert not any(
            secret in server.log() + http.get("/metrics").text for secret in ("first-key", "second-key", "0.7654321")
        )
        assert {c.laddr.ip for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"} == {
            "127.0.0.1"
        }


def test_metrics_add_up_over_workers():
    with running("--workers", "2") as server:
        wait_for(lambda: server.log().count('"event":"ready"') == 2)
        for n in range(60):  # a new connection each time, so that both workers serve
            httpx.post(f"{server.url}/optimize", json=harris(), **ALONE)
            httpx.get(f"{server.url}/missing-{n}", **ALONE)
        wait_for(lambda: server.metric('lotwise_requests_total{method="POST",route="/optimize",status="200"}') == 60)
        wait_for(lambda: server.metric('lotwise_requests_total{method="GET",route="other",status="404"}') == 60)
        assert "missing" not in server.http.get("/metrics").text


@pytest.mark.parametrize(("cost", "status"), [(68.41052550594828, 200), (68.5, 503)])
def test_ready_only_once_the_known_item_is_solved(monkeypatch, cost, status):
    loaded = threading.Event()
    monkeypatch.setattr(readiness, "optimize_body", lambda *_: loaded.wait(600) and {"total_cost": cost})
    app = create_app(Settings(log_level="error"))
    with TestClient(app) as http:
        assert (http.get("/healthz").status_code, http.get("/readyz").json()["code"]) == (200, "not_ready")
        loaded.set()
        assert http.post("/optimize", json=harris()).status_code == status
        assert http.post("/rules", json={"items": []}).status_code == 200
        assert http.get("/readyz").status_code == status


@pytest.mark.parametrize(("passes", "status"), [(True, 200), (False, 503)])
def test_only_the_daily_routes_wait_for_the_daily_solver(monkeypatch, passes, status):
    loaded = threading.Event()
    monkeypatch.setitem(readiness.SELF_TESTS, "daily", lambda: loaded.wait(600) and passes)
    with TestClient(create_app(Settings(log_level="error"))) as http:
        assert http.post("/optimize", json=harris()).status_code == 200
        assert http.get("/readyz").json()["detail"].startswith("the daily solver is loading")
        loaded.set()
        assert http.post("/plan", json=dairy()["/plan"] | {"items": []}).status_code == status
        assert http.get("/readyz").status_code == status


def test_a_terminal_gets_the_address_and_readable_lines():
    screen, terminal = pty.openpty()
    process = subprocess.Popen([sys.executable, "-m", "lotwise", "serve", "--port", "0"], stderr=terminal)
    os.close(terminal)
    try:
        with open(screen) as lines:
            address = next(found[1] for line in lines if (found := re.search(r"Open (http://\S+) ", line)))
            assert httpx.get(f"{address}/healthz", **ALONE).status_code == 200
            line = next(line for line in lines if "healthz" in line)
    finally:
        process.kill()
        process.wait()
    assert re.fullmatch(r"\d\d:\d\d:\d\d GET /healthz 200 in [\d,.]+ ms\n", line)


@pytest.mark.parametrize(
    ("variable", "value", "words"),
    [
        ("LOTWISE_MAX_ITEMS", "many", "LOTWISE_MAX_ITEMS"),
        ("LOTWISE_THREADS", "0", "LOTWISE_THREADS"),
        ("LOTWISE_API_KEYS", "", "is empty"),
        ("LOTWISE_API_KEYS", '["hunter2"]', "no quotes"),
        ("LOTWISE_API_KEY", "hunter2", "did you mean LOTWISE_API_KEYS?"),
    ],
)
def test_a_bad_setting_stops_the_start(variable, value, words):
    run = run_cli("serve", "--port", "0", **{variable: value})
    assert (run.returncode, words in run.stderr, "hunter2" in run.stderr, run.stderr.count("\n")) == (2, True, False, 1)
