"""A year is 365 days, a month a twelfth of it, and a week 7 days."""

from datetime import datetime

import pytest

from tests.files.lists import COSTS, codes, only_row, solved, workbook
from tests.support import refusal

MONTH = 365 / 12
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
GERMAN = ["Januar", "Februar", "März", "April", "Mai", "Juni", "Juli", "Aug", "Sept", "Okt", "Nov", "Dez"]
SEASON = "10,20,30,40,50,60,70,80,90,100,110,120"  # 780 in all


def with_column(header, cell, field, mapped=False):
    demand = "" if field == "demand_rate" else "demand_rate"
    text = f'id,unit_cost,"{header}",{demand}\nA,5,"{cell}",2400'
    values, remarks = only_row(text, columns={header: field} if mapped else {})
    return values.get(field), remarks


@pytest.mark.parametrize("mapped", [False, True])
@pytest.mark.parametrize(
    ("header", "field", "factor"),
    [
        *((h, "demand_rate", 12) for h in ("AvgMonthlyUsage", "demand_per_month", "Usage/mo", "MTHLY DEMAND")),
        *((h, "demand_rate", 365 / 7) for h in ("Weekly demand", "Demand (per week)", "UnitsSoldPerWk", "usage/w")),
        *((h, "demand_rate", 1) for h in ("Sold last 12 months", "Usage 52 wks", "Demand p.a.", "Annual Usage")),
        ("Avg daily usage", "demand_rate", 365),
        ("Qty sold last 90 days", "demand_rate", 365 / 90),
        ("Usage L6M", "demand_rate", 2),
        ("Avg monthly usage (last 6 months)", "demand_rate", 12),
        ("AVGMONTHLYUSAGE", "demand_rate", 12),
        ("leadtimeweeks", "lead_time_days", 7),
        ("Quarterly demand", "demand_rate", 4),
        ("Annual demand (000s)", "demand_rate", 1000),
        ("Annual demand (dozens)", "demand_rate", 12),
        *((h, "lead_time_days", 7) for h in ("LeadTimeWeeks", "lead_time_wks", "LT (w)", "Lead time in weeks")),
        ("Lead time [hrs]", "lead_time_days", 1 / 24),
        *((h, "shelf_life_days", MONTH) for h in ("Shelf life (months)", "ShelfLifeMths", "shelf_life_mo")),
        ("Shelf life (yrs)", "shelf_life_days", 365),
        ("Holding cost per unit per month", "holding_cost", 12),
        ("Holding rate (% per month)", "holding_rate", 0.12),
        ("Max cycle (weeks)", "max_cycle_days", 7),
    ],
)
def test_a_headers_period_is_converted(header, field, factor, mapped):
    assert with_column(header, 2, field, mapped) == (pytest.approx(2 * factor), "")


def test_a_conversion_is_said():
    answer = solved("id,AvgMonthlyUsage,unit_cost\nA,200,5", defaults=COSTS)
    assert codes(answer) == ["converted_column"]
    assert answer["columns"][1] == {
        "header": "AvgMonthlyUsage",
        "field": "demand_rate",
        "note": "per month, so multiplied by 12 to give units per year",
    }


@pytest.mark.parametrize(
    ("header", "field", "value", "word"),
    [
        ("Lead time (working days)", "lead_time_days", 14, "five working days"),
        ("Lead time (shifts)", "lead_time_days", 10, "shifts"),
        ("Demand per period", "demand_rate", 10, "period"),
        ("MONTHLYOFFTAKE", "demand_rate", 10, "monthlyofftake"),
        ("Usage YTD", "demand_rate", 10, "ytd"),
        ("Demand (m)", "demand_rate", 10, "“m”"),
        ("Pallets sold", "demand_rate", 10, "pallets"),
        ("Avg usage last 3 months", "demand_rate", 40, "not as an average"),
        ("March", "demand_rate", 120, "“March”"),
    ],
)
def test_a_unit_that_is_in_doubt_is_a_warning_on_the_row(header, field, value, word):
    read, remarks = with_column(header, 10, field, mapped=True)
    assert (read, word in remarks) == (pytest.approx(value), True)


