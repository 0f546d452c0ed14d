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
LONGER_STEPS = (*range(89, 93), 365, 366)
LEAST_RUN = 4  # dates a period apart, within a file that is otherwise daily


class Period(NamedTuple):
    label: int  # the ordinal of the date that the file gives it
    after: date  # the day after its last
    days: int


def length_of_totals(ledger: Ledger) -> Length | None:
    """None for daily sales. Lines with a time of day are sales, though the shop may open only once a week."""
    lines = ledger.lines
    stated = {found.period for cell in lines.dates_in("date") if (found := written(cell))}
    if stated == {"week"} or stated == {"month"}:
        return "week" if stated == {"week"} else "month"
    steps = np.diff(np.unique(ledger.days))
    if not len(steps) or has_times(lines.file):
        return None
    usual = int(np.sort(steps)[(len(steps) - 1) // 2])
    if usual in LONGER_STEPS:
        raise invalid("", "its dates are a quarter or a year apart; give daily sales, or demand_rate in the item list")
    is_regular = np.mean(steps < usual - 3) < 1 / LEAST_RUN  # a first or last period may be cut short
    return next((length for length, step in STEPS.items() if usual in step and is_regular), None)


def periods_of(ledger: Ledger, length: Length) -> list[Period]:
    """A date is its period's first day, unless it is a Saturday, a Sunday or late in its month, or the header says."""
    file = ledger.lines.file
    header = key_of(file.headers[file.positions["date"]]) if "date" in file.positions else ""
    periods = []
    for label in np.unique(ledger.days).tolist():
        day = date.fromordinal(label)
        if length == "month":
            days = monthrange(day.year, day.month)[1]
            periods.append(Period(label, day.replace(day=1) + timedelta(days), days))
        else:
            days = STEPS[length][0]
            is_first = any(word in header for word in ("start", "commenc")) or (
                "end" not in header and day.weekday() < 5
            )
            periods.append(Period(label, day + timedelta(days if is_first else 1), days))
    return periods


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
