"""The price of one policy (t1, T), and the list of candidates for the optimum."""

from math import inf
from typing import NamedTuple

from ...runtime.jit import jit
from .records import ON_LIMIT, Record
from .shortage import shortage, unit_shortage_cost
from .stock import stock_at
from .workspace import MAX_CANDIDATES


class Policy(NamedTuple):
    stockout: float
    cycle: float
    quantity: float
    cost: float  # per year
    cost_by_stockout: float  # this and the next: partial derivatives of the cost per cycle
    cost_by_cycle: float
    quantity_by_stockout: float
    quantity_by_cycle: float


@jit
def price(item: Record, work: Record, stockout: float, cycle: float) -> Policy:
    stock, short = stock_at(item, work, stockout), shortage(item, work, stockout, cycle)
    wait = cycle - stockout
    total = item.ordering_cost + stock.cost + item.shortage_cost * short.waiting
    total += item.lost_sale_cost * short.lost_value - work.unit_gain * short.backordered
    by_stockout = stock.demand * (stock.marginal - unit_shortage_cost(item, work, stock.discount, wait))
    return Policy(
        stockout,
        cycle,
        stock.stock + short.backordered,
        total / cycle,
        by_stockout - work.paid_in_box * stock.accrual,
        short.cost_by_cycle,
        stock.demand * (stock.growth - 1.0 / (1.0 + item.backlog_impatience * wait)),
        short.backordered_by_cycle,
    )


@jit
def nominate(work: Record, policy: Policy) -> None:
    """Add a candidate. On a level path only a policy that orders the level counts, and it orders exactly that."""
    if work.level > 0.0 and not abs(policy.quantity - work.level) <= ON_LIMIT * work.level:
        return
    if not abs(policy.cost) < inf:
        work.unresolved = True
        return
    slot = work.candidate_count
    if slot < MAX_CANDIDATES:
        work.candidate_count += 1
    else:
        slot = 0
        for i in range(MAX_CANDIDATES):
            if work.candidates[i].cost > work.candidates[slot].cost:
                slot = i
        if policy.cost >= work.candidates[slot].cost:
            return
    candidate = work.candidates[slot]
    candidate.stockout, candidate.cycle, candidate.cost = policy.stockout, policy.cycle, policy.cost
    candidate.quantity = work.level if work.level > 0.0 else policy.quantity
