"""Demand that is spread over a column for each month, quarter or week."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ....errors import printable
from ...sheets import Line, text_of
from .column import Column, holding
from .currencies import split_currency
from .scales import Scale
from .stated import Stated, stated_in, words_in
from .vocabulary import WITH_UNIT_RANK

# In English, German, French, Spanish, Italian and Dutch, without accents.
MONTH_NAMES = [
    "jan january januar janv janvier ene enero gen gennaio januari",
    "feb february februar fev fevr fevrier febrero febbraio februari",
    "mar march marz mrz maerz mars marzo maart mrt",
    "apr april avr avril abr abril aprile",
    "may mai mayo mag maggio mei",
    "jun june juni juin junio giu giugno",
    "jul july juli juil juillet julio lug luglio",
    "aug august aout ago agosto augustus",
    "sep sept september septembre septiembre set settembre",
    "oct october okt oktober octobre octubre ott ottobre",
    "nov november novembre noviembre",
    "dec december dez dezember decembre dic diciembre dicembre",
]
MONTHS = {name: number for number, names in enumerate(MONTH_NAMES, 1) for name in names.split()}
IN_A_YEAR = {"month": 12, "quarter": 4, "week": 52}
NUMBERED = {"m": "month", "month": "month", "q": "quarter", "qtr": "quarter", "quarter": "quarter"}
NUMBERED |= dict.fromkeys(("w", "wk", "week", "kw"), "week")
# The other words that such a header may have. "Revenue Jan" and "Stock Jan" are no demand.
DEMAND_WORDS = {"demand", "usage", "consumption", "sold", "sales", "forecast", "qty", "quantity", "unit", "units"}
NO_DEMAND_WORDS = {"revenue", "value", "amount", "turnover", "spend", "cost", "price", "margin", "stock", "inventory"}
YEAR = r"(?:19|20)[0-9]{2}"
PATTERNS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:\b(?P<early>{YEAR}) )?\b(?P<name>{'|'.join(MONTHS)})\b(?: (?P<year>{YEAR}|[0-9]{{2}})\b)?",
        rf"(?:\b(?P<early>{YEAR}) )?\b(?P<kind>{'|'.join(NUMBERED)}) (?P<number>[0-9]{{1,2}})\b(?: (?P<year>{YEAR}))?",
        rf"\b(?P<year>{YEAR}) ?(?P<number>0[1-9]|1[0-2]|[1-9])(?: (?:01|28|29|30|31))?\b(?! [0-9])",
        rf"(?<![0-9] )\b(?P<number>0?[1-9]|1[0-2]) (?P<year>{YEAR})\b",
        rf"^(?P<year>{YEAR}) (?P<number>0[1-9]|1[0-2]) [0-3][0-9]$",  # Excel makes a typed Jan-25 the 25th of January
    )
]


class Slot(NamedTuple):
    """One month, quarter or week."""

    kind: str
    order: int  # counted from the year 0, or within its year if the header has none
    rest: Stated  # what else the header says


def slot_of(header: str) -> Slot | None:
    currency, words = split_currency(header)
    text = " ".join(words_in(words))
    for pattern in PATTERNS:
        if match := pattern.search(text):
            parts = match.groupdict()
            kind = NUMBERED.get(parts.get("kind", ""), "month")
            number = MONTHS[parts["name"]] if "name" in parts else int(parts["number"])
            year = int(parts.get("early") or parts["year"] or 0) % 100
            rest = stated_in(f"{text[: match.start()]} {text[match.end() :]}")._replace(currency=currency)
            return Slot(kind, year * IN_A_YEAR[kind] + number, rest)
    return None


def sum_up(series: dict[Column, Slot]) -> None:
    """The latest year of them. Fewer are scaled up to a year, with a warning."""
    kind = next(iter(series.values())).kind
    whole = IN_A_YEAR[kind]
    in_order = sorted(series, key=lambda column: series[column].order)
    for column in in_order[:-whole]:
        column.set_aside(f"it is older than the latest {whole} {kind}s")
    used = in_order[-whole:]
    factor = whole / len(used)
    span = used[0].quoted if len(used) == 1 else f"{used[0].quoted} to {used[-1].quoted}"
    for column in used:
        rest = series[column].rest
        column.field, column.is_summed, column.is_known = "demand_rate", True, True
        column.rank = column.rank if column.is_mapped else WITH_UNIT_RANK
        column.scale = Scale(time_factor=factor, size_factor=rest.scale, unit=rest.unit)
    if len(used) > 1:
        for column in used:
            column.conversion = f"summed over {len(used)} {kind}s, {span}"
    if factor != 1:
        share = f"{len(used)} of a year's {whole} {kind}s"
        used[0].doubt = f"Demand is {factor:.4g} times {span}, which is only {share}. A season would make it wrong."


def doubt_heading(series: dict[Column, Slot], titles: Sequence[Line]) -> None:
    """A heading that spans the months, in the row above them, may say that they are money or stock."""
    first = min((column for column in series if column.is_summed), key=lambda column: column.position)
    start = min(column.position for column in series)
    above = titles[-1].cells if titles else []
    heading = text_of(above[start]) if start < len(above) else ""
    stated = stated_in(heading)
    if stated.currency or stated.scale != 1 or not NO_DEMAND_WORDS.isdisjoint(stated.words):
        doubt = f"The columns under “{printable(heading)}” were read as demand in plain units."
        first.doubt = f"{first.doubt} {doubt}".strip()


def read_series(columns: list[Column], titles: Sequence[Line]) -> None:
    """Unless one column holds the whole of demand. The caller's mapping chooses among several series."""
    mapped = [column for column in holding(columns, "demand_rate") if column.is_mapped]
    candidates = mapped or [column for column in columns if not column.is_known]
    slots = {column: slot for column in candidates if (slot := slot_of(column.header))}
    if mapped:
        only_dated = any(slot.rest.periods for slot in slots.values())  # as in "Annual demand, Jan 2026"
        if len(slots) == len(mapped) and not only_dated:
            sum_up(slots)
        return
    if holding(columns, "demand_rate", "daily_mean"):
        return
    groups: dict[tuple[str, Stated], dict[Column, Slot]] = defaultdict(dict)
    for column, slot in slots.items():
        if DEMAND_WORDS.issuperset(slot.rest.words) and not slot.rest.currency:
            groups[slot.kind, slot.rest][column] = slot
    several = [series for series in groups.values() if len({slot.order for slot in series.values()}) == len(series) > 1]
    several = [series for series in several if any(column.holds_numbers() for column in series)]
    longest = [series for series in several if len(series) == max(map(len, several))]
    if len(longest) == 1:
        sum_up(longest[0])
        doubt_heading(longest[0], titles)
