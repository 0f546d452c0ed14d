"""What a supplier's terms cost if demand is steady, and so about how far apart its orders should be."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..search.lookahead import Lookahead
from ..search.pace import LONGEST_CYCLE
from ..solver.records import Floats
from .limits import OrderTerms
from .members import appetite_of
from .stock import days_until_needed

LONGEST_LOSING_INTERVAL = 182  # days. Where no order pays, the longest loses least, but is not worth simulating
NEARLY_NEVER = 1e-12
RESTING_INTERVALS = 3  # an item that needs no order for this many is resting
MUCH_LONGER = 1.5  # a ratio of intervals


class Charges(NamedTuple):
    """What the supplier's terms add to each order in the long run, by interval: entry n − 1 is for n days."""

    all_in: Floats
    surplus: Floats  # the part that is goods bought only to reach the minimum, which are wasted in the end
    steady_best: int  # the best interval if demand were steady
    can_pay: bool  # whether any interval costs less than going without
    daily_value: float  # of the goods that the items sell


def charges_of(aheads: Sequence[Lookahead], terms: OrderTerms) -> Charges:
    days = np.arange(1, LONGEST_CYCLE + 1)
    costs, values, log_skipped, at_stake = np.zeros((4, LONGEST_CYCLE))
    for ahead in aheads:
        appetite = appetite_of(ahead, LONGEST_CYCLE)
        costs += appetite.costs
        values += appetite.values
        at_stake += appetite.values * appetite.lost_per_value
        log_skipped += np.log(np.maximum(1 - appetite.chances, NEARLY_NEVER))
    placed = np.maximum(1 - np.exp(log_skipped), NEARLY_NEVER)  # slow movers may leave an order day empty
    value = values / placed
    surplus = placed * np.maximum(terms.least - value, 0.0)
    freight = placed * np.clip(terms.free_from - np.maximum(value, terms.least), 0.0, terms.fee)
    forgone = at_stake * np.maximum(value - terms.most, 0.0) / np.maximum(value, NEARLY_NEVER)
    all_in = surplus + freight + forgone
    going_without = at_stake[0] * days
    can_pay = bool((costs + surplus + freight < going_without).any())
    longest = LONGEST_CYCLE if can_pay else LONGEST_LOSING_INTERVAL
    steady_best = int(np.argmin(((costs + all_in) / days)[:longest])) + 1
    return Charges(all_in, surplus, steady_best, can_pay, float(values[0]))


class Pacing(NamedTuple):
    """The charges of the items that set the time of the next order."""

    charges: Charges
    resting: frozenset[int] = frozenset()  # the positions of the other items


def without_resting(aheads: Sequence[Lookahead], terms: OrderTerms, usual: Charges) -> Pacing:
    """Leave out the items with stock for several intervals, if the others would order quite differently alone.

    Otherwise, waiting would be priced against a next order that those items are not going to share.
    """
    waits = [days_until_needed(ahead) for ahead in aheads]
    resting = frozenset(at for at, wait in enumerate(waits) if wait > RESTING_INTERVALS * usual.steady_best)
    active = [ahead for at, ahead in enumerate(aheads) if at not in resting]
    if not (resting and active):
        return Pacing(usual)
    charges = charges_of(active, terms)
    is_much_slower = charges.steady_best >= MUCH_LONGER * usual.steady_best
    is_always_short = charges.surplus.min() > usual.surplus.min()  # what they can sell never reaches the minimum
    if not (charges.can_pay and (is_much_slower or is_always_short)):
        return Pacing(usual)
    if any(ahead.item.min_fill_rate for ahead in active):  # it may not go short until the others need an order
        return Pacing(charges, resting)
    # There will be an order when the first resting item needs one, and today's only has to last until then.
    first_needed = min(waits[at] for at in resting)
    minimum_lasts = int(np.argmin(charges.surplus)) + 1
    interval = int(min(charges.steady_best, max(first_needed, minimum_lasts)))
    return Pacing(charges._replace(steady_best=interval), resting)