@pytest.mark.parametrize(
    ("header", "field"), [("Annual demand per week", "demand_rate"), ("Trend per month", "demand_slope")]
)
def test_a_period_that_cannot_be_converted_is_refused(header, field):
    assert "convert" in refusal(with_column, header, 1, field, mapped=True).message


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *(("1M", MONTH), ("<2M>", 2 * MONTH), ("1 month", MONTH), ("3 Monate", 3 * MONTH), ("1Q", 365 / 4)),
        *(("1W", 7), ("1.5 weeks", 10.5), ("1W+2D", 9), ("1w 2d", 9), ("1Y", 365), ("21 days", 21), ("14T", 14)),
        *(("7 days, 0:00:00", 7), ("1 day, 12:00:00", 1.5), ("48 h", 2)),
    ],
)
def test_a_cells_own_unit_wins_over_its_headers(cell, days):
    for header in ("lead_time_days", "Lead time (weeks)"):
        assert with_column(header, cell, "lead_time_days") == (pytest.approx(days), "")


def test_a_date_formula_with_no_one_length_fails_its_row():
    assert "depends on the day" in with_column("Lead Time Calculation", "CM+5D", "lead_time_days")[1]


@pytest.mark.parametrize(
    ("headers", "cells", "demand", "said"),
    [
        (MONTHS, SEASON, 780, ""),
        ([f"Sales {month}-25" for month in MONTHS], SEASON, 780, ""),
        ([f"M{month:02}" for month in range(1, 13)], SEASON, 780, ""),
        (GERMAN, SEASON, 780, ""),
        ([*(f"2026-{month:02}" for month in range(1, 13)), "2025-12"], SEASON + ",999", 780, ""),
        ([*MONTHS, "Total"], SEASON + ",780", 780, ""),
        ([*MONTHS, "Annual Demand"], SEASON + ",500", 500, ""),
        (["Q1", "Q2", "Q3", "Q4"], "1,2,3,4", 10, ""),
        (MONTHS[:3], "10,20,30", 240, "3 of a year's 12 months"),
        (MONTHS, SEASON.replace("20,", ",", 1), 760, "1 of the 12"),
        (MONTHS, SEASON.replace("20,", "x,", 1), 760, "column “Feb”"),
    ],
)
def test_a_year_of_columns_is_summed(headers, cells, demand, said):
    values, remarks = only_row(f"id,unit_cost,{','.join(headers)}\nA,5,{cells}")
    assert values["demand_rate"] == pytest.approx(demand)
    assert said in remarks if said else not remarks


def test_months_that_a_workbook_holds_as_dates():
    rows = [["id", "unit_cost", *(datetime(2026, month, 1) for month in range(1, 13))], ["A", 5, *[10] * 12]]
    assert only_row(workbook(rows))[0]["demand_rate"] == 120


def test_months_of_something_else_are_not_demand():
    text = f"id,unit_cost,{','.join(f'Revenue {month}' for month in MONTHS)}\nA,5,{SEASON}"
    assert "no column holds demand_rate" in refusal(only_row, text).message


@pytest.mark.parametrize("cell", ["120:00", "432000.0", "5 days, 0:00:00"])
def test_each_way_in_which_tryton_exports_five_days(cell):
    assert with_column("Suppliers/Lead Time", cell, "lead_time_days") == (5, "")


@pytest.mark.parametrize(("heading", "is_doubted"), [("Units sold", False), ("Revenue", True), ("Sales (EUR)", True)])
def test_a_heading_over_the_months_may_say_that_they_are_no_demand(heading, is_doubted):
    months = [datetime(2026, month, 25) for month in range(1, 13)]  # what Excel makes of a typed Jan-25
    rows = [[None, None, heading], ["id", "Cost", *months], ["A", 5, *range(10, 130, 10)]]
    values, remarks = only_row(workbook(rows))
    assert (values["demand_rate"], heading in remarks) == (780, is_doubted)
