"""The items that the model is given, against what fill.py put in."""

from calendar import monthrange
from datetime import date, timedelta
from decimal import Decimal

import pytest

from lotwise.erp.defaults import defaults_of
from lotwise.erp.planning import Planning
from lotwise.erp.tryton.client import Client, connect
from lotwise.erp.tryton.payment_terms import read_payment_terms
from lotwise.erp.tryton.reading import read_warehouse
from lotwise.erp.tryton.site import site_of
from tests.erp.live.support import BUYER, PURCHASE, count_stock, day, id_of, search


def read(tryton, job="plan", warehouse="WH", morning=0, **settings):
    with connect(tryton.url(), BUYER) as client:
        shop = read_warehouse(client, site_of(client, warehouse), day(morning)).shop
    planning = Planning(job, shop, defaults_of(settings))
    codes = [[warning.code for warning in item.warnings] for item in planning.items]
    return {body["id"]: body | {"warnings": own} for body, own in zip(planning.request["items"], codes, strict=True)}


def iso(offset):
    return day(offset).isoformat()


def test_prices_breaks_and_instalments_are_in_stock_units_and_days(tryton):
    rice = read(tryton)["RICE"]
    assert rice["parameters"] == {"unit_cost": 1, "selling_price": 2, "holding_rate": 0.25}
    assert rice["constraints"] == {"min_order_quantity": 12, "order_multiple": 12}
    assert [(offer["min_order_quantity"], offer["unit_cost"]) for offer in rice["offers"]] == [
        (120, 0.9),
        (60000, 0.85),
    ]
    assert (rice["supplier"], rice["lead_time_days"], rice["warnings"]) == ("Mill", 3, [])
    next_month = day(3).replace(day=28) + timedelta(days=4)
    its_end = next_month.replace(day=monthrange(next_month.year, next_month.month)[1])
    assert rice["payments"] == [{"share": 0.3, "days": 0}, {"share": 0.7, "days": (its_end - day(3)).days}]
    assert rice["sales"] == {"start": iso(-28), "quantities": [30] * 28, "sold_out": []}
    assert rice["stock"] == [{"quantity": 50, "age_days": 28}]


def test_a_rule_gets_the_average_credit_and_none_of_todays_state(tryton):
    rice = read(tryton, "rules")["RICE"]
    assert rice["payments"][1]["days"] == pytest.approx(14.7 + 30.4, abs=0.2)  # the rest of a month, and a whole one
    assert not rice.keys() & {"stock", "open_orders", "booked"}


def test_lots_sold_out_days_and_open_purchases(tryton):
    milk = read(tryton)["MILK"]
    assert milk["constraints"] == {"min_order_quantity": 48, "order_multiple": 24, "shelf_life_days": 8}
    assert milk["payments"] == [{"share": 1, "days": 14}]
    assert milk["sales"]["quantities"] == [40] * 12 + [0, 0] + [40] * 14
    assert milk["sales"]["sold_out"] == [iso(offset) for offset in (-22, -17, -16, -15, -8)]
    assert milk["stock"] == [{"quantity": 30, "expires": iso(1)}]
    assert milk["open_orders"] == [{"quantity": 48, "due": iso(1)}]


def test_a_delivery_in_part_leaves_the_rest_on_order(tryton, person):
    (move,) = search(person, "stock.move", product__code="MILK", state="draft")
    dairy, warehouse = id_of(person, "party.party", name="Dairy"), id_of(person, "stock.location", code="WH")
    lot = {
        "number": "new",
        "product": id_of(person, "product.product", code="MILK"),
        "shelf_life_expiration_date": day(5),
    }
    zone = id_of(person, "stock.location", code="IN")
    places = {
        "warehouse": warehouse,
        "warehouse_input": zone,
        "warehouse_storage": id_of(person, "stock.location", code="STO"),
    }
    shipment = person.call("stock.shipment.in", "create", [{"supplier": dairy, **places}])
    received = {"quantity": 3, "lot": person.call("stock.lot", "create", [lot])[0]}
    person.call("stock.move", "write", [move["id"]], received)
    person.call("stock.shipment.in", "write", shipment, {"incoming_moves": [["add", [move["id"]]]]})
    person.call("stock.shipment.in", "receive", shipment)
    milk = read(tryton)["MILK"]
    assert milk["stock"] == [{"quantity": 30, "expires": iso(1)}, {"quantity": 36, "expires": iso(5)}]
    assert milk["open_orders"] == [{"quantity": 12, "due": iso(1)}]


def test_the_shelf_life_delay_comes_off_the_life_and_the_lots(tryton, person):
    person.call("stock.configuration", "write", [1], {"shelf_life_delay": timedelta(days=1)})
    milk = read(tryton)["MILK"]
    assert (milk["constraints"]["shelf_life_days"], milk["stock"]) == (7, [{"quantity": 30, "expires": iso(0)}])


def test_weighed_goods_from_the_preferred_supplier(tryton, person):
    cheese = read(tryton)["CHEESE"]
    assert (cheese["supplier"], cheese["parameters"]["unit_cost"], cheese["warnings"]) == (
        "Dairy",
        8,
        ["one_supplier_used"],
    )
    assert (cheese["constraints"]["order_multiple"], cheese["sales"]["quantities"]) == (2.5, [3.25] * 28)
    person.call("party.party", "write", [id_of(person, "party.party", name="Dairy")], {"active": False})
    assert read(tryton)["CHEESE"]["supplier"] == "Market"


