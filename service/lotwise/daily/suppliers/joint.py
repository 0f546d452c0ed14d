"""Decide one supplier's order for today.

1. Choose the interval between orders that is cheapest in the long run, with the supplier's charges.
2. Compare ordering today with putting the order off by a day or more, with that interval after either.
3. If today is better, let each item price its own line, and bring the order within the supplier's limits.
"""

from collections.abc import Sequence
from enum import Enum, auto
from functools import partial
from math import fsum
from typing import NamedTuple

import numpy as np

from ..dates import WEEK
from ..search.lookahead import Lookahead, looking_further
from ..search.rollout import Follower, Order
from ..solver.records import NO_ORDER, Floats, Integers
from ..spreading import Inquiry, ask
from .filling import Basket, fill, segments_of
from .limits import OrderTerms
from .members import Bid, Fit, appetite_of, bid_of, calendar_under, fits_of, prospects_of

LONGEST_INTERVAL = 182  # days
INTERVAL_RATIOS = (0.35, 0.5, 0.65, 0.8, 1.0)  # of the one that steady demand would have; chance makes shorter ones pay
NEARLY_NEVER = 1e-12


class Outcome(Enum):
    ORDERED = auto()
    TOPPED_UP = auto()  # to min_order_value
    FREE_FREIGHT = auto()  # topped up to free_freight_from
    CUT = auto()  # to max_order_value
    NOT_AN_ORDER_DAY = auto()
    NOTHING_NEEDED = auto()
    PUT_OFF = auto()
    PUT_OFF_SHORT = auto()  # rather than be topped up to min_order_value
    NOT_WORTH_IT = auto()  # the supplier's charges are more than the sales could ever bring
    NO_ORDER_FITS = auto()


class Line(NamedTuple):
    ahead: Lookahead
    order: Order
    wanted: float  # the quantity that it would order if the supplier had no limits
    follower: Follower


class JointOrder(NamedTuple):
    outcome: Outcome
    lines: list[Line]
    next_order_day: int  # counted from today


class Charges(NamedTuple):
    """What the supplier's terms add to each order in the long run, by interval: entry n − 1 is for n days."""

    all_in: Floats
    surplus: Floats  # the part that is goods bought only to reach the minimum, which are wasted in the end
    steady_best: int  # the best interval if demand were steady
    can_pay: bool  # whether any interval brings more than the charges


def charges_of(aheads: Sequence[Lookahead], terms: OrderTerms) -> Charges:
    costs, values, log_skipped, at_stake = np.zeros((4, LONGEST_INTERVAL))
    for ahead in aheads:
        appetite = appetite_of(ahead, LONGEST_INTERVAL)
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
    steady_best = int(np.argmin((costs + all_in) / np.arange(1, LONGEST_INTERVAL + 1))) + 1
    return Charges(all_in, surplus, steady_best, bool((surplus + freight <= at_stake).any()))


class Group(NamedTuple):
    aheads: list[Lookahead]
    open_days: Integers  # on which any of its items can be ordered

    def timetable(self, first: int, gap: int, interval: int) -> Integers:
        """Orders on day `first`, `gap` days later, and then every `interval` days. Each waits for an open day."""
        days, wanted = list[int](), first
        while wanted <= self.open_days[-1]:
            days.append(int(self.open_days[np.searchsorted(self.open_days, wanted)]))
            wanted = days[-1] + (gap if len(days) == 1 else interval)
        return np.array(days, np.int64)


def group_of(aheads: list[Lookahead]) -> Group:
    is_open = np.any([ahead.due[:WEEK] != NO_ORDER for ahead in aheads], axis=0)
    return Group(aheads, np.flatnonzero(np.resize(is_open, max(len(ahead.due) for ahead in aheads))))


def intervals_up_to(steady_best: int) -> list[int]:
    """One that is near a week becomes a week, which can keep to the best weekday."""
    intervals = {max(round(ratio * steady_best), 1) for ratio in INTERVAL_RATIOS}
    return sorted({WEEK if abs(interval - WEEK) <= 1 and steady_best >= WEEK else interval for interval in intervals})


def choose_interval(group: Group, charges: Charges) -> Inquiry[tuple[int, list[Fit]]]:
    intervals = intervals_up_to(charges.steady_best)
    timetables = [group.timetable(0, interval, interval) for interval in intervals]
    fits = yield from ask([partial(fits_of, ahead, timetables, intervals) for ahead in group.aheads])
    daily_costs = []
    for position, days in enumerate(timetables):
        spacing = float(np.diff(days).mean())
        charge = charges.all_in[min(round(spacing), LONGEST_INTERVAL) - 1]
        daily_costs.append(fsum(own[position].daily_cost for own in fits) + charge / spacing)
    best = int(np.argmin(daily_costs))
    return intervals[best], [own[best] for own in fits]


class Timing(NamedTuple):
    cost: float  # without the supplier's charges for today
    days: Integers
    value_today: float


