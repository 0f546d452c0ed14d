"""/plan for one item: today's order, and what follows from it."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.daily.plans import DatedPayment, OutlookDay, Plan

from ..terms.offers import Deal
from .dates import spoken
from .forecast.sources import usable_history
from .items import Item
from .morning import morning_of
from .reasons import Situation, reason_for
from .search.judge import FILL_RATE_TOLERANCE
from .search.lookahead import Lookahead, look_ahead
from .search.pace import LONGEST_CYCLE
from .search.rollout import Decision, decide
from .solver.records import Records
from .wording import tidy

RANGE = (0.1, 0.9)  # the forecast's range holds four days in five
OUTLOOK_DIGITS = 6  # decimals, which is more than a simulation knows


def dated_payments(deal: Deal, quantity: float, today: int, delivery: int) -> list[DatedPayment]:
    """An advance cannot be paid before the order is placed."""
    return [
        DatedPayment(
            date=date.fromordinal(max(delivery + round(payment.days), today)),
            amount=tidy(payment.share * quantity * deal.unit_cost),
        )
        for payment in deal.payments
    ]


def outlook_of(ahead: Lookahead, books: Records) -> list[OutlookDay]:
    distributions, count = ahead.forecast.distributions, len(books)
    is_booked = ahead.item.sources.booked(ahead.today, count) > 0
    columns = {
        "forecast": np.where(is_booked, books["demand"], distributions.moments.mean[:count]),
        "forecast_low": distributions.quantile(RANGE[0], count),
        "forecast_high": distributions.quantile(RANGE[1], count),
        "stock": books["stock"],
        "waste": books["waste"],
        "shortfall": books["shortfall"],
        "order_quantity": books["ordered"],
    }
    rows = (np.column_stack(list(columns.values())).round(OUTLOOK_DIGITS) + 0.0).tolist()
    return [
        OutlookDay(date=date.fromordinal(ahead.today + day), **dict(zip(columns, row, strict=True)))
        for day, row in enumerate(rows)
    ]


def about_demand(ahead: Lookahead) -> Iterator[Notice]:
    sources, today = ahead.item.sources, ahead.today
    if sources.steady and sources.history:
        yield Notice(code="unused_parameter", message="The item gives demand, so its sales are not used.")
    elif sources.history and np.nansum(sources.history.between(today, sources.history.end).sales):
        message = f"Sales from {spoken(today)} on are not used: the plan is for that morning."
        yield Notice(code="later_sales_unused", message=message)
    if sources.own and not usable_history(sources, today):
        covered = sources.covered_by_caller(today, ahead.pace.lead_time + ahead.pace.cycle)
        if not covered.all():
            first_gap = spoken(today + int(np.argmin(covered)))
            message = f"The forecast does not cover {first_gap}. It is taken to be like the last such weekday."
            yield Notice(code="forecast_extended", message=message)


def about_decision(ahead: Lookahead, decision: Decision) -> Iterator[Notice]:
    spare = decision.follower.spare_fill_rate
    if spare < -FILL_RATE_TOLERANCE:
        message = (
            f"min_fill_rate is out of reach: about {ahead.item.min_fill_rate + spare:.3f} can be had, and the order "
            "aims at that. Check max_order_quantity, shelf_life_days and the order and delivery days."
        )
        yield Notice(code="fill_rate_out_of_reach", message=message)
    if ahead.falls_behind:
        message = "max_order_quantity on every order day is less than the demand, so backorders will grow; raise it."
        yield Notice(code="backorders_growing", message=message)
    if ahead.pace.mean and decision.order.quantity > 0.9 * LONGEST_CYCLE * ahead.pace.mean:
        message = "This order lasts about five years or more. Check the holding cost, the demand and the minimum order."
        yield Notice(code="horizon_limited", message=message)


def describe(ahead: Lookahead, decision: Decision, warnings: Sequence[Notice], supplier_note: str = "") -> Plan:
    order, follower = decision
    books, _ = ahead.outlook(follower.calendar).audit(follower.after(order), ahead.outlook_paths)
    deal, delivery = ahead.item.deals[order.deal if order.quantity else 0], ahead.today + int(ahead.due[0])
    return Plan(
        order_quantity=order.quantity,
        offer=deal.name,
        unit_cost=tidy(deal.unit_cost),
        delivery_date=date.fromordinal(delivery) if order.quantity else None,
        payments=dated_payments(deal, order.quantity, ahead.today, delivery) if order.quantity else [],
        reason=reason_for(Situation(ahead, order, books), supplier_note),
        outlook=outlook_of(ahead, books),
        warnings=[
            *ahead.item.warnings,
            *warnings,
            *ahead.forecast.warnings,
            *about_demand(ahead),
            *about_decision(ahead, decision),
        ],
    )


def plan_for(item: Item, today: int) -> Plan:
    morning, warnings = morning_of(item, today)
    ahead = look_ahead(item, today, morning)
    return describe(ahead, decide(ahead), warnings)
