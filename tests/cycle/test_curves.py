from math import expm1

import pytest

from lotwise.cycle.plots import curves_body
from lotwise.runtime.settings import Settings
from tests.support import MODELS, example, harris


def test_stock_follows_decay_then_backorders():
    curves = curves_body(harris(deterioration_scale=2, shortage_cost=1), Settings())
    t1 = curves["answer"]["stockout_time"]
    for point in curves["stock"]:
        left = t1 - point["time"]
        assert point["level"] == pytest.approx(650 * expm1(2 * left) if left > 0 else 1300 * left, abs=1e-7)
    assert (curves["stock"][0]["time"], curves["stock"][-1]["time"]) == (0, curves["answer"]["cycle_time"])


def test_cost_shows_both_cases_and_what_is_not_allowed():
    request = harris(credit_period=0.15, interest_charged_rate=0.2) | {"constraints": {"shelf_life_days": 73}}
    points = curves_body(request, Settings())["cost"]
    assert {point["credit_case"] for point in points} == {"due_before_stockout", "due_after_stockout"}
    for point in points:
        T = point["cycle_time"]
        assert point["total_cost"] == pytest.approx(8 / T + 146.25 * T + 97.5 * max(T - 0.15, 0) ** 2 / T)
        assert point["feasible"] == (T <= 0.2)


def test_a_cycle_past_its_own_limits_is_not_feasible():
    points = curves_body(harris() | {"constraints": {"min_cycle_days": 36.5, "max_cycle_days": 146}}, Settings())[
        "cost"
    ]
    assert [point["feasible"] for point in points] == [0.1 <= point["cycle_time"] <= 0.4 for point in points]
    assert (points[0]["feasible"], points[-1]["feasible"]) == (False, False)


@pytest.mark.parametrize(
    ("model", "formulation"), [(model, "exact") for model in MODELS] + [(model, "published") for model in MODELS[1:]]
)
def test_the_curve_passes_through_the_optimum(model, formulation):
    curves = curves_body(example(model) | {"formulation": formulation}, Settings())
    answer = curves["answer"]
    assert min(point["total_cost"] for point in curves["cost"] if point["feasible"]) == pytest.approx(
        answer["total_cost"]
    )
    assert curves["stock"][0]["level"] - curves["stock"][-1]["level"] == pytest.approx(answer["order_quantity"])
