"""From a ledger to each item's daily sales. A day with no line is 0 if the shop sold anything, and else unknown."""

from collections import defaultdict
from datetime import date
from math import isnan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import invalid, too_large
from ..items.rows.weekdays import WEEK
from ..sheets import text_of
from .catalogue import Item, is_within, some_of
from .columns import Floats, Mask
from .dates import iso
from .layouts import TILL_LINES, has_times
from .ledger import Ledger
from .periods import RECENT, Length, daily_demand, looks_periodic, periods_of, totals_among_days

LEAST_WEEKS = 2  # without a sale on a weekday, to call it closed
MANY_UNKNOWN = 0.25  # of the days on which the shop is not closed, from its first sale on
# An item is new, not slow, if at its later pace it would have sold on this many of the days before its first line.
MISSED_IF_NEW, LEAST_DAYS_BEFORE_NEW, LEAST_DAYS_SOLD = 10, 28, 3


class Shop(NamedTuple):
    """One warehouse, or all of them, over the days of the ledger."""

    sold: Mask
    closed_weekdays: list[str]
    unknown_share: float


def shop_at(ledger: Ledger, warehouse: str, first: int, span: int) -> Shop:
    names = [text_of(cell) for cell in ledger.lines.column("warehouse").values]
    is_here = np.array([not (warehouse and name) or is_within(name, warehouse) for name in names])
    selling = is_here[ledger.places] & (ledger.quantities > 0) & (ledger.days >= first)
    sold = np.bincount(ledger.days[selling] - first, minlength=span) > 0
    weekdays = (np.arange(first, first + span) - 1) % len(WEEK)  # the first ordinal is a Monday
    closed = [
        day for day in range(len(WEEK)) if not sold[weekdays == day].any() and sum(weekdays == day) >= LEAST_WEEKS
    ]
    if not sold.any():
        return Shop(sold, [], 1.0)
    is_open = ~np.isin(weekdays, closed) & np.maximum.accumulate(sold)
    return Shop(sold, [WEEK[day] for day in closed], 1 - float(sold[is_open].mean()))


def days_before_launch(has_line: Mask, shop: Shop) -> int:
    """The days before the first line of an item that is evidently new. They say nothing of its demand."""
    first = int(has_line.argmax())
    pace = has_line.sum() / max(shop.sold[first:].sum(), 1)
    is_new = first >= LEAST_DAYS_BEFORE_NEW and has_line.sum() >= LEAST_DAYS_SOLD
    return first if is_new and pace * shop.sold[:first].sum() >= MISSED_IF_NEW else 0


def as_list(quantities: Floats) -> list[float | None]:
    """Equal days share one number, which takes a quarter of the memory."""
    distinct, places = np.unique(quantities.round(9), return_inverse=True)
    values = [None if isnan(value) else value for value in distinct.tolist()]
    return [values[place] for place in places.tolist()]


def give_sales(item: Item, own: NDArray[np.intp], ledger: Ledger, shop: Shop, first: int) -> None:
    own = own[ledger.days[own] >= first]
    days, span = ledger.days[own] - first, len(shop.sold)
    has_line = np.bincount(days, minlength=span) > 0
    quantities = np.where(has_line | shop.sold, np.bincount(days, ledger.quantities[own], span), np.nan)
    start = days_before_launch(has_line, shop)
    if start:
        item.warn("new_item", f"Its sales start on {iso(first + start)}. The days before were not counted as zeros.")
    if ledger.layout != TILL_LINES and looks_periodic(days):
        doubt = "Its lines are a week or more apart, and each was read as one day's sales."
        item.warn("period_totals", f"{doubt} If they are totals, give days.")
    if not len(own):
        item.warn("no_sales_lines", "The sales file has no line for this item, so it is taken to have sold nothing.")
    if shop.unknown_share > MANY_UNKNOWN and np.isnan(quantities).mean() > MANY_UNKNOWN:
        item.warn(
            "many_unknown_days",
            f"The sales file has nothing at all on {shop.unknown_share:.0%} of the days, which were taken as unknown. "
            "If they were days without a sale, add lines with 0, or demand will be overstated.",
        )
    item.body.pop("demand", None)
    item.body["sales"] = {"start": iso(first + start), "quantities": as_list(quantities[start:])}
    if sold_out := np.unique(ledger.days[own][ledger.sold_out[own]]).tolist():
        item.body["sales"]["sold_out"] = list(map(iso, sold_out))


