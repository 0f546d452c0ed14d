"""Minimise a function of a whole number that is dear to evaluate."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..solver.tuning import MOST_ROUNDS, STEADY_MOVES

Scores = Callable[[Sequence[int]], Sequence[float]]  # of several points, so that one call of the kernel serves them


class Lowest(NamedTuple):
    score: float
    point: int


class Line(NamedTuple):
    """The points that may be tried, and the step below which the search is not worth refining."""

    first: int
    last: int
    finest: int = 1

    def clip(self, point: int) -> int:
        return min(max(point, self.first), self.last)


def lowest_of(scores: Scores, points: Sequence[int]) -> Lowest:
    """Of equal scores, the earliest in `points` wins."""
    distinct = list(dict.fromkeys(points))
    return min(map(Lowest, scores(distinct), distinct), key=lambda found: found.score)


def descend(scores: Scores, line: Line, start: int, step: int) -> Lowest:
    """Look a step to either side. Move downhill, faster if it goes on; where both sides are higher, halve the step."""
    best, step, moves = Lowest(0.0, line.clip(start)), max(step, line.finest), 0
    for _ in range(MOST_ROUNDS):
        here = best.point
        best = lowest_of(scores, [here, line.clip(here - step), line.clip(here + step)])
        if best.point != here:
            moves += 1
            step *= 2 if moves > STEADY_MOVES else 1
        elif step <= line.finest:
            break
        else:
            step, moves = max((step + 1) // 2, line.finest), 0
    return best
