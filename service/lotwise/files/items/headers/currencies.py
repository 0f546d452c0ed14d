"""Currencies, by code and by sign."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import combinations

CODE = re.compile(
    "EUR|USD|GBP|CHF|INR|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|ISK|PLN|CZK|HUF|RON|BGN|TRY|UAH|RUB|BRL|MXN|ARS|CLP|COP|PEN|ZAR"
    "|NGN|KES|EGP|MAD|AED|SAR|QAR|ILS|SGD|HKD|TWD|KRW|THB|MYR|IDR|PHP|VND|PKR|BDT|LKR"
)
# The codes that each sign or word may stand for.
SIGNS = {
    "€": "EUR",
    "euro": "EUR",
    "euros": "EUR",
    "£": "GBP EGP",
    "$": "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP BRL",
    "us$": "USD",
    "c$": "CAD",
    "ca$": "CAD",
    "a$": "AUD",
    "au$": "AUD",
    "nz$": "NZD",
    "s$": "SGD",
    "hk$": "HKD",
    "r$": "BRL",
    "¥": "JPY CNY",
    "₹": "INR",
    "₩": "KRW",
    "₽": "RUB",
    "₺": "TRY",
    "₴": "UAH",
    "₪": "ILS",
    "₦": "NGN",
    "₱": "PHP",
    "₫": "VND",
    "฿": "THB",
    "kr": "SEK NOK DKK ISK",
    "zł": "PLN",
    "kč": "CZK",
    "ft": "HUF",
    "fr": "CHF",
    "rs": "INR PKR LKR",
    "lei": "RON",
}
CODES_IN_ANY_CASE = "eur|usd|chf|jpy|cny|inr|nzd|sek|nok|dkk|pln|czk|huf|aud|cad"  # those that are no words
# Pence are written GBp, so only two spellings are pounds.
IN_TEXT = re.compile(
    rf"(?<![A-Za-z])(?:{CODE.pattern}|gbp|Gbp|(?i:{CODES_IN_ANY_CASE}|euros?)|[A-Z]{{1,2}}\$)(?![A-Za-z])"
    rf"|(?<=[a-z])(?:{CODE.pattern}|Eur|Usd|Gbp|Chf)(?![A-Za-z])"
    r"|[$£¥\u0e3f\u20a0-\u20c0]"
)
WORD_BESIDE_A_PRICE = re.compile(r"^(?:kr|zł|kč|ft|fr|rs|lei)\b\.?", re.IGNORECASE)
LOCAL = "the local currency"  # what an empty cell means in Business Central's Currency Code


def split_currency(text: str, in_cell: bool = False) -> tuple[str, str]:
    """The currency that a header or a cell's unit names, if any, and the rest of the text."""
    found = (in_cell and WORD_BESIDE_A_PRICE.search(text)) or IN_TEXT.search(text)
    if found:
        return found[0].rstrip("."), f"{text[: found.start()]} {text[found.end() :]}"
    is_sign = len(text) == 1 and text != "¢" and unicodedata.category(text) == "Sc"
    return (text, "") if is_sign else ("", text)


def codes_of(currency: str) -> set[str]:
    return set(SIGNS[currency.casefold()].split()) if currency.casefold() in SIGNS else {currency.upper()}


def clash(currencies: Iterable[str]) -> tuple[str, str] | None:
    """Two of them that cannot be the same currency. $ may be USD or CAD, but not EUR."""
    pairs = combinations(dict.fromkeys(filter(None, currencies)), 2)
    return next(((one, other) for one, other in pairs if codes_of(one).isdisjoint(codes_of(other))), None)
