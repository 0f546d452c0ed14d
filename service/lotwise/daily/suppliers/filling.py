"""Bring an order's value within limits at the least cost, by changing the lines where that is cheapest.

Each move changes one line: the one that costs least for the value that it gains or frees. It is a knapsack, solved
greedily, with the best single changes after that.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..search.rollout import Order
from ..search.sizes import times
from ..solver.records import Floats, Integers
from .limits import VALUE_TOLERANCE
from .members import Bid

MOVES_A_LINE = 30  # a bound that only a cycle of detours would reach
WORTH_A_MOVE = 1e-12


class Segments(NamedTuple):
    """The straight pieces of every line's cost, side by side. One piece of each line is its empty order."""

    line: Integers
    deal: Integers
    step: Floats
    step_value: Floats
    low: Floats  # in steps
    high: Floats
    low_cost: Floats
    slope: Floats


def segments_of(bids: Sequence[Bid]) -> Segments:
    pieces = []
    for line, bid in enumerate(bids):
        pieces.append((line, bid.best.deal, 1.0, 1.0, 0, 0, bid.nothing_cost, 0.0))
        for deal, step, unit_cost, counts, costs in bid.curves:
            ends = np.append(counts[1:], counts[-1])
            slopes = np.append(np.diff(costs) / np.diff(counts), 0.0)
            pieces += [
                (line, deal, step, step * unit_cost, *piece) for piece in zip(counts, ends, costs, slopes, strict=True)
            ]
    lines, deals, *figures = zip(*pieces, strict=True)
    return Segments(np.array(lines), np.array(deals), *(np.array(column, float) for column in figures))


class Moves(NamedTuple):
    """One for each segment."""

    counts: Floats
    gains: Floats  # in the order's value
    costs: Floats


class Basket:
    """An order being put together. It starts with each line at its own best."""

    def __init__(self, bids: Sequence[Bid], segments: Segments) -> None:
        self.segments, self.orders = segments, [bid.best for bid in bids]
        prices = [next((curve.unit_cost for curve in bid.curves if curve.deal == bid.best.deal), 0.0) for bid in bids]
        self.values = np.array([order.quantity for order in self.orders]) * prices
        self.costs = np.zeros(len(bids))

    @property
    def value(self) -> float:
        return float(self.values.sum())

    @property
    def cost(self) -> float:
        return float(self.costs.sum())

    def counts_for(self, total: float) -> Floats:
        """On each segment, the fractional count that would bring the whole order to this value."""
        counts: Floats = (total - self.value + self.values)[self.segments.line] / self.segments.step_value
        return counts

    def moves_to(self, counts: Floats) -> Moves:
        pieces = self.segments
        counts = np.minimum(np.maximum(counts, pieces.low), pieces.high)
        costs = pieces.low_cost + pieces.slope * (counts - pieces.low) - self.costs[pieces.line]
        return Moves(counts, counts * pieces.step_value - self.values[pieces.line], costs)

    def make_best(self, moves: Moves, allowed: np.ndarray, merits: Floats) -> bool:
        """The allowed move of lowest merit, if there is one."""
        if not allowed.any():
            return False
        best = int(np.argmin(np.where(allowed, merits, np.inf)))
        line, count = self.segments.line[best], int(moves.counts[best])
        self.orders[line] = Order(times(count, float(self.segments.step[best])), int(self.segments.deal[best]))
        self.values[line] = count * self.segments.step_value[best]
        self.costs[line] += moves.costs[best]
        return True

    def add(self, least: float, most: float) -> bool:
        moves = self.moves_to(np.minimum(np.ceil(self.counts_for(least)), np.floor(self.counts_for(most))))
        allowed = (moves.gains > VALUE_TOLERANCE * least) & (self.value + moves.gains <= most)
        useful = np.where(allowed, np.minimum(moves.gains, least - self.value), 1.0)
        return self.make_best(moves, allowed, moves.costs / useful)

    def cut(self, least: float, most: float) -> bool:
        moves = self.moves_to(np.maximum(np.floor(self.counts_for(most)), np.ceil(self.counts_for(least))))
        allowed = (moves.gains < -VALUE_TOLERANCE * self.value) & (self.value + moves.gains >= least)
        useful = np.where(allowed, np.minimum(-moves.gains, self.value - most), 1.0)
        return self.make_best(moves, allowed, moves.costs / useful)

    def improve(self, least: float, most: float) -> bool:
        """Use what room a lumpy move has left."""
        lowest, highest = np.ceil(self.counts_for(least)), np.floor(self.counts_for(most))
        moves = self.moves_to(np.where(self.segments.slope < 0, highest, lowest))
        totals = self.value + moves.gains
        allowed = (least <= totals) & (totals <= most) & (moves.costs < -WORTH_A_MOVE * (1 + abs(self.cost)))
        return self.make_best(moves, allowed, moves.costs)


def fill(bids: Sequence[Bid], segments: Segments, least: float, most: float) -> Basket | None:
    """None if no order within the limits was found."""
    least, most = least * (1 - VALUE_TOLERANCE / 2), most * (1 + VALUE_TOLERANCE / 2)
    basket = Basket(bids, segments)
    if least <= basket.value <= most:
        return basket
    detours = len(bids)  # where no single move stays within both limits, one may pass the other for a while
    for _ in range(MOVES_A_LINE * len(bids)):
        if least <= basket.value <= most:
            if not basket.improve(least, most):
                break
            continue
        is_short = basket.value < least
        if basket.add(least, most) if is_short else basket.cut(least, most):
            continue
        detours -= 1
        if detours < 0 or not (basket.add(least, np.inf) if is_short else basket.cut(0.0, most)):
            break
    return basket if least <= basket.value <= most else None
