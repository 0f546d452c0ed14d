"""A file's cells, whatever its format."""

from typing import NamedTuple, TypeAlias

from ..cycle import Json
from ..errors import too_large
from ..runtime.settings import Settings

HEADER_SEARCH = 50  # the header is among this many first rows that are not empty
MAX_COLUMNS = 1000
CELLS_PER_ITEM = 200


class Unreadable(str):
    """A cell that holds no usable value. The text says why."""


class Share(float):
    """A workbook's number that is shown as a percentage."""


Cell: TypeAlias = str | float


class Line(NamedTuple):
    number: int  # as a spreadsheet counts rows
    cells: list[Cell]
    problem: str = ""  # why the whole row cannot be read


class Sheet(NamedTuple):
    lines: list[Line]  # without the empty ones
    delimiter: str  # "" for a workbook
    warnings: list[Json]


def check_cells(count: int, settings: Settings) -> None:
    if count > CELLS_PER_ITEM * (settings.max_items + HEADER_SEARCH):
        raise too_large("", "the file has too many cells; remove columns, or split it", "max_items")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return "" if isinstance(cell, Unreadable) else cell
    return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e21 else repr(cell)
