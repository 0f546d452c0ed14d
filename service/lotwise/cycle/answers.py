"""An optimum as an answer on the wire. `lotwise_schemas.Answer` declares its shape."""

from math import inf

from lotwise_schemas import Notice

from ..terms.offers import Variation
from ..wire import Json
from .columns import in_days
from .items import Item
from .solution import CASE_NAMES, Optimum
from .solver.records import DUE_AFTER, DUE_BEFORE, NO_POLICY, OfferResult, Result


def payments_json(item: Item, deal: Variation) -> list[Json]:
    return [{"share": share, "days": days} for share, days in item.payments_under(deal)]


def policy_json(item: Item, result: Result) -> Json:
    deal, cycle_days = item.deals[result.offer], in_days(result.cycle_time)
    policy = {
        "cycle_time": result.cycle_time,
        "cycle_days": cycle_days,
        "stockout_time": result.stockout_time,
        "stockout_days": cycle_days if result.stockout_time == result.cycle_time else in_days(result.stockout_time),
        "order_quantity": result.order_quantity,
        "total_cost": result.total_cost,
        "costs": {
            "ordering": result.ordering,
            "holding": result.holding,
            "deterioration": result.deterioration,
            "salvage": result.salvage,
            "shortage": result.shortage,
            "lost_sales": result.lost_sales,
            "interest_charged": result.interest_charged,
            "interest_earned": result.interest_earned,
            "purchase_saving": result.purchase_saving,
            "margin": result.margin,
        },
        "credit_case": CASE_NAMES[result.credit_case],
        "quantities": {
            "max_stock": result.max_stock,
            "backordered": result.backordered,
            "deteriorated": result.deteriorated,
            "lost": result.lost,
            "sold": result.sold,
        },
        "offer": deal.name,
        "payments": payments_json(item, deal),
    }
    if "lead_time_days" in item.values:
        policy["reorder_point"] = result.reorder_point
    return policy


def case_json(case: int, cycle: float, stockout: float, quantity: float, cost: float) -> Json:
    return {
        "credit_case": CASE_NAMES[case],
        "cycle_time": cycle,
        "stockout_time": stockout,
        "order_quantity": quantity,
        "total_cost": cost,
    }


def cases_json(r: Result) -> list[Json]:
    cases = []
    if r.before_total_cost < inf:
        figures = r.before_cycle_time, r.before_stockout_time, r.before_order_quantity, r.before_total_cost
        cases.append(case_json(DUE_BEFORE, *figures))
    if r.after_total_cost < inf:
        figures = r.after_cycle_time, r.after_stockout_time, r.after_order_quantity, r.after_total_cost
        cases.append(case_json(DUE_AFTER, *figures))
    return cases


def offer_json(item: Item, deal: Variation, best: OfferResult) -> Json:
    offer = {
        "name": deal.name,
        "feasible": best.status < NO_POLICY,
        "unit_cost": item.unit_cost_under(deal),
        "payments": payments_json(item, deal),
    }
    if offer["feasible"]:
        offer |= {"order_quantity": best.order_quantity, "cycle_time": best.cycle_time, "total_cost": best.total_cost}
    return offer


def answer_json(optimum: Optimum, item_id: str | None) -> Json:
    item, result, offer_results, warnings = optimum
    request = item.request
    answer = {
        "id": item_id,
        "model": request.model,
        "formulation": request.formulation,
        "status": optimum.status,
        **policy_json(item, result),
        "cases": cases_json(result),
        "binding_constraints": optimum.binding_constraints,
        "warnings": list(map(Notice.model_dump, warnings)),
    }
    if len(item.deals) > 1:
        answer["offers"] = [offer_json(item, *pair) for pair in zip(item.deals, offer_results, strict=True)]
    return answer
