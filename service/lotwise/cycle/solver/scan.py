"""Walk a path and nominate each of its local minima."""

from math import inf

from ...runtime.jit import jit
from .paths import LEVEL_BY_WAIT, Point, point_on
from .policy import nominate
from .records import COST_NOISE, FLOAT_STEP, Record
from .roots import bracket, narrow
from .stock import mark_before

FEWEST_STEPS = 4  # along a level, which has no marks to go by
# A step is halved where the slope between its ends seems to dip to this share of theirs: a minimum may hide there.
SUSPECT_DIP = 0.3
HALVINGS, MAX_SPLITS = 5, 64  # of one step, and in one scan
FLAT = 1e-11  # a step over which the cost moves by less than this share cannot hide anything that matters
ROOT_TOLERANCE = 1e-10  # of a step


@jit
def next_stop(item: Record, work: Record, path: int, point: Point, longest_step: float) -> float:
    x = point.x
    if path <= LEVEL_BY_WAIT:
        shortest_step = min(point.policy.cycle / FEWEST_STEPS, 1.0 / item.backlog_impatience)
        return float(x + max(min(max(x, shortest_step), longest_step), FLOAT_STEP * point.policy.cycle))
    index = mark_before(work, x) + 1
    doubled = 2.0 * x if x > 0.0 else inf
    return min(float(work.marks[index].time), doubled) if index < work.mark_count else doubled


@jit
def may_hide_minimum(a: Point, b: Point) -> bool:
    """Whether the cubic through two points whose slopes agree in sign flattens out between them."""
    if (a.slope < 0.0) != (b.slope < 0.0):
        return False
    rise = b.policy.cost - a.policy.cost
    width = b.x - a.x
    if abs(rise) + (abs(a.slope) + abs(b.slope)) * width < FLAT * abs(a.policy.cost):
        return False
    sign = -1.0 if a.slope < 0.0 else 1.0
    first, last = sign * a.slope, sign * b.slope
    sag = 6.0 * (0.5 * (first + last) - sign * rise / width)  # the slope at s is the chord less sag × s(1 − s)
    s = 0.5 - 0.5 * (last - first) / sag
    least = first + s * (last - first) - sag * s * (1.0 - s)
    return sag > 0.0 and 0.0 < s < 1.0 and least < SUSPECT_DIP * min(first, last)


@jit
def stationarity(point: Point) -> float:
    """The slope times T², which is nearly a polynomial."""
    return point.slope * point.policy.cycle * point.policy.cycle


@jit
def nominate_between(item: Record, work: Record, path: int, a: Point, b: Point) -> None:
    """The minimum between a falling point and one that is not."""
    root, search = b, bracket(a.x, stationarity(a), b.x, stationarity(b))
    while not search.done:
        root = point_on(item, work, path, search.x)
        search = narrow(search, stationarity(root), ROOT_TOLERANCE * (b.x - a.x))
    nominate(work, root.policy)
    lower = a if a.policy.cost < b.policy.cost else b
    if lower.policy.cost < root.policy.cost - COST_NOISE * abs(root.policy.cost):
        nominate(work, lower.policy)  # the root was a jump between branches


@jit
def scan(item: Record, work: Record, path: int, start: float, end: float) -> None:
    a = point_on(item, work, path, start)
    if not a.slope < 0.0 or start == end:
        nominate(work, a.policy)
    splits = 0
    while a.x < end:
        b = point_on(item, work, path, min(next_stop(item, work, path, a, (end - start) / FEWEST_STEPS), end))
        for _ in range(HALVINGS):
            middle = 0.5 * (a.x + b.x)
            if splits == MAX_SPLITS or not a.x < middle < b.x or not may_hide_minimum(a, b):
                break
            b = point_on(item, work, path, middle)
            splits += 1
        if a.slope < 0.0 and not b.slope < 0.0:
            nominate_between(item, work, path, a, b)
        a = b
    if a.slope < 0.0 and start < end:
        nominate(work, a.policy)
