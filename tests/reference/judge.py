"""When an answer is right. The gross cost is the sum of the absolute cost components.

Its cost is the true cost of its own policy to 1e-8 of the gross cost, the policy is feasible to 1e-8, its status says
whether it rests on the horizon, and it costs at most 1e-7 of the gross cost more than the best policy known.
"""

import numpy as np
import pytest

import lotwise

from .cost import FINE, Item
from .search import best_costs, searches, violation


def gross(answer):
    return sum(abs(amount) for _, amount in answer.costs)


def offer_named(request, name):
    return next((offer for offer in request.get("offers", ()) if offer["name"] == name), None)


def is_last_pack(item, answer):
    """Whether a cycle as long as the horizon would cost no more, and order within a pack of the answer."""
    pack = item.limits["order_multiple"]
    with np.errstate(all="ignore"):
        stockouts = [answer.stockout_time if item.s else item.horizon]
        for _, search in searches(item) if item.s else ():
            stockouts += [search.low, search.high, search.best_stockout(item.horizon)]
        priced = [item.price(t1, item.horizon) for t1 in stockouts]
    return any(
        sum(costs.values()) <= answer.total_cost + 1e-8 * gross(answer)
        and abs(quantities["max_stock"] + quantities["backordered"] - answer.order_quantity) < pack
        for costs, quantities in priced
    )


def assert_true_and_feasible(request, answer):
    item = Item(request, offer_named(request, answer.offer))
    t1, T = answer.stockout_time, answer.cycle_time
    with np.errstate(all="ignore"):
        costs, quantities = item.price(t1, T, FINE if item.k > 0.2 else FINE / 3)
    quantity = quantities["max_stock"] + quantities["backordered"]
    assert answer.total_cost == pytest.approx(sum(costs.values()), rel=0, abs=1e-8 * gross(answer))
    assert dict(answer.costs) == pytest.approx(costs, rel=0, abs=1e-8 * gross(answer))
    assert dict(answer.quantities) == pytest.approx(quantities, rel=1e-8, abs=1e-8 * quantity)
    assert answer.order_quantity == pytest.approx(quantity, rel=1e-8, abs=0)
    assert violation(item, t1, T, quantity) <= 1e-8
    assert answer.credit_case == ("due_before_stockout" if t1 >= item.M else "due_after_stockout")

    open_ended = "max_cycle_days" not in item.limits or item.horizon == item.demand_end
    if open_ended and item.horizon * (1 - 1e-8) <= T:
        assert answer.status == "horizon_limited"
    elif answer.status == "horizon_limited":
        assert open_ended
        assert is_last_pack(item, answer)
    assert ("horizon_limited" in [warning.code for warning in answer.warnings]) == (answer.status != "optimal")


def assert_right(request, answer, best_known):
    assert_true_and_feasible(request, answer)
    assert answer.total_cost <= best_known + 1e-7 * gross(answer)


def check_against_reference(request):
    """Also checks each offer and credit case. Returns whether the reference found as cheap a policy on its own."""
    try:
        answer = lotwise.optimize(request)
    except lotwise.LotwiseError as error:
        refusal = error
    else:
        found = best_costs(request, [(answer.stockout_time, answer.cycle_time)])
        assert_right(request, answer, min(found.values(), default=np.inf))
        cases = {(answer.offer, case.credit_case.value): case.total_cost for case in answer.cases}
        offers = {offer.name: offer.total_cost for offer in answer.offers or ()} or {None: answer.total_cost}
        for (name, case), cost in found.items():
            allowed = cost + 1e-7 * max(gross(answer), abs(cost))
            assert offers[name] is not None, name
            assert offers[name] <= allowed, name
            assert name != answer.offer or cases[name, case] <= allowed, case
        return min(found.values(), default=np.inf) <= answer.total_cost + 1e-7 * gross(answer)
    if refusal.code == "infeasible":
        assert not best_costs(request)
    else:
        assert refusal.errors[0]["field"] == "parameters.stock_sensitivity", refusal
        assert min(best_costs(request).values()) < -1e6 * request["parameters"]["ordering_cost"]
    return True
