"""Columns of the sales whose header has two meanings, between which only their cells can decide."""

import re

from ..sheets import text_of
from .columns import Coded
from .dates import is_date
from .layouts import has_times
from .lines import Lines
from .names import LINE_TYPES, YES_OR_NO, key_of

CENTS_OR_CURRENCY = re.compile("[.,][0-9]?[1-9]|[$€£¥]")
TENDERS, ALSO_TENDERS = {"cash", "card"}, {"credit", "transfer"}
COUNTS_OF_RETURNS = ("return", "refunded")  # the headers of flags that may hold units instead


def keys_in(lines: Lines, field: str) -> list[str]:
    return [key_of(text_of(cell)) for cell in lines.column(field).values]


def has_cents(lines: Lines, field: str) -> bool:
    return any(CENTS_OR_CURRENCY.search(text_of(cell)) for cell in lines.column(field).values)


def settle_types(lines: Lines) -> None:
    """Beside "Cash" or "Card", "Credit" and "Transfer" are ways to pay."""
    keys, column = keys_in(lines, "type"), lines.column("type")
    if TENDERS.intersection(keys):
        values = ["" if key in TENDERS | ALSO_TENDERS else cell for key, cell in zip(keys, column.values, strict=True)]
        lines.columns["type"] = Coded(values, column.codes)


def holds_flags(lines: Lines, field: str) -> bool:
    """0 and 1 are no and yes on till lines, but may be counts among daily totals."""
    keys, header = keys_in(lines, field), key_of(lines.file.header_of(field))
    if not all(key in YES_OR_NO or is_date(cell) for key, cell in zip(keys, lines.column(field).values, strict=True)):
        return False
    return "1" not in keys or header.startswith(("is", "void")) or has_times(lines.file) or "quantity" not in lines


def settle_flag(lines: Lines, field: str) -> None:
    if field not in lines or lines.file.is_mapped(field) or holds_flags(lines, field):
        return
    is_count = key_of(lines.file.header_of(field)) in COUNTS_OF_RETURNS and not has_cents(lines, field)
    if is_count and "returned" not in lines:
        lines.file.use(lines.file.positions.pop(field), "returned")
        lines.columns["returned"] = lines.columns.pop(field)
    else:
        lines.set_aside(field, "it may hold amounts, and not yes and no")


def settle_returns(lines: Lines) -> None:
    """A report's "Returns" is often money, and a net quantity has them taken off already."""
    file = lines.file
    header = key_of(file.header_of("returned"))
    is_money = "grosssales" in map(key_of, file.headers) or (
        has_cents(lines, "returned") and not has_cents(lines, "quantity")
    )
    if key_of(file.header_of("quantity")).startswith("net"):
        lines.set_aside("returned", "the quantity is net of returns")
    elif header == "returns" and is_money:
        lines.set_aside("returned", "it seems to hold money")
    elif header == "inqty" and "sale" not in map(LINE_TYPES.get, keys_in(lines, "type")):
        lines.set_aside("returned", "nothing tells its returns from its deliveries")


def take_second_look(lines: Lines) -> None:
    settle_types(lines)
    settle_flag(lines, "void")
    settle_flag(lines, "is_return")
    settle_returns(lines)
