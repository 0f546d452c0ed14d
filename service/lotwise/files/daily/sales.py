"""The sales file, as a ledger: for each line its item, its day and the units sold."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from ...errors import invalid, printable
from ..sheets import Cell, text_of
from ..sheets.numbers import BadCell
from .catalogue import some_of
from .columns import Codes, Floats, Mask
from .context import Context
from .dates import written
from .layouts import DAILY_TOTALS, TILL_LINES, has_times, sales_lines
from .lines import Lines
from .names import LINE_TYPES, YES_OR_NO, key_of
from .owners import NOBODY, owners_of
from .quantities import quantities_of

MOSTLY = 0.9
# A few dates this far from all the others, in days and in the file's usual steps, are slips such as 2062 for 2026.
STRAY_GAP, STRAY_STEPS, MOST_STRAYS, LEAST_DATES = 31, 10, 2, 10


@dataclass(frozen=True)
class Ledger:
    """The lines that have a day. Those of items that are not listed stay, since they show when the shop sold."""

    lines: Lines
    owners: Codes
    places: Codes  # among the values of the warehouse column
    days: Codes  # as ordinals
    quantities: Floats  # NaN where the line's is not known
    sold_out: Mask
    layout: str

    @property
    def last_day(self) -> date:
        return date.fromordinal(int(self.days.max()))


def yes_or_no(cell: Cell) -> float:
    if (answer := YES_OR_NO.get(key_of(text_of(cell)) or text_of(cell).strip("-–—"))) is None:
        raise BadCell(f"“{printable(text_of(cell), 40)}” is neither yes nor no; write 1 or 0")
    return float(answer == "yes")


def line_type(lines: Lines, meaning: str) -> Mask:
    return lines.column("type").where(lambda cell: LINE_TYPES.get(key_of(text_of(cell))) == meaning)


def repeats(owners: Codes, places: Codes, days: Codes) -> Mask:
    """The lines that have the item, place and day of an earlier one."""
    keys = (owners.astype(np.int64) * (int(places.max()) + 1) + places) * (int(days.max()) + 1) + days
    order = np.argsort(keys, kind="stable")
    found = np.zeros(len(keys), bool)
    found[order[1:][np.diff(keys[order]) == 0]] = True
    found[owners == NOBODY] = False
    return found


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


def warn_if_money(lines: Lines, quantities: Floats) -> None:
    """A column that is called just "Sales" holds units in some exports, and takings in others."""
    file = lines.file
    header = file.headers[file.positions["quantity"]] if "quantity" in file.positions else ""
    if header.casefold() == "sales" and key_of(header) not in file.mapped and np.any(np.nan_to_num(quantities) % 1):
        for item in lines.context.catalogue.items:
            item.warn(
                "unclear_column", f"“{header}” was read as units, but may be money. Map it to quantity to confirm."
            )


def days_of(lines: Lines, counts: Mask) -> Floats:
    lines.settle_dates(lines.dates_in("date"))
    lines.context.order_of_sales = lines.order
    days = lines.days("date")
    lines.refuse("date", np.isnan(days) & counts, "is empty")
    days[refuse_sums(lines)] = np.nan
    days[refuse_stray_dates(lines, days)] = np.nan
    return days


def signed_quantities(lines: Lines, owners: Codes, counts: Mask) -> Floats:
    """Sales are positive and returns negative, however the file marks them."""
    lines.settle_numbers("quantity", "returned", "value")
    if "quantity" in lines:
        quantities = quantities_of(lines, "quantity", owners)
    else:
        is_refund = lines.column("value").where(lambda cell: any(sign in text_of(cell) for sign in "-−("))
        quantities = np.where(is_refund, -1.0, 1.0)
    moved = quantities[counts & (np.nan_to_num(quantities) != 0)]
    if len(moved) and np.mean(moved < 0) >= MOSTLY:
        lines.note("negative_sales", "nearly all quantities are negative, as in a stock ledger, so they were reversed.")
        quantities = -quantities
    if "type" in lines:
        quantities = np.where(line_type(lines, "returned"), -np.abs(quantities), quantities)
    if "returned" in lines:
        quantities = quantities - np.abs(np.nan_to_num(quantities_of(lines, "returned", owners)))
    return quantities


def lines_that_count(lines: Lines, is_wide: bool) -> Mask:
    """An empty cell of a wide table is a missing line, as in a pivot table."""
    if is_wide:
        return lines.column("quantity").where(lambda cell: cell not in ("", "-", "–", "—")) | lines.broken
    no_sale = line_type(lines, "no_sale")
    if no_sale.any():
        column = lines.column("type")
        kinds = some_of(text_of(column.values[code]) for code in np.unique(column.codes[no_sale]).tolist())
        lines.note("skipped_rows", f"lines marked {kinds} are no sales, and were left out.")
    return ~no_sale


def report_bad_lines(lines: Lines, owners: Codes, counts: Mask) -> None:
    items = lines.context.catalogue.items
    totals = np.bincount(owners[counts & (owners != NOBODY)], minlength=len(items))
    for position, trouble in lines.troubles(owners, counts & (owners != NOBODY)):
        if 2 * trouble.lines > totals[position]:
            items[position].fail("sales", f"most of its lines cannot be read: {trouble}")
        else:
            message = f"Sales, {trouble}. Such a line is left out, and its day, if it has one, is taken as unknown."
            items[position].warn("bad_lines", message)


def layout_of(lines: Lines, owners: Codes, places: Codes, days: Codes) -> str:
    """Tells till lines from daily totals, which have no count of lines to fall back on, and should not repeat."""
    again = repeats(owners, places, days)
    are_totals = not has_times(lines.file) and again.sum() <= (1 - MOSTLY) * (owners != NOBODY).sum()
    if "quantity" not in lines:
        file = lines.file
        figures = [at for at in file.unused() if any(text[-1].isdigit() for text in file.sample(at))]
        figures += [file.positions["value"]] if "value" in lines else []
        if are_totals and figures:
            fix = f'map it (--column "sales:{printable(file.headers[figures[0]])}=quantity"), or map it to ignore'
            raise invalid("quantity", f"no column holds it. If {file.quoted(figures[0])} is the units sold, {fix}")
        lines.note("no_quantity_column", "no column holds a quantity, so each line was counted as one unit.")
        return TILL_LINES
    if not are_totals:
        return TILL_LINES
    for position, first in zip(*np.unique(owners[again], return_index=True), strict=True):
        day = date.fromordinal(int(days[again][first]))
        message = f"The sales file has daily totals, but several lines for this item on {day}. They were added up."
        lines.context.catalogue.items[position].warn("repeated_days", message)
    return DAILY_TOTALS


def read_ledger(data: bytes, context: Context) -> Ledger:
    lines, wide_layout = sales_lines(data, context)
    if not len(lines):
        raise invalid("", "it has a header and no rows under it")
    counts = lines_that_count(lines, bool(wide_layout))
    owners, days = owners_of(lines), days_of(lines, counts)
    quantities = signed_quantities(lines, owners, counts)
    warn_if_money(lines, quantities)
    sold_out = lines.read("sold_out", yes_or_no) == 1
    quantities[lines.bad] = np.nan
    report_bad_lines(lines, owners, counts)
    kept = counts & ~np.isnan(days)
    if len(blank := np.flatnonzero(kept & np.isnan(quantities) & ~lines.bad)):
        where = f"{len(blank):,} in all, the first in row {lines.rows[blank[0]]}"
        lines.note("empty_quantities", f"a line with no quantity makes its day unknown ({where}).")
    if np.isnan(quantities[kept]).all():
        first_bad = np.flatnonzero(lines.bad)[:1].tolist()
        raise invalid("", f"no line has a date and a quantity{''.join(f': {lines.reason(at)}' for at in first_bad)}")
    owners, places, ordinals = owners[kept], lines.column("warehouse").codes[kept], days[kept].astype(np.int32)
    layout = wide_layout or layout_of(lines, owners, places, ordinals)
    lines.file.reading.layout = layout
    return Ledger(lines, owners, places, ordinals, quantities[kept], sold_out[kept], layout)
