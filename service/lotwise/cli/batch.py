"""lotwise batch"""

import gc
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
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


@dataclass
class Tally:
    """What is kept of the orders once they are written."""

    rows: int = 0
    solved: int = 0
    horizon_limited: int = 0
    saving: float = 0.0
    first: list["Order"] = field(default_factory=list)  # as many as a terminal is shown
    remarked_on: list["Order"] = field(default_factory=list)

    def add(self, orders: list["Order"]) -> None:
        savings = [order.saving or 0.0 for order in orders if order.is_solved]
        remarked_on = [order for order in orders if order.error or order.warnings]
        self.rows += len(orders)
        self.solved += len(savings)
        self.horizon_limited += sum(order.status == "horizon_limited" for order in remarked_on)
        self.saving += sum(savings)
        self.first += orders[: TABLE_ROWS - len(self.first)]
        self.remarked_on += remarked_on

    def summary(self) -> str:
        sentences = [f"Solved {self.solved:,} of {self.rows:,} rows."]
        if self.horizon_limited:
            sentences.append(f"Do not order on the {self.horizon_limited:,} marked horizon_limited.")
        if self.saving:
            sentences.append(f"The saving is {shown(self.saving)} a year.")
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
        gc.freeze()  # or all that was imported meanwhile is searched now, and again at exit
        gc.enable()


@without_collecting()
def run(arguments: Namespace) -> int:
    from ..orders.writing import write_orders
    from ..runtime.settings import from_environment

    path, settings = arguments.output, from_environment()
    rows = read_list(arguments, settings)
    as_table = path is None and sys.stdout.isatty()
    tally = Tally()
    pieces = write_orders(rows, path.suffix.lower()[1:] if path else "csv", settings)
    with destination(path, arguments.file) as out, closing(pieces), progress("Solving", len(rows)) as advance:
        for piece, solved in pieces:
            out.write(b"" if as_table else piece)
            tally.add(solved)
            advance(len(solved))
    if as_table:
        print_table(ORDER_COLUMNS, list(map(attrgetter(*ORDER_COLUMNS), tally.first)))
    sys.stdout.flush()
    print_remarks(tally.remarked_on, [warning.message for warning in rows.warnings])
    if as_table and tally.rows > TABLE_ROWS:
        say(f"These are the first {TABLE_ROWS} rows. For all, add -o orders.xlsx.")
    say(tally.summary())
    return SOME_ROWS_FAILED if any(order.error for order in tally.remarked_on) else 0


COMMAND = Command("batch", "solve an item list, one item a row", EXAMPLES, add_arguments, run)
