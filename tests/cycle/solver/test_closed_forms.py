from math import exp, sqrt

import pytest
from scipy.special import lambertw

import lotwise
from tests.support import HARRIS_COST, example, fields, harris, refusal

A, h, a, C = 8, 0.225, 1300, 0.75


def test_harris():
    answer = lotwise.optimize(harris())
    assert answer.total_cost == pytest.approx(HARRIS_COST, rel=1e-12)
    assert (round(answer.order_quantity, 5), round(answer.total_cost, 6)) == (304.04678, 68.410526)
    assert (answer.status, answer.warnings, answer.binding_constraints) == ("optimal", [], [])


@pytest.mark.parametrize("s", [1e-2, 5, 1e6, 1e15])
def test_backorders(s):
    answer = lotwise.optimize(harris(shortage_cost=s))
    assert answer.total_cost == pytest.approx(HARRIS_COST * sqrt(s / (h + s)), rel=1e-12)
    assert answer.order_quantity == pytest.approx(sqrt(2 * A * a / h * (h + s) / s), rel=1e-8)
    assert answer.stockout_time == pytest.approx(answer.cycle_time * s / (h + s), rel=1e-8)


def test_a_shortage_so_dear_that_a_rounding_error_of_it_would_swamp_the_cost():
    answer = lotwise.optimize(
        harris(
            holding_cost=0, shortage_cost=1e-12, backlog_impatience=1e9, lost_sale_cost=1e15, deterioration_scale=1e-200
        )
    )
    assert answer.total_cost == pytest.approx(A / 5, rel=1e-12)


def test_a_fixed_order_when_stock_lasts_a_sliver_of_the_cycle():
    """With all demand backordered, Q = a T^k fixes T, and t1 = sT/(h + s) whatever k is."""
    answer = lotwise.optimize(
        harris(holding_cost=1e9, shortage_cost=1e-3, demand_shape=0.2) | {"constraints": {"max_order_quantity": 650}}
    )
    assert (answer.cycle_time, answer.stockout_time) == pytest.approx((0.5**5, 0.5**5 * 1e-12), rel=1e-6, abs=0)


def test_backorders_textbook_figures():
    answer = lotwise.optimize(harris(shortage_cost=5))
    assert (round(answer.order_quantity, 5), round(answer.total_cost, 6)) == (310.81256, 66.921364)


@pytest.mark.parametrize(("M", "case"), [(0.05, "due_before_stockout"), (0.4, "due_after_stockout")])
def test_constant_demand_under_credit(M, case):
    P, Ic, Ie = 1.2, 0.15, 0.08
    if case == "due_before_stockout":
        cost = sqrt((2 * A + a * M**2 * (C * Ic - P * Ie)) * a * (h + C * Ic)) - C * Ic * a * M
    else:
        cost = sqrt(2 * A * a * (h + P * Ie)) - P * Ie * a * M
    answer = lotwise.optimize(
        harris(selling_price=P, credit_period=M, interest_charged_rate=Ic, interest_earned_rate=Ie)
    )
    assert answer.total_cost == pytest.approx(cost, rel=1e-12)
    assert answer.credit_case == case
    (other,) = (best for best in answer.cases if best.credit_case != case)
    assert other.cycle_time == M
    assert other.total_cost == pytest.approx(A / M + (h - P * Ie) * a * M / 2, rel=1e-12)


@pytest.mark.parametrize("rate", [0.5, 30, 4000])
def test_constant_decay(rate):
    """The cost is (A + K(e^x − 1 − x))/T with x = αT, whose minimum Lambert's W gives."""
    weight = (h + C * rate) * a / rate**2
    x = 1 + lambertw((A / weight - 1) / exp(1)).real
    answer = lotwise.optimize(harris(deterioration_scale=rate))
    assert answer.total_cost == pytest.approx(weight * rate * (exp(x) - 1), rel=1e-10)


