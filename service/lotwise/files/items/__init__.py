"""Item lists, as ERPs export them and buyers type them. docs/files.md states the rules.

`reading` runs the steps of `headers`, `rows` and `prices` in order. What is known about names and units is data, in
`fields`, `headers.names` and `headers.stated`.
"""

from .daily import DailyRow, daily_rows
from .fields import CYCLE, DAILY
from .item_list import ItemList, PurchaseUnit
from .reading import MissingColumns, read_items

__all__ = ["CYCLE", "DAILY", "DailyRow", "ItemList", "MissingColumns", "PurchaseUnit", "daily_rows", "read_items"]
