"""Lay the panels of the stock phase, and leave a mark at the end of each. The marks are also the search grid."""

from math import exp, inf, sqrt

from ...runtime.jit import jit
from .quantities import allowed_above, least_order
from .rates import age_at, decay, demand, grading, is_polynomial
from .records import DUE_AFTER, SHORTEST_CYCLE, UNTIL_STOCKOUT, Record
from .stock import advance
from .terms import next_due
from .workspace import MAX_MARKS

MAX_EXPOSURE = 300.0  # Λ beyond this would overflow the costs


@jit
def is_quiet(item: Record, work: Record, t: float, penalty: float) -> bool:
    """Whether the ordering cost outweighs all else up to t, so that no minimum lies before it.

    `penalty` is the yearly cost of a unit that is short, where a shortage cannot be avoided.
    """
    theta = decay(item, t - item.deterioration_delay)
    if theta + (item.stock_sensitivity + item.inflation_rate) * t > 0.25:
        return False
    if item.ordering_cost == 0.0:  # nothing favours a longer cycle, but the limits rule a short one out
        return bool(t <= item.min_cycle or demand(item, t)[1] < 0.5 * least_order(item))
    k, gain = item.demand_shape, abs(work.unit_gain)
    power = item.demand_rate * (t if k == 1.0 else t**k)
    trend = (abs(item.demand_slope) + abs(item.demand_curvature) * t) * t * t
    interest = item.selling_price * item.interest_earned_rate
    rate = item.holding_cost + item.holding_cost_slope * t + item.unit_cost * item.interest_charged_rate
    rate += 2.0 * interest + item.stock_sensitivity * (gain + interest * (item.credit_period + t))
    rate += penalty + max(-work.unit_gain, 0.0) * item.backlog_impatience
    drift = rate * t + (item.unit_cost + work.advance_charge) * theta  # how far m(u) can move from m(0)
    uneven = (gain + interest * item.credit_period) * (abs(k - 1.0) * power + trend)
    return bool(((k + 1.0) * power + 1.5 * trend) * drift + uneven <= 0.5 * item.ordering_cost)


@jit
def quiet_time(item: Record, work: Record) -> float:
    """A cycle time below every minimum, and below every cycle that an upper limit could force."""
    rate = item.holding_cost + item.unit_cost * item.interest_charged_rate
    t = min(work.horizon, 0.49 * sqrt(item.ordering_cost / (item.demand_rate * rate)))
    if item.ordering_cost == 0.0:
        t = min(work.horizon, max(item.min_cycle, 0.49 * least_order(item) / item.demand_rate))
    if item.shelf_life > 0.0:
        t = min(t, max(item.shelf_life, 1e-15))
    t = max(t, SHORTEST_CYCLE)
    while t > SHORTEST_CYCLE and not (
        is_quiet(item, work, t, 0.0) and demand(item, t)[1] < 0.5 * item.max_order_quantity
    ):
        t *= 0.5
    return max(min(t, next_due(work, 0.0)), SHORTEST_CYCLE)


@jit
def cost_scale(item: Record, work: Record) -> float:
    """The ordering cost. Where ordering is free, a millionth of the goods in the shortest cycle stands in for it."""
    if item.ordering_cost > 0.0:
        return float(item.ordering_cost)
    return float(1e-6 * item.unit_cost * demand(item, work.quiet)[1])


@jit
def plan_grading(item: Record, work: Record) -> None:
    """Size the first panels at 0 and at γ, where the powers are singular."""
    k, shape, delay = item.demand_shape, item.deterioration_shape, item.deterioration_delay
    spoils = item.deterioration_scale > 0.0
    work.rough_at_delay = spoils and not is_polynomial(shape)
    work.rough_at_zero = not is_polynomial(k) or (work.rough_at_delay and delay == 0.0)
    work.first_panel = work.quiet
    if work.rough_at_zero:
        work.first_panel *= grading(k + (min(shape, 1.0) if spoils and delay == 0.0 else 1.0))
    work.negligible_decay = 0.1
    if work.rough_at_delay:
        purchases = item.unit_cost * demand(item, work.horizon)[1]
        work.negligible_decay = max(1e-12 * min(1.0, work.cost_scale / purchases), 1e-60)
        graded = 0.0
        if shape < 3.0:
            graded = age_at(item, 0.05 if shape < 1.0 else 1e-3)
            if delay > 0.0:
                loss = item.unit_cost * demand(item, delay)[0] * item.deterioration_scale
                matters = (work.cost_scale / loss) ** (1.0 / (1.0 + shape))
                graded = min(graded, grading(1.0 + shape) * min(delay, matters))
        work.first_age = max(graded, age_at(item, work.negligible_decay), 1e-15 * delay, 1e-90)


