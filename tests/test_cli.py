import csv
import io
import json
import os
import pty
import subprocess
import sys
from contextlib import suppress

import openpyxl
import pytest

from tests.files.lists import as_text
from tests.support import HARRIS_COST, ROOT, grid, harris, run_cli


def in_terminal(*arguments, cwd=ROOT):
    ours, theirs = pty.openpty()
    line = [sys.executable, "-m", "lotwise", *map(str, arguments)]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(line, stdout=theirs, stderr=theirs, cwd=cwd, env=environment), suppress(OSError):
        os.close(theirs)
        shown = b""
        while data := os.read(ours, 65536):
            shown += data
    os.close(ours)
    return shown.decode()


@pytest.mark.parametrize("command", [[], ["serve"], ["optimize"], ["sweep"], ["batch"]])
def test_help_has_examples_and_needs_no_numba(command):
    run = run_cli(*command, "--help", PYTHONPROFILEIMPORTTIME="1")
    assert ("examples:" in run.stdout, "lotwise.cli" in run.stderr, "numba" in run.stderr) == (True, True, False)


def test_optimize_and_sweep_in_a_pipe():
    assert json.loads(run_cli("optimize", "-", stdin=json.dumps(harris())).stdout)["total_cost"] == pytest.approx(
        HARRIS_COST
    )
    rows = list(csv.DictReader(io.StringIO(run_cli("sweep", "-", stdin=json.dumps(grid(100))).stdout)))
    assert (len(rows), float(rows[7]["total_cost"])) == (100, pytest.approx(HARRIS_COST))


def test_a_bad_row_shows_in_the_exit_status(tmp_path):
    (tmp_path / "items.csv").write_text(as_text() + "bad,x\n")
    run = run_cli("batch", tmp_path / "items.csv", "-o", tmp_path / "orders.xlsx")
    assert (run.returncode, "row 6, column “demand_rate”" in run.stderr, "Solved 4 of 5" in run.stderr) == (
        1,
        True,
        True,
    )
    assert openpyxl.load_workbook(tmp_path / "orders.xlsx").active.max_row == 6


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["optimize", "missing.json"], "No such file"),
        (["optimize", "examples/grocery.csv"], "not JSON"),
        (["sweep", "examples/general.json"], "use base, axes"),
        (["batch", "examples/grocery.csv", "--set", "ordering_cost"], "ordering_cost=45"),
        (["batch", "examples/grocery.csv", "-o", "examples/grocery.csv"], "is the input file"),
        (["batch", "examples/grocery.csv", "-o", "no/such/orders.csv"], "No such folder"),
        (["batch", "examples/grocery.csv", "-o", "orders.pdf"], "must end in"),
    ],
)
def test_a_failure_is_a_message_and_no_traceback(arguments, words):
    run = run_cli(*arguments)
    assert (run.returncode, run.stdout, words in run.stderr, "Traceback" in run.stderr) == (2, "", True, False)


def test_a_terminal_gets_a_table_and_a_progress_bar(tmp_path):
    (tmp_path / "items.csv").write_text(as_text().replace("00417", "[red]\x1b[2J"))
    shown = in_terminal("batch", tmp_path / "items.csv")
    assert ("1,464" in shown, "[red]" in shown, "\x1b[2J" in shown) == (True, True, False)
    assert "elasticity" in in_terminal("sweep", "examples/sweep.json")
    (tmp_path / "sweep.json").write_text(json.dumps(grid(20_000)))
    assert "20000/20000" in in_terminal("sweep", tmp_path / "sweep.json", "-o", tmp_path / "points.csv")
    assert (tmp_path / "points.csv").read_text().count("\n") == 20_001
