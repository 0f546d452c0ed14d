"""Today's order: try each quantity on the same paths, with the tuned cover rule placing the orders after it."""

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np

from ..solver.records import NO_ORDER, Floats, Policy, Records
from .cover import FIRST_STEP, first_guess, tune, with_best_safety
from .descent import descend, lowest_of
from .judge import prohibitive_price
from .lookahead import Lookahead
from .pace import Pace
from .rhythm import deliveries_condemn, with_best_rhythm

DEALS_TUNED = 4  # in full. More than these are first ranked by a rough tuning
DOUBT = 0.5  # standard errors by which an order must beat the rule's own
RARELY = 0.05  # orders within the horizon, or the share of demand that is missed
TIE = 1e-9  # of the cost of a unit: a smaller gain is rounding error
WIDEST_STEP, FINEST_STEP = 0.4, 0.06  # of the spread of demand, or of a quarter of the order where that is more
TOP_UP_AND_FULL_LOT = (0.4, 2.0)  # days of demand. Each can beat any order between them


class Order(NamedTuple):
    quantity: float
    deal: int


class Follower(NamedTuple):
    """How the orders after today's are placed."""

    policy: Policy
    calendar: Records
    spare_fill_rate: float  # above the one asked for; below 0 where that is out of reach

    def after(self, order: Order) -> Policy:
        return self.policy._replace(first_order=order.quantity, first_deal=order.deal)


def best_follower(ahead: Lookahead, calendar: Records, paces: dict[int, Pace]) -> Follower:
    if ahead.falls_behind:  # no horizon is long enough to show what a missed order costs
        return Follower(first_guess(*next(iter(paces.items()))), calendar, 1.0)
    judge, deals = ahead.tuning_judge(calendar), list(paces)
    if len(deals) > DEALS_TUNED:
        deals.sort(key=lambda deal: with_best_safety(judge, first_guess(deal, paces[deal]), FIRST_STEP))
    steady = min(tune(judge, deal, paces[deal]) for deal in deals[:DEALS_TUNED])
    tuned = with_best_rhythm(judge, steady, paces[steady.policy.deal])
    demanded = judge.demanded() if judge.min_fill_rate else 0.0
    return Follower(tuned.policy, calendar, (judge.allowed - tuned.result.shortfall) / demanded if demanded else 1.0)


def own_order(ahead: Lookahead, follower: Follower) -> Order:
    """What the rule would order today."""
    ledger, _ = ahead.simulation(follower.calendar, 1).audit(follower.policy, ahead.trial_paths[:1])
    quantity, sizes = float(ledger["ordered"][0]), ahead.sizes(follower.policy.deal)
    return Order(sizes.quantity(sizes.count(quantity)) if quantity else 0.0, follower.policy.deal)


def doubted_means(samples: Floats) -> Floats:
    """Of each row, with DOUBT standard errors added."""
    count = samples.shape[1]
    means = samples.sum(axis=1) / count
    deviations = samples - means[:, None]
    doubted: Floats = means + DOUBT / count * np.sqrt((deviations * deviations).sum(axis=1))
    return doubted


class Trials:
    """What each order for today costs, over the rule's own.

    Under a fill rate, an order may not fall further short than the rule's, but for a day's worth of what the rule has
    to spare. Day after day, that keeps the long run at the rule's fill rate or above it.
    """

    def __init__(self, ahead: Lookahead, follower: Follower) -> None:
        self.ahead, self.follower = ahead, follower
        self.simulation = ahead.trial(follower.calendar)
        self.own, self.nothing = own_order(ahead, follower), Order(0.0, follower.policy.deal)
        costs, shortfalls = self.simulation.run([follower.after(self.own)], ahead.trial_paths)
        self.own_costs: Floats = costs[0]
        spare = max(follower.spare_fill_rate, 0.0) * ahead.pace.mean + ahead.economics.goods.slack
        self.own_shortfalls: Floats = shortfalls[0] + spare
        self.shortfall_price = prohibitive_price(ahead.economics) if ahead.item.min_fill_rate else 0.0
        self.tie = TIE * float(ahead.economics.deals["unit_cost"][0])
        self.extra_costs = {self.own: 0.0}

    def scores(self, orders: Sequence[Order]) -> list[float]:
        if untried := [order for order in orders if order not in self.extra_costs]:
            costs, shortfalls = self.simulation.run(list(map(self.follower.after, untried)), self.ahead.trial_paths)
            scores = doubted_means(costs - self.own_costs) + self.tie
            if self.shortfall_price:
                scores += self.shortfall_price * np.maximum(doubted_means(shortfalls - self.own_shortfalls), 0.0)
            self.extra_costs.update(zip(untried, scores.tolist(), strict=True))
        return [self.extra_costs[order] for order in orders]

    def best_under(self, deal: int) -> Order:
        """The best order above 0."""
        sizes, pace = self.ahead.sizes(deal), self.ahead.paces[deal]
        usual = pace.mean * pace.cycle
        scale = max(pace.sd * sqrt(pace.review), min(usual, self.own.quantity or usual) / 4)
        starts = [self.own.quantity] if self.own.quantity else [usual / 2, usual]

        def scores(counts: Sequence[int]) -> list[float]:
            return self.scores([Order(sizes.quantity(count), deal) for count in counts])

        valleys = [lowest_of(scores, list(map(sizes.count, starts))).point]
        if deliveries_condemn(self.ahead.economics.goods, pace):
            valleys += [sizes.count(days * pace.mean) for days in TOP_UP_AND_FULL_LOT]
        line, step = sizes.line(FINEST_STEP * scale), round(WIDEST_STEP * scale / sizes.step)
        found = min(descend(scores, line, start, step) for start in valleys)
        return Order(sizes.quantity(found.point), deal)

    def best(self) -> Order:
        if self.ahead.falls_behind:
            return self.own
        options = [self.own, self.nothing, *map(self.best_under, self.ahead.paces)]
        best = options[int(np.argmin(self.scores(options)))]
        return self.nothing if best.quantity and self.is_overstocked() else best

    def is_overstocked(self) -> bool:
        """Whether the stock outlasts the horizon, and customers would pass it over for a delivery.

        The new lot's discount and credit would then be counted, but not the old stock's longer wait.
        """
        if self.own.quantity or not self.ahead.economics.goods.freshest_first_share:
            return False
        books, _ = self.simulation.audit(self.follower.after(self.own), self.ahead.trial_paths[:1])
        weights = self.simulation.calendar["weight"][: len(books)]
        return bool(weights @ books["orders"] < RARELY and books["shortfall"].sum() <= RARELY * books["demand"].sum())


class Decision(NamedTuple):
    order: Order
    follower: Follower


def decide(ahead: Lookahead) -> Decision:
    follower = best_follower(ahead, ahead.calendar(ahead.due), ahead.paces)
    if ahead.due[0] == NO_ORDER:
        return Decision(Order(0.0, follower.policy.deal), follower)
    return Decision(Trials(ahead, follower).best(), follower)
