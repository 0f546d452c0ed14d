"""The suppliers file. A supplier whose line cannot be read fails its own items, and no others."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from lotwise_schemas.daily.items import Supplier

from ...errors import LotwiseError, printable
from ...terms.text import read_terms
from ...wire.validation import validate
from ..items.headers.currencies import clash, split_currency
from ..items.headers.stated import stated_in
from ..items.rows.money import MOST_COMPARED
from ..items.rows.weekdays import read_weekdays
from ..sheets import Cell, Unreadable, text_of
from ..sheets.numbers import BLANKS, BadCell, read_amount
from .catalogue import Item, loosely, some_of
from .columns import Coded, Floats
from .context import Context
from .dates import read_date
from .headers import Headed
from .lines import Lines
from .names import key_of

MONEY = ("ordering_cost", "min_order_value", "max_order_value", "free_freight_from")  # an ERP writes 0 for "not set"
WORDED = ("order_weekdays", "delivery_weekdays", "no_delivery_dates", "payment_terms")
NO_CHARGE = ("free", "nil", "frei", "kostenlos", "gratis", "gratuit")
LIKE_A_TERM = re.compile(
    r"(?:\b|_)(?:min|minimum|moq|lead|fee|freight|carriage|mon|monday|fri|friday)(?:\b|_)|^shipping$|^payment$",
    re.IGNORECASE,
)
BETWEEN_DATES = re.compile(r"[;,|\s]+")

Body = dict[str, Any]


def dates_of(cell: Cell) -> list[Cell]:
    return list(filter(None, BETWEEN_DATES.split(cell))) if type(cell) is str else [cell]


def checked_terms(text: str) -> str:
    try:
        read_terms(text, lead_time_days=0.0)
    except LotwiseError as error:
        shown, why = printable(text, 40), error.message.removeprefix("payment_terms: ")
        raise BadCell(f'“{shown}”: {why}. A private code can be spelt out (--terms "{shown}=net 30")') from None
    return text


def worded_value(lines: Lines, field: str, cell: Cell) -> object:
    text = text_of(cell)
    if isinstance(cell, Unreadable):
        raise BadCell(cell)
    if text.casefold() in BLANKS | {"false"}:
        return None
    if field == "payment_terms":
        return checked_terms(lines.context.options.terms_of(text))
    if field == "no_delivery_dates":
        return [day.isoformat() for part in dates_of(cell) if (day := read_date(part, lines.order))]
    if days := read_weekdays(text):
        return list(days)
    raise BadCell(f"“{printable(text, 40)}” is not a list of weekdays; write one such as mon wed fri, or mon-fri")


def amounts_of(lines: Lines, field: str) -> Floats:
    column = lines.column(field)
    if field in lines:
        values = ["" if key_of(text_of(cell)) in NO_CHARGE else cell for cell in column.values]
        lines.columns[field] = Coded(values, column.codes)
    return lines.numbers(field, lambda unit: bool(stated_in(unit, in_cell=True).currency))


def add_worded(lines: Lines, field: str, bodies: list[Body]) -> None:
    reasons = [""] * len(lines)
    for line, body in enumerate(bodies):
        try:
            if value := worded_value(lines, field, lines.column(field).at(line)):
                body[field] = value
        except BadCell as error:
            reasons[line] = str(error)
    lines.blame(field, np.arange(len(lines), dtype=np.int32), reasons)


def bodies_of(lines: Lines) -> list[Body]:
    lines.settle_numbers(*MONEY, "lead_time_days")
    lines.settle_dates([part for cell in lines.dates_in("no_delivery_dates") for part in dates_of(cell)])
    bodies: list[Body] = [{"id": lines.text("id", line)} for line in range(len(lines))]
    figures = {field: amounts_of(lines, field) for field in MONEY}
    figures["lead_time_days"] = lines.durations("lead_time_days")
    for field, values in figures.items():
        for body, value in zip(bodies, values.tolist(), strict=True):
            if not np.isnan(value) and (value or field not in MONEY):
                body[field] = value
    for field in WORDED:
        add_worded(lines, field, bodies)
    return bodies


def currencies_of(lines: Lines, line: int, body: Body) -> list[str]:
    """Those that a supplier's amounts name, in their cells, their headers or a column of currencies."""
    found = []
    for field in (field for field in MONEY if field in body):
        amount = read_amount(lines.column(field).at(line), lines.notations[field])
        found.append(split_currency(amount.unit if amount else "", in_cell=True)[0])
        found.append(split_currency(lines.file.header_of(field))[0])
        found.append(split_currency(stated := lines.text("currency", line), in_cell=True)[0] or stated)
    return list(dict.fromkeys(filter(None, found)))


