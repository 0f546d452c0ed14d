"""Write out a chosen policy: its status, costs, quantities and reorder point."""

from math import expm1, inf

import numpy as np

from ...runtime.jit import jit
from .curves import EARLIEST, decay, demand
from .quantities import allowed_above
from .records import (
    AT_DEMAND_END,
    AT_HORIZON,
    DUE_AFTER,
    DUE_BEFORE,
    INFEASIBLE,
    LAST_PACK,
    OPTIMAL,
    SHORTEST_CYCLE,
    UNBOUNDED,
    UNRESOLVED,
    Record,
)
from .search import Best
from .shortage import shortage
from .stock import stock_at


@jit
def status_of(item: Record, work: Record, best: Best) -> int:
    if work.unresolved:
        return UNRESOLVED
    if best.cost == inf:
        needs_shorter = allowed_above(item, 0.0) <= item.max_order_quantity < demand(item, SHORTEST_CYCLE)[1] * 2.0
        spoils_at_once = work.capped and work.marks[work.mark_count - 1].time < SHORTEST_CYCLE
        return UNRESOLVED if needs_shorter or spoils_at_once else INFEASIBLE
    if best.cycle <= 2.0 * SHORTEST_CYCLE or not best.quantity > 1e-200:
        return UNRESOLVED
    if best.stockout < SHORTEST_CYCLE:
        spoiled = expm1(decay(item, best.stockout)) * demand(item, max(best.stockout, EARLIEST))[1]
        if item.unit_cost * spoiled > 1e-11 * item.ordering_cost or spoiled > 1e-10 * best.quantity:
            return UNRESOLVED  # it matters what spoils in less time than the panels resolve
    if work.capped and best.stockout >= work.marks[work.mark_count - 1].time:
        return UNBOUNDED if best.cost < 0.0 else UNRESOLVED
    if item.max_cycle < work.demand_end:
        return OPTIMAL
    if best.cycle >= work.horizon * (1.0 - 1e-9):
        return AT_DEMAND_END if work.horizon == work.demand_end else AT_HORIZON
    last_pack = work.horizon_cost <= best.cost and best.quantity in (work.pack_below, work.pack_above)
    return LAST_PACK if last_pack else OPTIMAL


@jit
def reorder_point(item: Record, work: Record, best: Best, max_stock: float, backordered: float) -> float:
    """Net stock one lead time before a delivery, plus the orders that are then on their way."""
    on_order = np.floor(item.lead_time / best.cycle)
    t = min(max(best.cycle - (item.lead_time - on_order * best.cycle), 0.0), best.cycle)
    if t < best.stockout:
        stock = stock_at(item, work, t)
        net = (max_stock - stock.stock) / stock.growth
    else:
        net = shortage(item, work, t, best.cycle).backordered - backordered
    return float(net + on_order * best.quantity)


@jit
def report(item: Record, work: Record, best: Best, answer: Record) -> None:
    stock, short = stock_at(item, work, best.stockout), shortage(item, work, best.stockout, best.cycle)
    cycle, sold = best.cycle, stock.sold + short.backordered
    answer.stockout_time, answer.cycle_time, answer.order_quantity = best.stockout, cycle, best.quantity
    answer.total_cost = best.cost
    answer.credit_case = DUE_BEFORE if work.due <= best.stockout else DUE_AFTER
    answer.max_stock = best.quantity if short.backordered == 0.0 else stock.stock
    answer.backordered, answer.sold = short.backordered, sold
    answer.deteriorated, answer.lost = stock.deteriorated, short.lost
    answer.ordering = item.ordering_cost / cycle
    answer.holding = stock.holding / cycle
    answer.deterioration = item.unit_cost * stock.spoiled_value / cycle
    answer.shortage = item.shortage_cost * short.waiting / cycle
    answer.lost_sales = item.lost_sale_cost * short.lost_value / cycle
    answer.interest_charged = item.unit_cost * item.interest_charged_rate * stock.financed / cycle
    # Subtracting from 0 avoids a negative zero.
    answer.salvage = 0.0 - item.salvage_fraction * answer.deterioration
    answer.interest_earned = 0.0 - item.selling_price * item.interest_earned_rate * stock.earning / cycle
    answer.purchase_saving = (item.unit_cost - work.list_cost) * sold / cycle
    answer.margin = 0.0 - item.counts_margin * (item.selling_price - work.list_cost) * sold / cycle
    answer.reorder_point = reorder_point(item, work, best, stock.stock, short.backordered)


@jit
def report_cases(before: Best, after: Best, answer: Record) -> None:
    answer.before_stockout_time, answer.before_cycle_time = before.stockout, before.cycle
    answer.before_order_quantity, answer.before_total_cost = before.quantity, before.cost
    answer.after_stockout_time, answer.after_cycle_time = after.stockout, after.cycle
    answer.after_order_quantity, answer.after_total_cost = after.quantity, after.cost
