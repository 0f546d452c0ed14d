"""The exact formulation: the compiled kernel."""

from collections.abc import Sequence

from lotwise_schemas import Notice

from .columns import ITEM
from .failures import failures_in
from .items import Item
from .solution import Solution
from .solver.kernel import Kernel
from .solver.records import POLICIES, RESULTS, GivenPolicy, Result
from .table import Column, Table, table_of

KERNEL = Kernel(ITEM)


class Exact:
    effort = 1
    curve_points = 64

    def check(self, item: Item) -> None:
        """It takes every valid item."""

    def solve(self, table: Table, *, detailed: bool) -> Solution:
        results, offer_results = KERNEL.solve(table.records, table.offers, table.payments, detailed)
        return Solution(results, offer_results, failures_in(table.records, results))

    def price(self, table: Table, policies: Sequence[GivenPolicy]) -> list[Result]:
        return RESULTS.rows(KERNEL.price(table.records, table.offers, table.payments, POLICIES.records(policies)))

    def stock(self, item: Item, policy: Result, times: Column) -> Column:
        table = table_of([item])
        given = POLICIES.records([GivenPolicy(cycle=policy.cycle_time, stockout=policy.stockout_time)])
        return KERNEL.stock(table.records, table.offers, table.payments, given, times)

    def remarks(self, item: Item, optimum: Result) -> list[Notice]:
        return []
