"""What the readers of XLSX, XLS and ODS have in common."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from .cells import Cell, Unreadable

LAST_ROW = 1 << 20  # of a sheet, in Excel and LibreOffice
NOT_CALCULATED = Unreadable(
    "is a formula that was never calculated; open the workbook in a spreadsheet, recalculate it and save it again"
)


class Merge(NamedTuple):
    """A cell that is merged down over several rows, all counted from 1."""

    column: int
    top: int
    bottom: int


class Worksheet(NamedTuple):
    """A visible sheet."""

    title: str
    rows: Callable[[], Iterator[tuple[int, list[Cell]]]]  # each with its number, from the top at every call
    merges: Callable[[], list[Merge]]
