"""The global minimum within one stretch of stock-out times, between two due dates.

First come all the local minima that the limits on time allow. The best allowed quantity lies next to one of them,
on a level of Q that costs at least as much, so taking the cheapest candidate first and replacing one whose quantity
is not allowed by the minima of its two neighbouring levels ends at the optimum.
"""

from math import inf, nan
from typing import NamedTuple

from ...runtime.jit import jit
from .levels import search_level
from .paths import NO_SHORTAGE
from .quantities import allowed_above, allowed_below
from .quiet import is_quiet
from .records import SHORTEST_CYCLE, Record
from .scan import scan
from .workspace import MAX_CANDIDATES

ALLOWED_AS_IT_IS = 1e-12  # a minimum this close to an allowed quantity needs no search along that level


class Best(NamedTuple):
    stockout: float
    cycle: float
    quantity: float
    cost: float  # infinite: there is no policy


@jit
def set_box(item: Record, work: Record, stretch: int) -> bool:
    """Bound t1 and T. In stretch j, stock runs out after j due dates have passed. False if the box is empty."""
    reach = work.marks[work.mark_count - 1].time
    work.paid_in_box = work.paid[stretch]
    work.stockout_low = max(item.min_stockout, work.dues[stretch - 1] if stretch > 0 else 0.0)
    work.stockout_high = reach if stretch == work.due_count else min(reach, work.dues[stretch])
    quiet = work.quiet
    if item.shortage_cost > 0.0 and work.stockout_high < quiet:
        penalty = item.shortage_cost + (item.lost_sale_cost + abs(work.unit_gain)) * item.backlog_impatience
        while quiet > SHORTEST_CYCLE and not is_quiet(item, work, quiet, penalty):
            quiet *= 0.5
    work.cycle_low = max(item.min_cycle, work.stockout_low, quiet)
    work.cycle_high = work.horizon if item.shortage_cost > 0.0 else work.stockout_high
    return bool(work.stockout_low <= work.stockout_high and work.cycle_low <= work.cycle_high)


@jit
def search_box(item: Record, work: Record) -> None:
    """The cost has a kink where T passes the last allowed t1, so the two sides are scanned apart."""
    for side in range(2 if item.shortage_cost > 0.0 else 1):
        work.past_stock = side == 1
        start = max(work.cycle_low, work.stockout_high) if work.past_stock else work.cycle_low
        end = work.cycle_high if work.past_stock else work.stockout_high
        branch, work.branches = 0, 1
        while start <= end and branch < work.branches:
            scan(item, work, branch if item.shortage_cost > 0.0 else NO_SHORTAGE, start, end)
            branch += 1


@jit
def take_cheapest(work: Record) -> Best:
    cheapest = 0
    for i in range(work.candidate_count):
        if work.candidates[i].cost < work.candidates[cheapest].cost:
            cheapest = i
    taken = work.candidates[cheapest]
    best = Best(taken.stockout, taken.cycle, taken.quantity, taken.cost)
    work.candidate_count -= 1
    work.candidates[cheapest] = work.candidates[work.candidate_count]
    return best


@jit
def is_new_level(work: Record, level: float) -> bool:
    if not 0.0 < level < inf:
        return False
    for i in range(work.level_count):
        if work.levels[i] == level:
            return False
    work.levels[min(work.level_count, MAX_CANDIDATES - 1)] = level
    work.level_count = min(work.level_count + 1, MAX_CANDIDATES)
    return True


@jit
def best_in_stretch(item: Record, work: Record, stretch: int, cutoff: float) -> Best:
    """Gives up, as if there were no policy, once none can cost less than `cutoff`."""
    work.candidate_count, work.level_count, work.level = 0, 0, 0.0
    if set_box(item, work, stretch):
        search_box(item, work)
    while work.candidate_count > 0:
        best = take_cheapest(work)
        if best.cost >= cutoff:
            break
        below, above = allowed_below(item, best.quantity), allowed_above(item, best.quantity)
        nearest = below if best.quantity - below <= above - best.quantity else above
        if abs(nearest - best.quantity) <= ALLOWED_AS_IT_IS * best.quantity:
            return Best(best.stockout, best.cycle, nearest, best.cost)
        if best.cycle == work.horizon and below > 0.0 and above < inf and best.cost < work.horizon_cost:
            work.horizon_cost, work.pack_below, work.pack_above = best.cost, below, above
        for level in (below, above):
            if is_new_level(work, level):
                search_level(item, work, level)
    return Best(nan, nan, nan, inf)
