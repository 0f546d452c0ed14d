"""The published formulation: a paper's own cost function, answering in the kernel's terms."""

from collections.abc import Sequence
from math import isnan

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.base import DAYS_PER_YEAR

from ..errors import LotwiseError, invalid
from .exact import Exact
from .failures import out_of_reach
from .items import Item
from .papers import PAPERS
from .papers.paper import Symbols
from .papers.prices import PaperItem
from .solution import Solution
from .solver.records import (
    CREDIT_CASE,
    DUE_AFTER,
    DUE_BEFORE,
    EITHER_CASE,
    MAX_CYCLE,
    OFFER_RESULTS,
    RESULTS,
    GivenPolicy,
    OfferResult,
    Result,
    Status,
)
from .table import Column, Table, table_of

EXACT = Exact()
SAME = 1e-9  # two times, or two costs, that agree this closely are equal

# The symbols that stand for a column as it is.
SYMBOLS = {
    "A": "ordering_cost",
    "C": "unit_cost",
    "a": "demand_rate",
    "k": "demand_shape",
    "b": "demand_slope",
    "c": "demand_curvature",
    "sigma": "stock_sensitivity",
    "h1": "holding_cost_slope",
    "alpha": "deterioration_scale",
    "beta": "deterioration_shape",
    "gamma": "deterioration_delay",
    "v": "salvage_fraction",
    "s": "shortage_cost",
    "delta": "backlog_impatience",
    "pi": "lost_sale_cost",
    "Ic": "interest_charged_rate",
    "Ie": "interest_earned_rate",
    "R": "inflation_rate",
}


def paper_item(item: Item, row: np.void) -> PaperItem:
    """The symbols are NumPy's floats, which overflow without raising."""
    payments = item.deals[0].payments
    symbols = Symbols(
        P=row["unit_cost"] if isnan(row["selling_price"]) else row["selling_price"],
        h=row["holding_cost"] + row["holding_rate"] * row["unit_cost"],
        M=np.float64(payments[0].days / DAYS_PER_YEAR) if payments else row["credit_period"],
        **{symbol: row[column] for symbol, column in SYMBOLS.items()},
    )
    return PaperItem(PAPERS[item.request.model], symbols, float(row["lead_time"]))


def with_cases(best: Result, by_case: dict[int, Result]) -> Result:
    if before := by_case.get(DUE_BEFORE):
        best = best._replace(
            before_cycle_time=before.cycle_time,
            before_stockout_time=before.stockout_time,
            before_order_quantity=before.order_quantity,
            before_total_cost=before.total_cost,
        )
    if after := by_case.get(DUE_AFTER):
        best = best._replace(
            after_cycle_time=after.cycle_time,
            after_stockout_time=after.stockout_time,
            after_order_quantity=after.order_quantity,
            after_total_cost=after.total_cost,
        )
    return best


def optimum_of(paper: PaperItem, row: np.void, horizon: float) -> Result | None:
    by_case = {}
    for case in (DUE_BEFORE, DUE_AFTER):
        if row["credit_case"] in (case, EITHER_CASE) and (found := paper.minimum(case, row["min_cycle"], horizon)):
            by_case[case] = paper.price(found.stockout, found.cycle, case)
    if not by_case:
        return None
    best = with_cases(min(by_case.values(), key=lambda result: result.total_cost), by_case)._replace(horizon=horizon)
    if best.cycle_time < horizon * (1 - SAME):
        return best
    if horizon == row["max_cycle"]:
        return best._replace(constraints=1 << MAX_CYCLE)
    return best._replace(status=Status.AT_HORIZON if horizon == row["default_horizon"] else Status.AT_DEMAND_END)


def other_case_is_cheaper(paper: PaperItem, best: Result) -> bool:
    try:
        other = paper.minimum(DUE_AFTER if best.credit_case == DUE_BEFORE else DUE_BEFORE, 0.0, best.horizon)
    except LotwiseError:
        return True  # it has no lower bound
    return other is not None and other.cost < best.total_cost - SAME * best.ordering


