"""One item list, and its orders as computed apart from this code base (see tests/data/README.md)."""

import csv
import io
from datetime import date

import openpyxl
import orjson
import pytest

from lotwise.files.items import CYCLE, read_items
from lotwise.files.options import Options
from lotwise.orders.writing import write_orders
from lotwise.runtime.settings import Settings

# fmt: off
HEADER = ["id", "demand_rate", "unit_cost", "selling_price", "ordering_cost", "holding_rate", "deterioration_scale",
          "credit_period_days", "interest_charged_rate", "interest_earned_rate", "min_order_quantity", "order_multiple",
          "shelf_life_days"]
ROWS = [
    ["00417", 52000, 0.8, 1.4, 45, 0.25, 2.5, 30, 0.12, 0.04, None, 24, 21],
    ["Crème fraîche 200g", 7300, 1.15, 2.1, 45, 0.25, 1.8, 14, 0.12, 0.04, 360, 12, 28],
    ["COFFEE-1KG", 1850.5, 11.4, 19.9, 120, 0.18, 0.1, 60, 0.12, 0.04, None, None, None],
    ['PUMP, 2" inlet', 96, 1240.5, 1799, 310, 0.2, None, 45, 0.12, 0.04, None, 1, None],
]
# fmt: on
SMALL = "id,demand_rate,unit_cost,ordering_cost,holding_cost"
COSTS = {"ordering_cost": "40", "holding_rate": "25%"}
SETTINGS = Settings()
ORDERS = [(1464, 9.9306, 3046.3896), (528, 24.817, 1271.5112), (331.718, 64.85, 1092.5047), (13, 49.427, 3521.9398)]


def as_text(rows=(HEADER, *ROWS), delimiter=",", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, **options).writerows(rows)
    return out.getvalue()


def styled(money, group=",", point=".", percent="%"):
    """The rows as a spreadsheet shows them."""

    def shown(name, value):
        if value is None or name == "id":
            return value
        text = f"{value:,.2f}" if name.endswith(("cost", "price")) else f"{value:,}"
        text = text.translate({ord(","): group, ord("."): point})
        if name.endswith("_rate") and name != "demand_rate":
            return f"{value * 100:.0f}{percent}"
        return money.format(text) if name.endswith(("cost", "price")) else text

    return [[shown(name, value) for name, value in zip(HEADER, row, strict=True)] for row in ROWS]


def workbook(rows, edit=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def errors(answer):
    return [entry.get("error", {}).get("message") for entry in answer["results"]]


def read(data, fields=CYCLE, settings=None, **options):
    data = data.encode() if isinstance(data, str) else data
    return read_items(data, Options(**options), fields, settings or SETTINGS, today=date(2026, 6, 15))


def written(data, form="json", settings=None, **options):
    rows = read(data, settings=settings, **options)
    return b"".join(piece for piece, _ in write_orders(rows, form, settings or SETTINGS))


def solved(data, **options):
    return orjson.loads(written(data, **options))


def answers(text, **options):
    """The entries of a list that leaves its ordering and holding costs to COSTS."""
    return solved(text, **options | {"defaults": COSTS | options.get("defaults", {})})["results"]


def only_row(text, **options):
    """The values that such a list gives its one item, and all that is said about that row."""
    items = read(text, **options | {"defaults": COSTS | options.get("defaults", {})})
    assert len(items) == 1
    remarks = [notice.message for notice in items.warnings_of(0)]
    return items.given(0), " ".join([*remarks, *(items.error_of(0).message for _ in items.faults)])


def assert_expected(answer):
    assert [entry.get("error") for entry in answer["results"]] == [None] * 4
    assert [entry["id"] for entry in answer["results"]] == [row[0] for row in ROWS]
    for entry, (quantity, days, cost) in zip(answer["results"], ORDERS, strict=True):
        result = entry["result"]
        assert (result["order_quantity"], result["cycle_days"]) == pytest.approx((quantity, days), abs=5e-4)
        assert result["total_cost"] == pytest.approx(cost, abs=5e-5)
