"""An item list as it was read: its values held as columns, and each item as the body of a request."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from lotwise_schemas import Notice
from lotwise_schemas.batches import ColumnReading

from ...errors import Fault, LotwiseError, printable
from ...terms.text import OR_AS_FIELDS
from .fields import ALTERNATIVES, OF_PRICE_LINE, FieldSet, Value
from .prices.lines import PriceLine
from .prices.offers import Supply

T = TypeVar("T")
Carried = str | float  # a cell that goes into the output as it came


class PriceList(NamedTuple):
    lines: tuple[PriceLine, ...]
    carried: dict[int, dict[str, Carried]]  # the cells of each line's own row, by the line's position


class PurchaseUnit(NamedTuple):
    name: str
    size: float  # in stock units


class Purchase(NamedTuple):
    supplier: str | None = None
    unit: PurchaseUnit | None = None  # where it is not the stock unit


@dataclass(frozen=True)
class ItemList:
    """An item's position counts from 0 within this list, which may be a part of the file's."""

    fields: FieldSet
    rows: Sequence[int]  # each item's first row in the file
    values: dict[str, list[Value]]  # by field, in the field's own unit; None where a row gives none
    defaults: dict[str, Value]
    price_lists: dict[int, PriceList]  # of the items that have one, by position
    faults: dict[int, list[Fault]]  # by position; each names a column
    notices: dict[int, list[Notice]]  # by position
    carried: dict[str, Sequence[Carried]]  # by header
    headers: dict[str, str]  # by field
    columns: list[ColumnReading]
    warnings: list[Notice]  # about the whole file
    on_every_row: list[Notice]  # those of the warnings that may change any answer
    first_index: int = 0  # among the file's items

    def __len__(self) -> int:
        return len(self.rows)

    def part(self, start: int, size: int) -> "ItemList":
        cut = slice(start, start + size)

        def within(by_position: dict[int, T]) -> dict[int, T]:
            return {at - start: by_position[at] for at in range(start, start + size) if at in by_position}

        return replace(
            self,
            rows=self.rows[cut],
            values={name: column[cut] for name, column in self.values.items()},
            price_lists=within(self.price_lists),
            faults=within(self.faults),
            notices=within(self.notices),
            carried={header: column[cut] for header, column in self.carried.items()},
            first_index=self.first_index + start,
        )

    def value(self, name: str, position: int) -> Value:
        found = self.values[name][position] if name in self.values else None
        return self.defaults.get(name) if found is None else found

    def column(self, name: str) -> list[Value]:
        """Each item's `value`."""
        default = self.defaults.get(name)
        if name not in self.values:
            return [default] * len(self)
        return [default if value is None else value for value in self.values[name]]

    def text(self, name: str, position: int) -> str | None:
        return value if isinstance(value := self.value(name, position), str) else None

    def warnings_of(self, position: int) -> list[Notice]:
        return [*self.notices.get(position, ()), *self.on_every_row]

    @cached_property
    def names_purchases(self) -> bool:
        return any(name in self.values or name in self.defaults for name in ("supplier", "purchase_factor"))

    def purchase_of(self, position: int, line: PriceLine | None) -> Purchase:
        """From whom and in what unit the item is bought, under a line of its price list if it has one."""
        names = ("supplier", "purchase_unit", "purchase_factor")
        supplier, unit, size = (line.values.get(name) if line else self.value(name, position) for name in names)
        return Purchase(
            supplier if isinstance(supplier, str) else None,
            PurchaseUnit(unit, size) if isinstance(unit, str) and isinstance(size, float) else None,
        )

    def carried_of(self, position: int, line: PriceLine | None) -> dict[str, Carried]:
        if line:
            return self.price_lists[position].carried[line.position]
        return {header: cells[position] for header, cells in self.carried.items()}

    def given(self, position: int, supply: Supply | None = None) -> dict[str, Value]:
        """The item's values with the defaults. A supply's list terms take the place of the first row's."""
        own: dict[str, Value] = {name: column[position] for name, column in self.values.items()}
        if supply:
            own = {name: value for name, value in own.items() if name not in OF_PRICE_LINE} | supply.values
        own = {name: value for name, value in own.items() if value is not None}
        given = {
            name: value for name, value in self.defaults.items() if own.keys().isdisjoint(alternatives(name))
        } | own
        # An ERP writes 0 in the field that a row does not use.
        return {name: value for name, value in given.items() if value or not any(map(given.get, alternatives(name)))}

    def body(self, given: Mapping[str, Value], supply: Supply | None = None) -> dict[str, Any]:
        """Each value in its place in a request."""
        body: dict[str, Any] = {"parameters": {}, "constraints": {}}
        for name, value in given.items():
            place = self.fields.fields[name].place
            if place != "aside":
                (body if place == "top" else body[place])[name] = list(value) if isinstance(value, tuple) else value
        if supply and supply.offers:
            body["offers"] = supply.offers
        return body

    def error_of(self, position: int) -> LotwiseError:
        """Of an item that is in `faults`."""
        return in_row(self.rows[position], "invalid_request", self.faults[position])

    def locate(self, error: LotwiseError, position: int) -> LotwiseError:
        """The refusal of an item's request, with the file's row and columns in place of the request's fields."""
        faults = [
            Fault(field=self.column_of(fault["field"]), message=for_a_file(fault["message"])) for fault in error.errors
        ]
        return in_row(self.rows[position], error.code, faults or [Fault(field="", message=error.message)])

    def column_of(self, path: str) -> str:
        name = path.rpartition(".")[2]
        if name == "holding_cost" and name not in self.headers:
            name = "holding_rate"  # either will do, and this is the one that people have
        return self.headers.get(name, "" if name == "parameters" else name)


def for_a_file(message: str) -> str:
    """A file has no place for a request's lists."""
    return message.replace(OR_AS_FIELDS, 'or say what a code means (--terms "CODE=net 30")')


def alternatives(name: str) -> Sequence[str]:
    return ALTERNATIVES.get(name, (name,))


def in_row(row: int, code: str, faults: list[Fault]) -> LotwiseError:
    columns_by_message: dict[str, list[str]] = {}
    for fault in faults:
        columns_by_message.setdefault(fault["message"], []).extend([fault["field"]] if fault["field"] else [])
    parts = []
    for message, columns in columns_by_message.items():
        quoted = ", ".join(f"“{printable(column)}”" for column in columns)
        parts.append(f"column{'s' * (len(columns) > 1)} {quoted}: {message}" if columns else message)
    return LotwiseError(code, f"row {row}, {'; '.join(parts)}", faults)
