"""Days of the week as people list them: "mon wed fri", "Mo-Fr", "Tue/Thu" or "daily"."""

import re
from itertools import pairwise

from lotwise_schemas.daily.values import Weekday

from ..headers.stated import tokens_of

WEEK = tuple(day.value for day in Weekday)
# In English, German, French, Spanish and Italian, without accents. Any start of a name that fits one day will do.
NAMES = [
    "mondays montag lundi lunes lunedi",
    "tuesdays dienstag mardi martes martedi",
    "wednesdays weds mittwoch mercredi miercoles mercoledi",
    "thursdays donnerstag jeudi jueves giovedi",
    "fridays freitag vendredi viernes venerdi",
    "saturdays samstag samedi sabado sabato",
    "sundays sonntag dimanche domingo domenica",
]
GROUPS = {
    "daily": WEEK,
    "all": WEEK,
    "every day": WEEK,
    "weekdays": WEEK[:5],
    "weekend": WEEK[5:],
    "weekends": WEEK[5:],
}
GERMAN = {"di": 1, "do": 3}  # which also start a Sunday elsewhere
THROUGH = re.compile(r"\s*(?:[-–—]|\.\.|\b(?:to|through|thru|bis)\b)\s*", re.IGNORECASE)
JOINING_WORDS = {"and", "und", "et", "y", "e", "/"}


def day_of(word: str) -> int | None:
    days = {day for day, names in enumerate(NAMES) for name in names.split() if name.startswith(word)}
    return GERMAN.get(word, days.pop() if len(days) == 1 and len(word) > 1 else None)


def read_weekdays(text: str) -> tuple[str, ...] | None:
    """In the order of the week, or None if the text is not such a list. "Mon-Wed-Fri" lists three days."""
    if text.casefold() in GROUPS:
        return GROUPS[text.casefold()]
    parts = [[day_of(word) for word in tokens_of(part) if word not in JOINING_WORDS] for part in THROUGH.split(text)]
    lists = [[day for day in part if day is not None] for part in parts]
    if lists != parts or not all(lists):
        return None
    days = {day for part in lists for day in part}
    is_plain_list = len(lists) > 2 and all(len(part) == 1 for part in lists)
    for before, after in () if is_plain_list else pairwise(lists):
        days |= {(before[-1] + step) % len(WEEK) for step in range((after[0] - before[-1]) % len(WEEK))}
    return tuple(WEEK[day] for day in sorted(days))
