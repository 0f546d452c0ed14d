"""Numbers as people write them. The decimal mark is decided from the whole file, never from one cell."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lotwise_schemas.base import DAYS_PER_YEAR

from ..errors import invalid, printable
from .fields import NUMBERS
from .units import CURRENCY_CODES

BLANKS = {"", "-", "–", "—", "n/a", "null", "none"}
MARK_NAMES = {".": "point", ",": "comma"}
CLEAR_MAJORITY = 4
# Most cells: digits, and perhaps a mark that is not followed by exactly three more, so cannot be a thousands separator.
PLAIN = re.compile(r"[0-9]{1,15}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,20}))?")
PARTS = re.compile(
    r"(?P<sign>[+-]?) ?(?P<before>[^0-9.,+-]*?\.??) ?(?P<late>[+-]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9., ']*[0-9])?[.,]?(?:[eE][+-]?[0-9]{1,3})?) ?(?P<after>[^0-9]*)"
)
CURRENCY_WORDS = re.compile(rf"{CURRENCY_CODES}|eur|usd|chf|[A-Z]{{1,2}}\$|(?i:kr|zł|kč|ft|fr|rs|lei)\.?")
DAYS = {"d": 1.0, "day": 1.0, "days": 1.0, "w": 7.0, "week": 7.0, "weeks": 7.0}
DAYS |= dict.fromkeys(("m", "month", "months"), DAYS_PER_YEAR / 12) | dict.fromkeys(
    ("y", "year", "years"), DAYS_PER_YEAR
)


def grammar(decimal: str, group: str) -> re.Pattern[str]:
    """Groups of three, or the Indian groups of two that end in three."""
    grouped = rf"[1-9][0-9]{{0,2}}([{group} '])(?:(?:[0-9]{{3}}\1)*|(?:[0-9]{{2}}\1)+)[0-9]{{3}}"
    return re.compile(rf"(?:{grouped}|[0-9]*)(?:[{decimal}][0-9]*)?(?:[eE][+-]?[0-9]+)?")


GRAMMARS = {".": grammar(".", ","), ",": grammar(",", ".")}


class BadCell(Exception):
    pass


class Written(NamedTuple):
    readings: dict[str, str]  # by decimal mark, in Python's notation
    unit: str


@lru_cache(maxsize=1 << 16)
def parse(text: str) -> Written | None:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'").removeprefix("'")
    if plain[:1] + plain[-1:] in ("()", "<>"):  # an accountant's minus, or a Business Central date formula
        plain = ("-" if plain[0] == "(" else "") + plain[1:-1]
    parts = PARTS.fullmatch(plain)
    if not parts or (parts["before"] and parts["after"]) or (parts["sign"] and parts["late"]):
        return None
    readings = {}
    for mark, pattern in GRAMMARS.items():
        if pattern.fullmatch(parts["digits"]):
            digits = re.sub(rf"[^0-9eE+\-{mark}]", "", parts["digits"]).replace(",", ".")
            readings[mark] = parts["sign"] + parts["late"] + digits
    return Written(readings, (parts["before"] or parts["after"]).strip()) if readings else None


def is_currency(unit: str) -> bool:
    return bool(CURRENCY_WORDS.fullmatch(unit)) or (
        len(unit) == 1 and unit != "¢" and unicodedata.category(unit) == "Sc"
    )


def evidence(cells: Iterable[str]) -> Counter[str]:
    """How many of the cells can be read with only one of the two marks."""
    found: Counter[str] = Counter()
    for text in cells:
        if plain := PLAIN.fullmatch(text):
            if plain[1]:
                found[plain[1]] += 1
        elif len(text) <= 60 and (written := parse(text)) and len(written.readings) == 1:
            found[next(iter(written.readings))] += 1
    return found


class Notation(NamedTuple):
    mark: str  # "" if nothing in the file shows it
    sure: bool  # enough to read a cell such as 1,200


def notations(columns: dict[str, Counter[str]], stated: str) -> dict[str, Notation]:
    """For each column. One that holds a cell in the other notation is in doubt, though the file is not."""
    if stated:
        return dict.fromkeys(columns, Notation(stated, True))
    total = sum(columns.values(), Counter[str]())
    mark, other = sorted(GRAMMARS, key=lambda m: -total[m])
    if total[mark] == total[other] > 0:
        raise invalid("decimal", "as many numbers have a decimal comma as a decimal point; use one, or say which")
    clear = total[mark] > 0 and total[mark] >= CLEAR_MAJORITY * total[other]
    return {name: Notation(mark if total else "", clear and not seen[other]) for name, seen in columns.items()}


def digits_of(written: Written, notation: Notation, shown: str) -> str:
    values = set(map(float, written.readings.values()))
    if len(values) > 1 and not notation.sure:
        either = " or ".join(f"{value:.15g}" for value in sorted(values))
        raise BadCell(f"“{shown}” could be {either}; say whether the decimal mark is a point or a comma (decimal)")
    if notation.mark and notation.mark not in written.readings:
        raise BadCell(f"“{shown}” does not fit the file's decimal {MARK_NAMES[notation.mark]}; write it as the others")
    return written.readings.get(notation.mark) or next(iter(written.readings.values()))


def hundredth(digits: str) -> float:
    """Exactly as if the decimal point had been moved: 1.1% is 0.011."""
    mantissa, _, exponent = digits.lower().partition("e")
    return float(f"{mantissa}e{int(exponent or 0) - 2}")


def read_text(text: str, field: str, notation: Notation, in_percent: bool = False) -> tuple[float | None, str]:
    """The number, or None for a blank, and its currency if it names one."""
    if not in_percent and (plain := PLAIN.fullmatch(text)) and plain[1] in (None, notation.mark):
        return float(text.replace(",", ".")), ""
    if text.casefold() in BLANKS:
        return None, ""
    shown, written = printable(text, 40), parse(text) if len(text) <= 60 else None
    if written is None:
        raise BadCell(f"“{shown}” is not a number; write one, or leave the cell empty")
    digits, unit, number = digits_of(written, notation, shown), written.unit, NUMBERS[field]
    if unit == "%" or (in_percent and not unit):
        if not number.share and field != "deterioration_scale":
            raise BadCell(f"“{shown}” is a percentage, but {field} is in {number.unit or 'plain numbers'}")
        if not unit and 0 < float(digits) < 1:
            value = float(digits)
            raise BadCell(f"{shown} under a % header could be {value:g}% or {value * 100:g}%; write it with a % sign")
        return hundredth(digits), ""
    if number.unit == "days" and unit.lower() in DAYS:
        return float(digits) * DAYS[unit.lower()], ""
    if unit and not (number.unit.startswith("money") and is_currency(unit)):
        raise BadCell(f"“{shown}” has a unit that {field} does not take; write a plain number of {number.unit or 'it'}")
    return float(digits), unit
