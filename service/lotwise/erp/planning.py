"""A shop's products, put to the daily model."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from datetime import date, timedelta
from typing import Any

from lotwise_schemas import ItemError, Notice
from lotwise_schemas.daily.backtests import BacktestResult
from lotwise_schemas.daily.plans import PlanResult
from lotwise_schemas.daily.rules import RulesResult

from ..daily import BacktestRun, PlanRun, RulesRun
from ..errors import as_item_error, invalid
from ..files.daily.shop import SHORTEST_REPLAY_DAYS, USUAL_REPLAY_DAYS
from ..runtime.settings import Settings
from .defaults import Defaults
from .items import Body, Item, Job, item_of
from .shop import Product, Shop, figure

Result = PlanResult | RulesResult | BacktestResult

RUNS: dict[Job, type[PlanRun | RulesRun | BacktestRun]] = {"plan": PlanRun, "rules": RulesRun, "backtest": BacktestRun}
UNKNOWN_TO_ERPS = {"order_weekdays", "max_order_quantity"}
MORNING_FIELD = {"plan": "date", "backtest": "start"}

# A product is not kept in stock if it has been missing for longer than a buyer would bear, and on nearly all recent
# days. Both spans come on top of its lead time. Goods that are on sale once a week still count as kept.
LONGEST_SHORTAGE, RECENT_DAYS = 28, 56
MOST_DAYS_EMPTY = 7 / 8


def usual_start(first_sale: date | None, today: date) -> date:
    """For a backtest. At least half of the history is left to learn from."""
    history = (today - (first_sale or today)).days
    if history < 2 * SHORTEST_REPLAY_DAYS:
        raise invalid("--start", f"is required, since {history} days of sales are too few to learn from and replay")
    return today - timedelta(days=min(USUAL_REPLAY_DAYS, history // 2))


def why_no_forecast(product: Product) -> str:
    """An ERP keeps products that were dropped, or are bought only to order. Their empty days are no lost sales."""
    history = product.history
    if not any(quantity > 0 for quantity in history.sales):
        return "it has no past sales in this warehouse to forecast from"
    lead_time = (product.source and product.source.lead_time_days) or 0
    days = min(RECENT_DAYS + lead_time, len(history.sales))
    empty = history.days_without_stock(days)
    if empty >= LONGEST_SHORTAGE + lead_time and empty > MOST_DAYS_EMPTY * days:
        return f"it had no stock on {empty} of the last {days} days, so it is taken not to be kept in this warehouse"
    return ""


def problem_of(product: Product) -> str:
    if product.problem:
        return product.problem
    reason = why_no_forecast(product)
    promised = product.commitments.backorders + sum(due.quantity for due in product.commitments.booked)
    if reason and promised:
        return f"{reason}; order the {figure(promised)} that customers have booked by hand"
    return reason


class Planning:
    """The request has one item for each product. One that cannot be planned has no figures, and so gets an error."""

    def __init__(self, job: Job, shop: Shop, defaults: Defaults) -> None:
        self.job, self.notes = job, [*shop.notes, *defaults.notes]
        self.problems = [problem_of(product) for product in shop.products]
        self.items = [
            item_of(job, product, product.source, shop, defaults) if product.source and not problem else Item({}, [])
            for product, problem in zip(shop.products, self.problems, strict=True)
        ]
        suppliers = sorted({product.source.supplier for product in shop.products if product.source})
        self.request: Body = {
            "items": [names_of(product) | item.body for product, item in zip(shop.products, self.items, strict=True)],
            "suppliers": [{"id": supplier} for supplier in suppliers],
        }
        if job == "rules" and (unheld := sorted(UNKNOWN_TO_ERPS & {*defaults.top, *defaults.constraints})):
            self.notes.append(f"The rules count on {' and '.join(unheld)}, which an ERP's reordering does not keep to.")
        if job == "backtest":
            self.notes.append(f"The days from {shop.morning} to yesterday are replayed.")
        if job in MORNING_FIELD:
            self.request[MORNING_FIELD[job]] = shop.morning.isoformat()

    def answer(self, settings: Settings, advance: Callable[[int], None]) -> Result:
        """`advance` is told how many more products are done."""
        run = RUNS[self.job](self.request, settings)
        entries: list[Any] = []
        with closing(run.steps()) as steps:
            for finished in steps:
                entries += finished
                advance(len(finished))
        result = run.result_with(entries)
        for entry, problem in zip(entries, self.problems, strict=True):
            if problem:
                entry.error = ItemError(**as_item_error(invalid("", problem)))
        add_warnings(result, {position: item.warnings for position, item in enumerate(self.items)})
        return result


def names_of(product: Product) -> Body:
    return {"id": product.code} | ({"supplier": product.source.supplier} if product.source else {})


def add_warnings(result: Result, warnings: Mapping[int, Sequence[Notice]]) -> None:
    """What the connector has to say about a product comes before what the model has."""
    for position, notices in warnings.items():
        if answer := result.results[position].result:
            answer.warnings = [*notices, *answer.warnings]
