from datetime import date

import numpy as np
import pytest
from scipy import stats

from tests.daily.chain import Chain, item_in
from tests.daily.shop import TODAY, codes, counts, day, history, item, plan, weekly
from tests.daily.test_rules import poisson_item
from tests.support import cases


def following_plan(one):
    return Chain(one).long_run(lambda state: plan(item_in(state, one, str(TODAY))).order_quantity)


def test_small_items_come_close_to_the_optimum():
    gaps = {
        case["name"]: following_plan(case["item"]).total_cost / case["least_cost"] - 1 for case in cases("daily_optima")
    }
    assert {name: gap for name, gap in gaps.items() if not -0.002 < gap < 0.03} == {}
    assert np.mean(list(gaps.values())) < 0.01


@pytest.mark.parametrize(
    ("one", "more_than_enough"),
    [
        (poisson_item(4, 1, {"selling_price": 2.1}, shelf_life_days=2, min_fill_rate=0.97), 0.99),
        (poisson_item(3, 1, {"selling_price": 2, "ordering_cost": 4, "holding_cost": 90}, min_fill_rate=0.9), 0.94),
        (poisson_item(0.03, 1, {"selling_price": 2, "holding_cost": 9}, min_fill_rate=0.99), 1),
        (poisson_item(0.4, 2, {"selling_price": 2, "holding_cost": 9}, min_fill_rate=0.97, order_multiple=3), 0.999),
        (poisson_item(0.2, 1, {"selling_price": 2, "holding_cost": 9}, min_fill_rate=0.99), 0.999),
        (
            poisson_item(1.5, 0, {"selling_price": 2.05, "holding_cost": 60}, shelf_life_days=3, min_fill_rate=0.95),
            0.99,
        ),
        (poisson_item(0.1, 2, {"selling_price": 2, "holding_cost": 9}, min_fill_rate=0.95), 0.999),
    ],
)
def test_a_fill_rate_is_honoured(one, more_than_enough):
    assert one["constraints"]["min_fill_rate"] - 0.003 <= following_plan(one).fill_rate < more_than_enough


@pytest.mark.parametrize(
    ("mean", "life", "price"),
    [(0.3, 14, 4), (0.07, 30, 6), (0.05, 20, 3)],
    ids=["two on the shelf", "one on the shelf", "not worth stocking"],
)
def test_a_slow_mover_is_not_stocked_beyond_what_sells_before_it_expires(mean, life, price):
    one = poisson_item(mean, 0, {"selling_price": price}, shelf_life_days=life)
    by_level = [Chain(one).long_run(lambda state, level=level: level - state.position) for level in range(4)]
    assert following_plan(one).total_cost < 1.02 * min(run.total_cost for run in by_level)


def test_goods_that_cannot_pay_for_their_delivery_are_not_ordered():
    """Two days' sales bring a margin of 480, and a delivery costs 1,600."""
    costs = {"selling_price": 2.3, "ordering_cost": 1600, "freshest_first_share": 1}
    one = item(None, 0, {"shelf_life_days": 2}, costs, lead_time_days=7, delivery_weekdays=["tue", "fri"])
    for spread in (0.1, 0.3, 0.6):
        found = plan(one | {"demand": {"daily_mean": 800, "daily_sd": 800 * spread}})
        assert [coming.order_quantity for coming in found.outlook] == [0] * len(found.outlook)


def test_where_waiting_is_cheap_an_order_serves_more_days_than_the_goods_keep():
    """One-day goods, so all but a day's demand waits: the cycle is Harris's, with waiting in place of holding."""
    one = item(10, 0, {"shelf_life_days": 1}, {"ordering_cost": 20, "shortage_cost": 3.65})
    early, late = (plan(one | {"backorders": waiting}).order_quantity for waiting in (120, 260))
    assert (early, late) == (0, 270)


@pytest.mark.parametrize("owed", [100, 5000])
def test_what_is_owed_comes_on_top_of_the_ordinary_order(owed):
    one = item(20, 4.5, {"shelf_life_days": 3}, {"ordering_cost": 5}, lead_time_days=2)
    assert plan(one | {"backorders": owed}).order_quantity == pytest.approx(owed + plan(one).order_quantity, abs=5)


