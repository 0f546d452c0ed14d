from datetime import date

import pytest

from tests.files.daily.shops import DAYS, ITEMS, SOLD, codes, read, refusal, said, text

IN_CASES = "id,unit_cost,selling_price,holding_rate,purchase_unit,purchase_factor\nA,1,2,0.2,case,12\nB,1,2,0.2,,\n"


def test_lots_by_expiry_age_or_day_of_delivery():
    stock = (
        "SKU,On Hand,Best Before,Age,Received\nA,5,2026-01-30,,\nA,2,2026-01-30,,\nA,4,,3,\nB,6,,,2026-01-20\nB,1,,,\n"
    )
    first, second = read(stock=stock).items
    assert first.body["stock"] == [{"quantity": 7, "expires": "2026-01-30"}, {"quantity": 4, "age_days": 3}]
    assert second.body["stock"] == [{"quantity": 6, "age_days": 6}, {"quantity": 1}]


def test_an_age_in_weeks():
    assert read(stock="id,qty,Age (weeks)\nB,5,2\n").items[1].body["stock"] == [{"quantity": 5, "age_days": 14}]


@pytest.mark.parametrize("line", ["A,many,", "A,,", "A,5,soon", "A,5,2026-02-01", "A,1,200,2026-01-20"])
def test_a_bad_lot_fails_its_item_alone(line):
    first, second = read(stock=f"id,qty,received\nB,6,\n{line}\nA,3,\n").items
    assert first.error.message.startswith("stock: row 3")
    assert (second.error, second.body["stock"]) == (None, [{"quantity": 6}])


def test_a_misspelt_id_does_not_empty_a_shelf_in_silence():
    shop = read(stock="id,qty\nA,5\nBB,6\n")
    assert "“BB”" in said(shop.notes)
    assert [codes(item.warnings) for item in shop.items] == [[], ["no_stock_line"]]


def test_a_lot_under_a_damaged_id_warns_the_item_that_it_resembles():
    assert [codes(item.warnings) for item in read(stock="id,qty\nA,5\n<b>A</b>,2\nB,6\n").items] == [
        ["unmatched_ids"],
        [],
    ]


def test_accents_match_however_they_are_encoded():
    shop = read(items=ITEMS.replace("\nB", "\n\u00dc"), stock="id,qty\nU\u0308,6\n")
    assert shop.items[1].body["stock"] == [{"quantity": 6}]


def test_a_short_file_takes_the_date_order_of_the_sales_and_says_so():
    stock = "id,qty,expires\nA,5,02/01/2026\n"
    assert "may be day-first or month-first" in refusal(stock=stock)
    shop = read(stock=stock, sales=text("date,id,qty", [(f"{day:%m/%d/%Y}", name, units) for day, name, units in SOLD]))
    assert shop.items[0].body["stock"][0]["expires"] == "2026-02-01"
    assert "guessed_date_order" in codes(shop.notes)


def test_the_date_is_assumed_only_where_none_is_given():
    assert "2026-01-26, the day after the last sale" in said(read().notes)
    shop = read(morning=date(2026, 1, 28), stock=f"id,qty,received\nA,5,{DAYS[-1]}\nB,0,\n")
    assert (shop.items[0].body["stock"][0]["age_days"], codes(shop.notes)) == (3, ["no_lead_time"])


def test_open_orders_count_what_is_still_to_come():
    rows = [
        ("A", 3, 1, "Cases", "2026-01-27", "open"),
        ("A", 9, 0, "", "2026-01-27", "Cancelled"),
        ("B", 5, 5, "", "", "open"),
        ("B", 8, "", "", "2026-01-28", ""),
    ]
    first, second = read(items=IN_CASES, open_orders=text("Item,Qty,Received Qty,UoM,ETA,Status", rows)).items
    assert first.body["open_orders"] == [{"quantity": 24, "due": "2026-01-27"}]
    assert (second.error, second.body["open_orders"]) == (None, [{"quantity": 8, "due": "2026-01-28"}])


def test_open_orders_without_a_unit_may_be_in_cases():
    first, second = read(items=IN_CASES, open_orders="id,qty,due\nA,3,2026-01-27\nB,3,\n").items
    assert "unclear_unit" in codes(first.warnings)
    assert "row 3, column “due”: is empty" in second.error.message


