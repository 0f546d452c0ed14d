"""Lengths of time and due dates, as words ("2 weeks") or as Business Central's date formulas ("CM+30D")."""

import re
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

Unit = Literal["day", "week", "month", "quarter", "year"]

# In English, German, French, Spanish and Italian, without accents.
UNIT_WORDS: dict[Unit, str] = {
    "day": "d day days dy dys t tg tag tage tagen kalendertage kalendertagen j jr jrs jour jours dia dias "
    "g gg giorno giorni",
    "week": "w wk wks week weeks woche wochen semaine semaines semana semanas settimana settimane",
    "month": "m mo mos mth mths month months monat monate monaten monats mois mes meses mese mesi",
    "quarter": "quarter quarters quartal quartale trimestre trimestres trimestri",
    "year": "yr yrs year years jahr jahre jahren ans annee annees ano anos anno anni",
}
UNIT_OF_WORD = {word: unit for unit, words in UNIT_WORDS.items() for word in words.split()}
DAYS_IN: dict[Unit, float] = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}
MONTHS_IN: dict[Unit, int] = {"month": 1, "quarter": 3, "year": 12}
# The mean wait from any day to the last day of its week, month, quarter or year.
MEAN_WAIT: dict[Unit, int] = {"day": 0, "week": 3, "month": 15, "quarter": 45, "year": 182}
TRADE_MONTH = 30  # days, where a month's days are counted without a calendar

# A German Business Central writes T for D, and L for C. Its J, a year, is a day in French, so it is left out.
UNIT_OF_LETTER: dict[str, Unit] = {"d": "day", "t": "day", "w": "week", "m": "month", "q": "quarter", "y": "year"}
FORMULA_TERM = re.compile(
    r"(?P<sign>[+-]?)(?:"
    r"(?P<count>[0-9]{1,4})(?P<unit>[dtwmqy])"
    r"|[cl](?P<current>[dwmqy])"
    r"|wd(?P<weekday>[1-7])"
    r"|d(?P<day>3[01]|[12][0-9]|0?[1-9])"
    r")"
)
MAX_FORMULA_LENGTH = 32  # Business Central's own limit
COUNT_AND_WORD = re.compile(r"([0-9]{1,5}(?:\.[0-9]{1,2})?) ?([a-z]+)\.?")


@dataclass(frozen=True)
class Period:
    """So many days, weeks, months, quarters or years later."""

    count: int
    unit: Unit


@dataclass(frozen=True)
class EndOf:
    """The last day of the current week, month, quarter or year."""

    unit: Unit


@dataclass(frozen=True)
class StartOf:
    unit: Unit


@dataclass(frozen=True)
class NextDayOfMonth:
    """The next time that the month has this day, or its last day if it is too short."""

    day: int


@dataclass(frozen=True)
class NextWeekday:
    weekday: int  # Monday is 1


Step = Period | EndOf | StartOf | NextDayOfMonth | NextWeekday


def step_of(term: re.Match[str]) -> Step | None:
    backwards = term["sign"] == "-"
    if term["count"]:
        return Period(int(term["sign"] + term["count"]), UNIT_OF_LETTER[term["unit"]])
    if term["current"]:
        unit = UNIT_OF_LETTER[term["current"]]
        return StartOf(unit) if backwards else EndOf(unit)
    if backwards:
        return None
    return NextWeekday(int(term["weekday"])) if term["weekday"] else NextDayOfMonth(int(term["day"]))


def read_formula(text: str) -> tuple[Step, ...] | None:
    """The steps of a date formula such as "2W" or "<CM+1M+10D>", or None if the text is not one."""
    formula = re.sub(r"\s*([+-])\s*", r"\1", text.casefold().strip().removeprefix("<").removesuffix(">"))
    if len(formula) > MAX_FORMULA_LENGTH:
        return None
    steps = []
    for part in re.split(r"(?<=.)(?=[+-])", formula):
        term = FORMULA_TERM.fullmatch(part)
        step = step_of(term) if term else None
        if step is None:
            return None
        steps.append(step)
    return tuple(steps)


