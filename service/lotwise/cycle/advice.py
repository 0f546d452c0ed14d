"""Warnings: what a buyer should know before acting on an answer."""

from collections.abc import Iterator, Mapping
from math import inf

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas.base import DAYS_PER_YEAR

from . import Json
from .items import Item, Row
from .solver.records import AT_DEMAND_END, AT_HORIZON, LAST_PACK, Records

Flags = NDArray[np.bool_]
HOUR = 1 / (24 * DAYS_PER_YEAR)
PERCENT = "Rates are fractions: 1% is 0.01."
IN_DAYS = "It is in days: half a year is 182.5."

# A value between the two bounds passes validation but looks like a mix-up of units.
SUSPECT = {
    "credit_period": (1.0, inf, "It is in years; for days use credit_period_days."),
    "deterioration_delay": (0.999, inf, "It is in years; for days use deterioration_delay_days."),
    "credit_period_days": (0.0, 1.0, IN_DAYS),
    "deterioration_delay_days": (0.0, 0.25, IN_DAYS),
    "shelf_life_days": (0.0, 1.0, IN_DAYS),
    "max_cycle_days": (0.0, 1.0, IN_DAYS),
    "lead_time_days": (0.0, 0.1, IN_DAYS),
    "holding_rate": (0.999, inf, PERCENT),
    "interest_charged_rate": (0.5, inf, PERCENT),
    "interest_earned_rate": (0.5, inf, PERCENT),
    "inflation_rate": (0.5, inf, PERCENT),
}
NEED_SCALE = ("deterioration_shape", "deterioration_delay", "deterioration_delay_days", "salvage_fraction")


def notice(code: str, message: str) -> Json:
    return {"code": code, "message": message}


def about_values(item: Item) -> Iterator[Json]:
    request, row = item.request, item.row
    for part in (request.parameters, request.constraints, request, *(request.offers or ())):
        for name in sorted(SUSPECT.keys() & part.model_fields_set) if part else ():
            value, (low, high, hint) = part.__dict__[name], SUSPECT[name]
            if value and low < value < high:
                yield notice("suspect_unit", f"{name} is {value:g}, which is unusual. {hint}")
    for offer in request.offers or ():
        if offer.unit_cost and not row["unit_cost"] / 2 <= offer.unit_cost <= row["unit_cost"] * 2:
            message = f"An offer's unit_cost is {offer.unit_cost:g}, which is unusual. It is a price, not a discount."
            yield notice("suspect_unit", message)
    if row["holding_cost"] > 2 * row["unit_cost"]:
        yield notice(
            "suspect_unit",
            "holding_cost is more than twice unit_cost. It is money per unit per year; for a share use holding_rate.",
        )


def may_warn(item: Item, columns: Mapping[str, NDArray[np.float64]], records: Records, answers: Records) -> Flags:
    """For copies of an item that differ in `columns`: true at least where a value or a short cycle draws a warning."""
    flagged: Flags = (records["holding_cost"] > 2 * records["unit_cost"]) | (answers["cycle_time"] < HOUR)
    for name, (low, high, _) in SUSPECT.items():
        parts = (item.request.parameters, item.request.constraints, item.request)
        values = columns.get(name, max(getattr(part, name, None) or 0.0 for part in parts))
        flagged |= (low < values) & (values < high)
    return flagged


def about_shape(item: Item) -> Iterator[Json]:
    """What follows from which fields are given, whatever their values."""
    row = item.row
    if not row["shortage_cost"] and (row["backlog_impatience"] or row["lost_sale_cost"]):
        yield notice(
            "unused_parameter",
            "backlog_impatience and lost_sale_cost have no effect without a shortage_cost, which allows shortages.",
        )
    given = item.request.parameters.model_fields_set
    if "deterioration_scale" not in given and not given.isdisjoint(NEED_SCALE):
        yield notice("unused_parameter", "Nothing spoils without a deterioration_scale, whatever its shape or delay.")
    if item.terms:
        yield from (warning.model_dump() for warning in item.terms.warnings)


def why_still_falling(row: Row, answer: Row) -> str:
    if answer["lost"] > answer["sold"]:
        return "losing most sales is cheaper than stocking; check lost_sale_cost and backlog_impatience"
    if -(answer["interest_earned"] + answer["margin"] * (row["stock_sensitivity"] > 0)) > answer["holding"]:
        return "a larger stock earns more than it costs; check interest_earned_rate and stock_sensitivity"
    return "ordering costs more than holding; check ordering_cost, the holding cost and demand_rate"


def about_answer(item: Item, answer: Row) -> Iterator[Json]:
    status = answer["status"]
    if status in (AT_HORIZON, AT_DEMAND_END, LAST_PACK):
        days = answer["horizon"] * DAYS_PER_YEAR
        if answer["horizon"] == item.row["default_horizon"] and status != AT_DEMAND_END:
            limit = f"the default horizon of {days:.6g} days, because {why_still_falling(item.row, answer)}"
        else:
            limit = f"the end of demand, {days:.6g} days after a delivery; check demand_slope and demand_curvature"
        last_pack = " This is the last order multiple on the way to it." if status == LAST_PACK else ""
        yield notice(
            "horizon_limited",
            f"This is not an order to place. The cost is still falling at {limit}.{last_pack} "
            "Set max_cycle_days to the longest cycle that you would accept.",
        )
    if answer["cycle_time"] < HOUR:
        spike = item.row["demand_shape"] < 1
        cause = "With demand_shape below 1, each delivery restarts a spike in demand." if spike else "Check the units."
        yield notice("short_cycle", f"The cycle is shorter than an hour. {cause} Set min_cycle_days to bound it.")
