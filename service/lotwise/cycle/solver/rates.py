"""The model's given functions of time: demand, decay and discounting."""

from math import exp, expm1, inf

from ...runtime.jit import jit
from .records import FLOAT_STEP, LONGEST_CYCLE, Record
from .roots import bracket, narrow

EARLIEST = 1e-100  # stands in for t = 0, where demand with k < 1 is infinite
SERIES_REACH = 1.0 / 16.0  # within it, nine terms of e^x − 1 leave an error below the rounding of a float
BRACKET_STEP = 16.0
# An empirical fit, checked by tests/reference: the lower the power, the more of its integral lies in the first panel.
GRADING_OFFSET, GRADING_DIGITS, WIDEST_FIRST_PANEL = 6.0, 10.5, 0.125


@jit
def growth_less_one(x: float) -> float:
    """e^x − 1. Most exponents here are small, and their series takes a third of the library's time."""
    if abs(x) > SERIES_REACH:
        return expm1(x)
    square = x * x
    even = 1 / 2 + square * (1 / 24 + square * (1 / 720 + square * (1 / 40_320)))
    odd = 1 / 6 + square * (1 / 120 + square * (1 / 5_040 + square * (1 / 362_880)))
    return x + square * (even + x * odd)


@jit
def demand(item: Record, t: float) -> tuple[float, float]:
    """D(t), and its integral from 0."""
    k = item.demand_shape
    base = item.demand_rate if k == 1.0 else item.demand_rate * max(t, EARLIEST) ** (k - 1.0)
    slope, curvature = item.demand_slope * t, item.demand_curvature * t * t
    return max(k * base + slope + curvature, 0.0), t * (base + 0.5 * slope + curvature * (1.0 / 3.0))


@jit
def demand_twice_integrated(item: Record, t: float, cumulative: float) -> float:
    """∫∫ D from 0, given ∫ D from 0, which spares a second power."""
    slope, curvature = item.demand_slope * t * t, item.demand_curvature * t * t * t
    power = cumulative - slope / 2.0 - curvature / 3.0
    return float(t * (power / (item.demand_shape + 1.0) + slope / 6.0 + curvature / 12.0))


@jit
def decay(item: Record, age: float) -> float:
    """Θ, at `age` years after the delay γ."""
    if age <= 0.0 or item.deterioration_scale == 0.0:
        return 0.0
    shape = item.deterioration_shape
    power = age if shape == 1.0 else age * age if shape == 2.0 else age**shape
    return float(item.deterioration_scale * power)


@jit
def age_at(item: Record, theta: float) -> float:
    """The inverse of `decay`."""
    return float((theta / item.deterioration_scale) ** (1.0 / item.deterioration_shape))


@jit
def discount(item: Record, t: float) -> float:
    return 1.0 if item.inflation_rate == 0.0 else exp(-item.inflation_rate * t)


@jit
def annuity(item: Record, span: float) -> float:
    """∫ e^−Rt over [0, span]; negative where span is."""
    x = item.inflation_rate * span
    return span if abs(x) < FLOAT_STEP else float(-growth_less_one(-x) / item.inflation_rate)


@jit
def is_polynomial(power: float) -> bool:
    """Whether t^power is of so low a whole degree that quadrature needs no grading toward 0."""
    return power == 1.0 or power == 2.0 or power == 3.0


@jit
def starts_negative(item: Record) -> bool:
    """Whether D is at most 0 just after t = 0, where the lowest power with a coefficient decides."""
    k, a = item.demand_shape, item.demand_rate
    linear = item.demand_slope + (2.0 * a if k == 2.0 else 0.0)
    square = item.demand_curvature + (3.0 * a if k == 3.0 else 0.0)
    if k < 2.0:
        return False
    if linear != 0.0:
        return bool(linear < 0.0)
    if 2.0 < k < 3.0:
        return False
    return bool(square < 0.0 or (square == 0.0 and k <= 3.0))


@jit
def demand_over_time(item: Record, t: float) -> float:
    """D(t)/t, which has D's sign and at most one turning point. Rounding at a double root reads as 0."""
    k = item.demand_shape
    power = item.demand_rate * k * t ** (k - 2.0)
    value = power + item.demand_slope + item.demand_curvature * t
    return 0.0 if abs(value) < FLOAT_STEP * power else float(value)


@jit
def demand_end(item: Record) -> float:
    """The first t > 0 at which D falls to 0."""
    if item.demand_slope >= 0.0 and item.demand_curvature >= 0.0:
        return inf
    k, last = item.demand_shape, LONGEST_CYCLE
    if k != 2.0 and k != 3.0 and item.demand_curvature * (2.0 - k) > 0.0:
        turn = (item.demand_curvature / (item.demand_rate * k * (2.0 - k))) ** (1.0 / (k - 3.0))
        if EARLIEST < turn < last and demand_over_time(item, turn) <= 0.0:
            last = turn
    f_first, f_last = demand_over_time(item, EARLIEST), demand_over_time(item, last)
    if f_last > 0.0:
        return inf
    if f_last == 0.0:
        return last
    if f_first <= 0.0:
        return EARLIEST
    first = last / BRACKET_STEP
    while first > EARLIEST and demand_over_time(item, first) <= 0.0:
        first, last = first / BRACKET_STEP, first
    search = bracket(first, -demand_over_time(item, first), last, -demand_over_time(item, last))
    while not search.done:
        search = narrow(search, -demand_over_time(item, search.x), 0.0)
    return search.near


@jit
def grading(power: float) -> float:
    """How short the panel at a singularity must be, as a share of the time scale, for an integral like t^power."""
    return float(min(WIDEST_FIRST_PANEL, 10.0 ** (GRADING_OFFSET - GRADING_DIGITS / power)))
