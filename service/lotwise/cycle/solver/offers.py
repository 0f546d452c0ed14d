"""The best policy over an item's offers and both credit cases."""

from math import inf, isnan, nan

import numpy as np

from ...runtime.jit import jit
from .curves import demand_end, starts_negative
from .march import march
from .records import DUE_AFTER, DUE_BEFORE, INFEASIBLE, NEGATIVE_DEMAND, SHORTEST_CYCLE, UNRESOLVED, Record, Records
from .report import report, report_cases, status_of
from .search import Best, best_in_case

INSTANT = 1e-15 * SHORTEST_CYCLE  # shorter credit periods and delays are not told apart, which bounds the panels


@jit
def apply_offer(item: Record, offer: Record, work: Record) -> Record:
    """The item as it is bought under an offer."""
    work.terms = item
    terms = work.terms
    work.list_cost = item.unit_cost
    if isnan(item.selling_price):
        terms.selling_price = item.unit_cost
    terms.unit_cost = item.unit_cost * (1.0 - offer.discount) if isnan(offer.unit_cost) else offer.unit_cost
    if not isnan(offer.credit_period):
        terms.credit_period = offer.credit_period
    terms.min_order_quantity = max(item.min_order_quantity, offer.min_order_quantity)
    terms.holding_cost = item.holding_cost + item.holding_rate * terms.unit_cost
    work.unit_gain = item.unit_cost - terms.unit_cost + item.counts_margin * (terms.selling_price - item.unit_cost)
    work.due = terms.credit_period
    if 0.0 < terms.credit_period < INSTANT:
        terms.credit_period = INSTANT
    if terms.deterioration_delay < INSTANT:
        terms.deterioration_delay = 0.0
    # Adding 0 turns a negative zero, which would flip the sign of 1/x, into 0.
    terms.backlog_impatience += 0.0
    terms.inflation_rate += 0.0
    terms.order_multiple += 0.0
    return terms


@jit
def solve_item(
    item: Record, offers: Records, work: Record, answer: Record, detailed: bool | np.bool_, cutoff: float
) -> None:
    """Only a policy below `cutoff` counts. Unless `detailed`, cases and offers that cannot win are left unfinished."""
    answer.status, answer.total_cost = INFEASIBLE, cutoff
    work.demand_end = 0.0 if starts_negative(item) else demand_end(item)
    if work.demand_end < SHORTEST_CYCLE:
        answer.status = NEGATIVE_DEMAND
        return
    work.horizon = min(item.max_cycle if item.max_cycle < inf else item.default_horizon, work.demand_end)
    answer.horizon = work.horizon
    for index in range(int(item.offer_count)):
        offer = offers[int(item.first_offer) + index]
        terms = apply_offer(item, offer, work)
        work.unresolved, work.horizon_cost = False, inf
        march(terms, work)
        before = after = Best(nan, nan, nan, inf)
        for case in range(DUE_BEFORE, DUE_AFTER + 1):
            if item.credit_case == case or item.credit_case == 0.0:
                to_beat = inf if detailed else min(answer.total_cost, before.cost)
                found = best_in_case(terms, work, case == DUE_BEFORE, to_beat)
                before, after = (found, after) if case == DUE_BEFORE else (before, found)
        best = before if before.cost <= after.cost else after
        status = status_of(terms, work, best)
        if detailed:
            offer.status, offer.total_cost = status, best.cost
            offer.order_quantity, offer.cycle_time = best.quantity, best.cycle
        if status == UNRESOLVED:
            answer.status = status
            return
        if best.cost < answer.total_cost:
            answer.status, answer.offer = status, index
            report(terms, work, best, answer)
            report_cases(before, after, answer)