def test_no_open_orders_is_no_error():
    assert ["open_orders" in item.body for item in read(open_orders="id,qty,due\n").items] == [False, False]


def test_the_stock_of_several_days_is_not_added_up():
    first, second = read(stock="Date,id,qty\n2026-01-25,A,9\n2026-01-26,A,5\n2026-01-26,B,1\n2026-01-26,B,2\n").items
    assert ("keep one day's stock" in first.error.message, second.body["stock"]) == (True, [{"quantity": 3}])


@pytest.mark.parametrize(
    "stock",
    [
        "Item No.,Quantity,Remaining Quantity,Expiration Date\nA,48,5,2026-01-30\n",
        "Item,Quantity,Expires On,Expiry (In Days)\nA,5,2026-01-30,4\n",
        "SKU,Current Quantity Main St,New Quantity Main St,BBE\nA,5,,2026-01-30\n",
        "SKU,Incoming (not editable),On hand (current),On hand (new),Expiry\nA,9,5,,2026-01-30\n",
        "Référence;Qté en stock;DLC\nA;5;30/01/2026\n",
    ],
)
def test_the_stock_is_found_among_other_quantities(stock):
    assert read(stock=stock).items[0].body["stock"] == [{"quantity": 5, "expires": "2026-01-30"}]


@pytest.mark.parametrize(
    "stock",
    [
        "Product,Location,Quantity\nA,WH/Stock,5\nA,Partners/Customers,600\nA,Virtual Locations/Scrap,3\n",
        "Product,Lot,Quantity\n[A] Milk (2),,5\n[A] Milk,L1,2\n[A] Milk,L2,3\n",
        "SKU,Qty,Status\nA,5,Available\nA,30,Blocked\n",
        "SKU,Location,On hand\nA,Shop,5\nA,Depot,not stocked\n",
        "Date,SKU,Qty,Expiry\n24/01/2026,A,5,00.00.0000\n",
    ],
)
def test_only_what_is_for_sale_is_stock(stock):
    item = read(stock=stock).items[0]
    assert (item.body["stock"], item.warnings) == ([{"quantity": 5}], [])


@pytest.mark.parametrize(
    ("stock", "code"),
    [
        ("Item,Cases,Units\nA,2,5\n", "unclear_column"),
        ("Item,Lot,Qty\nA,L1,2\nA,L2,3\nA,Total,5\n", "unclear_total"),
        ("Date,Item,Qty\n2026-01-10,A,5\n", "stale_stock"),
    ],
)
def test_a_doubtful_count_warns_its_item(stock, code):
    assert [codes(item.warnings) for item in read(stock=stock).items] == [[code], []]


@pytest.mark.parametrize(
    "orders",
    [
        "Document Type,Type,No.,Quantity,Due\nOrder,Item,A,5,{0}\nQuote,Item,A,9,{0}\nReturn Order,Item,B,9,{0}\n",
        "state,date_planned,order_line/product_id,order_line/product_qty\n"
        "purchase,{0},X,1\n,,A,5\ncancel,{0},A,9\n,,B,9\n",
        "Item,Ordered,Qty,ETA,Received\nA,2026-01-20,5,{0},no\nB,2026-01-20,9,{0},yes\n",
        "Item,Qty,Delivery date,Received on\nA,5,{0},\nB,9,{0},2026-01-22\n",
        "Item,Qty,Due,Received\nA,6,{0},1\nB,1,{0},1\n",
    ],
)
def test_only_what_is_on_its_way_is_an_open_order(orders):
    first, second = read(open_orders=orders.format("2026-01-27")).items
    assert (first.body["open_orders"], first.warnings) == ([{"quantity": 5, "due": "2026-01-27"}], [])
    assert (second.error, second.body.get("open_orders")) == (None, None)


def test_an_unknown_status_is_counted_with_a_warning():
    first, second = read(open_orders="id,qty,due,status\nA,5,2026-01-27,On Hold\nB,5,2026-01-27,Confirmed\n").items
    assert ("“On Hold” was counted" in said(first.warnings), second.warnings) == (True, [])


def test_stock_without_any_id_is_refused():
    assert "no line names an item" in refusal(stock="id,qty\n,5\n,6\n")
