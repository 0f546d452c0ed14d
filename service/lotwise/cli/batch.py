"""lotwise batch"""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from functools import reduce
from operator import attrgetter
from typing import TYPE_CHECKING

from .arguments import Command, add_output
from .streams import destination, read
from .terminal import MESSAGES, TABLE_ROWS, print_table, progress, say, shown

if TYPE_CHECKING:
    from ..orders.forms import Order

EXAMPLES = """\
  lotwise batch examples/grocery.csv
  lotwise batch items.xlsx -o orders.xlsx --set ordering_cost=45 --set holding_rate=25%
  lotwise batch export.csv --column "Annual Usage=demand_rate" > orders.csv

Columns are the parameter and constraint names, or an ERP's names for them, and id, model,
payment_terms, lead_time_days and current_order_quantity. Other columns are carried along."""
SOME_ROWS_FAILED = 1
ORDER_COLUMNS = ("id", "status", "order_quantity", "cycle_days", "total_cost", "offer", "reorder_point", "saving")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="CSV, TSV or XLSX, or - for standard input")
    add_output(parser, ".csv", ".xlsx", ".json")
    parser.add_argument(
        "--set", action="append", default=[], metavar="FIELD=VALUE", help="a value for rows that give none"
    )
    parser.add_argument(
        "--column", action="append", default=[], metavar="HEADER=FIELD", help="what a column holds, or HEADER=ignore"
    )
    parser.add_argument("--decimal", choices=["point", "comma"], default="", help="where the file does not show it")
    parser.add_argument("--encoding", default="", help="such as cp1250, where the guess is wrong")


def print_remarks(orders: list["Order"], notes: list[str]) -> None:
    """Errors first. A note on the whole file is said once, though every row may carry it."""
    remarks = [f"error: {order.error}" for order in orders if order.error]
    for order in orders:
        if own := reduce(lambda text, note: text.replace(note, ""), notes, order.warnings).strip():
            remarks.append(f"warning: row {order.row}: {own}")
    for remark in (*(f"note: {note}" for note in notes), *remarks[:MESSAGES]):
        say(remark)
    if len(remarks) > MESSAGES:
        say(f"{len(remarks) - MESSAGES:,} more are in the error and warnings columns of the output.")


def run(arguments: Namespace) -> int:
    from ..files.options import Options, pairs
    from ..files.reading import read_rows
    from ..orders.writing import write_orders
    from ..runtime.settings import from_environment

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


COMMAND = Command("batch", "solve an item list, one item a row", EXAMPLES, add_arguments, run)
