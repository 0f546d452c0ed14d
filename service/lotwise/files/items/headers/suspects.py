"""Unused columns that would change the answer if they were read. Each row that fills one gets a warning."""

import re
from typing import NamedTuple

from .column import Column
from .stated import plain


class Suspect(NamedTuple):
    header: re.Pattern[str]  # in lower case, without accents, and with a space between words, numbers and signs
    doubt: str  # what is said after the header


WORD_OR_SIGN = re.compile(r"[0-9]+|[^\W\d_]+|[/+>≥=]")
PRICE = r"\b(?:price|cost|preis|ek|prix|precio|prezzo)\b"
TIER = r"\b(?:break|breaks|tier|bulk|volume|staffel\w*|pallet)\b"
DISCOUNT = r"\b(?:discounts?|disc|rebate|rabatt|remise|descuento|dto|sconto)\b"
# A number that counts tiers or units, and not one that names a year or the "per 100" of a price.
COUNT = r"(?<!per )(?<!/ )\b(?!(?:19[89]|20[1-9])[0-9]\b)[0-9]+\b"
NOT_THE_SUPPLIERS = r"(?!.*\b(?:sale|sales|sell|selling|retail|customer|shelf|level|max|maximum)\b)"
A_BREAK = "looks like a price break, and was not used. Give each break a row, with a price_break column."
SUSPECTS = [
    Suspect(re.compile(rf"{NOT_THE_SUPPLIERS}(?=.*{PRICE})(?=.*(?:{TIER}|{COUNT}))"), A_BREAK),  # Price 2, Bulk Cost
    Suspect(re.compile(r"staffelpreis|(?:qty )?(?:[0-9 ]+ \+|(?:>|≥|ab|from) [0-9 =]+)(?: [a-z]+)?$"), A_BREAK),  # 100+
    Suspect(
        re.compile(rf"{NOT_THE_SUPPLIERS}(?!.*\b(?:days?|date|group|code)\b).*{DISCOUNT}"),
        "was not used. If it comes off the supplier's price, map it to discount, or write it in payment_terms.",
    ),
    Suspect(
        re.compile(r"mov$|min(?:imum)? (?:order|purchase) (?:value|amount)"),
        "looks like the least value of an order, and was not used. Check that the order reaches it.",
    ),
]


def doubt_unused(columns: list[Column]) -> None:
    for column in (column for column in columns if not (column.field or column.is_known or column.doubt)):
        header = " ".join(WORD_OR_SIGN.findall(plain(column.header)))
        suspect = next((suspect for suspect in SUSPECTS if suspect.header.match(header)), None)
        if suspect and column.holds_numbers():
            column.doubt = f"{column.quoted} {suspect.doubt}"
