"""Products that the live tests' grocer does not have."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from lotwise.erp.defaults import defaults_of
from lotwise.erp.history import Kind, Lot, Movement, history_of
from lotwise.erp.planning import Planning, usual_start
from lotwise.erp.shop import Commitments, Product, Shop, Source
from lotwise.erp.tryton.articles import life_on_delivery, stated_life
from lotwise.runtime.settings import Settings
from tests.support import refusal

TODAY = date(2026, 3, 2)
SOURCE = Source("Mill", 1.0, (), 1.0, 1.0, 2, None)
IN_AND_OUT = ((1, Kind.DELIVERY), (-1, Kind.SALE))


def day(offset):
    return TODAY + timedelta(days=offset)


def history(*deliveries):
    """Each is its day, its quantity and its lot's last day, if it has one. One unit was sold yesterday."""
    movements = [
        Movement(day(came), quantity, Kind.DELIVERY, None if last is None else Lot(came, day(last)))
        for came, quantity, last in deliveries
    ]
    return history_of([*movements, Movement(day(-1), -1, Kind.SALE)], day(-100), TODAY, TODAY)


def planning(*deliveries, job="plan", settings=None, **changes):
    product = Product("A", "A", "u", SOURCE, 2.0, 8, history(*deliveries), Commitments(), None, ())
    return Planning(job, Shop(TODAY, TODAY, (replace(product, **changes),), ()), defaults_of(settings or {}))


@pytest.mark.parametrize(
    ("deliveries", "stock"),
    [
        ([(-7, 10, None)], [{"quantity": 9, "age_days": 7}]),
        ([(-8, 10, None), (-9, 5, None)], [{"quantity": 14}]),
        ([(-3, 1, None), (0, 10, 8)], [{"quantity": 10, "expires": "2026-03-09"}]),
        ([], [{"quantity": -1}]),
    ],
    ids=["aged by its delivery", "older than it could be", "a lot that came today", "below zero"],
)
def test_stock(deliveries, stock):
    assert planning(*deliveries).request["items"][0]["stock"] == stock


def test_what_is_assumed_is_said():
    planned = planning((-5, 10, None), source=replace(SOURCE, lead_time_days=None), selling_price=None)
    assert [warning.code for warning in planned.items[0].warnings] == ["lead_time_assumed", "no_selling_price"]
    assert [name in " ".join(planned.notes) for name in ("holding_rate", "ordering_cost")] == [True, True]
    settings = {"holding_cost": "1", "ordering_cost": "0", "order_weekdays": "mon"}
    (note,) = planning((-5, 10, None), job="rules", settings=settings).notes
    assert "order_weekdays" in note


@pytest.mark.parametrize("job", ["plan", "rules", "backtest"])
def test_a_shop_with_no_products(job):
    assert (
        Planning(job, Shop(TODAY, TODAY, (), ()), defaults_of({})).answer(Settings(), lambda done: None).results == []
    )


def test_a_backtest_leaves_half_of_the_history_to_learn_from():
    assert [usual_start(day(-days), TODAY) for days in (100, 1000)] == [day(-50), day(-196)]
    assert "0 days of sales" in refusal(usual_start, None, TODAY).message


@pytest.mark.parametrize(
    ("shelf_life", "expiration", "days", "codes"),
    [
        (("optional", 8), ("optional", 30), 8, []),
        (("none", None), ("required", 30), 30, ["shelf_life_assumed"]),
        (("none", 8), ("none", 30), None, ["shelf_life_unused"]),
    ],
)
def test_the_life_that_a_product_states(shelf_life, expiration, days, codes):
    names = ("shelf_life_state", "shelf_life_time", "expiration_state", "expiration_time")
    life, warnings = stated_life(dict(zip(names, shelf_life + expiration, strict=True)))
    assert (life, [warning.code for warning in warnings]) == (days, codes)


def test_the_life_that_lots_come_with():
    assert life_on_delivery(history((-20, 5, -11), (-10, 5, -9), (-5, 5, 4))) == 10
    assert life_on_delivery(history((-5, 5, (date.max - TODAY).days), (-4, 5, None))) is None


def sold_as_it_came(days, lead_time=2):
    """Why a product cannot be planned, if all of a delivery was sold on each of these days."""
    movements = [Movement(day(offset), 10 * sign, kind) for offset in days for sign, kind in IN_AND_OUT]
    past = history_of(movements, day(-730), TODAY, TODAY)
    (problem,) = planning(history=past, source=replace(SOURCE, lead_time_days=lead_time)).problems
    return problem


@pytest.mark.parametrize(
    ("days", "words"),
    [(range(-420, -400), "58 of the last 58"), (range(-300, 0, 30), "57 of the last 58"), ([-40], "39 of the last 40")],
    ids=["dropped", "bought to order", "tried once"],
)
def test_a_product_that_is_not_kept_in_stock_is_not_ordered(days, words):
    assert f"no stock on {words} days" in sold_as_it_came(days)


@pytest.mark.parametrize(
    ("days", "lead_time"),
    [(range(-99, 0), 2), (range(-99, -30), 2), (range(-203, 0, 7), 2), ([-20], 2), (range(-300, -100), 90)],
    ids=["bread", "out for a month", "once a week", "new", "waiting for a ship"],
)
def test_a_product_that_only_sells_out_is_planned(days, lead_time):
    assert sold_as_it_came(days, lead_time) == ""
