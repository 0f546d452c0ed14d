"""/evaluate: the cost of a given policy, beside the optimum."""

from math import isnan, nan
from typing import Any

from lotwise_schemas import EvaluateRequest, Notice, Policy
from lotwise_schemas.base import DAYS_PER_YEAR

from ..errors import LotwiseError, fields_under, invalid
from ..runtime.settings import Settings
from ..wire import Json
from ..wire.validation import member, validate
from .answers import answer_json, policy_json
from .items import Item
from .pipeline import prepare, price_all, solve
from .requests import check_item_size
from .solver.records import DUE_AFTER, DUE_BEFORE, GivenPolicy, Result

TOLERANCE = 1e-9  # a policy this close to a limit keeps it
ROUNDING = 1e-15  # what a time loses between days and years
LIKELY_DAYS = 20  # a cycle_time of a year or more that is this many times the optimum was probably meant in days


def in_years(years: float | None, days: float | None) -> float:
    """NaN where neither is given."""
    if days is not None:
        return days / DAYS_PER_YEAR
    return nan if years is None else years


def given_policy(item: Item, policy: Policy) -> GivenPolicy:
    cycle = in_years(policy.cycle_time, policy.cycle_days)
    stockout = in_years(policy.stockout_time, policy.stockout_days)
    field = "policy.stockout_time" if policy.stockout_days is None else "policy.stockout_days"
    if abs(stockout - cycle) <= ROUNDING * cycle:
        stockout = cycle
    if stockout > cycle:
        raise invalid(field, "must not be later than the end of the cycle")
    if not isnan(stockout) and stockout != cycle and not item.value("shortage_cost"):
        raise invalid(field, "implies a shortage, which needs a shortage_cost in the item; or leave it out")
    return GivenPolicy(cycle, policy.order_quantity or nan, stockout)


def price_policy(item: Item, policy: Policy) -> Result:
    given = given_policy(item, policy)
    (priced,) = price_all([item], [given])
    if isinstance(priced, LotwiseError):
        raise priced
    if priced.has_policy:
        return priced
    name = next(name for name, value in policy if value is not None)
    reason = "cannot be priced: it outlasts demand or 100 years, or needs more stock than can be computed"
    if policy.order_quantity and not isnan(given.stockout):
        reason += ", or runs out before the stock-out time"
    raise invalid(f"policy.{name}", reason)


def violations(item: Item, policy: Result) -> list[str]:
    """The names of the item's constraints that a priced policy breaks."""
    quantity, stockout = policy.order_quantity, policy.stockout_time
    stockout_days, cycle_days = stockout * DAYS_PER_YEAR, policy.cycle_time * DAYS_PER_YEAR
    packs = quantity / (item.value("order_multiple") or quantity)
    over, under = 1 + TOLERANCE, 1 - TOLERANCE
    runs_out_early = item.value("credit_case") == DUE_BEFORE and stockout < policy.due * under
    runs_out_late = item.value("credit_case") == DUE_AFTER and stockout > policy.due * over
    broken = {
        "min_order_quantity": quantity < item.value("min_order_quantity") * under,
        "max_order_quantity": quantity > item.value("max_order_quantity") * over,
        "order_multiple": abs(packs - round(packs)) > TOLERANCE * packs,
        "shelf_life_days": stockout_days > item.value("shelf_life_days") * over,
        "min_cycle_days": cycle_days < item.value("min_cycle_days") * under,
        "max_cycle_days": cycle_days > item.value("max_cycle_days") * over,
        "credit_case": runs_out_early or runs_out_late,
    }
    return [name for name, is_broken in broken.items() if is_broken]


def warnings_about(policy: Policy, optimum: Result) -> list[Notice]:
    cycle = policy.cycle_time or 0.0
    if cycle < 1 or cycle <= LIKELY_DAYS * optimum.cycle_time:
        return []
    message = f"cycle_time is {cycle:g} years, which is unusual. For days use cycle_days."
    return [Notice(code="suspect_unit", message=message)]


def evaluate_body(body: Any, settings: Settings) -> Json:
    with fields_under("item"):
        check_item_size(member(body, "item"), settings)
    request = validate(EvaluateRequest, body)
    with fields_under("item"):
        item = prepare(request.item)
        optimum = solve(item)
    policy = price_policy(item, request.policy)
    return {
        "policy": policy_json(item, policy),
        "optimum": answer_json(optimum, request.item.id),
        "saving": policy.total_cost - optimum.result.total_cost,
        "violations": violations(item, policy),
        "warnings": [warning.model_dump() for warning in warnings_about(request.policy, optimum.result)],
    }
