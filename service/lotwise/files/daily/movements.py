"""Which lines of the sales file are sales or returns, and how many units each one sold."""

import re

import numpy as np

from ...errors import invalid
from ..sheets import Cell, Unreadable, text_of
from .catalogue import some_of
from .columns import Codes, Floats, Mask
from .dates import is_date
from .groups import is_empty
from .lines import Lines
from .names import ALL_PLACES, LINE_TYPES, YES_OR_NO, key_of
from .owners import NOBODY
from .quantities import quantities_of

MOSTLY = 0.9
# Returns are never this share of the lines and of the units sold. Such a file also holds deliveries.
MOST_RETURNED_LINES, MOST_RETURNED_UNITS = 0.25, 0.5
NOTHING_SOLD = ("", "-", "–", "—", "closed")
LABEL_OF_A_SUM = re.compile(".*total.*", re.IGNORECASE)  # as "Week total" is, in place of a date
MINUS = re.compile("[-−(]")


def marked(lines: Lines, meaning: str | None, field: str = "type") -> Mask:
    return lines.saying(field, LINE_TYPES, meaning)


def flagged(lines: Lines, field: str) -> Mask:
    """By a yes, or by a date, as under "Cancelled at" or "Received"."""
    return lines.column(field).where(lambda cell: YES_OR_NO.get(key_of(text_of(cell))) == "yes" or is_date(cell))


def receipt_lines(lines: Lines) -> Mask:
    """A receipt's heading and its payments name no item, and have a type that no item's line has."""
    nameless, types = is_empty(lines, "id", "name"), lines.column("type").codes
    found: Mask = nameless & ~np.isin(types, types[~nameless])
    return found


def says_nothing(cell: Cell) -> bool:
    return text_of(cell).casefold() in NOTHING_SOLD and not isinstance(cell, Unreadable)


def lines_that_count(lines: Lines, is_wide: bool) -> Mask:
    """An empty cell of a wide table is a missing line, as in a pivot table."""
    no_sale = flagged(lines, "void")
    if no_sale.any():
        lines.note("skipped_rows", f"lines marked under “{lines.file.header_of('void')}” were left out.")
    for field in ("type", "status"):
        these = marked(lines, "no_sale", field)
        lines.note_left_out(field, these, "no sales")
        no_sale |= these
    no_sale |= lines.column("date").matching(LABEL_OF_A_SUM) | lines.column("warehouse").matching(ALL_PLACES)
    if is_wide:
        no_sale |= lines.column("quantity").where(says_nothing) & ~lines.broken
    return ~no_sale & ~receipt_lines(lines)


def is_stock_ledger(lines: Lines, quantities: Floats, counts: Mask) -> bool:
    """Whether sales are negative. Lines of other types, such as deliveries, have no say."""
    sales = marked(lines, "sale")
    moved = quantities[counts & (np.nan_to_num(quantities) != 0) & (sales | ~sales.any())]
    return bool(len(moved) and np.mean(moved < 0) >= MOSTLY)


def sales_in_ledger(lines: Lines, quantities: Floats, counts: Mask) -> Mask:
    """A stock ledger also holds deliveries, which must not be taken for returns."""
    lines.note("negative_sales", "sales are negative, as in a stock ledger, so they were reversed.")
    if marked(lines, "sale").any():
        others = counts & marked(lines, None)
        lines.note_left_out("type", others, "no sales")
    elif (others := counts & (quantities > 0) & ~marked(lines, "returned")).any():
        lines.note("skipped_rows", "its positive lines were taken for deliveries, and left out.")
    return counts & ~others


def refuse_mixed_signs(quantities: Floats) -> None:
    back, sold = -quantities[quantities < 0], quantities[quantities > 0]
    if len(back) > MOST_RETURNED_LINES * len(quantities) and back.sum() > MOST_RETURNED_UNITS * sold.sum():
        fix = 'export only the sales, or map the column that tells them apart (--column "sales:HEADER=type")'
        raise invalid("quantity", f"too many are negative to be returns, so it seems to hold deliveries too; {fix}")


def warn_of_unknown_types(lines: Lines, owners: Codes, counts: Mask) -> None:
    """Beside lines that say they are sales, another word may mean that its lines are none."""
    unknown = marked(lines, None) & counts & (owners != NOBODY)
    if unknown.any() and marked(lines, "sale").any():
        words = some_of(lines.texts("type", unknown))
        message = f"Lines marked {words} were counted as sales. Remove any that are not."
        for position in np.unique(owners[unknown]).tolist():
            lines.context.catalogue.items[position].warn("unclear_type", message)


def units_sold(lines: Lines, owners: Codes, counts: Mask) -> tuple[Floats, Mask]:
    """Sales are positive and returns negative, however the file marks them. Also gives the lines that still count."""
    lines.settle_numbers("quantity", "returned", "value")
    if "quantity" in lines:
        quantities = quantities_of(lines, "quantity", owners)
    else:
        quantities = np.where(lines.column("value").where(lambda cell: bool(MINUS.search(text_of(cell)))), -1.0, 1.0)
    if is_stock_ledger(lines, quantities, counts):
        counts, quantities = sales_in_ledger(lines, quantities, counts), -quantities
    refuse_mixed_signs(quantities[counts])
    warn_of_unknown_types(lines, owners, counts & (quantities > 0))
    is_return = marked(lines, "returned") | marked(lines, "returned", "status") | flagged(lines, "is_return")
    quantities[is_return] = -np.abs(quantities[is_return])
    if "returned" in lines:
        quantities -= np.abs(np.nan_to_num(quantities_of(lines, "returned", owners)))
    return quantities, counts
