"""The commands that solve in process."""

import errno
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import reduce
from operator import attrgetter
from pathlib import Path
from typing import BinaryIO

import orjson

from ..cycle.optimize import optimize_body
from ..cycle.sweep import Plan, plan_sweep, sweep_json, sweep_stream
from ..errors import invalid
from ..files.options import Options, pairs
from ..files.reading import read_rows
from ..orders.forms import Order
from ..orders.writing import write_orders
from ..runtime.settings import Settings, from_environment
from ..wire.parsing import parse_json
from .terminal import print_table, progress, say, shown

TABLE_ROWS = 200
MESSAGES = 20
SOME_ROWS_FAILED = 1
ORDER_COLUMNS = ("id", "status", "order_quantity", "cycle_days", "total_cost", "offer", "reorder_point", "saving")
POINT_COLUMNS = ("status", "order_quantity", "cycle_time", "stockout_time", "total_cost", "credit_case", "offer")


def read(name: str) -> bytes:
    return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()


@contextmanager
def destination(path: Path | None, source: str) -> Iterator[BinaryIO]:
    """A file appears only once it is whole."""
    if path is None:
        yield sys.stdout.buffer
        return
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "No such folder", str(path.parent))
    if path.exists() and source != "-" and path.samefile(source):
        raise invalid("--output", "is the input file; choose another name")
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def optimize(arguments: Namespace) -> int:
    settings = from_environment()
    answer = optimize_body(parse_json(read(arguments.file), settings), settings)
    sys.stdout.buffer.write(orjson.dumps(answer, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
    return 0


def print_sweep(plan: Plan, settings: Settings) -> None:
    first = plan._replace(window=plan.window[:TABLE_ROWS])
    result = orjson.loads(b"".join(sweep_json(first, settings)))
    points, ranking = result["points"], result["summary"].get("ranking")
    if plan.grid:
        header, varied = plan.parameters, [list(point["values"].values()) for point in points]
    else:
        header, varied = ["parameter", "value"], [list(*point["values"].items()) for point in points]
    rows = [[*values, *map(point.get, POINT_COLUMNS)] for values, point in zip(varied, points, strict=True)]
    print_table([*header, *POINT_COLUMNS], rows)
    for message in list(dict.fromkeys(point["error"]["message"] for point in points if "error" in point))[:MESSAGES]:
        say(f"error: {message}")
    if len(plan.window) > TABLE_ROWS:
        say(f"These are the first {TABLE_ROWS} of {len(plan.window):,} points. For all, add -o points.csv.")
    elif ranking:
        print()
        columns = ("parameter", "cost_swing", "cost_elasticity", "quantity_elasticity")
        print_table(columns, [list(map(effect.get, columns)) for effect in ranking])


def sweep(arguments: Namespace) -> int:
    settings, path = from_environment(), arguments.output
    form = path.suffix.lower() if path else ".csv"
    plan = plan_sweep(parse_json(read(arguments.file), settings), settings, buffered=form == ".json")
    if path is None and sys.stdout.isatty():
        print_sweep(plan, settings)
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


def print_remarks(orders: list[Order], notes: list[str]) -> None:
    """Errors first. A note on the whole file is said once, though every row may carry it."""
    remarks = [f"error: {order.error}" for order in orders if order.error]
    for order in orders:
        if own := reduce(lambda text, note: text.replace(note, ""), notes, order.warnings).strip():
            remarks.append(f"warning: row {order.row}: {own}")
    for remark in (*(f"note: {note}" for note in notes), *remarks[:MESSAGES]):
        say(remark)
    if len(remarks) > MESSAGES:
        say(f"{len(remarks) - MESSAGES:,} more are in the error and warnings columns of the output.")


def batch(arguments: Namespace) -> int:
    path = arguments.output
    defaults, columns = pairs(arguments.set, "set"), pairs(arguments.column, "column")
    options = Options(defaults, columns, arguments.decimal, arguments.encoding)
    rows = read_rows(read(arguments.file), options, from_environment())
    as_table = path is None and sys.stdout.isatty()
    orders: list[Order] = []
    pieces = write_orders(rows, path.suffix.lower()[1:] if path else "csv")
    with destination(path, arguments.file) as out, closing(pieces), progress("Solving", len(rows.numbers)) as advance:
        for piece, solved in pieces:
            out.write(b"" if as_table else piece)
            orders += solved
            advance(len(solved))
    if as_table:
        print_table(ORDER_COLUMNS, list(map(attrgetter(*ORDER_COLUMNS), orders[:TABLE_ROWS])))
    sys.stdout.flush()
    print_remarks([order for order in orders if order.error or order.warnings], [w["message"] for w in rows.warnings])
    if as_table and len(orders) > TABLE_ROWS:
        say(f"These are the first {TABLE_ROWS} rows. For all, add -o orders.xlsx.")
    failed = sum(order.error is not None for order in orders)
    saving = sum(order.saving or 0.0 for order in orders if order.status == "optimal")
    saved = f" The saving is {shown(saving)} a year." if saving else ""
    say(f"Solved {len(orders) - failed:,} of {len(orders):,} rows.{saved}")
    return SOME_ROWS_FAILED if failed else 0


COMMANDS = {"optimize": optimize, "sweep": sweep, "batch": batch}
