"""Two tiny items that share an ordering cost: the exact optimum, and the exact cost of any way to order them.

Orders arrive at once, missing sales are lost and nothing spoils, so a state is the two stocks in the morning.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import stats

import lotwise
from tests.daily.shop import day

MOST = 14  # units in stock, which no good policy reaches


class Tiny(NamedTuple):
    mean: float
    holding: float  # a night
    lost: float

    @property
    def chances(self):
        chances = stats.poisson(self.mean).pmf(range(MOST))
        return chances / chances.sum()

    def day_from(self):
        """By the stock after ordering: the day's cost, and the chances of each stock the next morning."""
        stock, demand = np.ogrid[: MOST + 1, :MOST]
        left, moves = np.maximum(stock - demand, 0), np.zeros((MOST + 1, MOST + 1))
        np.add.at(moves, (np.broadcast_to(stock, left.shape), left), self.chances)
        return (self.holding * left + self.lost * np.maximum(demand - stock, 0)) @ self.chances, moves

    def request(self, name, stock):
        return {
            "id": name,
            "supplier": "S",
            "parameters": {"unit_cost": 1, "holding_cost": 365 * self.holding, "lost_sale_cost": self.lost},
            "demand": {"probabilities": self.chances.tolist()},
            "stock": [{"quantity": stock, "age_days": 0}],
        }


class Pair(NamedTuple):
    first: Tiny
    second: Tiny
    fee: float
    least: int = 0  # units in an order, each worth 1

    def daily_cost(self, options):
        """By relative value iteration. `options` gives the stocks that a state may order up to."""
        (first_costs, first_moves), (second_costs, second_moves) = self.first.day_from(), self.second.day_from()
        states = list(product(range(MOST + 1), repeat=2))
        charges = np.full((len(states), len(states)), np.inf)
        for number, state in enumerate(states):
            for after in options(state):
                charges[number, states.index(after)] = self.fee * (after != state)
        values = np.zeros((MOST + 1, MOST + 1))
        for _ in range(300):
            after_order = first_costs[:, None] + second_costs + first_moves @ values @ second_moves.T
            change = (charges + after_order.ravel()).min(axis=1).reshape(values.shape) - values
            values += change / 2
        return change[0, 0]

    def any_order(self, state):
        above = product(range(state[0], MOST + 1), range(state[1], MOST + 1))
        return [after for after in above if after == state or sum(after) - sum(state) >= self.least]

    def planned_order(self, state):
        items = [self.first.request("a", state[0]), self.second.request("b", state[1])]
        suppliers = [{"id": "S", "ordering_cost": self.fee, "min_order_value": self.least}]
        answer = lotwise.plan({"items": items, "suppliers": suppliers, "date": day(0)})
        after = tuple(
            stock + round(entry.result.order_quantity) for stock, entry in zip(state, answer.results, strict=True)
        )
        assert max(after) <= MOST
        return [after]

    def gap(self):
        return self.daily_cost(self.planned_order) / self.daily_cost(self.any_order) - 1


PAIRS = {
    "alike, with a fee": Pair(Tiny(2, 0.5, 6), Tiny(2, 0.5, 6), fee=8),
    "fast and slow, with a fee": Pair(Tiny(3, 0.6, 5), Tiny(0.4, 0.3, 12), fee=6),
    "with a minimum": Pair(Tiny(2, 0.5, 6), Tiny(1, 0.8, 9), fee=0, least=8),
}
