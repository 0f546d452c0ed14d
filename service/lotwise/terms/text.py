"""Payment terms as people type them. What does not match the grammar in full is refused."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from lotwise_schemas import Notice

from ..errors import invalid
from .payments import Instalment, paid_after

HALF_MONTH = 15.0  # days: the mean wait from an invoice to the end of its month
LONGEST = 1825.0

IMMEDIATE = re.compile(
    r"c\.?o\.?d\.?|cash( on delivery)?|immediate(ly)?( payment)?|(due |payable )?(on|upon) (receipt|delivery)"
)
SYNONYMS = {"cm": "eom", "end of following month": "eom + 30"}  # Business Central's and Odoo's
SHORTHAND = re.compile(r"^([1-5](?:\.[0-9]+)?/[0-9]+)/([0-9]+)$")  # 2/10/30; a larger first number means instalments
EOM = r"(?:(?:after |from )?(?:e\.?o\.?m\.?|end[ -]of[ -](?:the )?month))"
DAYS = r"([0-9]{1,4})(?![0-9])"
UNIT = r"(?: ?(?:days?|d)\b)"
DISCOUNT = re.compile(
    rf"([0-9]{{1,2}}(?:[.,][0-9]{{1,4}})?) ?(?:% ?/?|/) ?(?:(?:with)?in )?{DAYS}{UNIT}?( {EOM})?(?: ?[,;] ?| |(?=n))"
)
NET = re.compile(
    rf"(?:(?:net|n)(?:-| ?/? ?){DAYS}{UNIT}?|{DAYS}(?:{UNIT}(?: net)?| net|(?= {EOM})))(,? {EOM})?"
    rf"|(?:(?:net|n) ?/? ?)?({EOM})(?: ?\+ ?{DAYS}{UNIT}?)?"
)


class Discount(NamedTuple):
    name: str
    share: float
    days: float


class Terms(NamedTuple):
    payments: tuple[Instalment, ...]
    discounts: tuple[Discount, ...] = ()
    warnings: tuple[Notice, ...] = ()


def unreadable(reason: str) -> Exception:
    forms = '"net 30", "2/10 net 30", "net 30 EOM" or "COD"'
    return invalid("payment_terms", f"{reason}; write terms such as {forms}, or give credit_period_days and offers")


@lru_cache(maxsize=1024)
def read_terms(text: str, lead_time_days: float | None = None, delivery: date | None = None) -> Terms:
    """A closing "EOM" after the net days applies to the discounts too, as in "2/10 net 30 EOM"."""
    words = " ".join(text.casefold().split())
    words = SHORTHAND.sub(r"\1 net \2", SYNONYMS.get(words, words))
    if IMMEDIATE.fullmatch(words):
        return Terms(paid_after(0.0))
    found, position = [], 0
    while match := DISCOUNT.match(words, position):
        found.append(match)
        position = match.end()
    net = NET.fullmatch(words, position)
    if not net:
        raise unreadable("cannot be read")
    all_from_month_end, net_from_month_end = bool(net[3]), bool(net[3] or net[4])
    net_days = float(net[1] or net[2] or net[5] or 0) + HALF_MONTH * net_from_month_end
    if net_days > LONGEST:
        raise unreadable("gives more than 5 years of credit")
    discounts = []
    for match in found:
        percent, days = float(match[1].replace(",", ".")), int(match[2])
        due = days + HALF_MONTH * bool(all_from_month_end or match[3])
        if percent == 0 or due >= net_days:
            raise unreadable("has a discount that is 0, or that does not end before the net days")
        discounts.append(Discount(f"{percent:g}/{days}", percent / 100, due))
    if len({discount.days for discount in discounts}) < len(discounts):
        raise unreadable("has two discounts for the same day")
    if not (net_from_month_end or any(match[3] for match in found)):
        return Terms(paid_after(net_days), tuple(discounts))
    message = (
        f"End-of-month terms were given {HALF_MONTH:g} extra days, the average over delivery dates: "
        f"payment is taken as due after {net_days:g} days."
    )
    return Terms(paid_after(net_days), tuple(discounts), (Notice(code="end_of_month_terms", message=message),))
