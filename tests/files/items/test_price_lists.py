"""With an ordering cost of 40 and a holding rate of 25%, the economic order at a price C is √(320·D/C)."""

from itertools import permutations
from math import sqrt

import pytest

from tests.files.lists import COSTS, answers, codes, solved

EOQ = pytest.approx(sqrt(320 * 2400 / 5))


def orders(text, **options):
    return [
        (entry["id"], entry["result"]["order_quantity"] if "result" in entry else entry["error"]["message"])
        for entry in answers(text, **options)
    ]


def warnings_of(entry):
    return [warning["code"] for warning in entry["result"]["warnings"]]


def test_the_order_of_the_lines_does_not_matter():
    header = "id,demand_rate,Vendor,min_qty,Purchase Price,payment_terms,lead_time_days"
    lines = ["A,2400,North,1,5,net 30,4", "A,,North,500,4.8,,", "A,2400,South,1000,4.5,net 10,10", "A,,West,1,5,COD,4"]
    entries = [answers("\n".join([header, *order])) for order in permutations(lines)]
    assert all([entry["result"] for entry in found] == [entries[0][0]["result"]] for found in entries)
    (entry,), result = entries[0], entries[0][0]["result"]
    assert (result["order_quantity"], result["offer"], entry["supplier"]) == (1000, "South from 1000", "South")
    # Ordering, holding at the price paid, and the saving on the dearest price.
    assert result["total_cost"] == pytest.approx(40 * 2.4 + 0.25 * 4.5 * 500 - 0.5 * 2400)
    assert (result["reorder_point"], entry["other_columns"]["Vendor"]) == (pytest.approx(2400 * 10 / 365), "South")


def test_each_vendor_keeps_its_own_pack():
    text = "id,demand_rate,Supplier,unit_cost,Pack Size\nA,2400,North,5,100\nA,2400,South,{},3000"
    assert (orders(text.format(4.9)), orders(text.format(4))) == ([("A", 400)], [("A", 3000)])


def test_a_cash_discount_comes_on_top_of_a_break():
    (entry,) = answers("id,demand_rate,min_qty,unit_cost,payment_terms\nA,2400,1,5,2/10 net 30\nA,2400,1000,4.5,")
    chosen = next(offer for offer in entry["result"]["offers"] if offer["name"] == entry["result"]["offer"])
    assert (chosen["name"], chosen["unit_cost"]) == ("from 1000, 2/10", pytest.approx(4.41))


@pytest.mark.parametrize(
    "text",
    [
        "Internal Reference,Annual Demand,Cost,Vendors/Vendor,Vendors/Quantity,Vendors/Price,Tags\n"
        "A,2400,4.9,North,1,5,x\n,,,North,1000,4.5,y\n,,,,,,z",
        "Code,Annual Demand,Suppliers/Supplier,Suppliers/Prices/Quantity,Suppliers/Prices/Unit Price\n"
        "A,2400,North,0,5\n,,,1000,4.5",
        "Item No.,Annual Demand,Vendor No.,Minimum Quantity,Direct Unit Cost\nA,2400,V1,1000,4.5\nA,2400,V1,0,5",
        "Vendor,Product Template,Annual Demand,Quantity,Unit Price\nNorth,A,2400,1,5\nNorth,A,2400,1000,4.5",
        "SKU,Annual Demand,Min Qty,Max Qty,Price\nA,2400,1,999,5\nA,2400,1000,9999,4.5",
        "id,demand_rate,seller_ids/min_qty,seller_ids/price,seller_ids/discount\nA,2400,1,5,0\n,,1000,5,10",
        "Name,Annual Demand,Vendors/Quantity,Vendors/Price\nTea,2400,1,5\n,,1000,4.5",
        "id,partner_id,product_id,product_tmpl_id,demand_rate,min_qty,price\n7,N,,A,2400,1,5\n8,N,,A,2400,1000,4.5",
        "ID,Item Code,Supplier,Annual Demand,Min Qty,Rate\nPRLE-1,A,N,2400,0,5\nPRLE-2,A,N,2400,1000,4.5",
        "id,demand_rate,Vendor,MOQ,unit_cost\nA,2400,North,,5\nA,2400,North,1000,4.5",
        "id,demand_rate,Supplier,MOQ,unit_cost\nA,2400,North,,5\nA,2400,South,1000,4.5",
    ],
)
def test_each_erps_price_list_gives_one_answer(text):
    (entry,) = answers(text)
    assert (entry["result"]["order_quantity"], warnings_of(entry)) == (1000, [])
    assert entry["result"]["total_cost"] == pytest.approx(96 + 562.5 - 1200)


