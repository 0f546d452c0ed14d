import pytest

from lotwise.files.items import DAILY, daily_rows
from lotwise.files.items.rows.weekdays import read_weekdays
from lotwise_schemas.daily.items import DailyItem
from tests.files.lists import read


def rows_of(text):
    return daily_rows(read(text, DAILY, defaults={"holding_rate": "25%"}))


def test_a_row_is_the_body_of_a_daily_item():
    (row,) = rows_of(
        "SKU,Store,Vendor,Cost,Freshest first share,Min fill rate,Order days,Closed weekdays,Annual Demand,daily_sd,"
        "On Hand,Backorders,Min Qty,Max Qty,Units per Case,Aisle\n"
        "A,North,Dairy,0.62,30%,98%,Mon/Thu,sun,2190,2,96,4,40,90,12,7"
    )
    assert row.body == {
        "id": "A",
        "parameters": {"unit_cost": 0.62, "holding_rate": 0.25, "freshest_first_share": 0.3},
        "constraints": {"min_fill_rate": 0.98, "order_multiple": 12},
        "order_weekdays": ["mon", "thu"],
        "closed_weekdays": ["sun"],
        "stock": [{"quantity": 96}],
        "backorders": 4,
        "current_rule": {"reorder_point": 40, "order_up_to": 90},
    }
    assert row.demand == {"daily_mean": pytest.approx(7), "daily_sd": 2}  # 6 a calendar day, on six days of seven
    assert (row.warehouse, row.supplier, row.purchase_unit, row.warnings) == ("North", "Dairy", ("case", 12), [])
    assert row.carried["Aisle"] == "7"
    DailyItem.model_validate(row.body | {"demand": row.demand})


def test_a_price_list_becomes_one_suppliers_offers():
    (row,) = rows_of("id,Vendor,min_qty,Price,Avg daily usage\nA,N,1,5,3\n,N,100,4.5,\n,S,1,6,")
    assert row.body["offers"] == [
        {"name": "N from 100", "unit_cost": 4.5, "min_order_quantity": 100, "credit_period_days": 0}
    ]
    assert (row.body["parameters"]["unit_cost"], row.supplier, row.demand) == (5, "N", {"daily_mean": 3})
    assert [warning.code for warning in row.warnings] == ["one_supplier_used"]


def test_a_bad_cell_costs_only_its_row():
    bad, good = rows_of("id,unit_cost,order_weekdays\nA,1,someday\nB,1,daily")
    assert ("row 2, column “order_weekdays”" in bad.error.message, good.error, good.demand) == (True, None, None)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Fri, Mon and Wednesday", "mon wed fri"),
        ("Mon-Wed-Fri", "mon wed fri"),
        ("MonWedFri", "mon wed fri"),
        ("Mo-Mi, Sa", "mon tue wed sat"),
        ("Di/Do", "tue thu"),
        ("sat to mon", "mon sat sun"),
        ("T/S", ""),
        ("3", ""),
    ],
)
def test_weekdays_as_people_list_them(text, days):
    assert read_weekdays(text) == (tuple(days.split()) or None)


def test_a_shops_own_list_gives_names_selling_prices_and_currencies():
    text = "Code,Item,Cost,Price\nA,Milk,€1,2\nB,Tea,3,4 EUR\nC,Jam,5,6"
    rows = daily_rows(read(text, DAILY, defaults={"holding_rate": "25%"}))
    found = [(row.id, row.name, row.body["parameters"]["selling_price"], row.currency) for row in rows]
    assert found == [("A", "Milk", 2, "€"), ("B", "Tea", 4, "EUR"), ("C", "Jam", 6, "")]
