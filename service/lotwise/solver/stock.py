"""The stock phase: one step of the forward march that gives F(t1), F′(t1) and I(0)."""

from math import expm1

from .curves import annuity, decay, demand, discount
from .jit import jit
from .quadrature import OFFSETS, RUNNING, STEPS, WEIGHTS
from .records import Record
from .workspace import ORDER


@jit
def sample(item: Record, work: Record, start: float, end: float) -> None:
    """Fill `work.nodes` for a panel, which never straddles M or γ."""
    rough = (start == 0.0 and work.rough_at_zero) or (start == item.deterioration_delay and work.rough_at_delay)
    rule = 1 if rough else 0
    width, sigma = end - start, item.stock_sensitivity
    financed = start >= item.credit_period
    resells = sigma > 0.0 and (not financed or item.earns_until_stockout != 0.0)
    for i in range(ORDER + 1):
        node = work.nodes[i]
        offset = width * OFFSETS[rule, i]
        t, step = start + offset, width * STEPS[rule, i]
        rate, cumulative = demand(item, t)
        theta = decay(item, (start - item.deterioration_delay) + offset)
        by_decay = expm1(theta) if theta > 0.0 else 0.0
        by_sales = expm1(sigma * t) if sigma > 0.0 else 0.0
        gain = by_decay + by_sales + by_decay * by_sales
        survival, worth = 1.0 / (1.0 + gain), discount(item, t)
        life, spoiled = step * survival, by_decay * survival
        node.step, node.demand, node.cumulative, node.discount = step, rate, cumulative, worth
        node.decay, node.gain, node.spoiled = theta, gain, spoiled
        node.unit_life = life
        node.unit_holding = life * worth * (item.holding_cost + item.holding_cost_slope * t)
        node.unit_financed = life * worth if financed else 0.0
        node.unit_spoiled = step * spoiled
        node.unit_spoiled_value = step * spoiled * worth
        node.unit_earning = life * worth * annuity(item, item.credit_period - t) if resells else 0.0


@jit
def integrate(item: Record, work: Record, start: Record, out: Record) -> None:
    """Carry the running integrals across the sampled panel: Gauss collocation, of order 16 at its end."""
    sigma, fading = item.stock_sensitivity, item.stock_sensitivity + item.inflation_rate
    earning = start.time < item.credit_period or item.earns_until_stockout != 0.0
    surplus = extra_sales = deteriorated = holding = financed = spoiled_value = accrued = 0.0
    life = held = owed = spoiled = value = earned = 0.0
    for i in range(ORDER + 1):
        life, held, owed = start.unit_life, start.unit_holding, start.unit_financed
        spoiled, value, earned = start.unit_spoiled, start.unit_spoiled_value, start.unit_earning
        for j in range(ORDER):
            inner, weight = work.nodes[j], RUNNING[i, j]
            life += weight * inner.unit_life
            held += weight * inner.unit_holding
            owed += weight * inner.unit_financed
            spoiled += weight * inner.unit_spoiled
            value += weight * inner.unit_spoiled_value
            earned += weight * inner.unit_earning
        if i < ORDER:
            node = work.nodes[i]
            dt = WEIGHTS[i] * node.step
            bought = dt * node.demand * (1.0 + node.gain)
            surplus += dt * node.demand * node.gain
            extra_sales += bought * sigma * life
            deteriorated += bought * (node.spoiled + sigma * spoiled)
            holding += bought * held
            financed += bought * owed
            spoiled_value += bought * (node.spoiled * node.discount + fading * value)
            accrued += bought * sigma * earned + (dt * node.cumulative * node.discount if earning else 0.0)
    out.unit_life, out.unit_holding, out.unit_financed = life, held, owed
    out.unit_spoiled, out.unit_spoiled_value, out.unit_earning = spoiled, value, earned
    out.surplus = start.surplus + surplus
    out.extra_sales = start.extra_sales + extra_sales
    out.deteriorated = start.deteriorated + deteriorated
    out.holding = start.holding + holding
    out.financed = start.financed + financed
    out.spoiled_value = start.spoiled_value + spoiled_value
    out.accrued = start.accrued + accrued


@jit
def settle(item: Record, work: Record, out: Record) -> None:
    """Turn the running integrals into F and its derivative at the panel's end."""
    node, sigma = work.nodes[ORDER], item.stock_sensitivity
    growth = 1.0 + node.gain
    out.demand, out.discount, out.decay, out.growth = node.demand, node.discount, node.decay, growth
    out.stock, out.sold = node.cumulative + out.surplus, node.cumulative + out.extra_sales

    to_due = node.discount * annuity(item, item.credit_period - out.time)
    unit_extra = sigma * growth * out.unit_life
    out.earning, unit_earning = out.accrued, sigma * growth * out.unit_earning
    if to_due > 0.0:
        out.earning += to_due * node.cumulative
        unit_earning += to_due
    elif item.earns_until_stockout != 0.0:
        out.earning -= to_due * out.extra_sales
        unit_earning -= to_due * unit_extra

    charge = item.unit_cost * item.interest_charged_rate
    loss = item.unit_cost * (1.0 - item.salvage_fraction)
    interest = item.selling_price * item.interest_earned_rate
    unit_spoiled = node.spoiled * node.discount + (sigma + item.inflation_rate) * out.unit_spoiled_value
    out.outlay = out.holding + charge * out.financed + loss * out.spoiled_value
    out.unit_outlay = growth * (out.unit_holding + charge * out.unit_financed + loss * unit_spoiled)
    out.cost = out.outlay - interest * out.earning - work.unit_gain * out.sold
    out.marginal = out.unit_outlay - interest * unit_earning - work.unit_gain * (1.0 + unit_extra)
    out.accrual = interest * node.discount * out.sold * item.earns_until_stockout


@jit
def advance(item: Record, work: Record, start: Record, end: float, out: Record) -> None:
    sample(item, work, start.time, end)
    integrate(item, work, start, out)
    out.time = end
    settle(item, work, out)


@jit
def mark_before(work: Record, t: float) -> int:
    """The index of the last mark at or before t."""
    low, high = 0, work.mark_count
    while high - low > 1:
        middle = (low + high) // 2
        if work.marks[middle].time <= t:
            low = middle
        else:
            high = middle
    return low


@jit
def stock_at(item: Record, work: Record, t: float) -> Record:
    """The stock phase that ends at t. The next call may overwrite it."""
    mark = work.marks[mark_before(work, t)]
    if mark.time == t:
        return mark
    if work.probe.time != t:
        advance(item, work, mark, t, work.probe)
    return work.probe
