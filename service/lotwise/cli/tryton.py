"""lotwise tryton plan, rules and backtest"""

import os
from argparse import ArgumentParser, Namespace
from datetime import date
from typing import TYPE_CHECKING

from ..errors import LotwiseError, invalid
from .arguments import Command, add_output
from .daily import iso_date
from .terminal import progress, say

if TYPE_CHECKING:
    from ..erp.planning import Planning, Result
    from ..erp.tryton.client import Client, Login
    from ..erp.tryton.reading import Reading
    from ..erp.tryton.site import Site
    from ..erp.written import Written

EXAMPLES = """\
  lotwise tryton plan http://localhost:8000/erp --set holding_rate=25% --set ordering_cost=6
  lotwise tryton plan http://localhost:8000/erp --warehouse WH --set holding_rate=25% --write
  lotwise tryton rules http://localhost:8000/erp --set holding_rate=25% --set ordering_cost=6 -o rules.xlsx

The login comes from LOTWISE_TRYTON_USER and LOTWISE_TRYTON_PASSWORD. Without --write, nothing is changed."""
LOGIN_VARIABLES = ("LOTWISE_TRYTON_USER", "LOTWISE_TRYTON_PASSWORD")
SOME_WRITES_FAILED = 1


def add_arguments(parser: ArgumentParser) -> None:
    about_jobs = "today's orders, the reorder points to set, or a replay of past sales"
    parser.add_argument("job", choices=["plan", "rules", "backtest"], help=about_jobs)
    parser.add_argument("url", metavar="URL", help="such as http://host:8000/database")
    parser.add_argument("--warehouse", metavar="CODE", help="required where there are several")
    parser.add_argument(
        "--set", action="append", default=[], metavar="FIELD=VALUE", help="a value for products that have none"
    )
    add_output(parser, ".csv", ".xlsx", ".json")
    parser.add_argument("--write", action="store_true", help="make draft purchases for plan, or order points for rules")
    parser.add_argument("--start", type=iso_date, help="a backtest's first day; default: up to 28 weeks ago")


def check(arguments: Namespace) -> None:
    """Before anything is written to Tryton."""
    if arguments.write and arguments.job == "backtest":
        raise invalid("--write", "is for plan and rules; a backtest has nothing to write")
    if arguments.start and arguments.job != "backtest":
        raise invalid("--start", "is for backtest")
    if arguments.output and not arguments.output.parent.is_dir():
        raise invalid("--output", "is in a folder that does not exist")


def login() -> "Login":
    from ..erp.tryton.client import Login

    if unset := [name for name in LOGIN_VARIABLES if not os.environ.get(name)]:
        raise LotwiseError("invalid_setting", f"set {' and '.join(unset)} to log in to Tryton")
    return Login(*(os.environ[name] for name in LOGIN_VARIABLES))


def morning_of(arguments: Namespace, client: "Client", site: "Site") -> date:
    from lotwise_schemas import BacktestRequest

    from ..erp.planning import usual_start
    from ..erp.tryton.stock import Ledger

    if arguments.job != "backtest":
        return site.today
    start: date = arguments.start or usual_start(Ledger(client, site).first_sale(), site.today)
    warm_up = BacktestRequest.model_fields["warm_up_days"].default
    if (site.today - start).days <= warm_up:
        raise invalid("--start", f"must be more than {warm_up} days before today, {site.today}, since those warm up")
    return start


def write(client: "Client", reading: "Reading", result: "Result") -> "Written":
    from lotwise_schemas.daily.plans import PlanResult
    from lotwise_schemas.daily.rules import RulesResult

    from ..erp.tryton.drafts import write_drafts
    from ..erp.tryton.order_points import write_order_points

    try:
        if isinstance(result, PlanResult):
            return write_drafts(client, reading, {one.index: one.result for one in result.results if one.result})
        assert isinstance(result, RulesResult)
        return write_order_points(client, reading, {one.index: one.result for one in result.results if one.result})
    except LotwiseError as error:
        advice = "Only a part may have been written; it is safe to run the command again."
        raise LotwiseError(error.code, f"{error.message.rstrip('.')}. {advice}") from None


def show(arguments: Namespace, reading: "Reading", planning: "Planning", result: "Result") -> int:
    from lotwise_schemas import Notice
    from lotwise_schemas.daily.files import ListedItem

    from .daily_output import show_result

    items = [
        ListedItem(
            name=product.name,
            supplier=product.source and product.source.supplier,
            stock_unit=product.unit,
            purchase_unit=article.purchase_unit.symbol,
            purchase_unit_size=float(article.purchase_size),
        )
        for product, article, *_ in reading.entries
    ]
    notes = [Notice(code="erp", message=note) for note in planning.notes]
    return show_result(planning.request, result, arguments.output, items, notes)


def run(arguments: Namespace) -> int:
    from ..erp.defaults import defaults_of
    from ..erp.planning import Planning, add_warnings
    from ..erp.tryton.client import connect
    from ..erp.tryton.reading import read_warehouse
    from ..erp.tryton.site import Module, site_of
    from ..erp.written import Written
    from ..files.options import pairs
    from ..runtime.settings import from_environment

    check(arguments)
    defaults, settings = defaults_of(pairs(arguments.set, "set")), from_environment()
    with connect(arguments.url, login()) as client:
        site = site_of(client, arguments.warehouse)
        if arguments.write and arguments.job == "rules":
            site.require(Module.SUPPLY, "rules --write")
        reading = read_warehouse(client, site, morning_of(arguments, client, site))
        say(f"Read {len(reading.entries):,} products of {site.company_name}, in the warehouse {site.warehouse_name}.")
        planning = Planning(arguments.job, reading.shop, defaults)
        with progress("Working", len(reading.entries)) as advance:
            result = planning.answer(settings, advance)
        written = write(client, reading, result) if arguments.write else Written()
    add_warnings(result, written.warnings)
    try:
        status = show(arguments, reading, planning, result)
    finally:  # what was written to Tryton must be told, even if the output fails
        for line in (*written.done, *(f"error: {failure}" for failure in written.failures)):
            say(line)
    return SOME_WRITES_FAILED if written.failures else status


COMMAND = Command("tryton", "plan from a Tryton database, and draft its purchases", EXAMPLES, add_arguments, run)