def test_a_maximum_below_the_demand_is_ordered_in_full():
    one = item(20, 4.5, {"max_order_quantity": 10}, {"ordering_cost": 50, "shortage_cost": 2}, backorders=200)
    found = plan(one)
    assert (found.order_quantity, codes(found)) == (10, ["backorders_growing"])


@pytest.mark.parametrize("share", [0.3, 1])
def test_a_discount_is_no_reason_to_buy_on_top_of_years_of_stock(share):
    stock, offers = [{"quantity": 20_000, "age_days": 9}], [{"name": "less", "unit_cost": 1.8}]
    one = item(20, 4.5, costs={"freshest_first_share": share, "ordering_cost": 5}, stock=stock, offers=offers)
    assert plan(one).order_quantity == 0


def test_one_day_bread_is_the_newsvendor():
    found = plan(item(80, 15, {"shelf_life_days": 1}, lead_time_days=1, stock=[{"quantity": 500, "age_days": 0}]))
    assert found.order_quantity == pytest.approx(stats.gamma((80 / 15) ** 2, scale=15**2 / 80).ppf(3 / 7), abs=1.5)


def test_dry_goods_are_ordered_when_and_as_the_formulas_say():
    """Harris's lot is 3,744. Losing 1.5 on a unit, against 0.085 for holding it a cycle, asks for 1.6 sds."""
    dry = item(60, 30, costs={"ordering_cost": 160}, lead_time_days=90)
    point = 91 * 60 + 1.6 * 30 * 91**0.5
    low, high = (plan(dry | {"stock": [{"quantity": point + away, "age_days": 9}]}) for away in (-200, 200))
    assert (low.order_quantity, high.order_quantity) == (pytest.approx(3744, rel=0.15), 0)
    assert low.delivery_date in [coming.date for coming in low.outlook]


def test_an_offer_for_years_of_stock_does_not_blur_the_others():
    """Harris's lot at the lower price is 441."""
    offers = [{"name": "some", "unit_cost": 1.8, "min_order_quantity": 120}]
    offers += [{"name": "huge", "unit_cost": 1.7, "min_order_quantity": 60_000}]
    found = plan(item(30, 5, costs={"ordering_cost": 4}, offers=offers, lead_time_days=3))
    assert (found.offer, found.order_quantity) == ("some", pytest.approx(441, rel=0.2))


STEADY = item(10, 0, {"shelf_life_days": 3}, lead_time_days=1)


@pytest.mark.parametrize(
    ("changes", "quantity"),
    [
        ({"stock": [{"quantity": 14, "age_days": 0}]}, 6),
        ({"stock": [{"quantity": 14, "age_days": 2}]}, 10),
        ({"stock": [{"quantity": 14, "expires": day(0)}]}, 10),
        ({"stock": [{"quantity": 14, "expires": day(1)}]}, 6),
        ({"open_orders": [{"quantity": 17, "due": day(0)}]}, 3),
        ({"open_orders": [{"quantity": 7, "due": day(-4)}]}, 3),
        ({"closed_dates": [day(1)]}, 0),
        ({"booked": [{"quantity": 20, "date": day(1)}, {"quantity": 5, "date": day(1)}]}, 25),
        ({"booked": [{"quantity": 4, "date": day(1)}]}, 10),
        ({"order_weekdays": ["mon", "thu"]}, 30),
        ({"order_weekdays": ["tue"]}, 0),
        ({"no_delivery_dates": [day(2)]}, 20),
        ({"constraints": {"shelf_life_days": 3, "order_multiple": 12}}, 12),
        ({"constraints": {"max_order_quantity": 7.5, "order_multiple": 2.5}}, 7.5),
        ({"parameters": STEADY["parameters"] | {"shortage_cost": 99}, "backorders": 8}, 28),
    ],
)
def test_certain_demand_gets_exactly_what_is_missing(changes, quantity):
    found = plan(STEADY | changes)
    assert found.order_quantity == found.outlook[0].order_quantity == quantity
    assert found.reason.startswith(f"Order {quantity}" if quantity else "No order today: ")
    assert found.reason.count(". ") == 0
    assert (found.delivery_date is None, found.payments == []) == (not quantity, not quantity)


@pytest.mark.parametrize(("on_hand", "is_safety_stock"), [(1, False), (22, True)])
def test_the_reason_says_when_an_order_is_only_a_margin(on_hand, is_safety_stock):
    reason = plan(item(20, 5, {"shelf_life_days": 5}, stock=[{"quantity": on_hand, "age_days": 0}])).reason
    assert f"to arrive today: {'22 are' if is_safety_stock else '1 is'} on hand, and about 20 should sell" in reason
    assert ("safety stock" in reason) == is_safety_stock


