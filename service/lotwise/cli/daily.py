"""lotwise rules, lotwise plan and lotwise backtest"""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import closing
from datetime import date
from typing import TYPE_CHECKING

from ..errors import invalid
from .arguments import Command, add_output, whole
from .item_lists import add_file_options, explain, file_options
from .streams import destination, read

if TYPE_CHECKING:
    from ..files.daily.shop import ShopReader
    from ..orders.daily.report import Report

OTHER_FILES = {
    "sales": "till lines, daily totals, or a column for each item or each date",
    "stock": "the lots on the shelf: id, quantity, and expires, age_days or received",
    "open_orders": "what is on its way: id, quantity and due",
    "suppliers": "id, and each supplier's delivery cost, limits, lead time, weekdays and terms",
    "calendar": "closed days, suppliers' holidays, promotions and booked orders",
}
CHOICES = ("style", "warm_up_days", "policies", "detail")  # the options that go into the request as they are
LONGEST_WARM_UP, LARGEST_SAMPLE = 3650, 1_000_000


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError("must be a date such as 2026-03-31") from None


def add_files(parser: ArgumentParser) -> None:
    parser.add_argument(
        "items", help="the item list. Each file is CSV, TSV or a workbook; one may be - for standard input"
    )
    for kind, about in OTHER_FILES.items():
        parser.add_argument(f"--{kind.replace('_', '-')}", metavar="FILE", help=about)
    add_output(parser, ".csv", ".xlsx", ".json")
    add_file_options(parser)
    parser.add_argument("--dates", choices=["day-first", "month-first"], help="where the files do not show it")


def add_rules_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--style", choices=["min_max", "fixed_quantity"], help="default: min_max")


def add_plan_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--date", type=iso_date, help="the morning to plan for; default: the day after the last sale")


def add_backtest_arguments(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument(
        "--start", type=iso_date, help="the first day to replay; default: up to 28 weeks before the end"
    )
    parser.add_argument("--warm-up-days", type=whole(0, LONGEST_WARM_UP), metavar="N", help="not counted; default: 14")
    parser.add_argument(
        "--policies",
        action="extend",
        type=lambda text: text.split(","),
        metavar="NAME,…",
        help="any of plan, rule and current; default: all that apply",
    )
    parser.add_argument("--sample", type=whole(1, LARGEST_SAMPLE), metavar="N", help="replay only N items, at random")
    parser.add_argument("--detail", action="store_true", default=None, help="write each day of each policy")


def paths_of(arguments: Namespace) -> dict[str, str]:
    paths = {kind: path for kind in ("items", *OTHER_FILES) if (path := getattr(arguments, kind)) is not None}
    if list(paths.values()).count("-") > 1:
        raise invalid("", "only one file can come from standard input")
    return paths


def read_shop(arguments: Namespace) -> "ShopReader":
    from ..files.daily.shop import ShopFiles, ShopReader
    from ..runtime.settings import from_environment

    morning = getattr(arguments, "date", None) or getattr(arguments, "start", None)
    sample = getattr(arguments, "sample", None)
    files = {kind: read(path) for kind, path in paths_of(arguments).items()}
    shop = ShopReader(
        ShopFiles(arguments.command, files, file_options(arguments), morning, arguments.dates, sample),
        from_environment(),
    )
    try:
        shop.read()
    finally:  # the columns matter most when a file is refused
        for reading in shop.readings if arguments.explain else ():
            title = f"{reading.file.replace('_', ' ')}{f' ({reading.layout})' if reading.layout else ''}"
            print(f"{title}:", file=sys.stdout if arguments.output or sys.stdout.isatty() else sys.stderr)
            explain(reading.columns, arguments)
    return shop


def report_on(shop: "ShopReader", arguments: Namespace) -> "Report":
    from ..orders.daily.report import Report
    from ..orders.daily.run import FileRun
    from .daily_output import form_of, progress

    file_run = FileRun(shop, {name: value for name in CHOICES if (value := getattr(arguments, name, None)) is not None})
    report = Report(file_run.command, file_run.reading, form_of(arguments.output))
    with closing(file_run.steps()) as steps, progress(file_run.reading.items) as show_done:
        for entries in steps:
            report.add(entries)
            show_done(file_run.done)
    report.finish(file_run.ending())
    return report


def run(arguments: Namespace) -> int:
    from .daily_output import conclude, write

    with destination(arguments.output, *paths_of(arguments).values()) as out:
        report = report_on(read_shop(arguments), arguments)
        fitted = write(report, arguments.output, out)
    return conclude(report, fitted)


RULES = Command(
    "rules",
    "find the reorder point and level to set for each item",
    """\
  lotwise rules examples/shop/items.csv --sales examples/shop/sales.csv
  lotwise rules items.xlsx --sales sales.csv --suppliers suppliers.csv --style fixed_quantity -o rules.xlsx""",
    add_rules_arguments,
    run,
)
PLAN = Command(
    "plan",
    "decide what to order today, from sales and stock",
    """\
  lotwise plan items.csv --sales sales.csv --stock stock.csv
  lotwise plan items.csv --sales till.csv --stock stock.csv --suppliers suppliers.csv -o orders.xlsx
  lotwise plan items.csv --sales export.csv --column "sales:Pieces sold=quantity" --explain""",
    add_plan_arguments,
    run,
)
BACKTEST = Command(
    "backtest",
    "replay past sales, to compare your rule with ours",
    """\
  lotwise backtest examples/shop/items.csv --sales examples/shop/sales.csv
  lotwise backtest items.csv --sales sales.csv --start 2025-09-01 --policies plan,current --detail -o replay.xlsx""",
    add_backtest_arguments,
    run,
)
