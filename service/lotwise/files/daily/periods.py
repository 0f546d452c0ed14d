"""Weekly and monthly totals, which must never be taken for one day's sales."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Literal, NamedTuple

import numpy as np

from ...errors import invalid
from .columns import Codes, Floats, Mask
from .dates import written
from .layouts import has_times
from .ledger import Ledger
from .names import key_of

Length = Literal["week", "fortnight", "month"]
STEPS: dict[Length, range] = {"week": range(7, 8), "fortnight": range(14, 15), "month": range(28, 32)}
RECENT: dict[Length, int] = {"week": 8, "fortnight": 6, "month": 4}  # the periods from which demand is estimated
LONGER_STEPS = (*range(89, 93), 365, 366)  # a quarter and a year
SHORTER_MONTH = 3  # days
MOST_CUT_SHORT = 0.25  # of the periods, as the first or the last may be
SATURDAY = 5
LEAST_RUN = 4  # dates a period apart, within a file that is otherwise daily


class Period(NamedTuple):
    label: int  # the ordinal of the date that the file gives it
    after: date  # the day after its last
    days: int


def stated_length(ledger: Ledger) -> Length | None:
    """Of labels such as "2026-W09" and "Feb 2026"."""
    stated = {found.period for cell in ledger.lines.dates_in("date") if (found := written(cell))}
    return "week" if stated == {"week"} else "month" if stated == {"month"} else None


def length_of_totals(ledger: Ledger) -> Length | None:
    """None for daily sales. Lines with a time of day are sales, though the shop may open only once a week."""
    if stated := stated_length(ledger):
        return stated
    steps = np.diff(np.unique(ledger.days))
    if not len(steps) or has_times(ledger.lines.file):
        return None
    usual = int(np.sort(steps)[(len(steps) - 1) // 2])
    if usual in LONGER_STEPS:
        raise invalid("", "its dates are a quarter or a year apart; give daily sales, or demand_rate in the item list")
    is_regular = np.mean(steps < usual - SHORTER_MONTH) < MOST_CUT_SHORT
    return next((length for length, step in STEPS.items() if usual in step and is_regular), None)


def period_of(day: date, length: Length, header: str) -> Period:
    """A date is its week's first day, unless the header says otherwise, or it is a Saturday or a Sunday."""
    if length == "month":
        days = monthrange(day.year, day.month)[1]
        return Period(day.toordinal(), day.replace(day=1) + timedelta(days), days)
    days = STEPS[length][0]
    is_last = not ("start" in header or "commenc" in header) and ("end" in header or day.weekday() >= SATURDAY)
    return Period(day.toordinal(), day + timedelta(1 if is_last else days), days)


def periods_of(ledger: Ledger, length: Length) -> list[Period]:
    header = "start" if stated_length(ledger) else key_of(ledger.lines.file.header_of("date"))
    return [period_of(date.fromordinal(label), length, header) for label in np.unique(ledger.days).tolist()]


def morning_after(ledger: Ledger, length: Length | None) -> date:
    """The morning after the last sale. The total of a period that is still running reaches only to this morning."""
    if length is None:
        return ledger.last_day + timedelta(1)
    last, today = periods_of(ledger, length)[-1], date.today()
    return today if last.after - timedelta(last.days) <= today < last.after else last.after


def daily_demand(totals: Floats, periods: Sequence[Period], open_share: float) -> dict[str, float]:
    """The mean and spread of an open day, if days are independent. The spread is at least that of random arrivals."""
    days = np.array([period.days for period in periods]) * open_share
    mean = max(float(totals.sum() / days.sum()), 0.0)
    variance = float(np.sum((totals - mean * days) ** 2 / days) / max(len(periods) - 1, 1))
    return {"daily_mean": mean, "daily_sd": max(variance, mean) ** 0.5 if mean else 0.0}


def looks_periodic(days: Codes) -> bool:
    """Whether these days, such as one item's, are always one period apart."""
    steps = np.diff(np.unique(days))
    return len(steps) >= LEAST_RUN and any(np.isin(steps, lengths).all() for lengths in STEPS.values())


def totals_among_days(days: Codes) -> Codes:
    """The dates that lie a week or a month from their neighbours, as where old sales were kept only as totals."""
    dates = np.unique(days)
    steps = np.diff(dates)
    is_period: Mask = np.isin(steps, [step for lengths in STEPS.values() for step in lengths])
    found = np.zeros(len(dates), bool)
    for run in np.split(np.arange(len(steps)), np.flatnonzero(np.diff(is_period)) + 1):
        if len(run) >= LEAST_RUN - 1 and is_period[run[0]]:
            found[run[0] : run[-1] + 2] = True
    return dates[found]
