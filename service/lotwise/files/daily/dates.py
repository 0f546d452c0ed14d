"""Dates as people write them. Day-first or month-first is decided from the whole file, never from one cell."""

import re
import unicodedata
from calendar import monthrange
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from lotwise_schemas.daily.values import FIRST_YEAR

from ...errors import invalid, printable
from ..sheets import Cell, Unreadable, text_of
from ..sheets.numbers import BLANKS, BadCell

Order = Literal["day-first", "month-first"]
ORDERS: tuple[Order, ...] = ("day-first", "month-first")
CLEAR_MAJORITY = 10  # one order must be shown by this many times more dates than the other
LONGEST = 60  # characters
DAYS_IN_A_WEEK = 7
EXCEL_DAY_0 = date(1899, 12, 30)
EXCEL_DAYS = range(30_000, 80_000)  # 1982 to 2119: a number here is a date that has lost its format
MOST_SHORT_YEARS = 12  # a file with more two-digit years than this has its year where the day was expected

# In English, German, French, Spanish and Italian. Any start of a name that fits one month will do.
MONTHS = [
    "january januar janner janvier enero gennaio",
    "february februar fevrier febrero febbraio",
    "march marz maerz mrz mars marzo",
    "april avril abril aprile",
    "may mai mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august aout agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
]
TIME_OF_DAY = r"(?:,? (?:at )?|T)[0-9]{1,2}:[0-9]{2}.*$"  # also run by Polars
WEEKDAY = re.compile(r"^[a-z]{2,10}\.?,? (?=[0-9]+[./-][0-9]|[0-9]+(?:\.|st|nd|rd|th)? [a-z]|[a-z]{3})")
ISO_WEEK = re.compile(r"(?P<year>[0-9]{4})[-/ ]?(?:w|kw|cw) ?(?P<week>[0-9]{1,2})")
WEEK_FIRST = re.compile(r"(?:w|wk|week|kw|cw) ?(?P<week>[0-9]{1,2})[-/ ,]+(?P<year>[0-9]{4})")
THROUGH = re.compile(" (?:[-–—]|to|bis) ")
NO_DATE = re.compile(r"false|0+[-./]0+[-./]0+")  # as Odoo and SAP write one that is not set
SEPARATORS = re.compile(
    r"(?<=[0-9])(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[-/., 年月日]|(?<=[0-9])(?=[a-z])|(?<=[a-z])(?=[0-9])"
)


class Written(NamedTuple):
    """What a cell may mean. The two are the same where the cell leaves no doubt."""

    day_first: date | None
    month_first: date | None
    period: Literal["day", "week", "month"] = "day"  # a week or a month stands as its first day
    has_short_year: bool = False
    shows_order: bool = False  # only one of the two is a date


def sure(day: date | None, period: Literal["day", "week", "month"] = "day") -> Written | None:
    return Written(day, day, period) if day else None


def valid(year: int, month: int, day: int) -> date | None:
    with suppress(ValueError, OverflowError):
        return date(year, month, day)
    return None


def full_year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def month_of(word: str) -> int | None:
    months = {number for number, names in enumerate(MONTHS, 1) if any(n.startswith(word) for n in names.split())}
    return months.pop() if len(months) == 1 and len(word) >= 3 else None


def from_numbers(parts: list[str]) -> Written | None:
    match [len(part) for part in parts]:
        case [8]:
            return sure(valid(int(parts[0][:4]), int(parts[0][4:6]), int(parts[0][6:])))
        case [4, 1 | 2, 1 | 2]:
            return sure(valid(*map(int, parts)))
        case [4, 1 | 2] | [1 | 2, 4]:
            month, year = sorted(map(int, parts))
            return sure(valid(year, month, 1), "month")
        case [1 | 2, 1 | 2, 2 | 4]:
            first, second, year = int(parts[0]), int(parts[1]), full_year(parts[2])
            readings = valid(year, second, first), valid(year, first, second)
            return Written(*readings, "day", len(parts[2]) == 2, None in readings) if any(readings) else None
    return None


def from_month_name(month: int, numbers: list[str]) -> Written | None:
    match [len(number) for number in numbers]:
        case [4]:
            return sure(valid(int(numbers[0]), month, 1), "month")
        case [4, 1 | 2]:
            return sure(valid(int(numbers[0]), month, int(numbers[1])))
        case [1 | 2, 2 | 4]:
            return sure(valid(full_year(numbers[1]), month, int(numbers[0])))
    return None


