"""Which field a header names, seen by itself."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ....errors import did_you_mean, invalid, printable
from ....terms.units import is_pack
from ...sheets import Line
from ..fields import ALL_FIELDS, FieldSet
from . import names
from .currencies import CODE
from .names import Trait
from .scales import Inconvertible, scale_of
from .stated import LONGEST_HEADER, Stated, stated_in

IGNORE = "ignore"
# What a known name may have after it: "Unit cost (EUR)" and "Holding rate, %".
CURRENCY_SUFFIX = re.compile(rf"[(\[]\s*(?:in )?(?:{CODE.pattern}|[$€£¥]|LCY|units)\s*[)\]]")
PERCENT_SUFFIX = re.compile(r"(?:\bin\s*)?%|(?<![a-z])(?:pct|percent)$", re.IGNORECASE)
PATH_SEPARATOR = re.compile(r"/|(?<=[a-z])\.(?=[a-z])")
COUNTING_WORDS = {"unit", "units", "qty", "quantity", "pcs", "each"}
# Ranks, of which the lowest wins. A field's own name is 0, and its other names count up from there.
MAPPED_RANK, VENDOR_PRICE_RANK, WITH_UNIT_RANK, WITHOUT_PERIOD_RANK = -3000, -2000, 1000, 2000


class Meaning(NamedTuple):
    field: str  # "" for a column that the caller said to ignore
    rank: int
    traits: Trait = Trait.NONE


@lru_cache(maxsize=4096)
def key_of(header: str) -> str:
    """Without case, spacing or punctuation."""
    plain = PERCENT_SUFFIX.sub("", CURRENCY_SUFFIX.sub("", unicodedata.normalize("NFKC", header[:LONGEST_HEADER])))
    return "".join(filter(str.isalnum, plain.casefold()))


def keys_of(labels: str) -> list[str]:
    return [key_of(label) for label in labels.split(", ")]


def by_key(table: Iterable[names.Names], shared: Trait = Trait.NONE) -> dict[str, Meaning]:
    listed = ((key, row) for row in table for key in keys_of(row.labels))
    return {key: Meaning(row.field, rank, row.traits | shared) for rank, (key, row) in enumerate(listed, 1)}


OWN_TRAITS = {"unit_cost": Trait.PER_STOCK_UNIT, "discount": Trait.IN_PERCENT | Trait.WHOSE_UNCLEAR | Trait.IF_NUMBERS}
OWN_TRAITS |= {"stock": Trait.IF_NUMBERS, "price_break": Trait.IF_NUMBERS}
KNOWN = by_key(names.NAMES) | {key_of(name): Meaning(name, 0, OWN_TRAITS.get(name, Trait.NONE)) for name in ALL_FIELDS}
IN_VENDOR_TABLE = by_key(names.VENDOR_TABLE_NAMES, Trait.IN_VENDOR_TABLE)
PRODUCT_RELATIONS, VENDOR_TABLES = set(keys_of(names.PRODUCT_RELATIONS)), set(keys_of(names.VENDOR_TABLES))
NAME_OF_RELATION = set(keys_of(names.NAME_OF_RELATION))


def path_of(header: str) -> list[str]:
    """The keys of "Product Template/Suppliers/Lead Time", from the product on."""
    path = [key_of(step) for step in PATH_SEPARATOR.split(header)]
    while len(path) > 1 and path[0] in PRODUCT_RELATIONS:
        path.pop(0)
    return path


def is_of_another_table(header: str) -> bool:
    """Such as seller_ids/id or categ_id/name, but not "Cost/unit"."""
    path = path_of(header)
    return len(path) > 1 and (path[0] in VENDOR_TABLES or path[0].endswith(("id", "ids")))


def meaning_of_path(header: str) -> Meaning | None:
    path, table = path_of(header), KNOWN
    if len(path) > 1 and path[0] in VENDOR_TABLES:
        path, table = path[1:], IN_VENDOR_TABLE
    meaning = table.get("".join(path))
    if not meaning and len(path) > 1 and path[-1] in NAME_OF_RELATION:
        named = table.get("".join(path[:-1]))
        if named and (named.field not in ALL_FIELDS or not ALL_FIELDS[named.field].number):
            return named._replace(rank=named.rank + WITH_UNIT_RANK)
    return meaning


def with_pack_as_unit(stated: Stated) -> Stated:
    """In "Case Cost" the unit stands among the other words."""
    packs = [word for word in stated.words if is_pack(word)]
    if stated.unit or len(packs) != 1:
        return stated
    return stated._replace(words=tuple(word for word in stated.words if word != packs[0]), unit=packs[0])


def fits(stated: Stated, meaning: Meaning) -> bool:
    """Whether the field has a use for every unit that the header states, and the header states what it must."""
    field = ALL_FIELDS.get("unit_cost" if meaning.field == names.BARE_PRICE else meaning.field)
    if not field or not field.number:
        return False
    try:
        scale = scale_of(stated, field)
    except Inconvertible:
        return False
    if Trait.NEEDS_PERIOD in meaning.traits and not scale.period:
        return False
    return scale.is_complete and (field.number.share or not stated.percent)


def meaning_with_units(header: str) -> tuple[Meaning, Stated] | None:
    """Of a known name with units around it, as in "AvgMonthlyUsage" or "Cost per 100"."""
    for stated in (stated_in(header), with_pack_as_unit(stated_in(header))):
        without_counts = [word for word in stated.words if word not in COUNTING_WORDS]
        for key in ("".join(stated.words), "".join(without_counts), "".join(stated.words) + "days"):
            meaning = KNOWN.get(key)
            if meaning and key.endswith("days"):  # "Min cycle (weeks)"
                meaning = meaning._replace(traits=meaning.traits | Trait.NEEDS_PERIOD)
            if meaning and fits(stated, meaning):
                return Meaning(meaning.field, meaning.rank + WITH_UNIT_RANK, meaning.traits | Trait.IF_NUMBERS), stated
    return None


@lru_cache(maxsize=4096)
def recognise(header: str, unit: str = "") -> tuple[Meaning, Stated] | None:
    """`unit` is what a row of units has under the header."""
    whole = f"{header} ({unit})" if unit else header
    meaning = KNOWN.get(key_of(header)) or meaning_of_path(header)
    if not meaning or Trait.NEEDS_PERIOD in meaning.traits:
        return None if is_of_another_table(header) else meaning_with_units(whole)
    stated = stated_in(whole)  # a known name's own words are no unit of the goods
    return meaning, stated._replace(words=(), unit=stated_in(f"({unit})").unit)


def meaning_without_period(header: str) -> tuple[Meaning, Stated] | None:
    """Of a name such as "Shelf Life", whose cells may give the period that it lacks."""
    if meaning := KNOWN.get(key_of(header)):
        traits = meaning.traits | Trait.LACKS_PERIOD
        return Meaning(meaning.field, meaning.rank + WITHOUT_PERIOD_RANK, traits), stated_in(header)._replace(words=())
    return None


def field_named(name: str, option: str, fields: FieldSet) -> str:
    """The field that an option names, by any of its names."""
    meaning = KNOWN.get(key_of(name)) or meaning_of_path(name)
    field = meaning.field if meaning and Trait.NEEDS_PERIOD not in meaning.traits else ""
    field = "min_order_quantity" if field == names.BARE_MINIMUM else field
    if field not in fields.fields:
        hint = did_you_mean(name, fields.fields) or "use a parameter or constraint name"
        raise invalid(option, f"{printable(name)} is not a field; {hint}")
    return field


class Vocabulary:
    """The known names, and the caller's own, which rank above them."""

    def __init__(self, mapped: Mapping[str, str], fields: FieldSet) -> None:
        self.mapped_headers = list(mapped)
        self.mapped = {
            key_of(header): Meaning("" if field == IGNORE else field_named(field, "column", fields), MAPPED_RANK)
            for header, field in mapped.items()
        }

    def score(self, line: Line) -> int:
        texts = {key_of(cell): cell for cell in line.cells if isinstance(cell, str)}
        return sum(key in self.mapped or bool(key and recognise(text)) for key, text in texts.items())

    def meaning(self, header: str, unit: str) -> tuple[Meaning, Stated] | None:
        mapped, known = self.mapped.get(key_of(header)), recognise(header, unit)
        if not mapped:
            return known or meaning_without_period(header)
        if known and known[0].field == mapped.field:  # naming the field settles what it is, but not its unit
            traits = known[0].traits & ~(Trait.IF_NUMBERS | Trait.IF_TERMS | Trait.WHOSE_UNCLEAR)
            return mapped._replace(traits=traits), known[1]
        return mapped, stated_in(f"{header} ({unit})" if unit else header)

    def check_mapped(self, headers: list[str]) -> None:
        keys = set(map(key_of, headers))
        for header in self.mapped_headers:
            if key_of(header) not in keys:
                hint = did_you_mean(header, headers) or f"the headers are {printable(', '.join(headers), 300)}"
                raise invalid("column", f"the file has no column “{printable(header)}”; {hint}")
