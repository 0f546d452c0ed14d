"""/curves: stock over one cycle, and the best cost against the cycle time."""

from collections.abc import Iterator
from math import inf
from typing import Any

import numpy as np

from lotwise_schemas.base import DAYS_PER_YEAR

from ..runtime.settings import Settings
from ..wire import Json
from .answers import answer_json
from .formulations import formulation_of
from .pipeline import prepare, solve
from .requests import validate_item
from .solution import CASE_NAMES, Optimum
from .solver.records import EITHER_CASE, LONGEST_CYCLE, NO_POLICY, RESULTS, Result
from .table import Column, Table, table_of

STOCK_POINTS = 64
# The cost is plotted from a quarter of the best cycle to 2.5 times it, and a little past any landmark within 4 times.
LANDMARK_REACH, USUAL_REACH, MARGIN = 4.0, 2.5, 1.15


def due_dates(optimum: Optimum) -> list[float]:
    """Where the cost bends, under the offer taken."""
    item = optimum.item
    earlier = (days - item.value("customer_credit_days") for _, days in item.payments_under(optimum.deal)[:-1])
    return [*(max(days, 0.0) / DAYS_PER_YEAR for days in earlier), optimum.result.due]


def stock_curve(optimum: Optimum, row: np.void) -> list[Json]:
    item, result = optimum.item, optimum.result
    corners = [result.stockout_time, row["deterioration_delay"], *due_dates(optimum)]
    evenly = np.linspace(0, result.cycle_time, STOCK_POINTS)
    times = np.unique([*evenly, *(t for t in corners if t < result.cycle_time)])
    levels = formulation_of(item).stock(item, result, times)
    levels[0] = result.max_stock  # a whole number of packs, without the rounding of an integral
    return [{"time": t, "level": level} for t, level in zip(times.tolist(), levels.tolist(), strict=True)]


def landmarks(optimum: Optimum, row: np.void) -> list[float]:
    """The cycle times that the curve should pass through: each case's and offer's best, due dates and limits."""
    result = optimum.result
    cases = ((result.before_cycle_time, result.before_total_cost), (result.after_cycle_time, result.after_total_cost))
    return [
        *(cycle for cycle, cost in cases if cost < inf),
        *(best.cycle_time for best in optimum.offer_results if best.status < NO_POLICY),
        *due_dates(optimum),
        *(row[limit] for limit in ("shelf_life", "min_cycle", "max_cycle")),
    ]


def cycle_times(optimum: Optimum, row: np.void) -> Column:
    best = optimum.result.cycle_time
    shortest = best / LANDMARK_REACH
    near = [t for t in landmarks(optimum, row) if shortest <= t <= best * LANDMARK_REACH]
    longest = max(USUAL_REACH * best, MARGIN * max(near))
    cycles: Column = np.unique([*np.geomspace(shortest, longest, formulation_of(optimum.item).curve_points), *near])
    return cycles[cycles <= LONGEST_CYCLE]


def best_at(table: Table, cycles: Column, case: int) -> list[Result]:
    """For each cycle time, the best stock-out time and offer. Whole packs would leave almost no cycle feasible."""
    fixed = {"min_cycle": cycles, "max_cycle": cycles, "credit_case": case, "order_multiple": 0.0}
    rows = table.repeated(len(cycles)).with_columns(fixed)  # type: ignore[arg-type]
    return RESULTS.rows(formulation_of(table.items[0]).solve(rows, detailed=False).results)


def cost_curve(table: Table, cycles: Column, case: int) -> Iterator[Json]:
    """Where the constraints leave no policy, the point is the best without them, and is marked as not feasible."""
    (item,), (row,) = table.items, table.records
    held = best_at(table, cycles, case)
    free = iter(best_at(table.unconstrained(), cycles[[not result.has_policy for result in held]], case))
    for cycle, within in zip(cycles.tolist(), held, strict=True):
        policy = within if within.has_policy else next(free)
        allowed = row["min_cycle"] <= cycle <= row["max_cycle"] and row["credit_case"] in (case, EITHER_CASE)
        if policy.has_policy:
            yield {
                "cycle_time": cycle,
                "total_cost": policy.total_cost,
                "credit_case": CASE_NAMES[case],
                "offer": item.deals[policy.offer].name,
                "feasible": bool(allowed and within.has_policy),
            }


def curves_body(body: Any, settings: Settings) -> Json:
    item = prepare(validate_item(body, settings))
    optimum, table = solve(item), table_of([item])
    cycles = cycle_times(optimum, table.records[0])
    return {
        "answer": answer_json(optimum, item.request.id),
        "credit_period": optimum.result.due,
        "stock": stock_curve(optimum, table.records[0]),
        "cost": [point for case in CASE_NAMES for point in cost_curve(table, cycles, case)],
    }
