"""Numbers as people write them. The decimal mark is decided from the whole file, never from one cell."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple, TypeVar

from lotwise_schemas import Notice

from ...errors import invalid, printable
from .cells import Cell, Formatted, Unreadable, text_of

BLANKS = {"", "-", "–", "—", "n/a", "null", "none"}
MARK_NAMES = {".": "point", ",": "comma"}
CLEAR_MAJORITY = 4  # one mark must outnumber the other this many times to settle what 1,200 means
POINTS_AGAINST_SEMICOLONS = 3  # semicolons go with decimal commas, so fewer cells with a point do not settle it
LONGEST = 60
# Most cells: digits, and perhaps a mark that is not followed by exactly three more, so cannot be a thousands separator.
PLAIN = re.compile(r"[0-9]{1,15}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,20}))?")
PARTS = re.compile(
    r"(?P<sign>[+-]?) ?(?P<before>[^0-9.,+-]*?\.??) ?(?P<late_sign>[+-]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9., ']*[0-9])?[.,]?(?:[eE][+-]?[0-9]{1,3})?)"
    r" ?(?P<after>[^0-9]*(?:(?:/|per) ?[0-9]+[^0-9]*)?)"  # a unit has no digits, unless it is "per 100"
)
CLOSING_MINUS = re.compile(r"^([0-9][0-9., ']*(?<=[0-9]))-$")  # SAP writes -3 as 3-
NO_CENTS = re.compile(r"(?<=[0-9])[.,][-–]{1,2}(?![0-9])")  # as in a price of 5,-

Key = TypeVar("Key", bound=Hashable)


def grammar(decimal: str, group: str) -> re.Pattern[str]:
    """Groups of three, or the Indian groups of two that end in three."""
    grouped = rf"[1-9][0-9]{{0,2}}([{group} '])(?:(?:[0-9]{{3}}\1)*|(?:[0-9]{{2}}\1)+)[0-9]{{3}}"
    return re.compile(rf"(?:{grouped}|[0-9]*)(?:[{decimal}][0-9]*)?(?:[eE][+-]?[0-9]+)?")


GRAMMARS = {".": grammar(".", ","), ",": grammar(",", ".")}


class BadCell(Exception):
    """Its text says what is wrong with the cell, and how to mend it."""


class Notation(NamedTuple):
    mark: str  # "" if nothing in the file shows it
    sure: bool  # enough to read a cell such as 1,200


class Amount(NamedTuple):
    value: float
    unit: str = ""  # the words and signs beside the digits, or SHARE for a workbook's percentage


class Written(NamedTuple):
    readings: dict[str, str]  # by decimal mark, in Python's notation
    unit: str


@lru_cache(maxsize=1 << 16)
def parse(text: str) -> Written | None:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'").removeprefix("'")
    if plain.startswith("(") and plain.endswith(")"):  # an accountant's minus
        plain = "-" + plain[1:-1]
    plain = CLOSING_MINUS.sub(r"-\1", NO_CENTS.sub("", plain))
    parts = PARTS.fullmatch(plain)
    if not parts or (parts["sign"] and parts["late_sign"]):
        return None
    readings = {}
    for mark, pattern in GRAMMARS.items():
        if pattern.fullmatch(parts["digits"]):
            digits = re.sub(rf"[^0-9eE+\-{mark}]", "", parts["digits"]).replace(",", ".")
            readings[mark] = parts["sign"] + parts["late_sign"] + digits
    return Written(readings, f"{parts['before']} {parts['after']}".strip()) if readings else None


def marks_shown(cells: Iterable[Cell]) -> Counter[str]:
    """How many of the cells can be read with only one of the two marks."""
    found: Counter[str] = Counter()
    for text in cells:
        if type(text) is not str:
            continue
        if plain := PLAIN.fullmatch(text):
            if plain[1]:
                found[plain[1]] += 1
        elif len(text) <= LONGEST and (written := parse(text)) and len(written.readings) == 1:
            found[next(iter(written.readings))] += 1
    return found


def decide_notation(
    columns: Mapping[Key, set[Cell]], stated: str, delimiter: str
) -> tuple[dict[Key, Notation], list[Notice]]:
    """From the distinct cells of each column of numbers. `stated` is the mark that the caller gave, or "".

    A column that holds a cell in the other notation is in doubt, though the file is not.
    """
    if stated:
        return dict.fromkeys(columns, Notation(stated, True)), []
    shown = {key: marks_shown(cells) for key, cells in columns.items()}
    total = sum(shown.values(), Counter[str]())
    if not total and delimiter == ",":
        return dict.fromkeys(columns, Notation(".", True)), about_assumed_point(columns.values())
    mark, other = sorted(GRAMMARS, key=lambda candidate: -total[candidate])
    if total[mark] == total[other] > 0:
        raise invalid("decimal", "as many numbers have a decimal comma as a decimal point; use one, or say which")
    clear = total[mark] > 0 and total[mark] >= CLEAR_MAJORITY * total[other]
    if delimiter == ";" and mark == "." and total[mark] < POINTS_AGAINST_SEMICOLONS:
        clear = False
    return {key: Notation(mark if total else "", clear and not seen[other]) for key, seen in shown.items()}, []


def about_assumed_point(columns: Iterable[set[Cell]]) -> list[Notice]:
    readings = (parse(cell) for cells in columns for cell in cells if type(cell) is str and len(cell) <= LONGEST)
    if not any(written and len(set(written.readings.values())) > 1 for written in readings):
        return []
    message = "No number shows the decimal mark. It was taken to be a point, since commas separate the cells."
    return [Notice(code="guessed_decimal", message=message)]


def value_of(written: Written, notation: Notation, shown: str) -> float:
    values = set(map(float, written.readings.values()))
    if len(values) > 1 and not notation.sure:
        either = " or ".join(f"{value:.15g}" for value in sorted(values))
        raise BadCell(f"“{shown}” could be {either}; say whether the decimal mark is a point or a comma (decimal)")
    if notation.mark and notation.mark not in written.readings:
        raise BadCell(f"“{shown}” does not fit the file's decimal {MARK_NAMES[notation.mark]}; write it as the others")
    return float(written.readings.get(notation.mark) or next(iter(written.readings.values())))


def plain_numbers(cells: Iterable[Cell], notation: Notation) -> dict[Cell, float]:
    """Those of the cells that are a number and nothing else, and can be read in only one way."""
    found: dict[Cell, float] = {}
    for cell in cells:
        if type(cell) is float:
            found[cell] = cell
        elif type(cell) is str and (plain := PLAIN.fullmatch(cell)) and plain[1] in (None, notation.mark):
            found[cell] = float(cell.replace(",", "."))
    return found


def read_amount(cell: Cell, notation: Notation) -> Amount | None:
    """None for an empty cell. What the unit means is for the caller to say."""
    if isinstance(cell, Unreadable):
        raise BadCell(cell)
    if isinstance(cell, Formatted):
        return Amount(cell.value, cell.unit)
    if isinstance(cell, datetime):
        raise BadCell(f"“{text_of(cell)}” is a date; write a number, or leave the cell empty")
    if not isinstance(cell, str):
        return Amount(cell)
    if plain := plain_numbers([cell], notation):
        return Amount(plain[cell])
    if cell.casefold() in BLANKS:
        return None
    shown, written = printable(cell, 40), parse(cell) if len(cell) <= LONGEST else None
    if written is None:
        raise BadCell(f"“{shown}” is not a number; write one, or leave the cell empty")
    return Amount(value_of(written, notation, shown), written.unit)
