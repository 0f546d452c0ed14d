"""Sweeps, batches and files."""

import json
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lotwise.cycle.exact import Exact
from lotwise.cycle.sweep import plan_sweep
from lotwise.cycle.table import table_of
from lotwise.runtime.settings import Settings, usable_cores
from tests.support import MODELS, ROOT, example, running

from .harness import paired, report, seconds, watching_memory


def grid(rows):
    axes = [
        {"parameter": "ordering_cost", "start": 10, "stop": 100, "count": rows},
        {"parameter": "demand_rate", "start": 50, "stop": 500, "count": 1000},
    ]
    return {"base": example("quadratic_demand"), "axes": axes}


def stream(server, request):
    with server.http.stream("POST", "/sweep", json=request, headers={"Accept": "text/csv"}) as response:
        lines = sum(data.count(b"\n") for data in response.iter_raw())
    assert lines - 1 == int(response.headers["lotwise-points"])


def kernel_alone(request):
    """The same points, packed beforehand, on as many threads as the server has."""
    plan = plan_sweep(request, Settings(), buffered=False)
    tables = [table_of([plan.item]).repeated(chunk.size).with_fields(chunk.columns) for chunk in plan.chunks()]

    def work():
        with ThreadPoolExecutor(usable_cores()) as pool:
            list(pool.map(lambda table: len(Exact().solve(table, detailed=False)), tables))

    return lambda: seconds(work, 1)


def sweeps():
    million = grid(1000)
    with running() as server:
        stream(server, grid(10))
        http, alone = paired(lambda: seconds(lambda: stream(server, million), 1), kernel_alone(million), 3)
    report(
        "Million points as CSV over HTTP, against the kernel alone",
        f"{http:.2f} s, {alone:.2f} s",
        http / alone,
        most=1.5,
    )

    with running(threads=1) as one, running(threads=2) as two:
        for server in (one, two):
            stream(server, grid(10))
        times = paired(*(lambda s=s: seconds(lambda: stream(s, grid(400)), 1) for s in (one, two)))
    report(
        "Two threads against one, 400,000 points over HTTP",
        f"{times[1]:.2f} s, {times[0]:.2f} s",
        times[0] / times[1],
        least=1.7,
    )


def memory():
    peaks = []
    for rows in (1000, 10_000):
        with running() as server, watching_memory(server.process.pid) as samples:
            stream(server, grid(rows))
        peaks.append(max(samples) / 1e6)
    report(
        "Peak memory at ten million points, against one million",
        f"{peaks[1]:.0f} MB, {peaks[0]:.0f} MB",
        peaks[1] / peaks[0],
        most=1.1,
    )


def batches():
    rng, bases = random.Random(1), [example(model) for model in MODELS]

    def body(count):
        items = [bases[n % 6] | {"id": str(n)} for n in range(count)]
        varied = [
            i
            | {
                "parameters": i["parameters"]
                | {"ordering_cost": i["parameters"]["ordering_cost"] * rng.uniform(0.8, 2)}
            }
            for i in items
        ]
        return json.dumps({"items": varied})

    def post(server, content, count):
        assert server.http.post("/batch", content=content).content.count(b'"result":') == count

    with running() as server:
        timers = [lambda b=body(n), n=n: seconds(lambda: post(server, b, n), 1) for n in (100_000, 10_000)]  # noqa: B008
        large, small = paired(*timers)
    report("`/batch` of 100,000 items, against 10,000", f"{large:.2f} s, {small:.2f} s", large / small, most=11)


def files():
    rng = random.Random(1)
    header, *rows = [line.split(",", 4) for line in (ROOT / "examples/grocery.csv").read_text().splitlines()]

    def timer(folder, count):
        lines = [
            [
                f"{id_}-{n}",
                name,
                f"{float(demand) * rng.uniform(1, 2):.1f}",
                f"{float(cost) * rng.uniform(0.9, 1.1):.4f}",
                rest,
            ]
            for n in range(count)
            for id_, name, demand, cost, rest in [rows[n % len(rows)]]
        ]
        path = Path(folder, f"{count}.csv")
        path.write_text("\n".join(map(",".join, [header, *lines])))
        line = [sys.executable, "-m", "lotwise", "batch", path, "-o", Path(folder, "orders.csv")]
        return lambda: seconds(lambda: subprocess.run(line, check=True, capture_output=True), 1)

    with tempfile.TemporaryDirectory() as folder:
        large, small = paired(timer(folder, 100_000), timer(folder, 10_000), 3)
    measured = f"{large:.2f} s ({100_000 / large:,.0f} rows a second), {small:.2f} s"
    report("CSV file to file, 100,000 rows against 10,000", measured, large / small, most=12)


def cluster():
    from tests.runtime.test_cluster import cluster as started

    with started(usable_cores()) as (address, _, _), running(dask_scheduler=address) as remote, running() as local:
        for server in (remote, local):
            stream(server, grid(50))
        for rows in (1, 300):
            times = paired(
                *(lambda s=s, rows=rows: seconds(lambda: stream(s, grid(rows)), 1) for s in (remote, local)), 3
            )
            measured = f"{times[0] * 1e3:,.0f} ms, {times[1] * 1e3:,.0f} ms"
            report(f"Dask against threads on the same cores, {rows * 1000:,} points", measured, times[0] / times[1])
