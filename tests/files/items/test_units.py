"""Files whose numbers are in another unit, currency or place than they seem."""

import pytest

from tests.files.lists import COSTS, SMALL, answers, codes, errors, only_row, read, solved, workbook, written
from tests.support import HARRIS_COST, refusal

ROW = "a,1300,0.75,8,0.225"


def test_twelve_months_are_a_year():
    answer = solved(
        f"{SMALL},Sold last 12 months\na,1,0.75,8,0.225,1300", columns={"Sold last 12 months": "demand_rate"}
    )
    assert answer["results"][0]["result"]["total_cost"] == pytest.approx(HARRIS_COST)


@pytest.mark.parametrize("name", ["Tea", "Müller Café", "Smørrebrød ½", "Ñandú 5 °C", "Pâté à l’ail", "Açúcar", "Ål"])
@pytest.mark.parametrize("sign", ["£", "€", ""])
def test_western_windows_text(name, sign):
    (entry,) = solved(f"{SMALL}\n{name},1300,{sign}0.75,{sign}8,0.225".encode("cp1252"))["results"]
    assert (entry["id"], entry["result"]["total_cost"]) == (name, pytest.approx(HARRIS_COST))


@pytest.mark.parametrize("price", ["75¢", "75 GBp", "2 MIO", "9 DOZ"])
def test_what_is_not_a_currency_is_not_dropped(price):
    assert "unit" in errors(solved(f"{SMALL}\na,1300,{price},8,0.225"))[0]


def test_headers_in_two_currencies():
    header = "id,demand_rate,unit_cost (USD),ordering_cost (€),holding_cost"
    assert "one currency" in refusal(written, f"{header}\n{ROW}").message


def test_a_fraction_under_a_percent_header():
    header = ["id", "demand_rate", "unit_cost", "ordering_cost", "Holding rate %"]
    assert "0.3% or 30%" in errors(solved(",".join(header) + "\na,1300,0.75,8,0.3"))[0]

    def as_percentage(book):
        book.active["E2"].number_format = "0%"

    answer = solved(workbook([header, ["a", 1300, 0.75, 8, 0.3], ["b", 1300, 0.75, 8, 30]], as_percentage))
    assert [entry["result"]["total_cost"] for entry in answer["results"]] == pytest.approx([HARRIS_COST] * 2)


def test_one_point_does_not_settle_a_semicolon_file():
    assert "could be" in errors(solved(SMALL.replace(",", ";") + "\na;12.000;2;8;12.5"))[0]


def test_rows_under_a_second_header_are_not_read_by_the_first():
    text = f"{SMALL}\n{ROW}\n\nid,unit_cost,demand_rate,ordering_cost,holding_cost\nb,0.75,1300,8,0.225"
    assert [error and "other columns" in error for error in errors(solved(text))] == [None, True, True]


def test_sums_in_the_middle_and_items_that_look_like_sums():
    answer = solved(f"{SMALL}\n{ROW}\nSubtotal{ROW[1:]}\nTotal Greek yogurt{ROW[1:]}\nSumac{ROW[1:]}")
    assert ([entry["row"] for entry in answer["results"]], codes(answer)) == ([2, 4, 5], ["total_row"] * 2)


def test_a_holding_rate_set_on_top_of_a_holding_cost_is_said():
    assert codes(solved(f"{SMALL}\n{ROW}", defaults={"holding_rate": "0.3"})) == ["holding_costs_add"]


