from decimal import Decimal

import numpy as np
import pytest

import lotwise
from lotwise_schemas import GeneralParameters, GeneralRequest
from tests.support import HARRIS_COST, MODELS, example, fields, harris, refusal


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"credit_period": 30}, "credit_period", "credit_period_days"),
        ({"deterioration_delay": 3}, "deterioration_delay", "deterioration_delay_days"),
        *(
            ({name: 12}, name, "12% is 0.12")
            for name in ("holding_rate", "interest_charged_rate", "interest_earned_rate", "inflation_rate")
        ),
        ({"credit_period": 0.1, "credit_period_days": 30}, "credit_period", "not both"),
        ({"holding_cost": None}, "holding_cost", "holding_rate"),
        ({"salvage_fraction": 1}, "salvage_fraction", "0.4"),
        ({"shortage_cost": 0}, "shortage_cost", "leave it out"),
        ({"credit_perod": 0.1}, "credit_perod", "did you mean credit_period?"),
        ({"order_multiple": 3}, "order_multiple", "belongs in constraints"),
        *(
            ({"unit_cost": bad}, "unit_cost", "number")
            for bad in (True, "NaN", "inf", "1,200", "1e3", "", [1], float("nan"), 10**400)
        ),
    ],
)
def test_an_error_names_the_field_and_the_fix(changes, field, words):
    error = refusal(lotwise.optimize, harris(**changes))
    assert (error.code, fields(error)) == ("invalid_request", [f"parameters.{field}"])
    assert words in error.errors[0]["message"]


@pytest.mark.parametrize(
    "changes",
    [
        {"credit_period": 3},
        {"credit_period_days": 0.08},
        {"interest_charged_rate": 1.5},
        {"holding_cost": 25},
        {"deterioration_delay": 2, "deterioration_scale": 1},
    ],
)
def test_a_value_that_looks_like_a_mix_up_gets_a_warning(changes):
    (warning,) = lotwise.optimize(harris(**changes)).warnings
    assert (warning.code, next(iter(changes)) in warning.message) == ("suspect_unit", True)


def test_a_cycle_under_an_hour_gets_a_warning():
    answer = lotwise.optimize(harris(demand_shape=0.4, selling_price=5) | {"objective": "profit"})
    assert [warning.code for warning in answer.warnings] == ["short_cycle"]


@pytest.mark.parametrize("model", MODELS[1:])
def test_a_paper_takes_exactly_its_own_parameters(model):
    request = example(model)
    for name in request["parameters"]:
        rest = {key: value for key, value in request["parameters"].items() if key != name}
        assert fields(refusal(lotwise.optimize, request | {"parameters": rest})) == [
            f"parameters.{name.removesuffix('_days')}"
        ]
    foreign = request | {"parameters": request["parameters"] | {"interest_earned_until": "stockout"}}
    assert "general" in refusal(lotwise.optimize, foreign).message


def test_what_may_stand_in_for_a_papers_parameter():
    request = example("quadratic_demand")
    parameters = request["parameters"] | {"holding_cost": None, "holding_rate": 0.3, "credit_period_days": None}
    answer = lotwise.optimize(request | {"parameters": parameters, "payment_terms": "net 30"})
    assert answer.total_cost == pytest.approx(275.3657708)


def test_python_callers_may_use_their_own_types():
    typed = GeneralRequest(model="general", parameters=GeneralParameters(**harris()["parameters"]))
    for request in (typed, harris(ordering_cost=np.int64(8), holding_cost=Decimal("0.225"))):
        assert lotwise.optimize(request).total_cost == pytest.approx(HARRIS_COST)
    assert lotwise.batch({"items": [typed]}).results[0].result.total_cost == pytest.approx(HARRIS_COST)


@pytest.mark.parametrize(
    "extra",
    [
        {"offers": [{"name": "2% off", "unit_cost": 0.02}]},
        {"offers": [{"name": "slow", "credit_period_days": 0.16}]},
        {"lead_time_days": 0.02},
    ],
)
def test_a_mix_up_outside_the_parameters_gets_a_warning(extra):
    assert [warning.code for warning in lotwise.optimize(harris() | extra).warnings] == ["suspect_unit"]


def test_a_policy_in_days_given_as_years_gets_a_warning():
    assert "cycle_days" in lotwise.evaluate({"item": harris(), "policy": {"cycle_time": 14}}).warnings[0].message


@pytest.mark.parametrize("name", ["lost_sale_cost", "deterioration_delay_days"])
def test_a_parameter_with_no_effect_gets_a_warning(name):
    assert [warning.code for warning in lotwise.optimize(harris(**{name: 3})).warnings] == ["unused_parameter"]
