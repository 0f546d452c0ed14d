"""Read one cell as the value of a field."""

import re
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from ....errors import printable
from ....terms.durations import DAYS_IN, Period, read_formula
from ....terms.units import is_unit
from ...sheets import Cell, Unreadable, text_of
from ...sheets.cells import SHARE
from ...sheets.numbers import Amount, BadCell, Notation, plain_numbers, read_amount
from ..fields import ZERO_IS_UNSET, Field, Kind, Value
from ..headers.column import Column, is_blank
from ..headers.names import Trait
from ..headers.scales import LENGTHS_OF_TIME, Inconvertible, Scale, is_length_of_time, scale_of
from ..headers.stated import Stated, stated_in
from .weekdays import read_weekdays

NOTHING_STATED, NO_SCALE = Stated(), Scale()
YES, NO = "yes", "no"
SWITCHES = dict.fromkeys(("true", "yes", "y", "1", "x", "wahr", "ja", "vrai", "oui"), YES)
SWITCHES |= dict.fromkeys(("false", "no", "n", "0", "falsch", "nein", "faux", "non"), NO)
ALSO_IN_PERCENT = {"deterioration_scale"}  # with a shape of 1, it is the share that spoils in a year
# Tryton exports a week as "7 days, 0:00:00", as "168:00" in the user's own format, or as 604800 seconds.
TIMEDELTA = re.compile(
    r"(?:(?P<days>[0-9]{1,5}) days?,? )?(?P<hours>[0-9]{1,6}):(?P<minutes>[0-5][0-9])(?::[0-5][0-9])?"
)
SECONDS_IN_A_DAY = 86_400  # more days than any field takes, so a multiple of it can only be seconds
# A price break may be written as its range: "100-499", "500+", ">= 500" or "from 500".
FROM_QUANTITY = re.compile(
    r"(?:>=?|≥|from|ab)? ?(?P<least>[0-9][0-9.,' ]*?) ?(?:\+|(?:-|–|to|bis) ?[0-9][0-9.,' ]*|and (?:up|over)|or more)?",
    re.IGNORECASE,
)
BETWEEN_TERMS = re.compile(r"(?<=[A-Za-z]) (?=[0-9])")  # "1w 2d"
CENTURY, THIS_CENTURY = 100, 2000  # a year of two digits is in this one
THREE_NUMBERS = re.compile(r"([0-9]{1,4})[-./]([0-9]{1,2})[-./]([0-9]{1,4})(?:[ T].*)?")


class Reading(NamedTuple):
    value: Value = None
    currency: str = ""
    unit: str = ""  # of the goods, where it may not be the stock unit
    per: float = 1.0  # a price is for this many of the unit
    is_typed: bool = False  # the unit is in the cell's own text, so the number cannot stand without it
    doubt: str = ""
    problem: str = ""


def hundredth(value: float) -> float:
    """Exactly as if the decimal point had been moved: 1.1% is 0.011."""
    return float(Decimal(repr(value)).scaleb(-2))


def compound_days(text: str) -> float | None:
    """The days of a date formula such as "1W+2D", or of "7 days, 0:00:00"."""
    if written := TIMEDELTA.fullmatch(text):
        return int(written["days"] or 0) + (int(written["hours"]) + int(written["minutes"]) / 60) / 24
    steps = read_formula(BETWEEN_TERMS.sub("+", text))
    if not steps:
        return None
    periods = [step for step in steps if isinstance(step, Period)]
    if len(periods) < len(steps):
        raise BadCell(f"“{text}” depends on the day from which it is counted; write a length of time, such as 30D")
    return sum(period.count * DAYS_IN[period.unit] for period in periods)


def stated_beside(amount: Amount, field: Field) -> Stated | None:
    """What the unit beside a number says, or None if the field has no use for it."""
    stated = stated_in(amount.unit, in_cell=True)
    if len(stated.words) == 1 and not stated.unit and not field.is_money:  # a price's unit needs its "per"
        word = stated.words[0]
        stated = stated._replace(words=(), unit="" if word in ("unit", "units") and field.is_quantity else word)
        if field.is_quantity and (not stated.unit or is_unit(word)):
            return stated
    with suppress(Inconvertible):
        if not stated.words and stated.scale == 1 and stated != NOTHING_STATED and scale_of(stated, field).is_complete:
            return stated
    return None


def as_share(amount: Amount, field: Field, shown: str, has_sign: bool) -> float:
    if not (field.number and field.number.share) and field.name not in ALSO_IN_PERCENT:
        raise BadCell(f"“{shown}” is a percentage, but {field.name} is in {field.unit or 'plain numbers'}")
    if not has_sign and 0 < amount.value < 1:
        either = f"{amount.value:g}% or {amount.value * 100:g}%"
        raise BadCell(f"{shown} in a column of percentages could be {either}; write it with a % sign")
    return hundredth(amount.value)


def is_in_percent(column: Column) -> bool:
    return column.stated.percent or Trait.IN_PERCENT in column.traits


def duration_of(cell: Cell, field: Field, notation: Notation) -> float | None:
    """In the field's unit, where a cell gives a length of time in a notation of its own."""
    if not is_length_of_time(field):
        return None
    if type(cell) is str and (days := compound_days(cell)) is not None:
        return days / LENGTHS_OF_TIME[field.unit]
    seconds = plain_numbers([cell], notation).get(cell)
    return seconds / SECONDS_IN_A_DAY if seconds and field.unit == "days" and seconds % SECONDS_IN_A_DAY == 0 else None


