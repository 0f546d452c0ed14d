from datetime import date, datetime, time, timedelta

import pytest

from lotwise.files.daily import long_text, sources
from lotwise.files.options import Options
from tests.files.daily.shops import (
    DAYS,
    ITEMS,
    MONDAY,
    SALES,
    SOLD,
    A,
    B,
    codes,
    read,
    refusal,
    said,
    sales_of,
    text,
    workbook,
)

TILL = [(f"{day} {8 + unit}:15:00", name) for day, name, units in SOLD for unit in range(units)]
BY_DAY = list(zip(DAYS, A, B, strict=True))
TWO_SHOPS = "id,warehouse,unit_cost,selling_price,holding_rate\nA,North,1,2,0.2\nA,South,1,2,0.2\n"
SAME_SALES = {
    "daily totals": SALES,
    "in any order": text("Qty,SKU,Day", [row[::-1] for row in reversed(SOLD)]),
    "till lines": text("Timestamp,Item", TILL),
    "a refund on the till": text("Date,Item,Price", [(*row, 2) for row in TILL] + [(*TILL[0], 2), (*TILL[0], -2)]),
    "a negative line": SALES + f"{MONDAY},A,2\n{MONDAY},A,-2\n",
    "a line marked as a return": text(
        "date,id,qty,type",
        [(*row, "Sale") for row in SOLD] + [(MONDAY, "A", 2, kind) for kind in ("Sale", "Return", "Void")],
    ),
    "a column of returns": text("date,id,qty,returns", [(day, name, units + 1, 1) for day, name, units in SOLD]),
    "a stock ledger": text(
        "Posting Date,Item No.,Quantity,Entry Type",
        [(day, name, -units, "Sale") for day, name, units in SOLD] + [(MONDAY, "A", 500, "Purchase")],
    ),
    "a line's own id": text("id,Product,Date,Qty", [(900 + n, name, day, q) for n, (day, name, q) in enumerate(SOLD)]),
    "Shopify's orders": text(
        "Name,Created at,Lineitem quantity,Lineitem sku,Id", [("#1", d, q, name, 7001) for d, name, q in SOLD]
    ),
    "a name where the id is empty": text(
        "Date,Item,Qty,SKU", [(d, name, q, "A" if name == "A" else "") for d, name, q in SOLD]
    ),
    "ids under an unknown header": text("Date,Ware,Qty", SOLD),
    "ids under an unknown header, beside a line's own": text("id,Date,Ware,Qty", [(7001, *row) for row in SOLD]),
    "stock units beside the unit of sale": text(
        "Posting Date,Item Code,Stock Qty,Qty,UOM", [(d, name, q, q / 12, "Dozen") for d, name, q in SOLD]
    ),
    "returns beside a net quantity": text("date,id,Net Quantity,Returns", [(*row, 1) for row in SOLD]),
    "returns as money": text("date,id,Quantity,Returns", [(*row, -0.99) for row in SOLD]),
    "a flag for refunds": text("Date,Item,Refund", [(*row, "N") for row in TILL + TILL[:1]] + [(*TILL[0], "Y")]),
    "an amount refunded": text("date,id,qty,Refund", [(*row, row[2] % 3) for row in SOLD]),
    "a flag for voids": text("date,id,qty,Void?", [(*row, "false") for row in SOLD] + [(MONDAY, "A", 9, "true")]),
    "a type and a status": text(
        "Date,Line Type,Quantity,Status,Sku",
        [(d, kind, q, "", name * (kind == "Sale Line")) for d, name, q in SOLD for kind in ("Sale", "Sale Line")]
        + [(MONDAY, "Sale Line", 9, "VOIDED", "A")],
    ),
    "types under an unknown header": text(
        "date,id,qty,Why", [(*row, "Sold") for row in SOLD] + [(MONDAY, "A", 9, "Waste")]
    ),
    "a ledger with daily deliveries": text(
        "Date,Item,Qty,Type", [(d, name, *rest) for d, name, q in SOLD for rest in ((-q, "Sale"), (9, "Goods in"))]
    ),
    "a ledger without types": text("date,id,qty", [(d, name, -q) for d, name, q in SOLD] + [(MONDAY, "A", 500)]),
    "ERPNext's ledger": text(
        "Date,Item,In Qty,Out Qty,Voucher Type",
        [(f"{d} 9:{q:02}", name, *rest, "Sales Invoice") for d, name, q in SOLD for rest in ((0, -q - 1), (1, 0))]
        + [(MONDAY, "A", 500, 0, "Purchase Receipt")],
    ),
    "Odoo's orders with their lines": text(
        "Date,Status,Order Lines/Product,Order Lines/Quantity",
        [(*((d, "Paid") if name == "A" else ("", "")), name, q) for d, name, q in SOLD]
        + [(MONDAY, "Cancelled", "A", 9), ("", "", "B", 9)],
    ),
    "each date written once": text("Date,Item,Sold", [(d if name == "A" else "", name, q) for d, name, q in SOLD]),
    "each id written once": text(
        "Item,Date,Sold", [("AB"[at] * (d == MONDAY), d, sold[at]) for at in (0, 1) for d, *sold in BY_DAY]
    ),
    "a row of waste under each row of sales": text(
        ",".join(["Item", "Measure", *map(str, DAYS)]), [("A", "Sold", *A), ("A", "Waste", *B), ("B", "Sold", *B)]
    ),
    "a week's total among the days": text("date,A,B", [*BY_DAY[:7], ("Week total", 30, 6), *BY_DAY[7:]]),
    "a pivot table's second header": text(
        ",".join(["", *map(str, DAYS)]), [("", *["Quantity"] * 21), ("A", *A), ("B", *B)]
    ),
    "ways to pay as the type": text(
        "date,id,qty,Type", [(*row, ("Cash", "Credit", "Transfer")[row[2] % 3]) for row in SOLD]
    ),
    "units under a flag's header": text("date,id,Sold,Return", [(d, name, q + 1, 1) for d, name, q in SOLD]),
    "a count of cancellations": text("date,id,Sold,Cancelled", [(*row, row[2] % 2) for row in SOLD]),
    "base units beside boxes": text(
        "date,No.,Quantity,Unit of Measure Code,Quantity (Base)", [(d, name, q / 4, "BOX", q) for d, name, q in SOLD]
    ),
    "a total of the stores": text("date,id,qty,store", [(*row, store) for row in SOLD for store in ("Main", "Total")]),
    "money beside units": text("Date,Item,Sales,Units", [(day, name, 9.99, units) for day, name, units in SOLD]),
    "Odoo's labels": text("Order Date,Product,Qty Ordered", [(d, f"[{name}] Milk", q) for d, name, q in SOLD]),
    "ids in another case": SALES.lower(),
    "a column for each item": text("date,A,B,Total", [(day, a, b or "", a + b) for day, a, b in BY_DAY]),
    "a pivot table's empty corner": text(",A,B", BY_DAY),
    "a column for each date": text(",".join(["SKU", *map(str, DAYS), "Total"]), [("A", *A, 0), ("B", *B, 0)]),
    "German": text("Datum;Artikel;Menge", [(f"{d:%d.%m.%Y}", name, f"{q},0") for d, name, q in SOLD], ";"),
    "month-first": text("date,id,qty", [(f"{d.month}/{d.day}/26 1:05 PM", name, q) for d, name, q in SOLD]),
    "a title and a total": f"Sales report\n\n{SALES}Total,,{sum(A + B)}\n",
    "a header on each page": SALES.replace("2026-01-15,A", "date,id,quantity\n2026-01-15,A"),
    "a workbook": workbook([("date", "id", "qty"), *((datetime.combine(d, time(9)), n, q) for d, n, q in SOLD)]),
    "a workbook by date": workbook([("Item", *DAYS), ("A", *A), ("B", *(units or None for units in B))]),
}
REPEAT_A_DAY = ("a negative line", "a line marked as a return")


