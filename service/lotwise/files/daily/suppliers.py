"""The suppliers file. A supplier whose line cannot be read fails its own items, and no others."""

import re
from collections import defaultdict
from typing import Any

import numpy as np

from lotwise_schemas.daily.items import Supplier

from ...errors import LotwiseError, printable
from ...terms.text import read_terms
from ...wire.validation import validate
from ..items.headers.stated import stated_in
from ..items.rows.weekdays import read_weekdays
from ..sheets import Cell, Unreadable, text_of
from ..sheets.numbers import BLANKS, BadCell
from .catalogue import Item, loosely, some_of
from .context import Context
from .dates import read_date
from .headers import Headed
from .lines import Lines

MONEY = ("ordering_cost", "min_order_value", "max_order_value", "free_freight_from")  # an ERP writes 0 for "not set"
BETWEEN_DATES = re.compile(r"[;,|\s]+")

Body = dict[str, Any]


def dates_of(cell: Cell) -> list[Cell]:
    return list(filter(None, BETWEEN_DATES.split(cell))) if type(cell) is str else [cell]


def worded_value(lines: Lines, field: str, cell: Cell) -> object:
    text = text_of(cell)
    if isinstance(cell, Unreadable):
        raise BadCell(cell)
    if text.casefold() in BLANKS | {"false"}:
        return None
    if field == "payment_terms":
        return lines.context.options.terms_of(text)
    if field == "no_delivery_dates":
        return [day.isoformat() for part in dates_of(cell) if (day := read_date(part, lines.order))]
    if days := read_weekdays(text):
        return list(days)
    raise BadCell(f"“{printable(text, 40)}” is not a list of weekdays; write one such as mon wed fri, or mon-fri")


def bodies_of(lines: Lines) -> list[Body]:
    lines.settle_numbers(*MONEY, "lead_time_days")
    lines.settle_dates([part for cell in lines.dates_in("no_delivery_dates") for part in dates_of(cell)])
    bodies: list[Body] = [{"id": lines.text("id", line)} for line in range(len(lines))]
    figures = {
        field: lines.numbers(field, lambda unit: bool(stated_in(unit, in_cell=True).currency)) for field in MONEY
    }
    for field, values in (figures | {"lead_time_days": lines.durations("lead_time_days")}).items():
        for body, value in zip(bodies, values.tolist(), strict=True):
            if not np.isnan(value) and (value or field not in MONEY):
                body[field] = value
    for field in ("order_weekdays", "delivery_weekdays", "no_delivery_dates", "payment_terms"):
        reasons = [""] * len(lines)
        for line, body in enumerate(bodies if field in lines else ()):
            try:
                if value := worded_value(lines, field, lines.columns[field].at(line)):
                    body[field] = value
            except BadCell as error:
                reasons[line] = str(error)
        lines.blame(field, np.arange(len(lines), dtype=np.int32), reasons)
    return bodies


def refusal_of(body: Body) -> str:
    try:
        validate(Supplier, body)
        if "payment_terms" in body:
            read_terms(body["payment_terms"], lead_time_days=0.0)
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
    used: dict[int, Body] = {}
    for item in context.catalogue.items:
        found = (by_id.get(item.supplier) or by_name.get(loosely(item.supplier), [])) if item.supplier else []
        if is_supplied(item, found, lines, bodies):
            item.supplier, used[found[0]] = bodies[found[0]]["id"], bodies[found[0]]
            item.supplier_names |= {loosely(lines.text(field, found[0])) for field in ("id", "name")}
    named = {loosely(item.supplier) for item in context.catalogue.items}
    if idle := [body["id"] for body in bodies if loosely(body["id"]) not in named]:
        lines.note("unmatched_ids", f"no item names {some_of(idle)} as its supplier.")
    return [used[line] for line in sorted(used)]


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
