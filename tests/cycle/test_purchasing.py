from math import expm1, log, sqrt

import pytest

import lotwise
from tests.cycle.items import BREAKS, limited
from tests.reference.judge import assert_true_and_feasible
from tests.support import MODELS, example, fields, harris, refusal


def test_price_breaks_in_either_order():
    item = harris(holding_cost=None, holding_rate=0.3)
    answer = lotwise.optimize(item | {"offers": BREAKS})
    assert (answer.order_quantity, answer.offer) == (800, "from 800")
    assert answer.total_cost + 1300 * 0.75 == pytest.approx(978.60, abs=1e-9)
    assert [offer.name for offer in answer.offers] == [None, "from 400", "from 800"]
    assert answer.offers[1].total_cost == pytest.approx(8 * 1300 / 400 + 0.3 * 0.72 * 200 - 0.03 * 1300)
    assert lotwise.optimize(item | {"offers": BREAKS[::-1]}) == answer


def test_tied_offers_do_not_depend_on_their_order():
    twins = [{"name": "b", "unit_cost": 0.7}, {"name": "a", "unit_cost": 0.7}, {"name": "same as listed"}]
    assert {lotwise.optimize(harris() | {"offers": offers}).offer for offers in (twins, twins[::-1])} == {"a"}
    assert lotwise.optimize(harris() | {"offers": twins[2:]}).offer is None


def test_a_constraint_that_blocks_an_offer_is_named():
    answer = lotwise.optimize(limited(max_order_quantity=700) | {"offers": BREAKS})
    assert [offer.feasible for offer in answer.offers] == [True, True, False]
    assert (answer.order_quantity, answer.binding_constraints) == (400, ["max_order_quantity"])


@pytest.mark.parametrize("shortage", [None, 50])
@pytest.mark.parametrize(
    ("demand", "constraints", "quantity", "binding"),
    [
        (
            100,
            {"min_order_quantity": 110.2311, "order_multiple": 0.001},
            110.232,
            {"min_order_quantity", "order_multiple"},
        ),
        (1300, {"max_order_quantity": 20, "order_multiple": 3}, 18, {"max_order_quantity", "order_multiple"}),
        (1300, {"max_order_quantity": 0.3, "order_multiple": 0.1}, 0.3, {"max_order_quantity"}),
        (1300, {"order_multiple": 210}, 420, {"order_multiple"}),  # 304 is nearer to 210, which costs more
        (
            1300,
            {"min_order_quantity": 500, "max_order_quantity": 500},
            500,
            {"min_order_quantity", "max_order_quantity"},
        ),
        (5000, {"min_order_quantity": 700, "max_cycle_days": 51.1}, 700, {"min_order_quantity", "max_cycle_days"}),
    ],
)
def test_quantities_come_back_exact(demand, constraints, quantity, binding, shortage):
    answer = lotwise.optimize(limited(harris(demand_rate=demand, shortage_cost=shortage), **constraints))
    assert (answer.order_quantity, set(answer.binding_constraints)) == (quantity, binding)


def test_limits_on_time_come_back_exact():
    assert lotwise.optimize(limited(shelf_life_days=21)).cycle_days == 21
    assert lotwise.optimize(limited(min_cycle_days=119)).cycle_days == 119
    assert lotwise.optimize(limited(shelf_life_days=500, min_order_quantity=3)).binding_constraints == []


def test_shelf_life_limits_stock_and_not_the_cycle():
    answer = lotwise.optimize(limited(harris(shortage_cost=5), shelf_life_days=36.5))
    assert answer.stockout_days == 36.5
    assert answer.cycle_time == pytest.approx(sqrt((2 * 8 / 1300 + 5.225 * 0.1**2) / 5))


