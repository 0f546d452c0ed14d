"""Real scheduler and worker processes, on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import lotwise
from lotwise.cycle.batch import batch_json
from lotwise.cycle.sweep import plan_sweep, sweep_stream
from lotwise.daily import BacktestRun, PlanRun, RulesRun, json_of
from lotwise.runtime.settings import Settings
from lotwise.runtime.workers import backend_for
from tests.api.test_daily_routes import LONG_WORK
from tests.support import cpu_seconds, dairy, example, free_port, grid, harris, raw_request, refusal, running, wait_for


@contextmanager
def dask(*arguments):
    line = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    process = subprocess.Popen([*line, "--dashboard-address", "127.0.0.1:0"], stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def cluster(workers):
    import distributed

    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:
        scheduler = stack.enter_context(dask("scheduler", "--port", str(port)))
        wait_for(lambda: listens(port))
        started = [
            stack.enter_context(dask("worker", address, "--nthreads", "1", "--no-nanny")) for _ in range(workers)
        ]
        with distributed.Client(address, set_as_default=False) as client:
            wait_for(lambda: len(client.nthreads()) == workers)
        yield address, scheduler, started


def rows(request, settings):
    return (data for data, _ in sweep_stream(plan_sweep(request, settings, buffered=False), settings, "csv"))


def daily_answers(settings):
    runs = {"/rules": RulesRun, "/plan": PlanRun, "/backtest": BacktestRun}
    return [b"".join(json_of(runs[path](request, settings))) for path, request in dairy().items()]


def leave_a_long_backtest(server, worker):
    """The worker has one thread, so it answers the next request only once it has dropped minutes of work."""
    path, request = LONG_WORK["backtest"]
    before = cpu_seconds(worker)
    with raw_request(server, path, json.dumps(request), accept="*/*"):
        wait_for(lambda: cpu_seconds(worker) > before + 0.5)
    assert server.http.post("/rules", json=dairy()["/rules"]).status_code == 200
    assert cpu_seconds(worker) < before + 30


def test_a_cluster_gives_the_daily_answers_of_any_number_of_threads_and_drops_what_nobody_waits_for():
    alone = daily_answers(Settings(threads=1))
    assert [(answer.count(b'"result":'), answer.count(b'"error":')) for answer in alone] == [(3, 1)] * 3
    assert daily_answers(Settings(threads=3)) == alone
    with cluster(1) as (address, _, (worker,)), running(dask_scheduler=address) as server:
        assert [server.http.post(path, json=request).content for path, request in dairy().items()] == alone
        leave_a_long_backtest(server, worker)


def test_output_is_identical_even_when_a_worker_is_killed():
    request, items = grid(200_000), {"items": [example("general"), harris(unit_cost=0)] * 300}
    with cluster(2) as (address, _, workers):
        settings = Settings(dask_scheduler=address)
        assert b"".join(batch_json(items, settings)) == b"".join(batch_json(items, Settings()))
        stream = rows(request, settings)
        received = [next(stream) for _ in range(10)]
        workers[0].kill()
        received += stream
    assert b"".join(received) == b"".join(rows(request, Settings()))
    assert b"".join(received).count(b"\n") == 200_001


def test_a_stream_that_loses_its_cluster_cannot_pass_for_a_whole_one():
    with cluster(1) as (address, scheduler, _), running(dask_scheduler=address) as server:
        points = lotwise.Client(server.url).stream_sweep(grid(10_000_000))
        next(points)
        scheduler.kill()
        assert refusal(list, points).code == "incomplete_stream"
        assert '"code":"cluster_unavailable"' in server.log(), server.log()


def test_a_cluster_without_workers_gives_a_clear_error():
    with cluster(0) as (address, _, _):
        backend_for(Settings(dask_scheduler=address))  # connects, so that the short wait is only for a worker
        error = refusal(list, rows(grid(10), Settings(dask_scheduler=address, dask_timeout_seconds=1)))
    assert (error.code, "workers" in error.message) == ("cluster_unavailable", True)


def test_an_unreachable_scheduler_gives_a_clear_error():
    address = f"tcp://127.0.0.1:{free_port()}"
    with running(dask_scheduler=address, dask_timeout_seconds=1) as server:
        for path, body, accept in (
            ("/sweep", grid(10), "application/json"),
            ("/sweep", grid(10), "text/csv"),
            ("/plan", dairy()["/plan"], "application/x-ndjson"),
        ):
            response = server.http.post(path, json=body, headers={"Accept": accept})
            assert (response.status_code, response.json()["code"]) == (503, "cluster_unavailable")
            assert address in response.json()["detail"]
        assert server.http.post("/optimize", json=harris()).status_code == 200


def test_nothing_needs_dask_without_the_setting():
    script = (
        "import sys; sys.modules['dask'] = sys.modules['distributed'] = None;"
        "import lotwise, lotwise.api.app, tests.support as s; print(lotwise.sweep(s.grid(3)).count)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "3\n"
