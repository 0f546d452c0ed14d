from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lotwise
from tests.daily.joint_optimum import PAIRS
from tests.daily.shop import codes, counts, day, history, item, weekly


def order(items, **terms):
    items = [{"id": str(index), "supplier": "S"} | one for index, one in enumerate(items)]
    answer = lotwise.plan({"items": items, "suppliers": [{"id": "S", **terms}], "date": day(0)})
    return answer.purchase_orders[0], [entry.result for entry in answer.results]


def quantities(plans):
    return [plan.order_quantity for plan in plans]


def on_shelf(quantity):
    return {"stock": [{"quantity": quantity, "age_days": 0}]}


FRESH = item(20, 0, {"shelf_life_days": 1})  # 40 worth a day, and not a unit more is of use
DRY = item(5, 0, {"order_multiple": 5})


def test_an_order_is_topped_up_with_what_keeps():
    purchase, plans = order([FRESH, DRY | on_shelf(10)], min_order_value=48)
    assert (quantities(plans), purchase.value) == ([20, 5], 50)
    assert ["fill the order" in line.reason for line in purchase.lines] == [False, True]


def test_an_order_is_put_off_where_topping_up_would_spoil():
    short = item(20, 4, {"shelf_life_days": 4}, lead_time_days=1)
    purchase, plans = order([short | on_shelf(55)], min_order_value=140)
    assert (quantities(plans), purchase.lines, purchase.delivery_date) == ([0], [], None)
    assert order([short | on_shelf(15)], min_order_value=140)[0].value >= 140


@pytest.mark.parametrize(("free_from", "value", "fee"), [(44, 44, 0), (60, 40, 10)])
def test_free_freight_is_reached_only_where_it_pays(free_from, value, fee):
    """Wasting 4 saves a fee of 10; wasting 20 does not."""
    purchase, _ = order([FRESH], ordering_cost=10, free_freight_from=free_from)
    assert (purchase.value, purchase.ordering_cost) == (value, fee)


def test_a_budget_goes_to_the_packs_that_earn_most():
    rich = FRESH | {"parameters": FRESH["parameters"] | {"selling_price": 9}}
    purchase, plans = order([FRESH, rich], max_order_value=51)
    assert (quantities(plans), codes(purchase)) == ([5, 20], ["over_budget"])
    assert "budget" in plans[0].reason


@pytest.mark.parametrize(
    ("terms", "code", "named"),
    [
        (
            {"min_order_value": 90, "max_order_value": 80},
            "no_feasible_order",
            "min_order_value of 90.00 and max_order_value",
        ),
        ({"max_order_value": 9}, "no_feasible_order", "max_order_value of 9.00"),
        ({"min_order_value": 5000}, "not_worth_ordering", "min_order_value of 5,000.00"),
    ],
)
def test_limits_that_leave_no_order_are_named(terms, code, named):
    purchase, _ = order([item(20, 0, {"shelf_life_days": 2, "order_multiple": 5})], **terms)
    assert (purchase.lines, codes(purchase)) == ([], [code])
    assert named in purchase.warnings[0].message


def test_an_order_has_its_lines_dates_and_payments_and_names_what_is_left_out():
    items = [FRESH, FRESH | {"lead_time_days": 3, "payment_terms": "COD"}, FRESH | {"lead_time_days": -1}]
    purchase, plans = order(items, ordering_cost=1, lead_time_days=1, payment_terms="net 2")
    assert [(line.index, line.value, line.delivery_date.day) for line in purchase.lines] == [(0, 40, 3), (1, 40, 5)]
    assert (purchase.value, purchase.ordering_cost, purchase.delivery_date) == (80, 1, date(2026, 3, 3))
    assert [(payment.date, payment.amount) for payment in purchase.payments] == [(date(2026, 3, 5), 80)]
    assert (plans[2], codes(purchase)) == (None, ["items_left_out"])


def test_a_backtest_pays_the_fee_once_a_day():
    daily = FRESH | {
        "supplier": "S",
        "sales": history([20] * 10, 10),
        "current_rule": {"reorder_point": 0, "order_up_to": 20},
    }
    suppliers = [{"id": "S", "ordering_cost": 3, "min_order_value": 81}]
    request = {"items": [daily, daily], "suppliers": suppliers, "start": day(0), "warm_up_days": 2}
    answer = lotwise.backtest(request)
    assert [policy.costs.ordering for policy in answer.summary.policies] == pytest.approx([3 * 365] * 3)
    assert codes(answer.results[0].result).count("supplier_limits_broken") == 2


@pytest.mark.parametrize("name", PAIRS)
def test_two_tiny_items_come_close_to_their_joint_optimum(name):
    assert -1e-6 < PAIRS[name].gap() < 0.03


