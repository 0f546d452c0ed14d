"""The listed items, which the lines of the other files are matched to, and what reading has to say about each."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from lotwise_schemas import Notice

from ...errors import LotwiseError, invalid, printable
from .names import key_of

ODOO_LABEL = re.compile(r"\[([^\]]+)\] .*")  # "[MILK-1L] Whole milk"
WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:\.0+)?")
MARKUP = re.compile(r"<[^<>]*>|&\w+;|\x1b\[[0-9;]*m")  # of HTML, and of a terminal
NAMED_IN_A_NOTE = 10


@dataclass
class Item:
    """One item in one place, while its body is being filled in."""

    id: str
    body: dict[str, Any]
    position: int  # in the item list
    row: int
    warehouse: str = ""
    name: str = ""
    supplier: str = ""
    currency: str = ""  # of its prices, if the item list names one
    stock_unit: str = ""
    purchase_unit: str = ""
    purchase_size: float = 1.0  # in stock units
    other_columns: dict[str, str] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    error: LotwiseError | None = None
    supplier_names: set[str] = field(init=False)  # loosely. The suppliers file may add its id or its name

    def __post_init__(self) -> None:
        self.supplier_names = {loosely(self.supplier)}

    def warn(self, code: str, message: str) -> None:
        if (notice := Notice(code=code, message=message)) not in self.warnings:
            self.warnings.append(notice)

    def fail(self, file: str, message: str) -> None:
        self.error = self.error or invalid(file, message)


def loosely(text: str) -> str:
    """Without what a spreadsheet or a typist changes: case, spacing, leading zeros and a closing ".0"."""
    bare = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).removeprefix("=").strip("'\"")
    number = WHOLE_NUMBER.fullmatch(bare)
    return number[1] if number else bare


def code_in(text: str) -> str:
    label = ODOO_LABEL.fullmatch(text)
    return loosely(label[1] if label else text)


def is_within(place: str, warehouse: str) -> bool:
    """Odoo's "WH/Stock/Shelf 1" is within "WH"."""
    return f"{loosely(place)}/".startswith(f"{loosely(warehouse)}/")


def some_of(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(f"“{printable(name, 40)}”" for name in distinct[:NAMED_IN_A_NOTE])
    return shown + (f" and {len(distinct) - NAMED_IN_A_NOTE:,} more" if len(distinct) > NAMED_IN_A_NOTE else "")


class Catalogue:
    def __init__(self, items: Sequence[Item]) -> None:
        self.items = items
        self.by_id = self.indexed(lambda item: item.id)
        self.by_code = self.indexed(lambda item: code_in(item.id))
        self.by_name = self.indexed(lambda item: loosely(item.name))
        self.by_letters = self.indexed(lambda item: key_of(item.id))

    def indexed(self, key: Callable[[Item], str]) -> dict[str, list[int]]:
        index = defaultdict(list)
        for position, item in enumerate(self.items):
            index[key(item)].append(position)
        index.pop("", None)
        return dict(index)

    def warn_all(self, code: str, message: str) -> None:
        for item in self.items:
            item.warn(code, message)

    def named(self, text: str) -> list[int]:
        """The items with this id, one for each warehouse. A loose match must fit one id alone."""
        if text in self.by_id:
            return self.by_id[text]
        found = self.by_code.get(code_in(text)) or self.by_name.get(loosely(text), [])
        return found if len({self.items[position].id for position in found}) == 1 else []

    def resembling(self, text: str) -> list[int]:
        """The items whose id differs from this only in punctuation, accents or markup, which is too little to match."""
        return self.by_letters.get(key_of(MARKUP.sub("", text[:200])), [])

    def at(self, positions: Iterable[int], place: str) -> list[int]:
        """Those of the items that a line from this place may belong to. The most exact warehouse wins."""
        if not place:
            return list(positions)
        found = [at for at in positions if not self.items[at].warehouse or is_within(place, self.items[at].warehouse)]
        longest = max((len(self.items[at].warehouse) for at in found), default=0)
        return [at for at in found if len(self.items[at].warehouse) == longest]
