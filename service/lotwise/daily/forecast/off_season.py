"""Goods that sell for only part of each year, such as ice cream or advent calendars.

Their pauses teach the level nothing. They are taken out of the history, and put back into the coming days.
"""

from math import log
from typing import NamedTuple

import numpy as np

from ..solver.distributions import Moments
from ..solver.records import Flags, Floats
from .history import LONGEST_GAP, NO_CHANCE, SHORTEST_STOP, History, runs_of
from .season import YEAR, by_year

MOST_IDLE = 0.8  # of the days in season. The gaps of an item that sells more rarely cannot be told from pauses
LEAST_OVERLAP = 0.5  # of the days on which it sold in any year, the share on which it sold in two


class OffSeason(NamedTuple):
    paused: Flags  # for each day of the history
    on_sale: Floats  # for each of the 365 days from the history's end on: the share of years in which it sold then

    @property
    def idle_days(self) -> int:
        """The length of the pause in which the history ends."""
        return int(np.argmin(self.paused[::-1]))

    @property
    def missed_days(self) -> int:
        """How many of those are days on which it usually sells."""
        return round(float(self.on_sale[np.arange(-self.idle_days, 0) % YEAR].sum()))

    def ahead(self, first: int, count: int) -> Floats:
        """`on_sale` from `first` days after the history. A season that is on goes on, even if early or late."""
        shares, on_sale = self.on_sale.take(np.arange(first + count), mode="wrap"), self.on_sale
        if not self.idle_days:
            until_usual_start = int(np.argmax(on_sale[:LONGEST_GAP] == 1))
            shares[: max(until_usual_start, SHORTEST_STOP * bool(on_sale[-1] == 0))] = 1.0
        return shares[first:]


def pauses_in(history: History) -> Flags:
    """The long runs of zeros after the first sale that chance does not explain. The last run may have just begun."""
    days, paused = np.flatnonzero(history.known), np.zeros(len(history.sales), bool)
    days = days[np.argmax(history.sales[days] > 0) :]
    idle = history.sales[days] == 0
    runs = [(start, end) for start, end in runs_of(idle) if end - start > LONGEST_GAP or end == len(days)]
    in_runs = sum(end - start for start, end in runs)
    idle_chance = (idle.sum() - in_runs + 1) / (len(days) - in_runs + 2)
    if idle_chance > MOST_IDLE:
        return paused
    for start, end in runs:
        if (end - start) * log(idle_chance) < NO_CHANCE:
            paused[days[start] : days[end] if end < len(days) else None] = True
    return paused


def off_season_of(history: History) -> OffSeason | None:
    """Where it has paused, and sold, at the same time of two years."""
    if len(history.sales) <= YEAR + LONGEST_GAP or not (paused := pauses_in(history)).any():
        return None
    years, is_listed = -(-len(paused) // YEAR), np.cumsum(history.sales > 0) > 0
    seen, selling = (by_year(days.astype(float), years).sum(axis=0) for days in (is_listed, is_listed & ~paused))
    twice_off, twice_on, ever_on = (seen > 1) & (selling == 0), selling > 1, (seen > 1) & (selling > 0)
    if twice_off.sum() < LONGEST_GAP or twice_on.sum() < max(LEAST_OVERLAP * ever_on.sum(), SHORTEST_STOP):
        return None
    return OffSeason(paused, selling / seen)


def in_season(moments: Moments, shares: Floats) -> Moments:
    """Each day is on sale with this chance."""
    mean, noise, level, swing = moments.by_day
    return moments._replace(
        mean=shares * mean,
        noise_variance=shares * noise + shares * (1 - shares) * mean**2,
        level_variance=shares**2 * level,
        swing_variance=shares**2 * swing,
    )