def refusal_of(body: Body) -> str:
    try:
        validate(Supplier, body)
    except LotwiseError as error:
        return error.message
    return ""


def read_suppliers(data: bytes, context: Context) -> list[Body]:
    """The item list may name a supplier by its id or by its name. Each item is left with the id."""
    file = Headed("suppliers", data, context)
    if "id" not in file.positions and "name" in file.positions:
        file.use(file.positions.pop("name"), "id")
    file.require(["id"])
    lines = Lines.of(file)
    bodies = bodies_of(lines)
    lines.blame("", np.arange(len(lines), dtype=np.int32), list(map(refusal_of, bodies)))
    by_id, by_name = defaultdict(list), defaultdict(list)
    for line, body in enumerate(bodies):
        by_id[body["id"]].append(line)
        for name in {loosely(body["id"]), loosely(lines.text("name", line))}:
            by_name[name].append(line)
    currencies = [currencies_of(lines, line, body) for line, body in enumerate(bodies)]
    in_file = clash(sorted({currency for own in currencies for currency in own})[:MOST_COMPARED])
    used: dict[int, Body] = {}
    for item in context.catalogue.items:
        found = (by_id.get(item.supplier) or by_name.get(loosely(item.supplier), [])) if item.supplier else []
        if is_supplied(item, found, lines, bodies):
            line = found[0]
            item.supplier, used[line] = bodies[line]["id"], bodies[line]
            item.supplier_names |= {loosely(lines.text(field, line)) for field in ("id", "name")}
            check_currency(item, currencies[line], in_file)
            warn_of_hidden_lead_time(item, bodies[line])
    warn_of_unread_terms(file)
    named = {loosely(item.supplier) for item in context.catalogue.items}
    if idle := [body["id"] for body in bodies if loosely(body["id"]) not in named]:
        lines.note("unmatched_ids", f"no item names {some_of(idle)} as its supplier.")
    return [used[line] for line in sorted(used)]


def check_currency(item: Item, own: list[str], in_file: tuple[str, str] | None) -> None:
    """`own` are those of the supplier's amounts, and `in_file` any two that the suppliers file mixes."""
    if two := clash([item.currency, *own]):
        first, second = (printable(currency, 20) for currency in two)
        item.fail("suppliers", f"its price and its supplier's amounts name {first} and {second}; use one currency")
    elif own and in_file and not item.currency:
        message = f"Its price names no currency, and was taken to be in its supplier's {printable(own[0], 20)}."
        item.warn("mixed_currencies", message)


def warn_of_hidden_lead_time(item: Item, supplier: Body) -> None:
    """An ERP writes 0 for an item whose lead time is not set."""
    if item.body.get("lead_time_days") == 0 and (days := supplier.get("lead_time_days")):
        message = f"Its lead time of 0 was used, and not its supplier's {days:g}. To use that, leave the cell empty."
        item.warn("unclear_lead_time", message)


def warn_of_unread_terms(file: Headed) -> None:
    """An order would look right without them, and be wrong."""
    unread = [file.headers[at] for at in file.unused() if LIKE_A_TERM.search(file.headers[at]) and file.sample(at)]
    message = f"The suppliers file may hold terms under {some_of(unread)}, which were not used. Map or ignore them."
    for item in file.context.catalogue.items:
        if unread and item.supplier:
            item.warn("unclear_column", message)


def is_supplied(item: Item, found: list[int], lines: Lines, bodies: list[Body]) -> bool:
    if bad := [line for line in found if lines.faults[line]]:
        item.fail("suppliers", lines.reason(bad[0]))
    elif any(bodies[line] != bodies[found[0]] for line in found):
        item.fail(
            "suppliers", f"rows {lines.rows[found[0]]} and {lines.rows[found[-1]]} both fit its supplier; keep one"
        )
    elif found:
        return True
    elif item.supplier:
        message = f"“{printable(item.supplier)}” is not in the suppliers file, so none of its terms were applied."
        item.warn("unknown_supplier", message)
    return False


def warn_of_mixed_orders(items: Sequence[Item]) -> None:
    """A purchase order adds up its lines, whatever their currencies."""
    currencies = defaultdict(set)
    for item in items:
        currencies[item.supplier].add(item.currency)
    mixed = {supplier: clash(sorted(own)[:MOST_COMPARED]) for supplier, own in currencies.items() if supplier}
    for item in items:
        if two := mixed.get(item.supplier):
            message = f"Its supplier's prices are in {some_of(two)}, and the order adds them up. Use one currency."
            item.warn("mixed_currencies", message)
