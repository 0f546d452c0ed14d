"""What a given policy costs."""

from math import inf, isnan, nan

from ...runtime.jit import jit
from .levels import cross_diagonal, cross_side
from .march import march
from .policy import nominate, price
from .records import EITHER_CASE, LONGEST_CYCLE, ON_LIMIT, Record, Records, Status
from .report import report, status_of
from .search import Best, take_cheapest
from .terms import apply_offer, find_demand_end


@jit
def march_over(terms: Record, work: Record, policy: Record) -> None:
    """Lay the panels that this policy spans, at its own scale. The item's constraints play no part."""
    by_cycle = not isnan(policy.cycle)
    work.horizon = policy.cycle if by_cycle else min(LONGEST_CYCLE, work.demand_end)
    terms.min_cycle = policy.cycle if by_cycle else 0.0
    terms.min_order_quantity = 0.0 if by_cycle else policy.quantity
    terms.max_order_quantity = inf if by_cycle else policy.quantity
    terms.min_stockout = 0.0 if isnan(policy.stockout) else policy.stockout
    terms.shelf_life = inf if isnan(policy.stockout) else policy.stockout
    terms.order_multiple, terms.credit_case = 0.0, EITHER_CASE
    march(terms, work)


@jit
def locate(terms: Record, work: Record, policy: Record) -> Best:
    """The policy with both its times, its quantity and its cost. If two cycles order a given quantity, the cheaper."""
    march_over(terms, work, policy)
    reach = work.marks[work.mark_count - 1].time
    stockout = policy.cycle if isnan(policy.stockout) else policy.stockout
    work.candidate_count, work.crossing_count = 0, 0
    work.level = 0.0 if isnan(policy.quantity) else policy.quantity
    work.cycle_low, work.cycle_high = work.quiet, work.horizon
    if isnan(stockout):
        cross_diagonal(terms, work, reach)
    elif stockout <= reach and isnan(policy.cycle):
        cross_side(terms, work, stockout)
    elif stockout <= reach:
        nominate(work, price(terms, work, stockout, policy.cycle))
    return take_cheapest(work) if work.candidate_count else Best(nan, nan, nan, inf)


@jit
def price_item(item: Record, offers: Records, payments: Records, work: Record, policy: Record, result: Record) -> None:
    """Under the cheapest offer whose minimum the policy reaches."""
    result.status, result.total_cost = Status.INFEASIBLE, inf
    find_demand_end(item, work)
    result.horizon = min(LONGEST_CYCLE, work.demand_end)
    if result.horizon == 0.0 or policy.cycle > result.horizon:
        return
    for index in range(int(item.offer_count)):
        offer = offers[int(item.first_offer) + index]
        least = offer["min_order_quantity"]
        terms = apply_offer(item, offer, payments, work)
        found = locate(terms, work, policy)
        if status_of(terms, work, found) >= Status.INFEASIBLE:
            result.status = Status.UNRESOLVED  # stock does not depend on the offer, so no other can price it either
            return
        if found.quantity >= least * (1.0 - ON_LIMIT) and found.cost < result.total_cost:
            result.status, result.offer = Status.OPTIMAL, index
            report(terms, work, Best(found.stockout, found.cycle, max(found.quantity, least), found.cost), result)
