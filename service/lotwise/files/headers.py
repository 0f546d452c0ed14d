"""Which field a column holds."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from ..cycle import Json
from ..cycle.advice import notice
from ..errors import did_you_mean, invalid, printable
from .fields import ALIASES, FIELDS, IGNORE, NUMBERS
from .sheets import Line, text_of
from .units import PERCENT, UNIT_SUFFIX, check_units


@lru_cache(maxsize=4096)
def key_of(header: str) -> str:
    """Without case, spacing or punctuation."""
    plain = PERCENT.sub("", UNIT_SUFFIX.sub("", unicodedata.normalize("NFKC", header[:200])))
    return "".join(filter(str.isalnum, plain.casefold()))


KNOWN = {
    key_of(name): (field, rank)
    for field in FIELDS
    for rank, name in enumerate([field, *(ALIASES[field].split(", ") if field in ALIASES else ())])
}


class Column(NamedTuple):
    position: int
    header: str
    field: str  # "" if it is only carried along
    in_percent: bool = False


def check_field(name: str, option: str) -> str:
    if key_of(name) not in KNOWN:
        hint = did_you_mean(name, FIELDS) or "use a parameter or constraint name"
        raise invalid(option, f"{printable(name)} is not a field; {hint}")
    return KNOWN[key_of(name)][0]


class Names:
    """The known names, and the caller's own, which rank above them."""

    def __init__(self, mapped: Mapping[str, str]) -> None:
        self.mapped = {key_of(header): header for header in mapped}
        self.known = KNOWN | {
            key_of(header): ("" if field == IGNORE else check_field(field, "column"), -1)
            for header, field in mapped.items()
        }

    def score(self, line: Line) -> int:
        return len({key_of(cell) for cell in line.cells if isinstance(cell, str)} & self.known.keys())

    def columns(self, line: Line, width: int) -> tuple[list[Column], list[Json]]:
        headers = [text_of(cell) for cell in line.cells] + [""] * (width - len(line.cells))
        keys = [key_of(header) for header in headers]
        for key, header in self.mapped.items():
            if key not in keys:
                hint = did_you_mean(header, headers) or f"the headers are {printable(', '.join(headers), 300)}"
                raise invalid("column", f"the file has no column “{printable(header)}”; {hint}")
        winners: dict[str, tuple[int, int]] = {}
        for rank, position, field in sorted(
            (self.known[k][1], i, self.known[k][0]) for i, k in enumerate(keys) if k in self.known
        ):
            if field and winners.setdefault(field, (rank, position)) != (rank, position) and winners[field][0] == rank:
                raise invalid("", f"two columns hold {field}, the second “{printable(headers[position])}”; remove one")
        fields = {position: field for field, (_, position) in winners.items()}
        columns = [
            Column(i, header or f"column {i + 1}", fields.get(i, ""), bool(PERCENT.search(header)))
            for i, header in enumerate(headers)
        ]
        check_units({column.field: column.header for column in columns if column.field})
        return columns, self.about_unused(columns)

    def about_unused(self, columns: list[Column]) -> list[Json]:
        used = {column.field: column.header for column in columns if column.field}
        unused = [column.header for column in columns if not column.field]
        warnings = []
        for header in unused:
            key, shown = key_of(header), printable(header)
            field, _ = self.known.get(key, (None, 0))
            if field:
                message = f"“{shown}” could also be {field}, which was read from “{printable(used[field])}”."
                warnings.append(notice("rival_column", message))
            elif field is None and (meant := near_miss(header, used)):
                unit = f" It must be in {NUMBERS[meant].unit}." if meant in NUMBERS and NUMBERS[meant].unit else ""
                message = f"The column “{shown}” was not used; did you mean {meant}?{unit} If so, rename it or map it."
                warnings.append(notice("misspelt_column", message))
        if unused:
            listed = ", ".join(f"“{printable(header)}”" for header in unused[:30])
            warnings.append(notice("unused_columns", f"Not used, only carried along: {listed}."))
        return warnings


def near_miss(header: str, used: Mapping[str, str]) -> str:
    free = {name: field for name, (field, _) in KNOWN.items() if field not in used and len(name) > 4}
    for key in (key_of(header), key_of(re.split(r"[(\[]", header)[0])):
        close = get_close_matches(key, list(free), 1, 0.8) or [name for name in free if len(name) > 9 and name in key]
        if close:
            return free[close[0]]
    return "demand_rate" if "demand_rate" not in used and re.search("demand|usage", header, re.IGNORECASE) else ""