@pytest.mark.parametrize(
    ("constraints", "words"),
    [
        (
            {"min_order_quantity": 500, "max_order_quantity": 400},
            ["min_order_quantity = 500", "max_order_quantity = 400"],
        ),
        ({"order_multiple": 100, "shelf_life_days": 7}, ["order_multiple = 100", "shelf_life_days = 7"]),
        ({"min_cycle_days": 30, "max_cycle_days": 20}, ["min_cycle_days = 30", "max_cycle_days = 20"]),
        ({"min_order_quantity": 10, "max_order_quantity": 11, "order_multiple": 4}, ["= 10", "= 11", "= 4"]),
        ({"credit_case": "due_after_stockout"}, ["credit_case = due_after_stockout"]),
    ],
)
def test_a_conflict_names_its_constraints_and_no_others(constraints, words):
    error = refusal(lotwise.optimize, limited(**{"max_order_quantity": 1e6, "shelf_life_days": 900} | constraints))
    assert (error.code, set(fields(error))) == ("infeasible", {f"constraints.{name}" for name in constraints})
    assert all(word in error.message for word in words)


def test_a_minimum_that_outlasts_the_default_horizon():
    error = refusal(lotwise.optimize, limited(min_order_quantity=7000))
    assert (error.code, "raise max_cycle_days" in error.message) == ("infeasible", True)
    assert lotwise.optimize(limited(min_order_quantity=7000, max_cycle_days=2000)).order_quantity == 7000


@pytest.mark.parametrize("model", MODELS)
def test_every_model_takes_constraints_and_offers(model):
    request = example(model)
    pack = float(f"{lotwise.optimize(request).order_quantity / 3.4:.2g}")
    request |= {"constraints": {"order_multiple": pack}, "offers": [{"name": "slow", "credit_period_days": 120}]}
    answer = lotwise.optimize(request)
    assert answer.offer == "slow"
    assert_true_and_feasible(request, answer)


@pytest.mark.parametrize(("days", "point"), [(36.5, 500), (0, 0), (7.3, 100), (29.2, 400), (365, 5000)])
def test_reorder_point(days, point):
    answer = lotwise.optimize(harris(ordering_cost=32, holding_cost=2, demand_rate=5000) | {"lead_time_days": days})
    assert (answer.order_quantity, answer.reorder_point) == (pytest.approx(400), pytest.approx(point, abs=1e-6))


def test_reorder_point_follows_decay():
    answer = lotwise.optimize(harris(deterioration_scale=3) | {"lead_time_days": 7.3})
    assert answer.reorder_point == pytest.approx(1300 / 3 * expm1(3 * 0.02))


def test_reorder_point_during_a_shortage():
    answer = lotwise.optimize(
        harris(shortage_cost=0.2, backlog_impatience=2, lost_sale_cost=0.05) | {"lead_time_days": 3.65}
    )
    wait = answer.cycle_time - answer.stockout_time
    assert wait > 0.01
    assert answer.reorder_point == pytest.approx(-1300 / 2 * log((1 + 2 * wait) / (1 + 2 * 0.01)))


def test_profit_counts_the_sales_that_stock_brings():
    item = harris(selling_price=1, stock_sensitivity=0.5)
    cost, profit = lotwise.optimize(item), lotwise.optimize(item | {"objective": "profit"})
    assert profit.order_quantity > 1.3 * cost.order_quantity
    assert profit.costs.margin == pytest.approx(-0.25 * profit.quantities.sold / profit.cycle_time)
    assert fields(refusal(lotwise.optimize, harris() | {"objective": "profit"})) == ["parameters.selling_price"]
    assert "general" in refusal(lotwise.optimize, example("weibull_demand") | {"objective": "profit"}).message


def test_a_discount_is_an_offer():
    item = harris(interest_charged_rate=0.1, interest_earned_rate=0.05)
    offer = {"name": "2/10", "unit_cost": 0.735, "credit_period_days": 10}
    spelled = lotwise.optimize(
        item | {"parameters": item["parameters"] | {"credit_period_days": 30}, "offers": [offer]}
    )
    typed = lotwise.optimize(item | {"payment_terms": "2/10 net 30"})
    assert (typed.offer, typed.total_cost) == ("2/10", pytest.approx(spelled.total_cost, rel=1e-12))
    assert [w.code for w in lotwise.optimize(item | {"payment_terms": "EOM"}).warnings] == ["end_of_month_terms"]
    assert fields(refusal(lotwise.optimize, item | {"payment_terms": "2/10 net 30", "offers": [offer]})) == [
        "offers.0.name"
    ]
