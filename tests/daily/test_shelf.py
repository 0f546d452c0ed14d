"""The books of a known demand under a known rule."""

import random
from datetime import timedelta

import numpy as np
import pytest

import lotwise
from lotwise.daily.items import prepare
from lotwise.daily.search.calendars import plain_calendar
from lotwise.daily.solver.records import COSTS, Kind, Policy
from lotwise.daily.solver.simulation import NO_LOTS, Morning, Simulation
from lotwise_schemas import DailyItem
from tests.daily.plain_shelf import WEEKDAYS, PlainShelf
from tests.daily.shop import TODAY, backtest, day, history, item, only
from tests.support import cases


@pytest.mark.parametrize("case", cases("daily_replays"))
def test_stored_replays(case):
    (books,), expected = only(lotwise.backtest(case["request"])).policies, case["expected"]
    within = 1e-8 * sum(map(abs, expected["costs"].values()))
    assert dict(books.costs) == pytest.approx(dict.fromkeys(dict(books.costs), 0) | expected["costs"], abs=within)
    assert books.total_cost == pytest.approx(expected["total_cost"], abs=within)
    assert (books.fill_rate, books.waste_rate) == pytest.approx(
        (expected["fill_rate"], expected["waste_rate"]), abs=1e-8
    )


def test_a_week_worked_by_hand():
    """Monday's order waits for Wednesday. The 3 old units left on Monday night expire, and Saturday is closed."""
    one = item(
        costs={"ordering_cost": 5, "holding_rate": 0, "holding_cost": 36.5, "salvage_fraction": 0.5},
        constraints={"shelf_life_days": 4, "order_multiple": 4},
        lead_time_days=0.5,
        order_weekdays=["mon", "thu"],
        delivery_weekdays=["wed", "fri"],
        closed_weekdays=["sat"],
        stock=[{"quantity": 6, "age_days": 3}, {"quantity": 2, "expires": day(1)}],
        current_rule={"reorder_point": 8, "order_quantity": 10},
        sales=history([3, 3, 3, 3, 3, 0, 3], end=7),
    )
    (books,) = backtest(one, policies=["current"]).policies
    assert [d.order_quantity for d in books.days] == [12, 0, 0, 0, 0, 0, 0]
    assert [d.sold for d in books.days] == [3, 2, 3, 3, 3, 0, 0]
    assert [d.stock for d in books.days] == [2, 0, 9, 6, 3, 0, 0]
    assert [d.waste for d in books.days] == [3, 0, 0, 0, 0, 3, 0]
    a_week = {"ordering": 5, "holding": 2.0, "deterioration": 12, "salvage": -6, "lost_sales": 6}
    assert {name: cost * 7 / 365 for name, cost in books.costs if cost} == pytest.approx(a_week)
    assert (books.fill_rate, books.waste_rate) == pytest.approx((14 / 18, 6 / 18))


def random_item(seed):
    draw = random.Random(seed)

    def sometimes(**fields):
        return {name: value for name, value in fields.items() if draw.random() < 0.6}

    payments = [{"share": 0.25, "days": draw.uniform(-9, 2)}, {"share": 0.75, "days": draw.uniform(3, 12)}]
    costs = sometimes(ordering_cost=4, salvage_fraction=0.3, freshest_first_share=draw.random(), customer_credit_days=2)
    costs |= sometimes(interest_charged_rate=0.2, interest_earned_rate=0.1, lost_sale_cost=1, shortage_cost=90)
    costs |= sometimes(deterioration_scale=300, deterioration_shape=2, deterioration_delay_days=1.5)
    level = {draw.choice(["order_up_to", "order_quantity"]): draw.uniform(60, 90)}
    return item(
        costs=costs,
        constraints=sometimes(shelf_life_days=6, order_multiple=2.5, min_order_quantity=31, max_order_quantity=71),
        offers=[{"name": "cheap", "unit_cost": 1.7, "payments": payments[:1] * 4}],
        payments=payments,
        stock=[{"quantity": 9, "age_days": 1}, {"quantity": 20, "age_days": 4, "offer": "cheap"}],
        open_orders=[{"quantity": 30, "due": day(draw.randint(0, 6)), "offer": "cheap"}],
        current_rule={"reorder_point": draw.uniform(10, 60), **level},
        sales=history([draw.uniform(0, 30) for _ in range(60)], end=60),
        **sometimes(lead_time_days=draw.uniform(0, 4), no_delivery_dates=[day(8), day(9), day(30)]),
        **sometimes(order_weekdays=draw.sample(WEEKDAYS, 3), delivery_weekdays=draw.sample(WEEKDAYS, 2)),
        **sometimes(closed_weekdays=["sun"], closed_dates=[day(10), day(11)]),
    )


@pytest.mark.parametrize("seed", range(60))
def test_calendars_offers_and_opening_stock_against_a_plain_simulation(seed):
    one = random_item(seed)
    shelf = PlainShelf(one, TODAY)
    for offset, demand in enumerate(one["sales"]["quantities"]):
        today = TODAY + timedelta(offset)
        shelf.deliver(today)
        if shelf.is_order_day(today) and (quantity := shelf.rule_order(one["current_rule"])):
            shelf.order(today, quantity)
        shelf.sell(today, 0 if shelf.is_closed(today) else demand)
        shelf.evening(today)
    (books,) = backtest(one, policies=["current"]).policies
    expected = dict.fromkeys(dict(books.costs), 0) | shelf.yearly_costs(60)
    assert dict(books.costs) == pytest.approx(expected, rel=1e-8, abs=1e-7)


def random_run(one, policy, days, max_lots):
    prepared = prepare(DailyItem.model_validate(one), None)
    calendar = plain_calendar(prepared.schedule.due_days(TODAY.toordinal(), days), np.ones(days))
    simulation = Simulation(prepared.economics.at_scale(100), Morning(NO_LOTS), calendar, days, max_lots)
    return simulation.audit(policy, np.random.default_rng(1).gamma(2, 7, (2, days, 64)))


@pytest.mark.parametrize("seed", range(20))
def test_the_cost_that_a_search_sees_is_that_of_the_books(seed):
    ledger, outcomes = random_run(random_item(seed), Policy(Kind.MIN_MAX, seed % 2, 40, 80), 50, max_lots=3)
    assert outcomes.costs.mean() == pytest.approx(sum(ledger[name].sum() for name in COSTS), rel=1e-9)
    assert outcomes.shortfalls.mean() == pytest.approx(ledger["shortfall"].sum(), rel=1e-9)


def test_pooling_lots_of_near_age_costs_under_a_percent():
    costs = {"ordering_cost": 50, "credit_period_days": 30, "interest_charged_rate": 0.15, "interest_earned_rate": 0.05}
    one = item(14, costs=costs, constraints={"shelf_life_days": 100}, lead_time_days=20)
    pooled, exact = (random_run(one, Policy(Kind.MIN_MAX, 0, 350, 1600), 900, lots)[1] for lots in (32, None))
    assert pooled.costs.mean() != exact.costs.mean()
    assert pooled.costs.mean() == pytest.approx(exact.costs.mean(), rel=0.01)
