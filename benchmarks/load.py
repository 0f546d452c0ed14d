"""Mixed load on a server of its own, on loopback: python -m benchmarks.load [SECONDS]

It fails on any 500, any answer that departs from Harris's formula, or memory that keeps growing.
"""

import csv
import json
import random
import socket
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from math import isclose, sqrt
from statistics import median

import httpx

from tests.support import grid, harris, running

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


def bad(http, rng):
    path = rng.choice(["/optimize", "/evaluate", "/sweep", "/batch", "/batch/file", "/curves", "/fit/deterioration"])
    status = http.post(path, content=rng.choice(BAD_BODIES)).status_code
    return status, status in (413, 415, 422, 503)


def dropped(http, rng):
    """Leaves in mid-body, or in mid-answer."""
    body = json.dumps(grid(10**7))
    request = f"POST /sweep HTTP/1.1\r\nHost: x\r\nAccept: text/csv\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    with socket.create_connection(("127.0.0.1", http.base_url.port)) as connection:
        connection.sendall(request[: rng.choice([-20, None])].encode())
        time.sleep(rng.uniform(0, 0.3))
    return 0, True


def client(url, action, seed, until):
    rng, seen = random.Random(seed), Counter()
    with httpx.Client(base_url=url, timeout=60, trust_env=False) as http:
        while time.monotonic() < until and seen.total() < MAX_REQUESTS:
            seen[action.__name__, *action(http, rng)] += 1
    return seen


def main(duration):
    actions = [single, single, sweep, sweep, batch, bad, dropped, dropped]
    with running(max_queued=2) as server, watching_memory(server.process.pid) as memory, ThreadPoolExecutor(8) as pool:
        until = time.monotonic() + duration
        seen = sum(pool.map(lambda n: client(server.url, actions[n], n, until), range(len(actions))), Counter())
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
