"""What a workbook's number format says about a number: a percentage, a unit, a currency, or the shape of an id."""

import re
from functools import lru_cache
from typing import NamedTuple

from .cells import SHARE, Cell, Formatted

# The parts of a format code, after ECMA-376 part 1, section 18.8.31.
TOKEN = re.compile(
    r"""
      "(?P<quoted>[^"]*)"
    | \\(?P<escaped>.)
    | \[\$(?P<currency>[^\]-]*)[^\]]*\]   # [$€-407], with a locale
    | (?P<layout>\[[^\]]*\] | [_*]. | @)  # a colour or condition, padding, or the place of text
    | (?P<digits>(?i:general) | [eE][+-] | [0#?.,%] | (?<=\?)/[0-9]*)
    | (?P<end>;)                          # the formats of negative numbers, zero and text follow
    | (?P<bare>.)
    """,
    re.VERBOSE | re.DOTALL,
)
EXACT_WHOLE_NUMBERS = 2**53


class NumberFormat(NamedTuple):
    unit: str
    mask: tuple[str | None, ...]  # of an id: None for each digit, and the text between. Empty for any other number


@lru_cache(maxsize=1024)
def read_format(code: str) -> NumberFormat:
    parts: list[str | None] = []
    digits = ""
    for token in TOKEN.finditer(code):
        if token.lastgroup == "end":
            break
        if token.lastgroup == "digits":
            digits += token[0]
            parts.append(None)
        elif token.lastgroup != "layout":
            parts.append(token[token.lastgroup or 0])
    if "%" in digits:
        return NumberFormat(SHARE, ())
    if digits.endswith(","):  # shown in thousands, so its "k" is not the unit of the stored value
        return NumberFormat("", ())
    unit = "".join(part for part in parts if part).strip(" \u00a0()+")
    is_mask = set(digits) == {"0"} and (len(digits) > 1 or bool(unit and parts[0]))
    return NumberFormat(unit, tuple(parts) if is_mask else ())


def masked(number: int, mask: tuple[str | None, ...]) -> str:
    """Digits fill the mask from the right, and its first place takes all that are left."""
    places = mask.count(None)
    digits = str(number).zfill(places)
    first = len(digits) - places + 1
    pieces = iter([digits[:first], *digits[first:]])
    return "".join(next(pieces) if part is None else part for part in mask).strip()


def number_cell(value: float, code: str) -> Cell:
    if isinstance(value, int) and abs(value) >= EXACT_WHOLE_NUMBERS:
        return str(value)  # a long id, which a float would round
    unit, mask = read_format(code)
    label = masked(int(value), mask) if mask and value >= 0 and value % 1 == 0 else ""
    return Formatted(float(value), unit, label) if unit or label else float(value)
