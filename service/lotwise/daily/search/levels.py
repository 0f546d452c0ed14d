"""Find the levels of the best fixed rule.

The cost has several valleys, one for each number of days that an order may last. So each size of order on a wide grid
gets its best reorder point, on few paths. The best sizes are then refined on more paths, and the best rules of all
compared on more still.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from ..solver.records import Kind, Policy
from .descent import Line, descend
from .judge import Judge
from .long_run import Effort, LongRun
from .pace import LONGEST_CYCLE
from .sizes import LARGEST_COUNT, Sizes, sizes_of, times

SCREENING = Effort(work=32_000, max_lots=10, stream=11)
REFINING = Effort(work=150_000, max_lots=20, stream=12)
DECIDING = Effort(work=600_000, max_lots=32, stream=13)
MOST_PATIENCE = 6.0  # a slow mover's days say little, so it gets up to this many times the work
SIZE_RATIO = 1.4  # between neighbours on the grid
SMALLEST_SIZE, LARGEST_SIZE = 0.2, 2.2  # of the steady order, plus its spread
SCAN = (-1.5, 1.5, 3.0)  # spreads to either side of the first reorder point
FULL_SCAN, FINE_SIZE_RATIO, RUGGED_CONTENDERS = np.arange(-4, 4, 0.25).tolist(), 1.2, 24
LOW_POINTS = 16
CONTENDERS, CLOSE_SECOND, FINALISTS = 2, 0.04, 4


class Levels(NamedTuple):
    """In counts of their steps."""

    point: int
    size: int  # the fixed quantity, or how far the maximum lies above the reorder point


class Found(NamedTuple):
    score: float
    levels: Levels


@dataclass(frozen=True)
class Search:
    run: LongRun
    kind: Kind

    @cached_property
    def unit(self) -> float:
        return float(10.0**-self.run.typical.digits)

    @cached_property
    def orders(self) -> Sizes:
        return sizes_of(self.run.economics, self.run.deal, self.run.typical.digits)

    @cached_property
    def size_unit(self) -> float:
        return self.orders.step if self.kind == Kind.FIXED_QUANTITY else self.unit

    @cached_property
    def spread(self) -> float:
        """The scale on which a reorder point matters."""
        pace = self.run.pace
        return max(pace.spread, pace.mean / 4, self.unit)

    @cached_property
    def sizes(self) -> Line:
        """Under min/max, an order is raised to the minimum anyway, so a smaller gap than that is a rule of its own."""
        orders = self.orders.up_to(self.run.pace.mean * LONGEST_CYCLE)
        if self.kind == Kind.FIXED_QUANTITY:
            return orders.line()
        return Line(1, max(round(orders.quantity(orders.last) / self.unit), 1))

    def policy(self, levels: Levels) -> Policy:
        if self.kind == Kind.MIN_MAX:
            amount = times(levels.point + levels.size, self.unit)
        else:
            amount = self.orders.quantity(levels.size)
        return Policy(self.kind, self.run.deal, times(levels.point, self.unit), amount)

    def points(self, fineness: float) -> Line:
        lowest = -LARGEST_COUNT if self.run.economics.goods.waits else 0
        return Line(lowest, LARGEST_COUNT, max(int(fineness * self.spread / self.unit), 1))

    def effort(self, effort: Effort) -> Effort:
        patience = min(1 / self.run.pace.sales_a_day, MOST_PATIENCE)
        return Effort(effort.work * patience, effort.max_lots, effort.stream)

    def grid(self, ratio: float = SIZE_RATIO) -> Iterator[int]:
        pace = self.run.pace
        usual = max(pace.mean * pace.cycle, self.run.economics.deals["least"][self.run.deal])
        longest = max(usual, pace.mean * pace.life) if self.run.is_rugged else usual
        largest = LARGEST_SIZE * longest + pace.mean + 2 * pace.sd * sqrt(pace.cycle)
        size = max(SMALLEST_SIZE * usual / self.size_unit, 1.0)
        sizes = [self.sizes.first]
        while size * self.size_unit < largest * SIZE_RATIO:
            sizes.append(self.sizes.clip(round(size)))
            size *= ratio
        return iter(dict.fromkeys(sizes))

    def best_point(
        self, judge: Judge, start: Levels, step: float, fineness: float, scan: Sequence[float] = ()
    ) -> Found:
        """For one size. `step`, `fineness` and `scan` are in spreads."""
        line, counts = self.points(fineness), self.spread / self.unit
        if scan:
            tries = [start._replace(point=line.clip(start.point + round(away * counts))) for away in (0, *scan)]
            start = self.best_of(judge, tries).levels
        point, result = judge.best_margin(self.policy(start), self.unit, line, start.point, round(step * counts))
        return Found(judge.score(result), Levels(point, start.size))

    def best_of(self, judge: Judge, candidates: Sequence[Levels]) -> Found:
        return min(map(Found, judge.scores([self.policy(levels) for levels in candidates]), candidates))

    def screen(self) -> list[Found]:
        """The bottom of each valley, best first."""
        judge, pace = self.run.judge(self.effort(SCREENING)), self.run.pace
        point = round(pace.mean * (pace.lead_time + pace.review) / self.unit)
        if self.run.is_rugged:
            return self.screen_all(judge, point)
        found: list[Found] = []
        for size in self.grid():
            found.append(self.best_point(judge, Levels(point, size), 0.5, 0.2, SCAN if len(found) % 3 == 0 else ()))
            point = found[-1].levels.point
        neighbours = zip([found[0], *found[:-1]], found, [*found[1:], found[-1]], strict=True)
        valleys = [here for before, here, after in neighbours if here.score <= min(before.score, after.score)]
        return sorted(valleys, key=lambda valley: valley.score)

    def screen_all(self, judge: Judge, middle: int) -> list[Found]:
        """Where there are no valleys to follow, a whole grid of rules. Of those that act alike, one is kept."""
        line, counts = self.points(0.0), self.spread / self.unit
        near = [middle + away * counts for away in FULL_SCAN]
        # Where the wait for a delivery differs by weekday, the longest one puts the middle far too high.
        below = np.linspace(0, near[0], LOW_POINTS, endpoint=False).tolist() if near[0] > 0 else []
        points = sorted({line.clip(round(point)) for point in (*below, *near)})
        grid = [Levels(point, size) for size in self.grid(FINE_SIZE_RATIO) for point in points]
        scores = judge.scores([self.policy(levels) for levels in grid])
        return sorted(
            {score: Found(score, levels) for score, levels in zip(scores[::-1], grid[::-1], strict=True)}.values()
        )

    def refine(self, judge: Judge, start: Levels) -> list[Found]:
        """The best point for each size that it tried."""
        tried: dict[int, Found] = {}

        def scores(sizes: Sequence[int]) -> list[float]:
            for size in sizes:
                if size not in tried:
                    near = min(tried.values()).levels if tried else start
                    shift = (size - near.size) // 2 if self.kind == Kind.MIN_MAX and self.is_short(near) else 0
                    tried[size] = self.best_point(judge, Levels(near.point - shift, size), 0.16, 0.08)
            return [tried[size].score for size in sizes]

        step = max(round(start.size * (SIZE_RATIO - 1) / 2), round(0.2 * self.spread / self.size_unit))
        finest = min(step // 3, round(0.05 * self.spread / self.size_unit)) if self.is_short(start) else step // 3
        descend(scores, self.sizes._replace(finest=max(finest, 1)), start.size, step)
        return list(tried.values())

    def is_short(self, levels: Levels) -> bool:
        """Where an order lasts a few days, it is the maximum that matters, more than the reorder point."""
        return levels.size * self.size_unit < 3 * self.run.pace.mean

    def finish(self, valleys: Sequence[Found]) -> tuple[float, Policy]:
        judge, best = self.run.judge(self.effort(REFINING)), valleys[0]
        close = [valley for valley in valleys if valley.score <= best.score + CLOSE_SECOND * abs(best.score)]
        refined = {found for valley in close[:CONTENDERS] for found in self.refine(judge, valley.levels)}
        finalists = [found.levels for found in sorted(refined)[:FINALISTS]]
        if self.run.is_rugged:
            others = [valley.levels for valley in valleys[:RUGGED_CONTENDERS]]
            scores = judge.scores([self.policy(levels) for levels in others])
            finalists += [found.levels for found in sorted(map(Found, scores, others))[:FINALISTS]]

        judge = self.run.judge(self.effort(DECIDING))
        if judge.min_fill_rate:  # the edge of what is allowed moves with the sample
            winner = min(self.best_point(judge, levels, 0.04, 0.02) for levels in finalists)
        else:
            winner = self.best_point(judge, self.best_of(judge, finalists).levels, 0.04, 0.04)
        return winner.score, self.policy(winner.levels)


def best_rule(runs: Sequence[LongRun], kind: Kind) -> tuple[LongRun, Policy]:
    """Over the deals. One that is far behind after the screening goes no further."""
    searches = [Search(run, kind) for run in runs]
    screened = [search.screen() for search in searches]
    best = min(valleys[0].score for valleys in screened)
    contenders = [pair for pair in zip(searches, screened, strict=True) if pair[1][0].score <= best + abs(best) / 4]
    contenders = sorted(contenders, key=lambda pair: pair[1][0].score)[:FINALISTS]
    _, policy = min(search.finish(valleys) for search, valleys in contenders)
    return next(run for run in runs if run.deal == policy.deal), policy
