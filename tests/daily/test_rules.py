from datetime import timedelta
from itertools import product

import numpy as np
import pytest
from scipy import stats

import lotwise
from tests.daily.chain import Chain, following_rule
from tests.daily.plain_shelf import PlainShelf
from tests.daily.shop import TODAY, codes, counts, history, item, rule, weekly
from tests.support import cases

SMALL = cases("daily_optima")


def exactly(one, levels):
    return Chain(one).long_run(following_rule(levels, one["constraints"]))


@pytest.mark.parametrize("case", SMALL, ids=[case["name"] for case in SMALL])
def test_small_items(case):
    one, best = case["item"], case["best_rule"]
    assert exactly(one, best).total_cost == pytest.approx(best["total_cost"], rel=1e-4), "the judge itself"
    found = rule(one)
    exact = exactly(one, dict(found))
    assert exact.total_cost <= 1.01 * best["total_cost"]
    assert found.expected.total_cost == pytest.approx(exact.total_cost, rel=0.02)
    assert abs(found.expected.total_cost - exact.total_cost) < 4 * found.expected.standard_error
    assert found.expected.fill_rate == pytest.approx(exact.fill_rate, abs=0.003)


def poisson_item(mean, lead_time, costs, **constraints):
    chances = stats.poisson(mean).pmf(range(int(4 * mean) + 9))
    demand = {"probabilities": (chances / chances.sum()).tolist()}
    costs = {"holding_cost": 0} | costs
    return item(costs=costs, constraints={"order_multiple": 1} | constraints, lead_time_days=lead_time, demand=demand)


@pytest.mark.parametrize("style", ["min_max", "fixed_quantity"])
@pytest.mark.parametrize(
    ("one", "points", "sizes"),
    [
        (poisson_item(2, 1, {"ordering_cost": 1}, shelf_life_days=2, min_fill_rate=0.9), range(2, 9), range(1, 8)),
        (poisson_item(3, 1, {"ordering_cost": 6, "holding_cost": 200}, order_multiple=3), range(8), range(3, 15)),
        (
            poisson_item(1 / 14, 2, {"ordering_cost": 0.3, "selling_price": 2}, min_fill_rate=0.99),
            range(3),
            range(2, 10),
        ),
    ],
)
def test_against_every_rule_nearby(one, points, sizes, style):
    def levels(point, size):
        return {"reorder_point": point} | (
            {"order_up_to": point + size} if style == "min_max" else {"order_quantity": size}
        )

    asked = one["constraints"].get("min_fill_rate", 0)
    tried = [exactly(one, levels(point, size)) for point, size in product(points, sizes)]
    exact = exactly(one, dict(rule(one, style=style)))
    assert exact.fill_rate >= asked - 0.003
    assert exact.total_cost <= 1.01 * min(other.total_cost for other in tried if other.fill_rate >= asked + 0.001)


@pytest.mark.parametrize("case", cases("daily_rhythms"))
def test_rules_that_lock_into_a_rhythm(case):
    """Each has another rule that looks best over some weeks, and costs far more in the long run."""
    found = rule(case["item"])
    exact = exactly(case["item"], dict(found)).total_cost
    assert exact <= 1.01 * exactly(case["item"], case["best_rule"]).total_cost
    assert found.expected.total_cost == pytest.approx(exact, rel=0.02)


def plainly_simulated(one, levels, days=3000):
    shelf, demand = PlainShelf(one, TODAY), one["demand"]
    shape = (demand["daily_mean"] / demand["daily_sd"]) ** 2
    for offset, wanted in enumerate(np.random.default_rng(0).gamma(shape, demand["daily_mean"] / shape, days)):
        today = TODAY + timedelta(offset)
        shelf.deliver(today)
        if quantity := shelf.rule_order(levels):
            shelf.order(today, quantity)
        shelf.sell(today, wanted)
        shelf.evening(today)
    return sum(shelf.yearly_costs(days).values())


def test_a_rule_far_below_the_weekends_lead_time_is_found():
    """The wait is two days, and four over a weekend. The levels to match are the best of a random search."""
    costs = {"selling_price": 2.3, "ordering_cost": 1.2, "holding_rate": 0.3, "freshest_first_share": 0.6}
    weekdays = ["mon", "tue", "wed", "thu", "fri"]
    one = item(12, 1.8, {"shelf_life_days": 5}, costs, lead_time_days=2, delivery_weekdays=weekdays)
    found = rule(one)
    ours = plainly_simulated(one, {"reorder_point": found.reorder_point, "order_up_to": found.order_up_to})
    assert ours < 1.05 * plainly_simulated(one, {"reorder_point": 32, "order_up_to": 67})


def test_a_lead_time_of_many_lives_is_served():
    """With no chance, any rule that orders each 8 days' demand in time costs the fees and the holding."""
    found = rule(item(20, 0, {"shelf_life_days": 10}, {"ordering_cost": 5}, lead_time_days=120))
    assert found.expected.fill_rate > 0.97
    assert found.expected.total_cost < 365 / 8 * 5 + 0.5 * 80


CREDIT = {"credit_period_days": 30, "interest_charged_rate": 0.12, "interest_earned_rate": 0.04}


