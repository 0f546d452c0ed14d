"""The published formulation: a paper's own cost function, answering in the kernel's terms."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import floor, inf, isfinite, isnan

import numpy as np

from ..errors import invalid
from . import Json
from .advice import notice
from .exact import solve_exact
from .failures import failure
from .items import Item, Row, changed, pinned, unconstrained
from .papers import PAPERS
from .papers.minimise import Minimum, best_in_case
from .papers.paper import Real, Symbols, Undefined
from .solver import records as r


def symbols_of(row: Row) -> Symbols:
    values = {
        "A": row["ordering_cost"],
        "C": row["unit_cost"],
        "P": row["unit_cost"] if isnan(row["selling_price"]) else row["selling_price"],
        "a": row["demand_rate"],
        "k": row["demand_shape"],
        "b": row["demand_slope"],
        "c": row["demand_curvature"],
        "sigma": row["stock_sensitivity"],
        "h": row["holding_cost"] + row["holding_rate"] * row["unit_cost"],
        "h1": row["holding_cost_slope"],
        "alpha": row["deterioration_scale"],
        "beta": row["deterioration_shape"],
        "gamma": row["deterioration_delay"],
        "v": row["salvage_fraction"],
        "s": row["shortage_cost"],
        "delta": row["backlog_impatience"],
        "pi": row["lost_sale_cost"],
        "M": row["credit_period"],
        "Ic": row["interest_charged_rate"],
        "Ie": row["interest_earned_rate"],
        "R": row["inflation_rate"],
    }
    return Symbols(**{name: np.float64(value) for name, value in values.items()})  # which overflow without raising


@contextmanager
def paper_arithmetic() -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except Undefined as error:
        field = f"parameters.{error.parameter}".rstrip(".")
        raise invalid(field, f"{error}. The exact formulation has no such limit") from None


def stock_level(item: Item, t: Real, stockout: float, cycle: float) -> Real:
    with paper_arithmetic():
        times = np.asarray(t), np.float64(stockout), np.float64(cycle)
        return PAPERS[item.request.model].level(symbols_of(item.row), *times)


def price(item: Item, stockout: float, cycle: float, case_one: bool) -> Row:
    with paper_arithmetic():
        amounts = PAPERS[item.request.model].cycle(symbols_of(item.row), np.array(stockout), np.array(cycle), case_one)
        stock, sold, backordered = float(amounts.max_stock), float(amounts.sold_from_stock), float(amounts.backordered)
        costs = {name: float(amounts.costs.get(name, 0.0)) / cycle + 0.0 for name in r.COSTS}
        on_order = floor(item.row["lead_time"] / cycle)
        ordered_at = min(max((on_order + 1) * cycle - item.row["lead_time"], 0.0), cycle)
        answer = dict.fromkeys(r.ANSWER_FIELDS, 0.0) | costs
        answer |= {
            "credit_case": r.DUE_BEFORE if case_one else r.DUE_AFTER,
            "cycle_time": cycle,
            "stockout_time": stockout,
            "order_quantity": stock + backordered,
            "total_cost": sum(costs.values()),
            "max_stock": stock,
            "backordered": backordered,
            "deteriorated": stock - sold,
            "lost": float(amounts.lost),
            "sold": sold + backordered,
            "reorder_point": float(stock_level(item, ordered_at, stockout, cycle)) + on_order * (stock + backordered),
        }
        if not all(map(isfinite, answer.values())):
            raise Undefined("", "the paper's cost function overflows for these values")
        if stock < 0 or stock + backordered <= 0:
            raise Undefined("deterioration_scale", "is too large for the paper's series, which makes stock negative")
    return answer


def minima(item: Item, horizon: float, case: float) -> list[Minimum]:
    paper, symbols = PAPERS[item.request.model], symbols_of(item.row)
    wanted = (code == r.DUE_BEFORE for code in (r.DUE_BEFORE, r.DUE_AFTER) if case in (code, r.EITHER_CASE))
    with paper_arithmetic():
        found = [best_in_case(paper, symbols, case_one, item.row["min_cycle"], horizon) for case_one in wanted]
    return [minimum for minimum in found if minimum]


def solve_published(item: Item) -> Row:
    """Raises where there is no policy. The horizon, and what is infeasible, are the same as in the exact model."""
    row, (exact,) = item.row, solve_exact([item])
    horizon = exact["horizon"]
    found = minima(item, horizon, row["credit_case"]) if exact["status"] != r.NEGATIVE_DEMAND else []
    if not found:
        raise failure(row, exact if exact["status"] >= r.INFEASIBLE else exact | {"status": r.UNRESOLVED})
    priced = {minimum.case_one: price(item, minimum.stockout, minimum.cycle, minimum.case_one) for minimum in found}
    answer = dict(min(priced.values(), key=lambda case: case["total_cost"]), horizon=horizon)
    for case_one, side in ((True, "before_"), (False, "after_")):
        answer |= {side + name: priced[case_one][name] if case_one in priced else inf for name in r.POLICY}
    if answer["cycle_time"] >= horizon * (1 - 1e-9):
        if horizon == row["max_cycle"]:
            answer["constraints"] = 1 << r.MAX_CYCLE
        else:
            answer["status"] = r.AT_HORIZON if horizon == row["default_horizon"] else r.AT_DEMAND_END
    return answer


def other_case_is_cheaper(item: Item, answer: Row) -> bool:
    other = r.DUE_BEFORE + r.DUE_AFTER - item.row["credit_case"]
    paper, symbols = PAPERS[item.request.model], symbols_of(item.row)
    try:
        with np.errstate(all="ignore"):
            found = best_in_case(paper, symbols, other == r.DUE_BEFORE, 0.0, answer["horizon"])
    except Undefined:
        return True  # it has no lower bound
    return found is not None and found.cost < answer["total_cost"] - 1e-9 * answer["ordering"]


def with_binding_case(item: Item, answer: Row) -> Row:
    binds = item.row["credit_case"] != r.EITHER_CASE and other_case_is_cheaper(item, answer)
    return answer | {"constraints": int(answer["constraints"]) | binds << r.CREDIT_CASE}


def published_notice(item: Item, answer: Row) -> Json:
    free = changed(unconstrained(item), lead_time=0.0)
    best, real = solve_exact([free, pinned(item, answer["stockout_time"], answer["cycle_time"])])
    message = f"This minimises the paper's own cost function. The paper {PAPERS[item.request.model].SLIPS}."
    if real["status"] < r.INFEASIBLE:
        message += f" Under the exact model this policy really costs {real['total_cost']:.6g} a year."
    if best["status"] < r.INFEASIBLE:
        limited = "" if best["status"] == r.OPTIMAL else ", but is horizon_limited"
        message += (
            f" The exact optimum orders {best['order_quantity']:.6g} every {best['cycle_time']:.6g} years"
            f" and costs {best['total_cost']:.6g} a year{limited}."
        )
    return notice("published_formulation", message)
