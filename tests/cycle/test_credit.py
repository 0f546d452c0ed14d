"""Instalments, advances, customer credit and an offer's own ordering cost, against closed forms for Harris's item."""

from math import sqrt

import pytest

import lotwise
from lotwise.cycle.plots import curves_body
from lotwise.runtime.settings import Settings
from tests.cycle.items import limited
from tests.support import HARRIS_COST, example, fields, harris, refusal

RATES = {"selling_price": 1.5, "interest_charged_rate": 0.2, "interest_earned_rate": 0.1}
CHARGED, EARNED = 0.75 * 0.2 * 1300, 1.5 * 0.1 * 1300  # C Ic a, and P Ie a
DEPOSIT = [{"share": 0.3, "days": -20}, {"share": 0.2, "days": 30}, {"share": 0.5, "days": 150}]
FREE_FREIGHT = {"name": "free freight", "ordering_cost": 0}


def interest(T, m):
    if m < 0:
        return CHARGED * (T / 2 - m)
    if m > T:
        return -EARNED * (m - T / 2)
    return (CHARGED * (T - m) ** 2 - EARNED * m**2) / (2 * T)


def yearly_cost(T, payments, customer_days=0):
    owed = sum(payment["share"] * interest(T, (payment["days"] - customer_days) / 365) for payment in payments)
    return 8 / T + 0.225 * 1300 * T / 2 + owed


def on_deposit(**parameters):
    return harris(**RATES, **parameters) | {"payments": DEPOSIT}


def as_read(payments):
    return [payment.model_dump() for payment in payments]


@pytest.mark.parametrize("customer_days", [0, 10, 45, 200])
def test_the_optimum_is_the_closed_forms(customer_days):
    answer = lotwise.optimize(on_deposit(customer_credit_days=customer_days))
    assert answer.total_cost == pytest.approx(yearly_cost(answer.cycle_time, DEPOSIT, customer_days), rel=1e-12)
    assert answer.total_cost <= min(yearly_cost(n / 1000, DEPOSIT, customer_days) for n in range(1, 1000)) + 1e-12
    assert as_read(answer.payments) == DEPOSIT
    assert answer.credit_case == ("due_before_stockout" if customer_days == 200 else "due_after_stockout")


@pytest.mark.parametrize("days", [10, 73, 300])
def test_evaluate_prices_each_instalment(days):
    result = lotwise.evaluate({"item": on_deposit(customer_credit_days=5), "policy": {"cycle_days": days}})
    assert result.policy.total_cost == pytest.approx(yearly_cost(days / 365, DEPOSIT, 5), rel=1e-12)
    assert as_read(result.policy.payments) == DEPOSIT


def test_the_cost_curve_passes_through_each_due_date():
    curves = curves_body(on_deposit(customer_credit_days=5), Settings())
    assert curves["credit_period"] == 145 / 365
    assert {25 / 365, 145 / 365} <= {point["cycle_time"] for point in curves["cost"]}
    for point in curves["cost"]:
        assert point["total_cost"] == pytest.approx(yearly_cost(point["cycle_time"], DEPOSIT, 5), rel=1e-12)


def test_a_sweep_varies_customer_credit_under_instalments():
    axis = {"parameter": "customer_credit_days", "values": [0, 30, 400]}
    for point in lotwise.sweep({"base": on_deposit(), "axes": [axis]}).points:
        days = point.values["customer_credit_days"]
        assert point.total_cost == pytest.approx(yearly_cost(point.cycle_time, DEPOSIT, days), rel=1e-12)
    axis = {"parameter": "credit_period_days", "values": [30]}
    assert "base's payments set" in refusal(lotwise.sweep, {"base": on_deposit(), "axes": [axis]}).message


def test_items_of_a_batch_keep_their_own_payments():
    halves = {"name": "halves", "payments": [{"share": 0.5, "days": 200}, {"share": 0.5, "days": 300}]}
    items = [on_deposit(), harris(), on_deposit() | {"offers": [halves]}, harris(**RATES) | {"payment_terms": "net 9"}]
    assert [entry.result for entry in lotwise.batch({"items": items}).results] == list(map(lotwise.optimize, items))


def test_payments_are_sorted_and_scaled():
    answer = lotwise.optimize(harris() | {"payments": [{"share": 0.333, "days": days} for days in (90, 30, 60)]})
    assert as_read(answer.payments) == [{"share": pytest.approx(1 / 3), "days": days} for days in (30, 60, 90)]


@pytest.mark.parametrize(
    ("item", "days"), [(harris(), 0), (harris(credit_period=0.2), 73), (harris(credit_period_days=29), 29)]
)
def test_a_credit_period_is_one_payment(item, days):
    assert as_read(lotwise.optimize(item).payments) == [{"share": 1, "days": days}]


