"""How wide each panel of the stock phase may be.

Eight Gauss–Legendre nodes integrate a function to about 1e-11 where it changes by a modest factor across the panel, and
has no singularity within a panel's width. Each limit below keeps one factor of the integrands so. The values are
empirical: tests/reference checks the costs that they give against an independent quadrature.
"""

from math import exp

from ...runtime.jit import jit
from .rates import age_at, demand, grading, is_polynomial
from .records import FLOAT_STEP, Record
from .terms import next_due

# Powers of t, and of the age since γ, are singular at 0. A panel at most doubles its distance from there.
GROWTH = 2.0
POWER_RISE = 5.0  # t^k rises by at most e^5 in a panel
STEEP_POWER = 7.0  # from about this k on, doubling would exceed that
FADING_STEP = 2.0  # (σ + R) t rises by at most this

# Θ is limited both as a power, by a factor, and as an exponent, by a step.
DECAY_FACTOR = 4.5
FAINT_DECAY, FAINT_DECAY_FACTOR = 1e-4, 50.0  # a Θ this small weighs so little that it may grow faster
DECAY_STEP, LARGEST_DECAY_STEP = 2.0, 4.0
DECAY_STEP_GROWTH = 1.0 / 15.0  # per unit of Θ: stock that has mostly spoiled is never near the optimum

# The first panel after γ.
SMOOTH_FIRST_DECAY = 0.1  # it reaches this Θ where β is 1, 2 or 3, and so has no singularity
SMOOTH_ENOUGH_SHAPE = 3.0  # from this β on, a negligible Θ is soon reached, and that alone sizes it
CONCAVE_FIRST_DECAY, CONVEX_FIRST_DECAY = 0.05, 1e-3  # the most that Θ reaches in it, for β below and above 1
FIRST_PANEL_CHANGE = 0.1  # its substitution suits only other factors that change by less than this
NEGLIGIBLE = 1e-12  # of the cost scale
LEAST_DECAY, LEAST_AGE = 1e-60, 1e-90  # floors that bound the number of panels

# The cost turns quickly where demand nearly vanishes, so the search needs more marks there.
DEMAND_DROP = 0.4  # demand keeps this share of itself across a panel
FINEST_PANEL = 1e-3  # of the time so far

FREE_ORDER_SCALE = 1e-6  # where ordering is free, this share of the shortest cycle's goods stands in for its cost


@jit
def cost_scale(item: Record, work: Record) -> float:
    """Money per cycle that the optimum certainly turns on."""
    if item.ordering_cost > 0.0:
        return float(item.ordering_cost)
    return float(FREE_ORDER_SCALE * item.unit_cost * demand(item, work.quiet)[1])


@jit
def graded_age(item: Record, work: Record) -> float:
    """How far the panel that starts at a singular γ can reach and still be accurate."""
    shape, delay = item.deterioration_shape, item.deterioration_delay
    if shape >= SMOOTH_ENOUGH_SHAPE:
        return 0.0
    age = age_at(item, CONCAVE_FIRST_DECAY if shape < 1.0 else CONVEX_FIRST_DECAY)
    if delay == 0.0:
        return age  # the first panel of all is graded anyway
    loss_rate = item.unit_cost * demand(item, delay)[0] * item.deterioration_scale
    matters_at = (work.cost_scale / loss_rate) ** (1.0 / (1.0 + shape))  # spoilage costs as much as an order by then
    return float(min(age, grading(1.0 + shape) * min(delay, matters_at)))


@jit
def plan_grading(item: Record, work: Record) -> None:
    """Size the first panels at 0 and at γ, where the powers are singular."""
    k, shape, delay = item.demand_shape, item.deterioration_shape, item.deterioration_delay
    spoils = item.deterioration_scale > 0.0
    work.cost_scale = cost_scale(item, work)
    work.rough_at_delay = spoils and not is_polynomial(shape)
    work.rough_at_zero = not is_polynomial(k) or (work.rough_at_delay and delay == 0.0)
    work.first_panel = work.quiet
    if work.rough_at_zero:
        work.first_panel *= grading(k + (min(shape, 1.0) if spoils and delay == 0.0 else 1.0))
    if work.rough_at_delay:
        purchases = item.unit_cost * demand(item, work.horizon)[1]
        negligible_decay = max(NEGLIGIBLE * min(1.0, work.cost_scale / purchases), LEAST_DECAY)
        work.negligible_age = age_at(item, negligible_decay)
        work.first_age = max(graded_age(item, work), work.negligible_age, FLOAT_STEP * delay, LEAST_AGE)
    elif spoils:
        work.negligible_age = age_at(item, SMOOTH_FIRST_DECAY)


@jit
def next_decay(theta: float) -> float:
    """The most that Θ may reach in a panel that starts at `theta`."""
    factor = FAINT_DECAY_FACTOR if theta < FAINT_DECAY else DECAY_FACTOR
    step = min(DECAY_STEP + DECAY_STEP_GROWTH * theta, LARGEST_DECAY_STEP)
    return min(theta * factor, theta + step)


@jit
def decay_limit(item: Record, work: Record, mark: Record) -> float:
    """How far a panel that starts at or after γ may reach before Θ bends too much."""
    delay = item.deterioration_delay
    age = mark.time - delay
    if work.rough_at_delay and age == 0.0:
        demand_pace = max(item.demand_shape, 1.0) / delay if delay else 0.0
        pace = item.stock_sensitivity + item.inflation_rate + demand_pace
        return float(delay + min(work.first_age, FIRST_PANEL_CHANGE / pace))
    reach = age_at(item, next_decay(mark.decay))
    if work.rough_at_delay:
        reach = min(reach, GROWTH * age)
    return float(delay + max(reach, work.negligible_age))


@jit
def before_demand_drops(item: Record, mark: Record, end: float) -> float:
    t = mark.time
    while end - t > FINEST_PANEL * t > 0.0:
        middle = 0.5 * (t + end)
        if min(demand(item, end)[0], demand(item, middle)[0]) >= DEMAND_DROP * mark.demand:
            break
        end = middle
    return end


@jit
def panel_end(item: Record, work: Record, mark: Record) -> float:
    """Where the panel that starts at this mark ends. It never straddles a due date or γ."""
    t, k = mark.time, item.demand_shape
    end = work.first_panel if t == 0.0 else t * (GROWTH if k < STEEP_POWER else exp(POWER_RISE / k))
    end = min(end, t + FADING_STEP / (item.stock_sensitivity + item.inflation_rate), work.horizon)
    if item.demand_slope < 0.0 or item.demand_curvature < 0.0:
        end = before_demand_drops(item, mark, end)
    end = min(end, next_due(work, t))
    if item.deterioration_scale > 0.0:
        end = min(end, item.deterioration_delay if t < item.deterioration_delay else decay_limit(item, work, mark))
    return float(end)
