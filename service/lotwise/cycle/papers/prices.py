"""One item under its paper's own cost function: its stock, the price of a policy, and its minima."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import floor, inf, isfinite, isnan
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ...errors import invalid
from ..solver.records import DUE_AFTER, DUE_BEFORE, SHORTEST_CYCLE, Result
from .minimise import Minimum, best_in_case
from .paper import Paper, Real, Symbols, Undefined


@contextmanager
def paper_arithmetic() -> Iterator[None]:
    """Overflow gives infinity, and a formula that has no value gives the caller's error."""
    try:
        with np.errstate(all="ignore"):
            yield
    except Undefined as error:
        field = f"parameters.{error.parameter}".rstrip(".")
        raise invalid(field, f"{error}. The exact formulation has no such limit") from None


class PaperItem(NamedTuple):
    paper: Paper
    symbols: Symbols
    lead_time: float  # NaN: none was given

    def stock(self, t: Real, stockout: float, cycle: float) -> Real:
        with paper_arithmetic():
            return self.paper.level(self.symbols, np.asarray(t), np.float64(stockout), np.float64(cycle))

    def reorder_point(self, stockout: float, cycle: float, quantity: float) -> float:
        if isnan(self.lead_time):
            return 0.0
        on_order = floor(self.lead_time / cycle)
        ordered_at = min(max((on_order + 1) * cycle - self.lead_time, 0.0), cycle)
        return float(self.stock(ordered_at, stockout, cycle)) + on_order * quantity

    def price(self, stockout: float, cycle: float, case: int) -> Result:
        with paper_arithmetic():
            amounts = self.paper.cycle(self.symbols, np.array(stockout), np.array(cycle), case == DUE_BEFORE)
            costs = {name: float(amounts.costs[name]) / cycle + 0.0 for name in Result._fields if name in amounts.costs}
            stock, sold = float(amounts.max_stock), float(amounts.sold_from_stock)
            backordered = float(amounts.backordered)
            figures = costs | {
                "order_quantity": stock + backordered,
                "total_cost": sum(costs.values()),
                "max_stock": stock,
                "backordered": backordered,
                "deteriorated": stock - sold,
                "lost": float(amounts.lost),
                "sold": sold + backordered,
                "reorder_point": self.reorder_point(stockout, cycle, stock + backordered),
            }
            if not all(map(isfinite, figures.values())):
                raise Undefined("", "the paper's cost function overflows for these values")
            if stock < 0 or stock + backordered <= 0:
                raise Undefined(
                    "deterioration_scale", "is too large for the paper's series, which makes stock negative"
                )
        policy = Result(due=float(self.symbols.M), credit_case=case, cycle_time=cycle, stockout_time=stockout)
        return policy._replace(**figures)  # type: ignore[arg-type]

    def cycle_ordering(self, quantity: float, stockout: float, longest: float) -> float | None:
        """The cycle that orders this much, if one does. A stock-out time of NaN means no shortage."""

        def excess(cycle: float) -> float:
            ends = cycle if isnan(stockout) else stockout, cycle
            return float(self.stock(0.0, *ends) - self.stock(cycle, *ends) - quantity)

        low = high = SHORTEST_CYCLE if isnan(stockout) else max(stockout, SHORTEST_CYCLE)
        while excess(high) < 0 and high < longest:
            low, high = high, min(2 * high, longest)
        return float(brentq(excess, low, high, xtol=1e-300)) if excess(low) < 0 <= excess(high) < inf else None

    def minimum(self, case: int, shortest: float, longest: float) -> Minimum | None:
        with paper_arithmetic():
            return best_in_case(self.paper, self.symbols, case == DUE_BEFORE, shortest, longest)

    def case_of(self, stockout: float, preferred: float) -> int:
        """The papers' two formulas can differ where the cases meet, so there the caller's preference decides."""
        if stockout == self.symbols.M and preferred == DUE_AFTER:
            return DUE_AFTER
        return DUE_BEFORE if stockout >= self.symbols.M else DUE_AFTER
