"""The calendar file: closed days, suppliers' holidays, promotions, booked orders and sold-out days."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from ...errors import invalid, printable
from ..sheets import Cell, text_of
from ..sheets.numbers import BadCell
from .catalogue import Item, loosely, some_of
from .columns import Floats
from .context import Context
from .dates import iso
from .headers import Headed
from .lines import Lines
from .names import EVENTS, key_of
from .promotions import LONGEST_EVENT, Event, give_promotions, sold_on

MEANINGS = sorted(set(EVENTS.values()))
FIGURES = ("quantity", "daily_sd", "factor")  # in the order of an Event's
MOST_ITEM_DAYS = 20_000_000  # of all the events together, which bounds the work on a file that is not a calendar


def meaning_of(cell: Cell) -> float:
    if (meaning := EVENTS.get(key_of(text_of(cell)))) is None:
        raise BadCell(f"“{printable(text_of(cell), 40)}” is not closed, no delivery, promotion, booked or sold out")
    return MEANINGS.index(meaning)


def refuse_wrong_figures(lines: Lines, meanings: Floats, figures: dict[str, Floats]) -> None:
    for field, values in figures.items():
        lines.refuse(field, values < 0, "is below 0")
    is_booking, is_promotion = (meanings == MEANINGS.index(meaning) for meaning in ("booked", "promotion"))
    has_id, has_quantity = lines.column("id").where(bool), ~np.isnan(figures["quantity"])
    lines.refuse("quantity", is_booking & ~has_quantity, "a booked order needs a quantity")
    lines.refuse("id", (is_booking | is_promotion) & has_quantity & ~has_id, "a quantity needs an item's id")
    lines.refuse("factor", has_quantity & ~np.isnan(figures["factor"]), "give a quantity or a factor, not both")


def events_of(lines: Lines) -> dict[int, Event]:
    """Of the sound lines."""
    lines.settle_dates(lines.dates_in("date", "until"))
    lines.settle_numbers(*FIGURES)
    firsts, lasts, meanings = lines.days("date"), lines.days("until"), lines.read("type", meaning_of)
    lasts = np.where(np.isnan(lasts), firsts, lasts)
    figures = {field: lines.numbers(field) for field in FIGURES}
    lines.refuse("date", np.isnan(firsts), "is empty")
    lines.refuse("until", (lasts < firsts) | (lasts - firsts >= LONGEST_EVENT), "must be within a year after the date")
    refuse_wrong_figures(lines, meanings, figures)
    events = {}
    for line in np.flatnonzero(~lines.bad).tolist():
        meaning = MEANINGS[int(meanings[line])]
        if meaning == "closed" and lines.text("supplier", line):  # it is the supplier that is closed
            meaning = "no_delivery"
        given = [None if np.isnan(values[line]) else float(values[line]) for values in figures.values()]
        events[line] = Event(int(lines.rows[line]), meaning, range(int(firsts[line]), int(lasts[line]) + 1), *given)
    return events


def items_of(lines: Lines, line: int) -> list[Item]:
    """An empty id, warehouse or supplier stands for all."""
    catalogue = lines.context.catalogue
    name, place, supplier = (lines.text(field, line) for field in ("id", "warehouse", "supplier"))
    named = catalogue.named(name) if name else range(len(catalogue.items))
    found = [catalogue.items[at] for at in named if catalogue.at([at], place)]
    return [item for item in found if not supplier or loosely(supplier) in item.supplier_names]


def read_calendar(data: bytes, context: Context, morning: date, suppliers: Sequence[dict[str, Any]]) -> None:
    file = Headed("calendar", data, context)
    file.require(["date", "type"])
    lines = Lines.of(file, ["date", "until"])
    events = events_of(lines)
    holidays = {supplier["id"]: supplier.get("no_delivery_dates", []) for supplier in suppliers}
    promotions: dict[int, list[Event]] = defaultdict(list)  # by the item's position
    unmatched, item_days = [], 0
    for line in range(len(lines)):
        items, event = items_of(lines, line), events.get(line)
        searched = 1 if lines.text("id", line) else len(context.catalogue.items)
        item_days += max(searched, len(items) * len(event.days) if event else 0)
        check_size(item_days)
        if event is None:
            report_bad_line(lines, line, items)
        elif not items:
            unmatched.append(" ".join(lines.text(field, line) for field in ("id", "warehouse", "supplier")).strip())
        elif event.meaning == "promotion":
            for item in items:
                promotions[item.position].append(event)
        else:
            mark_days(event, items, holidays)
    for position, own in promotions.items():
        give_promotions(context.catalogue.items[position], own, morning.toordinal())
    if unmatched:
        lines.note("unmatched_ids", f"these match no item, and their lines were not used: {some_of(unmatched)}.")


def check_size(item_days: int) -> None:
    if item_days > MOST_ITEM_DAYS:
        raise invalid("", f"its events cover more than {MOST_ITEM_DAYS:,} days of items; remove the old ones")


def report_bad_line(lines: Lines, line: int, items: list[Item]) -> None:
    if len(items) != 1:
        lines.note("bad_lines", f"a line was left out: {lines.reason(line)}.")
    for item in items:
        item.warn("bad_lines", f"A line of the calendar was left out: {lines.reason(line)}.")


def mark_days(event: Event, items: list[Item], holidays: dict[str, list[str]]) -> None:
    days = list(map(iso, event.days))
    for item in items:
        body = item.body
        if event.meaning == "closed":
            body.setdefault("closed_dates", []).extend(days)
        elif event.meaning == "no_delivery":  # an item's own dates replace its supplier's, so those are repeated
            body.setdefault("no_delivery_dates", list(holidays.get(item.supplier, ()))).extend(days)
        elif event.meaning == "booked":
            body.setdefault("booked", []).extend({"quantity": event.quantity, "date": day} for day in days)
        elif "sales" in body:
            known = [iso(day) for day in event.days if sold_on(item, day) is not None]
            body["sales"]["sold_out"] = sorted({*body["sales"].get("sold_out", ()), *known})
