"""Mixed load on a server of its own, on loopback: python -m benchmarks.load [SECONDS]

It fails on any 500, any wrong answer, or memory that keeps growing. The cycle's answers must follow Harris's formula.
The daily model's must equal, byte for byte, those that the server gave to the same requests while it was idle.
"""

import csv
import gzip
import json
import random
import socket
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from math import isclose, sqrt
from statistics import median

import httpx

from lotwise.api.media import CSV, JSON, NDJSON
from tests.api.test_daily_files import SHOP
from tests.support import dairy, grid, harris, running, steady

from .harness import watching_memory

MAX_REQUESTS = 2_000_000  # for each client
BAD_BODIES = [
    b"",
    b"{",
    b"[" * 5000,
    b"\xff\x00",
    b'{"model": "general", "parameters": {"unit_cost": 1e999}}',
    b"PK\x03\x04x",
]
POSTED = ["/optimize", "/evaluate", "/sweep", "/batch", "/batch/file", "/curves", "/fit/deterioration"]
POSTED += [route + form for route in ("/rules", "/plan", "/backtest") for form in ("", "/file")]
LONG_WORK = {
    "/sweep": json.dumps(grid(10**7)),
    "/plan": json.dumps({"date": "2026-02-10", "items": [steady()] * 2000}),
    "/backtest": json.dumps({"start": "2026-01-29", "items": [steady(days=5000)]}),
}
PAUSE_WHEN_FULL = 0.1  # seconds; refusals would otherwise crowd out the work


def is_right(ordering_cost, cost):
    return isclose(float(cost), sqrt(2 * float(ordering_cost) * 0.225 * 1300), rel_tol=1e-9)


def single(http, rng):
    cost = rng.uniform(1, 100)
    response = http.post("/optimize", json=harris(ordering_cost=cost))
    return response.status_code, response.status_code == 200 and is_right(cost, response.json()["total_cost"])


def sweep(http, rng):
    count = rng.randint(1, 30_000)
    response = http.post("/sweep", json=grid(count), headers={"Accept": "text/csv"})
    if response.status_code == 503:
        return 503, True
    rows = list(csv.DictReader(response.text.splitlines()))
    return response.status_code, len(rows) == count and all(is_right(r["ordering_cost"], r["total_cost"]) for r in rows)


def batch(http, rng):
    costs = [rng.uniform(1, 100) for _ in range(rng.randint(1, 1000))]
    response = http.post("/batch", json={"items": [harris(ordering_cost=cost) for cost in costs]})
    if response.status_code == 503:
        return 503, True
    results = response.json()["results"]
    return response.status_code, all(
        is_right(c, r["result"]["total_cost"]) for c, r in zip(costs, results, strict=True)
    )


def daily_calls():
    """Each daily route in each form of its answer, with a compressed body or with files."""
    for path, request in dairy().items():
        packed = gzip.compress(json.dumps(request).encode())
        for form in (JSON, NDJSON):
            yield {"url": path, "content": packed, "headers": {"Accept": form, "Content-Encoding": "gzip"}}
        for form in (JSON, CSV):
            query = {"start": "2026-01-22", "warm_up_days": 2} if path == "/backtest" else {}
            yield {"url": f"{path}/file", "files": SHOP, "params": query, "headers": {"Accept": form}}


def daily(http, rng, known):
    call, answer = rng.choice(known)
    response = http.post(**call)
    return response.status_code, response.status_code == 503 or without_heartbeats(response.content) == answer


def without_heartbeats(answer):
    return [line.lstrip(b" ") for line in answer.split(b"\n")]


def bad(http, rng):
    path, body = rng.choice(POSTED), rng.choice(BAD_BODIES)
    sent = rng.choice(
        [{"content": body}, {"content": body, "headers": {"Content-Encoding": "gzip"}}, {"files": {"items": body}}]
    )
    status = http.post(path, **sent).status_code
    return status, status in (413, 415, 422, 503)


def dropped(http, rng):
    """Leaves in mid-body, or in mid-answer."""
    path, body = rng.choice(list(LONG_WORK.items()))
    request = f"POST {path} HTTP/1.1\r\nHost: x\r\nAccept: {NDJSON}\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    with socket.create_connection(("127.0.0.1", http.base_url.port)) as connection, suppress(ConnectionError):
        connection.sendall(request[: rng.choice([-20, None])].encode())
        time.sleep(rng.uniform(0, 0.3))
    return 0, True


def client(url, name, action, seed, until):
    rng, seen = random.Random(seed), Counter()
    with httpx.Client(base_url=url, timeout=120, trust_env=False) as http:
        while time.monotonic() < until and seen.total() < MAX_REQUESTS:
            status, right = action(http, rng)
            seen[name, status, right] += 1
            if status == 503:
                time.sleep(PAUSE_WHEN_FULL)
    return seen


def load(server, duration):
    """Returns the count of each action, status and verdict, and the server's memory over time."""
    known = [(call, without_heartbeats(server.http.post(**call).raise_for_status().content)) for call in daily_calls()]
    actions = [(action.__name__, action) for action in (single, single, sweep, batch, bad, dropped, dropped)]
    actions += [("daily", partial(daily, known=known))] * 2
    until = time.monotonic() + duration
    with watching_memory(server.process.pid) as memory, ThreadPoolExecutor(len(actions)) as pool:
        clients = [pool.submit(client, server.url, *action, seed, until) for seed, action in enumerate(actions)]
        return sum((one.result() for one in clients), Counter()), memory


def main(duration):
    with running(max_queued=3) as server:
        seen, memory = load(server, duration)
        failures = server.log().count('"level":"error"')
    for (action, status, right), count in sorted(seen.items()):
        print(f"{action:8} {status or '':>4} {count:>9,} {'' if right else 'WRONG'}")
    fifth = len(memory) // 5
    megabytes = [median(memory[n * fifth : (n + 1) * fifth]) / 1e6 for n in range(5)]
    growth = megabytes[-1] / megabytes[1]
    print(f"Memory by fifth: {', '.join(f'{m:.0f}' for m in megabytes)} MB; last over second {growth:.3f}")
    print(f"Errors in the server's log: {failures}")
    return failures > 0 or growth > 1.05 or any(status == 500 or not right for _, status, right in seen)


if __name__ == "__main__":
    sys.exit(main(min(float(sys.argv[1]), 3600) if sys.argv[1:] else 300))
