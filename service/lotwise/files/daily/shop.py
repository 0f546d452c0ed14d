"""Read a shop's files in turn, into the items and suppliers of a request."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any, Literal

from lotwise_schemas import Notice
from lotwise_schemas.daily.files import FileReading

from ...errors import LotwiseError, invalid
from ...runtime.settings import Settings
from ..items import DAILY, ItemList, MissingColumns, daily_rows, read_items
from ..options import Options
from ..sheets import text_of
from .calendar import read_calendar
from .catalogue import Catalogue, Item, some_of
from .context import Context, in_file
from .dates import Order
from .doubts import warn_of_unfinished_day
from .history import give_daily_sales, give_demand
from .mappings import FIELDS_OF_FILE, mappings_by_file, unmapped_reading
from .open_orders import read_open_orders
from .periods import length_of_totals, morning_after
from .sales import read_ledger
from .sampling import sample_of, suppliers_of_sample
from .stock import read_stock
from .suppliers import MONEY, read_suppliers, warn_of_mixed_orders

Command = Literal["rules", "plan", "backtest"]
USUAL_REPLAY_DAYS = 196  # two weeks of warm-up and half a year, as in the shop trial
SHORTEST_REPLAY_DAYS = 21


@dataclass(frozen=True)
class ShopFiles:
    command: Command
    files: Mapping[str, bytes]  # by kind: "items", and any of "sales", "stock", "open_orders", "suppliers", "calendar"
    options: Options = field(default_factory=Options)
    morning: date | None = None  # the date of a plan, or the start of a backtest
    date_order: Order | None = None
    sample: int | None = None  # the most items to keep


class ShopReader:
    """`readings` and `notes` hold what has been learnt so far, also after a file is refused."""

    def __init__(self, given: ShopFiles, settings: Settings) -> None:
        self.given, self.files, self.settings = replace(given, files={}), dict(given.files), settings
        self.readings: list[FileReading] = []
        self.notes: list[Notice] = []
        self.items: list[Item] = []
        self.suppliers: list[dict[str, Any]] = []
        self.morning = given.morning or date.today()
        # Puts the item list's row and columns in place of a request's fields, in the error of the item at a position.
        self.locate: Callable[[LotwiseError, int], LotwiseError] = lambda error, position: error

    def note(self, code: str, message: str) -> None:
        self.notes.append(Notice(code=code, message=message))

    @contextmanager
    def reading(self, kind: str) -> Iterator[None]:
        """A file that is refused before its header is found still shows its columns."""
        try:
            with in_file(kind):
                yield
        except LotwiseError:
            if kind in self.files and all(reading.file != kind for reading in self.readings):
                self.readings.append(unmapped_reading(kind, self.files[kind], self.given.options, self.settings))
            raise

    def read(self) -> None:
        given = self.given
        columns = mappings_by_file(self.files, given.options, self.settings)
        with self.reading("items"):
            self.read_item_list(replace(given.options, columns=columns["items"]))
        context = Context(
            Catalogue(self.items), given.options, self.settings, columns, given.date_order, self.readings, self.notes
        )
        with self.reading("sales"):
            self.read_sales(context)
        self.settle_shelf()
        if "stock" in self.files:
            with self.reading("stock"):
                read_stock(self.files["stock"], context, self.morning)
        if "open_orders" in self.files:
            with self.reading("open_orders"):
                read_open_orders(self.files["open_orders"], context)
        if "suppliers" in self.files:
            with self.reading("suppliers"):
                self.suppliers = read_suppliers(self.files["suppliers"], context)
        if "calendar" in self.files:
            with self.reading("calendar"):
                read_calendar(self.files["calendar"], context, self.morning, self.suppliers)
        self.name_suppliers()
        warn_of_mixed_orders(self.items)
        self.note_missing_lead_times()
        if given.sample and len(self.items) > given.sample:
            self.take_sample(given.sample)
        self.files.clear()  # they may be most of the memory

    def read_item_list(self, options: Options) -> None:
        try:
            listed = read_items(self.files["items"], options, DAILY, self.settings, self.given.morning)
        except MissingColumns as error:
            self.readings.append(FileReading(file="items", columns=error.columns, fields=FIELDS_OF_FILE["items"]))
            raise
        self.readings.append(FileReading(file="items", columns=listed.columns, fields=FIELDS_OF_FILE["items"]))
        self.notes += [Notice(code=note.code, message=f"Items: {note.message}") for note in listed.warnings]
        if "id" not in listed.headers and self.files.keys() & {"sales", "stock", "open_orders"}:
            raise invalid("id", 'no column holds it, so the other files cannot be matched; map one (--column "…=id")')
        self.items, self.locate = items_in(listed), listed.locate

    def read_sales(self, context: Context) -> None:
        command, is_dated = self.given.command, self.given.morning is not None
        if "sales" not in self.files:
            if command == "backtest" or not any("demand" in item.body or item.error for item in self.items):
                unless = "" if command == "backtest" else ", unless the item list has demand_rate and daily_sd"
                raise invalid("", f"it is needed{unless}; add it (--sales sales.csv)")
            if command == "plan" and not is_dated:
                self.note("assumed_date", f"No date was given, so the plan is for today, {self.morning}.")
            return
        ledger = read_ledger(self.files["sales"], context)
        length = length_of_totals(ledger)
        if length and command == "backtest":
            raise invalid("", f"it holds a total for each {length}, and a backtest replays days; give daily sales")
        after_last_sale = morning_after(ledger, length)
        if not is_dated and command == "backtest":
            self.choose_start(date.fromordinal(int(ledger.days.min())), after_last_sale)
        elif not is_dated:
            self.morning = after_last_sale
            if command == "plan":
                self.note(
                    "assumed_date",
                    f"No date was given, so the plan is for {self.morning}, the day after the last sale.",
                )
        if length:
            give_demand(ledger, length, self.morning)
        else:
            give_daily_sales(ledger)
            warn_of_unfinished_day(ledger, self.morning)

    def choose_start(self, first: date, end: date) -> None:
        """At least half of the history is left to learn from."""
        days = min(USUAL_REPLAY_DAYS, (end - first).days // 2)
        if days < SHORTEST_REPLAY_DAYS:
            message = f"its {(end - first).days} days are too few to learn from and then replay"
            raise invalid("", f"{message}; give {2 * SHORTEST_REPLAY_DAYS} or more, or choose the first day (--start)")
        self.morning = end - timedelta(days)
        self.note("assumed_date", f"No start was given, so the last {days} days are replayed, from {self.morning}.")

    def settle_shelf(self) -> None:
        """A backtest begins with the stock of its own first morning, which an export made today does not hold."""
        has_stock = "stock" in self.files or any("stock" in item.body for item in self.items)
        if self.given.command == "plan" and not has_stock:
            self.note("no_stock", "No stock was given, so every shelf is taken to be empty.")
        if self.given.command == "backtest" and not self.given.morning and (has_stock or "open_orders" in self.files):
            self.note(
                "stock_unused", "The replay begins with empty shelves. To begin with stock, give its day as the start."
            )
            self.files.pop("stock", None)
            self.files.pop("open_orders", None)
            for item in self.items:
                item.body.pop("stock", None)

    def note_missing_lead_times(self) -> None:
        """The model's default of 0 is seldom what a shop's files mean by their silence."""
        timed = {supplier["id"] for supplier in self.suppliers if "lead_time_days" in supplier}
        untimed = [
            item for item in self.items if not (item.error or "lead_time_days" in item.body or item.supplier in timed)
        ]
        if untimed:
            message = f"No lead time was given for {some_of(item.id for item in untimed)}, so it is taken as 0 days."
            self.note("no_lead_time", f"{message} Give it in the item list, or in the suppliers file.")

    def take_sample(self, size: int) -> None:
        sample = sample_of(self.items, size)
        message = f"{size:,} of {len(self.items):,} items were drawn at random, those with a current rule first."
        if any(name in supplier for supplier in self.suppliers for name in MONEY):
            message += " Each supplier's delivery cost and order values were scaled by the share of its items drawn."
        self.note("sample", message)
        self.items, self.suppliers = sample, suppliers_of_sample(self.suppliers, self.items, sample)

    def name_suppliers(self) -> None:
        """A supplier that has no line has no terms of its own, and still gets a purchase order."""
        known = {supplier["id"] for supplier in self.suppliers}
        for item in self.items:
            if item.supplier and len(item.supplier) > self.settings.max_text_length:
                item.fail("supplier", f"is longer than {self.settings.max_text_length} characters")
            elif item.supplier:
                item.body["supplier"] = item.supplier
                if item.supplier not in known:
                    known.add(item.supplier)
                    self.suppliers.append({"id": item.supplier})


def items_in(listed: ItemList) -> list[Item]:
    unused = {column.header for column in listed.columns if not column.field} - {listed.headers.get("name")}
    items = []
    for position, row in enumerate(daily_rows(listed)):
        items.append(
            Item(
                id=row.id or "",
                body=row.body | ({"demand": row.demand} if row.demand else {}),
                position=position,
                row=row.row,
                warehouse=row.warehouse or "",
                name=row.name or "",
                supplier=row.supplier or "",
                currency=row.currency,
                stock_unit=listed.text("stock_unit", position) or "",
                purchase_unit=row.purchase_unit.name if row.purchase_unit else "",
                purchase_size=row.purchase_unit.size if row.purchase_unit else 1.0,
                other_columns={header: text_of(cell) for header, cell in row.carried.items() if header in unused},
                warnings=row.warnings,
                error=row.error,
            )
        )
    return items
