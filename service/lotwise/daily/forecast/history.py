"""An item's sales as an array, and the stretches of it that should teach a forecast nothing."""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

import numpy as np

from lotwise_schemas.daily.items import Sales

from ..dates import marked, ordinals
from ..solver.records import Flags, Floats, Integers

NO_CHANCE = log(1e-4)  # a run of days without a sale that is less likely than this is not chance
LONGEST_GAP = 28  # open days. A longer run without a sale is an off season
SHORTEST_STOP = 7  # open days. A shorter run may be a holiday, or a stock-out that nobody marked
LONGEST_PROMOTION = 28  # days
FEWEST_SALES = 4  # days with a sale, before anything is said about how often the item sells
MOST_DIGITS = 3


class History(NamedTuple):
    first: int  # the day of its first entry
    sales: Floats  # NaN where unknown
    sold_out: Flags
    returns: int = 0  # days whose sales were given as below 0

    @property
    def end(self) -> int:
        return self.first + len(self.sales)

    def between(self, first: int, end: int) -> "History":
        part = slice(max(first - self.first, 0), max(end - self.first, 0))
        return History(max(first, self.first), self.sales[part], self.sold_out[part])

    def without(self, days: Flags) -> "History":
        return self._replace(sales=np.where(days, np.nan, self.sales))

    @property
    def known(self) -> Flags:
        """The days that say something. A day that was sold out with nothing to sell does not."""
        return ~np.isnan(self.sales) & ~(self.sold_out & (self.sales <= 0))


def history_of(sales: Sales) -> History:
    first, quantities = sales.start.toordinal(), np.array(sales.quantities, float)
    sold_out = marked(ordinals(sales.sold_out), first, len(quantities))
    return History(first, np.maximum(quantities, 0.0), sold_out, int((quantities < 0).sum()))


def digits_in(quantities: Floats) -> int:
    """How many decimals they are written with."""
    for digits in range(MOST_DIGITS):
        if not (np.abs(quantities - quantities.round(digits)) > 1e-9).any():
            return digits
    return MOST_DIGITS


def runs_of(flags: Flags, shortest: int = 1) -> Iterator[tuple[int, int]]:
    """The start and end of each run of true flags."""
    starts, ends = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).T
    long_enough = ends - starts >= shortest
    return zip(starts[long_enough].tolist(), ends[long_enough].tolist(), strict=True)


def without_promotions(history: History, foreseen_by_caller: Flags) -> History:
    """Short stretches that the caller knew to be special are not how the item usually sells."""
    promoted = np.zeros(len(history.sales), bool)
    for start, end in runs_of(foreseen_by_caller):
        promoted[start:end] = end - start <= LONGEST_PROMOTION
    ordinary = history.without(promoted)
    return ordinary if ordinary.known.sum() >= SHORTEST_STOP else history


def idle_chance(selling: Integers) -> float:
    """Of a day with no sale, between the first and the last of these days with one: Laplace's rule of succession."""
    on_sale = int(selling[-1] - selling[0]) + 1
    return (on_sale - len(selling) + 1) / (on_sale + 2)


def since_launch(selling: Integers) -> Integers:
    """Without the odd sale, such as a sample, that came long before the rest."""
    for first in range(min(FEWEST_SALES - 1, len(selling) - FEWEST_SALES), 0, -1):
        pause = selling[first] - selling[first - 1] - 1
        if pause > LONGEST_GAP and pause * log(idle_chance(selling[first:])) < NO_CHANCE:
            return selling[first:]
    return selling


class Screened(NamedTuple):
    history: History
    idle_days: int  # the open days at its end, if too many to be chance, on which nothing sold


def screen_zeros(history: History) -> Screened:
    """Blank the runs of zeros that chance does not explain.

    At the start, the item was not yet on sale. A short run later on is a stock-out or a closure that nobody marked.
    """
    days = np.flatnonzero(history.known)
    idle = history.sales[days] == 0
    selling = np.flatnonzero(~idle)
    if len(selling) < FEWEST_SALES or len(selling) == len(days):
        return Screened(history, 0)
    selling = since_launch(selling)
    idle[: selling[0]] = True
    blank, idle_days = np.zeros(len(history.sales), bool), 0
    for start, end in runs_of(idle, max(int(NO_CHANCE / log(idle_chance(selling))) + 1, 2)):
        if end == len(days):
            idle_days = end - start
        if start == 0 or end - start <= (SHORTEST_STOP - 1 if end == len(days) else LONGEST_GAP):
            blank[days[start:end]] = True
    return Screened(history.without(blank), idle_days)
