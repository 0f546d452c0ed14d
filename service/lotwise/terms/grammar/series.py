"""Rows of numbers: "2/10/30" is a discount and its net days, and "30/60/90" is three instalments."""

from collections.abc import Sequence
from itertools import pairwise

from .meaning import Ambiguous, Clause, Misparsed, Unreadable, after_days

# Cash discounts are seldom above the first of these, and instalments seldom below the second.
USUAL_DISCOUNT = 5
LEAST_INSTALMENT = 20


def rising(numbers: Sequence[float]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))


def as_instalments(days: Sequence[float]) -> str:
    shares = ", ".join(f"1/{len(days)} at {day:g} days" for day in days)
    return f"“{shares}” for instalments"


def as_discount(numbers: Sequence[float], counts_days: bool) -> list[Clause] | None:
    """Three numbers as a discount, or None where they are instalments. `counts_days` if a unit follows them."""
    percent, days, net = numbers
    if percent == 0 or percent >= LEAST_INSTALMENT or (counts_days and percent > USUAL_DISCOUNT and rising(numbers)):
        return None
    equal_steps = days - percent == net - days
    if rising(numbers) and (equal_steps or percent > USUAL_DISCOUNT):
        raise Ambiguous(f"“{percent:g}/{days:g} net {net:g}” for a discount", as_instalments(numbers))
    return [Clause("share", after_days(int(days)), percent), Clause("net", after_days(int(net)))]


def check_pair(first: int, second: int, counts_days: bool, from_month_end: bool) -> None:
    """Two numbers are instalments only where they can be neither a discount nor two shares."""
    surely_days = counts_days and not from_month_end and first > USUAL_DISCOUNT
    if 0 < first < LEAST_INSTALMENT and not surely_days:
        if from_month_end or first <= USUAL_DISCOUNT or first >= second:
            raise Misparsed
        raise Ambiguous(f"“{first}/{second} net …” for a discount", as_instalments((first, second)))
    if first + second == 100 and not (counts_days or from_month_end):
        shares = f"“{first}% in advance, {second}% on delivery” or the like for shares"
        raise Ambiguous(shares, as_instalments((first, second)))


def check_days(days: Sequence[float], counts_days: bool) -> None:
    if not rising(days) or any(day % 1 for day in days):
        raise Unreadable("has instalments whose days are not whole and rising")
    if sum(days) == 100 and len(days) > 2 and not counts_days:
        raise Ambiguous(f"“{days[0]:g}% in advance, {days[1]:g}% …” for shares", as_instalments(days))
