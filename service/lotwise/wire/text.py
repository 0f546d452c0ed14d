"""Callers' text in what we write."""

import re

FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
NUMBER = re.compile(r"[+-][0-9.,]+")


def spreadsheet_safe(text: str) -> str:
    """A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe comes first."""
    return "'" + text if FORMULA.match(text) and not NUMBER.fullmatch(text) else text
