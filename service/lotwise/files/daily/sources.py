"""Open a file, find its header, and hand on the columns that are needed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from lotwise_schemas import Notice

from ...errors import LotwiseError
from ...runtime.settings import Settings
from ..sheets import Line, Score, Table, is_workbook, open_text, read_sheet, table_of
from ..sheets.delimited import read_delimited
from ..sheets.layout import NO_ROWS, header_position
from .columns import Grid, coded

LONG_TEXT = 4_000_000  # bytes: from here on, Polars repays the time that it takes to load
MAX_LINES = 20_000_000
MAX_WORKBOOK_ROWS = 1_048_576  # Excel's own limit
SAMPLE_LINES = 50


class Source(NamedTuple):
    header: Line
    sample: list[Line]  # the first lines under the header
    delimiter: str
    warnings: list[Notice]
    # Takes the positions of the columns that are needed, and of those among them that hold dates.
    read: Callable[[Sequence[int], Sequence[int]], Grid]


def grid_of(table: Table, positions: Sequence[int], date_positions: Sequence[int]) -> Grid:
    columns = table.columns()
    rows = np.array([line.number for line in table.lines], np.int32)
    return Grid(rows, [coded(columns[at]) for at in positions], coded(line.problem for line in table.lines))


def open_source(data: bytes, score: Score, advice: str, encoding: str, settings: Settings) -> Source:
    """A header with nothing under it is a table too, such as the open orders on a day with none."""
    if is_workbook(data):
        sheet = read_sheet(data, score, settings, max_rows=MAX_WORKBOOK_ROWS)
    elif len((text := open_text(data, score, encoding)).utf8) < LONG_TEXT:
        sheet = read_delimited(text, MAX_WORKBOOK_ROWS)
    else:
        from .long_text import read_long_text  # loads Polars

        position = header_position(text.head, score, advice)
        header, sample = text.head[position], text.head[position + 1 : -1]  # the head may end in half a line
        return Source(header, sample, text.delimiter, text.warnings, partial(read_long_text, text, header, MAX_LINES))
    try:
        table = table_of(sheet, score, MAX_WORKBOOK_ROWS, advice)
    except LotwiseError as error:
        if error.message != NO_ROWS:
            raise
        table = Table(sheet.lines[header_position(sheet.lines, score, advice)], [], sheet.delimiter, sheet.warnings)
    return Source(table.header, table.lines[:SAMPLE_LINES], table.delimiter, table.warnings, partial(grid_of, table))
