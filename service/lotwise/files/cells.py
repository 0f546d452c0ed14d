"""Read a column's cells as values. Each distinct cell is read once."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from ..cycle import Json
from ..cycle.advice import notice
from ..errors import Fault
from .fields import NUMBERS, ZERO_IS_UNSET
from .headers import Column
from .numbers import BLANKS, BadCell, Notation, evidence, notations, read_text
from .sheets.cells import SHARE, Cell, Formatted, Unreadable, text_of

Value: TypeAlias = float | str | None
Cells: TypeAlias = dict[Column, Sequence[Cell]]


def read_word(cell: Cell, name: str) -> str | None:
    text = text_of(cell)
    if name == "id":
        return (text[2:-1] if text.startswith('="') and text.endswith('"') else text) or None  # Excel's ="00417"
    if text.casefold() in BLANKS:
        return None
    return text if name == "payment_terms" else "_".join(text.casefold().replace("-", " ").split())


def read_cell(cell: Cell, column: Column, notation: dict[str, Notation]) -> tuple[Value, str]:
    """The value, and its currency if it names one."""
    name = column.field
    if type(cell) is Unreadable:
        raise BadCell(cell)
    if name not in NUMBERS:
        return read_word(cell, name), ""
    if isinstance(cell, str):
        value, currency = read_text(cell, name, notation[name], column.in_percent)
    elif isinstance(cell, Formatted) and cell.unit == SHARE:
        value, currency = cell.value, ""
    else:
        text = f"{cell.value!r} {cell.unit}".strip() if isinstance(cell, Formatted) else text_of(cell)
        value, currency = read_text(text, name, Notation(".", True), column.in_percent)
    return None if value == 0 and name in ZERO_IS_UNSET else value, currency


def decide_notation(cells: Cells, stated: str, delimiter: str, warnings: list[Json]) -> dict[str, Notation]:
    texts = {c.field: [cell for cell in set(cells[c]) if type(cell) is str] for c in cells if c.field in NUMBERS}
    seen = {name: evidence(column) for name, column in texts.items()}
    if not stated and delimiter == "," and not any(seen.values()):
        stated = "."
        if any("," in cell or "." in cell for column in texts.values() for cell in column):
            message = "No number shows the decimal mark. It was taken to be a point, since commas separate the cells."
            warnings.append(notice("guessed_decimal", message))
    found = notations(seen, stated)
    if not stated and delimiter == ";" and sum(counts["."] for counts in seen.values()) < 3:
        # Semicolons go with decimal commas, so a cell or two with a point do not settle what 12.000 means.
        return {
            name: notation._replace(sure=notation.sure and notation.mark == ",") for name, notation in found.items()
        }
    return found


def read_columns(cells: Cells, notation: dict[str, Notation]) -> tuple[dict[str, list[Value]], dict[int, list[Fault]]]:
    """The values by field, and the faults by position."""
    columns: dict[str, list[Value]] = {}
    faults: dict[int, list[Fault]] = defaultdict(list)
    row_currency: dict[int, str] = {}
    for column, source in cells.items():
        values: dict[Cell, Value] = {}
        problems, currencies = {}, {}
        for cell in set(source):
            try:
                values[cell], currency = read_cell(cell, column, notation)
                if currency:
                    currencies[cell] = currency
            except BadCell as error:
                problems[cell] = str(error)
        columns[column.field] = list(map(values.get, source))
        for position, cell in enumerate(source if problems or currencies else ()):
            problem = problems.get(cell)
            if cell in currencies and currencies[cell] != row_currency.setdefault(position, currencies[cell]):
                problem = f"is in {currencies[cell]}, but the row also has {row_currency[position]}; use one currency"
            if problem:
                faults[position].append({"field": column.field, "message": problem})
    return columns, dict(faults)
