"""/curves: stock over one cycle, and the best cost against the cycle time."""

from math import isnan
from typing import Any

import numpy as np

from ..errors import LotwiseError
from ..runtime.settings import Settings
from ..wire.validation import validate_item
from . import Json
from .exact import solve_exact
from .items import CASE_NAMES, Item, Row, changed, pinned, prepare, unconstrained
from .optimize import optimize_item
from .solver.records import DUE_AFTER, DUE_BEFORE, EITHER_CASE, INFEASIBLE, LONGEST_CYCLE

POINTS = 64
PUBLISHED_POINTS = 24


def stock_curve(item: Item, answer: Json, due: float) -> list[Json]:
    stockout, cycle = answer["stockout_time"], answer["cycle_time"]
    corners = [t for t in (stockout, due, item.row["deterioration_delay"]) if t < cycle]
    times = np.unique([*np.linspace(0, cycle, POINTS), *corners]).tolist()
    if item.request.formulation == "published":
        from .published import stock_level

        levels = stock_level(item, times, stockout, cycle).tolist()
    else:
        # The stock at t is the reorder point for a lead time of T − t.
        policy = pinned(item._replace(offers={None: item.offers[None]}), stockout, cycle)
        rows = solve_exact([changed(policy, lead_time=cycle - t, offer_count=1) for t in times])
        levels = [row["reorder_point"] for row in rows]
        levels[0] = answer["quantities"]["max_stock"]
    return [{"time": t, "level": level} for t, level in zip(times, levels, strict=True)]


def cycle_times(item: Item, answer: Json, due: float) -> list[float]:
    """Around the optimum, and as far as the other credit case's best if that is near."""
    cycle = answer["cycle_time"]
    optima = [best["cycle_time"] for best in (*answer["cases"], *answer.get("offers", ())) if "cycle_time" in best]
    limits = (due, item.row["shelf_life"], item.row["min_cycle"], item.row["max_cycle"])
    marked = [t for t in (*optima, *limits) if cycle / 4 <= t <= 4 * cycle]
    count = PUBLISHED_POINTS if item.request.formulation == "published" else POINTS
    return [
        float(t)
        for t in np.unique([*np.geomspace(cycle / 4, max(2.5 * cycle, 1.15 * max(marked)), count), *marked])
        if t <= LONGEST_CYCLE
    ]


def best_policies(items: list[Item]) -> list[Row | None]:
    if items[0].request.formulation == "exact":
        return [row if row["status"] < INFEASIBLE else None for row in solve_exact(items)]
    from .published import solve_published

    policies: list[Row | None] = []
    for item in items:
        try:
            policies.append(solve_published(item))
        except LotwiseError:
            policies.append(None)
    return policies


def cost_curve(item: Item, cycles: list[float], case: int) -> list[Json]:
    row, offers = item.row, list(item.offers)
    fixed = [{"min_cycle": t, "max_cycle": t, "credit_case": float(case), "order_multiple": 0.0} for t in cycles]
    held = best_policies([changed(item, **fields) for fields in fixed])
    published = item.request.formulation == "published"
    free = held if published else best_policies([unconstrained(item, **fields) for fields in fixed])
    points = []
    for cycle, within, without in zip(cycles, held, free, strict=True):
        allowed = row["min_cycle"] <= cycle <= row["max_cycle"] and row["credit_case"] in (case, EITHER_CASE)
        if policy := within or without:
            points.append(
                {
                    "cycle_time": cycle,
                    "total_cost": policy["total_cost"],
                    "credit_case": CASE_NAMES[case],
                    "offer": offers[int(policy["offer"])],
                    "feasible": allowed and within is not None,
                }
            )
    return points


def curves_body(body: Any, settings: Settings) -> Json:
    item = prepare(validate_item(body, settings))
    answer = optimize_item(item)
    due = item.offers[answer["offer"]]["credit_period"]
    due = item.row["credit_period"] if isnan(due) else due
    cycles = cycle_times(item, answer, due)
    return {
        "answer": answer,
        "credit_period": due,
        "stock": stock_curve(item, answer, due),
        "cost": [point for case in (DUE_BEFORE, DUE_AFTER) for point in cost_curve(item, cycles, case)],
    }
