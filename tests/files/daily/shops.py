"""Small shops to read."""

import io
from datetime import date, timedelta

import openpyxl
import pytest

from lotwise import LotwiseError
from lotwise.files.daily.shop import ShopFiles, ShopReader
from lotwise.files.options import Options
from lotwise.runtime.settings import Settings

ITEMS = "id,unit_cost,selling_price,holding_rate,shelf_life_days\nA,1,2,0.2,8\nB,1,2,0.2,\n"
MONDAY = date(2026, 1, 5)
DAYS = [MONDAY + timedelta(day) for day in range(21)]
A = [3 + day % 5 for day in range(21)]
B = [day % 3 for day in range(21)]
SOLD = [
    (day, name, units) for day, a, b in zip(DAYS, A, B, strict=True) for name, units in (("A", a), ("B", b)) if units
]


def text(header, rows, delimiter=","):
    return "\n".join([header, *(delimiter.join(map(str, row)) for row in rows)]) + "\n"


SALES = text("date,id,quantity", SOLD)


def workbook(rows=None, **sheets):
    book, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, own in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(title)
        for row in own:
            sheet.append(list(row))
    book.save(out)
    return out.getvalue()


def read(command="plan", morning=None, date_order=None, options=None, sample=None, **files):
    files = {"items": ITEMS, "sales": SALES} | files
    data = {kind: file.encode() if isinstance(file, str) else file for kind, file in files.items() if file is not None}
    shop = ShopReader(ShopFiles(command, data, options or Options(), morning, date_order, sample), Settings())
    shop.read()
    return shop


def refusal(**arguments):
    with pytest.raises(LotwiseError) as raised:
        read(**arguments)
    return raised.value.message


def sales_of(shop):
    return [item.body["sales"]["quantities"] for item in shop.items]


def codes(notices):
    return [notice.code for notice in notices]


def said(notices):
    return " ".join(notice.message for notice in notices)
