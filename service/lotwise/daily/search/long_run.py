"""The long run of a fixed rule, on paths that are counted once they have settled."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from ..forecast.typical import Typical
from ..items import Item
from ..solver.records import LANES, OPENING, Floats, Integers
from ..solver.simulation import NO_LOTS, Economics, Morning, Simulation, draw
from .calendars import fade, plain_calendar
from .judge import Judge
from .pace import Pace, paces_of
from .rhythm import deliveries_condemn

RAMP_CYCLES, LEAST_RAMP = 3, 14  # the count fades in and out over this long
WARM_UP_TURNS, ENOUGH_WARM_UP = 5, 35  # turns of an order through the pipeline and the shelf; days
LONGEST_FLAT = 700  # days at full weight. More work buys more paths instead
RUGGED_EFFORT, LONGEST_WARM_UP = 4, 3_000
DUE_DAYS_SEEN = 28
LONG_LEAD_TIME = 7  # days
MANY_LIVES = 3


@dataclass(frozen=True)
class Effort:
    work: float  # for one trial of a policy, in Pace's units
    max_lots: int
    stream: int


@dataclass(frozen=True)
class Sample:
    """Paths, and the shelf to run on them."""

    simulation: Simulation
    demand: Floats

    @property
    def weights(self) -> Floats:
        """Of the days. They sum to 1, so that weighted sums are for one day."""
        return self.simulation.calendar["weight"]


def due_days(item: Item, typical: Typical, days: int) -> Integers:
    return item.schedule.without_holidays().due_days(typical.first, days)


@dataclass(frozen=True)
class LongRun:
    """One item under one deal."""

    item: Item
    typical: Typical
    deal: int
    pace: Pace

    @cached_property
    def economics(self) -> Economics:
        return self.item.economics.at_scale(self.pace.mean * (self.pace.lead_time + self.pace.cycle))

    @cached_property
    def keeps(self) -> bool:
        """Whether one order for the whole lead time would be sold. Orders then spread out by themselves."""
        return self.pace.life > self.pace.lead_time + self.pace.stay

    @cached_property
    def morning(self) -> Morning:
        """Goods that keep start with their orders spread out. Others start empty, and may never forget it.

        But not where the lead time is many lives: the first order would then be for all of it, and spoil, for ever.
        """
        pace, life = self.pace, self.economics.goods.shelf_life
        if not self.keeps and pace.lead_time < max(LONG_LEAD_TIME, MANY_LIVES * pace.life):
            return Morning(NO_LOTS)
        arrivals = range(0, pace.lead_time, pace.cycle)
        lots = [(round(pace.mean * pace.cycle), arrival, life, self.deal) for arrival in arrivals]
        return Morning(np.array(lots, OPENING))

    @cached_property
    def has_rhythms(self) -> bool:
        """Rules then lock into them, and a rhythm may break only after months."""
        return deliveries_condemn(self.economics.goods, self.pace) and self.pace.lead_time > 0

    @cached_property
    def is_rugged(self) -> bool:
        """Whether neighbouring rules differ widely, as they also do where stock expires while an order is awaited."""
        return self.has_rhythms or (self.pace.stay == self.pace.life and self.pace.lead_time >= LONG_LEAD_TIME)

    def sample(self, effort: Effort, stocked: bool = True) -> Sample:
        pace = self.pace
        turn = pace.lead_time + pace.stay + pace.overstay
        warm_up = max(turn, min(WARM_UP_TURNS * turn, ENOUGH_WARM_UP))
        if not self.keeps and pace.lead_time > pace.cycle:
            warm_up = WARM_UP_TURNS * turn
        ramp = max(RAMP_CYCLES * pace.cycle, LEAST_RAMP)
        affordable = effort.work / (LANES * pace.work_a_day(effort.max_lots))
        affordable *= RUGGED_EFFORT if self.is_rugged else 1
        if self.has_rhythms:
            warm_up = max(warm_up, int(min(affordable / 2, LONGEST_WARM_UP)))
        shortest = warm_up + 2 * ramp
        blocks = max(ceil(affordable / (shortest + max(warm_up, LONGEST_FLAT))), 1)
        flat = max(int(affordable / blocks) - shortest, pace.cycle)
        weights = np.concatenate([np.zeros(warm_up), fade(ramp)[::-1], np.ones(flat), fade(ramp)])
        days = len(weights)
        calendar = plain_calendar(due_days(self.item, self.typical, days), weights / weights.sum())
        morning = self.morning if stocked else Morning(NO_LOTS)
        simulation = Simulation(self.economics, morning, calendar, days, effort.max_lots)
        return Sample(simulation, draw(self.typical.over(days), blocks, days, effort.stream))

    def judge(self, effort: Effort) -> Judge:
        sample = self.sample(effort)
        return Judge(sample.simulation, sample.demand, self.item.min_fill_rate)


def long_runs(item: Item, typical: Typical) -> list[LongRun]:
    """One for each deal that may be the best."""
    week, due = typical.week, due_days(item, typical, DUE_DAYS_SEEN)
    paces = paces_of(item.economics, float(week.mean.mean()), float(week.variance.mean()), due)
    return [LongRun(item, typical, deal, pace) for deal, pace in paces.items()]