@jit
def decay_limit(item: Record, work: Record, mark: Record) -> float:
    """How far a panel that starts at or after γ may reach before Θ bends too much."""
    delay, theta = item.deterioration_delay, mark.decay
    age = mark.time - delay
    if work.rough_at_delay and age == 0.0:
        # This panel's substitution suits only factors that barely change across it.
        pace = item.stock_sensitivity + item.inflation_rate + (max(item.demand_shape, 1.0) / delay if delay else 0.0)
        return float(delay + min(work.first_age, 0.1 / pace))
    target = min(theta * (50.0 if theta < 1e-4 else 4.5), theta + min(2.0 + theta / 15.0, 4.0))
    reach = age_at(item, max(target, work.negligible_decay))
    if work.rough_at_delay:
        reach = min(reach, max(2.0 * age, age_at(item, work.negligible_decay)))
    return float(delay + reach)


@jit
def panel_end(item: Record, work: Record, mark: Record) -> float:
    t = mark.time
    end = work.first_panel if t == 0.0 else t * (2.0 if item.demand_shape < 7.0 else exp(5.0 / item.demand_shape))
    end = min(end, t + 2.0 / (item.stock_sensitivity + item.inflation_rate), work.horizon)
    if item.demand_slope < 0.0 or item.demand_curvature < 0.0:
        # The cost turns quickly where demand nearly vanishes, so the search needs more marks there.
        while (
            end - t > 1e-3 * t > 0.0 and min(demand(item, end)[0], demand(item, 0.5 * (t + end))[0]) < 0.4 * mark.demand
        ):
            end = 0.5 * (t + end)
    end = min(end, next_due(work, t))
    if item.deterioration_scale > 0.0:
        end = min(end, item.deterioration_delay if t < item.deterioration_delay else decay_limit(item, work, mark))
    return float(end)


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
def march(item: Record, work: Record) -> None:
    """Fill `work.marks` up to the last stock-out time that can matter."""
    work.quiet = quiet_time(item, work)
    work.cost_scale = cost_scale(item, work)
    plan_grading(item, work)
    limit = min(work.horizon, item.shelf_life, item.credit_period if item.credit_case == DUE_AFTER else inf)
    last_case = item.credit_period if item.credit_period <= limit and item.credit_case != DUE_AFTER else 0.0
    feasible_from = max(last_case, item.min_cycle, item.min_stockout, SHORTEST_CYCLE)
    all_demand = demand(item, work.horizon)[1]
    ceiling = inf  # some feasible policy of the last credit case costs no more than this

    mark = work.marks[0]
    advance(item, work, work.marks[MAX_MARKS - 1], 0.0, mark)  # that last mark is never written: it is all zeros
    work.mark_count, work.capped, work.probe.time = 1, False, -1.0
    while mark.time < limit and mark.stock <= item.max_order_quantity:
        end = min(panel_end(item, work, mark), limit)
        exposure = item.stock_sensitivity * end + decay(item, end - item.deterioration_delay)
        leap = exposure - item.stock_sensitivity * mark.time - mark.decay
        if end <= mark.time or exposure > MAX_EXPOSURE or leap > 8.0 or work.mark_count == MAX_MARKS - 1:
            work.capped = True
            return
        start, mark = mark, work.marks[work.mark_count]
        advance(item, work, start, end, mark)
        work.mark_count += 1
        if start.time >= feasible_from and allowed_above(item, start.stock) <= mark.stock:
            most = item.ordering_cost + mark.outlay + max(-work.unit_gain, 0.0) * mark.sold
            ceiling = min(ceiling, most / start.time)
        if is_hopeless(item, work, mark, ceiling, all_demand):
            return
