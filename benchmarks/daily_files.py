"""A five-million-line till export, planned by the command."""

import os
import subprocess
import sys
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

from .harness import report

LINES, ITEMS, DAYS = 5_000_000, 2_000, 730
MEMORY_LIMIT = 2_000_000_000
OPEN_SECONDS = 12 * 3600


def write_shop(folder):
    """Each line has its own time, so that nearly no two cells of the date column are the same."""
    chance = np.random.default_rng(1)
    ids = pl.Series([f"SKU-{number:05}" for number in range(ITEMS)])
    items = {"id": ids, "unit_cost": 1.2, "selling_price": 2.0, "holding_rate": 0.25, "shelf_life_days": 10}
    pl.DataFrame(items).with_columns(lead_time_days=1).write_csv(folder / "items.csv")
    popularity = chance.lognormal(0, 1, ITEMS)
    seconds = chance.integers(0, DAYS, LINES) * 86_400 + 8 * 3600 + chance.integers(0, OPEN_SECONDS, LINES)
    till = {
        "Receipt": np.arange(LINES) // 3,
        "Timestamp": (np.datetime64(date(2024, 1, 1), "s") + np.sort(seconds)).astype("datetime64[ms]"),
        "SKU": ids.gather(chance.choice(ITEMS, LINES, p=popularity / popularity.sum())),
        "Qty": chance.integers(1, 4, LINES),
        "Price": chance.integers(50, 900, LINES) / 100,
    }
    pl.DataFrame(till).write_csv(folder / "sales.csv", datetime_format="%Y-%m-%d %H:%M:%S")


def run():
    with TemporaryDirectory() as name:
        folder = Path(name)
        # In a process of its own, since a child's peak memory starts from its parent's.
        subprocess.run([sys.executable, "-m", __name__, name], check=True)
        line = [sys.executable, "-m", "lotwise", "plan", "items.csv", "--sales", "sales.csv", "-o", "orders.csv"]
        _, status, usage = os.wait4(subprocess.Popen(line, cwd=folder, stderr=subprocess.DEVNULL).pid, 0)
        assert status == 0, "the command failed"
        size, peak = (folder / "sales.csv").stat().st_size, usage.ru_maxrss * 1024
    measured = f"{peak / 1e6:,.0f} MB and {usage.ru_utime + usage.ru_stime:.0f} s of CPU, for {size / 1e6:.0f} MB"
    report(f"Peak memory of a plan from {LINES:,} till lines, over 2 GB", measured, peak / MEMORY_LIMIT, most=1)


if __name__ == "__main__":
    write_shop(Path(sys.argv[1]))
