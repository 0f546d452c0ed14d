"""/rules/file, /plan/file and /backtest/file: the daily model, from a shop's exports."""

import datetime

from pydantic import Field

from ..answers import ItemError, Notice
from ..base import Double, Int64, Response
from ..batches import ColumnReading
from .backtests import BacktestEntry, BacktestSummary
from .plans import PlanEntry, PurchaseOrder
from .rules import RuleEntry


class FileReading(Response):
    """How one file was read. To correct a column, send column=FILE:HEADER=FIELD."""

    file: str = Field(description="items, sales, stock, open_orders, suppliers or calendar.")
    layout: str | None = Field(default=None, description="Of the sales, such as “a line for each sale”.")
    columns: list[ColumnReading]
    fields: list[str] = Field(description="What a column of this file can be mapped to, apart from ignore.")


class FilesReading(Response):
    """How the files were read. With NDJSON, this is the first line."""

    items: Int64 = Field(description="How many results there are.")
    date: datetime.date | None = Field(default=None, description="The morning planned for, or a backtest's start.")
    files: list[FileReading]
    warnings: list[Notice] = Field(description="About the files as a whole.")


class FilesExplained(FilesReading):
    error: ItemError | None = Field(default=None, description="Why reading stopped at the last of these files.")


class ListedItem(Response):
    """What the item list says of an item, apart from its figures."""

    row: Int64 | None = Field(default=None, description="In the item list, counted from 1 as a spreadsheet does.")
    name: str | None = None
    warehouse: str | None = None
    supplier: str | None = None
    stock_unit: str | None = Field(default=None, description="The unit of every quantity but purchase_quantity.")
    purchase_unit: str | None = None
    purchase_unit_size: Double | None = Field(default=None, description="In stock units.")
    other_columns: dict[str, str] = Field(default_factory=dict, description="The row's cells that are no input.")


class RecentSales(Response):
    """The last eight weeks before the morning."""

    start: datetime.date
    quantities: list[Double] = Field(description="For each day from start. An unknown day has 0.")
    unknown: list[datetime.date]
    sold_out: list[datetime.date]


class ShelfLot(Response):
    """Stock of one age. What the files do not tell is absent."""

    quantity: Double
    age_days: Double | None = None
    expires: datetime.date | None = None


class ComingOrder(Response):
    """An order on its way."""

    quantity: Double
    due: datetime.date


class RuleFileEntry(RuleEntry):
    item: ListedItem


class PlanFileEntry(PlanEntry):
    item: ListedItem
    purchase_quantity: Double | None = Field(default=None, description="The order, in the item's purchase unit.")
    recent_sales: RecentSales | None = None
    stock: list[ShelfLot] = Field(description="This morning's, the oldest first. Empty with an error.")
    open_orders: list[ComingOrder] = Field(description="The earliest first. Empty with an error.")


class BacktestFileEntry(BacktestEntry):
    item: ListedItem


class RulesFileResult(FilesReading):
    results: list[RuleFileEntry]


class PlanFileResult(FilesReading):
    results: list[PlanFileEntry]
    purchase_orders: list[PurchaseOrder] = Field(description="One for each supplier.")


class BacktestFileResult(FilesReading):
    results: list[BacktestFileEntry]
    summary: BacktestSummary
