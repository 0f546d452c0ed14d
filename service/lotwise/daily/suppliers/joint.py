"""Decide one supplier's order for today.

1. Choose the interval between orders that is cheapest in the long run, with the supplier's charges. Items
   with stock for a long time rest: they have no say in this step or the next.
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
from ..solver.records import NO_ORDER, Integers
from ..spreading import Inquiry, ask
from .charges import Charges, charges_of, without_resting
from .filling import Basket, fill, segments_of
from .limits import OrderTerms
from .members import Bid, Fit, bid_of, calendar_under, fits_of, prospects_of

INTERVAL_RATIOS = (0.35, 0.5, 0.65, 0.8, 1.0)  # of the one that steady demand would have; chance makes shorter ones pay
SPARE_DAYS = 1  # of sales, credited to a later order, which can still wait for a better day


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


def group_of(aheads: Sequence[Lookahead], interval: int) -> Inquiry[Group]:
    aheads = yield from ask([partial(looking_further, ahead, interval) for ahead in aheads])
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
        charge = charges.all_in[min(round(spacing), len(charges.all_in)) - 1]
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


class Member(NamedTuple):
    ahead: Lookahead
    fit: Fit
    interval: int
    own_days: Integers | None = None  # a resting item counts on the usual timetable, once it needs orders again

    def days_under(self, timing: Timing) -> Integers:
        return timing.days if self.own_days is None else self.own_days


def resting_members(aheads: Sequence[Lookahead], interval: int) -> Inquiry[list[Member]]:
    if not aheads:
        return []
    group = yield from group_of(aheads, interval)
    days = group.timetable(0, interval, interval)
    fits = yield from ask([partial(fits_of, ahead, [days], [interval]) for ahead in group.aheads])
    return [Member(ahead, fit, interval, days) for ahead, (fit,) in zip(group.aheads, fits, strict=True)]


class Options(NamedTuple):
    members: list[Member]  # in the order of the request
    timings: list[Timing]  # cheapest first
    surplus: float  # in each order
    daily_value: float  # of what the items that are not resting sell
    can_pay: bool


def options_of(aheads: Sequence[Lookahead], terms: OrderTerms) -> Inquiry[Options]:
    usual = charges_of(aheads, terms)
    charges, resting = without_resting(aheads, terms, usual)
    group = yield from group_of([ahead for at, ahead in enumerate(aheads) if at not in resting], charges.steady_best)
    interval, fits = yield from choose_interval(group, charges)
    timings = yield from compare_timings(group, fits, interval, charges)
    active = (Member(ahead, fit, interval) for ahead, fit in zip(group.aheads, fits, strict=True))
    others = iter((yield from resting_members([aheads[at] for at in sorted(resting)], usual.steady_best)))
    members = [next(others if at in resting else active) for at in range(len(aheads))]
    return Options(members, timings, float(charges.surplus[interval - 1]), charges.daily_value, charges.can_pay)


def no_order(members: list[Member], timing: Timing, outcome: Outcome) -> JointOrder:
    lines = []
    for member in members:
        ahead, policy = member.ahead, member.fit.policy
        follower = Follower(policy, calendar_under(ahead, member.days_under(timing)), 1.0)
        lines.append(Line(ahead, Order(0.0, policy.deal), 0.0, follower))
    return JointOrder(outcome, lines, int(timing.days[0]))


def why_wait(now: Timing, options: Options, terms: OrderTerms) -> Outcome:
    if not now.value_today:
        return Outcome.NOTHING_NEEDED
    if not options.can_pay:
        return Outcome.NOT_WORTH_IT
    return Outcome.PUT_OFF_SHORT if now.value_today < terms.least else Outcome.PUT_OFF


def with_top_ups(options: Options, bids: list[Bid], terms: OrderTerms) -> list[Timing]:
    """The later timings. Each must still top up by as much as the sales in between do not add to its order."""
    segments, timings = segments_of(bids), []
    for timing in options.timings:
        if wait := int(timing.days[0]):
            growth = (wait + SPARE_DAYS) * options.daily_value
            basket = fill(bids, segments, max(terms.least - growth, 0.0), np.inf)
            top_up_cost = max(basket.cost - options.surplus, 0.0) if basket else 0.0
            timings.append(timing._replace(cost=timing.cost + top_up_cost))
    return timings


def decide_jointly(aheads: Sequence[Lookahead], terms: OrderTerms) -> Inquiry[JointOrder]:
    options = yield from options_of(aheads, terms)
    members, surplus = options.members, options.surplus
    later = next(timing for timing in options.timings if timing.days[0] > 0)
    now = next((timing for timing in options.timings if timing.days[0] == 0), None)
    if terms.least > terms.most:
        return no_order(members, later, Outcome.NO_ORDER_FITS)
    if now is None:
        return no_order(members, later, Outcome.NOT_AN_ORDER_DAY)

    # A surplus that every order must carry is charged today as it is later, or ordering early would seem to avoid it.
    least_charge = surplus + (terms.fee if terms.free_from == np.inf else 0.0)
    if least_charge and now.cost + least_charge > later.cost:
        return no_order(members, later, why_wait(now, options, terms))

    bids = yield from ask([partial(bid_of, one.ahead, one.days_under(now), one.interval, terms) for one in members])
    if not any(bid.best.quantity for bid in bids):
        return no_order(members, later, Outcome.NOTHING_NEEDED)
    if (filled := fill_order(bids, terms)) is None:
        return no_order(members, later, Outcome.NO_ORDER_FITS)
    charge = filled.freight + max(filled.top_up_cost, surplus)
    if filled.top_up_cost > surplus and now.cost + charge > later.cost:
        later = min(with_top_ups(options, bids, terms), key=lambda timing: timing.cost)
    if charge and now.cost + charge > later.cost:
        return no_order(members, later, why_wait(now, options, terms))
    orders = zip(members, filled.basket.orders, bids, strict=True)
    lines = [Line(member.ahead, order, bid.best.quantity, bid.follower) for member, order, bid in orders]
    return JointOrder(filled.outcome, lines, int(now.days[1]))
