"""Print or save the results of rules, plan and backtest, wherever their items came from."""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from shutil import get_terminal_size
from textwrap import TextWrapper
from typing import Any, BinaryIO, cast

from rich.console import Console
from rich.progress import Progress

from lotwise_schemas import Notice
from lotwise_schemas.daily.backtests import BacktestSummary
from lotwise_schemas.daily.files import ListedItem
from lotwise_schemas.daily.plans import PurchaseOrder

from ..orders.daily.entries import Result
from ..orders.daily.report import Form, Report, report_of
from ..orders.daily.tables import Row, in_words
from .streams import destination
from .terminal import MESSAGES, TABLE_ROWS, Figure, harmless, print_table, say, shown

SOME_ITEMS_FAILED = 1
ABOUT_ITEM = ("id", "name", "warehouse")
SHOWN_COLUMNS = {
    "plan": (*ABOUT_ITEM, "order_quantity", "stock_unit", "purchase_quantity", "purchase_unit", "offer", "value"),
    "rules": (
        *(*ABOUT_ITEM, "reorder_point", "order_up_to", "order_quantity", "safety_stock", "offer"),
        *("total_cost", "fill_rate", "waste_rate"),
    ),
    "backtest": (*ABOUT_ITEM, "policy", "total_cost", "fill_rate", "waste_rate"),
}
FORMATS = {"fill_rate": ".1%", "waste_rate": ".1%", "value": ",.2f", "total_cost": ",.2f"}
MOST_ALIKE = 3  # remarks that differ only in their figures, and are each said
DIGITS = re.compile(r"[0-9][0-9.,]*")


def form_of(path: Path | None) -> Form:
    return cast(Form, path.suffix.lower()[1:]) if path else "csv"


@contextmanager
def progress(items: int) -> Iterator[Callable[[float], None]]:
    """In percent, and however few the items, since one item's replay takes seconds."""
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not sys.stderr.isatty(), redirect_stdout=False) as bar:
        task = bar.add_task("Working", total=items)
        yield lambda done: bar.update(task, completed=done)


def label_of(row: Row) -> str:
    name = str(row["id"] or (f"row {row['row']}" if row["row"] else "an item"))
    return f"{name} at {row['warehouse']}" if row["warehouse"] else name


def cell_of(row: Row, name: str) -> object:
    value = row.get(name)
    return Figure(format(value, FORMATS[name])) if name in FORMATS and isinstance(value, float) else value


def print_rows(names: Sequence[str], rows: Sequence[Row]) -> None:
    if rows:
        print_table(names, [[cell_of(row, name) for name in names] for row in rows])


def print_wrapped(text: str, indent: str = "") -> None:
    wrapper = TextWrapper(get_terminal_size().columns, indent, f"{indent}  ", break_on_hyphens=False)
    print(wrapper.fill(harmless(text)))


def print_lines(rows: Sequence[Row]) -> None:
    print_rows(SHOWN_COLUMNS["plan"], rows)
    for row in rows:
        print_wrapped(f"{label_of(row)}: {row['reason']}", "  ")


def heading_of(order: PurchaseOrder) -> str:
    heading = f"{order.supplier}: {order.reason}"
    if not order.lines:
        return heading
    freight = f", and the delivery costs {order.ordering_cost:,.2f}" if order.ordering_cost else ""
    return f"{heading} It arrives on {order.delivery_date}{freight}."


def print_plan(report: Report) -> bool:
    """By supplier, and then the items that have none. Returns whether all of it fitted."""
    room = TABLE_ROWS
    for order in report.purchase_orders:
        if room > 0:
            print_wrapped(heading_of(order))
            print_lines([report.rows[line.index] for line in order.lines[:room]])
            print(f"  Pay {in_words(order.payments)}.\n" if order.payments else "")
        room -= len(order.lines) + 1
    supplied = {order.supplier for order in report.purchase_orders}
    alone = [row for row in report.rows if row["status"] == "ok" and row["supplier"] not in supplied]
    if alone and room > 0:
        if supplied:
            print("Items with no supplier:")
        print_lines(sorted(alone, key=lambda row: not row["order_quantity"])[:room])
    return room >= len(alone)


