"""Where there is no order to place, the words must name the right cause."""

import pytest

import lotwise
from tests.cycle.items import limited
from tests.support import fields, harris, refusal

STOCK_EARNS = {"stock_sensitivity": 1, "interest_earned_rate": 0.4, "interest_earned_until": "stockout"}


@pytest.mark.parametrize(
    ("item", "words"),
    [
        (harris(ordering_cost=1e5), "default horizon of 1825 days, because ordering costs more"),
        (harris(shortage_cost=0.01, backlog_impatience=100), "because losing most sales"),
        (harris(selling_price=5, **STOCK_EARNS), "because a larger stock earns more"),
        (harris(selling_price=5, stock_sensitivity=1) | {"objective": "profit"}, "because a larger stock earns more"),
        (harris(selling_price=5, ordering_cost=1e5) | {"objective": "profit"}, "because ordering costs more"),
        (harris(ordering_cost=1e5, demand_slope=-1300), "end of demand, 365 days"),
        (limited(harris(ordering_cost=1e5), order_multiple=1000), "the last order multiple"),
        (limited(harris(ordering_cost=1e5, demand_slope=-1300), order_multiple=100), "end of demand, 365 days"),
    ],
)
def test_a_cost_that_keeps_falling_is_explained(item, words):
    (warning,) = lotwise.optimize(item).warnings
    assert (warning.code, words in warning.message) == ("horizon_limited", True)
    assert ("order multiple" in warning.message) == ("constraints" in item)


@pytest.mark.parametrize(("shape", "words"), [(1, "Check the units"), (0.9, "spike in demand")])
def test_a_short_cycle_is_explained(shape, words):
    (warning,) = lotwise.optimize(harris(ordering_cost=1e-7, demand_shape=shape)).warnings
    assert words in warning.message


@pytest.mark.parametrize(
    ("item", "words"),
    [
        (limited(harris(), credit_case="due_after_stockout"), "due after 0 days); leave it out"),
        (
            limited(harris(credit_period=2, demand_slope=-1300), credit_case="due_before_stockout"),
            "(payment is due after 730 days) before demand falls to 0, 365 days after",
        ),
        (limited(harris(demand_slope=-1300), min_cycle_days=400), "min_cycle_days = 400 before demand falls to 0"),
        (limited(min_cycle_days=2000), "within the default horizon of 1825 days"),
        (limited(min_order_quantity=1e6), "however far max_cycle_days is raised"),
        (limited(min_cycle_days=30, max_cycle_days=20), "= 30 and max_cycle_days = 20 together"),
        (limited(harris(demand_slope=-1300), min_cycle_days=30, shelf_life_days=20), "together"),
    ],
)
def test_a_conflict_is_explained(item, words):
    assert words in refusal(lotwise.optimize, item).message


@pytest.mark.parametrize("name", ["demand_slope", "demand_curvature"])
def test_negative_demand_is_blamed_on_its_term(name):
    assert fields(refusal(lotwise.optimize, harris(demand_shape=4, **{name: -1}))) == [f"parameters.{name}"]


@pytest.mark.parametrize(
    ("item", "field"),
    [
        (harris(selling_price=5, stock_sensitivity=1000) | {"objective": "profit"}, "parameters.stock_sensitivity"),
        (harris(deterioration_scale=1e200), "parameters"),
    ],
)
def test_an_optimum_out_of_reach_is_blamed_on_its_cause(item, field):
    assert fields(refusal(lotwise.optimize, item)) == [field]


def test_nothing_is_said_of_parameters_that_have_their_effect():
    item = harris(shortage_cost=5, backlog_impatience=1, lost_sale_cost=2, deterioration_scale=1, salvage_fraction=0.5)
    assert lotwise.optimize(item).warnings == []
