"""/evaluate: the cost of a given policy, beside the optimum."""

from typing import Any

from lotwise_schemas import EvaluateRequest, Policy
from lotwise_schemas.base import DAYS_PER_YEAR

from ..errors import LotwiseError, fields_under, invalid
from ..runtime.settings import Settings
from ..wire.validation import check_item_size, check_keys, member, validate
from . import Json
from .advice import notice
from .answers import priced_policy
from .exact import solve_exact
from .items import Item, Row, changed, pinned, prepare, unconstrained
from .optimize import optimize_item
from .solver.records import DUE_AFTER, DUE_BEFORE, INFEASIBLE, LONGEST_CYCLE

TOLERANCE = 1e-9


def in_years(years: float | None, days: float | None) -> float | None:
    return years if days is None else days / DAYS_PER_YEAR


def ordering(item: Item, quantity: float, stockout: float | None = None) -> Item:
    """The item with just the policy left that orders this much."""
    fixed = unconstrained(item, min_order_quantity=quantity, max_order_quantity=quantity, max_cycle=LONGEST_CYCLE)
    if stockout is None:
        return changed(fixed, shortage_cost=0.0)
    return changed(fixed, min_stockout=stockout, shelf_life=stockout)


def price_published(item: Item, cycle: float | None, stockout: float | None, quantity: float | None) -> Row | None:
    from scipy.optimize import brentq

    from . import published

    def excess(length: float) -> float:
        ends = length if stockout is None else stockout, length
        return float(published.stock_level(item, 0.0, *ends) - published.stock_level(item, length, *ends) - quantity)

    (longest,) = solve_exact([unconstrained(item, max_cycle=LONGEST_CYCLE)])
    if cycle is None:
        low = high = max(stockout or 0.0, 1e-30)
        while excess(high) < 0 and high < longest["horizon"] and (stockout is None or item.row["shortage_cost"]):
            low, high = high, min(2 * high, longest["horizon"])
        if not excess(low) < 0 <= excess(high) < float("inf"):
            return None
        cycle = float(brentq(excess, low, high, xtol=1e-300))
    stockout = cycle if stockout is None else stockout
    case_one = item.row["credit_period"] <= stockout
    if stockout == item.row["credit_period"] and item.row["credit_case"] == DUE_AFTER:
        case_one = False  # the papers' two formulas can differ where the cases meet
    return published.price(item, stockout, cycle, case_one) if cycle <= longest["horizon"] else None


def price_policy(item: Item, policy: Policy) -> Row:
    cycle, quantity = in_years(policy.cycle_time, policy.cycle_days), policy.order_quantity
    stockout = in_years(policy.stockout_time, policy.stockout_days)
    stockout_field = "policy.stockout_time" if policy.stockout_days is None else "policy.stockout_days"
    if cycle is not None and stockout is not None:
        if abs(stockout - cycle) <= 1e-15 * cycle:
            stockout = cycle
        if stockout > cycle:
            raise invalid(stockout_field, "must not be later than the end of the cycle")
    if stockout is not None and stockout != cycle and not item.row["shortage_cost"]:
        raise invalid(stockout_field, "implies a shortage, which needs a shortage_cost in the item; or leave it out")

    if item.request.formulation == "published":
        answer = price_published(item, cycle, stockout, quantity)
    elif cycle is not None:
        (answer,) = solve_exact([pinned(item, cycle if stockout is None else stockout, cycle)])
    else:
        (answer,) = solve_exact([ordering(item, quantity or 0.0, stockout)])
    if answer is None or answer["status"] >= INFEASIBLE:
        name = next(name for name, value in policy if value is not None)
        too_small = ", or runs out before the stock-out time" if quantity and stockout is not None else ""
        raise invalid(
            f"policy.{name}",
            f"cannot be priced: it outlasts demand or 100 years, or needs more stock than can be computed{too_small}",
        )
    return answer


def price_orders(orders: list[tuple[Item, float]]) -> list[Row | None]:
    """Each item at a given order quantity, with no shortage. None if it cannot be priced."""
    exact = iter(solve_exact([ordering(item, size) for item, size in orders if item.request.formulation == "exact"]))
    priced = []
    for item, size in orders:
        try:
            answer = next(exact) if item.request.formulation == "exact" else price_published(item, None, None, size)
        except LotwiseError:
            answer = None
        priced.append(answer if answer and answer["status"] < INFEASIBLE else None)
    return priced


def violations(item: Item, policy: Row) -> list[str]:
    row, quantity = item.row, policy["order_quantity"]
    stockout, cycle = policy["stockout_time"], policy["cycle_time"]
    period = list(item.offers.values())[int(policy["offer"])]["credit_period"]
    period = period if period >= 0 else row["credit_period"]
    packs = quantity / (row["order_multiple"] or quantity)
    over, under = 1 + TOLERANCE, 1 - TOLERANCE
    broken = {
        "min_order_quantity": quantity < row["min_order_quantity"] * under,
        "max_order_quantity": quantity > row["max_order_quantity"] * over,
        "order_multiple": abs(packs - round(packs)) > TOLERANCE * packs,
        "shelf_life_days": stockout > row["shelf_life"] * over,
        "min_cycle_days": cycle < row["min_cycle"] * under,
        "max_cycle_days": cycle > row["max_cycle"] * over,
        "credit_case": (row["credit_case"] == DUE_BEFORE and stockout < period * under)
        or (row["credit_case"] == DUE_AFTER and stockout > period * over),
    }
    return [name for name, is_broken in broken.items() if is_broken]


def evaluate_body(body: Any, settings: Settings) -> Json:
    check_keys(member(body, "policy"), "policy")
    with fields_under("item"):
        check_item_size(member(body, "item"), settings)
    request = validate(EvaluateRequest, body)
    with fields_under("item"):
        item = prepare(request.item)
        optimum = optimize_item(item)
    policy = price_policy(item, request.policy)
    cycle = request.policy.cycle_time or 0.0
    warnings = []
    if cycle >= 1 and cycle > 20 * optimum["cycle_time"]:
        warnings.append(
            notice("suspect_unit", f"cycle_time is {cycle:g} years, which is unusual. For days use cycle_days.")
        )
    return {
        "policy": priced_policy(item, policy),
        "optimum": optimum,
        "saving": policy["total_cost"] - optimum["total_cost"],
        "violations": violations(item, policy),
        "warnings": warnings,
    }
