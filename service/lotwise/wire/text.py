"""What we write: callers' text in a cell, and a JSON array in pieces."""

import re
from collections.abc import Generator
from contextlib import closing

FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
NUMBER = re.compile(r"[+-][0-9.,]+")


def spreadsheet_safe(text: str) -> str:
    """A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe comes first."""
    return "'" + text if FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def with_commas(pieces: Generator[bytes, None, None]) -> Generator[bytes, None, None]:
    """The pieces of a JSON array. Closing this closes them."""
    with closing(pieces):
        for position, piece in enumerate(pieces):
            yield b"," + piece if position else piece
