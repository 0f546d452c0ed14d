"""The calendar file: closed days, suppliers' holidays, promotions, booked orders and sold-out days."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from ...errors import invalid, printable
from ..sheets import Cell, text_of
from ..sheets.numbers import BadCell
from .catalogue import Item, loosely, some_of
from .context import Context
from .dates import iso
from .headers import Headed
from .lines import Lines
from .names import EVENTS, key_of

MEANINGS = sorted(set(EVENTS.values()))
LONGEST_EVENT = 366  # days
USUAL_WEEKS = 8  # a promotion's factor multiplies the mean of this many of the same weekday
STEADY_DAYS = 730  # how far a steady demand is written out, where a promotion interrupts it
MOST_ITEM_DAYS = 20_000_000  # of all the events together, which bounds the work on a file that is not a calendar


class Event(NamedTuple):
    row: int
    meaning: str
    days: range  # as ordinals
    quantity: float | None
    daily_sd: float | None
    factor: float | None


def meaning_of(cell: Cell) -> float:
    if (meaning := EVENTS.get(key_of(text_of(cell)))) is None:
        raise BadCell(f"“{printable(text_of(cell), 40)}” is not closed, no delivery, promotion, booked or sold out")
    return MEANINGS.index(meaning)


def events_of(lines: Lines) -> dict[int, Event]:
    """Of the sound lines."""
    lines.settle_dates(lines.dates_in("date", "until"))
    lines.settle_numbers("quantity", "daily_sd", "factor")
    firsts, lasts, meanings = lines.days("date"), lines.days("until"), lines.read("type", meaning_of)
    lasts = np.where(np.isnan(lasts), firsts, lasts)
    figures = {field: lines.numbers(field) for field in ("quantity", "daily_sd", "factor")}
    lines.refuse("date", np.isnan(firsts), "is empty")
    lines.refuse("until", (lasts < firsts) | (lasts - firsts >= LONGEST_EVENT), "must be within a year after the date")
    for field, values in figures.items():
        lines.refuse(field, values < 0, "is below 0")
    is_booking, is_promotion = (meanings == MEANINGS.index(meaning) for meaning in ("booked", "promotion"))
    has_id, has_quantity = lines.column("id").where(bool), ~np.isnan(figures["quantity"])
    lines.refuse("quantity", is_booking & ~has_quantity, "a booked order needs a quantity")
    lines.refuse("id", (is_booking | is_promotion) & has_quantity & ~has_id, "a quantity needs an item's id")
    lines.refuse("factor", has_quantity & ~np.isnan(figures["factor"]), "give a quantity or a factor, not both")
    events = {}
    for line in np.flatnonzero(~lines.bad).tolist():
        meaning = MEANINGS[int(meanings[line])]
        if meaning in ("closed", "holiday"):  # with a supplier's name, it is the supplier that is closed
            meaning = "no_delivery" if lines.text("supplier", line) else "closed"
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
    promotions: dict[int, tuple[Item, list[Event]]] = {}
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
                promotions.setdefault(id(item), (item, []))[1].append(event)
        else:
            mark_days(event, items, holidays)
    for item, own in promotions.values():
        give_promotions(item, own, morning.toordinal())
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


def sold_on(item: Item, day: int) -> float | None:
    if "sales" not in item.body:
        return None
    quantities: list[float | None] = item.body["sales"]["quantities"]
    index = day - date.fromisoformat(item.body["sales"]["start"]).toordinal()
    return quantities[index] if 0 <= index < len(quantities) else None


def usual_demand(item: Item, day: int, morning: int, promoted: set[int]) -> float | None:
    """From before the morning alone, so that a backtest does not see the future."""
    if "demand" in item.body:
        return float(item.body["demand"]["daily_mean"])
    latest = day - 7 * max((day - morning) // 7 + 1, 1)
    earlier = (sold_on(item, other) for other in range(latest, latest - LONGEST_EVENT, -7) if other not in promoted)
    known = [quantity for quantity in earlier if quantity is not None][:USUAL_WEEKS]
    return max(fmean(known), 0.0) if known else None


def mean_during(event: Event, item: Item, day: int, morning: int, promoted: set[int]) -> float | None:
    """A past promotion needs no figure: marking its days keeps them from teaching the forecast."""
    if event.quantity is not None:
        return event.quantity
    if day < morning:
        return max(sold_on(item, day) or 0.0, 0.0)
    usual = usual_demand(item, day, morning, promoted)
    return None if usual is None or event.factor is None else usual * event.factor


def give_promotions(item: Item, events: list[Event], morning: int) -> None:
    """As the item's own forecast, which has null for the days between promotions."""
    promoted = {day for event in events for day in event.days}
    figures: dict[int, tuple[float | None, float | None]] = defaultdict(lambda: (None, None))
    for event in events:
        means = {day: mean_during(event, item, day, morning, promoted) for day in event.days}
        if None in means.values():
            message = f"The promotion in row {event.row} of the calendar needs a quantity, or a factor and past sales."
            item.warn("bad_lines", message)
        figures |= {day: (mean, event.daily_sd) for day, mean in means.items() if mean is not None}
    if figures and (steady := item.body.pop("demand", None)):  # a request cannot have both a demand and a forecast
        for day in range(morning, morning + STEADY_DAYS):
            figures.setdefault(day, (steady["daily_mean"], steady.get("daily_sd")))
    if figures:
        days = range(max(min(figures), morning - 10 * LONGEST_EVENT), min(max(figures), morning + STEADY_DAYS) + 1)
        means_and_sds = [figures[day] for day in days]
        if means_and_sds:
            daily_means, sds = map(list, zip(*means_and_sds, strict=True))
            item.body["forecast"] = {"start": iso(days[0]), "means": daily_means, "sds": sds}
