"""Warnings: what a buyer should know before acting on an answer."""

from collections.abc import Iterator

from lotwise_schemas import Notice
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.fields import UNDER_A_DAY
from lotwise_schemas.numbers import Unusual

from .columns import NUMBERS
from .items import Item
from .solver.records import Result, Status

HOUR = 1 / (24 * DAYS_PER_YEAR)
UNUSUAL = [(name, number.unusual) for name, number in sorted(NUMBERS.items()) if number.unusual]
NEED_SCALE = {"deterioration_shape", "deterioration_delay", "deterioration_delay_days", "salvage_fraction"}
FAR_FROM_LIST = 2  # an offer's price that is this many times the list's, or this many times less, is likely a slip


def suspect_unit(name: str, value: float, unusual: Unusual) -> Notice:
    return Notice(code="suspect_unit", message=f"{name} is {value:g}, which is unusual. {unusual.hint}")


def about_values(item: Item) -> Iterator[Notice]:
    values = item.values
    for name, unusual in UNUSUAL:
        if name in values and unusual.above < values[name] < unusual.below:
            yield suspect_unit(name, values[name], unusual)
    if values.get("holding_cost", 0.0) > 2 * values["unit_cost"]:
        message = (
            "holding_cost is more than twice unit_cost. It is money per unit per year; for a share use holding_rate."
        )
        yield Notice(code="suspect_unit", message=message)


def about_deals(item: Item) -> Iterator[Notice]:
    request, listed = item.request, item.values["unit_cost"]
    payments = list(request.payments or ())
    for offer in request.offers or ():
        payments += offer.payments or ()
        if offer.credit_period_days and offer.credit_period_days < UNDER_A_DAY.below:
            yield suspect_unit("credit_period_days", offer.credit_period_days, UNDER_A_DAY)
        if offer.unit_cost and not listed / FAR_FROM_LIST <= offer.unit_cost <= listed * FAR_FROM_LIST:
            message = f"An offer's unit_cost is {offer.unit_cost:g}, which is unusual. It is a price, not a discount."
            yield Notice(code="suspect_unit", message=message)
    for payment in payments:
        if 0 < abs(payment.days) < UNDER_A_DAY.below:
            yield suspect_unit("A payment's days", payment.days, UNDER_A_DAY)


def about_unused(item: Item) -> Iterator[Notice]:
    values = item.values
    if "shortage_cost" not in values and (values.get("backlog_impatience") or values.get("lost_sale_cost")):
        message = (
            "backlog_impatience and lost_sale_cost have no effect without a shortage_cost, which allows shortages."
        )
        yield Notice(code="unused_parameter", message=message)
    if "deterioration_scale" not in values and not NEED_SCALE.isdisjoint(values):
        message = "Nothing spoils without a deterioration_scale, whatever its shape or delay."
        yield Notice(code="unused_parameter", message=message)


def why_still_falling(item: Item, result: Result) -> str:
    if result.lost > result.sold:
        return "losing most sales is cheaper than stocking; check lost_sale_cost and backlog_impatience"
    earned_by_stock = -result.interest_earned - (result.margin if item.value("stock_sensitivity") else 0.0)
    if earned_by_stock > result.holding:
        return "a larger stock earns more than it costs; check interest_earned_rate and stock_sensitivity"
    return "ordering costs more than holding; check ordering_cost, the holding cost and demand_rate"


def horizon_limited(item: Item, result: Result) -> Notice:
    days = result.horizon * DAYS_PER_YEAR
    if result.horizon == item.value("default_horizon") and result.status != Status.AT_DEMAND_END:
        limit = f"the default horizon of {days:.6g} days, because {why_still_falling(item, result)}"
    else:
        limit = f"the end of demand, {days:.6g} days after a delivery; check demand_slope and demand_curvature"
    last_pack = " This is the last order multiple on the way to it." if result.status == Status.LAST_PACK else ""
    message = (
        f"This is not an order to place. The cost is still falling at {limit}.{last_pack} "
        "Set max_cycle_days to the longest cycle that you would accept."
    )
    return Notice(code="horizon_limited", message=message)


def short_cycle(item: Item) -> Notice:
    spike = item.value("demand_shape") < 1
    cause = "With demand_shape below 1, each delivery restarts a spike in demand." if spike else "Check the units."
    message = f"The cycle is shorter than an hour. {cause} Set min_cycle_days to bound it."
    return Notice(code="short_cycle", message=message)


def warnings_about(item: Item, result: Result) -> list[Notice]:
    """Those about the policy come first."""
    warnings = []
    if result.status != Status.OPTIMAL:
        warnings.append(horizon_limited(item, result))
    if result.cycle_time < HOUR:
        warnings.append(short_cycle(item))
    return [*warnings, *about_values(item), *about_deals(item), *about_unused(item), *item.notices]
