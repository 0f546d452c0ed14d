"""The solver's numbers as an answer on the wire."""

from math import inf

from lotwise_schemas.base import DAYS_PER_YEAR

from . import Json
from .advice import about_answer, about_shape, about_values
from .failures import NAMED
from .items import CASE_NAMES, Item, Row
from .solver.records import COSTS, DUE_AFTER, DUE_BEFORE, INFEASIBLE, OPTIMAL, QUANTITIES


def in_days(years: float) -> float:
    """A shelf life of 21 days comes back as 21, not 20.999999999999996."""
    days = years * DAYS_PER_YEAR
    short = round(days * 1e6) / 1e6
    return short if short / DAYS_PER_YEAR == years else days


def priced_policy(item: Item, answer: Row) -> Json:
    policy = {
        "cycle_time": answer["cycle_time"],
        "cycle_days": in_days(answer["cycle_time"]),
        "stockout_time": answer["stockout_time"],
        "stockout_days": in_days(answer["stockout_time"]),
        "order_quantity": answer["order_quantity"],
        "total_cost": answer["total_cost"],
        "costs": {name: answer[name] for name in COSTS},
        "credit_case": CASE_NAMES[answer["credit_case"]],
        "quantities": {name: answer[name] for name in QUANTITIES},
        "offer": list(item.offers)[int(answer["offer"])],
    }
    if item.request.lead_time_days is not None:
        policy["reorder_point"] = answer["reorder_point"]
    return policy


def cases_of(answer: Row) -> list[Json]:
    return [
        {
            "credit_case": CASE_NAMES[code],
            "cycle_time": answer[side + "cycle_time"],
            "stockout_time": answer[side + "stockout_time"],
            "order_quantity": answer[side + "order_quantity"],
            "total_cost": answer[side + "total_cost"],
        }
        for code, side in ((DUE_BEFORE, "before_"), (DUE_AFTER, "after_"))
        if answer[side + "total_cost"] < inf
    ]


def offer_optimum(name: str | None, offer: Row) -> Json:
    if offer["status"] >= INFEASIBLE:
        return {"name": name, "feasible": False}
    quantity, cycle, cost = offer["order_quantity"], offer["cycle_time"], offer["total_cost"]
    return {"name": name, "feasible": True, "order_quantity": quantity, "cycle_time": cycle, "total_cost": cost}


def full_answer(item: Item, answer: Row, offers: list[Row]) -> Json:
    request = item.request
    whole = {
        "id": request.id,
        "model": request.model,
        "formulation": request.formulation,
        "status": "optimal" if answer["status"] == OPTIMAL else "horizon_limited",
        **priced_policy(item, answer),
        "cases": cases_of(answer),
        "binding_constraints": NAMED[int(answer["constraints"])],
        "warnings": [*about_answer(item, answer), *about_values(item), *about_shape(item)],
    }
    if len(item.offers) > 1:
        whole["offers"] = list(map(offer_optimum, item.offers, offers))
    return whole
