"""A column, and what was decided about it."""

import dataclasses
import re
from collections.abc import Sequence
from datetime import datetime
from itertools import islice

from ....errors import printable
from ...sheets import Cell
from ...sheets.numbers import BLANKS
from .names import Trait
from .scales import Scale
from .stated import Stated
from .vocabulary import MAPPED_RANK

SAMPLE, MOST_SAMPLED = 200, 5000  # distinct cells, and the filled cells among which they are sought
ZEROS = {"0", "0.0", "0,0", "0.00", "0,00", "0%", 0.0}
DATE = re.compile(r"[0-9]{1,4}([-./])(?:[0-9]{1,2}|[A-Za-z]{3})\1[0-9]{2}(?:[0-9]{2})?(?![0-9])")
STARTS_AS_NUMBER = re.compile(r"[^0-9]{0,4}[0-9]")  # after a sign or a currency's code


@dataclasses.dataclass(eq=False)
class Column:
    position: int
    header: str
    cells: Sequence[Cell]
    field: str = ""  # "" if it is only carried along
    rank: int = 0
    traits: Trait = Trait.NONE
    stated: Stated = dataclasses.field(default_factory=Stated)
    scale: Scale = dataclasses.field(default_factory=Scale)
    is_known: bool = False  # its header was understood, though the column may not be used
    is_fallback: bool = False  # another column is tried first
    is_summed: bool = False  # one of a year's months
    is_margin: bool = False  # it has neither a header nor cells, like the edge of a Markdown table
    holds_units: bool = False  # of another column
    units_in: "Column | None" = None  # the column whose units were written into this one's cells
    rival_of: "Column | None" = None  # the column that was read in its place
    conversion: str = ""  # its `scale` in words
    notes: list[str] = dataclasses.field(default_factory=list)  # how it was read, or why it was not
    doubt: str = ""  # a warning for each row that has a value here

    @property
    def quoted(self) -> str:
        return f"“{printable(self.header)}”"

    @property
    def is_mapped(self) -> bool:
        return self.rank == MAPPED_RANK

    def set_aside(self, reason: str) -> None:
        self.field = ""
        self.notes.append(reason)

    def sample(self) -> list[Cell]:
        """Its first distinct cells that are not empty."""
        filled = islice((cell for cell in self.cells if cell != ""), MOST_SAMPLED)
        return [cell for cell in islice(dict.fromkeys(filled), SAMPLE) if not is_blank(cell)]

    def holds_numbers(self) -> bool:
        """Whether most of what it holds looks like numbers rather than dates or remarks. An empty column may."""
        sample = self.sample()
        return 2 * sum(map(looks_like_number, sample)) >= len(sample)


def is_blank(cell: Cell) -> bool:
    """Odoo may write False in any field that is not set."""
    return type(cell) is str and (cell.casefold() in BLANKS or cell.casefold() == "false")


def is_unset(cell: Cell) -> bool:
    return is_blank(cell) or cell in ZEROS


def looks_like_number(cell: Cell) -> bool:
    if type(cell) is str:
        return bool(STARTS_AS_NUMBER.match(cell)) and not DATE.match(cell)
    return not isinstance(cell, datetime)


def holding(columns: Sequence[Column], *fields: str) -> list[Column]:
    return [column for column in columns if column.field in fields]
