"""The stored reference answers, and a seeded sample against the independent solver."""

import numpy as np
import pytest
from scipy.integrate import quad

import lotwise
from tests.reference.boxes import excess_over_best_box
from tests.reference.cost import Item
from tests.reference.items import random_credit_request, random_request
from tests.reference.judge import assert_right, assert_true_and_feasible, check_against_reference, offer_named
from tests.support import cases, harris, refusal

STORED = {name: cases(name) for name in ("general", "purchasing", "credit", "paper_rows")}
SAMPLE = STORED["general"][::10] + STORED["purchasing"][::5] + STORED["credit"][::5]
WITH_A_POLICY = [case for case in SAMPLE if case["best"]]


@pytest.mark.parametrize(("name", "line"), [(name, i) for name, rows in STORED.items() for i in range(len(rows))])
def test_stored_case(name, line):
    case = STORED[name][line]
    best = case.get("best") or case.get("exact")
    if best is None:
        assert refusal(lotwise.optimize, case["request"]).code == "infeasible"
    else:
        assert_right(case["request"], lotwise.optimize(case["request"]), best["total_cost"])


def test_one_stored_answer_can_be_beaten():
    case = STORED["purchasing"][195]
    answer = lotwise.optimize(case["request"])
    assert_true_and_feasible(case["request"], answer)
    assert answer.order_quantity == case["request"]["constraints"]["order_multiple"]
    assert answer.total_cost < 2 * case["best"]["total_cost"] < 0


@pytest.mark.parametrize("case", WITH_A_POLICY)
def test_the_reference_itself_prices_the_stored_policies(case):
    best = case["best"]
    item = Item(case["request"], offer_named(case["request"], best.get("offer")))
    with np.errstate(all="ignore"):
        costs, _ = item.price(best["stockout_time"], best["cycle_time"])
    assert costs == pytest.approx(best["costs"], rel=0, abs=1e-9 * sum(map(abs, best["costs"].values())))


@pytest.mark.parametrize("first", [0, 40, 80])
def test_unseen_items(first):
    """Each item must be right. The reference must also reach our cost on most, or it would prove little."""
    reached = [check_against_reference(random_request(seed, seed % 2 == 1)) for seed in range(first, first + 40)]
    assert sum(reached) >= 37


def test_unseen_items_with_instalments():
    reached = [check_against_reference(random_credit_request(seed)) for seed in range(6)]
    assert sum(reached) >= 5


def test_no_part_of_the_plane_beats_the_whole_with_instalments():
    assert max(excess_over_best_box(random_credit_request(seed)) for seed in range(100, 200)) <= 1e-8


@pytest.mark.parametrize("seed", [19916, 28797, 29615, 34827, 40498, 52052, 53042])
def test_a_minimum_that_hides_between_two_marks(seed):
    """The slope has one sign at both marks. A scan that never halves a step pays up to 4.3% more on these."""
    assert excess_over_best_box(random_request(seed, purchasing=seed % 2 == 1)) <= 1e-8


@pytest.mark.parametrize("seed", range(1000, 1300))
def test_no_part_of_the_plane_beats_the_whole(seed):
    assert excess_over_best_box(random_request(seed, purchasing=seed % 2 == 1)) <= 1e-8


# fmt: off
HARD = {
    "the slope vanishes at t1 = 0, where there is no demand": harris(
        ordering_cost=0.424, demand_rate=598.3, holding_cost=0.000316, demand_shape=5.27, demand_slope=2368.5,
        shortage_cost=3.24e-5, credit_period=4.58) | {"constraints": {"order_multiple": 55.6}},
    "a minimum in t1 just before demand ends": harris(
        ordering_cost=5.98e-6, unit_cost=0.03248, selling_price=0.02747, demand_rate=779.9, holding_cost=0.000729,
        credit_period=9.787e-5, interest_charged_rate=0.1578, interest_earned_rate=0.03858, demand_shape=1.215,
        interest_earned_until="stockout", demand_slope=-543576, deterioration_shape=0.4136, deterioration_scale=0.4854,
        shortage_cost=0.002373, backlog_impatience=1041, lost_sale_cost=0.014),
    "t1 is held at γ by decay that sets in abruptly": harris(
        ordering_cost=2.56e-5, unit_cost=3.12, demand_rate=1058, holding_cost=0.0299, stock_sensitivity=0.01,
        deterioration_shape=0.2058, deterioration_scale=0.775, deterioration_delay=0.000782, shortage_cost=0.03856),
    "stock sells thousands of times a year as decay sets in": harris(
        ordering_cost=25.3, unit_cost=0.0289, demand_rate=1.03, holding_cost=0.08, deterioration_scale=0.06,
        deterioration_shape=0.826, deterioration_delay=0.00231, stock_sensitivity=6180),
    "with no credit, case II is all backorders in a very short cycle": harris(shortage_cost=5000),
}
# fmt: on


@pytest.mark.parametrize("name", HARD)
def test_hard_item(name):
    assert check_against_reference(HARD[name])


@pytest.mark.parametrize("shape", [0.01, 0.04])
@pytest.mark.parametrize("delay", [0, 0.01])
def test_a_shape_too_small_for_the_reference(shape, delay):
    """Deterioration is C (I(0) − aT) here, which needs no singular integrand."""
    answer = lotwise.optimize(harris(deterioration_scale=0.04, deterioration_shape=shape, deterioration_delay=delay))
    cycle = answer.cycle_time
    spoiled = quad(lambda age: 1300 * np.expm1(0.04 * age**shape), 0, cycle - delay, epsabs=0, epsrel=1e-12, limit=200)[
        0
    ]
    assert answer.order_quantity == pytest.approx(1300 * cycle + spoiled, rel=1e-10)
    assert answer.costs.deterioration == pytest.approx(0.75 * spoiled / cycle, rel=1e-9)
