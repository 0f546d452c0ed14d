"""Open a file, find its header, and hand on the columns that are needed."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from lotwise_schemas import Notice

from ...errors import LotwiseError
from ...runtime.settings import Settings
from ..sheets import Line, Score, Sheet, Table, is_workbook, likely_sheets, open_text, table_of
from ..sheets.delimited import read_delimited
from ..sheets.layout import NO_ROWS, header_position
from .columns import Grid, coded
from .names import NAMES, Kind, key_of

LONG_TEXT = 4_000_000  # bytes: from here on, Polars repays the time that it takes to load
MAX_LINES = 20_000_000
MAX_WORKBOOK_ROWS = 1_048_576  # Excel's own limit
SAMPLE_LINES = 50
MAIN_COLUMNS: dict[Kind, str] = {
    "sales": "date, id, quantity",
    "stock": "id, quantity, expires",
    "open_orders": "id, quantity, due",
    "suppliers": "id, ordering_cost, lead_time_days",
    "calendar": "date, type, id",
}
FILE_TITLES = {key_of(kind) for kind in ("items", *NAMES)}


class Source(NamedTuple):
    header: Line
    sample: list[Line]  # the first lines under the header
    delimiter: str
    warnings: list[Notice]
    # Takes the positions of the columns that are needed, and of those among them that hold dates.
    read: Callable[[Sequence[int], Sequence[int]], Grid]
    title: str = ""  # of a worksheet
    other_sheets: Mapping[str, Callable[[], "Source"]] = {}  # that may be tables too, by title


def grid_of(table: Table, positions: Sequence[int], date_positions: Sequence[int]) -> Grid:
    columns = table.columns()
    rows = np.array([line.number for line in table.lines], np.int32)
    return Grid(rows, [coded(columns[at]) for at in positions], coded(line.problem for line in table.lines))


def source_of(sheet: Sheet, score: Score, advice: str) -> Source:
    """A header with nothing under it is a table too, such as the open orders on a day with none."""
    try:
        table = table_of(sheet, score, MAX_WORKBOOK_ROWS, advice)
    except LotwiseError as error:
        if error.message != NO_ROWS:
            raise
        table = Table(sheet.lines[header_position(sheet.lines, score, advice)], [], sheet.delimiter, sheet.warnings)
    return Source(table.header, table.lines[:SAMPLE_LINES], table.delimiter, table.warnings, partial(grid_of, table))


def open_workbook(kind: Kind, data: bytes, score: Score, advice: str, settings: Settings) -> Source:
    """One workbook may hold several of a shop's files, each on a sheet that is named for it."""
    sheets = likely_sheets(data, score, MAX_WORKBOOK_ROWS, settings)

    def open_sheet(title: str) -> Source:
        return source_of(sheets[title](), score, advice)._replace(title=title)

    named = [title for title in sheets if key_of(title) == key_of(kind)]
    unnamed = [title for title in sheets if key_of(title) not in FILE_TITLES]
    first, *others = named + unnamed or list(sheets)
    return open_sheet(first)._replace(other_sheets={title: partial(open_sheet, title) for title in others})


def open_source(kind: Kind, data: bytes, score: Score, encoding: str, settings: Settings) -> Source:
    advice = f"name the columns {MAIN_COLUMNS[kind]} and so on, or map them"
    if is_workbook(data):
        return open_workbook(kind, data, score, advice, settings)
    text = open_text(data, score, encoding)
    if len(text.utf8) < LONG_TEXT:
        return source_of(read_delimited(text, MAX_WORKBOOK_ROWS), score, advice)
    from .long_text import read_long_text  # loads Polars

    position = header_position(text.head, score, advice)
    header, sample = text.head[position], text.head[position + 1 : -1]  # the head may end in half a line
    return Source(header, sample, text.delimiter, text.warnings, partial(read_long_text, text, header, MAX_LINES))
