"""The cheapest policies that order exactly a given quantity."""

from math import inf

import numpy as np

from ...runtime.jit import jit
from .paths import LEVEL_BY_CYCLE, LEVEL_BY_STOCKOUT, LEVEL_BY_WAIT, cross_level, off_level, on_level
from .policy import Policy, nominate, price
from .quiet import MARGIN
from .rates import demand
from .records import ON_LIMIT, SHORTEST_CYCLE, Record
from .scan import scan
from .workspace import MAX_CROSSINGS

SLIVER = 1e-4  # of the cycle
WHERE_Q_MAY_FALL = 1.25  # there, T is stepped by this factor, so that no crossing hides between two steps


@jit
def note_crossing(work: Record, policy: Policy) -> None:
    if abs(policy.quantity - work.level) <= ON_LIMIT * work.level and work.crossing_count < MAX_CROSSINGS:
        nominate(work, policy)
        crossing = work.crossings[work.crossing_count]
        crossing.stockout, crossing.cycle = policy.stockout, policy.cycle
        work.crossing_count += 1


@jit
def cross_diagonal(item: Record, work: Record, longest: float) -> None:
    """Where the level meets the edge t1 = T, along which Q only rises."""
    first, last = work.cycle_low, longest
    if first > last:
        return
    for i in range(work.mark_count):
        mark = work.marks[i]
        if first < mark.time < last:
            first, last = (mark.time, last) if mark.stock < work.level else (first, mark.time)
    note_crossing(work, cross_level(item, work, price(item, work, first, first), price(item, work, last, last)))


@jit
def cross_side(item: Record, work: Record, stockout: float) -> None:
    """Where the level meets the edge t1 = `stockout`. If demand falls and customers leave, Q can fall with T."""
    may_fall = item.backlog_impatience > 0.0 and (
        item.demand_shape < 1.0 or item.demand_slope < 0.0 or item.demand_curvature < 0.0
    )
    a = price(item, work, stockout, max(stockout, work.cycle_low))
    while True:
        cycle = min(WHERE_Q_MAY_FALL * a.cycle, work.cycle_high) if may_fall else work.cycle_high
        b = price(item, work, stockout, cycle)
        note_crossing(work, cross_level(item, work, a, b))
        if cycle == work.cycle_high:
            return
        a = b


@jit
def next_crossing(work: Record, after: float, lean: float) -> float:
    nearest = inf
    for i in range(work.crossing_count):
        x = work.crossings[i].cycle - lean * work.crossings[i].stockout
        if after < x < nearest:
            nearest = x
    return nearest


@jit
def scan_level(item: Record, work: Record, path: int) -> None:
    """Scan each stretch of the level that lies inside the box, between two of its crossings."""
    lean = 1.0 if path == LEVEL_BY_WAIT else 0.0
    start = next_crossing(work, -inf, lean)
    end = next_crossing(work, start, lean)
    while end < inf:
        if abs(off_level(work, on_level(item, work, 0.5 * (start + end), lean))) <= ON_LIMIT * work.level:
            scan(item, work, path, start, end)
        start, end = end, next_crossing(work, end, lean)


@jit
def scan_sliver(item: Record, work: Record, known: int) -> None:
    """Where stock lasts for a sliver of the cycle, T − t1 cannot resolve t1, so that end is scanned again in t1."""
    end, least = 0.0, inf
    for i in range(known, work.candidate_count):
        candidate = work.candidates[i]
        if candidate.cost < least:
            least, end = (
                candidate.cost,
                SLIVER * candidate.cycle if candidate.stockout < SLIVER * candidate.cycle else 0.0,
            )
    if work.stockout_low < min(end, work.stockout_high):
        path = int(np.int64(LEVEL_BY_STOCKOUT))  # a literal would compile the scan twice
        scan(item, work, path, work.stockout_low, min(end, work.stockout_high))


@jit
def search_level(item: Record, work: Record, level: float) -> None:
    """Nominate the local minima at this order quantity."""
    work.level, work.crossing_count, known = level, 0, work.candidate_count
    low, high, usual = work.stockout_low, work.stockout_high, work.cycle_low
    shortest = max(item.min_cycle, low, SHORTEST_CYCLE)
    while work.cycle_low > shortest and demand(item, work.cycle_low)[1] > MARGIN * level:
        work.cycle_low = max(0.5 * work.cycle_low, shortest)  # a pack may need a cycle shorter than any free minimum
    cross_diagonal(item, work, high)
    if item.shortage_cost > 0.0:
        for cycle in (work.cycle_low, work.cycle_high):
            a, b = price(item, work, low, cycle), price(item, work, min(high, cycle), cycle)
            note_crossing(work, cross_level(item, work, a, b))
        for stockout in (low, high):
            cross_side(item, work, stockout)
        # Only a hump in demand, met by impatient customers, can fold the level back over a line of fixed wait.
        humped = item.demand_curvature < 0.0 or (item.demand_slope < 0.0 and item.demand_shape > 1.0)
        for path in range(
            LEVEL_BY_CYCLE if humped and item.backlog_impatience > 0.0 else LEVEL_BY_WAIT, LEVEL_BY_STOCKOUT
        ):
            scan_level(item, work, path)
        scan_sliver(item, work, known)
    work.level, work.cycle_low = 0.0, usual
