"""Single requests, under wrk."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from tests.support import ROOT, example, free_port, running, wait_for

from .harness import paired, report
from .sweeps import grid

SCRIPT = """
wrk.method, wrk.body, wrk.headers["Content-Type"] = "POST", [==[%s]==], "application/json"
function done(summary, latency)
  local bad = summary.errors.status + summary.errors.timeout + summary.errors.read
  print(summary.requests / summary.duration * 1e6, latency:percentile(99) / 1e3, bad)
end
"""


def wrk(url, request, connections):
    """Requests a second, and the 99th percentile in ms, over three seconds."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "post.lua")
        script.write_text(SCRIPT % json.dumps(request))
        line = ["wrk", "-t1", f"-c{connections}", "-d3s", "-s", script, f"{url}/optimize"]
        rate, p99, bad = map(float, subprocess.check_output(line, text=True).splitlines()[-1].split())
    assert not bad
    return rate, p99


@contextmanager
def fixed_server(answer):
    port = free_port()
    line = [sys.executable, "-m", "uvicorn", "benchmarks.fixed_app:app", "--port", str(port), "--log-level", "error"]
    process = subprocess.Popen(line, cwd=ROOT, env=os.environ | {"FIXED_ANSWER": json.dumps(answer)})

    def is_up():
        with suppress(httpx.TransportError):
            return httpx.get(f"http://127.0.0.1:{port}/")

    try:
        wait_for(is_up)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.terminate()
        process.wait()


@contextmanager
def sweeping(server):
    started, done = threading.Event(), threading.Event()

    def read():
        with server.http.stream("POST", "/sweep", json=grid(100_000), headers={"Accept": "text/csv"}) as response:
            for _ in response.iter_raw():
                started.set()
                if done.is_set():
                    return

    thread = threading.Thread(target=read)
    thread.start()
    assert started.wait(60)
    try:
        yield
    finally:
        done.set()
        thread.join()


def run():
    if not shutil.which("wrk"):
        sys.exit("These benchmarks need wrk, which Debian packages.")
    with running() as server:
        for name, label in (("quadratic_demand", "a paper's example"), ("general", "the README's item")):
            request = example(name)
            with fixed_server(server.http.post("/optimize", json=request).text) as fixed:
                ours, theirs = paired(*(lambda u=u, r=request: wrk(u, r, 16)[0] for u in (server.url, fixed)))
            measured = f"{ours:,.0f}, {theirs:,.0f} a second"
            report(f"`/optimize` against a fixed answer, {label}", measured, ours / theirs, least=0.6)

        def busy():
            with sweeping(server):
                return wrk(server.url, request, 1)[1]

        during, idle = paired(busy, lambda: wrk(server.url, request, 1)[1])
        report(
            "`/optimize` p99 during a sweep, against idle", f"{during:.2f} ms, {idle:.2f} ms", during / idle, most=10
        )
