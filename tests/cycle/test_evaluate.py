import pytest

import lotwise
from tests.cycle.items import BREAKS, limited
from tests.reference.cost import Item
from tests.reference.items import random_of_any_kind
from tests.reference.judge import gross, offer_named
from tests.support import example, fields, harris, refusal


@pytest.mark.parametrize(
    "policy", [{"order_quantity": 520}, {"cycle_time": 0.4}, {"cycle_days": 146, "stockout_time": 0.4}]
)
def test_evaluate_takes_the_best_offer_that_the_policy_qualifies_for(policy):
    item = limited(harris(holding_cost=None, holding_rate=0.3), order_multiple=100, min_cycle_days=150) | {
        "offers": BREAKS
    }
    result = lotwise.evaluate({"item": item, "policy": policy})
    cost = 8 / 0.4 + 0.3 * 0.72 * 260 - 0.03 * 1300
    assert (result.policy.offer, result.policy.total_cost) == ("from 400", pytest.approx(cost))
    assert result.saving == pytest.approx(cost - 3.6)
    assert result.violations == ["order_multiple", "min_cycle_days"]


@pytest.mark.parametrize(
    "policy", [{"order_quantity": 520, "stockout_days": 109.5}, {"cycle_time": 0.4, "stockout_time": 0.3}]
)
def test_evaluate_with_a_shortage(policy):
    result = lotwise.evaluate({"item": harris(shortage_cost=5), "policy": policy})
    assert result.policy.total_cost == pytest.approx((8 + 1300 * (0.225 * 0.3**2 + 5 * 0.1**2) / 2) / 0.4)


def test_the_optimum_evaluates_to_itself():
    item = example("general")
    result = lotwise.evaluate({"item": item, "policy": {"cycle_time": lotwise.optimize(item).cycle_time}})
    assert (result.policy.offer, result.violations, result.saving) == ("pallet", [], pytest.approx(0, abs=1e-8))


@pytest.mark.parametrize(
    ("item", "policy", "field"),
    [
        (harris(), {}, "policy"),
        (harris(), {"cycle_time": 1, "order_quantity": 1}, "policy"),
        (harris(), {"cycle_time": 1, "stockout_time": 0.5}, "policy.stockout_time"),
        (harris(shortage_cost=1), {"cycle_time": 1, "stockout_days": 400}, "policy.stockout_days"),
        (harris(shortage_cost=1), {"order_quantity": 10, "stockout_time": 1}, "policy.order_quantity"),
        (harris(demand_slope=-1300), {"cycle_days": 400}, "policy.cycle_days"),
        (harris(unit_cost=None), {"cycle_time": 1}, "item.parameters.unit_cost"),
        (harris() | {"payment_terms": "soon"}, {"cycle_time": 1}, "item.payment_terms"),
    ],
)
def test_evaluate_refuses(item, policy, field):
    assert fields(refusal(lotwise.evaluate, {"item": item, "policy": policy})) == [field]


# This policy orders 520 every 146 days, and its stock lasts 73.
SHORT = {"cycle_days": 146, "stockout_days": 73}


@pytest.mark.parametrize(
    ("name", "kept", "broken"),
    [
        ("min_order_quantity", 520, 520.001),
        ("max_order_quantity", 520, 519.999),
        ("order_multiple", 130, 130.001),
        ("shelf_life_days", 73, 72.999),
        ("min_cycle_days", 146, 146.001),
        ("max_cycle_days", 146, 145.999),
    ],
)
def test_each_limit_is_held_to_its_own_figure(name, kept, broken):
    for limit, expected in ((kept, []), (broken, [name])):
        item = limited(harris(shortage_cost=5), **{name: limit})
        assert lotwise.evaluate({"item": item, "policy": SHORT}).violations == expected


@pytest.mark.parametrize(
    ("case", "days", "is_broken"),
    [
        ("due_before_stockout", 73, False),
        ("due_before_stockout", 73.001, True),
        ("due_after_stockout", 73, False),
        ("due_after_stockout", 72.999, True),
    ],
)
def test_the_credit_case_is_held_to_the_stockout_and_the_last_payment(case, days, is_broken):
    payments = [{"share": 0.5, "days": 20}, {"share": 0.5, "days": days + 10}]
    item = limited(harris(shortage_cost=5, customer_credit_days=10), credit_case=case) | {"payments": payments}
    assert lotwise.evaluate({"item": item, "policy": SHORT}).violations == ["credit_case"] * is_broken


@pytest.mark.parametrize(
    ("ordering_cost", "policy", "warned"),
    [
        (0.08, {"cycle_time": 1}, True),  # the optimum is 0.0234 years
        (0.08, {"cycle_time": 0.99}, False),
        (0.08, {"cycle_days": 365}, False),
        (8, {"cycle_time": 4.6}, False),  # the optimum is 0.234 years
        (8, {"cycle_time": 4.7}, True),
    ],
)
def test_a_cycle_time_that_looks_like_days_draws_a_warning(ordering_cost, policy, warned):
    warnings = lotwise.evaluate({"item": harris(ordering_cost=ordering_cost), "policy": policy}).warnings
    assert [warning.code for warning in warnings] == ["suspect_unit"] * warned


def test_a_refusal_blames_the_stockout_time_only_where_one_was_given():
    item = harris(shortage_cost=1, demand_slope=-1300)
    for policy, blamed in (({"order_quantity": 10, "stockout_time": 0.5}, True), ({"order_quantity": 1e6}, False)):
        assert ("stock-out time" in refusal(lotwise.evaluate, {"item": item, "policy": policy}).message) == blamed


@pytest.mark.parametrize("seed", range(30))
def test_a_policy_costs_what_the_reference_says_whether_given_by_cycle_or_by_quantity(seed):
    request = random_of_any_kind(seed) | {"constraints": {}}
    best = lotwise.optimize(request)
    cycle, stockout = 0.7 * best.cycle_time, 0.7 * best.stockout_time
    short = {"stockout_time": stockout} if stockout < cycle else {}
    priced = lotwise.evaluate({"item": request, "policy": {"cycle_time": cycle, **short}}).policy
    costs, _ = Item(request, offer_named(request, priced.offer)).price(stockout, cycle)
    assert dict(priced.costs) == pytest.approx(costs, rel=0, abs=1e-8 * gross(priced))
    again = lotwise.evaluate({"item": request, "policy": {"order_quantity": priced.order_quantity, **short}}).policy
    assert again.order_quantity == priced.order_quantity
    assert again.total_cost <= priced.total_cost + 1e-8 * gross(priced)  # another cycle may order as much
    assert short or again.cycle_time == pytest.approx(cycle, rel=1e-8)
