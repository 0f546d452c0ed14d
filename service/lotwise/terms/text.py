"""Payment terms as people write them. What the grammar does not read in full, and in one way only, is refused."""

from datetime import date
from functools import lru_cache
from math import fsum
from typing import NamedTuple

from lotwise_schemas import Notice

from ..errors import LotwiseError, invalid
from .durations import MEAN_WAIT, NextDayOfMonth, Period, calendar_days, mean_days, needs_calendar, read_formula
from .grammar.meaning import Ambiguous, Due, Part, Reading, Unreadable
from .payments import Instalment

LONGEST_CREDIT = 1825  # days: five years, as for `payments`
EXAMPLES = '"net 30", "2/10 net 30", "net 30 EOM", "30% in advance, balance 60 days" or "COD"'
OR_AS_FIELDS = "or give payments and offers"


class Discount(NamedTuple):
    name: str
    share: float
    days: float


class Terms(NamedTuple):
    payments: tuple[Instalment, ...]
    discounts: tuple[Discount, ...] = ()
    warnings: tuple[Notice, ...] = ()


@lru_cache(maxsize=4096)
def read_terms(text: str, lead_time_days: float | None = None, delivery: date | None = None) -> Terms:
    """Days count from the delivery. Without its date, months and their ends are taken at their average."""
    reading = understood(text)
    if isinstance(reading, Unreadable):
        raise refusal(reading)
    total = fsum(part.percent for part in reading.payments)
    payments = [
        Instalment(part.percent / total, days_to(part.due, lead_time_days, delivery)) for part in reading.payments
    ]
    payments.sort(key=lambda payment: (payment.days, payment.share))
    # By the calendar, a month's end can come before a discount runs out. The bill is still due then.
    discounts = tuple(
        Discount(name_of(part), part.percent / 100, min(days_to(part.due, lead_time_days, delivery), payments[-1].days))
        for part in reading.discounts
    )
    return Terms(tuple(payments), discounts, warnings_of(reading, payments, on_average=delivery is None))


@lru_cache(maxsize=4096)
def understood(text: str) -> Reading | Unreadable:
    """A fault is returned, so that it is cached too: a list may have one private code on every row."""
    try:
        reading = formula_reading(text) or worded_reading(text)
        if any(abs(part.due.mean_days) > LONGEST_CREDIT for part in (*reading.payments, *reading.discounts)):
            raise Unreadable("gives more than 5 years of credit")
        if len({name_of(part) for part in reading.discounts}) < len(reading.discounts):
            raise Unreadable("has the same discount twice")
    except Unreadable as fault:
        return fault.with_traceback(None)
    return reading


def is_terms(text: str) -> bool:
    return isinstance(understood(text), Reading | Ambiguous)


def formula_reading(text: str) -> Reading | None:
    steps = read_formula(text)
    if steps is None:
        return None
    if mean_days(steps) < 0:
        raise Unreadable("is a date formula that ends before the invoice")
    other_reading = ""
    if len(steps) == 1 and isinstance(steps[0], NextDayOfMonth):
        day = steps[0].day
        other_reading = f"“D{day}” was read as day {day} of the month. For {day} days, write “net {day}”."
    return Reading((Part(100.0, Due(steps)),), other_reading=other_reading)


def worded_reading(text: str) -> Reading:
    from .grammar.readings import reading_of  # loads Lark, which items without terms do not need

    return reading_of(text)


def refusal(fault: Unreadable) -> LotwiseError:
    advice = "" if isinstance(fault, Ambiguous) else f"; write terms such as {EXAMPLES}, {OR_AS_FIELDS}"
    return invalid("payment_terms", f"{fault}{advice}")


def days_to(due: Due, lead_time_days: float | None, delivery: date | None) -> float:
    if due.from_order:
        if lead_time_days is None:
            raise invalid("payment_terms", "has a payment that counts from the order, so it needs lead_time_days")
        return due.mean_days - lead_time_days
    if delivery is None:
        return due.mean_days
    try:
        return calendar_days(due.steps, delivery)
    except (ValueError, OverflowError):
        raise invalid("payment_terms", "has a payment that falls outside the calendar") from None


def name_of(discount: Part) -> str:
    """As "2/10", with the days as they were written, whether or not they count from a month's end."""
    steps = discount.due.steps
    if discount.due.from_order and not steps:
        return f"{discount.percent:g}/advance"
    days = mean_days([step for step in steps if isinstance(step, Period)])
    days += sum(step.day for step in steps if isinstance(step, NextDayOfMonth))
    return f"{discount.percent:g}/{'EOM' if needs_calendar(steps) and len(steps) == 1 else format(days, 'g')}"


def warnings_of(reading: Reading, payments: list[Instalment], on_average: bool) -> tuple[Notice, ...]:
    dues = [part.due for part in (*reading.payments, *reading.discounts)]
    about_month_ends = [reading.other_reading] if reading.other_reading else []
    if on_average and any(needs_calendar(due.steps) for due in dues):
        days = " and ".join(f"{payment.days:g}" for payment in payments)
        about_month_ends.insert(
            0,
            f"End-of-month terms were given {MEAN_WAIT['month']} extra days, the average over delivery dates: "
            f"payment is taken as due after {days} days.",
        )
    warnings = [Notice(code="end_of_month_terms", message=" ".join(about_month_ends))] if about_month_ends else []
    if any(due.wording == "before_delivery" for due in dues):
        message = (
            "A payment before delivery or on shipment has no day, so it is taken as made on ordering. "
            "If it is later, write it as “5 days before delivery”."
        )
        warnings.append(Notice(code="payment_day_assumed", message=message))
    return tuple(warnings)