def duration_days(text: str) -> float | None:
    """The days in "10D", "1M+2W" or "3 weeks". None for other text, and for "CM+5D", which has no one length."""
    if steps := read_formula(text):
        return None if needs_calendar(steps) else mean_days(steps)
    written = COUNT_AND_WORD.fullmatch(text.casefold().strip().translate(str.maketrans("íéñ", "ien")))
    if not written or written[2] not in UNIT_OF_WORD or written[2] in ("j", "g"):  # a year in German, and a gram
        return None
    unit = UNIT_OF_WORD[written[2]]
    days = float(written[1]) * DAYS_IN[unit]
    return float(round(days)) if unit in MONTHS_IN else days


def needs_calendar(steps: Sequence[Step]) -> bool:
    """Whether the wait depends on where in its week or month the first day falls."""
    return not all(isinstance(step, Period) for step in steps)


def mean_days(steps: Sequence[Step]) -> float:
    """The wait in whole days, on average over the days on which it could start."""
    total = 0
    day_of_month: int | None = None  # known once a step has landed on a fixed day
    for step in steps:
        wait = mean_wait(step, day_of_month)
        total += wait
        day_of_month = day_reached(step, day_of_month, wait)
    return float(total)


def mean_wait(step: Step, day_of_month: int | None) -> int:
    match step:
        case Period(count, unit):
            return round(count * DAYS_IN[unit])
        case EndOf("month") if day_of_month:
            return TRADE_MONTH - day_of_month
        case StartOf("month") if day_of_month:
            return 1 - day_of_month
        case EndOf(unit):
            return MEAN_WAIT[unit]
        case StartOf(unit):
            return -MEAN_WAIT[unit]
        case NextDayOfMonth(day):
            return (min(day, TRADE_MONTH) - day_of_month - 1) % TRADE_MONTH + 1 if day_of_month else MEAN_WAIT["month"]
        case NextWeekday():
            return MEAN_WAIT["week"] + 1


def day_reached(step: Step, day_of_month: int | None, wait: int) -> int | None:
    match step:
        case Period(_, unit) if unit in MONTHS_IN:
            return day_of_month
        case Period() if day_of_month:
            return (day_of_month + wait - 1) % TRADE_MONTH + 1
        case EndOf(unit) if unit in MONTHS_IN:
            return TRADE_MONTH
        case StartOf(unit) if unit in MONTHS_IN:
            return 1
        case NextDayOfMonth(day):
            return min(day, TRADE_MONTH)
    return None


def calendar_days(steps: Sequence[Step], start: date) -> float:
    """The wait from a known day. Raises ValueError or OverflowError where it leaves the calendar."""
    reached = start
    for step in steps:
        reached = date_after(step, reached)
    return float((reached - start).days)


def date_after(step: Step, start: date) -> date:
    match step:
        case Period(count, unit) if unit in MONTHS_IN:
            return day_in_month(start, count * MONTHS_IN[unit], start.day)
        case Period(count, unit):
            return start + timedelta(count * DAYS_IN[unit])
        case EndOf(unit) if unit in MONTHS_IN:
            return day_in_month(start, -start.month % MONTHS_IN[unit], 31)
        case StartOf(unit) if unit in MONTHS_IN:
            return day_in_month(start, -((start.month - 1) % MONTHS_IN[unit]), 1)
        case EndOf(unit):
            return start + timedelta(6 - start.weekday() if unit == "week" else 0)
        case StartOf(unit):
            return start - timedelta(start.weekday() if unit == "week" else 0)
        case NextDayOfMonth(day):
            this_month = day_in_month(start, 0, day)
            return this_month if this_month > start else day_in_month(start, 1, day)
        case NextWeekday(weekday):
            return start + timedelta((weekday - start.isoweekday() - 1) % 7 + 1)


def day_in_month(start: date, months_later: int, day: int) -> date:
    year, months = divmod(start.year * 12 + start.month - 1 + months_later, 12)
    return date(year, months + 1, min(day, monthrange(year, months + 1)[1]))
