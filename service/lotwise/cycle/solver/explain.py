"""Which constraints hold an answer back, or leave no policy: found by solving again without them."""

from math import inf

import numpy as np

from ...runtime.jit import jit
from .offers import solve_item
from .records import (
    CONSTRAINTS,
    COST_NOISE,
    CREDIT_CASE,
    LONGEST_CYCLE,
    MAX_CYCLE,
    MAX_QUANTITY,
    MIN_CYCLE,
    MIN_QUANTITY,
    MULTIPLE,
    ON_LIMIT,
    SHELF_LIFE,
    Record,
    Records,
    Status,
)

COUNT = len(CONSTRAINTS)


@jit
def given(item: Record) -> int:
    """The bits of the constraints that the item has."""
    return int(
        (item.credit_case != 0.0) << CREDIT_CASE
        | (item.order_multiple > 0.0) << MULTIPLE
        | (item.min_order_quantity > 0.0) << MIN_QUANTITY
        | (item.max_order_quantity < inf) << MAX_QUANTITY
        | (item.shelf_life < inf) << SHELF_LIFE
        | (item.min_cycle > 0.0) << MIN_CYCLE
        | (item.max_cycle < inf) << MAX_CYCLE
    )


@jit
def touched(item: Record, result: Record) -> int:
    """The bits of the limits that the answer sits on."""
    above, below = 1.0 + ON_LIMIT, 1.0 - ON_LIMIT
    return int(
        (result.order_quantity <= item.min_order_quantity * above) << MIN_QUANTITY
        | (result.order_quantity >= item.max_order_quantity * below) << MAX_QUANTITY
        | (result.stockout_time >= item.shelf_life * below) << SHELF_LIFE
        | (result.cycle_time <= item.min_cycle * above) << MIN_CYCLE
        | (result.cycle_time >= item.max_cycle * below) << MAX_CYCLE
    )


@jit
def relax(item: Record, work: Record, dropped: int, horizon: float) -> Record:
    work.relaxed = item
    relaxed = work.relaxed
    if dropped >> CREDIT_CASE & 1:
        relaxed.credit_case = 0.0
    if dropped >> MULTIPLE & 1:
        relaxed.order_multiple = 0.0
    if dropped >> MIN_QUANTITY & 1:
        relaxed.min_order_quantity = 0.0
    if dropped >> MAX_QUANTITY & 1:
        relaxed.max_order_quantity = inf
    if dropped >> SHELF_LIFE & 1:
        relaxed.shelf_life = inf
    if dropped >> MIN_CYCLE & 1:
        relaxed.min_cycle = 0.0
    if dropped >> MAX_CYCLE & 1:
        relaxed.max_cycle = horizon
    return relaxed


@jit
def explain(
    item: Record, offers: Records, payments: Records, work: Record, result: Record, offer_results: Records
) -> int:
    """For a policy, the constraints that it sits on or would be cheaper without.

    With no policy, a smallest set that still leaves none. There the default horizon counts as `max_cycle_days`.
    """
    conflict = result.status == Status.INFEASIBLE
    named = 0 if conflict else touched(item, result)
    untested = (given(item) | conflict << MAX_CYCLE) & ~named
    dropped, other = 0, work.relaxed_result
    cheaper = inf if conflict else result.total_cost - COST_NOISE * (result.ordering + abs(result.total_cost))
    for bit in range(COUNT):
        if untested >> bit & 1:
            relaxed = relax(item, work, dropped | 1 << bit, LONGEST_CYCLE if conflict else inf)
            detailed = np.bool_(False)  # a literal would compile the search twice
            solve_item(relaxed, offers, payments, work, other, offer_results, detailed, cheaper)
            matters = other.status != Status.INFEASIBLE if conflict else other.total_cost < cheaper
            dropped |= (conflict and not matters) << bit
            named |= matters << bit
    return named
