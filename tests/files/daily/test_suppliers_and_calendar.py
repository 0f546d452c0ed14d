from datetime import date

import pytest

from lotwise.files.options import Options
from tests.files.daily.shops import A, codes, read, said, text

ITEMS = "id,unit_cost,selling_price,holding_rate,supplier\nA,1,2,0.2,Dairy Ltd\nB,1,2,0.2,V2\n"
CALENDAR = "date,until,type,id,supplier,quantity,factor"


def test_suppliers_by_id_or_name():
    header = "No.;Name;Delivery Fee;Budget;Lead Time;Order Days;Holidays;Terms"
    rows = [("V1", "Dairy Ltd", "12,50 €", 0, "1W", "Mon-Wed", "24.12.2026, 31.12.2026", "ZB01"), ("V2", *[""] * 7)]
    shop = read(items=ITEMS, suppliers=text(header, rows, ";"), options=Options(terms={"ZB01": "2/10 net 30"}))
    assert shop.suppliers == [
        {
            "id": "V1",
            "ordering_cost": 12.5,
            "lead_time_days": 7,
            "order_weekdays": ["mon", "tue", "wed"],
            "no_delivery_dates": ["2026-12-24", "2026-12-31"],
            "payment_terms": "2/10 net 30",
        },
        {"id": "V2"},
    ]
    assert [item.body["supplier"] for item in shop.items] == ["V1", "V2"]


@pytest.mark.parametrize("lines", ["V2,lots,", "V2,-5,", "V2,5,ZB09", "V2,5,\nV2,6,"])
def test_a_bad_supplier_fails_its_own_items(lines):
    first, second = read(items=ITEMS, suppliers=f"id,min_order_value,terms\nDairy Ltd,9,\n{lines}\n").items
    assert first.error is None
    assert second.error.message.startswith("suppliers: row")


PRICED = "id,unit_cost,selling_price,holding_rate,supplier,currency\nA,1,2,0.2,V1,EUR\nB,1,2,0.2,V2,EUR\n"


@pytest.mark.parametrize(
    "suppliers",
    [
        "id,min_order_value,currency\nV1,90,EUR\nV2,900,SEK\n",
        "id,min_order_value\nV1,90 €\nV2,$90\n",
        "id,Minimum order (GBP),Delivery fee,Currency Code\nV1,,free,SEK\nV2,90,,\n",
    ],
)
def test_a_suppliers_amounts_must_be_in_the_currency_of_its_items(suppliers):
    first, second = read(items=PRICED, suppliers=suppliers).items
    assert (first.error, first.warnings) == (None, [])
    assert "use one currency" in second.error.message


def test_currencies_that_cannot_be_checked_are_pointed_out():
    unnamed = read(items=ITEMS, suppliers="id,min_order_value\nDairy Ltd,€90\nV2,$90\n")
    in_one_order = read(items=PRICED.replace("V2,EUR", "V1,USD"))
    assert [codes(item.warnings) for item in unnamed.items] == [["mixed_currencies"]] * 2
    assert all("the order adds them up" in said(item.warnings) for item in in_one_order.items)


def test_terms_that_were_passed_over_are_pointed_out():
    assert "“MOQ”" in said(read(items=ITEMS, suppliers="id,MOQ,Phone\nV2,50,1\n").items[1].warnings)
    items = text("id,unit_cost,selling_price,holding_rate,supplier,lead_time_days", [("A", 1, 2, 0.2, "V2", 0)])
    assert codes(read(items=items, suppliers="id,lead_time_days\nV2,3\n").items[0].warnings) == ["unclear_lead_time"]


def test_a_supplier_without_a_line_has_no_terms():
    assert read(items=ITEMS).suppliers == [{"id": "Dairy Ltd"}, {"id": "V2"}]
    shop = read(items=ITEMS, suppliers="id,lead_time_days\nV2,3\n")
    assert [codes(item.warnings) for item in shop.items] == [["unknown_supplier"], []]
    assert "No lead time was given for “A”, so" in said(shop.notes)