def test_an_offer_keeps_what_it_leaves_out():
    offers = [{"name": "a", "unit_cost": 0.7}, {"name": "b", "credit_period_days": 400}]
    listed, a, b = lotwise.optimize(on_deposit() | {"offers": offers}).offers
    assert [(offer.unit_cost, as_read(offer.payments)) for offer in (listed, a, b)] == [
        (0.75, DEPOSIT),
        (0.7, DEPOSIT),
        (0.75, [{"share": 1, "days": 400}]),
    ]
    discount = lotwise.optimize(harris() | {"payment_terms": "2/10 net 30"}).offers[1]
    assert (discount.unit_cost, as_read(discount.payments)) == (0.735, [{"share": 1, "days": 10}])


def test_an_advance_as_text_is_paid_a_lead_time_before_delivery():
    answer = lotwise.optimize(harris(**RATES) | {"payment_terms": "30% in advance, 70% net 60", "lead_time_days": 20})
    payments = [{"share": 0.3, "days": -20}, {"share": 0.7, "days": 60}]
    assert answer.total_cost == pytest.approx(yearly_cost(answer.cycle_time, payments), rel=1e-12)


@pytest.mark.parametrize(
    ("constraints", "offer", "binding"),
    [
        ({}, {"min_order_quantity": 130}, []),
        ({"min_order_quantity": 130}, {}, ["min_order_quantity"]),
        ({"order_multiple": 130}, {}, ["order_multiple"]),
        ({"min_cycle_days": 36.5}, {}, ["min_cycle_days"]),
    ],
)
def test_with_free_freight_the_least_allowed_order_is_best(constraints, offer, binding):
    answer = lotwise.optimize(limited(**constraints) | {"offers": [FREE_FREIGHT | offer]})
    assert (answer.offer, answer.costs.ordering, answer.binding_constraints) == ("free freight", 0, binding)
    assert (answer.order_quantity, answer.total_cost) == pytest.approx((130, 0.225 * 65))


def test_an_offers_ordering_cost_replaces_the_items():
    answer = lotwise.optimize(harris() | {"offers": [{"name": "collect", "ordering_cost": 2}]})
    assert [offer.total_cost for offer in answer.offers] == pytest.approx([HARRIS_COST, sqrt(2 * 2 * 0.225 * 1300)])


def test_a_sweep_that_takes_the_floor_from_free_freight_fails_at_that_point():
    base = limited(min_order_quantity=130) | {"offers": [FREE_FREIGHT]}
    first, second = lotwise.sweep(
        {"base": base, "axes": [{"parameter": "min_order_quantity", "values": [0, 10]}]}
    ).points
    assert (first.error.errors[0].field, second.order_quantity) == ("offers.0.ordering_cost", 10)


PAPER = example("quadratic_demand")
NO_CREDIT = PAPER | {"parameters": PAPER["parameters"] | {"credit_period_days": None}}
PUBLISHED = NO_CREDIT | {"formulation": "published"}


@pytest.mark.parametrize(
    ("item", "field"),
    [
        (harris() | {"payments": []}, "payments"),
        (harris() | {"payments": [{"share": 0.998, "days": 30}]}, "payments"),
        (harris() | {"payments": [{"share": 100, "days": 30}]}, "payments.0.share"),
        (on_deposit(credit_period=0.1), "payments"),
        (on_deposit() | {"payment_terms": "net 30"}, "payments"),
        (harris() | {"offers": [{"name": "a", "credit_period_days": 1, "payments": DEPOSIT}]}, "offers.0.payments"),
        (harris() | {"offers": [FREE_FREIGHT]}, "offers.0.ordering_cost"),
        (PUBLISHED | {"payments": DEPOSIT}, "payments"),
        (PUBLISHED | {"payment_terms": "50% 30 days, 50% 60 days"}, "payment_terms"),
        (PUBLISHED | {"payment_terms": "in advance", "lead_time_days": 5}, "payment_terms"),
        (PUBLISHED | {"payment_terms": "2/10 net 30"}, "payment_terms"),
        (PAPER | {"parameters": PAPER["parameters"] | {"customer_credit_days": 5}}, "parameters.customer_credit_days"),
    ],
)
def test_refusals(item, field):
    assert fields(refusal(lotwise.optimize, item)) == [field]


def test_a_paper_takes_payments_when_exact_and_one_due_date_as_text_when_published():
    assert lotwise.optimize(NO_CREDIT | {"payments": [{"share": 1, "days": 30}]}) == lotwise.optimize(PAPER)
    as_days = lotwise.optimize(PAPER | {"formulation": "published"})
    assert lotwise.optimize(PUBLISHED | {"payment_terms": "net 30"}) == as_days


@pytest.mark.parametrize(
    "item", [harris() | {"payments": [{"share": 1, "days": 0.08}]}, harris(customer_credit_days=0.08)]
)
def test_days_that_look_like_years_draw_a_warning(item):
    assert [warning.code for warning in lotwise.optimize(item).warnings] == ["suspect_unit"]