def test_other_currencies_warehouses_and_companies(tryton):
    tea = read(tryton)["TEA"]
    assert (tea["supplier"], tea["parameters"]["unit_cost"]) == ("Importer", 2)
    assert tea["sales"]["quantities"] == [10] * 21 + [6] + [10] * 6
    assert sum(lot["quantity"] for lot in tea["stock"]) == 7 + 40 - 25 + 4 - 3 - 2
    assert tea["booked"] == [{"quantity": 5, "date": iso(0)}, {"quantity": 18, "date": iso(2)}]
    assert (tea["backorders"], tea["open_orders"]) == (1, [{"quantity": 8, "due": iso(4)}])
    assert tea["warnings"] == ["transfers_left_out", "late_shipments", "unconfirmed_purchase"]

    in_branch = read(tryton, warehouse="BR")["TEA"]
    assert (in_branch["sales"]["quantities"], in_branch["stock"]) == ([6] + [0] * 8, [{"quantity": 19}])
    assert in_branch["open_orders"] == []


def test_a_stock_count_changes_the_stock_and_not_the_sales(tryton, person):
    count_stock(person, {"RICE": 41})
    rice = read(tryton)["RICE"]
    assert (rice["stock"], rice["booked"]) == ([{"quantity": 41, "age_days": 28}], [])


def test_a_cancelled_purchase_is_not_on_order(tryton, person):
    person.call(PURCHASE, "cancel", [id_of(person, PURCHASE, party__name="Importer")])
    assert read(tryton)["TEA"]["open_orders"] == []


def test_the_last_purchase_prices_a_product_that_has_no_price_list(tryton):
    salt = read(tryton)["SALT"]
    assert (salt["parameters"]["unit_cost"], salt["warnings"]) == (0.4, ["price_assumed"])
    assert salt["open_orders"] == [{"quantity": 20, "due": iso(2)}]


def test_set_fills_only_what_tryton_lacks(tryton):
    items = read(tryton, shelf_life_days="90", payment_terms="net 45", lead_time_days="9", order_weekdays="mon,thu")
    assert [items[code]["constraints"]["shelf_life_days"] for code in ("MILK", "TEA")] == [8, 90]
    assert [items[code].get("payment_terms") for code in ("MILK", "TEA")] == [None, "net 45"]
    assert (items["MILK"]["lead_time_days"], items["MILK"]["order_weekdays"]) == (2, ["mon", "thu"])


def test_a_backtest_starts_with_the_stock_and_orders_of_its_own_morning(tryton):
    milk = read(tryton, "backtest", morning=-8)["MILK"]
    assert (milk["stock"], milk["open_orders"]) == (
        [{"quantity": 40, "expires": iso(-6)}],
        [{"quantity": 310, "due": iso(-7)}],
    )


def test_lots_from_before_the_history_are_found(tryton, monkeypatch):
    monkeypatch.setattr("lotwise.erp.tryton.reading.HISTORY", timedelta(days=3))
    milk = read(tryton)["MILK"]
    assert (milk["sales"]["quantities"], milk["stock"]) == ([40] * 3, [{"quantity": 30, "expires": iso(1)}])


def test_due_dates_and_shares_are_those_that_tryton_computes(person):
    friday, march = id_of(person, "ir.calendar.day", index=4), id_of(person, "ir.calendar.month", index=3)
    lines = [
        ("percent_on_total", "0.2", [{"days": -10}]),
        ("percent", "0.5", [{"days": 30, "sequence": 2}, {"day": 31, "sequence": 1}]),
        ("percent_on_total", "0.1", [{"months": 13, "weeks": 1, "weekday": friday}]),
        ("percent", "0.25", [{"month": march, "months": 11, "day": 30}]),
        ("remainder", None, []),
    ]
    records = [
        {"type": kind, "relativedeltas": [["create", deltas]]}
        | ({"ratio": Decimal(ratio), "divisor": 1 / Decimal(ratio)} if ratio else {})
        for kind, ratio, deltas in lines
    ]
    (term,) = person.call(
        "account.invoice.payment_term", "create", [{"name": "Net 30", "lines": [["create", records]]}]
    )
    ours, euro = read_payment_terms(person)[term], id_of(person, "currency.currency", code="EUR")
    for invoiced in (date(2027, 1, 31), date(2027, 12, 15), date(2028, 2, 29), date(2028, 5, 1)):
        form = {
            "id": -1,
            "payment_term": term,
            "date": invoiced,
            "amount": Decimal(1000),
            "currency": euro,
            "result": [],
        }
        rows = person.call("account.invoice.payment_term.test", "on_change_with", form, ["result"])["result"]["add"]
        assert list(ours(invoiced)) == [(float(row["amount"] / 1000), (row["date"] - invoiced).days) for _, row in rows]


def test_many_products_take_few_calls(tryton, person, monkeypatch):
    unit, mill = id_of(person, "product.uom", symbol="u"), id_of(person, "party.party", name="Mill")
    supplier = {"party": mill, "prices": [["create", [{"quantity": 0, "unit_price": Decimal(1)}]]]}
    template = {"name": "Nail", "type": "goods", "purchasable": True, "default_uom": unit, "purchase_uom": unit}
    lists = {"products": [["create", [{}]]], "product_suppliers": [["create", [supplier]]]}
    calls, send = [], Client.send
    monkeypatch.setattr(Client, "send", lambda *arguments: calls.append(arguments[1]) or send(*arguments))

    def measure():
        calls.clear()
        return len(read(tryton)), len(calls)

    products, calls_before = measure()
    person.call("product.template", "create", [template | lists] * 300)
    assert measure() == (products + 300, calls_before + 1)
