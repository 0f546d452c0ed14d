"""From a shop's files to the model's results."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from typing import Any

from lotwise_schemas import FieldError
from lotwise_schemas.daily.files import FilesExplained, FilesReading, ListedItem

from ...daily import BacktestRun, PlanRun, RulesRun, Run, error_of
from ...errors import Fault, LotwiseError
from ...files.daily.catalogue import Item
from ...files.daily.shop import ShopFiles, ShopReader
from ...runtime.settings import Settings
from .entries import Entry, FileEntry, Result, file_entry

MORNING_FIELD = {"plan": "date", "backtest": "start"}
FROM_OTHER_FILES = ("sales", "stock", "open_orders", "forecast", "booked", "closed_dates", "no_delivery_dates")
COLUMN_OF = {"current_rule": "current_reorder_point"}  # where the item list has another name than the request
RUNS: dict[str, Callable[[Any, Settings], Run[Any, Any]]] = {
    "rules": RulesRun,
    "plan": PlanRun,
    "backtest": BacktestRun,
}


def reading_of(shop: ShopReader) -> FilesReading:
    morning = shop.morning if shop.given.command in MORNING_FIELD else None
    return FilesReading(items=len(shop.items), date=morning, files=shop.readings, warnings=shop.notes)


def explain_files(given: ShopFiles, settings: Settings) -> FilesExplained:
    """A refusal is part of the answer, since the columns that were found are what it takes to mend it."""
    shop = ShopReader(given, settings)
    try:
        shop.read()
    except LotwiseError as error:
        return FilesExplained(**dict(reading_of(shop)) | {"date": None}, error=error_of(error))
    return FilesExplained(**dict(reading_of(shop)))


def listed_item(item: Item) -> ListedItem:
    return ListedItem(
        row=item.row,
        name=item.name or None,
        warehouse=item.warehouse or None,
        supplier=item.supplier or None,
        stock_unit=item.stock_unit or None,
        purchase_unit=item.purchase_unit or None,
        purchase_unit_size=item.purchase_size if item.purchase_unit else None,
        other_columns=item.other_columns,
    )


def body_of(item: Item) -> dict[str, Any]:
    """An item that could not be read is sent without its figures, so that its supplier's order says it was left out."""
    if item.error is None:
        return item.body
    return {name: value for name, value in (("id", item.id), ("supplier", item.body.get("supplier"))) if value}


def is_about_other_file(fault: FieldError) -> bool:
    return fault.field.partition(".")[0] in FROM_OTHER_FILES


class FileRun:
    """Making one checks the request as a whole. `steps` then does the work, and closing that generator stops it."""

    def __init__(self, shop: ShopReader, choices: Mapping[str, Any]) -> None:
        """The shop has been read. `choices` are the request's other fields, such as `style`."""
        self.shop, self.command, self.reading = shop, shop.given.command, reading_of(shop)
        self.request = {"items": list(map(body_of, shop.items)), "suppliers": shop.suppliers, **choices}
        if self.command in MORNING_FIELD:
            self.request[MORNING_FIELD[self.command]] = shop.morning.isoformat()
        self.run = RUNS[self.command](self.request, shop.settings)

    def steps(self) -> Generator[list[FileEntry], None, None]:
        """The entries in order. Each step is short, and may finish none."""
        with closing(self.run.steps()) as steps:
            for entries in steps:
                yield list(map(self.with_remarks, entries))

    @property
    def done(self) -> float:
        """In items, of which one that is partly done counts in part."""
        return self.run.done

    def ending(self) -> Result:
        """Once the steps are over: the result without its entries, so its purchase orders or its summary."""
        result: Result = self.run.result_with([])
        return result

    def with_remarks(self, entry: Entry) -> FileEntry:
        """What reading had to say about the item comes first, and an error names the item list's row and column."""
        item = self.shop.items[entry.index]
        if entry.result:
            entry.result.warnings = [*item.warnings, *entry.result.warnings]
        elif item.error:
            entry.error = error_of(item.error)
        elif entry.error and not any(map(is_about_other_file, entry.error.errors)):
            faults = [
                Fault(field=COLUMN_OF.get(fault.field, fault.field), message=fault.message)
                for fault in entry.error.errors
            ]
            refusal = LotwiseError(entry.error.code, entry.error.message, faults)
            entry.error = error_of(self.shop.locate(refusal, item.position))
        return file_entry(entry, self.request, listed_item(item))
