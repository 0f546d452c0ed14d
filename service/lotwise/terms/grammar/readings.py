"""From clauses to the one reading that makes sense."""

import re
from collections.abc import Sequence
from contextlib import suppress
from math import fsum

from lark.exceptions import VisitError

from lotwise_schemas.payments import MAX_PAYMENTS, SHARES_MAY_MISS

from ..durations import EndOf, NextDayOfMonth, needs_calendar
from .clauses import Clauses
from .meaning import Ambiguous, Clause, Due, Incomplete, Misparsed, Part, Reading, Unreadable
from .parser import Tree, trees_of
from .series import LEAST_INSTALMENT, USUAL_DISCOUNT
from .tokens import Token, plain, tokens_of

ROUNDED_THIRDS = 99  # "33% 30 days, 33% 60 days, 33% 90 days" means the whole
RESTATEMENT = re.compile(r"[()=:]| - ")
# Names that an ERP gives to terms, and that the words alone would leave in doubt. This one is from Odoo, whose
# advance is due on the day of the invoice.
NAMED_TERMS = {"30% advance end of following month": "30% now, balance end of following month"}


def reading_of(text: str) -> Reading:
    """Text may also say the same thing twice, as in "Cash on delivery (COD)"."""
    try:
        return sole_reading(NAMED_TERMS.get(plain(text), text))
    except Unreadable as fault:
        halves = [half for half in RESTATEMENT.split(text) if half.strip(" .")]
        with suppress(Unreadable):
            if len(halves) == 2 and spelled(first := sole_reading(halves[0])) == spelled(sole_reading(halves[1])):
                return first
        raise fault


def sole_reading(text: str) -> Reading:
    tokens = tokens_of(text)
    readings, faults = [], []
    for tree in trees_of(tuple(token.kind for token in tokens)):
        try:
            readings.append(reading_from(clauses_in(tree, tokens)))
        except Unreadable as fault:
            faults.append(fault)
    if not readings:
        raise min(faults, key=vagueness, default=Misparsed())
    # In "2/10 EOM net 30" the month's end belongs to the discount before it, and does not open the net days.
    preferred = [reading for reading in readings if not opens_with_month_end(reading)] or readings
    distinct = {spelled(reading): reading for reading in reversed(preferred)}
    if len(distinct) > 1:
        raise Ambiguous(*(f"“{spelling}”" for spelling in sorted(distinct)[:2]))
    return preferred[0]


def clauses_in(tree: Tree, tokens: Sequence[Token]) -> list[Clause]:
    try:
        return Clauses(tokens).transform(tree)
    except VisitError as error:
        raise error.orig_exc from None


def vagueness(fault: Unreadable) -> int:
    """Of the faults of all the parses, the least vague is the one to show."""
    return [Ambiguous, Unreadable, Incomplete, Misparsed].index(type(fault))


def opens_with_month_end(reading: Reading) -> bool:
    return reading.payments[-1].due.wording == "opening_month_end"


def spelled(reading: Reading) -> str:
    """In words that have one reading."""
    discounts = [f"{part.percent:.4g}% discount {part.due}" for part in reading.discounts]
    if len(reading.payments) == 1:
        return ", ".join([*discounts, f"net {reading.payments[0].due}"])
    return ", ".join(f"{part.percent:.4g}% {part.due}" for part in reading.payments)


def reading_from(clauses: Sequence[Clause]) -> Reading:
    closing = [clause for clause in clauses if clause.role in ("net", "rest")]
    priced = [clause for clause in clauses if clause.role not in ("net", "rest")]
    roles = {clause.role for clause in priced}
    if len(closing) > 1:
        raise Unreadable("says twice when the rest is due")
    if "instalment" in roles and any(looks_like_discount(clause) for clause in priced):
        raise Unreadable("has both a discount and instalments, so it is unclear what the discount is taken from")
    last = closing[0] if closing else None
    if last and last.role == "net" and "fraction" in roles:  # the "1/10" of "1/10 EOM net 30" is not a tenth
        raise Misparsed
    if last is None or "instalment" in roles or (last.role == "rest" and priced and "discount" not in roles):
        return in_instalments(priced, last)
    return with_discounts(priced, last, net_is_last=clauses[-1] is last)


