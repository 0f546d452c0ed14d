"""The quiet time: a cycle so short that no optimum lies below it. The march and the search both start from it."""

from math import sqrt

from ...runtime.jit import jit
from .quantities import least_order
from .rates import decay, demand
from .records import SHORTEST_CYCLE, Record
from .terms import next_due

# While Λ + Rt is below this, spoilage, extra sales and discounting change any amount by less than e^0.25 < 1.3.
MILD_EXPOSURE = 0.25
# The bounds below leave that factor out, and are held to half of their limits to make up for it.
MARGIN = 0.5
# For Harris's item the bound is met up to exactly half of √(A / a h), so the first guess is just under that.
FIRST_GUESS = 0.49
SHORTEST_SHELF_LIFE = 1e-15  # years; stock that lasts less than this is too small a part of the cost to resolve


@jit
def cost_drift(item: Record, work: Record, t: float, penalty: float) -> float:
    """A bound on how far the cost m(u) of serving a unit can move from m(0), up to u = t."""
    interest = item.selling_price * item.interest_earned_rate
    carrying = item.holding_cost + item.holding_cost_slope * t + item.unit_cost * item.interest_charged_rate
    extra_sales = item.stock_sensitivity * (abs(work.unit_gain) + interest * (item.credit_period + t))
    shortage = penalty + max(-work.unit_gain, 0.0) * item.backlog_impatience
    spoilage = (item.unit_cost + work.advance_charge) * decay(item, t - item.deterioration_delay)
    return float((carrying + 2.0 * interest + extra_sales + shortage) * t + spoilage)


@jit
def is_quiet(item: Record, work: Record, t: float, penalty: float) -> bool:
    """Whether the ordering cost outweighs all else up to t, so that the yearly cost only falls until then.

    `penalty` is the yearly cost of a unit that is short, where a shortage cannot be avoided.
    """
    exposure = decay(item, t - item.deterioration_delay) + (item.stock_sensitivity + item.inflation_rate) * t
    if exposure > MILD_EXPOSURE:
        return False
    if item.ordering_cost == 0.0:  # nothing favours a longer cycle, but the limits rule a short one out
        return bool(t <= item.min_cycle or demand(item, t)[1] < MARGIN * least_order(item))
    # The yearly cost falls while t F′ − F < A. With F′ = D m, the left side comes from drift in m and in D.
    k = item.demand_shape
    power = item.demand_rate * (t if k == 1.0 else t**k)
    trend = (abs(item.demand_slope) + abs(item.demand_curvature) * t) * t * t
    by_cost = ((k + 1.0) * power + 1.5 * trend) * cost_drift(item, work, t, penalty)  # t D + ∫ D bounds its weight
    first_unit = abs(work.unit_gain) + item.selling_price * item.interest_earned_rate * item.credit_period
    by_demand = first_unit * (abs(k - 1.0) * power + trend)
    return bool(by_cost + by_demand <= MARGIN * item.ordering_cost)


@jit
def first_guess(item: Record) -> float:
    if item.ordering_cost == 0.0:
        return float(max(item.min_cycle, FIRST_GUESS * least_order(item) / item.demand_rate))
    carrying = item.holding_cost + item.unit_cost * item.interest_charged_rate
    return FIRST_GUESS * sqrt(item.ordering_cost / (item.demand_rate * carrying))


@jit
def quiet_time(item: Record, work: Record) -> float:
    """It is also below the first due date, and below every cycle that an upper limit could force."""
    t = min(work.horizon, first_guess(item))
    if item.shelf_life > 0.0:
        t = min(t, max(item.shelf_life, SHORTEST_SHELF_LIFE))
    t = max(t, SHORTEST_CYCLE)
    while t > SHORTEST_CYCLE:
        if is_quiet(item, work, t, 0.0) and demand(item, t)[1] < MARGIN * item.max_order_quantity:
            break
        t *= 0.5
    return float(max(min(t, next_due(work, 0.0)), SHORTEST_CYCLE))
