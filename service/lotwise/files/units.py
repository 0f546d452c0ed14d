"""The units and currencies that a header states."""

import re

from ..errors import invalid, printable
from .fields import NUMBERS

CURRENCY_CODES = (
    "EUR|USD|GBP|CHF|INR|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|ISK|PLN|CZK|HUF|RON|BGN|TRY|UAH|RUB|BRL|MXN|ARS|CLP|COP|PEN|ZAR"
    "|NGN|KES|EGP|MAD|AED|SAR|QAR|ILS|SGD|HKD|TWD|KRW|THB|MYR|IDR|PHP|VND|PKR|BDT|LKR"
)
UNIT_SUFFIX = re.compile(rf"[(\[]\s*(?:in )?(?:({CURRENCY_CODES}|[$€£¥])|LCY|units)\s*[)\]]")
SIGNS = {"€": "EUR", "£": "GBP"}
# The words by which a header states a unit. "Last 12 months" is a year.
WHOLE_YEAR = re.compile(r"(12|twelve) ?months|52 ?weeks|365 ?days")
UNIT_WORDS = {
    "hours": r"hours?|hourly|hrs",
    "days": r"days?|daily",
    "weeks": r"weeks?|weekly|wks?",
    "months": r"months?|monthly",
    "quarters": r"quarters?|quarterly",
    "years": r"years?|yearly|annual|annum|yrs?",
    "thousands or millions": r"000s?|thousands?|millions?",
}
PERCENT = re.compile(r"(?:\bin\s*)?%|(?<![a-z])(?:pct|percent)$", re.I)


def foreign_unit(header: str, field: str) -> str:
    """A unit that the header states and the field is not in."""
    unit = NUMBERS[field].unit if field in NUMBERS else ""
    own = "days" if unit == "days" else "years" if "year" in unit else ""
    words = WHOLE_YEAR.sub("year", header.casefold().replace("_", " "))
    stated = [name for name, pattern in UNIT_WORDS.items() if re.search(rf"\b({pattern})\b", words)]
    return next((name for name in stated if name != own and (own or name.startswith("thousands")) and unit), "")


def check_units(headers: dict[str, str]) -> None:
    """The headers are by field."""
    currencies = set()
    for field, header in headers.items():
        if stated := foreign_unit(header, field):
            meant = f"{field} is in {NUMBERS[field].unit}"
            raise invalid("column", f"“{printable(header)}” speaks of {stated}, but {meant}; convert and rename it")
        if (suffix := UNIT_SUFFIX.search(header)) and suffix[1] and suffix[1] not in "$¥":
            currencies.add(SIGNS.get(suffix[1], suffix[1]))
    if len(currencies) > 1:
        raise invalid("", f"the headers name {' and '.join(sorted(currencies))}; use one currency")