def from_text(text: str) -> Written | None:
    bare = re.sub(TIME_OF_DAY, "", unicodedata.normalize("NFKD", text)).casefold().strip("'\"= ")
    bare = WEEKDAY.sub("", "".join(letter for letter in bare if not unicodedata.combining(letter)))
    if week := ISO_WEEK.fullmatch(bare) or WEEK_FIRST.fullmatch(bare):
        with suppress(ValueError):
            return sure(date.fromisocalendar(int(week["year"]), int(week["week"]), 1), "week")
    if serial := re.fullmatch(r"([0-9]{5})(?:[.,][0-9]+)?", bare):
        return sure(EXCEL_DAY_0 + timedelta(int(serial[1]))) if int(serial[1]) in EXCEL_DAYS else None
    parts = SEPARATORS.sub(" ", bare).split()
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    names = [part for part in parts if part not in numbers]
    if not names:
        return from_numbers(numbers)
    month = month_of(names[0]) if len(names) == 1 else None
    return from_month_name(month, numbers) if month else None


def from_range(first: Written | None, last: Written | None) -> Written | None:
    """A week or a whole month. Its length shows the order of day and month."""
    if not (first and last):
        return None
    for start, end in ((first.day_first, last.day_first), (first.month_first, last.month_first)):
        if start and end and (end - start).days + 1 == DAYS_IN_A_WEEK:
            return sure(start, "week")
        if start and start.day == 1 and end == start.replace(day=monthrange(start.year, start.month)[1]):
            return sure(start, "month")
    return None


@lru_cache(maxsize=1 << 14)
def written(cell: Cell) -> Written | None:
    """A time of day and its zone are dropped: a sale belongs to the date that the till printed."""
    if isinstance(cell, datetime):
        return sure(cell.date())
    text = text_of(cell)
    if len(text) > LONGEST:
        return None
    ends = THROUGH.split(text)
    return (from_range(*map(from_text, ends)) if len(ends) == 2 else None) or from_text(text)


def is_date(cell: Cell) -> bool:
    """A bare number may be a date in a date column, but is an id or a quantity anywhere else."""
    return bool(written(cell)) and not re.fullmatch(r"[0-9]{1,7}([.,][0-9]+)?", text_of(cell))


def iso(ordinal: float) -> str:
    return date.fromordinal(int(ordinal)).isoformat()


def order_shown(cells: Iterable[Cell]) -> Order | None:
    """From a file's distinct dates. None if no date shows the order."""
    readings = {cell: found for cell in cells if (found := written(cell))}
    short = [found.day_first or found.month_first for found in readings.values() if found.has_short_year]
    if len({day.year for day in short if day}) > MOST_SHORT_YEARS:
        raise invalid("dates", "the dates seem to start with a two-digit year; write them as 2026-03-31")
    showing = {cell: ORDERS[found.day_first is None] for cell, found in readings.items() if found.shows_order}
    counts = Counter(showing.values()).most_common()
    if len(counts) == 2 and counts[0][1] < CLEAR_MAJORITY * counts[1][1]:
        one, other = (next(text_of(cell) for cell in showing if showing[cell] == order) for order in ORDERS)
        message = f"“{printable(one)}” is day-first and “{printable(other)}” month-first; write all dates one way"
        raise invalid("dates", message)
    check_not_half_converted(readings, showing)
    return counts[0][0] if counts else None


def check_not_half_converted(readings: dict[Cell, Written], showing: dict[Cell, Order]) -> None:
    """A spreadsheet that expects the other order swaps day and month where it can, and leaves the rest as text."""
    typed = [cell for cell in readings if isinstance(cell, datetime)]
    texts = [cell for cell in readings if isinstance(cell, str)]
    if len(showing) == len(texts) > 1 and len(typed) > 1 and all(cell.day <= 12 for cell in typed):
        message = (
            f"dates such as “{printable(texts[0])}” are text and the others are not, so the spreadsheet may have "
            "swapped day and month in those; use the original export"
        )
        raise invalid("dates", message)


def first_in_doubt(cells: Iterable[Cell]) -> str | None:
    """A date that is another day in each order."""
    for cell in cells:
        found = written(cell)
        if found and found.day_first and found.month_first and found.day_first != found.month_first:
            return text_of(cell)
    return None


def read_date(cell: Cell, order: Order | None) -> date | None:
    """None for an empty cell."""
    if isinstance(cell, Unreadable):
        raise BadCell(cell)
    if isinstance(cell, str) and (cell.casefold() in BLANKS or NO_DATE.fullmatch(cell.casefold())):
        return None
    shown, found = printable(text_of(cell), 40), written(cell)
    if found is None:
        raise BadCell(f"“{shown}” is not a date; write one such as 2026-03-31")
    day = found.month_first if order == "month-first" else found.day_first
    if day is None:
        raise BadCell(f"“{shown}” is not {order} as the other dates are; write it as they are")
    return day if day.year > FIRST_YEAR else None  # an ERP's empty date is in the year 1, 1753 or 1900
