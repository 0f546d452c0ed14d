"""What a header means, and the rows that hold no item."""

import pytest

from lotwise import LotwiseError
from lotwise.files.items.headers.names import NAMES
from lotwise.files.items.headers.vocabulary import KNOWN, keys_of
from tests.files.lists import COSTS, answers, codes, errors, only_row, solved


def test_no_name_has_two_meanings():
    assert [key for row in NAMES for key in keys_of(row.labels) if KNOWN[key].field != row.field] == []


@pytest.mark.parametrize(
    ("columns", "cells", "expected", "said"),
    [
        ("Min Qty,Max Qty", "900,1500", {"min_order_quantity": None, "max_order_quantity": None}, ""),
        ("Min Quantity,Max Quantity", "900,1500", {"min_order_quantity": None}, ""),
        ("product_min_qty,product_max_qty", "900,1500", {"min_order_quantity": None}, ""),
        ("min_qty,product_max_qty", "900,1500", {"min_order_quantity": 900}, ""),
        ("min_qty,max_qty", "900,1500", {"min_order_quantity": 900}, "“min_qty”"),
        ("Min Qty", "900", {"min_order_quantity": 900}, "“Min Qty”"),
        ("Minimum Quantity", "900", {"min_order_quantity": None}, "“Minimum Quantity”"),
        ("Min Qty,MOQ", "900,50", {"min_order_quantity": 50}, ""),
        ("Maximum Order Quantity,Reordering Policy", "500,Order", {"max_order_quantity": 500}, "only splits"),
        ("Expiration Date,Removal Date,Best Before Date,Alert Date", "20,8,3,9", {"shelf_life_days": 12}, ""),
        ("expiration_time,removal_time", "20,20", {}, "no days to sell"),
        ("use_expiration_date,expiration_time", "0,5", {"shelf_life_days": None}, ""),
        ("Use Expiration Date,Expiration Date", ",5", {"shelf_life_days": 5}, "does not say yes"),
        ("Expiration Time,Shelf Life Time", "13,10", {"shelf_life_days": 10}, ""),
        ("Expiration Time,Shelf Life Time", "13,", {"shelf_life_days": 13}, ""),
        ("Expiration Date", "2027-01-31", {"shelf_life_days": None}, "looks like a shelf life"),
        *((header, "9", {"shelf_life_days": None}, header) for header in ("MHD Tage", "BestBefore", "Days to expiry")),
        ("Product Template/Suppliers/Minimal Quantity", "60", {"min_order_quantity": 60}, ""),
        ("Vendors/Vendor/Display Name,Vendors/Lead Time", "Acme,4", {"supplier": "Acme", "lead_time_days": 4}, ""),
        ("Re-order Qty (Reorder level based on Warehouse)", "50", {"current_order_quantity": 50}, ""),
        ("Last Purchase Rate,Standard Selling Rate,Sales Price", "0,0,9", {"unit_cost": 5, "selling_price": 9}, ""),
        ("Last Purchase Rate,Valuation Rate", "4,#REF!", {"unit_cost": 4}, ""),
        ("Price,min_qty", "9,1", {"unit_cost": 5}, "“Price” was not used"),
        ("Terms", "2/10 net 30", {"payment_terms": "2/10 net 30"}, ""),
        ("Terms", "FOB Hamburg", {"payment_terms": None}, ""),
        ("Terms", "ZB01", {"payment_terms": None}, "“Terms” was not used"),
        ("Terms,credit_days", "net 30,30", {"payment_terms": None, "credit_period_days": 30}, ""),
        ("Has Expiry Date", "0", {}, ""),
        ("cost_currency_id,currency_id", "USD,EUR", {}, "use one currency"),
        ("List Cost", "9", {"unit_cost": 5}, ""),
        ("Price", "9", {"unit_cost": 5, "selling_price": None}, ""),
    ],
)
def test_a_column_means_what_its_erp_and_its_neighbours_say(columns, cells, expected, said):
    values, remarks = only_row(f"id,demand_rate,Cost,{columns}\nA,2400,5,{cells}")
    assert {name: values.get(name) for name in expected} == expected
    assert said in remarks if said else not remarks


