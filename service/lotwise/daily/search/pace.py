"""Rough figures for an item, which tell a search where to start and how far to look ahead."""

from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from ..economics import open_deals
from ..solver.records import NO_ORDER, Floats, Integers, Record
from ..solver.simulation import Economics

LONGEST_CYCLE = 1825  # days: the default horizon of the cycle model
MOSTLY_SPOILT = 0.1  # the share of a lot that is left at the end of its useful life
SAFETY_SDS = 2.0
LONGEST_WATCHED = 400  # days of life. Over a longer one, holding a spare unit costs about as much as its waste
MUCH_SLOWER, CLEARLY_DEARER = 2.5, 0.3  # than the best deal: a ratio of cycles, and a share of its own carrying cost

# What simulating one path for one day takes, in units of about a nanosecond. They only share out the work.
WORK_A_DAY, WORK_A_LOT = 4.0, 1.0


class Pace(NamedTuple):
    mean: float  # of a day's demand
    sd: float
    lead_time: int  # the longest wait for an order
    review: int  # the longest wait between two chances of a delivery
    life: int  # the days for which a lot is of use
    cycle: int  # the days that an order should last, if demand were steady
    days_owed: int  # of a cycle, the days whose customers should then be left to wait
    daily_cost: float  # of such a cycle
    oldest_first_share: float  # of demand

    @property
    def spread(self) -> float:
        """Of demand from an order until the next delivery after it."""
        return self.sd * sqrt(self.lead_time + self.review)

    @property
    def sales_a_day(self) -> float:
        """How many separate sales would vary as much as a day's demand does, up to one."""
        return min((self.mean / self.sd) ** 2, 1.0) if self.sd else 1.0

    @property
    def stay(self) -> int:
        """How long a lot is on the shelf."""
        safety_days = SAFETY_SDS * self.spread / self.mean if self.mean else 0.0
        return ceil(min(self.life, self.cycle + safety_days, LONGEST_CYCLE))

    @property
    def may_expire(self) -> bool:
        """Whether a spell of slow demand could leave part of a lot unsold for all its life."""
        on_the_shelf = self.mean * self.cycle + SAFETY_SDS * self.spread
        sold = self.oldest_first_share * (self.mean * self.life - SAFETY_SDS * self.sd * sqrt(self.life))
        return self.life <= LONGEST_WATCHED and on_the_shelf > sold

    @property
    def overstay(self) -> int:
        """How much longer than `stay` part of a lot may be on the shelf."""
        return self.life - self.stay if self.may_expire else 0

    def work_a_day(self, most_lots: int) -> float:
        return WORK_A_DAY + WORK_A_LOT * min(self.stay + self.overstay, most_lots)


def still_there(economics: Economics) -> Floats:
    """By age, the share of an unsold lot that has not spoiled, for as long as the lot is of use."""
    ages = np.arange(int(min(economics.goods.shelf_life, LONGEST_CYCLE)) - 1)
    shares = np.cumprod(np.concatenate([[1.0], economics.survival.take(ages, mode="clip")]))
    return shares[shares >= MOSTLY_SPOILT]


def carrying_costs(economics: Economics, deal: Record, left: Floats) -> Floats:
    """By age, what it costs to serve one unit at that age, over serving it at once."""
    goods, ages = economics.goods, np.arange(len(left))
    credit = float(deal["shares"] @ deal["periods"])
    nightly = deal["holding"] + np.where(ages + 1 > credit, deal["charged"], deal["earned"])
    kept = np.concatenate([[0.0], np.cumsum(nightly * left)[:-1]])
    costs: Floats = (kept + deal["unit_cost"] * (1 - goods.salvage_fraction) * (1 - left)) / left
    return costs


def serving_costs(economics: Economics, deal: Record, left: Floats) -> Floats:
    """Of a unit, for each further day that an order serves: a day later from stock, or a day earlier by a wait."""
    carrying, goods = carrying_costs(economics, deal, left), economics.goods
    if not goods.waits:
        return carrying
    waiting = goods.waiting_cost * np.arange(1, LONGEST_CYCLE)
    return np.sort(np.concatenate([carrying, waiting]))[:LONGEST_CYCLE]


class SteadyCycle(NamedTuple):
    days: int  # between orders
    days_owed: int  # of those, the ones whose customers are left to wait
    daily_cost: float  # of ordering, carrying, waiting and wasting


def steady_cycle(economics: Economics, deal: Record, left: Floats, mean: float) -> SteadyCycle:
    if not mean:
        return SteadyCycle(1, 0, 0.0)
    goods, serving = economics.goods, serving_costs(economics, deal, left)
    per_cycle = deal["ordering_cost"] + mean * np.cumsum(serving)
    longest = len(per_cycle)
    cheapest = int(np.argmin(per_cycle / np.arange(1, longest + 1))) + 1
    smallest_order = max(deal["least"], goods.pack)
    days = max(round(min(max(cheapest, smallest_order / mean), goods.most / mean, longest)), 1)
    unsold = max(smallest_order - mean * longest, 0.0)
    cost = per_cycle[days - 1] + unsold * deal["unit_cost"] * (1 - goods.salvage_fraction)
    days_owed = int(min(serving[days - 1] / goods.waiting_cost, days - 1)) if goods.waiting_cost else 0
    return SteadyCycle(days, days_owed, float(cost) / days)


def gain_per_unit(deal: Record) -> float:
    """From the price and the credit, on a unit that is sold at once."""
    credit = deal["shares"] @ np.maximum(deal["periods"], 0.0)
    return float(deal["saving"] + deal["earned"] * credit - deal["advance_interest"])


def waits_in(due: Integers) -> tuple[int, int]:
    """The longest lead time, and the longest gap between deliveries."""
    order_days = np.flatnonzero(due != NO_ORDER)
    arrivals = due[order_days]
    return int((arrivals - order_days).max()), int(np.diff(arrivals).max(initial=1))


def paces_of(economics: Economics, mean: float, variance: float, due: Integers) -> dict[int, Pace]:
    """By deal. One that is far slower than the best and clearly dearer is left out: all would have to look as far."""
    (lead_time, review), left, paces = waits_in(due), still_there(economics), {}
    sd, oldest_first_share = sqrt(variance), 1 - economics.goods.freshest_first_share
    for deal in open_deals(economics):
        days, days_owed, daily_cost = steady_cycle(economics, economics.deals[deal], left, mean)
        cycle = max(days, review)
        paces[deal] = Pace(mean, sd, lead_time, review, len(left), cycle, days_owed, daily_cost, oldest_first_share)
    if len(paces) == 1:
        return paces
    net = {deal: pace.daily_cost - mean * gain_per_unit(economics.deals[deal]) for deal, pace in paces.items()}
    best = min(net, key=net.__getitem__)
    return {
        deal: pace
        for deal, pace in paces.items()
        if pace.cycle <= MUCH_SLOWER * paces[best].cycle or net[deal] - net[best] <= CLEARLY_DEARER * pace.daily_cost
    }
