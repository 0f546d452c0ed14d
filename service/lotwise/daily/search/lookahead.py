"""The coming days of one item, from this morning's shelf, and the paths on which to try orders."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..dates import WEEK
from ..forecast.sources import Forecast, forecast_of
from ..items import Item
from ..solver.distributions import independent_days
from ..solver.records import DAY, LANES, Floats, Integers, Records
from ..solver.simulation import NO_LOTS, Economics, Morning, Simulation, draw
from .calendars import cover_calendar, fade, with_weights
from .judge import Judge
from .pace import LONGEST_CYCLE, Pace, paces_of
from .rhythm import deliveries_condemn
from .sizes import Sizes, sizes_of
from .spans import days_needed, outlook_days, trial_span, tuning_span
from .thinning import stride_for, thinned

TUNING_STREAM, TRIAL_STREAM = 1, 2
MAX_LOTS = 24
LONG_LIFE = 7  # days. Beyond it, the first life is too large a part of the tuning to be counted without its waste
NO_DAYS = np.zeros(0, DAY)
FIRST_LOOK = 70  # days past the lead time. An item that needs more is forecast again
PACE_DAYS = 28  # from the first delivery on, for the rough figures
FEW_UNITS = 2  # a spread of demand below this is that of a slow mover

# The work that one trial of a policy may take, in Pace's units, and the blocks of paths that it may buy.
TRIAL_WORK, TRIAL_BLOCKS = 130_000, range(2, 25)
OUTLOOK_WORK, OUTLOOK_BLOCKS = 50_000, range(4, 9)
# The least that the tuning must see, whatever the work, and how many times its paths a trial gets.
FEWEST_CYCLES, TRIAL_OVER_TUNING = 800, 4
FEWEST_SALES, MOST_SLOW_BLOCKS, MOST_SLOW_DAYS = 4_000, 5, 1_000  # the days are those of all blocks together
FEWEST_MISSES, FILL_RATE_BLOCKS, MOST_FILL_RATE_DAYS = 300, range(8, 49), 20_000
# Larger orders are one way to meet a fill rate, so it is judged as if cycles were this many times longer, up to a year.
FILL_RATE_REACH, LONGEST_REACH = 3, 365
RHYTHM_BLOCKS = 3  # to choose between rhythms, which do not share their luck


def blocks_for(work: float, days: int, pace: Pace, allowed: range) -> int:
    affordable = int(work / (LANES * days * pace.work_a_day(MAX_LOTS)))
    return min(max(affordable, allowed[0]), allowed[-1])


@dataclass(frozen=True)
class Lookahead:
    item: Item
    today: int
    morning: Morning
    forecast: Forecast
    due: Integers  # for each coming day
    paces: dict[int, Pace]  # by deal
    pace: Pace  # the slowest of them, so that all are judged on the same days

    @cached_property
    def economics(self) -> Economics:
        economics = self.item.economics.at_scale(self.pace.mean * (self.pace.lead_time + self.pace.cycle))
        goods = economics.goods
        if self.morning.backorders and not goods.waits:  # those who wait already are not made to wait for ever
            goods = goods._replace(waiting_cost=max(goods.lost_cost, 0.0) / self.pace.cycle)
        return economics._replace(goods=goods)

    @property
    def falls_behind(self) -> bool:
        """Whether customers wait, and the largest orders cannot keep up with them."""
        return bool(self.economics.goods.waits and self.item.weekly_capacity < WEEK * self.pace.mean)

    def calendar(self, due: Integers) -> Records:
        fastest = min(self.paces.values(), key=lambda pace: pace.cycle)
        most = self.economics.goods.most
        stride, distributions = stride_for(fastest, most), self.forecast.distributions
        moments = distributions.moments
        if fastest.spread < FEW_UNITS * 10.0**-self.forecast.digits:
            # A hair decides between holding one unit and two. If later days differed from today by that hair, the
            # rule would always be about to order, and never do.
            stride, moments = 1, independent_days(moments.mean, moments.noise_variance)
        calendar = cover_calendar(thinned(due, stride, most < np.inf), moments, distributions.expected)
        # A rule that waits a stride for its next chance orders half a stride early on average. So must today's.
        calendar["next_due"][0] = max(calendar["next_due"][0], due[0] + (stride + 1) // 2)
        return calendar

    def sizes(self, deal: int) -> Sizes:
        """None outlasts the horizon, which only goods that cost nothing to hold would."""
        in_sight = self.pace.mean * LONGEST_CYCLE + self.morning.backorders + self.item.sources.booked_quantities.sum()
        return sizes_of(self.economics, deal, self.forecast.digits).up_to(in_sight)

    @property
    def blocks_for_cycles(self) -> int:
        """Goods that keep run out once in many cycles, so their safety stock shows only in many, whatever they cost."""
        if self.pace.stay == self.pace.life:
            return RHYTHM_BLOCKS if deliveries_condemn(self.economics.goods, self.pace) else 1
        cycles_a_path = (tuning_span(self.pace).days - self.pace.lead_time) / self.pace.cycle
        return max(int(FEWEST_CYCLES / (LANES * cycles_a_path)), 1)

    @property
    def blocks_for_sales(self) -> int:
        """A slow mover's days say little, since most have no sale."""
        days = tuning_span(self.pace).days
        sales_a_block = LANES * days * self.pace.sales_a_day
        wanted = FEWEST_SALES / sales_a_block if sales_a_block else 1
        return max(int(min(wanted, MOST_SLOW_BLOCKS, MOST_SLOW_DAYS / days)), 1)

    @property
    def blocks_for_fill_rate(self) -> int:
        """Enough to see many of the misses that it allows, which for a slow mover are rare."""
        asked, pace = self.item.min_fill_rate, self.pace
        if not (asked and pace.sd):
            return 1
        days = tuning_span(pace).days
        misses_a_block = LANES * days * pace.sales_a_day * (1 - asked)
        wanted = FEWEST_MISSES / misses_a_block if misses_a_block else FILL_RATE_BLOCKS[-1]
        return int(min(max(wanted, FILL_RATE_BLOCKS[0]), FILL_RATE_BLOCKS[-1], max(MOST_FILL_RATE_DAYS / days, 1)))

    @cached_property
    def tuning_paths(self) -> Floats:
        blocks = max(self.blocks_for_cycles, self.blocks_for_sales, self.blocks_for_fill_rate)
        return draw(self.forecast.distributions, blocks, tuning_span(self.pace).days, TUNING_STREAM)

    @cached_property
    def trial_paths(self) -> Floats:
        days = trial_span(self.pace).days
        affordable = blocks_for(TRIAL_WORK, days, self.pace, TRIAL_BLOCKS)
        needed = TRIAL_OVER_TUNING * max(self.blocks_for_cycles, self.blocks_for_sales)
        blocks = max(affordable, needed, 2 * self.blocks_for_fill_rate)
        return draw(self.forecast.distributions, blocks, days, TRIAL_STREAM)

    @property
    def outlook_paths(self) -> Floats:
        days = outlook_days(self.pace)
        blocks = blocks_for(OUTLOOK_WORK, days, self.pace, OUTLOOK_BLOCKS)
        return draw(self.forecast.distributions, blocks, days, TRIAL_STREAM)

    @cached_property
    def shelf(self) -> Simulation:
        """With room for the longest run, so that all runs share its memory."""
        days = max(tuning_span(self.pace).days, outlook_days(self.pace))
        return Simulation(self.economics, self.morning, NO_DAYS, days, MAX_LOTS)

    def simulation(self, calendar: Records, days: int) -> Simulation:
        return self.shelf.over(calendar, days)

    def tuning_judge(self, calendar: Records) -> Judge:
        """Under a fill rate, the rule is tuned from an empty shelf, so that it is the same every morning.

        Two rules that each meet a fill rate may miss it when they take turns. Goods that expire only after weeks are
        judged from then on, or the first weeks' sales would be counted without their waste.
        """
        if self.item.min_fill_rate:
            return replace(self, morning=Morning(NO_LOTS)).steady_judge(calendar)
        if self.pace.may_expire and self.pace.life > LONG_LIFE:
            return self.steady_judge(calendar)
        span = tuning_span(self.pace)
        return Judge(self.simulation(with_weights(calendar, span.weights), span.days), self.tuning_paths, 0.0)

    def steady_judge(self, calendar: Records) -> Judge:
        """Its costs are those of a mean day, once this morning's shelf is history."""
        span, pace = tuning_span(self.pace), self.pace
        settling = min(pace.lead_time + pace.review + pace.overstay, span.full)
        rising = min(pace.stay + pace.cycle, span.full - settling)
        weights = span.weights
        weights[:settling], weights[settling : settling + rising] = 0.0, fade(rising)[::-1]
        simulation = self.simulation(with_weights(calendar, weights / weights.sum()), span.days)
        return Judge(simulation, self.tuning_paths, self.item.min_fill_rate)

    def trial(self, calendar: Records) -> Simulation:
        span = trial_span(self.pace)
        return self.simulation(with_weights(calendar, span.weights), span.days)

    def outlook(self, calendar: Records) -> Simulation:
        return self.simulation(calendar, outlook_days(self.pace))


