"""The stock phase: one step of the forward march that gives F(t1), F′(t1) and I(0)."""

from ...runtime.jit import jit
from .quadrature import OFFSETS, RUNNING, STEPS, WEIGHTS
from .rates import decay, demand, discount, growth_less_one
from .records import UNTIL_STOCKOUT, Record
from .terms import dues_by, time_to_dues
from .workspace import ORDER


@jit
def sample(item: Record, work: Record, start: float, end: float) -> None:
    """Fill `work.nodes` for a panel, which never straddles a due date or γ."""
    rough = (start == 0.0 and work.rough_at_zero) or (start == item.deterioration_delay and work.rough_at_delay)
    rule = 1 if rough else 0
    width, sigma = end - start, item.stock_sensitivity
    for i in range(ORDER + 1):
        node = work.nodes[i]
        offset = width * OFFSETS[rule, i]
        t = start + offset
        theta = decay(item, (start - item.deterioration_delay) + offset)
        by_decay = growth_less_one(theta) if theta > 0.0 else 0.0
        by_sales = growth_less_one(sigma * t) if sigma > 0.0 else 0.0
        gain = by_decay + by_sales + by_decay * by_sales
        node.time, node.step, node.discount = t, width * STEPS[rule, i], discount(item, t)
        node.demand, node.cumulative = demand(item, t)
        node.decay, node.gain, node.survival = theta, gain, 1.0 / (1.0 + gain)
        node.spoiled = by_decay * node.survival


@jit
def weigh(work: Record) -> float:
    """The units bought for the panel's demand. Each node also gets the weight of the demand that comes after it.

    With those weights a nested integral ∫ D e^Λ ∫ f is one sum over f: Gauss collocation, of order 16.
    """
    total = 0.0
    for i in range(ORDER):
        node = work.nodes[i]
        node.bought = WEIGHTS[i] * node.step * node.demand * (1.0 + node.gain)
        total += node.bought
    for j in range(ORDER):
        later = 0.0
        for i in range(ORDER):
            later += work.nodes[i].bought * RUNNING[i, j]
        work.nodes[j].bought_later = later * work.nodes[j].step
    return total


@jit
def integrate(item: Record, work: Record, start: Record, out: Record) -> None:
    """Carry the running integrals across the sampled panel."""
    bought = weigh(work)
    sigma, fading = item.stock_sensitivity, item.stock_sensitivity + item.inflation_rate
    passed = dues_by(work, start.time)
    paid = work.paid[passed]
    first_earning = 0 if item.interest_earned_until == UNTIL_STOCKOUT else passed
    earning = 1.0 - work.paid[first_earning]  # the share of the revenue that earns in this panel
    life = held = owed = spoiled = value = earned = 0.0  # the panel's part of each `unit_` integral
    surplus = extra_sales = deteriorated = holding = owing = spoiled_value = accrued = 0.0
    for j in range(ORDER):
        node = work.nodes[j]
        dt, later, lasting = WEIGHTS[j] * node.step, node.bought_later, node.survival * node.discount
        rent = lasting * (item.holding_cost + item.holding_cost_slope * node.time)
        life += dt * node.survival
        held += dt * rent
        owed += dt * lasting
        spoiled += dt * node.spoiled
        value += dt * node.spoiled * node.discount
        surplus += dt * node.demand * node.gain
        extra_sales += later * node.survival
        holding += later * rent
        owing += later * lasting
        deteriorated += (node.bought + sigma * later) * node.spoiled
        spoiled_value += (node.bought + fading * later) * node.spoiled * node.discount
        if earning > 0.0:
            accrued += earning * dt * node.cumulative * node.discount
            if sigma > 0.0:
                to_due = lasting * time_to_dues(item, work, node.time, first_earning, work.due_count)
                earned += dt * to_due
                accrued += sigma * later * to_due
    out.unit_life, out.unit_holding = start.unit_life + life, start.unit_holding + held
    out.unit_financed = start.unit_financed + paid * owed
    out.unit_spoiled, out.unit_spoiled_value = start.unit_spoiled + spoiled, start.unit_spoiled_value + value
    out.unit_earning = start.unit_earning + earned
    out.surplus = start.surplus + surplus
    out.extra_sales = start.extra_sales + sigma * (extra_sales + bought * start.unit_life)
    out.deteriorated = start.deteriorated + deteriorated + sigma * bought * start.unit_spoiled
    out.holding = start.holding + holding + bought * start.unit_holding
    out.financed = start.financed + paid * owing + bought * start.unit_financed
    out.spoiled_value = start.spoiled_value + spoiled_value + fading * bought * start.unit_spoiled_value
    out.accrued = start.accrued + accrued + sigma * bought * start.unit_earning


@jit
def settle(item: Record, work: Record, out: Record) -> None:
    """Turn the running integrals into F and its derivative at the panel's end."""
    node, sigma = work.nodes[ORDER], item.stock_sensitivity
    growth = 1.0 + node.gain
    out.demand, out.discount, out.decay, out.growth = node.demand, node.discount, node.decay, growth
    out.stock, out.sold = node.cumulative + out.surplus, node.cumulative + out.extra_sales

    passed, until_stockout = dues_by(work, out.time), item.interest_earned_until == UNTIL_STOCKOUT
    ahead = node.discount * time_to_dues(item, work, out.time, passed, work.due_count)
    unit_extra = sigma * growth * out.unit_life
    out.earning = out.accrued + ahead * node.cumulative
    unit_earning = sigma * growth * out.unit_earning + ahead
    if until_stockout and sigma > 0.0:
        overdue = -node.discount * time_to_dues(item, work, out.time, 0, passed)
        out.earning += overdue * out.extra_sales
        unit_earning += overdue * unit_extra

    charge = item.unit_cost * item.interest_charged_rate
    loss = item.unit_cost * (1.0 - item.salvage_fraction)
    interest = item.selling_price * item.interest_earned_rate
    unit_spoiled = node.spoiled * node.discount + (sigma + item.inflation_rate) * out.unit_spoiled_value
    out.outlay = out.holding + charge * out.financed + loss * out.spoiled_value
    out.unit_outlay = growth * (out.unit_holding + charge * out.unit_financed + loss * unit_spoiled)
    if work.advance_charge > 0.0:
        out.outlay += work.advance_charge * out.deteriorated
        out.unit_outlay += work.advance_charge * growth * (node.spoiled + sigma * out.unit_spoiled)
    out.cost = out.outlay - interest * out.earning - work.unit_gain * out.sold
    out.marginal = out.unit_outlay - interest * unit_earning - work.unit_gain * (1.0 + unit_extra)
    out.accrual = interest * node.discount * out.sold if until_stockout else 0.0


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