def compare_timings(group: Group, fits: list[Fit], interval: int, charges: Charges) -> Inquiry[list[Timing]]:
    """Cheapest first."""
    leeway = max(interval // 4, 1)
    gaps = (interval, interval - leeway, interval + leeway) if interval > 1 else (1,)
    waits = (1, 1 + leeway, interval - leeway) if interval > 1 else (1,)
    now = [group.timetable(0, gap, interval) for gap in gaps]
    later = [group.timetable(wait, interval, interval) for wait in waits]
    timetables = list({days[:2].tobytes(): days for days in (*now, *later)}.values())
    tasks = [partial(prospects_of, ahead, fit, timetables) for ahead, fit in zip(group.aheads, fits, strict=True)]
    timings = []
    for days, prospects in zip(timetables, zip(*(yield from ask(tasks)), strict=True), strict=True):
        costs, later_orders, values = map(fsum, zip(*prospects, strict=True))
        timings.append(Timing(costs + charges.all_in[interval - 1] * later_orders / len(prospects), days, values))
    return sorted(timings, key=lambda timing: timing.cost)


class Filled(NamedTuple):
    outcome: Outcome
    basket: Basket
    freight: float  # the fee, or what it costs to avoid it
    top_up_cost: float


def fill_order(bids: list[Bid], terms: OrderTerms) -> Filled | None:
    """Within the limits, and up to free freight where that costs less than the fee."""
    segments = segments_of(bids)
    wanted, basket = Basket(bids, segments).value, fill(bids, segments, terms.least, terms.most)
    if basket is None or not basket.value:
        return None
    outcome = Outcome.ORDERED
    if basket.value != wanted:
        outcome = Outcome.TOPPED_UP if wanted < terms.least else Outcome.CUT
    fee, top_up_cost = terms.fee_for(basket.value), basket.cost if outcome == Outcome.TOPPED_UP else 0.0
    free = fill(bids, segments, terms.free_from, terms.most) if fee and terms.free_from < np.inf else None
    if free is not None and free.cost < basket.cost + fee:
        freight = max(free.cost - basket.cost, 0.0)
        return Filled(Outcome.CUT if outcome == Outcome.CUT else Outcome.FREE_FREIGHT, free, freight, top_up_cost)
    return Filled(outcome, basket, fee, top_up_cost)


def no_order(group: Group, fits: list[Fit], timing: Timing, outcome: Outcome) -> JointOrder:
    lines = [
        Line(ahead, Order(0.0, fit.policy.deal), 0.0, Follower(fit.policy, calendar_under(ahead, timing.days), 1.0))
        for ahead, fit in zip(group.aheads, fits, strict=True)
    ]
    return JointOrder(outcome, lines, int(timing.days[0]))


def why_wait(now: Timing, charges: Charges, terms: OrderTerms) -> Outcome:
    if not now.value_today:
        return Outcome.NOTHING_NEEDED
    if not charges.can_pay:
        return Outcome.NOT_WORTH_IT
    return Outcome.PUT_OFF_SHORT if now.value_today < terms.least else Outcome.PUT_OFF


def decide_jointly(aheads: Sequence[Lookahead], terms: OrderTerms) -> Inquiry[JointOrder]:
    charges = charges_of(aheads, terms)
    group = group_of((yield from ask([partial(looking_further, ahead, charges.steady_best) for ahead in aheads])))
    interval, fits = yield from choose_interval(group, charges)
    timings = yield from compare_timings(group, fits, interval, charges)
    later = next(timing for timing in timings if timing.days[0] > 0)
    now = next((timing for timing in timings if timing.days[0] == 0), None)
    if terms.least > terms.most:
        return no_order(group, fits, later, Outcome.NO_ORDER_FITS)
    if now is None:
        return no_order(group, fits, later, Outcome.NOT_AN_ORDER_DAY)

    # A surplus that every order must carry is charged today as it is later, or ordering early would seem to avoid it.
    surplus = float(charges.surplus[interval - 1])
    least_charge = surplus + (terms.fee if terms.free_from == np.inf else 0.0)
    if least_charge and now.cost + least_charge > later.cost:
        return no_order(group, fits, later, why_wait(now, charges, terms))

    bids = yield from ask([partial(bid_of, ahead, now.days, interval, terms) for ahead in group.aheads])
    if not any(bid.best.quantity for bid in bids):
        return no_order(group, fits, later, Outcome.NOTHING_NEEDED)
    if (filled := fill_order(bids, terms)) is None:
        return no_order(group, fits, later, Outcome.NO_ORDER_FITS)
    charge = filled.freight + max(filled.top_up_cost, surplus)
    if charge and now.cost + charge > later.cost:
        return no_order(group, fits, later, why_wait(now, charges, terms))
    orders = zip(group.aheads, filled.basket.orders, bids, strict=True)
    lines = [Line(ahead, order, bid.best.quantity, bid.follower) for ahead, order, bid in orders]
    return JointOrder(filled.outcome, lines, int(now.days[1]))