def test_only_the_smallest_break_is_a_minimum():
    assert orders("id,demand_rate,min_qty,unit_cost\nA,2400,9000,4.99\nA,2400,600,5") == [("A", 600)]


def test_two_warehouses_stay_two_answers():
    lines = "A,{0},{1},1,5\nA,{0},{1},1000,4.5\n"
    entries = answers("id,Warehouse,demand_rate,min_qty,unit_cost\n" + lines.format("N", 2400) + lines.format("S", 20))
    assert [(e["warehouse"], e["row"], e["result"]["order_quantity"]) for e in entries] == [
        ("N", 2, 1000),
        ("S", 4, pytest.approx(sqrt(320 * 20 / 5))),
    ]


def test_a_warehouse_under_an_unknown_header_is_suspected():
    lines = "".join(f"A,{place},2400,1,5\nA,{place},2400,1000,4.5\n" for place in "NS")
    assert list(map(warnings_of, answers(f"id,Hub,demand_rate,min_qty,unit_cost\n{lines}"))) == [["repeated_id"]]


def test_rows_that_are_no_price_list_stay_apart():
    assert len(answers("id,demand_rate,unit_cost\nA,2400,5\nA,2400,4\n,2400,5")) == 3
    assert len(answers("id,Name,demand_rate,Vendor,unit_cost\nA,Tea,2400,N,5\n,Rice,2400,N,4")) == 2
    assert len(answers("id,demand_rate,standard_price,seller_ids/min_qty,seller_ids/price\nA,24,5,1,5\n,24,7,1,7")) == 2
    differing = answers("id,demand_rate,Vendor,unit_cost\nA,2400,N,5\nA,1200,S,4")
    assert list(map(warnings_of, differing)) == [["repeated_id"]] * 2


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (",,1000,cheap,", "row 2, column “unit_cost”: in row 3, “cheap” is not a number"),
        (",,1000,,", "in row 3, is empty"),
        (",,1000,-4,", "in row 3, must be"),
        (",,1000,4,USD", "one currency"),
    ],
)
def test_a_bad_line_fails_its_item_and_no_other(line, words):
    (_, problem), other = orders(f"id,demand_rate,min_qty,unit_cost,Currency\nA,2400,1,5,EUR\n{line}\nB,2400,1,5,EUR")
    assert (words in problem, other) == (True, ("B", EOQ))


def test_an_endless_price_list_fails_only_its_item():
    lines = "".join(f"A,2400,{least},5\n" for least in range(501))
    (_, problem), other = orders(f"id,demand_rate,min_qty,unit_cost\n{lines}B,2400,1,5")
    assert ("501 lines" in problem, other) == (True, ("B", EOQ))


def test_a_price_that_has_lapsed_is_left_out():
    (entry,) = answers("id,demand_rate,Vendor,unit_cost,End Date\nA,2400,N,4,31.12.2025\nA,2400,N,5,")
    assert (entry["result"]["order_quantity"], warnings_of(entry)) == (EOQ, ["price_out_of_date"])


def test_erpnext_lists_a_factor_for_each_unit():
    header = "Item Code,Annual Demand,Valuation Rate,Default Unit of Measure,Default Purchase Unit of Measure"
    rows = "A,2400,5,Nos,Box,Nos,1\n,,,,,Box,50\n,,,,,Pallet,2000\nB,2400,5,Nos,,Nos,1\n,,,,,Box,50"
    answer = solved(f"{header},UOM (UOMs),Conversion Factor (UOMs)\n{rows}", defaults=COSTS)
    found = [(entry["result"]["order_quantity"], entry.get("purchase_quantity")) for entry in answer["results"]]
    assert found == [(400, 8), (EOQ, None)]


@pytest.mark.parametrize(
    "text",
    [
        "Qty Break,Cost\nA,2400,1-99,5\nA,2400,100-999,4.5\nA,2400,1000+,4",
        "Qty Break,Cost\nA,2400,from 1,5\nA,2400,>= 100,4.5\nA,2400,1 000 and up,4",
        "Min Qty,Max Qty,Cost,Discount %\nA,2400,1,99,5,\nA,2400,100,999,5,10\nA,2400,1000,,5,20",
    ],
)
def test_breaks_as_ranges_and_as_discounts(text):
    (entry,) = answers(f"id,demand_rate,{text}")
    offers = [(offer["name"], offer["unit_cost"]) for offer in entry["result"]["offers"]]
    assert offers == [(None, 5), ("from 100", 4.5), ("from 1000", 4)]


def test_breaks_under_an_unknown_header_are_a_warning():
    entries = answers("id,demand_rate,Volume,Cost\nA,2400,1,5\nA,2400,9000,4\nB,2400,1,5")
    assert [codes(entry["result"]) for entry in entries] == [["repeated_id"], ["repeated_id"], []]
