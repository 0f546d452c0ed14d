"""The shortage phase, G(t1, T). A customer who comes at u waits w = T − u, and stays with p = 1/(1 + δw)."""

from math import exp
from typing import NamedTuple

from ...runtime.jit import jit
from .panels import FADING_STEP
from .quadrature import NODES, WEIGHTS
from .rates import annuity, demand, demand_twice_integrated, discount, is_polynomial
from .records import Record
from .workspace import ORDER

TAIL = 1e-9  # demand before this share of T is priced as if it came evenly
# As in `panels`, but running back in time: u^k falls by at most e^4.5 in a panel, and u to no less than 0.4 of itself.
POWER_FALL, STEEP_POWER, WIDEST = 4.5, 5.0, 0.6
LONG_WAIT = 0.75  # with t1 below this share of T, differences of integrals from 0 lose about two digits


class Shortage(NamedTuple):
    backordered: float  # B(T)
    waiting: float  # ∫ B e^−Rt
    lost: float
    lost_value: float  # ∫ D (1 − p) e^−Ru
    backordered_by_cycle: float  # ∂B/∂T
    cost_by_cycle: float  # ∂G/∂T


@jit
def unit_shortage_cost(item: Record, work: Record, worth: float, wait: float) -> float:
    """φ: the cost of not stocking one unit that is demanded `wait` before the delivery, when money is `worth` this."""
    impatience = item.backlog_impatience * wait
    penalty = worth * (item.shortage_cost * annuity(item, wait) + item.lost_sale_cost * impatience)
    return float((penalty - work.unit_gain) / (1.0 + impatience))


@jit
def panel_width(item: Record, wait: float, u: float) -> float:
    """Panels run back from T. They keep their distance from p's pole, and from a singular demand at 0."""
    k = item.demand_shape
    width = min(wait + 1.0 / item.backlog_impatience, FADING_STEP / item.inflation_rate)
    if not is_polynomial(k):
        width = min(width, u * (WIDEST if k < STEEP_POWER else 1.0 - exp(-POWER_FALL / k)))
    return float(width)


@jit
def by_quadrature(item: Record, work: Record, stockout: float, cycle: float) -> Shortage:
    delta, span = item.backlog_impatience, cycle - stockout
    backordered = waiting = lost = lost_value = leaving = leaving_wait = leaving_value = 0.0
    wait = 0.0
    while wait < span:
        u = cycle - wait
        in_tail = u < TAIL * cycle
        width = span - wait if in_tail else min(panel_width(item, wait, u), span - wait)
        for i in range(ORDER):
            w = wait + width * NODES[i]
            if in_tail:
                units = WEIGHTS[i] * (demand(item, u)[1] - demand(item, stockout)[1])
            else:
                units = WEIGHTS[i] * width * demand(item, cycle - w)[0]
            stays, worth = 1.0 / (1.0 + delta * w), discount(item, cycle - w)
            kept, waited = units * stays, worth * annuity(item, w)
            backordered += kept
            waiting += kept * waited
            lost += kept * delta * w
            lost_value += kept * delta * w * worth
            leaving += kept * delta * stays  # −∂p/∂T = δp²
            leaving_wait += kept * delta * stays * waited
            leaving_value += kept * delta * stays * worth
        wait = span if width == span - wait else wait + width
    by_cycle = demand(item, cycle)[0] - leaving
    cost_by_cycle = item.shortage_cost * (discount(item, cycle) * backordered - leaving_wait)
    cost_by_cycle += item.lost_sale_cost * leaving_value - work.unit_gain * by_cycle
    return Shortage(backordered, waiting, lost, lost_value, by_cycle, cost_by_cycle)


@jit
def in_closed_form(item: Record, work: Record, stockout: float, cycle: float) -> Shortage:
    """Where every customer waits and money keeps its worth, B is the demand since t1. A short wait would cancel."""
    (_, before), (last_demand, in_all) = demand(item, stockout), demand(item, cycle)
    backordered = in_all - before
    waiting = demand_twice_integrated(item, cycle, in_all) - demand_twice_integrated(item, stockout, before)
    waiting -= before * (cycle - stockout)
    cost_by_cycle = item.shortage_cost * backordered - work.unit_gain * last_demand
    return Shortage(backordered, waiting, 0.0, 0.0, last_demand, cost_by_cycle)


@jit
def shortage(item: Record, work: Record, stockout: float, cycle: float) -> Shortage:
    is_plain = item.backlog_impatience == 0.0 and item.inflation_rate == 0.0
    if is_plain and stockout < LONG_WAIT * cycle:
        return in_closed_form(item, work, stockout, cycle)
    return by_quadrature(item, work, stockout, cycle)
