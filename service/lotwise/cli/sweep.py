"""lotwise sweep"""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import TYPE_CHECKING

import orjson

from .arguments import Command, add_output
from .streams import destination, read
from .terminal import MESSAGES, TABLE_ROWS, print_table, progress, say

if TYPE_CHECKING:
    from ..cycle.sweep import Plan

EXAMPLES = """\
  lotwise sweep examples/sweep.json
  lotwise sweep examples/sweep.json -o points.csv"""
POINT_COLUMNS = ("status", "order_quantity", "cycle_time", "stockout_time", "total_cost", "credit_case", "offer")
RANKING_COLUMNS = ("parameter", "cost_swing", "cost_elasticity", "quantity_elasticity")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="the JSON body of POST /sweep, or - for standard input")
    add_output(parser, ".csv", ".ndjson", ".json")


def print_sweep(plan: "Plan", first_points: bytes) -> None:
    result = orjson.loads(first_points)
    points, ranking = result["points"], result["summary"].get("ranking")
    if plan.grid:
        header, varied = plan.parameters, [list(point["values"].values()) for point in points]
    else:
        header, varied = ["parameter", "value"], [list(*point["values"].items()) for point in points]
    rows = [[*values, *map(point.get, POINT_COLUMNS)] for values, point in zip(varied, points, strict=True)]
    print_table([*header, *POINT_COLUMNS], rows)
    errors = dict.fromkeys(point["error"]["message"] for point in points if "error" in point)
    for message in list(errors)[:MESSAGES]:
        say(f"error: {message}")
    if len(plan.window) > TABLE_ROWS:
        say(f"These are the first {TABLE_ROWS} of {len(plan.window):,} points. For all, add -o points.csv.")
    elif ranking:
        print()
        print_table(RANKING_COLUMNS, [list(map(effect.get, RANKING_COLUMNS)) for effect in ranking])


def run(arguments: Namespace) -> int:
    from ..cycle.sweep import plan_sweep, sweep_json, sweep_stream
    from ..runtime.settings import from_environment
    from ..wire.parsing import parse_json

    settings, path = from_environment(), arguments.output
    form = path.suffix.lower() if path else ".csv"
    plan = plan_sweep(parse_json(read(arguments.file), settings), settings, buffered=form == ".json")
    if path is None and sys.stdout.isatty():
        first = plan._replace(window=plan.window[:TABLE_ROWS])
        print_sweep(plan, b"".join(sweep_json(first, settings)))
        return 0
    with destination(path, arguments.file) as out:
        if form == ".json":
            out.writelines(sweep_json(plan, settings))
            return 0
        stream = sweep_stream(plan, settings, "csv" if form == ".csv" else "ndjson")
        with closing(stream), progress("Solving", len(plan.window)) as advance:
            for rows, count in stream:
                out.write(rows)
                advance(count)
    return 0


SUMMARY = "solve one item over a grid of values, or one parameter at a time"
COMMAND = Command("sweep", SUMMARY, EXAMPLES, add_arguments, run)
