"""Read the sales file into a ledger."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from ...errors import invalid, printable
from ..items.rows.weekdays import WEEK
from ..sheets import Cell, text_of
from ..sheets.numbers import BadCell
from .catalogue import some_of
from .columns import Codes, Floats, Mask
from .context import Context
from .dates import iso, written
from .doubts import warn_of_doubts
from .groups import continue_documents, continue_labels
from .layouts import DAILY_TOTALS, TILL_LINES, has_times
from .ledger import Ledger
from .lines import Lines
from .movements import lines_that_count, units_sold
from .names import YES_OR_NO, key_of
from .owners import NOBODY, owners_of
from .second_look import take_second_look
from .worksheets import all_sales_lines

MOST_REPEATS = 0.1  # of the lines of a file of daily totals
# A few dates this far from all the others, in days and in the file's usual steps, are slips such as 2062 for 2026.
STRAY_GAP, STRAY_STEPS, MOST_STRAYS, LEAST_DATES = 31, 10, 2, 10


def yes_or_no(cell: Cell) -> float:
    if (answer := YES_OR_NO.get(key_of(text_of(cell)) or text_of(cell).strip("-–—"))) is None:
        raise BadCell(f"“{printable(text_of(cell), 40)}” is neither yes nor no; write 1 or 0")
    return float(answer == "yes")


class Repeats(NamedTuple):
    """The lines that have the item, place and day of an earlier one."""

    again: Mask
    copied: Mask  # those that have its quantity too, if that is more than the 1 of most till lines


def repeats(owners: Codes, places: Codes, days: Codes, quantities: Floats) -> Repeats:
    keys = (owners.astype(np.int64) * (int(places.max()) + 1) + places) * (int(days.max()) + 1) + days
    order = np.argsort(keys, kind="stable")
    again, same = np.zeros(len(keys), bool), np.zeros(len(keys), bool)
    again[order[1:]] = np.diff(keys[order]) == 0
    again[owners == NOBODY] = False
    same[order[1:]] = np.diff(quantities[order]) == 0
    return Repeats(again, again & same & (quantities != 1))


def refuse_stray_dates(lines: Lines, days: Floats) -> Mask:
    dates = np.unique(days[~np.isnan(days)])
    if len(dates) < LEAST_DATES:
        return np.zeros(len(days), bool)
    steps = np.diff(dates)
    runs = np.split(dates, np.flatnonzero(steps > max(STRAY_GAP, STRAY_STEPS * float(np.median(steps)))) + 1)
    solid = [run for run in runs if len(run) > MOST_STRAYS] or runs
    strays: Mask = (days < solid[0][0]) | (days > solid[-1][-1])
    lines.refuse("date", strays, "is far from all the other dates")
    return strays


def refuse_sums(lines: Lines) -> Mask:
    """A line for "Jan 2026" among lines for days is a subtotal."""
    column = lines.column("date")
    is_period = column.where(lambda cell: (found := written(cell)) is not None and found.period != "day")
    is_day = column.where(lambda cell: (found := written(cell)) is not None and found.period == "day")
    sums: Mask = is_period & is_day.any()
    lines.refuse("date", sums, "is a week or a month, where other lines have a day")
    return sums


def days_of(lines: Lines, counts: Mask) -> Floats:
    lines.settle_dates(lines.dates_in("date"))
    lines.context.order_of_sales = lines.order
    days = lines.days("date")
    lines.refuse("date", np.isnan(days) & counts, "is empty")
    days[refuse_sums(lines)] = np.nan
    days[refuse_stray_dates(lines, days)] = np.nan
    return days


def report_bad_lines(lines: Lines, owners: Codes, counts: Mask) -> None:
    items = lines.context.catalogue.items
    totals = np.bincount(owners[counts & (owners != NOBODY)], minlength=len(items))
    for position, trouble in lines.troubles(owners, counts & (owners != NOBODY)):
        if 2 * trouble.lines > totals[position]:
            items[position].fail("sales", f"most of its lines cannot be read: {trouble}")
        else:
            message = f"Sales, {trouble}. Such a line is left out, and its day, if it has one, is taken as unknown."
            items[position].warn("bad_lines", message)


def refuse_totals_without_quantity(lines: Lines) -> None:
    """Daily totals have no count of lines to fall back on."""
    file = lines.file
    figures = [at for at in file.unused() if any(text[-1].isdigit() for text in file.sample(at))]
    figures += [file.positions["value"]] if "value" in lines else []
    if len(figures) >= len(WEEK):
        headers = some_of(file.headers[position] for position in figures)
        raise invalid("quantity", f"no column holds it. If {headers} are days, give each its whole date as its header")
    if figures:
        fix = f'map it (--column "sales:{printable(file.headers[figures[0]])}=quantity"), or map it to ignore'
        raise invalid("quantity", f"no column holds it. If {file.quoted(figures[0])} is the units sold, {fix}")


def warn_of_repeats(ledger: Ledger, again: Mask) -> None:
    for position, first in zip(*np.unique(ledger.owners[again], return_index=True), strict=True):
        day = iso(ledger.days[again][first])
        message = f"The sales file has daily totals, but several lines for this item on {day}. They were added up."
        ledger.lines.context.catalogue.items[position].warn("repeated_days", message)


def with_layout(ledger: Ledger) -> Ledger:
    """Tells till lines from daily totals, which should not repeat."""
    lines = ledger.lines
    again, copied = repeats(ledger.owners, ledger.places, ledger.days, ledger.quantities)
    few_repeats = (again & ~copied).sum() <= MOST_REPEATS * (ledger.owners != NOBODY).sum()
    are_totals = bool(ledger.layout) or (few_repeats and not has_times(lines.file))
    if "quantity" not in lines:
        if are_totals:
            refuse_totals_without_quantity(lines)
        lines.note("no_quantity_column", "no column holds a quantity, so each line was counted as one unit.")
    elif are_totals:
        warn_of_repeats(ledger, again & (ledger.quantities > 0))
        return replace(ledger, layout=ledger.layout or DAILY_TOTALS)
    return replace(ledger, layout=TILL_LINES)


def check_quantities(lines: Lines, quantities: Floats, kept: Mask) -> None:
    if len(blank := np.flatnonzero(kept & np.isnan(quantities) & ~lines.bad)):
        where = f"{len(blank):,} in all, the first in row {lines.rows[blank[0]]}"
        lines.note("empty_quantities", f"a line with no quantity makes its day unknown ({where}).")
    if np.isnan(quantities[kept]).all():
        example = f": {lines.reason(int(lines.bad.argmax()))}" if lines.bad.any() else ""
        raise invalid("", f"no line has a date and a quantity{example}")


def days_to_come(days: Floats, quantities: Floats) -> Mask:
    """A workbook that is filled in day by day may show 0 for the days that have not been yet."""
    last_sale = np.max(days, where=(quantities > 0) & ~np.isnan(days), initial=0)
    today = date.today().toordinal()
    found: Mask = (days >= today) & (0 < last_sale < today)
    return found


def read_ledger(data: bytes, context: Context) -> Ledger:
    lines, wide_layout = all_sales_lines(data, context)
    if not len(lines):
        raise invalid("", "it has a header and no rows under it")
    if not wide_layout:
        take_second_look(lines)
        continue_documents(lines)
        continue_labels(lines)
    counts = lines_that_count(lines, bool(wide_layout))
    owners, days = owners_of(lines, counts), days_of(lines, counts)
    quantities, counts = units_sold(lines, owners, counts)
    sold_out = lines.read("sold_out", yes_or_no) == 1
    quantities[lines.bad] = np.nan
    report_bad_lines(lines, owners, counts)
    kept = counts & ~np.isnan(days) & ~days_to_come(days, quantities)
    check_quantities(lines, quantities, kept)
    places, ordinals = lines.column("warehouse").codes[kept], days[kept].astype(np.int32)
    ledger = with_layout(
        Ledger(lines, kept, owners[kept], places, ordinals, quantities[kept], sold_out[kept], wide_layout)
    )
    lines.file.reading.layout = ledger.layout
    warn_of_doubts(ledger)
    return ledger
