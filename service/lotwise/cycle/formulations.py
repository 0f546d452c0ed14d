"""The two ways to reckon an item's cost, and the one place where the choice between them is made."""

from collections.abc import Sequence
from functools import cache
from typing import Protocol

from lotwise_schemas import Notice

from ..errors import LotwiseError
from .exact import Exact
from .items import Item
from .solution import Solution
from .solver.records import GivenPolicy, Result
from .table import Column, Table


class Formulation(Protocol):
    effort: int  # roughly, how many times longer than the kernel it takes over an item
    curve_points: int  # how many solves it can afford for a plot

    def check(self, item: Item) -> None:
        """Refuse an item that it cannot take."""

    def solve(self, table: Table, *, detailed: bool) -> Solution:
        """Each row's optimum. `detailed` adds both credit cases, the binding constraints and each offer's best."""

    def price(self, table: Table, policies: Sequence[GivenPolicy]) -> Sequence[Result | LotwiseError]:
        """Each row's policy, whatever the row's constraints. A result without a policy could not be priced."""

    def stock(self, item: Item, policy: Result, times: Column) -> Column:
        """The stock at these times, negative for backorders."""

    def remarks(self, item: Item, optimum: Result) -> list[Notice]:
        """What a reader should know of an optimum because it was found this way."""


@cache
def formulation_named(name: str) -> Formulation:
    if name == "exact":
        return Exact()
    from .published import Published  # SciPy takes half a second to import

    return Published()


def formulation_of(item: Item) -> Formulation:
    return formulation_named(item.request.formulation)
