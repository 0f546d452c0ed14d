"""An item's shelf from a given morning on, ready to try policies on."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from . import kernel
from .distributions import Distributions
from .draws import normal_rows
from .records import (
    ENTRY,
    GOODS,
    LANES,
    LOT,
    OPENING,
    POLICY,
    SHELF,
    Floats,
    Goods,
    Policy,
    Records,
    aligned_empty,
)
from .tuning import DIAL, Dial

ROUNDING_ERROR = 1e-10  # of a usual quantity: what thousands of sums and differences may leave behind
NO_BOOKS = np.zeros(0, ENTRY)
NO_LOTS = np.zeros(0, OPENING)


class Economics(NamedTuple):
    """An item's costs and limits."""

    goods: Goods
    deals: Records  # of DEAL: the list terms, then the offers
    survival: Floats

    def at_scale(self, quantity: float) -> "Economics":
        """For quantities of about this size."""
        return self._replace(goods=self.goods._replace(slack=ROUNDING_ERROR * quantity))


class Morning(NamedTuple):
    """The state of the shelf before the day's order."""

    lots: Records  # of OPENING
    backorders: float = 0.0


class Outcomes(NamedTuple):
    """Weighted sums over the days, by policy and path."""

    costs: Floats
    shortfalls: Floats


def empty_paths(blocks: int, days: int) -> Floats:
    return np.empty((blocks, days, LANES))


def draw(distributions: Distributions, blocks: int, days: int, stream: int) -> Floats:
    """Demand by block, day and lane."""
    demand, scratch = empty_paths(blocks, days), np.empty((3, LANES))
    kernel.load().draw_paths(distributions.days[:days], distributions.steps, normal_rows(), stream, scratch, demand)
    return demand


def one_path(demand: Floats) -> Floats:
    """A known demand, the same in every lane."""
    paths = empty_paths(1, len(demand))
    paths[0] = demand[:, None]
    return paths


class Simulation:
    """With `max_lots`, neighbours in age are pooled past that many lots on the shelf. Without it, none ever are."""

    def __init__(
        self, economics: Economics, morning: Morning, calendar: Records, days: int, max_lots: int | None = None
    ) -> None:
        self.economics, self.morning, self.calendar, self.days = economics, morning, calendar, days
        capacity = len(morning.lots) + days + 1
        goods = economics.goods if max_lots else economics.goods._replace(ageless_from=np.inf)
        self.shelf, self.lots = aligned_empty(1, SHELF), aligned_empty(capacity, LOT)
        self.shelf["max_lots"] = max_lots or capacity
        self.slots = np.empty(capacity, np.int64)
        self.shop = (np.array([goods], GOODS), economics.deals, economics.survival, self.shelf, self.lots, self.slots)

    def over(self, calendar: Records, days: int) -> "Simulation":
        """The same shelf, in the same memory, for no more days than this one."""
        assert days <= self.days, "compiled code does not check its bounds"
        other = copy(self)
        other.calendar, other.days = calendar, days
        return other

    def arguments(self, demand: Floats, ledger: Records, policies: Sequence[Policy]) -> tuple[object, ...]:
        assert self.days <= min(demand.shape[1], len(self.calendar)), "compiled code does not check its bounds"
        return *self.shop, *self.morning, self.calendar, demand, self.days, ledger, np.array(policies, POLICY)

    def run(self, policies: Sequence[Policy], demand: Floats, ledger: Records = NO_BOOKS) -> Outcomes:
        outcomes = Outcomes(*np.empty((2, len(policies), len(demand) * LANES)))
        kernel.load().simulate(*self.arguments(demand, ledger, policies), *outcomes)
        return outcomes

    def tune(self, policy: Policy, demand: Floats, dial: Dial, start: int) -> tuple[int, float, float]:
        """The best margin, as a count of the dial's unit, with the mean path's cost and shortfall."""
        return kernel.load().tune_margin(*self.arguments(demand, NO_BOOKS, [policy]), np.array([dial], DIAL), start)

    def audit(self, policy: Policy, demand: Floats) -> tuple[Records, Outcomes]:
        """One policy's itemised books: for each day, the mean over the paths."""
        ledger = np.zeros(self.days, ENTRY)
        outcomes = self.run([policy], demand, ledger)
        ledger.view(float)[:] /= outcomes.costs.size
        return ledger, outcomes

    def morning_after(self) -> Morning:
        """Where the last run left its first lane."""
        lots = self.lots[self.slots[: self.shelf["lots"][0]]]
        opening = np.empty(len(lots), OPENING)
        opening["quantity"], opening["arrival"] = lots["quantity"][:, 0], lots["arrival"] - self.days
        opening["life"], opening["deal"] = lots["life"], lots["deal"]
        return Morning(opening, float(self.shelf["backorders"][0, 0]))
