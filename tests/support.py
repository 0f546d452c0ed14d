"""Requests, reference data and a real server."""

import json
import os
import random
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import httpx
import psutil
import pytest

import lotwise

ROOT = Path(__file__).parent.parent
MODELS = (
    "general",
    "weibull_demand",
    "weibull_salvage",
    "linear_demand_inflation",
    "quadratic_demand",
    "stock_dependent_demand",
)
HARRIS_COST = (2 * 8 * 0.225 * 1300) ** 0.5


def cases(name):
    return [json.loads(line) for line in (ROOT / "tests/data" / f"{name}.jsonl").read_text().splitlines()]


def example(name):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text())


def harris(**parameters):
    """Harris's item, with these parameters changed. None removes one."""
    merged = {"ordering_cost": 8, "unit_cost": 0.75, "holding_cost": 0.225, "demand_rate": 1300} | parameters
    return {"model": "general", "parameters": {name: value for name, value in merged.items() if value is not None}}


def grid(points, base=None):
    axis = {"parameter": "ordering_cost", "start": 1, "stop": 100, "count": points}
    return {"base": base or harris(), "axes": [axis]}


def steady(days=40, **fields):
    """A daily item that sells 10 a day from 2026-01-01. Harris's lot size is 200, or 20 days."""
    parameters = {"unit_cost": 1, "selling_price": 3, "ordering_cost": 20, "holding_cost": 3.65}
    sales = {"start": "2026-01-01", "quantities": [10] * days}
    return {"parameters": parameters, "lead_time_days": 0, "sales": sales} | fields


def daily_requests(items, **fields):
    """For each daily route. Sales like those of `steady` are replayed from their fifth week."""
    body = {"items": items, **fields}
    return {
        "/rules": body,
        "/plan": body | {"date": "2026-02-10"},
        "/backtest": body | {"start": "2026-01-29", "warm_up_days": 2},
    }


def dairy():
    """The daily requests of a shop: two items under a supplier's minimum, one alone, and one that is invalid."""
    rng = random.Random(1)
    sales = [{"start": "2026-01-01", "quantities": [rng.randint(0, 20) for _ in range(33)]} for _ in range(3)]
    fresh = {"constraints": {"shelf_life_days": 6}, "lead_time_days": 1}
    items = [
        steady(id="milk", supplier="DAIRY", sales=sales[0], **fresh),
        steady(id="bread", sales=sales[1], **fresh),
        steady(id="bad", lead_time_days=-1),
        steady(id="cream", supplier="DAIRY", sales=sales[2], **fresh),
    ]
    return daily_requests(items, suppliers=[{"id": "DAIRY", "ordering_cost": 15, "min_order_value": 60}])


def refusal(function, *arguments, **options):
    with pytest.raises(lotwise.LotwiseError) as caught:
        function(*arguments, **options)
    return caught.value


def fields(error):
    return [fault["field"] for fault in error.errors]


def free_port():
    """It is left in TIME_WAIT. For a minute the system hands it to nobody else, and a server can still ask for it."""
    with socket.create_server(("127.0.0.1", 0)) as listener, socket.create_connection(listener.getsockname()):
        listener.accept()[0].close()
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def cpu_seconds(process):
    times = psutil.Process(process.pid).cpu_times()
    return times.user + times.system


class Server(NamedTuple):
    url: str
    port: int
    process: subprocess.Popen
    http: httpx.Client
    output: object

    def log(self):
        return os.pread(self.output.fileno(), 1 << 28, 0).decode()

    def metric(self, name):
        """The sum of the samples whose name and labels start so."""
        lines = self.http.get("/metrics").text.splitlines()
        return sum(float(line.rpartition(" ")[2]) for line in lines if line.startswith(name))


@contextmanager
def running(*arguments, command=(sys.executable, "-m", "lotwise"), cwd=None, daily=True, **settings):
    """With `daily=False` it is handed over once /optimize works, while the daily solver may still be loading."""
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    environment = os.environ | {f"LOTWISE_{name.upper()}": str(value) for name, value in settings.items()}
    http = httpx.Client(base_url=url, timeout=120, trust_env=False, headers={"Accept-Encoding": "identity"})
    with TemporaryFile() as output, http:
        line = [*command, "serve", "--port", str(port), *arguments]
        process = subprocess.Popen(line, env=environment, stderr=output, cwd=cwd)
        server = Server(url, port, process, http, output)

        def is_ready():
            assert process.poll() is None, server.log()
            try:
                response = http.get("/readyz")
            except httpx.TransportError:
                return False
            assert "self-test" not in response.text, server.log()
            return response.status_code == 200 or (not daily and "daily solver" in response.text)

        try:
            wait_for(is_ready, 240)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def raw_request(server, path, body, length=None, accept="text/csv"):
    """A client that sends and then does nothing."""
    with socket.socket() as connection:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        connection.connect(("127.0.0.1", server.port))
        head = f"POST {path} HTTP/1.1\r\nHost: x\r\nAccept: {accept}\r\nContent-Length: {length or len(body)}\r\n\r\n"
        connection.sendall((head + body).encode())
        connection.settimeout(60)
        yield connection


def run_cli(*arguments, stdin=None, **environment):
    line = [sys.executable, "-m", "lotwise", *map(str, arguments)]
    return subprocess.run(line, input=stdin, capture_output=True, text=True, cwd=ROOT, env=os.environ | environment)


def need(found, what):
    """A missing tool skips a test on a developer's machine, and fails it in CI."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
    return found