@pytest.fixture(params=["short", "long"])
def either_reader(request, monkeypatch):
    if request.param == "long":
        monkeypatch.setattr(sources, "LONG_TEXT", 0)
        monkeypatch.setattr(long_text, "BLOCK_BYTES", 300)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize("form", SAME_SALES)
def test_every_form_gives_the_same_days(form):
    shop = read(sales=SAME_SALES[form])
    assert sales_of(shop) == [A, B]
    assert [item.body["sales"]["start"] for item in shop.items] == ["2026-01-05"] * 2
    assert shop.morning == date(2026, 1, 26)
    if form not in REPEAT_A_DAY:
        assert [item.warnings for item in shop.items] == [[], []]


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize("line", ["2026-01-07,A,lots", "2026-01-07,A,1,5", '2026-01-07,A,"5', "2026-01-07,A,5 €"])
def test_a_bad_line_costs_its_own_day_and_says_so(line):
    shop = read(sales=SALES.replace("2026-01-07,A,5", line))
    assert sales_of(shop) == [[*A[:2], None, *A[3:]], B]
    assert "row 5" in said(shop.items[0].warnings)
    assert shop.items[1].warnings == []


@pytest.mark.usefixtures("either_reader")
def test_quoted_cells_may_hold_line_breaks_and_delimiters():
    rows = [(*row, '"one,\ntwo"' if row[0].day % 4 == 0 else '5" pot' if row[0].day == 9 else "") for row in SOLD]
    assert sales_of(read(sales=text("date,id,quantity,remark", rows))) == [A, B]