@st.composite
def some_item(draw):
    mean, pack = draw(st.sampled_from([0.3, 4, 60])), draw(st.sampled_from([0.25, 1, 6, 24]))
    limits = {"shelf_life_days": st.integers(2, 12), "min_order_quantity": st.integers(0, 30)}
    limits |= {"max_order_quantity": st.integers(50, 300)}
    extras = {"lead_time_days": st.integers(0, 4), "order_weekdays": st.just(["mon", "thu"]) | st.just(["tue"])}
    extras |= {"offers": st.just([{"name": "bulk", "unit_cost": 1.8, "min_order_quantity": 48}])}
    return item(
        costs={"ordering_cost": draw(st.sampled_from([0, 0, 1]))},
        constraints={"order_multiple": pack, **draw(st.fixed_dictionaries({}, optional=limits))},
        sales=history(counts(weekly(mean, 56))),
        **on_shelf(mean * draw(st.integers(0, 4))),
        **draw(st.fixed_dictionaries({}, optional=extras)),
    )


ITEMS = st.lists(some_item(), min_size=1, max_size=3)
TERMS = dict.fromkeys(("min_order_value", "max_order_value", "free_freight_from"), st.integers(0, 600))


@settings(max_examples=60)
@given(ITEMS, st.fixed_dictionaries({}, optional=TERMS | {"ordering_cost": st.integers(0, 20)}))
def test_no_order_breaks_a_pack_a_minimum_or_a_budget(items, terms):
    purchase, plans = order(items, **terms)
    assert [line.order_quantity for line in purchase.lines] == [quantity for quantity in quantities(plans) if quantity]
    for line in purchase.lines:
        limits = items[line.index]["constraints"]
        assert line.order_quantity % limits["order_multiple"] == 0
        assert line.order_quantity >= max(limits.get("min_order_quantity", 0), 48 * (line.offer == "bulk"))
        assert line.order_quantity <= limits.get("max_order_quantity", 1e9)
        assert items[line.index].get("order_weekdays") != ["tue"]
    if purchase.lines:
        assert terms.get("min_order_value", 0) <= purchase.value <= terms.get("max_order_value", 1e9)


@settings(max_examples=15)
@given(ITEMS)
def test_a_supplier_with_no_terms_changes_nothing(items):
    assert order(items)[1] == [entry.result for entry in lotwise.plan({"items": items, "date": day(0)}).results]


@settings(max_examples=10)
@given(ITEMS)
def test_the_order_of_items_changes_nothing(items):
    named = [one | {"id": str(index)} for index, one in enumerate(items)]
    terms = {"ordering_cost": 5, "min_order_value": 200}
    assert order(named, **terms)[1] == order(named[::-1], **terms)[1][::-1]


def test_a_supplier_whose_items_all_failed_does_not_say_that_nothing_is_needed():
    answer = lotwise.plan({"date": day(0), "items": [{"id": "A", "supplier": "S"}], "suppliers": [{"id": "S"}]})
    assert answer.purchase_orders[0].reason == "No order today: none of its items could be planned."


SLOW = item(1, 0)  # earns 1.5 a day, and a unit costs 0.5 a year to hold
STOCKED = item(200, 0, **on_shelf(200 * 180))


@pytest.mark.parametrize("limits", [{}, {"min_fill_rate": 0.95}])
def test_an_empty_shelf_does_not_wait_for_an_item_that_needs_nothing(limits):
    """Waiting 180 days to share a fee of 50 would lose 270. Alone, the best lot is √(2 × 50 × 365 / 0.5) = 270."""
    _, (stocked, slow) = order([STOCKED, SLOW | {"constraints": limits}], ordering_cost=50)
    assert stocked.order_quantity == 0
    assert 180 * 0.75 <= slow.order_quantity <= 270 * 1.25


def test_an_empty_shelf_waits_for_an_order_that_is_coming_soon_enough():
    """Waiting 25 days to share a fee of 50 loses only 37.5."""
    assert quantities(order([STOCKED | on_shelf(200 * 25), SLOW], ordering_cost=50)[1]) == [0, 0]


@pytest.mark.parametrize(("mean", "least"), [(5, 6000), (1, 1000)])
def test_a_minimum_that_lasts_for_years_is_ordered_where_it_pays(mean, least):
    """Holding costs least / 8 a year, 750 or 125, and the margin is 547.5 × mean."""
    purchase, _ = order([item(mean, 0)], min_order_value=least)
    assert (purchase.value, codes(purchase)) == (least, [])


MILK = item(20, 0, {"shelf_life_days": 3})  # an order of 60 is worth 120, and earns 90


@pytest.mark.parametrize(("years", "expected"), [(0, [440, 60]), (2, [0, 0]), (13, [0, 0])])
def test_a_top_up_is_held_until_the_stock_before_it_is_sold(years, expected):
    """440 tins cost 220 a year to hold."""
    _, plans = order([item(20, 0, **on_shelf(7300 * years)), MILK], min_order_value=1000)
    assert quantities(plans) == expected


def test_an_item_with_no_demand_is_no_cheap_top_up():
    """A spare fresh unit wastes 2. One that never sells wastes as much, and is held too."""
    assert quantities(order([FRESH, item(0, 0)], min_order_value=42)[1]) == [21, 0]


def test_goods_that_spoil_long_before_the_next_order_are_named():
    """The minimum takes 22 days to sell, and milk keeps for 3."""
    purchase, _ = order([item(20, 0, id="tins"), MILK | {"id": "milk"}], min_order_value=1000)
    assert codes(purchase) == ["spoils_between_orders"]
    assert "unmet: milk." in purchase.warnings[0].message
