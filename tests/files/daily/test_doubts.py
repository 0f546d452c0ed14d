"""Sales that can be read in two ways are refused, or carry a warning."""

from datetime import date, timedelta

import pytest

from lotwise.files.options import Options
from tests.files.daily.shops import MONDAY, SOLD, A, B, codes, read, refusal, said, sales_of, text

TIMED = [(f"{day} {8 + number % 9}:15", name, units) for number, (day, name, units) in enumerate(SOLD)]


def warned(shop):
    return [codes(item.warnings) for item in shop.items]


def till(days, lines_a_day):
    return [(f"{day} 9:{minute:02}", "AB"[minute % 2], 1) for day in days for minute in range(lines_a_day)]


def test_a_quantity_under_an_unknown_header_is_pointed_out():
    sales = text("date,id,Ile", TIMED)
    assert "“Ile” may be its quantity" in said(read(sales=sales).items[0].warnings)
    assert warned(read(sales=sales, options=Options(columns={"Ile": "ignore"}))) == [[], []]
    assert warned(read(sales=sales.replace("Ile", "Till no"))) == [[], []]


def test_amounts_show_that_a_line_was_for_several():
    rows = [(time, name, round(0.99 * units, 2) if name == "B" else 0.99 + units / 100) for time, name, units in TIMED]
    assert warned(read(sales=text("date,id,Total", rows))) == [[], ["unclear_column"]]


def test_an_unknown_type_beside_sales_is_pointed_out():
    rows = [(*row, "Sale") for row in TIMED] + [(*TIMED[0], "Staff meal")]
    assert warned(read(sales=text("date,id,qty,type", rows))) == [["unclear_type"], []]


def test_deliveries_are_not_taken_for_returns():
    rows = [(day, name, moved) for day, name, units in SOLD for moved in (-units, units)]
    assert "seems to hold deliveries" in refusal(sales=text("date,id,qty", rows))


def test_exports_that_overlap_are_pointed_out():
    days = [MONDAY + timedelta(day) for day in range(10)]
    assert warned(read(sales=text("date,id,qty", till(days, 8)))) == [[], []]
    assert warned(read(sales=text("date,id,qty", till(days[:7] + days[4:], 8)))) == [["repeated_days"]] * 2
    assert warned(read(sales=text("date,id,qty", SOLD + SOLD[-6:]))) == [["repeated_days"]] * 2


def test_goods_without_an_id_are_not_given_to_the_item_above():
    rows = [(name.replace("B", ""), day, units) for day, name, units in SOLD]
    assert sales_of(read(sales=text("SKU,Date,Qty", rows)))[0] == A


@pytest.mark.parametrize(("lines", "morning", "expected"), [(4, None, ["unfinished_day"]), (25, None, []), (4, 28, [])])
def test_an_export_made_during_the_day_is_pointed_out(lines, morning, expected):
    days = [MONDAY + timedelta(day) for day in range(29)]
    sales = text("date,id,qty", till(days[:-1], 30) + till(days[-1:], lines))
    assert warned(read(morning=morning and days[morning], sales=sales)) == [expected] * 2


def test_zeros_on_days_that_have_not_come_are_no_sales():
    today = date.today()
    rows = [(today + timedelta(day - 22), a, b) for day, (a, b) in enumerate(zip(A, B, strict=True))]
    shop = read(sales=text("date,A,B", rows + [(today + timedelta(day), 0, 0) for day in range(1, 9)]))
    assert sales_of(shop) == [A, B]


def test_one_date_may_be_a_longer_periods_total():
    assert warned(read(sales=f"date,id,qty\n{MONDAY},A,900\n{MONDAY},B,90\n")) == [["period_totals"]] * 2


def test_a_column_for_each_weekday_is_not_offered_as_the_quantity():
    sales = text("Week,Item,Mon,Tue,Wed,Thu,Fri,Sat,Sun", [(MONDAY, "A", *A[:7])])
    assert "give each its whole date" in refusal(sales=sales)