def test_a_promotion_overrides_the_forecast():
    promoted = item(constraints={"shelf_life_days": 1}, lead_time_days=1, sales=history(counts(weekly(40, 84))))
    found = plan(promoted | {"forecast": {"start": day(1), "means": [300, None, 200], "sds": [0, None, None]}})
    usual = plan(promoted).outlook
    assert found.order_quantity == 300
    assert [d.forecast for d in found.outlook[:5]] == [
        usual[0].forecast,
        300,
        usual[2].forecast,
        200,
        usual[4].forecast,
    ]
    assert found.outlook[3].forecast_low < 200 < found.outlook[3].forecast_high


def test_the_outlook_adds_up():
    found = plan(item(30, 9, {"shelf_life_days": 3}, lead_time_days=2, stock=[{"quantity": 70, "age_days": 1}]))
    stock, orders = 70, [0, 0, *(d.order_quantity for d in found.outlook)]
    for coming, delivered in zip(found.outlook, orders, strict=False):
        assert coming.stock == pytest.approx(
            stock + delivered - coming.forecast + coming.shortfall - coming.waste, abs=0.2
        )
        stock = coming.stock
    demand = stats.gamma((30 / 9) ** 2, scale=81 / 30)
    assert (found.outlook[0].forecast_low, found.outlook[0].forecast_high) == pytest.approx(
        demand.ppf([0.1, 0.9]), rel=0.01
    )


@pytest.mark.parametrize(
    ("terms", "payments"),
    [
        ({"payment_terms": "net 30 EOM"}, [(date(2026, 4, 30), 1)]),
        ({"payment_terms": "30% in advance, balance 60 days"}, [(TODAY, 0.3), (date(2026, 5, 4), 0.7)]),
        (
            {"payments": [{"share": 0.5, "days": 10}, {"share": 0.5, "days": -20}]},
            [(TODAY, 0.5), (date(2026, 3, 15), 0.5)],
        ),
    ],
)
def test_payments_follow_the_calendar(terms, payments):
    found = plan(STEADY | {"delivery_weekdays": ["thu"]} | terms)
    assert (found.delivery_date, codes(found)) == (date(2026, 3, 5), [])
    assert [(p.date, p.amount) for p in found.payments] == [
        (when, pytest.approx(share * 60)) for when, share in payments
    ]


@pytest.mark.parametrize(("terms", "offer", "price"), [("2/10 net 30", "2/10", 1.96), ("0.1/10 net 90", None, 2)])
def test_a_cash_discount_is_taken_where_it_pays(terms, offer, price):
    costs = STEADY["parameters"] | {"interest_charged_rate": 0.12, "interest_earned_rate": 0.05}
    found = plan(STEADY | {"payment_terms": terms, "parameters": costs})
    assert (found.offer, found.unit_cost) == (offer, price)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"stock": [{"quantity": -3, "age_days": 0}]}, "negative_stock"),
        ({"stock": [{"quantity": 30, "age_days": 3}]}, "expired_stock"),
        ({"stock": [{"quantity": 30, "expires": day(-1)}]}, "expired_stock"),
        ({"stock": [{"quantity": 3}]}, "assumed_age"),
        ({"stock": [{"quantity": 3, "expires": day(9)}]}, "long_dated_stock"),
        ({"open_orders": [{"quantity": 3, "due": day(-1)}]}, "overdue_order"),
        ({"constraints": {"max_order_quantity": 5, "min_fill_rate": 0.9}}, "fill_rate_out_of_reach"),
        ({"parameters": STEADY["parameters"] | {"holding_rate": 1.5}}, "suspect_unit"),
        ({"backorders": 4}, "backorders_without_cost"),
    ],
)
def test_what_was_assumed_is_said(changes, code):
    found = plan(STEADY | changes)
    assert codes(found) == [code]
    assert found.order_quantity > 0


def test_a_lot_expires_on_its_own_date_without_a_shelf_life():
    found = plan(item(10, lead_time_days=1, stock=[{"quantity": 100, "expires": day(2)}]))
    assert [coming.waste for coming in found.outlook[:4]] == [0, 0, 70, 0]