@pytest.mark.parametrize("line", ["2026-02-30,A,5", "2062-01-07,A,5", ",A,5", "2026-01-25,,5"])
def test_a_line_that_cannot_be_placed_warns_its_item(line):
    shop = read(sales=SALES.replace("2026-01-07,A,5\n", f"2026-01-07,A,5\n{line}\n"))
    assert (sales_of(shop), shop.morning) == ([A, B], date(2026, 1, 26))
    assert [codes(item.warnings) for item in shop.items] == [["bad_lines"], []]


def test_an_item_with_mostly_bad_lines_fails_alone():
    shop = read(sales=text("date,id,qty", [(day, name, "x" if name == "B" else units) for day, name, units in SOLD]))
    assert shop.items[0].body["sales"]["quantities"] == A
    assert "“x” is not a number" in shop.items[1].error.message


def test_a_day_without_any_sale_is_unknown_unless_another_item_sold():
    sales = text("date,id,qty", [row for row in SOLD if row[0] not in DAYS[3:5]] + [(DAYS[4], "OTHER", 1)])
    shop = read(sales=sales)
    assert [quantities[3:5] for quantities in sales_of(shop)] == [[None, 0], [None, 0]]
    assert "“OTHER”" in said(shop.notes)


def test_a_weekday_without_sales_is_closed():
    shop = read(sales=text("date,id,qty", [row for row in SOLD if row[0].weekday() != 6]))
    assert [item.body["closed_weekdays"] for item in shop.items] == [["sun"], ["sun"]]
    assert "closed_weekdays" in codes(shop.notes)


def test_a_sparse_file_warns_that_its_gaps_are_unknown():
    shop = read(sales=text("date,id,qty", [(MONDAY + timedelta(day * day), "A", 1) for day in range(9)]))
    assert "many_unknown_days" in codes(shop.items[0].warnings)


def test_a_new_item_is_not_given_a_past_of_zeros_but_a_slow_one_is():
    days = [MONDAY + timedelta(day) for day in range(100)]
    lines = [(day, "OTHER", 1) for day in days] + [(day, "A", 4) for day in days[90:]]
    new, slow = read(sales=text("date,id,qty", lines + [(day, "B", 1) for day in days[40::20]])).items
    assert (new.body["sales"], codes(new.warnings)) == ({"start": str(days[90]), "quantities": [4] * 10}, ["new_item"])
    assert len(slow.body["sales"]["quantities"]) == 100


def test_sold_out_days():
    rows = [(day, name, units, "yes" if (day, name) == (DAYS[2], "A") else "no") for day, name, units in SOLD]
    first, second = read(sales=text("date,id,qty,Sold out", rows)).items
    assert (first.body["sales"]["sold_out"], second.body["sales"].get("sold_out")) == (["2026-01-07"], None)


def test_a_repeated_daily_total_is_added_with_a_warning():
    shop = read(sales=SALES + f"{MONDAY},A,3\n")
    assert (sales_of(shop)[0][0], codes(shop.items[0].warnings)) == (6, ["repeated_days"])


