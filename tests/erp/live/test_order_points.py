"""rules --write, judged by Tryton's own scheduler."""

from math import ceil

import pytest

from tests.erp.live.support import LINE, count_stock, day, id_of, search, wizard

ORDER_POINT, REQUEST = "stock.order_point", "purchase.request"
# The step of the stock unit, the purchase unit, the minimum and the pack, all in stock units.
GOODS = {"RICE": (1, 12, 12, 12), "CHEESE": (0.01, 2.5, 2.5, 2.5), "MILK": (1, 12, 48, 24)}
MILK_ON_ORDER = 48


def order_points(person):
    points = search(person, ORDER_POINT, "product.code min_quantity target_quantity write_date")
    return {point["product."]["code"]: point for point in points}


def run_scheduler(person):
    """What it buys for the main warehouse, in stock units, once its requests are made into purchases."""
    late = id_of(person, "stock.move", state="draft", planned_date=day(-2))
    person.call("stock.move", "write", [late], {"planned_date": day(0)})  # or the scheduler stops to warn of it
    wizard(person, "stock.supply", "create_")
    domain = [["warehouse.code", "=", "WH"], ["product.code", "in", list(GOODS)]]
    requests = [request["id"] for request in person.records(REQUEST, domain, "id")]
    if requests:
        wizard(person, "purchase.request.create_purchase", "start", active_model=REQUEST, active_ids=requests)
    lines = person.records(LINE, [["requests", "in", requests]], "product.code quantity")
    bought = {line["product."]["code"]: line["quantity"] for line in lines}
    return {code: bought.get(code, 0) * GOODS[code][1] for code in GOODS}


def set_positions(person, positions):
    """MILK's lot is given a later date, so that Tryton does not count it as gone."""
    lot = id_of(person, "stock.lot", shelf_life_expiration_date=day(1))
    person.call("stock.lot", "write", [lot], {"shelf_life_expiration_date": day(6)})
    count_stock(person, positions | {"MILK": positions["MILK"] - MILK_ON_ORDER}, {"MILK": lot})


def meant_by(rule, position, code):
    _, _, minimum, pack = GOODS[code]
    if position > rule["reorder_point"] or position >= rule["order_up_to"]:
        return 0
    return ceil(round(max(rule["order_up_to"] - position, minimum) / pack, 9)) * pack


@pytest.mark.parametrize("steps_above", [20, 1, 0, -1, -13])
def test_the_scheduler_asks_for_what_the_rule_means(lotwise, person, steps_above):
    written = lotwise("rules", "--write")
    rules = {code: written.result(code) for code in GOODS}
    positions = {code: round(rules[code]["reorder_point"] + steps_above * GOODS[code][0], 2) for code in GOODS}
    set_positions(person, positions)
    meant = {code: meant_by(rules[code], positions[code], code) for code in GOODS}
    assert run_scheduler(person) == meant
    assert all(meant.values()) if steps_above < 0 else steps_above == 0 or not any(meant.values())
    assert meant["MILK"] <= 40 * 8  # what sells within its shelf life


def test_where_the_scheduler_departs_from_the_rule_there_is_a_warning(lotwise, person):
    written = lotwise("rules", "--write")
    assert "expiring_counted_as_gone" in written.warnings("MILK")
    assert "booked_counted_twice" in written.warnings("TEA")
    assert run_scheduler(person)["MILK"] == meant_by(written.result("MILK"), MILK_ON_ORDER, "MILK")


def test_an_order_point_is_changed_in_place_and_only_when_it_must_be(lotwise, person):
    place = {"location": id_of(person, "stock.location", code="WH"), "min_quantity": 1, "target_quantity": 2}
    products = [id_of(person, "product.product", code=code) for code in ("RICE", "NO-SALES")]
    old = person.call(ORDER_POINT, "create", [place | {"product": key, "max_quantity": 3} for key in products])
    written = lotwise("rules", "--write")
    points, rice = order_points(person), written.result("RICE")
    assert "Order points: 4 made, 1 changed, 0 already right." in written.said
    assert [points[code]["id"] for code in ("RICE", "NO-SALES")] == old
    assert [points[code]["target_quantity"] for code in ("RICE", "NO-SALES")] == [rice["order_up_to"], 2]
    assert "0 made, 0 changed, 5 already right." in lotwise("rules", "--write").said
    assert order_points(person) == points


@pytest.mark.usefixtures("tea_withdrawn_during_the_run")
def test_an_order_point_that_tryton_refuses_does_not_stop_the_others(lotwise, person):
    assert "error: no order point for TEA: Tryton refused" in lotwise("rules", "--write").said
    assert sorted(order_points(person)) == ["CHEESE", "MILK", "RICE", "SALT"]


def test_a_backtest_compares_the_order_point_in_use(lotwise):
    lotwise("rules", "--write")
    replayed = lotwise("backtest", "--start", day(-18).isoformat()).result("RICE")
    assert {policy["name"] for policy in replayed["policies"]} == {"plan", "rule", "current"}
    assert (replayed["counted_days"], replayed["demand"]) == (4, 4 * 30)
