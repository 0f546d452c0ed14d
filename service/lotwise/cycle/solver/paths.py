"""Curves through the (t1, T) plane on which a minimum can lie. Each maps one number x to a policy."""

from typing import NamedTuple

from ...runtime.jit import jit
from .policy import Policy, price
from .rates import discount
from .records import FLOAT_STEP, ON_LIMIT, Record
from .roots import bracket, narrow
from .shortage import unit_shortage_cost
from .stock import mark_before, stock_at

# A path is one of these or, from 0 up, a valley: x = T, and t1 is that local minimum in t1, counted from the left.
NO_SHORTAGE = -1  # x = t1 = T
LEVEL_BY_STOCKOUT = -2  # x = t1, and Q is `work.level`
LEVEL_BY_WAIT = -3  # x = T − t1, likewise
LEVEL_BY_CYCLE = -4  # x = T, likewise

LEAST_DEMAND = 1e-150  # stands in for 0 as a divisor
VALLEY_TOLERANCE = 1e-9  # of the bracket or the wait; the cost is flat there, so its error is the square of this
EXACTLY_ON_LEVEL = 1e-13  # a root finder stops this close to a quantity


class Point(NamedTuple):
    x: float
    slope: float  # of the yearly cost, in x
    policy: Policy


@jit
def stocking_gap(item: Record, work: Record, stock: Record, cycle: float) -> float:
    """What the last unit costs from stock, less what it would cost as a shortage: ∂cost/∂t1 over D."""
    gap = stock.marginal - unit_shortage_cost(item, work, stock.discount, cycle - stock.time)
    return float(gap - work.paid_in_box * stock.accrual / max(stock.demand, LEAST_DEMAND))


@jit
def valley(item: Record, work: Record, cycle: float, branch: int) -> tuple[float, float]:
    """The best t1 on a branch (the last, if there are fewer), and a direction dt1/dT that stays feasible."""
    low, top = work.stockout_low, min(work.stockout_high, cycle)
    t, gap = low, stocking_gap(item, work, stock_at(item, work, low), cycle)
    left, gap_left, right, gap_right = t, gap, t, gap
    found = 1 if gap >= 0.0 else 0
    index = mark_before(work, low)
    while t < top:
        index += 1
        stock = work.marks[index]
        if stock.time > top:
            if found > branch:
                break
            stock = stock_at(item, work, top)
        previous, gap_previous = t, gap
        t, gap = stock.time, stocking_gap(item, work, stock, cycle)
        if gap_previous < 0.0 <= gap:
            found += 1
            if found <= branch + 1:
                left, gap_left, right, gap_right = previous, gap_previous, t, gap
    at_top = t == top and gap < 0.0
    work.branches = max(work.branches, found + (1 if at_top else 0))
    if at_top and found <= branch:
        return top, 0.0 if work.past_stock else 1.0
    if left == right:
        return low, 0.0
    search = bracket(left, gap_left, right, gap_right)
    while not search.done:
        tolerance = VALLEY_TOLERANCE * min(right - left, cycle - search.x)  # a dear shortage is short
        search = narrow(search, stocking_gap(item, work, stock_at(item, work, search.x), cycle), tolerance)
    # At an exact minimum in t1 every direction has the same slope. The valley's own direction also cancels what
    # rounding leaves of the gap: it is near 0 where decay sets in abruptly, and near 1 where shortages are very dear.
    near, far = search.near, search.far
    relief = unit_shortage_cost(item, work, discount(item, near), cycle - near)
    relief -= unit_shortage_cost(item, work, discount(item, far), cycle - far)
    direction = relief / (search.f_far - search.f_near)
    at_far = abs(far - near) <= FLOAT_STEP * near and abs(search.f_far) < abs(search.f_near)  # no float lies between
    return far if at_far else near, min(direction, 1.0) if direction > 0.0 else 0.0


@jit
def off_level(work: Record, policy: Policy) -> float:
    miss = policy.quantity - work.level
    return 0.0 if abs(miss) <= EXACTLY_ON_LEVEL * work.level else float(miss)


@jit
def cross_level(item: Record, work: Record, a: Policy, b: Policy) -> Policy:
    """The policy on the line from a to b that orders `work.level`; failing that, the end that comes nearer."""
    f_a, f_b = off_level(work, a), off_level(work, b)
    if f_a == 0.0 or f_b == 0.0 or (f_a < 0.0) == (f_b < 0.0):
        return a if abs(f_a) <= abs(f_b) else b
    policy, search = a, bracket(0.0, f_a, 1.0, f_b)
    while not search.done:
        cycle = min(a.cycle + search.x * (b.cycle - a.cycle), b.cycle)
        policy = price(item, work, min(a.stockout + search.x * (b.stockout - a.stockout), b.stockout, cycle), cycle)
        search = narrow(search, off_level(work, policy), 0.0)
    if abs(policy.quantity - work.level) > ON_LIMIT * work.level:
        work.unresolved = True
    return policy


@jit
def on_level(item: Record, work: Record, x: float, lean: float) -> Policy:
    """The policy that orders `work.level` on the line T = x + lean × t1, along which Q rises with t1."""
    if lean == 0.0:
        low, high = work.stockout_low, min(work.stockout_high, x)
    else:
        high = max(min(work.stockout_high, work.cycle_high - x), work.stockout_low)
        low = min(max(work.stockout_low, work.cycle_low - x), high)
    a = price(item, work, low, min(max(x + lean * low, work.cycle_low), work.cycle_high))
    b = price(item, work, high, min(max(x + lean * high, work.cycle_low), work.cycle_high))
    return cross_level(item, work, a, b)


@jit
def point_on(item: Record, work: Record, path: int, x: float) -> Point:
    if path <= LEVEL_BY_WAIT:
        lean = 1.0 if path == LEVEL_BY_WAIT else 0.0
        policy = on_level(item, work, x, lean)
        stockout_rate = -policy.quantity_by_cycle / (policy.quantity_by_stockout + lean * policy.quantity_by_cycle)
        cycle_rate = 1.0 + lean * stockout_rate
    elif path == LEVEL_BY_STOCKOUT:
        shortest = price(item, work, x, max(x, work.cycle_low))
        policy = cross_level(item, work, shortest, price(item, work, x, work.cycle_high))
        stockout_rate, cycle_rate = 1.0, -policy.quantity_by_stockout / policy.quantity_by_cycle
    else:
        stockout, stockout_rate = (x, 1.0) if path == NO_SHORTAGE else valley(item, work, x, path)
        policy, cycle_rate = price(item, work, stockout, x), 1.0
    change = policy.cost_by_stockout * stockout_rate + (policy.cost_by_cycle - policy.cost) * cycle_rate
    return Point(x, change / policy.cycle, policy)