def coming_paces(item: Item, forecast: Forecast, due: Integers) -> dict[int, Pace]:
    """By the weeks after the first delivery, or by all days in sight if those are quieter."""
    distributions, soon = forecast.distributions, slice(item.schedule.lead_time, item.schedule.lead_time + PACE_DAYS)
    expected, variance = distributions.expected, distributions.moments.variance
    days = soon if 2 * expected[soon].mean() > expected.mean() else slice(None)
    return paces_of(item.economics, float(expected[days].mean()), float(variance[days].mean()), due[: soon.stop])


def looking_further(ahead: Lookahead, cycle: int) -> Lookahead:
    """Far enough for orders that are this many days apart."""
    pace = ahead.pace._replace(cycle=max(ahead.pace.cycle, cycle))
    if (days := days_needed(pace)) <= len(ahead.due):
        return replace(ahead, pace=pace)
    item, today = ahead.item, ahead.today
    return replace(
        ahead, pace=pace, forecast=forecast_of(item.sources, today, days), due=item.schedule.due_days(today, days)
    )


def look_ahead(item: Item, today: int, morning: Morning) -> Lookahead:
    item, days = item.on(today), 2 * item.schedule.lead_time + FIRST_LOOK
    forecast, due = forecast_of(item.sources, today, days), item.schedule.due_days(today, days)
    paces = coming_paces(item, forecast, due)
    slowest = max(paces.values(), key=lambda pace: pace.cycle)
    cycle = min(FILL_RATE_REACH * slowest.cycle, max(slowest.cycle, LONGEST_REACH)) if item.min_fill_rate else 1
    return looking_further(Lookahead(item, today, morning, forecast, due, paces, slowest), cycle)