def about_unknown_unit(cell: Cell, unit: str, column: Column, field: Field) -> str:
    """A unit that was typed in the cell fails it. One from a number format or another column is only a doubt."""
    if isinstance(cell, str) and not column.units_in:
        wanted = f"write a plain number of {field.unit or 'it'}"
        raise BadCell(f"“{printable(cell, 40)}” has a unit that {field.name} does not take; {wanted}")
    source = column.units_in.quoted if column.units_in else f"The format of {column.quoted}"
    return f"{source} shows “{printable(unit)}”, which was not understood." if any(map(str.isalpha, unit)) else ""


def read_number(cell: Cell, column: Column, field: Field, notation: Notation) -> Reading:
    """What the cell states wins over what its header does."""
    if (duration := duration_of(cell, field, notation)) is not None:
        return Reading(duration)
    if field.name == "price_break" and type(cell) is str and (span := FROM_QUANTITY.fullmatch(cell)):
        cell = span["least"]
    amount = read_amount(cell, notation)
    if amount is None:
        return Reading()
    header, value, doubt = column.scale, amount.value, ""
    stated, own = NOTHING_STATED, NO_SCALE
    if amount.unit not in ("", SHARE):
        if beside := stated_beside(amount, field):
            stated, own = beside, scale_of(beside, field)
        else:
            doubt = about_unknown_unit(cell, amount.unit, column, field)
    if stated.percent or (amount.unit != SHARE and is_in_percent(column)):
        value = as_share(amount, field, printable(text_of(cell), 40), stated.percent)
    if own.period and own.period.assumption:
        doubt = f"{column.quoted} was converted to {field.unit}, and {own.period.assumption}."
    value *= (own if own.period else header).time_factor * header.size_factor
    basis = own if own.unit or own.per != 1 else header
    is_typed = bool(own.unit) and isinstance(cell, str) and not column.units_in
    return Reading(value, stated.currency, basis.unit, basis.per, is_typed, doubt)


def possible_dates(cell: Cell) -> tuple[str, ...]:
    """In ISO form. 03/04/2026 may be two days."""
    if isinstance(cell, datetime):
        return (cell.date().isoformat(),)
    found = set()
    if parts := THREE_NUMBERS.fullmatch(text_of(cell)):
        first, second, third = map(int, parts.groups())
        year = third if third >= CENTURY else THIS_CENTURY + third
        year_last = [(year, second, first), (year, first, second)]
        for order in [(first, second, third)] if first >= CENTURY else year_last:
            with suppress(ValueError):
                found.add(date(*order).isoformat())
    return tuple(sorted(found))


def read_text(cell: Cell, field: Field) -> str | None:
    text = text_of(cell)
    if field.name != "id":
        return None if is_blank(text) else text
    return (text[2:-1] if text.startswith('="') and text.endswith('"') else text) or None  # Excel's ="00417"


def read_other(cell: Cell, column: Column, field: Field) -> Reading:
    """A choice, weekdays or a date."""
    text = text_of(cell)
    if field.kind is Kind.CHOICE:
        return Reading("_".join(text.casefold().replace("-", " ").split()))
    if field.kind is Kind.WEEKDAYS:
        if days := read_weekdays(text):
            return Reading(days)
        raise BadCell(f"“{printable(text, 40)}” is not a list of weekdays; write one such as mon wed fri, or mon-fri")
    if dates := possible_dates(cell):
        return Reading(dates)
    return Reading(doubt=f"“{printable(text, 40)}” in {column.quoted} was not understood as a date, and not used.")


def read_cell(cell: Cell, column: Column, field: Field, notation: Notation) -> Reading:
    if isinstance(cell, Unreadable):
        return Reading(problem=cell)
    if field.kind is Kind.TEXT:
        return Reading(read_text(cell, field))
    if field.kind is Kind.SWITCH:
        return Reading(SWITCHES.get(text_of(cell).casefold()))
    if is_blank(cell):
        return Reading()
    try:
        if not field.number:
            return read_other(cell, column, field)
        reading = read_number(cell, column, field, notation)
    except BadCell as error:
        return Reading(problem=str(error))
    if reading.value == 0 and field.name in ZERO_IS_UNSET:
        return Reading()
    is_checked_here = field.place == "aside" and not column.is_summed  # the others are checked with the request
    if is_checked_here and isinstance(reading.value, float) and (problem := field.number.problem(reading.value)):
        return Reading(problem=problem)
    return reading


def read_cells(cells: set[Cell], column: Column, field: Field, notation: Notation) -> dict[Cell, Reading]:
    """Most of a long list's distinct cells are plain prices and quantities, which need only their header's scale."""
    readings: dict[Cell, Reading] = {}
    if (field.is_money or field.is_quantity) and field.place != "aside" and not is_in_percent(column):
        scale = column.scale
        factor = scale.time_factor * scale.size_factor
        plain = plain_numbers(cells, notation).items()
        readings = {cell: Reading(value * factor, "", scale.unit, scale.per) for cell, value in plain if value}
    return readings | {cell: read_cell(cell, column, field, notation) for cell in cells if cell not in readings}
