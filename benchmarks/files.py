"""`lotwise batch` from file to file, in each form of output."""

import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tests.support import ROOT

from .harness import report

ROWS, FEW_ROWS, REPEATS = 100_000, 10_000, 3
MOST_CPU_AGAINST_CSV = {"json": 1.5, "xlsx": 3}


class Run(NamedTuple):
    seconds: float
    cpu: float


def item_list(folder, count):
    """Copies of the grocery's rows, each with its own id, demand and price."""
    rng = random.Random(1)
    header, *rows = (ROOT / "examples/grocery.csv").read_text().splitlines()
    lines = [header]
    for n in range(count):
        id_, name, demand, cost, rest = rows[n % len(rows)].split(",", 4)
        demand, cost = float(demand) * rng.uniform(1, 2), float(cost) * rng.uniform(0.9, 1.1)
        lines.append(f"{id_}-{n},{name},{demand:.1f},{cost:.4f},{rest}")
    path = Path(folder, f"{count}.csv")
    path.write_text("\n".join(lines))
    return path


def cpu_of_children():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(path, form):
    line = [sys.executable, "-m", "lotwise", "batch", path, "-o", path.with_name(f"orders.{form}")]
    started, cpu_before = time.perf_counter(), cpu_of_children()
    subprocess.run(line, check=True, capture_output=True)
    return Run(time.perf_counter() - started, cpu_of_children() - cpu_before)


def run():
    with tempfile.TemporaryDirectory() as folder:
        many, few = item_list(folder, ROWS), item_list(folder, FEW_ROWS)
        jobs = {"few": (few, "csv")} | {form: (many, form) for form in ("csv", *MOST_CPU_AGAINST_CSV)}
        rounds = [{name: solve(*job) for name, job in jobs.items()} for _ in range(REPEATS)]
    seconds = {name: median(runs[name].seconds for runs in rounds) for name in jobs}
    cpu = {name: median(runs[name].cpu for runs in rounds) for name in jobs}

    measured = f"{seconds['csv']:.2f} s ({ROWS / seconds['csv']:,.0f} rows a second), {seconds['few']:.2f} s"
    report(f"File to CSV, {ROWS:,} rows against {FEW_ROWS:,}", measured, seconds["csv"] / seconds["few"], most=12)
    for form, most in MOST_CPU_AGAINST_CSV.items():
        measured = f"{cpu[form]:.2f} s ({ROWS / seconds[form]:,.0f} rows a second), {cpu['csv']:.2f} s"
        report(f"File to {form.upper()} against CSV, in CPU time", measured, cpu[form] / cpu["csv"], most=most)