@pytest.mark.parametrize(
    "header",
    ["seller_ids/id", "Safety Lead Time", "Customer Lead Time", "sale_delay", "Order Date", "Max Qty", "Shelf No."],
)
def test_a_hint_does_not_mislead(header):
    assert only_row(f"id,demand_rate,Cost,{header}\nA,2400,5,7")[1] == ""


@pytest.mark.parametrize(
    "below",
    [
        "A,2400,5\n\nPrices exclude VAT, and hold until March",
        "A,2400,5\n* estimated,,\nSource: purchasing,,",
        "A,2400,5\nExported 2026-03-02 09:15\nPage 1 of 1",
        "A,2400,5\n\n(1 row)",
        "A,2400,5\nAll prices net\nTotal items: 1,,",
        ",units/year,EUR\nA,2400,5",
        "[text],[pcs p.a.],[€ per unit]\nA,2400,5",
        "Type:,Float,Currency\nStart entering data below this line\nA,2400,5",
    ],
)
def test_notes_are_skipped_with_a_note(below):
    answer = solved(f"id,demand_rate,unit_cost\n{below}", defaults=COSTS)
    assert [(entry["id"], entry["result"]["warnings"]) for entry in answer["results"]] == [("A", [])]
    assert codes(answer)[0] in ("skipped_rows", "units_row")


def test_a_row_of_units_is_obeyed():
    values, remarks = only_row("id,Demand,Cost,Lead Time,Holding rate\n,per month,EUR/100,weeks,%\nA,200,8,2,20")
    assert [values[name] for name in ("demand_rate", "unit_cost", "lead_time_days", "holding_rate")] == [
        2400,
        0.08,
        14,
        0.2,
    ]
    assert remarks == ""


@pytest.mark.parametrize("row", ["B", "B,,", "B,many,some", "Whole milk in a bottle,many,some", "B,EUR 5,EUR 5"])
def test_an_item_without_numbers_is_not_a_note(row):
    for rows in (f"{row}\nA,2400,5", f"A,2400,5\n{row}"):
        assert sum(map(bool, errors(solved(f"id,demand_rate,unit_cost\n{rows}", defaults=COSTS)))) == 1


def test_a_private_code_stands_for_its_terms():
    text = "id,demand_rate,unit_cost,payment_terms\nA,2400,5,zb01\nB,2400,5,2/10 net 30\nC,2400,5,"
    results = [e["result"] for e in answers(text, terms={"ZB01": "2/10 net 30"}, defaults={"payment_terms": "ZB01"})]
    assert [(result["offer"], result["payments"]) for result in results] == [("2/10", [{"share": 1, "days": 10}])] * 3


@pytest.mark.parametrize(
    "header", ["Price 2", "Price 100+", "Cost 100-499", "500+", "Bulk price", "Staffelpreis", "Discount 1", "Rabatt %"]
)
def test_an_unused_break_or_discount_is_a_warning_on_the_rows_that_fill_it(header):
    filled, empty = answers(f"id,demand_rate,Cost,{header}\nA,2400,5,4\nB,2400,5,")
    assert (codes(filled["result"]), codes(empty["result"])) == (["unclear_column"], [])


@pytest.mark.parametrize("header", ["Cost 2025", "Customer Discount", "Max Discount (%)", "Discount Days", "Address 2"])
def test_other_unused_columns_are_no_warning(header):
    assert only_row(f"id,demand_rate,Cost,{header}\nA,2400,5,7")[1] == ""


def test_an_unknown_code_is_told_of_the_option_that_maps_it():
    assert "--terms" in errors(solved("id,demand_rate,Cost,payment_terms\nA,2400,5,ZB01", defaults=COSTS))[0]


def test_a_price_that_was_not_read_is_named_where_the_cost_is_missing():
    with pytest.raises(LotwiseError, match="If “Pack price” is what you pay"):
        solved("id,demand_rate,Pack price\nA,2400,5", defaults=COSTS)