def test_daily_totals_under_an_unknown_header_are_not_counted_as_ones():
    sales = text("date,id,Verk", SOLD)
    assert 'sales:Verk=quantity"' in refusal(sales=sales)
    for mapping in ("Verk", "sales:Verk"):
        assert sales_of(read(sales=sales, options=Options(columns={mapping: "quantity"}))) == [A, B]


def test_the_order_of_day_and_month_is_never_guessed():
    sales = text("date,id,qty", [(f"{day:%d/%m/%Y}", name, units) for day, name, units in SOLD if day.day <= 12])
    assert "“05/01/2026” may be day-first or month-first" in refusal(sales=sales)
    assert sales_of(read(sales=sales, date_order="day-first")) == [A[:8], B[:8]]
    assert "write all dates one way" in refusal(sales=sales + "13/01/2026,A,1\n01/14/2026,A,1\n")


@pytest.mark.parametrize(
    ("labels", "days_in_each", "morning"),
    [
        ([MONDAY + timedelta(7 * week) for week in range(4)], [7] * 4, date(2026, 2, 2)),
        ([MONDAY + timedelta(7 * week + 6) for week in range(4)], [7] * 4, date(2026, 2, 2)),
        (["2026-W02", "2026-W03"], [7, 7], date(2026, 1, 19)),
        (["01/04/2026 - 01/10/2026", "01/11/2026 - 01/17/2026"], [7, 7], date(2026, 1, 18)),
        (["2026-01-01 to 2026-01-31", "2026-02-01 to 2026-02-28"], [31, 28], date(2026, 3, 1)),
        (["2026-01-31", "2026-02-28", "2026-03-31"], [31, 28, 31], date(2026, 4, 1)),
        (["Jan 2026", "Feb 2026"], [31, 28], date(2026, 3, 1)),
    ],
)
def test_totals_are_never_one_days_sales(labels, days_in_each, morning):
    sales = text("date,id,qty", [(label, "A", 9 * days) for label, days in zip(labels, days_in_each, strict=True)])
    shop = read(sales=sales)
    item = shop.items[0]
    assert (item.body["demand"], shop.morning) == ({"daily_mean": 9, "daily_sd": 3}, morning)
    assert ("sales" in item.body, codes(item.warnings)) == (False, ["period_totals"])
    assert "give daily sales" in refusal(command="backtest", sales=sales)


def test_old_weekly_totals_before_daily_sales_are_unknown():
    old = "".join(f"{MONDAY - timedelta(7 * week)},A,35\n" for week in range(1, 6))
    quantities = sales_of(read(sales=SALES + old))[0]
    assert (set(quantities[:35]), quantities[36:]) == ({None}, A[1:])


def test_one_id_in_two_warehouses_is_two_items():
    rows = [(day, "A", "north" if name == "A" else "South/Shelf 1", units) for day, name, units in SOLD]
    north, south = sales_of(read(items=TWO_SHOPS, sales=text("date,id,store,qty", rows)))
    assert (north, south) == (A, [units or None for units in B])
    assert all("several warehouses" in item.error.message for item in read(items=TWO_SHOPS).items)


def test_lost_leading_zeros_match_only_where_one_id_fits():
    items = ITEMS.replace("\nA,", "\n007,").replace("\nB,", "\n08,") + "008,1,2,0.2,\n"
    shop = read(items=items, sales=SALES.replace(",A,", ",7,").replace(",B,", ",8,"))
    assert sales_of(shop) == [A, [0] * 21, [0] * 21]
    assert codes(shop.items[1].warnings) == ["no_sales_lines"]


def test_units_are_converted_or_refused():
    items = "id,unit_cost,selling_price,holding_rate,stock_unit\nA,1,2,0.2,kg\nB,1,2,0.2,kg\n"
    rows = [(day, name, 1000 * units, "g" if name == "A" else "box") for day, name, units in SOLD]
    first, second = read(items=items, sales=text("date,id,qty,uom", rows)).items
    assert first.body["sales"]["quantities"] == A
    assert "“box”" in second.error.message


def test_a_file_about_other_items_is_refused():
    for other in (",Y,", ",,"):
        assert "none of its ids" in refusal(sales=SALES.replace(",A,", ",X,").replace(",B,", other))