@pytest.mark.parametrize("k", [0.1, 0.35, 2.5, 20])
def test_power_demand(k):
    cycle = (A * (k + 1) / (h * a * k * k)) ** (1 / (k + 1))
    assert lotwise.optimize(harris(demand_shape=k)).total_cost == pytest.approx(A * (k + 1) / (k * cycle), rel=1e-10)


@pytest.mark.parametrize("tiny", [0, -0.0, 1e-300, 1e-40, 1e-14])
@pytest.mark.parametrize(
    "name",
    [
        "deterioration_scale",
        "stock_sensitivity",
        "backlog_impatience",
        "inflation_rate",
        "credit_period",
        "demand_slope",
    ],
)
def test_limits(name, tiny):
    answer = lotwise.optimize(harris(shortage_cost=5, lost_sale_cost=1, interest_earned_rate=0.1, **{name: tiny}))
    assert answer.total_cost == pytest.approx(HARRIS_COST * sqrt(5 / 5.225), rel=1e-12)


def test_the_default_horizon_is_flagged_and_a_chosen_one_is_not():
    request = harris(demand_rate=1)
    answer = lotwise.optimize(request)
    assert (answer.status, answer.cycle_time, answer.warnings[0].code) == ("horizon_limited", 5, "horizon_limited")
    chosen = lotwise.optimize(request | {"constraints": {"max_cycle_days": 1825}})
    assert (chosen.status, chosen.cycle_time, chosen.binding_constraints) == ("optimal", 5, ["max_cycle_days"])
    free = lotwise.optimize(request | {"constraints": {"max_cycle_days": 36500}})
    assert free.cycle_time == pytest.approx(sqrt(2 * A / h))


@pytest.mark.parametrize(
    ("trend", "end"),
    [
        ({"demand_slope": -13000}, 0.1),
        ({"demand_curvature": -130000}, 0.1),
        ({"demand_slope": -39000, "demand_curvature": 260000}, 0.05),  # the first of two roots
        ({"demand_slope": -26000, "demand_curvature": 130000}, 0.1),  # a double root
    ],
)
def test_the_end_of_demand_is_flagged(trend, end):
    answer = lotwise.optimize(harris(**trend) | {"constraints": {"max_cycle_days": 365}})
    assert (answer.status, answer.cycle_time) == ("horizon_limited", pytest.approx(end))
    assert "end of demand" in answer.warnings[0].message


def test_never_restocking_is_flagged():
    answer = lotwise.optimize(harris(shortage_cost=0.01, backlog_impatience=50, lost_sale_cost=0.001))
    assert answer.status == "horizon_limited"
    assert "lost_sale_cost" in answer.warnings[0].message


def test_stock_that_earns_more_than_it_costs():
    long = example("stock_dependent_demand") | {"constraints": {"max_cycle_days": 3650}}
    assert lotwise.optimize(long).total_cost < 0
    runaway = harris(selling_price=2, stock_sensitivity=200) | {"objective": "profit"}
    assert fields(refusal(lotwise.optimize, runaway)) == ["parameters.stock_sensitivity"]


@pytest.mark.parametrize(
    "trend",
    [
        {"demand_shape": 2.5, "demand_slope": -1e-9},
        {"demand_shape": 2, "demand_slope": -2600},
        {"demand_shape": 4, "demand_curvature": -1},
    ],
)
def test_demand_negative_from_the_start_is_refused(trend):
    assert fields(refusal(lotwise.optimize, harris(**trend))) == [f"parameters.{list(trend)[1]}"]


@pytest.mark.parametrize("more", [{}, {"shortage_cost": 1e9, "demand_shape": 0.1, "unit_cost": 1e-12}])
def test_stock_that_spoils_at_once_is_refused_and_not_called_infeasible(more):
    error = refusal(lotwise.optimize, harris(deterioration_scale=1e200, **more))
    assert (error.code, fields(error)) == ("invalid_request", ["parameters"])
