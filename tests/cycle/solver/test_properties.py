import json
import math
from collections import Counter

import pytest
from hypothesis import assume, given, note
from hypothesis import strategies as st

import lotwise
from lotwise_schemas import Constraints, GeneralParameters
from lotwise_schemas.numbers import numbers_of
from tests.reference.items import random_request
from tests.reference.judge import assert_true_and_feasible, gross
from tests.support import fields

MONEY = (
    "ordering_cost",
    "unit_cost",
    "selling_price",
    "holding_cost",
    "holding_cost_slope",
    "shortage_cost",
    "lost_sale_cost",
)
requests = st.integers(0, 10**9).map(random_request)


def solved(request, **parameters):
    try:
        return lotwise.optimize(request | {"parameters": request["parameters"] | parameters})
    except lotwise.LotwiseError:
        assume(False)


@given(st.integers(0, 10**9), st.booleans())
def test_units_balance_and_components_sum(seed, purchasing):
    answer = solved(random_request(seed, purchasing))
    units = answer.quantities
    assert answer.order_quantity == pytest.approx(units.sold + units.deteriorated, rel=1e-9)
    assert answer.order_quantity == pytest.approx(units.max_stock + units.backordered, rel=1e-9)
    assert answer.total_cost == pytest.approx(sum(dict(answer.costs).values()), rel=0, abs=1e-12 * gross(answer))


@given(requests, st.floats(1, 10))
def test_longer_credit_never_costs_more(request, factor):
    period = request["parameters"].get("credit_period", 0)
    short, long = solved(request), solved(request, credit_period=min(period * factor + 1e-4, 5))
    assert long.total_cost <= short.total_cost + 1e-9 * gross(short)


@given(requests, st.sampled_from([0.01, 7.3, 1000]))
def test_scaling_money_scales_the_cost_alone(request, factor):
    plain = solved(request)
    scaled = solved(request, **{name: factor * value for name, value in request["parameters"].items() if name in MONEY})
    assert scaled.total_cost / factor == pytest.approx(plain.total_cost, rel=0, abs=1e-10 * gross(plain))
    assert scaled.cycle_time == pytest.approx(plain.cycle_time, rel=1e-6)


@given(requests, st.floats(0.05, 20), st.floats(0, 1))
def test_no_policy_beats_the_optimum(request, stretch, share):
    best = solved(request)
    cycle = min(best.cycle_time * stretch, 5)
    policy = {"cycle_time": cycle, "stockout_time": cycle * (share if "shortage_cost" in request["parameters"] else 1)}
    try:
        saving = lotwise.evaluate({"item": request, "policy": policy}).saving
    except lotwise.LotwiseError:  # past the end of demand
        assume(False)
    assert saving >= -1e-9 * gross(best)


def anywhere(number):
    """The whole accepted range, evenly in the exponent, and its ends."""
    exponents = st.floats(math.log10(max(number.low, 1e-300)), math.log10(number.high))
    near_one = st.floats(-6, min(6, math.log10(number.high)))
    sizes = (exponents | near_one).map(lambda e: min(max(10**e, number.low), number.high))
    signed = st.tuples(sizes, st.sampled_from([1, -1] if number.low < 0 else [1])).map(math.prod)
    return signed | st.sampled_from([number.low, number.high])


def any_of(model, required, left_out=()):
    numbers = {name: anywhere(number) for name, number in numbers_of(model).items() if name not in left_out}
    return st.fixed_dictionaries({name: numbers.pop(name) for name in required}, optional=numbers)


extreme_requests = st.fixed_dictionaries(
    {
        "model": st.just("general"),
        "parameters": any_of(
            GeneralParameters,
            ("ordering_cost", "unit_cost", "demand_rate", "holding_cost", "selling_price"),
            ("credit_period_days", "deterioration_delay_days"),
        ),
        "lead_time_days": st.floats(0, 3650),
    },
    optional={"constraints": any_of(Constraints, ()), "objective": st.just("profit")},
)


def is_ordinary(request):
    """Whether every number that is not 0 lies within a factor of 1,000 of 1."""
    numbers = [*request["parameters"].values(), *request.get("constraints", {}).values()]
    return all(1e-3 <= abs(number) <= 1e3 for number in numbers if number)


def demand_ends_at_once(parameters):
    """Within 1e-30 years. Above a shape of 2, a negative term outweighs the power close enough to 0."""
    k, t = parameters.get("demand_shape", 1), 1.01e-30
    trend = parameters.get("demand_slope", 0) * t + parameters.get("demand_curvature", 0) * t * t
    return k >= 2 or parameters["demand_rate"] * k * t ** (k - 1) + trend <= 0


def check_refusal(request, error):
    """Every request here is within the declared bounds, so each refusal needs a reason in the model."""
    parameters, named = request["parameters"], fields(error)
    if error.code == "infeasible":
        given = {f"constraints.{name}" for name, value in request["constraints"].items() if value}
        assert named
        assert set(named) <= given | {"constraints.max_cycle_days"}
        assert given & set(named)
    elif named == ["parameters.stock_sensitivity"]:
        assert parameters["stock_sensitivity"] > 0
    elif named in (["parameters.demand_slope"], ["parameters.demand_curvature"]):
        assert parameters[named[0].removeprefix("parameters.")] < 0
        assert demand_ends_at_once(parameters)
    else:
        assert (named, "beyond what can be computed" in error.message) == (["parameters"], True)
        assert not is_ordinary(request)


def test_extreme_numbers_give_a_right_answer_or_a_reasoned_refusal():
    outcomes = Counter()

    @given(extreme_requests)
    def check(request):
        note(json.dumps(request))
        try:
            answer = lotwise.optimize(request)
        except lotwise.LotwiseError as error:
            check_refusal(request, error)
            outcomes[error.code] += 1
            return
        outcomes["answered"] += 1
        json.dumps(answer.model_dump(mode="json"), allow_nan=False)
        if request["parameters"].get("deterioration_shape", 1) >= 0.1:  # the reference's own limit
            assert_true_and_feasible(request, answer)

    check()
    assert outcomes["answered"] > 0.5 * outcomes.total()
    assert outcomes["invalid_request"] < 0.25 * outcomes.total()
