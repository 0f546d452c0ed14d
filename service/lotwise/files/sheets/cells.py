"""A file's cells, whatever its format."""

from collections.abc import Callable
from datetime import datetime, time
from typing import NamedTuple, TypeAlias

from lotwise_schemas import Notice

from ...errors import too_large

HEADER_SEARCH = 50  # the header is among this many first rows that are not empty
MAX_COLUMNS = 16_384  # as in Excel
CELLS_PER_ROW = 200  # on average, over the rows that a file may have
LONGEST_IN_FULL = 1e21  # a larger whole number is written with an exponent
SHARE = "share"  # the unit of a number that a workbook stores as 0.25 and shows as 25%


class Unreadable(str):
    """A cell that holds no usable value. The text says why."""


class Formatted(NamedTuple):
    """A workbook's number whose format says more than its value does."""

    value: float
    unit: str  # SHARE, or the words and signs shown beside the digits
    label: str = ""  # the digits as an id, such as 012-345, where the format pads or splits them


Cell: TypeAlias = str | float | datetime | Formatted  # an empty cell is ""; a text file has only text


class Line(NamedTuple):
    number: int  # as a spreadsheet counts rows
    cells: list[Cell]
    problem: str = ""  # why the whole row cannot be read


class Sheet(NamedTuple):
    lines: list[Line]  # without the empty ones
    delimiter: str  # "" for a workbook
    warnings: list[Notice]


# How much a line looks like the header, such as the number of its cells that are known names. The highest score picks
# the delimiter, the worksheet and the header row.
Score: TypeAlias = Callable[[Line], int]


def check_cells(count: int, max_rows: int) -> None:
    if count > CELLS_PER_ROW * (max_rows + HEADER_SEARCH):
        raise too_large("", "the file has too many cells; remove columns, or split it", "max_items")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return "" if isinstance(cell, Unreadable) else cell
    if isinstance(cell, Formatted):
        return cell.label or text_of(cell.value)
    if isinstance(cell, datetime):
        return str(cell.date() if cell.time() == time() else cell)
    return f"{cell:.0f}" if cell.is_integer() and abs(cell) < LONGEST_IN_FULL else repr(cell)