@pytest.mark.parametrize(
    ("columns", "cells", "expected", "said"),
    [
        ("Purchase Price,Price Unit", "8,100", {"unit_cost": 0.08}, ""),
        ("Purchase Price,Price Unit", "8,0", {"unit_cost": 8}, ""),
        ("Purchase Price,Price Unit", '8,"per 1,000"', {"unit_cost": 0.008}, ""),
        ("Purchase Price,Price Unit,Base Unit", "800,t,kg", {"unit_cost": 0.8}, ""),
        ("Purchase Price,Price Unit", "8,C", {"unit_cost": 8}, "“c”"),
        ("Cost per 1000", "8", {"unit_cost": 0.008}, ""),
        ("Purchase price (EUR/100)", "8", {"unit_cost": 0.08}, ""),
        ("unit_cost", "€8.50/100", {"unit_cost": 0.085}, ""),
        ("Cost per dozen", "6", {"unit_cost": 0.5}, ""),
        ("Cost per pack,Pack Size", "12,24", {"unit_cost": 0.5, "order_multiple": 24}, ""),
        ("Case Cost,Units per Case", "12,24", {"unit_cost": 0.5, "order_multiple": 24, "purchase_unit": "case"}, ""),
        ("Case Cost", "12", {"unit_cost": 12}, "“case”"),
        ("Cost per 100 g,UoM", "2,kg", {"unit_cost": 20}, ""),
        ("Cost,stock_uom,purchase_uom", "1,Nos,Box of 12", {"unit_cost": 1, "order_multiple": 12}, ""),
        ("Cost,Purchase Unit,Factor", "1,Box,25", {"order_multiple": 25}, ""),
        ("Cost,stock_uom,purchase_uom", "1,g,25 kg bag", {"order_multiple": 25_000}, ""),
        ("Cost,stock_uom,purchase_uom,conversion_factor", "1,Kg,Kg,1", {"order_multiple": None}, ""),
        ("Cost,stock_uom,purchase_uom", "1,Nos,Box", {"order_multiple": None}, "purchase_factor"),
        ("Cost,purchase_uom,conversion_factor,Order Multiple", "1,Box,12,8", {"order_multiple": 24}, "steps of 24"),
        ("Purchase Price,purchase_uom,conversion_factor", "6,Box,12", {"unit_cost": 6}, "per Box"),
        ("seller_ids/price,seller_ids/min_qty,uom_id,uom_po_id", "6,5,Units,Dozens",
         {"unit_cost": 0.5, "min_order_quantity": 60, "order_multiple": 12}, ""),
        ("seller_ids/price,uom_id,uom_po_id", "6,Units,Crate", {}, "row 2, column “seller_ids/price”"),
        ("Cost,Pack Size,Pack Unit,Stock Unit", "1,500,g,kg", {"order_multiple": 0.5}, ""),
        ("Cost,Pack Size,Pack Unit,Stock Unit", "1,500,g,Each", {"order_multiple": None}, ""),
        ("Cost,Pack Size,Pack Unit", "1,500,ml", {"order_multiple": 500}, "“Pack Size” is in ml"),
        ("Cost,Pack Size,UoM", "1,500,g", {"order_multiple": 500}, "“Pack Size” is in g"),
        ("Cost,Pack Size,Pack Unit", "1,12,pcs", {"order_multiple": 12}, ""),
        ("Cost,PackSizeKg", "1,25", {"order_multiple": 25}, "is in kg"),
        ("Cost,Pack Size,Base Unit", "1,250 g,kg", {"order_multiple": 0.25}, ""),
        ("Cost,MOQ (cases),Case Pack", "1,5,12", {"min_order_quantity": 60}, ""),
        ("Purchase Price,Supplier Discount,Sales Price", "5,36,9", {"unit_cost": 3.2}, ""),
        ("Purchase Price,Sales Price,Discount", "5,9,36", {"unit_cost": 5}, "“Discount” was not used"),
        ("Purchase Price,Discount (%),standard_price", "0,36,4", {"unit_cost": 4}, "not taken off"),
        ("Purchase Price,Discount (%)", "5,136", {}, "must be at most"),
    ],
)  # fmt: skip
def test_prices_and_quantities_come_to_stock_units(columns, cells, expected, said):
    values, remarks = only_row(f"id,demand_rate,{columns}\nA,2400,{cells}")
    assert {name: values.get(name) for name in expected} == expected
    assert said in remarks if said else not remarks


def test_an_order_shows_both_units():
    text = "id,demand_rate,unit_cost,stock_uom,purchase_uom\nA,9000,0.3,Nos,Dozen\nB,9000,0.3,Nos,Nos"
    dozens, singles = answers(text)
    assert (dozens["result"]["order_quantity"], dozens["purchase_quantity"], dozens["purchase_unit"]) == (
        3096,
        258,
        "Dozen",
    )
    assert "purchase_unit" not in singles
    header, first, _ = written(text, "csv", defaults=COSTS).decode().splitlines()
    assert header.endswith("row,purchase_quantity,purchase_unit,stock_uom,purchase_uom")
    assert first.endswith("2,258,Dozen,Nos,Dozen")


