"""A product as an item of the daily model."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cache
from statistics import fmean
from typing import Any, Literal, NamedTuple

from lotwise_schemas import Notice

from ..terms.payments import Instalment
from .defaults import Defaults
from .history import DAY, Parcel
from .shop import Due, PaymentSchedule, Product, Shop, Source, figure

Job = Literal["plan", "rules", "backtest"]
Body = dict[str, Any]

YEAR = 365
CREDIT = ("credit_period", "credit_period_days", "payment_terms")


class Item(NamedTuple):
    body: Body
    warnings: list[Notice]


@cache
def mean_payments(schedule: PaymentSchedule, first: date) -> tuple[Instalment, ...]:
    """Over a year of deliveries, since terms such as "end of next month" give each day another credit."""
    year = [schedule(first + offset * DAY) for offset in range(YEAR)]
    return tuple(Instalment(same[0].share, fmean(part.days for part in same)) for same in zip(*year, strict=True))


def payments_of(job: Job, schedule: PaymentSchedule, delivery: date) -> list[Body]:
    instalments = schedule(delivery) if job == "plan" else mean_payments(schedule, delivery)
    return [instalment._asdict() for instalment in instalments]


def known(**values: object) -> Body:
    return {name: value for name, value in values.items() if value is not None}


def terms_of(job: Job, product: Product, source: Source, morning: date, defaults: Defaults) -> Body:
    """The costs and limits. The ERP's values come before the caller's."""
    parameters = defaults.parameters | known(unit_cost=source.unit_cost, selling_price=product.selling_price)
    limits = known(min_order_quantity=source.minimum, order_multiple=source.multiple)
    constraints = defaults.constraints | limits | known(shelf_life_days=product.shelf_life_days)
    body = defaults.top | known(lead_time_days=source.lead_time_days, parameters=parameters, constraints=constraints)
    if source.payments:
        for name in CREDIT:
            body.pop(name, None)
            parameters.pop(name, None)
        body["payments"] = payments_of(job, source.payments, morning + body.get("lead_time_days", 0) * DAY)
    if source.breaks:
        body["offers"] = [
            {"name": step.name, "min_order_quantity": step.quantity, "unit_cost": step.unit_cost}
            for step in source.breaks
        ]
    return body


def dating_of(parcel: Parcel, morning: date, shelf_life: float | None) -> Body:
    """What is known of a parcel's age. With neither field, the model assumes one, and says so."""
    if parcel.expires:
        # An ERP dates a lot that came today a whole shelf life ahead, and the model counts today as its first day.
        came_today = shelf_life is not None and (parcel.expires - morning).days == shelf_life
        return {"expires": (parcel.expires - came_today * DAY).isoformat()}
    if parcel.delivered is None:
        return {}
    age = (morning - parcel.delivered).days
    # Stock with no date that seems older than its life was more likely not sold in the order in which it came.
    return {"age_days": age} if shelf_life is None or age < shelf_life else {}


def stock_of(product: Product, morning: date, shelf_life: float | None) -> list[Body]:
    shelf = product.history.shelf
    lots: dict[tuple[tuple[str, Any], ...], float] = defaultdict(float)
    for parcel in shelf.parcels:
        lots[tuple(dating_of(parcel, morning, shelf_life).items())] += parcel.quantity
    overdrawn = [{"quantity": -shelf.overdrawn}] if shelf.overdrawn else []
    return [{"quantity": quantity, **dict(dating)} for dating, quantity in lots.items()] + overdrawn


def dated(dues: list[Due], name: str) -> list[Body]:
    return [{"quantity": due.quantity, name: due.day.isoformat()} for due in dues if due.quantity]


def today_of(product: Product, today: date) -> Body:
    """The stock is this morning's, so what has been sold since is booked for today."""
    commitments = product.commitments
    return {
        "open_orders": dated(commitments.open_orders, "due"),
        "booked": dated([Due(today, product.history.sold_today), *commitments.booked], "date"),
        "backorders": commitments.backorders,
    }


def start_of(product: Product, start: date, lead_time_days: float) -> Body:
    """A delivery that came within a lead time of the start had been ordered before it."""
    deliveries = product.history.deliveries
    on_the_way = [Due(day, quantity) for day, quantity, *_ in deliveries if 0 < (day - start).days < lead_time_days]
    rule = product.current_rule
    return known(open_orders=dated(on_the_way, "due"), current_rule=rule and rule._asdict())


def about_figures(product: Product, body: Body) -> Iterator[Notice]:
    history = product.history
    if "lead_time_days" not in body:
        message = "The supplier has no lead time, so an order is taken to arrive at once. Enter one, even if it is 0."
        yield Notice(code="lead_time_assumed", message=message)
    if "selling_price" not in body["parameters"]:
        yield Notice(code="no_selling_price", message="The product has no list price, so a lost sale loses no margin.")
    if history.sent_elsewhere:
        message = f"The {figure(history.sent_elsewhere)} sent to other warehouses do not count as this one's demand."
        yield Notice(code="transfers_left_out", message=message)
    if history.days_sold_from_nothing:
        message = (
            f"On {history.days_sold_from_nothing:,} days it was sold though the books had no stock to sell, "
            "so sold-out days cannot be told there. Count the shelf."
        )
        yield Notice(code="stock_books_wrong", message=message)


def about_today(product: Product) -> Iterator[Notice]:
    yield from product.commitments.warnings
    if product.history.shelf.lots_assumed:
        message = "Some stock left without the right lot on record, so the oldest lots are taken to have gone first."
        yield Notice(code="lots_assumed", message=message)


def item_of(job: Job, product: Product, source: Source, shop: Shop, defaults: Defaults) -> Item:
    history = product.history
    body = terms_of(job, product, source, shop.morning, defaults)
    body["sales"] = {
        "start": history.start.isoformat(),
        "quantities": list(history.sales),
        "sold_out": [day.isoformat() for day in history.sold_out],
    }
    warnings = [*product.warnings, *about_figures(product, body)]
    if job != "rules":
        body["stock"] = stock_of(product, shop.morning, body["constraints"].get("shelf_life_days"))
    if job == "plan":
        body |= today_of(product, shop.today)
        warnings += about_today(product)
    elif job == "backtest":
        body |= start_of(product, shop.morning, body.get("lead_time_days", 0))
    return Item(body, warnings)
