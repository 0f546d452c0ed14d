"""The units that a text states: a header such as "AvgMonthlyUsage", or the "€/100" beside a number."""

import re
import unicodedata
from functools import lru_cache
from math import prod
from typing import NamedTuple

from lotwise_schemas.base import DAYS_PER_YEAR

from ....terms.durations import DAYS_IN, UNIT_OF_WORD
from ....terms.units import MEASURES, singular
from .currencies import split_currency
from .names import NAMES


class Period(NamedTuple):
    name: str
    days: float
    assumption: str = ""  # what its length rests on, if the text does not settle it


WORKING_DAY = Period("working day", 7 / 5, "a week was taken to have five working days")
DAY, WEEK, MONTH, QUARTER, YEAR = (Period(name, days) for name, days in DAYS_IN.items())
# What headers say beyond the words of a duration.
MORE_PERIOD_WORDS = {
    Period("hour", 1 / 24): "hour hours hourly hr hrs",
    DAY: "daily dly taglich tages",
    WEEK: "weekly wkly pw wo wochentlich",
    Period("fortnight", 14): "fortnight fortnights fortnightly",
    MONTH: "monthly mthly mnth mon pcm monatlich mensuel mensuelle mensual mensile",
    QUARTER: "quarterly qtr qtrs qtrly quartals",
    YEAR: "yearly annual annually annualised annualized annum ann pa ltm ttm jahrlich jahres annuel annuelle anual",
}
PERIODS = {word: Period(unit, DAYS_IN[unit]) for word, unit in UNIT_OF_WORD.items() if len(word) > 1}
PERIODS |= {word: period for period, words in MORE_PERIOD_WORDS.items() for word in words.split()}
# These are periods only after a count, or where nothing but a length of time is expected.
LETTERS = {"d": DAY, "w": WEEK, "m": MONTH, "q": QUARTER, "y": YEAR, "h": PERIODS["hour"]}
COUNTS = {"two": 2, "three": 3, "four": 4, "six": 6, "twelve": 12, "hundred": 100, "thousand": 1000}
SCALES = {"000": 1e3, "k": 1e3, "thousand": 1e3, "thousands": 1e3, "tsd": 1e3, "hundreds": 1e2}
SCALES |= {"million": 1e6, "millions": 1e6, "mio": 1e6, "mn": 1e6}
WEEKS_CALLED_A_YEAR = 52
LONGEST_HEADER = 200  # characters that are looked at
AVERAGES = {"avg", "average", "mean", "av", "ave"}
FILLERS = AVERAGES | {"(", ")", "/", "in", "per", "of", "calendar", "cal", "total", "lcy"}
FILLERS |= {"est", "estimated", "expected"}

CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
TOKEN = re.compile(r"[0-9]+|[^\W\d_]+|[()/%]")
THOUSANDS_MARK = re.compile(r"(?<=[0-9])[,.' ](?=000)")
PER_ANNUM = re.compile(r"\bp[./] ?a\b\.?")
COUNT = rf"[1-9][0-9]{{0,6}}|{'|'.join(COUNTS)}"
# These match in a text whose every token has a space on each side.
PERCENT = re.compile(r" (?:%|pct|percent)(?= )")
WORKING_DAYS = re.compile(
    r" (?:(?:working|work|wrk|business|bus|biz|trading) days?|workdays?|weekdays?|wd|bd|arbeitstagen?|werktagen?"
    r"|jours ouvres|dias (?:habiles|laborables)|giorni lavorativi)(?= )"
)
SPAN = re.compile(
    rf"(?: (?:last|past|next|trailing|rolling|l))? (?P<count>{COUNT}) (?P<unit>{'|'.join([*PERIODS, *LETTERS])})(?= )"
)
ONE_PERIOD = re.compile(rf"(?: a)? (?P<unit>{'|'.join(PERIODS)})(?= )| (?:per|/) (?P<letter>[dwy])(?= )")
PER_COUNT = re.compile(rf" (?:per|/|pro|je) (?P<count>{COUNT})(?= )")
SCALE = re.compile(rf"(?: x 1000| (?P<word>{'|'.join(SCALES)})(?: s)?)(?= )")
THE_UNIT_ITSELF = re.compile(r" (?:per|/|in|\() (?:stock |base )?(?:units?|item|qty)(?= )")
SET_APART = re.compile(r" (?:per|/|in|\()(?: (?:per|/|in|\())* (?P<unit>(?:purchase |order )?[^\W\d]+)(?= )")


class Stated(NamedTuple):
    words: tuple[str, ...] = ()  # the rest of the text, which names the field
    percent: bool = False
    currency: str = ""
    periods: tuple[Period, ...] = ()  # more than one is a contradiction
    scale: float = 1.0  # 1000 for "(000s)"
    per: float = 1.0  # 100 for "per 100"
    unit: str = ""  # a word that stands where a unit of the goods would, whether or not it is one


