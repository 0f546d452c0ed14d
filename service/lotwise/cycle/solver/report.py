"""Write out a chosen policy: its status, costs, quantities and reorder point."""

from math import expm1, inf, isnan

import numpy as np

from ...runtime.jit import jit
from .quantities import allowed_above
from .rates import EARLIEST, decay, demand
from .records import DUE_AFTER, DUE_BEFORE, ON_LIMIT, SHORTEST_CYCLE, Record, Status
from .search import Best
from .shortage import shortage
from .stock import stock_at

LEAST_QUANTITY = 1e-200  # products of a smaller one underflow
NEGLIGIBLE_COST, NEGLIGIBLE_QUANTITY = 1e-11, 1e-10  # shares; both well inside the 1e-8 that answers are promised to


@jit
def needs_a_vanishing_cycle(item: Record, work: Record) -> bool:
    """Where no policy was found: whether one might exist below the shortest cycle that is searched."""
    tiny_maximum = allowed_above(item, 0.0) <= item.max_order_quantity < 2.0 * demand(item, SHORTEST_CYCLE)[1]
    spoils_at_once = work.capped and work.marks[work.mark_count - 1].time < SHORTEST_CYCLE
    return bool(tiny_maximum or spoils_at_once)


@jit
def is_too_small(item: Record, work: Record, best: Best) -> bool:
    """Whether the cycle vanishes, or it matters what spoils in less time than the panels resolve."""
    if best.cycle <= 2.0 * SHORTEST_CYCLE or not best.quantity > LEAST_QUANTITY:
        return True
    if best.stockout >= SHORTEST_CYCLE:
        return False
    spoiled = expm1(decay(item, best.stockout)) * demand(item, max(best.stockout, EARLIEST))[1]
    costs_much = item.unit_cost * spoiled > NEGLIGIBLE_COST * work.cost_scale
    return bool(costs_much or spoiled > NEGLIGIBLE_QUANTITY * best.quantity)


@jit
def status_of(item: Record, work: Record, best: Best) -> Status:
    if work.unresolved:
        return Status.UNRESOLVED
    if best.cost == inf:
        return Status.UNRESOLVED if needs_a_vanishing_cycle(item, work) else Status.INFEASIBLE
    if is_too_small(item, work, best):
        return Status.UNRESOLVED
    if work.capped and best.stockout >= work.marks[work.mark_count - 1].time:
        return Status.UNBOUNDED if best.cost < 0.0 else Status.UNRESOLVED
    if item.max_cycle < work.demand_end:
        return Status.OPTIMAL
    if best.cycle >= work.horizon * (1.0 - ON_LIMIT):
        return Status.AT_DEMAND_END if work.horizon == work.demand_end else Status.AT_HORIZON
    last_pack = work.horizon_cost <= best.cost and best.quantity in (work.pack_below, work.pack_above)
    return Status.LAST_PACK if last_pack else Status.OPTIMAL


@jit
def net_stock(item: Record, work: Record, best: Best, t: float) -> float:
    """Stock at t, negative for backorders."""
    if t >= best.stockout:
        still_to_come = shortage(item, work, t, best.cycle).backordered
        return still_to_come - shortage(item, work, best.stockout, best.cycle).backordered
    delivered = stock_at(item, work, best.stockout).stock
    used = stock_at(item, work, t)
    return float((delivered - used.stock) / used.growth)


@jit
def reorder_point(item: Record, work: Record, best: Best) -> float:
    """Net stock one lead time before a delivery, plus the orders that are then on their way."""
    if isnan(item.lead_time):
        return 0.0
    on_order = np.floor(item.lead_time / best.cycle)
    t = min(max(best.cycle - (item.lead_time - on_order * best.cycle), 0.0), best.cycle)
    return float(net_stock(item, work, best, t) + on_order * best.quantity)


@jit
def report(item: Record, work: Record, best: Best, result: Record) -> None:
    stock, short = stock_at(item, work, best.stockout), shortage(item, work, best.stockout, best.cycle)
    cycle, sold = best.cycle, stock.sold + short.backordered
    result.stockout_time, result.cycle_time, result.order_quantity = best.stockout, cycle, best.quantity
    result.total_cost, result.due = best.cost, work.due
    result.credit_case = DUE_BEFORE if work.due <= best.stockout else DUE_AFTER
    result.max_stock = best.quantity if short.backordered == 0.0 else stock.stock
    result.backordered, result.sold = short.backordered, sold
    result.deteriorated, result.lost = stock.deteriorated, short.lost
    result.ordering = item.ordering_cost / cycle
    result.holding = stock.holding / cycle
    result.deterioration = item.unit_cost * stock.spoiled_value / cycle
    result.shortage = item.shortage_cost * short.waiting / cycle
    result.lost_sales = item.lost_sale_cost * short.lost_value / cycle
    financing = item.unit_cost * item.interest_charged_rate * stock.financed + work.advance_charge * best.quantity
    result.interest_charged = financing / cycle
    # Subtracting from 0 avoids a negative zero.
    result.salvage = 0.0 - item.salvage_fraction * result.deterioration
    result.interest_earned = 0.0 - item.selling_price * item.interest_earned_rate * stock.earning / cycle
    result.purchase_saving = (item.unit_cost - work.list_cost) * sold / cycle
    result.margin = 0.0 - item.counts_margin * (item.selling_price - work.list_cost) * sold / cycle
    result.reorder_point = reorder_point(item, work, best)


@jit
def report_cases(before: Best, after: Best, result: Record) -> None:
    result.before_stockout_time, result.before_cycle_time = before.stockout, before.cycle
    result.before_order_quantity, result.before_total_cost = before.quantity, before.cost
    result.after_stockout_time, result.after_cycle_time = after.stockout, after.cycle
    result.after_order_quantity, result.after_total_cost = after.quantity, after.cost
