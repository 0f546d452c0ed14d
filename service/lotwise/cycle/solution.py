"""What solving gives: for a table, and for one of its items."""

from typing import NamedTuple

from lotwise_schemas import CreditCase, Notice

from ..errors import LotwiseError
from ..terms.offers import Variation
from .items import Item
from .solver.records import CONSTRAINTS, DUE_AFTER, DUE_BEFORE, OfferResult, Records, Result, Status

CASE_NAMES = {DUE_BEFORE: CreditCase.DUE_BEFORE_STOCKOUT.value, DUE_AFTER: CreditCase.DUE_AFTER_STOCKOUT.value}
STATUS_NAMES: dict[int, str] = {
    Status.OPTIMAL: "optimal",
    Status.AT_HORIZON: "horizon_limited",
    Status.AT_DEMAND_END: "horizon_limited",
    Status.LAST_PACK: "horizon_limited",
    Status.INFEASIBLE: "infeasible",
    Status.NEGATIVE_DEMAND: "invalid",
    Status.UNBOUNDED: "invalid",
    Status.UNRESOLVED: "invalid",
}
# The names that each value of a result's `constraints` stands for.
CONSTRAINT_NAMES = [
    tuple(name for bit, name in enumerate(CONSTRAINTS) if bits >> bit & 1) for bits in range(1 << len(CONSTRAINTS))
]


class Solution(NamedTuple):
    results: Records  # a `Result` for each row of the table
    offer_results: Records  # in detail, an `OfferResult` for each of its offers
    errors: dict[int, LotwiseError]  # by row, for those without a policy


class Optimum(NamedTuple):
    """One item's part of a solution, with all that a buyer should be told about it."""

    item: Item
    result: Result
    offer_results: list[OfferResult]  # for each of the item's deals
    warnings: list[Notice]

    @property
    def status(self) -> str:
        return STATUS_NAMES[self.result.status]

    @property
    def deal(self) -> Variation:
        return self.item.deals[self.result.offer]

    @property
    def binding_constraints(self) -> tuple[str, ...]:
        return CONSTRAINT_NAMES[self.result.constraints]
