"""What one item says about its supplier's order. Each function looks at that item alone, so any core can run it.

Later orders are taken to follow a timetable: the days, counted from today, on which the supplier gets an order.
Each function works on a copy of the item's lookahead, so that its paths are not kept for thousands of items at once.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..search.cover import FIRST_STEP, LATER_STEP, first_guess, with_best_safety
from ..search.judge import Judge
from ..search.lookahead import Lookahead
from ..search.pace import Pace, carrying_costs, still_there
from ..search.rollout import Follower, Order, Trials, best_follower, own_order
from ..solver.records import NO_ORDER, Floats, Integers, Policy, Records
from .limits import OrderTerms
from .stock import costs_past_the_trial

SAFETY_NUDGE = 0.3  # standard deviations, to see what a fill rate costs at the margin
INDISPENSABLE = 3.0  # times its price: what a missing unit is taken to cost where none may be lost
TOP_UPS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1.0)  # of what the item could sell in two more cycles
CUTS = (0.15, 0.3, 0.45, 0.6, 0.75, 0.9)  # of its best order


def calendar_under(ahead: Lookahead, timetable: Integers) -> Records:
    """An item with order days of its own takes the next of them, but is not ordered today unless its supplier is."""
    own_days = np.flatnonzero(ahead.due != NO_ORDER)
    positions = np.searchsorted(own_days, timetable)
    days = own_days[positions[positions < len(own_days)]]
    due = np.full(len(ahead.due), NO_ORDER)
    due[days] = ahead.due[days]
    return ahead.calendar(due)


def paces_at(ahead: Lookahead, interval: int) -> dict[int, Pace]:
    return {
        deal: pace._replace(review=max(pace.review, interval), cycle=max(pace.cycle, interval))
        for deal, pace in ahead.paces.items()
    }


class Appetite(NamedTuple):
    """An item's steady demand, by the interval between orders: entry n − 1 is for n days."""

    costs: Floats  # for one interval: carrying the goods, and losing the sales that they do not last for
    values: Floats  # of one order
    chances: Floats  # that an order has a line for it
    lost_per_value: float  # the cost of going without goods of value 1


def appetite_of(ahead: Lookahead, longest: int) -> Appetite:
    economics, (deal_index, pace) = ahead.economics, next(iter(ahead.paces.items()))
    deal, days = economics.deals[deal_index], np.arange(1, longest + 1)
    lost = economics.goods.lost_cost
    if economics.goods.waits or ahead.item.min_fill_rate:  # going without is then not a choice
        lost = max(lost, 0.0) + INDISPENSABLE * float(deal["unit_cost"])
    carrying = carrying_costs(economics, deal, still_there(economics)[:longest])
    by_age = np.concatenate([np.minimum(carrying, lost), np.full(longest - len(carrying), lost)])
    values = pace.mean * deal["unit_cost"] * np.minimum(days, pace.life)
    chances = np.minimum(days / pace.cycle, 1.0) * (pace.mean > 0)
    return Appetite(pace.mean * np.cumsum(by_age), values, chances, lost / float(deal["unit_cost"]))


class Fit(NamedTuple):
    """An item's rule under one interval."""

    daily_cost: float
    policy: Policy
    shortfall_price: float  # what its min_fill_rate makes a missing unit worth, on top of its own cost


def price_of_shortfall(judge: Judge, policy: Policy) -> float:
    if not judge.min_fill_rate:
        return 0.0
    nudged = [policy._replace(safety=policy.safety + nudge) for nudge in (SAFETY_NUDGE, -SAFETY_NUDGE)]
    safer, leaner = judge.results_of(nudged)
    saved, missed = safer.cost - leaner.cost, leaner.shortfall - safer.shortfall
    return max(saved / missed, 0.0) if missed > 0 else 0.0


def fits_of(ahead: Lookahead, timetables: Sequence[Integers], intervals: Sequence[int]) -> list[Fit]:
    ahead, fits = replace(ahead), list[Fit]()
    for timetable, interval in zip(timetables, intervals, strict=True):
        judge = ahead.steady_judge(calendar_under(ahead, timetable))
        guesses = [first_guess(deal, pace) for deal, pace in paces_at(ahead, interval).items()]
        if fits:
            guesses = [guess._replace(safety=fits[-1].policy.safety) for guess in guesses]
        step = LATER_STEP if fits else FIRST_STEP
        _, policy, (cost, shortfall) = min(with_best_safety(judge, guess, step) for guess in guesses)
        price = price_of_shortfall(judge, policy)
        beyond_reach = max(shortfall - judge.allowed, 0.0) * INDISPENSABLE * ahead.item.deals[0].unit_cost
        fits.append(Fit(cost + beyond_reach, policy, price))
    return fits