def print_results(report: Report) -> bool:
    if report.command == "plan":
        return print_plan(report)
    answered = [row for row in report.rows if row["status"] == "ok"]
    print_rows(SHOWN_COLUMNS[report.command], answered[:TABLE_ROWS])
    return len(answered) <= TABLE_ROWS


def said_once(kind: str, remarks: Iterable[tuple[Row, str]]) -> list[str]:
    """A remark that items share, but perhaps for its figures, is said of the first, so that it hides no rarer one."""
    alike = defaultdict(list)
    for row, message in remarks:
        alike[DIGITS.sub("", message)].append((label_of(row), message))
    lines = []
    for group in alike.values():
        label, message = group[0]
        others = len(group) - 1
        if others and all(other == message for _, other in group):
            lines.append(f"{kind}: {label} and {others:,} more: {message}")
        elif len(group) > MOST_ALIKE:
            lines.append(f"{kind}: {label} (and {others:,} more with other figures): {message}")
        else:
            lines += [f"{kind}: {label}: {message}" for label, message in group]
    return lines


def remarks_of(report: Report) -> list[str]:
    """Errors first."""
    errors = said_once("error", ((row, str(row["error"])) for row in report.rows if row["error"]))
    of_orders = [
        f"warning: {order.supplier}: {warning.message}"
        for order in report.purchase_orders
        for warning in order.warnings
    ]
    return errors + of_orders + said_once("warning", report.warnings)


def summary_lines(summary: BacktestSummary) -> list[str]:
    return [
        f"{total.name}: {shown(total.total_cost)} a year over {total.items:,} item{'s' * (total.items != 1)}, "
        f"serving {total.fill_rate:.1%} of demand and wasting {total.waste_rate:.1%}."
        for total in summary.policies
    ]


def last_line(report: Report) -> str:
    answered = f"{report.reading.items - report.failed:,} of {report.reading.items:,} items"
    if report.command != "plan":
        return f"Found rules for {answered}." if report.command == "rules" else f"Replayed {answered}."
    values = [value for row in report.rows if row.get("order_quantity") and isinstance(value := row["value"], float)]
    return f"Planned {answered} for {report.reading.date}: {len(values):,} to order, worth {sum(values):,.2f}."


def write(report: Report, path: Path | None, out: BinaryIO) -> bool:
    """Tables to a terminal, and else the report's file. Returns whether all of it fitted."""
    if path is None and sys.stdout.isatty():
        return print_results(report)
    out.write(report.file())
    return True


def conclude(report: Report, fitted: bool) -> int:
    """Remarks go to standard error. Gives the exit status."""
    sys.stdout.flush()
    remarks = remarks_of(report)
    for remark in (*(f"note: {note}" for note in report.notes), *remarks[:MESSAGES]):
        say(remark)
    if len(remarks) > MESSAGES:
        say(f"{len(remarks) - MESSAGES:,} more are in the error and warnings columns of the output.")
    if not fitted:
        say(f"These are the first {TABLE_ROWS} rows. For all, add -o {report.command}.xlsx.")
    for line in (last_line(report), *(summary_lines(report.summary) if report.summary else ())):
        say(line)
    return SOME_ITEMS_FAILED if report.failed else 0


def show_result(
    request: Mapping[str, Any],
    result: Result,
    path: Path | None,
    items: Sequence[ListedItem] = (),
    notes: Sequence[Notice] = (),
) -> int:
    """As the commands do, for a request that was not read from files."""
    report = report_of(request, result, form_of(path), items, notes)
    with destination(path) as out:
        fitted = write(report, path, out)
    return conclude(report, fitted)
