"""Lay the panels of the stock phase, and leave a mark at the end of each. The marks are also the search grid."""

from math import inf

from ...runtime.jit import jit
from .panels import LARGEST_DECAY_STEP, panel_end, plan_grading
from .quantities import allowed_above
from .quiet import quiet_time
from .rates import decay, demand
from .records import DUE_AFTER, SHORTEST_CYCLE, UNTIL_STOCKOUT, Record
from .stock import advance
from .workspace import MAX_MARKS

MAX_EXPOSURE = 300.0  # Λ beyond this would overflow the costs
MAX_LEAP = 2.0 * LARGEST_DECAY_STEP  # Λ leaps further in a panel only where floats are too coarse to follow it


@jit
def can_reach(item: Record, work: Record, mark: Record, end: float) -> bool:
    exposure = item.stock_sensitivity * end + decay(item, end - item.deterioration_delay)
    leap = exposure - item.stock_sensitivity * mark.time - mark.decay
    return not (end <= mark.time or exposure > MAX_EXPOSURE or leap > MAX_LEAP or work.mark_count == MAX_MARKS - 1)


@jit
def only_rises_from(item: Record, mark: Record) -> bool:
    """Whether the yearly cost is rising at this mark, and provably never falls again.

    Without shortages it is (A + F(T))/T, which keeps rising once it does if F′ = D m never falls. Each part of m grows
    with the age of stock, unless stock brings extra sales or earns interest for as long as it lasts.
    """
    if item.shortage_cost > 0.0 or item.stock_sensitivity > 0.0 or item.interest_earned_until == UNTIL_STOCKOUT:
        return False
    if item.demand_shape < 1.0 or item.demand_slope < 0.0 or item.demand_curvature < 0.0:
        return False
    steady = item.demand_shape == 1.0 and item.demand_slope == 0.0 and item.demand_curvature == 0.0
    if mark.marginal < 0.0 and not steady:
        return False  # each unit still brings a gain, and demand grows
    return bool(mark.demand * mark.marginal * mark.time > item.ordering_cost + mark.cost)


@jit
def is_hopeless(item: Record, work: Record, mark: Record, ceiling: float, all_demand: float) -> bool:
    """Whether every policy that holds stock past this mark must cost more a year than `ceiling`."""
    earns_for = max(item.credit_period, work.horizon if item.interest_earned_until == UNTIL_STOCKOUT else 0.0)
    best_gain = max(work.unit_gain, 0.0) + item.selling_price * item.interest_earned_rate * earns_for
    sigma = item.stock_sensitivity
    if sigma > 0.0 and mark.unit_outlay < best_gain * (1.0 + sigma * mark.growth * mark.unit_life):
        return False  # more stock may yet pay for itself in extra sales
    floor = item.ordering_cost + mark.outlay - best_gain * (mark.extra_sales + all_demand)
    return bool(floor > ceiling * work.horizon)


@jit
def most_that_panel_costs(item: Record, work: Record, start: Record, end: Record) -> float:
    """An upper bound on the yearly cost of a policy without a shortage that ends in this panel."""
    return float((item.ordering_cost + end.outlay + max(-work.unit_gain, 0.0) * end.sold) / start.time)


@jit
def start_march(item: Record, work: Record) -> Record:
    work.quiet = quiet_time(item, work)
    plan_grading(item, work)
    advance(item, work, work.marks[MAX_MARKS - 1], 0.0, work.marks[0])  # that last mark is never written: all zeros
    work.mark_count, work.capped, work.probe.time = 1, False, -1.0
    return work.marks[0]


@jit
def march(item: Record, work: Record) -> None:
    """Fill `work.marks` up to the last stock-out time that can matter."""
    limit = min(work.horizon, item.shelf_life, item.credit_period if item.credit_case == DUE_AFTER else inf)
    last_case_from = item.credit_period if item.credit_period <= limit and item.credit_case != DUE_AFTER else 0.0
    feasible_from = max(last_case_from, item.min_cycle, item.min_stockout, SHORTEST_CYCLE)
    all_demand = demand(item, work.horizon)[1]
    ceiling = inf  # some feasible policy of the last credit case costs no more than this
    enough = inf  # an allowed quantity that is cheaper than every larger one

    mark = start_march(item, work)
    while mark.time < limit and mark.stock <= item.max_order_quantity and mark.stock < enough:
        end = min(panel_end(item, work, mark), limit)
        if not can_reach(item, work, mark, end):
            work.capped = True
            return
        start, mark = mark, work.marks[work.mark_count]
        advance(item, work, start, end, mark)
        work.mark_count += 1
        if enough == inf and mark.time >= feasible_from and only_rises_from(item, mark):
            enough = allowed_above(item, mark.stock)
        if start.time >= feasible_from and allowed_above(item, start.stock) <= mark.stock:
            ceiling = min(ceiling, most_that_panel_costs(item, work, start, mark))
        if is_hopeless(item, work, mark, ceiling, all_demand):
            return
