"""Gather a run's results, and write them as CSV, XLSX or JSON."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import orjson
from pydantic import BaseModel

from lotwise_schemas import Notice
from lotwise_schemas.daily.backtests import BacktestResult, BacktestSummary
from lotwise_schemas.daily.files import BacktestFileEntry, FilesReading, ListedItem
from lotwise_schemas.daily.plans import PlanResult, PurchaseOrder

from ...errors import too_large
from ...files.daily.shop import Command
from ...files.tables import Tabular, csv_file, xlsx_file
from . import tables
from .entries import FileEntry, Result, file_entry

Form = Literal["csv", "xlsx", "json"]
MAIN_TABLE = {"rules": ("Rules", tables.RULES), "plan": ("Orders", tables.PLAN), "backtest": ("Items", tables.BACKTEST)}
MOST_DAY_ROWS = 1_048_575  # what a worksheet holds under its header


def as_json(model: BaseModel) -> bytes:
    """An optional field that has no value is left out, as the specification has it."""
    return model.model_dump_json(exclude_defaults=True).encode()


def ending_of(result: Result) -> dict[str, Any]:
    """What follows the entries in JSON."""
    if isinstance(result, PlanResult):
        return {"purchase_orders": [orjson.Fragment(as_json(order)) for order in result.purchase_orders or ()]}
    return {"summary": orjson.Fragment(as_json(result.summary))} if isinstance(result, BacktestResult) else {}


class Report:
    """It keeps rows, not entries, since the outlooks of 10,000 items would fill the memory."""

    def __init__(self, command: Command, reading: FilesReading, form: Form) -> None:
        self.command, self.reading, self.form = command, reading, form
        self.rows: list[tables.Row] = []
        self.items: list[ListedItem] = []  # one for each row
        self.warnings: list[tuple[tables.Row, str]] = []  # each with its item's first row
        self.days: list[tables.Row] = []
        self.entries_as_json: list[bytes] = []
        self.purchase_orders: list[PurchaseOrder] = []
        self.summary: BacktestSummary | None = None
        self.ending: dict[str, Any] = {}

    def add(self, entries: Iterable[FileEntry]) -> None:
        for entry in entries:
            rows = tables.rows_of(entry)
            self.rows += rows
            self.items += [entry.item] * len(rows)
            self.warnings += [(rows[0], warning.message) for warning in (entry.result.warnings if entry.result else ())]
            if self.form == "json":
                self.entries_as_json.append(as_json(entry))
            elif isinstance(entry, BacktestFileEntry):
                self.days += tables.day_rows(entry)
        if len(self.days) > MOST_DAY_ROWS:
            raise too_large(
                "detail", f"gives more than {MOST_DAY_ROWS:,} days; ask for JSON, or fewer items", "max_items"
            )

    def finish(self, result: Result) -> None:
        """Takes the result's purchase orders or its summary, and not its entries."""
        if isinstance(result, PlanResult):
            self.purchase_orders = result.purchase_orders or []
        elif isinstance(result, BacktestResult):
            self.summary = result.summary
        self.ending = ending_of(result) if self.form == "json" else {}

    @property
    def failed(self) -> int:
        return sum(row["status"] == "error" for row in self.rows)

    @property
    def notes(self) -> list[str]:
        return [note.message for note in (*self.reading.warnings, *(self.summary.warnings if self.summary else ()))]

    def main_table(self) -> Tabular:
        return tables.with_carried(tables.table(*MAIN_TABLE[self.command], self.rows), self.items)

    def sheets(self) -> list[Tabular]:
        sheets = [self.main_table()]
        if self.purchase_orders:
            sheets += [
                tables.suppliers_table(self.purchase_orders),
                *tables.order_tables(self.purchase_orders, self.rows),
            ]
        if self.summary:
            sheets.insert(0, tables.summary_table(self.summary))
        return [*sheets, tables.table("Days", tables.DAYS, self.days)] if self.days else sheets

    def file(self, form: Form | None = None) -> bytes:
        """A CSV file holds one table: that of the days if a backtest has them, and else that of the items.

        A report for either kind of table can also give the other.
        """
        form = form or self.form
        if form == "xlsx":
            return xlsx_file(self.sheets(), self.notes)
        if form == "csv":
            return csv_file(tables.table("Days", tables.DAYS, self.days) if self.days else self.main_table())
        results = list(map(orjson.Fragment, self.entries_as_json))
        return orjson.dumps({**orjson.loads(as_json(self.reading)), "results": results, **self.ending})


def report_of(
    request: Mapping[str, Any],
    result: Result,
    form: Form,
    items: Sequence[ListedItem] = (),
    notes: Sequence[Notice] = (),
) -> Report:
    """For a request that came from elsewhere than files. `items`, if given, has one for each of the request's."""
    command: Command = (
        "plan" if isinstance(result, PlanResult) else "backtest" if isinstance(result, BacktestResult) else "rules"
    )
    items = items or [ListedItem(supplier=body.get("supplier")) for body in request["items"]]
    morning = request.get("date") or request.get("start")
    report = Report(command, FilesReading(items=len(items), date=morning, files=[], warnings=list(notes)), form)
    report.add(file_entry(entry, request, items[entry.index]) for entry in result.results)
    report.finish(result)
    return report