def both_readings(shares: Sequence[Clause], last: Clause) -> Unreadable:
    if fsum(share.percent for share in shares) >= 100:
        return Unreadable("has shares of 100% or more, and then more to pay")
    discounts = ", ".join(f"{share.percent:g}% discount {share.due}" for share in shares)
    instalments = ", ".join(f"{share.percent:g}% deposit {share.due}" for share in shares)
    if all(share.percent > USUAL_DISCOUNT for share in shares):
        instalments = instalments.replace(" deposit", "")
    return Ambiguous(
        f"“{discounts}, net {last.due}” for a discount", f"“{instalments}, balance {last.due}” for instalments"
    )


def in_instalments(priced: Sequence[Clause], last: Clause | None) -> Reading:
    parts = [Part(clause.percent, clause.due) for clause in priced]
    total = fsum(part.percent for part in parts)
    discounts = [clause for clause in priced if looks_like_discount(clause)]
    if last is None:
        adds_up = abs(total - 100) <= 100 * SHARES_MAY_MISS + 1e-9
        thirds = total >= ROUNDED_THIRDS and [int(part.percent) for part in parts] == [33, 33, 33]
        if any(clause.role == "discount" for clause in priced) or (discounts == priced and not adds_up):
            raise Incomplete("has a discount, but does not say when the full amount is due")
        if not (adds_up or thirds):
            raise Incomplete(f"has shares that sum to {total:.4g}%, not 100%")
    elif discounts:
        raise both_readings(priced, last)
    elif total >= 100:
        raise Unreadable("has shares of 100% or more, and then more to pay")
    else:
        parts.append(Part(100 - total, last.due))
    if len(parts) > MAX_PAYMENTS or any(part.percent == 0 for part in parts):
        raise Unreadable(f"has an instalment of 0%, or more than {MAX_PAYMENTS} instalments")
    return Reading(tuple(parts))


def looks_like_discount(clause: Clause) -> bool:
    return clause.role == "discount" or (clause.role == "share" and clause.percent <= USUAL_DISCOUNT)


def could_be_instalment(clause: Clause) -> bool:
    if clause.role != "share":
        return False
    return clause.percent >= LEAST_INSTALMENT or (clause.due.from_order and clause.percent > USUAL_DISCOUNT)


def with_discounts(priced: Sequence[Clause], net: Clause, net_is_last: bool) -> Reading:
    shares_month_end = net_is_last and net.due.wording == "closing_month_end"
    discounts = [Part(clause.percent, discount_day(clause, shares_month_end)) for clause in priced]
    if any(clause.due.wording == "once_past" and not could_be_instalment(clause) for clause in priced):
        raise Unreadable("has a percentage that applies after a day, which is a late fee and not a discount")
    if any(not 0 < part.percent < 100 or part.due.rank >= net.due.rank for part in discounts):
        raise Unreadable("has a discount that is 0, or that does not end before the net days")
    if any(could_be_instalment(clause) for clause in priced):
        raise both_readings(priced, net)
    if len({part.due.rank for part in discounts}) < len(discounts):
        raise Unreadable("has two discounts for the same day")
    return Reading((Part(100.0, net.due),), tuple(discounts), other_reading(discounts, net))


def discount_day(clause: Clause, shares_month_end: bool) -> Due:
    """The closing "EOM" of "2/10 net 30 EOM" applies to the discount too."""
    due = clause.due
    if shares_month_end and clause.role == "share" and not (due.from_order or needs_calendar(due.steps)):
        return Due((EndOf("month"), *due.steps))
    return due


def other_reading(discounts: Sequence[Part], net: Clause) -> str:
    """In "2/10 EOM" and "2/10 net 30 prox", the closing word may be meant for the discount too."""
    if not discounts or discounts[-1].due.from_order or needs_calendar(discounts[-1].due.steps):
        return ""
    percent, days = discounts[-1].percent, discounts[-1].due.mean_days
    read_as = f"The terms were read as {percent:g}% off within {days:g} days of delivery"
    other = f"They can also mean {percent:g}% off until {days:g} days after the month's end: for that, write"
    match net.due.steps:
        case [EndOf("month")]:
            spelling = f"“{percent:g}/{days:g} net 30 EOM”, with your own net days"
            return f"{read_as}, and the full amount at the month's end. {other} {spelling}."
        case [EndOf("month"), NextDayOfMonth(day)] if days < day:
            return f"{read_as}. {other} “{percent:g}/{days:g} prox net {day} prox”."
    return ""