def test_an_item_list_can_carry_its_own_demand():
    items = "id,unit_cost,selling_price,holding_rate,demand_rate,daily_sd\nA,1,2,0.2,730,1\nC,1,2,0.2,365,1\n"
    with_sales, alone = read(items=items), read(items=items, sales=None)
    assert [item.body.get("demand") for item in with_sales.items] == [None, {"daily_mean": 1, "daily_sd": 1}]
    assert (alone.items[0].body["demand"]["daily_mean"], alone.morning) == (2, date.today())
    assert "--sales" in refusal(sales=None)


def test_a_backtest_starts_half_way_through_a_short_history():
    sales = text("date,id,qty", [(MONDAY + timedelta(day), "A", 1) for day in range(60)])
    shop = read("backtest", sales=sales, stock="id,qty\nA,5\n")
    assert (shop.morning, "stock" in shop.items[0].body) == (MONDAY + timedelta(30), False)
    assert {"assumed_date", "stock_unused"} <= set(codes(shop.notes))
    assert "--start" in refusal(command="backtest")


@pytest.mark.parametrize("header", ["Sales ($)", "Sales (EUR)", "Units (000s)", "Qty on hand", "Qty sold YTD"])
def test_what_is_not_units_sold_is_not_read_as_such(header):
    assert "quantity: no column holds it" in refusal(sales=text(f"date,id,{header}", SOLD))


def test_sales_with_cents_may_be_money():
    assert codes(read(sales=text("date,id,Sales", [(d, name, q * 0.99) for d, name, q in SOLD])).items[0].warnings) == [
        "unclear_column"
    ]


@pytest.mark.parametrize("line", ["Jan 2026,A,105", "9999-12-31,A,5"])
def test_a_subtotal_or_an_endless_date_is_no_day(line):
    shop = read(sales=f"{SALES}{line}\n")
    assert (sales_of(shop), codes(shop.items[0].warnings)) == ([A, B], ["bad_lines"])


def test_one_items_weekly_lines_among_daily_ones_get_a_warning():
    days = [MONDAY + timedelta(day) for day in range(35)]
    shop = read(sales=text("date,id,qty", [(day, "A", 5) for day in days] + [(day, "B", 70) for day in days[::7]]))
    assert [codes(item.warnings) for item in shop.items] == [[], ["period_totals"]]


def test_quarterly_totals_are_refused():
    assert "a quarter or a year apart" in refusal(sales="date,id,qty\n2025-07-01,A,900\n2025-10-01,A,920\n")


def test_the_total_of_a_week_that_is_still_running_is_left_out():
    starts = [date.today() - timedelta(2 + 7 * week) for week in range(4)]
    shop = read(sales=text("Week starting,id,qty", [(day, "A", 18 if day == starts[0] else 63) for day in starts]))
    assert shop.items[0].body["demand"]["daily_mean"] == 9


@pytest.mark.parametrize("turned", [False, True])
def test_a_sheet_for_each_week_is_one_history(turned):
    def sheet(rows):
        table = [("", "A", "B"), *rows]
        return list(zip(*table, strict=True)) if turned else table

    waste, coming = ([(day + timedelta(later), 1, 1) for day in DAYS[:7]] for later in (0, 21))
    weeks = {f"Week {week}": sheet(BY_DAY[7 * week : 7 * week + 7]) for week in range(3)}
    book = workbook(**weeks, Waste=sheet(waste), Forecast=sheet(coming))
    shop = read(sales=book)
    assert sales_of(shop) == [A, B]
    assert "and not “Waste”, “Forecast”" in said(shop.notes)


def test_a_bad_line_names_its_sheet():
    header = ("date", "id", "qty")
    shop = read(sales=workbook(One=[header, *SOLD[:-1]], Two=[header, (MONDAY + timedelta(21), "A", "x")]))
    assert "sheet “Two”, row 2" in said(shop.items[0].warnings)


def test_one_workbook_may_hold_the_sales_and_the_stock():
    book = workbook(Sales=[("date", "id", "qty"), *SOLD], Stock=[("id", "qty"), ("A", 5)])
    shop = read(sales=book, stock=book)
    assert (sales_of(shop), shop.items[0].body["stock"]) == ([A, B], [{"quantity": 5}])
    assert "unread_sheets" not in codes(shop.notes)