def test_closed_days_holidays_bookings_and_sold_out_days():
    rows = [
        ("2026-02-01", "2026-02-02", "Closed", "", "", "", ""),
        ("2026-02-05", "", "holiday", "", "V2", "", ""),
        ("2026-01-27", "", "booked", "A", "", 30, ""),
        ("2026-01-06", "", "sold out", "A", "", "", ""),
    ]
    shop = read(items=ITEMS, calendar=text(CALENDAR, rows), suppliers="id,holidays\nV2,2026-12-24\n")
    first, second = (item.body for item in shop.items)
    assert first["closed_dates"] == second["closed_dates"] == ["2026-02-01", "2026-02-02"]
    assert (first.get("no_delivery_dates"), second["no_delivery_dates"]) == (None, ["2026-12-24", "2026-02-05"])
    assert (first["booked"], first["sales"]["sold_out"]) == ([{"quantity": 30, "date": "2026-01-27"}], ["2026-01-06"])


def test_promotions_become_one_forecast():
    rows = [
        ("2026-01-24", "", "promotion", "A", "", "", ""),
        ("2026-01-26", "", "promotion", "A", "", 50, ""),
        ("2026-01-27", "", "promotion", "A", "", "", 3),
    ]
    forecast = read(calendar=text(CALENDAR, rows)).items[0].body["forecast"]
    tuesdays = A[1::7]
    assert (forecast["start"], forecast["means"]) == ("2026-01-24", [A[19], None, 50, pytest.approx(sum(tuesdays))])


def test_a_promotion_in_a_backtest_does_not_see_its_own_sales():
    rows = [("2026-01-20", "", "promotion", "A", "", "", 2), ("2026-01-22", "", "promotion", "A", "", "", "")]
    item = read("backtest", date(2026, 1, 12), calendar=text(CALENDAR, rows)).items[0]
    assert item.body["forecast"]["means"] == [2 * A[1]]
    assert "row 3" in said(item.warnings)


def test_a_promotion_interrupts_a_steady_demand():
    items = "id,unit_cost,selling_price,holding_rate,daily_mean,daily_sd\nA,1,2,0.2,4,1\n"
    calendar = text(CALENDAR, [("2026-01-27", "", "promotion", "A", "", "", 2)])
    body = read(morning=date(2026, 1, 26), items=items, sales=None, calendar=calendar).items[0].body
    assert ("demand" in body, body["forecast"]["means"][:3], body["forecast"]["sds"][:3]) == (
        False,
        [4, 8, 4],
        [1, None, 1],
    )


@pytest.mark.parametrize(
    "line", ["soon,,booked,A,,3,", "2999-01-01,,closed,A,,,", "2026-01-27,,party,A,,,", "2026-01-27,,booked,A,,,"]
)
def test_a_bad_event_warns_its_items(line):
    shop = read(calendar=f"{CALENDAR}\n{line}\n")
    assert [codes(item.warnings) for item in shop.items] == [["bad_lines"], []]


def test_a_sample_bears_its_share_of_a_suppliers_amounts():
    rows = [
        (name, 1, 2, 0.2, supplier, level, level)
        for name, supplier, level in zip("ABCDE", "SSSST", ("", "", 9, "", ""), strict=True)
    ]
    items = text("id,unit_cost,selling_price,holding_rate,supplier,ROP,Max Stock", rows)
    shop = read(items=items, suppliers="id,ordering_cost,lead_time_days\nS,20,2\nT,5,1\n", sample=1)
    assert [(item.id, item.position) for item in shop.items] == [("C", 2)]
    assert shop.suppliers == [{"id": "S", "ordering_cost": 5, "lead_time_days": 2}]
    assert "1 of 5 items" in said(shop.notes)


def test_the_calendar_may_name_a_supplier_as_the_item_list_does():
    shop = read(
        items=ITEMS, suppliers="id,name\nV1,Dairy Ltd\n", calendar="date,type,supplier\n2026-02-05,closed,Dairy Ltd\n"
    )
    assert shop.items[0].body["no_delivery_dates"] == ["2026-02-05"]