@pytest.mark.parametrize(
    ("columns", "cells", "defaults", "said"),
    [
        ("Unit cost (EUR)", "JPY 800", {}, "one currency"),
        ("UnitCostUSD", "8 €", {}, "one currency"),
        ("unit_cost", "¥800", {"ordering_cost": "€40"}, "one currency"),
        ("unit_cost,Currency", "800,JPY", {"ordering_cost": "EUR 40"}, "one currency"),
        ("unit_cost,Currency,Sales Price (€)", "8,USD,12", {}, "one currency"),
        ("Unit cost (USD),selling_price", "$8,US$ 9", {}, ""),
        ("unit_cost,Currency", "8 €,EUR", {}, ""),
    ],
)
def test_two_currencies_are_caught_wherever_they_stand(columns, cells, defaults, said):
    _, remarks = only_row(f"id,demand_rate,{columns}\nA,2400,{cells}", defaults=defaults)
    assert said in remarks if said else not remarks


def test_one_ordering_cost_cannot_be_in_every_rows_currency():
    entries = answers("id,demand_rate,unit_cost,Currency\nA,2400,5,EUR\nB,2400,800,JPY")
    assert [[w["code"] for w in entry["result"]["warnings"]] for entry in entries] == [["mixed_currencies"]] * 2
    assert "one currency" in refusal(answers, "demand_rate,Cost (USD)\n1,1", defaults={"ordering_cost": "40 €"}).message


def test_number_formats_carry_meaning():
    def formats(book):
        for cell, code in {"A2": r"000\-000", "C2": '0.00 "€/100"', "D2": '0 "weeks"', "E2": '0 "Kisten"'}.items():
            book.active[cell].number_format = code

    rows = [["id", "demand_rate", "unit_cost", "shelf_life_days", "MOQ"], [12345, 2400, 8, 3, 5]]
    values, remarks = only_row(workbook(rows, formats))
    assert [values[name] for name in rows[0][:4]] == ["012-345", 2400, 0.08, 21]
    assert (values["min_order_quantity"], "“Kisten”" in remarks) == (5, True)


def test_a_plain_one_is_not_the_hundred_percent_above_it():
    def as_percentage(book):
        book.active["D2"].number_format = "0%"

    rows = [["demand_rate", "unit_cost", "ordering_cost", "Holding rate %"], [1, 1, 1, 1], [1, 1, 1, 1]]
    assert read(workbook(rows, as_percentage)).values["holding_rate"] == [1, 0.01]