def solve_row(item: Item, row: np.void, exact: Result, detailed: bool) -> Result | None:
    """The horizon, and what is infeasible, are the same as in the exact model."""
    if exact.status == Status.NEGATIVE_DEMAND:
        return None
    paper = paper_item(item, row)
    best = optimum_of(paper, row, exact.horizon)
    if best and detailed and row["credit_case"] != EITHER_CASE and other_case_is_cheaper(paper, best):
        return best._replace(constraints=best.constraints | 1 << CREDIT_CASE)
    return best


def price_row(item: Item, row: np.void, policy: GivenPolicy, longest: float) -> Result:
    paper = paper_item(item, row)
    cycle = paper.cycle_ordering(policy.quantity, policy.stockout, longest) if isnan(policy.cycle) else policy.cycle
    if cycle is None or cycle > longest:
        return Result(Status.INFEASIBLE)
    stockout = cycle if isnan(policy.stockout) else policy.stockout
    return paper.price(stockout, cycle, paper.case_of(stockout, row["credit_case"]))


class Published:
    effort = 512
    curve_points = 24

    def check(self, item: Item) -> None:
        """The schema has refused offers and payments as fields. Terms as text can hold them too."""
        if len(item.deals) > 1:
            raise invalid("payment_terms", "a cash discount is an offer, which the published formulation lacks")
        payments = item.deals[0].payments
        if len(payments) > 1 or any(payment.days < 0 for payment in payments):
            raise invalid("payment_terms", "has instalments or an advance, which need the exact formulation")

    def solve(self, table: Table, *, detailed: bool) -> Solution:
        exact = EXACT.solve(table, detailed=False)
        results, errors = [], {}
        for position, exact_result in enumerate(RESULTS.rows(exact.results)):
            try:
                best = solve_row(table.items[position], table.records[position], exact_result, detailed)
                if best is None:
                    raise exact.errors.get(position) or out_of_reach()
            except LotwiseError as error:
                errors[position] = error.with_traceback(None)
                best = Result(Status.INFEASIBLE if error.code == "infeasible" else Status.UNRESOLVED)
            results.append(best)
        # Each item has the list terms alone.
        offer_results = (OfferResult(r.status, r.order_quantity, r.cycle_time, r.total_cost) for r in results)
        return Solution(RESULTS.records(results), OFFER_RESULTS.records(offer_results), errors)

    def price(self, table: Table, policies: Sequence[GivenPolicy]) -> list[Result | LotwiseError]:
        priced: list[Result | LotwiseError] = []
        horizons = (exact.horizon for exact in EXACT.price(table, policies))
        for item, row, policy, horizon in zip(table.items, table.records, policies, horizons, strict=True):
            try:
                priced.append(price_row(item, row, policy, horizon))
            except LotwiseError as undefined:
                priced.append(undefined)
        return priced

    def stock(self, item: Item, policy: Result, times: Column) -> Column:
        paper = paper_item(item, table_of([item]).records[0])
        return np.asarray(paper.stock(times, policy.stockout_time, policy.cycle_time))

    def remarks(self, item: Item, optimum: Result) -> list[Notice]:
        table = table_of([item]).unconstrained()
        (real,) = EXACT.price(table, [GivenPolicy(cycle=optimum.cycle_time, stockout=optimum.stockout_time)])
        (best,) = RESULTS.rows(EXACT.solve(table, detailed=False).results)
        message = f"This minimises the paper's own cost function. The paper {PAPERS[item.request.model].SLIPS}."
        if real.has_policy:
            message += f" Under the exact model this policy really costs {real.total_cost:.6g} a year."
        if best.has_policy:
            limited = "" if best.status == Status.OPTIMAL else ", but is horizon_limited"
            message += (
                f" The exact optimum orders {best.order_quantity:.6g} every {best.cycle_time:.6g} years"
                f" and costs {best.total_cost:.6g} a year{limited}."
            )
        return [Notice(code="published_formulation", message=message)]
