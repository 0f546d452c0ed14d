"""lotwise batch"""

import gc
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import reduce
from operator import attrgetter
from typing import TYPE_CHECKING

from .arguments import Command, add_output
from .item_lists import add_file_options, explain, file_options
from .streams import destination, read
from .terminal import MESSAGES, TABLE_ROWS, print_table, progress, say, shown

if TYPE_CHECKING:
    from ..files.items import ItemList
    from ..orders.forms import Order
    from ..runtime.settings import Settings

EXAMPLES = """\
  lotwise batch examples/grocery.csv
  lotwise batch items.xlsx -o orders.xlsx --set ordering_cost=45 --set holding_rate=25%
  lotwise batch export.csv --column "Annual Usage=demand_rate" > orders.csv
  lotwise batch vendor_prices.xlsx --explain --terms "ZB01=2/10 net 30"

Columns are the parameter and constraint names, or an ERP's names for them, and id, model,
payment_terms, lead_time_days and current_order_quantity. Other columns are carried along."""
SOME_ROWS_FAILED = 1
ORDER_COLUMNS = (
    *("id", "warehouse", "status", "order_quantity", "purchase_quantity", "purchase_unit", "cycle_days", "total_cost"),
    *("supplier", "offer", "reorder_point", "saving"),
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="CSV, TSV, XLSX, XLS or ODS, or - for standard input")
    add_output(parser, ".csv", ".xlsx", ".json")
    add_file_options(parser)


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


def summary_of(orders: list["Order"]) -> str:
    solved = [order for order in orders if order.is_solved]
    sentences = [f"Solved {len(solved):,} of {len(orders):,} rows."]
    if limited := sum(order.status == "horizon_limited" for order in orders):
        sentences.append(f"Do not order on the {limited:,} marked horizon_limited.")
    if saving := sum(order.saving or 0.0 for order in solved):
        sentences.append(f"The saving is {shown(saving)} a year.")
    return " ".join(sentences)


def read_list(arguments: Namespace, settings: "Settings") -> "ItemList":
    from ..files.items import CYCLE, MissingColumns, read_items

    try:
        rows = read_items(read(arguments.file), file_options(arguments), CYCLE, settings)
    except MissingColumns as error:
        if arguments.explain:
            explain(error.columns, arguments)
        raise
    if arguments.explain:
        explain(rows.columns, arguments)
    return rows


@contextmanager
def without_collecting() -> Iterator[None]:
    """A long list makes millions of objects and no cycles, so the time spent looking for them is wasted."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@without_collecting()
def run(arguments: Namespace) -> int:
    from ..orders.writing import write_orders
    from ..runtime.settings import from_environment

    path, settings = arguments.output, from_environment()
    rows = read_list(arguments, settings)
    as_table = path is None and sys.stdout.isatty()
    orders: list[Order] = []
    pieces = write_orders(rows, path.suffix.lower()[1:] if path else "csv", settings)
    with destination(path, arguments.file) as out, closing(pieces), progress("Solving", len(rows)) as advance:
        for piece, solved in pieces:
            out.write(b"" if as_table else piece)
            orders += solved
            advance(len(solved))
    if as_table:
        print_table(ORDER_COLUMNS, list(map(attrgetter(*ORDER_COLUMNS), orders[:TABLE_ROWS])))
    sys.stdout.flush()
    print_remarks([order for order in orders if order.error or order.warnings], [w.message for w in rows.warnings])
    if as_table and len(orders) > TABLE_ROWS:
        say(f"These are the first {TABLE_ROWS} rows. For all, add -o orders.xlsx.")
    say(summary_of(orders))
    return SOME_ROWS_FAILED if any(order.error for order in orders) else 0


COMMAND = Command("batch", "solve an item list, one item a row", EXAMPLES, add_arguments, run)