def plain(text: str) -> str:
    """In lower case and without accents, with camel case spaced out."""
    spaced = CAMEL.sub(" ", text[:LONGEST_HEADER].replace("UoM", "Uom")).casefold()
    letters = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    bracketed = letters.replace("[", "(").replace("]", ")").replace("(s)", "s")
    return PER_ANNUM.sub(" pa ", THOUSANDS_MARK.sub("", bracketed))


def tokens_of(text: str) -> list[str]:
    return TOKEN.findall(plain(text))


@lru_cache(maxsize=1024)
def words_in(text: str) -> tuple[str, ...]:
    return tuple(token for token in tokens_of(text) if token.isalnum())


# The words into which a header without spaces or camel case may be split, as AVGMONTHLYUSAGE and Monatsbedarf are.
PARTS_OF_WORDS = {word for row in NAMES for word in re.findall("[a-z]+", row.labels.casefold()) if len(word) > 2}
PARTS_OF_WORDS |= {word for word in (*PERIODS, *AVERAGES) if len(word) > 2}
PARTS_OF_WORDS |= {"in", "kg", "mo", "wk", "yr", "last", "working", "business", "weekdays", "workdays", "holding"}
PARTS_OF_WORDS |= {"bedarf", "verbrauch", "absatz", "menge", "lieferzeit"}
LONGEST_WORD = 40


@lru_cache(maxsize=4096)
def split_up(word: str) -> tuple[str, ...] | None:
    """Into known words, the longest first, or None if it is not made of them."""
    if word in PARTS_OF_WORDS:
        return (word,)
    for end in range(len(word) - 2, 1, -1) if len(word) <= LONGEST_WORD else ():
        if word[:end] in PARTS_OF_WORDS and (rest := split_up(word[end:])):
            return word[:end], *rest
    return None


def count_of(word: str) -> int:
    return COUNTS.get(word) or int(word)


def span_of(match: re.Match[str], is_average: bool) -> Period:
    count, unit = count_of(match["count"]), (PERIODS | LETTERS)[match["unit"]]
    days = DAYS_PER_YEAR if (count, unit) == (WEEKS_CALLED_A_YEAR, WEEK) else round(count * unit.days, 9)
    name = f"{count} {unit.name}s" if count > 1 else unit.name
    return Period(name, days, f"it was taken as the total of {name}, not as an average" if is_average else "")


class Scanner:
    """Takes each kind of phrase out of a text in turn."""

    def __init__(self, tokens: list[str]) -> None:
        self.text = f" {' '.join(tokens)} "

    def take(self, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        found = list(pattern.finditer(self.text))
        self.text = pattern.sub(" ·", self.text)  # the dot keeps the words on either side from meeting
        return found


def take_periods(scanner: Scanner, is_average: bool) -> tuple[Period, ...]:
    """In "monthly usage, last 12 months" the span says only how the average was taken."""
    working = [WORKING_DAY for _ in scanner.take(WORKING_DAYS)]
    spans = [span_of(match, is_average) for match in scanner.take(SPAN)]
    single = [(PERIODS | LETTERS)[match["unit"] or match["letter"]] for match in scanner.take(ONE_PERIOD)]
    if working:
        single = [period for period in single if period != DAY]
    return tuple(dict.fromkeys(working + single or spans))


@lru_cache(maxsize=8192)
def stated_in(text: str, in_cell: bool = False) -> Stated:
    currency, rest = split_currency(text, in_cell)
    tokens = [part for token in tokens_of(rest) for part in split_up(token) or [token]]
    scanner = Scanner(tokens)
    percent = bool(scanner.take(PERCENT))
    periods = take_periods(scanner, is_average=not AVERAGES.isdisjoint(tokens))
    scanner.text = PER_COUNT.sub(r"\g<0> per", scanner.text)  # the unit of "per 100 kg" follows its count
    per = [count_of(match["count"]) for match in scanner.take(PER_COUNT)]
    scales = [SCALES[match["word"] or "000"] for match in scanner.take(SCALE)]
    scanner.take(THE_UNIT_ITSELF)
    units = [match["unit"] for match in scanner.take(SET_APART) if match["unit"] not in FILLERS]
    words = [word for word in scanner.text.split() if word not in FILLERS and word != "·"]
    if len(words) > 1 and not units and is_weight_or_volume(words[-1]):  # pack_size_g
        units.append(words.pop())
    words += units[1:]
    return Stated(tuple(words), percent, currency, periods, prod(scales), prod(per), units[0] if units else "")


def is_weight_or_volume(word: str) -> bool:
    return singular(word) in MEASURES and MEASURES[singular(word)].dimension in ("weight", "volume")
