"""Warnings about sales that can be read, but may not mean what they seem to."""

import re
from collections import Counter
from contextlib import suppress
from datetime import date
from statistics import median
from zlib import crc32

import numpy as np

from ..items.rows.weekdays import WEEK
from ..sheets import Cell
from ..sheets.numbers import BadCell, read_amount
from .dates import iso
from .headers import Headed
from .layouts import TILL_LINES
from .ledger import Ledger
from .owners import NOBODY

NO_QUANTITY = re.compile(
    r"\b(?:till|register|terminal|lane|pos|cashier|operator|clerk|staff|receipt|line|dept|department|category|group"
    r"|id|no|code|hour|day|weekday|month|tax|vat)\b|disc|pri[cx]|preis|prez|cost"
)
USUAL_QUANTITY = 5  # most till lines are for no more
MANY_MULTIPLES = 0.05  # of an item's lines, which at twice its usual amount or more are not just a change of price
LEAST_LINES_OF_A_DAY, LEAST_REPEATED_DAYS = 8, 2  # fewer may be the same by chance
WEEKS_COMPARED = 4
CLEARLY_FEWER = 3  # standard deviations of a count of random arrivals


def warn_if_money(ledger: Ledger) -> None:
    """A column that is called just "Sales" holds units in some exports, and takings in others."""
    file = ledger.lines.file
    header = file.header_of("quantity")
    if header.casefold() == "sales" and not file.is_mapped("quantity") and np.any(np.nan_to_num(ledger.quantities) % 1):
        message = f"“{header}” was read as units, but may be money. Map it to quantity to confirm."
        file.context.catalogue.warn_all("unclear_column", message)


def may_be_quantity(file: Headed, position: int) -> bool:
    """Small numbers that vary, and do not count up or down as a receipt's number does."""
    try:
        numbers = [float(text.replace(",", ".")) for text in file.sample(position)]
    except ValueError:
        return False
    if numbers in (sorted(numbers), sorted(numbers, reverse=True)):
        return False
    header = file.headers[position].casefold().replace("_", " ")
    return 0 < median(numbers) <= USUAL_QUANTITY and not NO_QUANTITY.search(header)


def warn_of_unread_quantity(file: Headed) -> None:
    for position in file.unused():
        if may_be_quantity(file, position):
            doubt = f"Each line of the sales was counted as one unit, but {file.quoted(position)} may be its quantity."
            file.context.catalogue.warn_all("unclear_column", f"{doubt} Map it to quantity, or to ignore.")


def warn_of_multiples(ledger: Ledger) -> None:
    """Without a quantity, a line of three times an item's usual amount was probably for three."""
    lines = ledger.lines

    def size(cell: Cell) -> float:
        with suppress(BadCell):
            if amount := read_amount(cell, lines.notations["value"]):
                return abs(amount.value)
        return 0.0

    column = lines.column("value")
    amounts = np.array(list(map(size, column.values)))[column.codes[ledger.kept]]
    for item, own in ledger.by_item():
        distinct, counts = np.unique(amounts[own][amounts[own] > 0], return_counts=True)
        if not len(distinct):
            continue
        times = (distinct / distinct[counts.argmax()]).round(2)
        if counts[(times >= 2) & (times % 1 == 0)].sum() > MANY_MULTIPLES * counts.sum():
            message = "Each line of the sales was counted as one unit, but some amounts are those of two or more."
            item.warn("unclear_column", f"{message} Export the quantity too.")


def warn_of_overlap(ledger: Ledger) -> None:
    """Where two exports were joined, a day's lines may come twice. Each run of one day's lines gets a checksum."""
    starts = np.flatnonzero(np.diff(ledger.days, prepend=0))
    ends = np.append(starts[1:], len(ledger.days))
    long = ends - starts >= LEAST_LINES_OF_A_DAY
    ids = ledger.lines.column("id").codes[ledger.kept]
    columns = (ids, ledger.places, ledger.quantities)
    seen = Counter(
        (int(ledger.days[start]), crc32(b"".join(column[start:end].tobytes() for column in columns)))
        for start, end in zip(starts[long].tolist(), ends[long].tolist(), strict=True)
    )
    twice = sorted({day for (day, _), times in seen.items() if times > 1})
    if len(twice) < LEAST_REPEATED_DAYS:
        return
    message = (
        f"The lines of {len(twice):,} days from {iso(twice[0])} are in the sales file twice, as if two exports "
        "overlap. They were added up; remove one copy."
    )
    for position in np.unique(ledger.owners[np.isin(ledger.days, twice) & (ledger.owners != NOBODY)]).tolist():
        ledger.lines.context.catalogue.items[position].warn("repeated_days", message)


def warn_of_unfinished_day(ledger: Ledger, morning: date) -> None:
    """A till's export that was made during a day holds only the start of that day."""
    last = ledger.last_day.toordinal()
    if ledger.layout != TILL_LINES or morning.toordinal() != last + 1:
        return
    own, *earlier = (np.count_nonzero(ledger.days == last - len(WEEK) * back) for back in range(WEEKS_COMPARED + 1))
    fewest = min(earlier)
    if own < min(fewest / 2, fewest - CLEARLY_FEWER * fewest**0.5):
        message = (
            f"The last day of the sales has far fewer lines than usual. If they were exported during that day, "
            f"plan for {iso(last)}, which leaves it out."
        )
        ledger.lines.context.catalogue.warn_all("unfinished_day", message)


def warn_of_doubts(ledger: Ledger) -> None:
    lines = ledger.lines
    warn_if_money(ledger)
    if "quantity" not in lines:
        warn_of_unread_quantity(lines.file)
    if "quantity" not in lines and "value" in lines:
        warn_of_multiples(ledger)
    if ledger.layout == TILL_LINES:
        warn_of_overlap(ledger)
    elif ledger.days.min() == ledger.days.max():
        message = "All the sales have one date, and were read as that day's. If they are totals, give each day."
        lines.context.catalogue.warn_all("period_totals", message)
