"""Find the best margin of a policy: the reorder point of an ERP's rule, or the safety of the cover rule.

Every search comes down to many of these, so it is compiled, and leaves the other threads free to run Python.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import jit
from .days import Run, run_block
from .records import LANES, REAL, WHOLE, Floats, Integers, Kind, Record, Records, Shop

MOST_ROUNDS = 60
WIDEST_FLAT = 16  # steps
STEADY_MOVES = 2  # after this many in a row, the step doubles


class Dial(NamedTuple):
    """The margins to try, as whole counts of a unit, and how they are scored."""

    unit: float
    first: int
    last: int
    step: int  # to begin with
    finest: int  # the step below which the search is not worth refining
    allowed_shortfall: float
    shortfall_price: float  # of a unit beyond that


DIAL = np.dtype([(name, REAL if kind is float else WHOLE) for name, kind in Dial.__annotations__.items()], align=True)


@jit
def set_margin(policy: Record, margin: float) -> None:
    if policy.kind == Kind.MIN_MAX:
        policy.amount += margin - policy.reorder_point
    if policy.kind == Kind.MIN_MAX or policy.kind == Kind.FIXED_QUANTITY:
        policy.reorder_point = margin
    else:
        policy.safety = margin


@jit
def try_margin(shop: Shop, run: Run, policy: Record, dial: Record, count: int) -> tuple[float, float, float]:
    """The score, cost and shortfall of the mean path."""
    set_margin(policy, count * dial.unit)
    cost = shortfall = 0.0
    for block in range(len(run.demand)):
        run_block(shop, run, policy, block)
        for lane in range(LANES):
            cost += shop.shelf.cost[lane]
            shortfall += shop.shelf.shortfall[lane]
    cost, shortfall = cost / (LANES * len(run.demand)), shortfall / (LANES * len(run.demand))
    return cost + dial.shortfall_price * max(shortfall - dial.allowed_shortfall, 0.0), cost, shortfall


def tune_margin(
    goods: Records,
    deals: Records,
    survival: Floats,
    shelf: Records,
    lots: Records,
    slots: Integers,
    opening: Records,
    backorders: float,
    calendar: Records,
    demand: Floats,
    days: int,
    no_ledger: Records,
    policies: Records,
    dials: Records,
    start: int,
) -> tuple[int, float, float]:
    """Step downhill, faster if it goes on; where both sides are higher, halve the step.

    Returns the best count, with its cost and shortfall. The one policy given is used as working space.
    """
    shop = Shop(goods[0], deals, survival, shelf[0], lots, slots)
    run, policy, dial = Run(opening, backorders, calendar, demand, days, no_ledger), policies[0], dials[0]
    here, step, direction, moves = min(max(start, dial.first), dial.last), max(dial.step, dial.finest), -1, 0
    best, left_behind = try_margin(shop, run, policy, dial, here), here
    for _ in range(MOST_ROUNDS):
        has_moved = False
        for way in (direction, -direction):
            there = min(max(here + way * step, dial.first), dial.last)
            if there in (here, left_behind):
                continue
            tried = try_margin(shop, run, policy, dial, there)
            # Whole units and packs make flat stretches, which are crossed before the step is refined.
            while tried[0] == best[0] and step >= dial.step and dial.first < there < dial.last:
                if abs(there - here) > WIDEST_FLAT * step:
                    break
                there = min(max(2 * there - here, dial.first), dial.last)
                tried = try_margin(shop, run, policy, dial, there)
            if tried[0] < best[0]:
                best, left_behind, here, direction, has_moved = tried, here, there, way, True
                break
        moves = moves + 1 if has_moved else 0
        if moves > STEADY_MOVES:
            step *= 2
        elif not has_moved:
            if step <= dial.finest:
                break
            step = max((step + 1) // 2, dial.finest)
    return here, best[1], best[2]
