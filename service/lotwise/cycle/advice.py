"""Warnings: what a buyer should know before acting on an answer."""

from lotwise_schemas import Notice
from lotwise_schemas.base import DAYS_PER_YEAR

from ..terms.advice import about_deals, about_spoilage, about_values
from .columns import NUMBERS
from .items import Item
from .solution import STATUS_NAMES
from .solver.records import Result, Status

HOUR = 1 / (24 * DAYS_PER_YEAR)
UNUSUAL = [(name, number.unusual) for name, number in sorted(NUMBERS.items()) if number.unusual]


def unused_without_shortages() -> Notice:
    message = "backlog_impatience and lost_sale_cost have no effect without a shortage_cost, which allows shortages."
    return Notice(code="unused_parameter", message=message)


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
    if STATUS_NAMES[result.status] == "horizon_limited":
        warnings.append(horizon_limited(item, result))
    if result.cycle_time < HOUR:
        warnings.append(short_cycle(item))
    request, values = item.request, item.values
    warnings += about_values(values, UNUSUAL)
    if request.offers or request.payments:
        warnings += about_deals(values["unit_cost"], request.payments or (), request.offers or ())
    if "shortage_cost" not in values and (values.get("backlog_impatience") or values.get("lost_sale_cost")):
        warnings.append(unused_without_shortages())
    warnings += about_spoilage(values)
    warnings += item.notices
    return warnings