@pytest.mark.parametrize(
    ("mean", "costs", "constraints", "lead_time"),
    [
        (140, {"ordering_cost": 45} | CREDIT, {}, 3),
        (
            140,
            {"ordering_cost": 200, "deterioration_scale": 8, "deterioration_shape": 2} | CREDIT,
            {"order_multiple": 24},
            3,
        ),
        (2.5, {"ordering_cost": 60}, {}, 90),
        (100_000, {"ordering_cost": 30_000}, {"shelf_life_days": 16}, 0),
    ],
)
def test_steady_demand_agrees_with_the_cycle(mean, costs, constraints, lead_time):
    one = item(mean, costs=costs, constraints=constraints, lead_time_days=lead_time)
    found = rule(one)
    cycle = {
        "model": "general",
        "parameters": one["parameters"] | {"demand_rate": 365 * mean},
        "constraints": constraints,
    }
    priced = lotwise.evaluate({"item": cycle, "policy": {"order_quantity": found.expected.mean_order_quantity}})
    assert priced.optimum.cycle_days >= 14
    assert abs(priced.saving) <= 0.01 * sum(abs(cost) for _, cost in priced.optimum.costs)
    assert found.credit_case == priced.policy.credit_case
    assert found.expected.fill_rate > 0.995


def test_one_day_bread_is_the_newsvendor():
    """A unit too few loses 1.5 and one too many 2, so the order is the 3/7 quantile."""
    bread, demand = item(80, 15, {"shelf_life_days": 1}), stats.gamma((80 / 15) ** 2, scale=15**2 / 80)
    assert rule(bread).order_up_to == pytest.approx(demand.ppf(3 / 7), abs=1.5)
    overnight = bread | {"lead_time_days": 1}
    assert rule(overnight, style="fixed_quantity").expected.mean_order_quantity == pytest.approx(
        demand.ppf(3 / 7), abs=1.5
    )
    assert "unsuited_style" in codes(rule(overnight))


def test_safety_stock_is_what_is_left_before_a_delivery():
    """Ordered up to S each day with backorders, the shelf holds S less three days' demand when a delivery comes."""
    found = rule(item(50, 10, costs={"shortage_cost": 20}, lead_time_days=2))
    assert found.order_up_to == pytest.approx(150 + stats.norm.ppf(20 / 20.5) * 10 * 3**0.5, abs=4)
    assert found.expected.cycle_days == pytest.approx(1, abs=0.01)
    assert found.safety_stock == pytest.approx(found.order_up_to - 150, abs=0.5)


def test_levels_have_no_more_digits_than_the_goods():
    weighed = np.random.default_rng(0).gamma(9, 0.4, 200)
    for quantities, digits in ((weighed.round(3), 2), (weighed.round(1), 1), (weighed.round(), 0)):
        found = rule(item(constraints={"shelf_life_days": 4}, lead_time_days=1, sales=history(quantities)))
        assert [round(level, digits) for level in (found.reorder_point, found.order_up_to)] == [
            found.reorder_point,
            found.order_up_to,
        ]
    packed = item(constraints={"order_multiple": 0.1}, costs={"ordering_cost": 1}, sales=history(weighed))
    assert len(repr(rule(packed, style="fixed_quantity").order_quantity).partition(".")[2]) == 1


def test_the_best_offer_is_taken():
    """The pallet saves 0.15 × 21,900 a year, for some 450 of holding. The truck's four years of stock cost far more."""
    offers = [
        {"name": "pallet", "unit_cost": 1.85, "min_order_quantity": 2000},
        {"name": "truck", "unit_cost": 1.84, "min_order_quantity": 90_000},
    ]
    found = rule(item(60, 30, offers=offers, lead_time_days=5))
    assert (found.offer, found.expected.mean_order_quantity) == ("pallet", pytest.approx(2000, rel=0.05))
    assert found.expected.costs.purchase_saving == pytest.approx(-0.15 * 60 * 365, rel=0.01)


def test_order_days_are_kept():
    found = rule(item(sales=history(counts(weekly(40, 140))), order_weekdays=["wed"], lead_time_days=1))
    assert found.expected.cycle_days == pytest.approx(7, rel=0.01)
    assert found.expected.mean_order_quantity == pytest.approx(280, rel=0.05)


@pytest.mark.parametrize(
    ("one", "field", "words"),
    [
        (item(60, 0, {"max_order_quantity": 45, "min_fill_rate": 0.95}), "min_fill_rate", "can be had is 0.75"),
        (item(60, 5, {"max_order_quantity": 45}, {"shortage_cost": 9}), "max_order_quantity", "grow without end"),
        (item(60, 5, {"max_order_quantity": 10, "order_multiple": 12}), "max_order_quantity", "order_multiple"),
    ],
)
def test_what_is_out_of_reach_is_infeasible(one, field, words):
    error = lotwise.rules({"items": [one]}).results[0].error
    assert (error.code, error.errors[0].field) == ("infeasible", f"constraints.{field}")
    assert words in error.message


def test_what_does_not_pay_is_never_ordered():
    found = rule(item(1, 1, {"shelf_life_days": 2, "order_multiple": 24}))
    assert (found.reorder_point, found.order_up_to, codes(found)) == (-1, 0, ["not_worth_stocking"])
    assert found.expected.total_cost == pytest.approx(1.5 * 365, rel=0.01)


def test_goods_that_cost_nothing_to_hold_are_flagged():
    assert codes(rule(item(60, costs={"holding_rate": 0, "ordering_cost": 5}))) == ["horizon_limited"]
