"""The best policy over an item's offers and both credit cases."""

from math import inf, nan

import numpy as np

from ...runtime.jit import jit
from .march import march
from .records import DUE_AFTER, DUE_BEFORE, Record, Records, Status
from .report import report, report_cases, status_of
from .search import Best, best_in_stretch
from .terms import apply_offer, find_demand_end


@jit
def best_of_each_case(terms: Record, work: Record, cutoff: float, detailed: bool | np.bool_) -> tuple[Best, Best]:
    """The due dates cut the stock-out time into stretches. The last is case I, and the others make up case II."""
    before = after = Best(nan, nan, nan, inf)
    for stretch in range(work.due_count, -1, -1):
        is_before = stretch == work.due_count
        if terms.credit_case == (DUE_AFTER if is_before else DUE_BEFORE):
            continue
        to_beat = after.cost if detailed else min(cutoff, before.cost, after.cost)
        found = best_in_stretch(terms, work, stretch, to_beat)
        if is_before:
            before = found
        elif found.cost < after.cost:
            after = found
    return before, after


@jit
def solve_item(
    item: Record,
    offers: Records,
    payments: Records,
    work: Record,
    result: Record,
    offer_results: Records,
    detailed: bool | np.bool_,
    cutoff: float,
) -> None:
    """Only a policy below `cutoff` counts. Unless `detailed`, cases and offers that cannot win are left unfinished."""
    result.status, result.total_cost = Status.INFEASIBLE, cutoff
    if not find_demand_end(item, work):
        result.status = Status.NEGATIVE_DEMAND
        return
    work.horizon = min(item.max_cycle if item.max_cycle < inf else item.default_horizon, work.demand_end)
    result.horizon = work.horizon
    first = int(item.first_offer)
    for index in range(int(item.offer_count)):
        terms = apply_offer(item, offers[first + index], payments, work)
        if index == 0:
            result.due = work.due  # the list's, unless an offer wins
        march(terms, work)
        before, after = best_of_each_case(terms, work, result.total_cost, detailed)
        best = before if before.cost <= after.cost else after
        status = status_of(terms, work, best)
        if detailed:
            under_offer = offer_results[first + index]
            under_offer["status"], under_offer["total_cost"] = status, best.cost
            under_offer["order_quantity"], under_offer["cycle_time"] = best.quantity, best.cycle
        if status == Status.UNRESOLVED:
            result.status, result.total_cost = status, min(result.total_cost, best.cost)
            return
        if best.cost < result.total_cost:
            result.status, result.offer = status, index
            report(terms, work, best, result)
            report_cases(before, after, result)