@pytest.mark.parametrize(
    ("columns", "cells", "expected", "said"),
    [
        ("Lead time,Lead time unit", "2,weeks", {"lead_time_days": 14}, ""),
        ("Lead time,Unit", "2,Weeks", {"lead_time_days": 14, "stock_unit": None}, ""),
        ("Lead time,Unit", "2,m", {"lead_time_days": 2, "stock_unit": "m"}, ""),
        ("Lead time,Lead time unit", "2,sprints", {"lead_time_days": 2}, "“Lead time unit” shows “sprints”"),
        ("Lead time (weeks),Lead time unit", "2,days", {"lead_time_days": 14}, "states its own period"),
        ("Lead time,Review period", "2,weekly", {"lead_time_days": 2}, ""),
        ("shelf_life_days,Period Ind. for SLED", "3,W", {"shelf_life_days": 21}, ""),
        ("Shelf life,Shelf life UOM", "1,year", {"shelf_life_days": 365}, ""),
        ("Shelf life", "10 days", {"shelf_life_days": 10}, ""),
        ("Shelf life", "10", {"shelf_life_days": None}, "“Shelf life” was not used"),
        ("Stock unit,Demand UOM", "kg,t", {"demand_rate": 2_400_000}, ""),
        ("Stock unit,Cost UOM", "kg,t", {"unit_cost": 0.005}, ""),
        ("Cost per", "100", {"unit_cost": 0.05}, ""),
        ("Preiseinheit", "1000", {"unit_cost": 0.005}, ""),
        ("Units/Case,MOQ,MOQ unit", "24,5,case", {"min_order_quantity": 120}, ""),
        ("Units/Case,MOQ", "24,5", {"min_order_quantity": 5}, "If it counts by the case"),
        ("Units/Case,MOQ", "24,48", {"min_order_quantity": 48}, ""),
        ("UoM,Pack Qty", "CS,12", {"order_multiple": None}, "what one CS holds"),
        ("UoM,Case Size", "pack,12", {"order_multiple": 12}, ""),
        ("Sales Price,Sales Unit of Measure", "9,Dozen", {"selling_price": 9}, ""),
        ("Cost Currency,Selling Price,Sales Currency", "USD,9,EUR", {}, "use one currency"),
        ("Currency,Selling Price,Currency", "USD,9,EUR", {}, "use one currency"),
        ("Cost Currency,Selling Price,Sales Currency", "EUR,9,€", {"unit_cost": 5, "selling_price": 9}, ""),
        ("Pack size (g),UoM", "500,kg", {"order_multiple": 0.5}, ""),
        ("Pack size,UoM", "500 g,each", {"order_multiple": None}, ""),
        ("Minimum order (EUR)", "500", {"min_order_quantity": None}, "an amount of money"),
    ],
)
def test_a_unit_may_stand_in_a_column_of_its_own(columns, cells, expected, said):
    text = f"id,demand_rate,Cost,{columns}\nA,2400,5,{cells}"
    typed = [[float(cell) if cell.isdigit() else cell for cell in line.split(",")] for line in text.splitlines()]
    for data in (text, workbook(typed)):
        values, remarks = only_row(data)
        assert {name: values.get(name) for name in expected} == expected
        assert said in remarks if said else not remarks


@pytest.mark.parametrize("text", ["All prices per 100\n{}", "Quantities in thousands\n\n{}", "{}\n* Prices per 1,000"])
def test_a_title_or_footnote_that_states_a_scale_is_a_warning_on_the_row(text):
    assert "was not applied" in only_row(text.format("id,demand_rate,Cost\nA,2400,5"))[1]


@pytest.mark.parametrize("header", ["Cost", "Cost per 100", "Cost per dozen", "Cost (k€)"])
def test_a_plain_number_is_scaled_like_any_other(header):
    items = read(f"id,Weekly demand,{header}\nA,12.5,7.25\nB,+12.5,+7.25\nC,0,0", defaults=COSTS)
    assert items.given(0) | {"id": "B"} == items.given(1)
    assert "unit_cost" not in items.given(2)


@pytest.mark.parametrize(
    ("columns", "cells", "said"),
    [
        ("List cost,Discount %,Net cost", "5,20,4", ""),
        ("List price,Supplier discount,Unit cost", "5,20,4", "net of “Supplier discount”"),
        ("Unit cost,Supplier list price,Discount %", "4,5,20", "net of “Discount %”"),
        ("Supplier list price,Discount %", "5,20", ""),
        ("List price,Unit cost,Supplier discount", "9,5,20", ""),
        ("list_price,seller_ids/discount,seller_ids/price", "9,20,5", ""),
    ],
)
def test_a_discount_comes_off_once(columns, cells, said):
    values, remarks = only_row(f"id,demand_rate,{columns}\nA,2400,{cells}")
    assert values["unit_cost"] == 4
    assert said in remarks if said else not remarks


def test_a_product_without_a_vendor_brings_no_second_currency():
    text = "id,demand_rate,Cost,Vendors/Vendor,Vendors/Price,Vendors/Currency\nA,2400,5,North,4,EUR\nB,2400,5,,,"
    assert [codes(entry["result"]) for entry in answers(text)] == [[], []]


def test_a_list_price_that_stands_in_for_a_net_one_says_so():
    assert "without “Discount %”" in only_row("id,demand_rate,List cost,Discount %,Net cost\nA,2400,5,20,")[1]
