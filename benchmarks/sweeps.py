"""Sweeps: their speed in each form, their memory, and Dask."""

from concurrent.futures import ThreadPoolExecutor

from lotwise.cycle.exact import Exact
from lotwise.cycle.sweep import plan_sweep
from lotwise.cycle.table import table_of
from lotwise.runtime.settings import Settings, usable_cores
from tests.support import example, running

from .harness import paired, report, seconds, timer, watching_memory


def grid(rows):
    axes = [
        {"parameter": "ordering_cost", "start": 10, "stop": 100, "count": rows},
        {"parameter": "demand_rate", "start": 50, "stop": 500, "count": 1000},
    ]
    return {"base": example("quadratic_demand"), "axes": axes}


def stream(server, request, form="text/csv"):
    with server.http.stream("POST", "/sweep", json=request, headers={"Accept": form}) as response:
        lines = sum(data.count(b"\n") for data in response.iter_raw())
    assert lines - (form == "text/csv") == int(response.headers["lotwise-points"])


def kernel_alone(request):
    """The same points, packed beforehand, on as many threads as the server has."""
    plan = plan_sweep(request, Settings(), buffered=False)
    tables = [table_of([plan.item]).repeated(chunk.size).with_fields(chunk.columns) for chunk in plan.chunks()]

    def work():
        with ThreadPoolExecutor(usable_cores()) as pool:
            list(pool.map(lambda table: len(Exact().solve(table, detailed=False)), tables))

    return lambda: seconds(work, 1)


def forms():
    request = grid(100)
    with running() as server:
        stream(server, grid(10))
        as_csv = timer(stream, server, request)
        others = {
            "NDJSON": timer(stream, server, request, "application/x-ndjson"),
            "JSON": timer(lambda: server.http.post("/sweep", json=request).raise_for_status()),
        }
        for name, other in others.items():
            times = paired(other, as_csv, 3)
            report(f"100,000 points as {name}, against CSV", f"{times[0]:.2f} s, {times[1]:.2f} s", times[0] / times[1])


def run():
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
    forms()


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
