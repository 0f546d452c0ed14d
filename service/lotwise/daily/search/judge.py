"""Score policies on one set of demand paths, so that what differs between two scores is the policies, not luck."""

from collections.abc import Sequence
from typing import NamedTuple

from ..solver.records import Floats, Policy
from ..solver.simulation import Economics, Simulation
from ..solver.tuning import Dial
from .descent import Line

FILL_RATE_TOLERANCE = 0.003  # by which a fill rate may be missed and still count as met
PROHIBITIVE = 1e4  # times what a unit can cost: the price of a shortfall beyond what the fill rate allows


class Result(NamedTuple):
    """Weighted sums over the days, for the mean path."""

    cost: float
    shortfall: float


def prohibitive_price(economics: Economics) -> float:
    deals = economics.deals
    return PROHIBITIVE * float((deals["unit_cost"] + deals["ordering_cost"] + deals["holding"]).max())


class Judge:
    def __init__(self, simulation: Simulation, demand: Floats, min_fill_rate: float) -> None:
        self.simulation, self.demand, self.min_fill_rate = simulation, demand, min_fill_rate
        self.allowed, self.price = float("inf"), 0.0
        if min_fill_rate:
            self.allowed = (1 - min_fill_rate) * self.demanded()
            self.price = prohibitive_price(simulation.economics)

    def demanded(self) -> float:
        days = self.simulation.days
        return float((self.demand[:, :days].mean(axis=(0, 2)) * self.simulation.calendar["weight"][:days]).sum())

    def results_of(self, policies: Sequence[Policy]) -> list[Result]:
        costs, shortfalls = self.simulation.run(policies, self.demand)
        return list(map(Result, costs.mean(axis=1).tolist(), shortfalls.mean(axis=1).tolist()))

    def score(self, result: Result) -> float:
        return result.cost + self.price * max(result.shortfall - self.allowed, 0.0)

    def scores(self, policies: Sequence[Policy]) -> list[float]:
        return [self.score(result) for result in self.results_of(policies)]

    def best_margin(self, policy: Policy, unit: float, line: Line, start: int, step: int) -> tuple[int, Result]:
        """The policy's best reorder point or safety, as a count of `unit`."""
        dial = Dial(unit, line.first, line.last, step, line.finest, self.allowed, self.price)
        count, cost, shortfall = self.simulation.tune(policy, self.demand, dial, start)
        return count, Result(cost, shortfall)