class Prospect(NamedTuple):
    """The coming weeks of an item under one timetable."""

    cost: float
    later_orders: float  # how many of the supplier's orders after today that cost covers
    value_today: float


def prospects_of(ahead: Lookahead, fit: Fit, timetables: Sequence[Integers]) -> list[Prospect]:
    ahead, prospects = replace(ahead), []
    paths = ahead.trial_paths[: max(len(ahead.trial_paths) // 2, 2)]
    for timetable in timetables:
        calendar = calendar_under(ahead, timetable)
        simulation = ahead.trial(calendar)
        costs, shortfalls = simulation.run([fit.policy], paths)
        later = timetable[timetable > 0] + ahead.item.schedule.lead_time
        later_orders = simulation.calendar["weight"].take(later, mode="clip").sum()
        order = own_order(ahead, Follower(fit.policy, calendar, 1.0)) if timetable[0] == 0 else Order(0.0, 0)
        value = order.quantity * ahead.economics.deals["unit_cost"][order.deal]
        cost = costs.mean() + fit.shortfall_price * shortfalls.mean()
        prospects.append(Prospect(float(cost), float(later_orders), float(value)))
    return prospects


class Curve(NamedTuple):
    """What an item's order for today costs under one deal, at some sizes. Between them it is taken as straight."""

    deal: int
    step: float
    unit_cost: float
    counts: Integers
    costs: Floats  # over its best order


class Bid(NamedTuple):
    best: Order  # if the supplier had no limits
    nothing_cost: float  # over its best order
    curves: list[Curve]
    follower: Follower


def quantities_to_price(ahead: Lookahead, best: Order, deal: int, terms: OrderTerms) -> list[float]:
    """Up to what would meet the supplier's limit alone, and down to nothing under a budget."""
    pace, sizes = ahead.paces[deal], ahead.sizes(deal)
    quantities = [sizes.quantity(sizes.first)]
    if target := (terms.free_from if terms.free_from < np.inf else terms.least):
        alone = max(target / ahead.economics.deals["unit_cost"][deal], best.quantity) + sizes.step
        useful = min(pace.mean * min(pace.life, 2 * ahead.pace.cycle), alone)
        quantities += [*(best.quantity + share * useful for share in TOP_UPS), best.quantity + 2 * useful, alone]
    if terms.most < np.inf:
        quantities += [share * best.quantity for share in CUTS]
    return quantities


def curve_of(trials: Trials, deal: int, best: Order, terms: OrderTerms) -> Curve:
    ahead, sizes = trials.ahead, trials.ahead.sizes(deal)
    priced = [order.quantity for order in trials.extra_costs if order.deal == deal and order.quantity]
    counts = sorted({sizes.count(quantity) for quantity in (*priced, *quantities_to_price(ahead, best, deal, terms))})
    quantities = [sizes.quantity(count) for count in counts]
    costs = np.array(trials.scores([Order(quantity, deal) for quantity in quantities])) - trials.scores([best])
    if terms.least or terms.free_from < np.inf:
        unseen = costs_past_the_trial(ahead, deal, np.array([best.quantity, *quantities]))
        costs += np.maximum(unseen[1:] - unseen[0], 0.0)
    unit_cost = float(ahead.economics.deals["unit_cost"][deal])
    return Curve(deal, sizes.step, unit_cost, np.array(counts), np.maximum(costs, 0.0))


def bid_of(ahead: Lookahead, timetable: Integers, interval: int, terms: OrderTerms) -> Bid:
    ahead = replace(ahead, paces=paces_at(ahead, interval))
    follower = best_follower(ahead, calendar_under(ahead, timetable), ahead.paces)
    if ahead.due[0] == NO_ORDER:
        return Bid(Order(0.0, follower.policy.deal), 0.0, [], follower)
    trials = Trials(ahead, follower)
    best = trials.best()
    nothing_cost, best_cost = trials.scores([trials.nothing, best])
    return Bid(best, nothing_cost - best_cost, [curve_of(trials, deal, best, terms) for deal in ahead.paces], follower)
