"""From a tree to its clauses. There is a method for each rule and alias of terms.lark."""

import re
from collections.abc import Sequence
from dataclasses import replace

import lark

from ..durations import TRADE_MONTH, EndOf, NextDayOfMonth, Period, Step, Unit
from . import series
from .meaning import Ambiguous, Clause, Due, Misparsed, Unreadable, after_days
from .tokens import Token

MONTH_END = EndOf("month")
NEXT_MONTH = Period(1, "month")
FINEST_FRACTION = 12  # "1/12 at 30 days" is a share, where "1/15" can only be a discount


def month_end_steps(month_end: str, period: Sequence[Step] = ()) -> tuple[Step, ...]:
    """Of a period that is written before a month's end."""
    match month_end, period:
        case ("NEXT_MONTH_END", _) | ("MONTHLY_ACCOUNT", []):
            return (NEXT_MONTH, MONTH_END, *period)
        case _, [Period(_, "month")]:
            return (*period, MONTH_END)
        case "THEN_MONTH_END", [Period(days, "day")] if days % TRADE_MONTH:
            # Only odd periods: 30 days from 31 January, run out to the month's end, would skip February.
            return (*period, MONTH_END)
    return (MONTH_END, *period)


@lark.v_args(inline=True)
class Clauses(lark.Transformer[lark.Token, list[Clause]]):
    def __init__(self, tokens: Sequence[Token]) -> None:
        super().__init__()
        self.tokens = tokens

    def __default_token__(self, token: lark.Token) -> str:
        return self.tokens[int(token)].text

    # Clauses

    def clauses(self, *groups: list[Clause]) -> list[Clause]:
        return [clause for group in groups for clause in group]

    def net(self, due: Due) -> list[Clause]:
        return [Clause("net", due)]

    def share(self, percent: float, due: Due) -> list[Clause]:
        return [Clause("share", due, percent)]

    def fraction_share(self, percent: float, due: Due) -> list[Clause]:
        return [Clause("fraction", due, percent)]

    def share_last(self, due: Due, percent: float) -> list[Clause]:
        return self.share(percent, due)

    def discount(self, percent: float, due: Due) -> list[Clause]:
        return [Clause("discount", due, percent)]

    def discount_last(self, due: Due, percent: float) -> list[Clause]:
        return self.discount(percent, due)

    def deposit(self, percent: float, due: Due | None = None) -> list[Clause]:
        return [Clause("instalment", due or self.on_order(), percent)]

    def rest(self, due: Due) -> list[Clause]:
        return [Clause("rest", due)]

    def loose_discount(self, percent: float, days: str) -> list[Clause]:
        return self.share(percent, self.days(days))

    def loose_terms(self, discount: list[Clause], count: str, unit: Unit = "day") -> list[Clause]:
        return discount + self.net(self.period(count, unit))

    # Rows of numbers

    def series(self, text: str, unit: Unit | None, month_end: str | None) -> list[Clause]:
        numbers = [float(number) for number in re.split("[/-]", text)]
        could_be_discount = len(numbers) == 3 and unit in (None, "day")
        if could_be_discount and (found := series.as_discount(numbers, bool(unit or month_end))):
            discount, net = found
            return [discount, *self.net(self.period_and_month_end(net.due, month_end))] if month_end else found
        return self.listed_series(numbers, unit, month_end)

    def pair(self, first: str, second: str, unit: Unit | None, month_end: str | None) -> list[Clause]:
        if unit in (None, "day"):
            series.check_pair(int(first), int(second), bool(unit), bool(month_end))
        return self.listed_series([int(first), int(second)], unit, month_end)

    def dashed_pair(self, first: str, second: str, unit: Unit | None, month_end: str | None) -> list[Clause]:
        clauses = self.pair(first, second, unit, month_end)
        if not month_end:
            days = [clause.due.mean_days for clause in clauses]
            raise Ambiguous(f"“net {days[1]:g}” for one payment", series.as_instalments(days))
        return clauses

    def numbers(self, *numbers: str) -> list[float]:
        if 0 < int(numbers[0]) <= series.USUAL_DISCOUNT:  # as in "1,5 Monate"
            raise Misparsed
        return [float(number) for number in numbers]

    def listed_series(self, numbers: Sequence[float], unit: Unit | None, month_end: str | None) -> list[Clause]:
        series.check_days(numbers, bool(unit or month_end))
        dues = [Due((Period(int(number), unit or "day"),)) for number in numbers]
        if month_end:
            dues = [self.period_and_month_end(due, month_end) for due in dues]
        return [Clause("instalment", due, 100 / len(dues)) for due in dues]

    # Percentages

    def amount(self, number: str) -> float:
        return float(number)

    def decimal_comma(self, whole: str, decimals: str) -> float:
        return float(f"{whole}.{decimals}")

    def half(self) -> float:
        return 50.0

    def fraction(self, above: str, below: str) -> float:
        if not 0 < int(above) < int(below) <= FINEST_FRACTION:
            raise Misparsed
        return 100 * int(above) / int(below)

    # Days

    def now(self) -> Due:
        return after_days(0)

    def on_order(self) -> Due:
        return Due(from_order=True)

    def before_delivery(self) -> Due:
        return Due(from_order=True, wording="before_delivery")

    def days(self, count: str) -> Due:
        return after_days(int(count))

    def months(self, count: str) -> Due:
        return self.period(count, "month")

    def period(self, count: str, unit: Unit) -> Due:
        return Due((Period(int(count), unit),))

    def unit_first(self, unit: Unit, count: str) -> Due:
        if unit != "day":  # "M+1" is some day of next month
            raise Misparsed
        return self.days(count)

    def once_past(self, period: Due) -> Due:
        return replace(period, wording="once_past")

    def after_order(self, period: Due) -> Due:
        return replace(period, from_order=True)

    def ahead_of_delivery(self, period: Due) -> Due:
        return after_days(-int(period.mean_days))

    # Months' ends and days of the month

    def month_end(self, kind: str) -> str:
        return kind

    def month_end_alone(self, month_end: str) -> Due:
        return Due(month_end_steps(month_end), wording="opening_month_end")

    def period_and_month_end(self, period: Due, month_end: str) -> Due:
        return Due(month_end_steps(month_end, period.steps), wording="closing_month_end")

    def months_and_month_end(self, count: str, month_end: str) -> Due:
        return self.period_and_month_end(self.months(count), month_end)

    def month_end_and_period(self, month_end: str, period: Due) -> Due:
        from_the_end = "MONTH_END" if month_end == "THEN_MONTH_END" else month_end
        return Due(month_end_steps(from_the_end, period.steps), wording="opening_month_end")

    def day_number(self, number: str, unit: Unit = "day") -> int:
        if unit != "day" or not 1 <= int(number) <= 31:
            raise Misparsed
        return int(number)

    def period_then_day(self, period: Due, *month_end_and_day: str | int) -> Due:
        """As Odoo counts: the period, then the end of that month, then the day of the next."""
        *month_end, day = month_end_and_day
        if "NEXT_MONTH_END" in month_end:
            raise Misparsed
        return Due((*period.steps, MONTH_END, NextDayOfMonth(int(day))))

    def month_end_then_day(self, month_end: str, day: int) -> Due:
        return Due((*month_end_steps(month_end), NextDayOfMonth(day)))

    def day_of_next_month(self, day: str | int) -> Due:
        return Due((MONTH_END, NextDayOfMonth(self.day_number(str(day)))))

    def day_first(self, unit: Unit, day: str) -> Due:
        return self.day_of_next_month(self.day_number(day, unit))

    def day_of_later_month(self, day: str | int, months: str) -> Due:
        if int(months) < 1:
            raise Unreadable("names a day of the invoice's own month, which may be past")
        return Due((Period(int(months) - 1, "month"), *self.day_of_next_month(day).steps))

    def day_after_months(self, day: str, count: str, unit: Unit) -> Due:
        if unit != "month":
            raise Misparsed
        return self.day_of_later_month(day, count)