def forget_totals(ledger: Ledger) -> None:
    totals = totals_among_days(ledger.days)
    if len(totals) and not has_times(ledger.lines.file):
        ledger.quantities[np.isin(ledger.days, totals)] = np.nan
        message = f"the lines from {iso(totals[0])} to {iso(totals[-1])} look like weekly or monthly totals"
        ledger.lines.note("period_totals", f"{message}, so those days were taken as unknown.")


def first_day_kept(ledger: Ledger) -> int:
    settings, count = ledger.lines.context.settings, len(ledger.lines.context.catalogue.items)
    first, last = int(ledger.days.min()), int(ledger.days.max())
    if last - first >= settings.max_history_days:
        first = last - settings.max_history_days + 1
        ledger.lines.note("long_history", f"the days before {iso(first)} were not used.")
    if count * (last - first + 1) > settings.max_daily_values:
        message = f"{count:,} items over {last - first + 1:,} days are too many; split the item list"
        raise too_large("", message, "max_daily_values")
    return first


def give_daily_sales(ledger: Ledger) -> None:
    """An item with no line keeps the demand that the item list gives it."""
    forget_totals(ledger)
    first = first_day_kept(ledger)
    span = int(ledger.days.max()) - first + 1
    shops: dict[str, Shop] = {}
    for item, own in ledger.by_item():
        if not len(own) and "demand" in item.body:
            item.warn("no_sales_lines", "The sales file has no line for this item, so its listed demand was used.")
            continue
        warehouse = item.warehouse if "warehouse" in ledger.lines else ""
        if warehouse not in shops:
            shops[warehouse] = shop_at(ledger, warehouse, first, span)
        give_sales(item, own, ledger, shops[warehouse], first)
        if shops[warehouse].closed_weekdays:
            item.body.setdefault("closed_weekdays", shops[warehouse].closed_weekdays)
    note_closed_weekdays(ledger, shops)


def note_closed_weekdays(ledger: Ledger, shops: dict[str, Shop]) -> None:
    closed: dict[str, list[str]] = defaultdict(list)
    for warehouse, shop in shops.items():
        closed[", ".join(shop.closed_weekdays)] += [warehouse] if warehouse else []
    for weekdays, warehouses in closed.items():
        if weekdays:
            where = f" at {some_of(warehouses)}" if warehouses else ""
            ledger.lines.note(
                "closed_weekdays", f"nothing is ever sold on {weekdays}{where}, so that is taken as closed."
            )


def give_demand(ledger: Ledger, length: Length, morning: date) -> None:
    """Totals hide the days, so each item gets a steady daily demand from its latest whole periods."""
    periods = [period for period in periods_of(ledger, length) if period.after <= morning][-RECENT[length] :]
    if not periods:
        raise invalid("", f"it holds a total for each {length}, and none of them ends before {morning}")
    labels = np.array([period.label for period in periods])
    ledger.lines.file.reading.layout = f"a total for each {length}"
    ledger.lines.note(
        "period_totals", f"the dates are a {length} apart, so each quantity was read as a {length}'s total."
    )
    for item, own in ledger.by_item():
        if not len(own) and "demand" in item.body:
            continue
        own = own[np.isin(ledger.days[own], labels)]
        totals = np.bincount(np.searchsorted(labels, ledger.days[own]), ledger.quantities[own], len(labels))
        known = np.flatnonzero(~np.isnan(totals)).tolist()
        if not known:
            item.fail("sales", f"none of its last {len(labels)} totals can be read")
            continue
        open_share = 1 - min(len(item.body.get("closed_weekdays", ())), len(WEEK) - 1) / len(WEEK)
        demand = item.body["demand"] = daily_demand(
            totals[known].astype(float), [periods[at] for at in known], open_share
        )
        item.warn(
            "period_totals",
            f"Its sales are {length}ly totals up to {iso(periods[-1].after.toordinal() - 1)}, so demand is taken as a "
            f"steady {demand['daily_mean']:.4g} a day, from the last {len(known)}. Daily sales give a better order.",
        )
