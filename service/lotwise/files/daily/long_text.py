"""Split a long text file with Polars, a block at a time, so that memory holds little more than the file.

A block that breaks the rules of CSV is split by the tolerant reader of short files, so a stray quote costs one line.
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from ...errors import too_large
from ..sheets import Line, TextFile, text_of
from ..sheets.delimited import lines_of
from .columns import Coded, Coder, Grid
from .dates import TIME_OF_DAY

BLOCK_BYTES = 4_000_000
MOST_LINES_IN_A_CELL = 50
ROW, PROBLEM = "row", "problem"


def end_of_block(text: bytes, start: int, line_end: bytes) -> int:
    """A line's end outside quotes, or where a stray quote upsets the count, that of a line with no odd quote."""
    end = text.find(line_end, start + BLOCK_BYTES) + 1 or len(text)
    quotes, plain_ends = text.count(b'"', start, end), []
    for _ in range(MOST_LINES_IN_A_CELL):
        before, end = end, text.find(line_end, end) + 1 or len(text)
        in_line = text.count(b'"', before, end)
        quotes += in_line
        if in_line % 2 == 0:
            if quotes % 2 == 0:
                return end
            plain_ends.append(end)
    return plain_ends[0] if plain_ends else end


def blocks_of(text: bytes) -> Iterator[bytes]:
    line_end = b"\n" if b"\n" in text[:BLOCK_BYTES] else b"\r"
    start = 0
    while start < len(text):
        end = end_of_block(text, start, line_end)
        yield text[start:end].replace(line_end, b"\n")
        start = end


def split_strictly(block: bytes, delimiter: str, width: int) -> pl.DataFrame | None:
    """None unless each line is one record of no more cells than the header."""
    if re.search(re.escape(delimiter.encode()) + b' +"', block):  # Polars would take this quote as text
        return None
    try:
        frame = pl.read_csv(
            block, has_header=False, separator=delimiter, schema={str(at): pl.String for at in range(width)}
        )
    except pl.exceptions.PolarsError:
        return None
    if frame.height != block.count(b"\n") + (not block.endswith(b"\n")):
        return None
    cells = frame.select(pl.all().fill_null("").str.strip_chars())
    return cells.with_row_index(ROW, offset=1).with_columns(pl.lit("").alias(PROBLEM))


def split_tolerantly(block: bytes, delimiter: str, width: int) -> pl.DataFrame:
    slipped = f"has more cells than the {width} headers; put quotes round a cell that holds the delimiter"
    records = [
        (
            line.number,
            *(line.cells + [""] * width)[:width],
            line.problem or (slipped if any(line.cells[width:]) else ""),
        )
        for line in lines_of(block.decode(), delimiter)
    ]
    schema = {ROW: pl.UInt32, **{str(at): pl.String for at in range(width)}, PROBLEM: pl.String}
    return pl.DataFrame(records, schema=schema, orient="row")


def coded_series(series: pl.Series) -> Coded:
    values = series.unique(maintain_order=True)
    return Coded(values.to_list(), series.cast(pl.Enum(values)).to_physical().to_numpy().astype(np.int32))


def read_long_text(
    file: TextFile, header: Line, max_lines: int, positions: Sequence[int], date_positions: Sequence[int]
) -> Grid:
    """Dates lose their time of day, which would make nearly every cell distinct."""
    width = len(header.cells)
    names = [*map(str, positions), PROBLEM]
    coders, rows, rows_before = [Coder() for _ in names], [np.zeros(0, np.int32)], 0
    is_header = pl.all_horizontal(pl.col(str(at)) == text_of(header.cells[at]) for at in positions)
    is_empty = pl.all_horizontal(pl.col(name) == "" for name in names)
    for block in blocks_of(file.utf8):
        frame = split_strictly(block, file.delimiter, width)
        if frame is None:
            frame = split_tolerantly(block, file.delimiter, width)
        frame = frame.with_columns(pl.col(ROW) + rows_before)
        rows_before = frame[ROW][-1] if frame.height else rows_before
        if rows_before > max_lines:
            raise too_large("", f"the file has more than {max_lines:,} lines; give daily totals", "max_body_bytes")
        frame = frame.filter(pl.col(ROW) > header.number, ~is_header, ~is_empty)
        frame = frame.with_columns(pl.col(str(at)).str.replace(TIME_OF_DAY, "") for at in date_positions)
        rows.append(frame[ROW].to_numpy().astype(np.int32))
        for coder, name in zip(coders, names, strict=True):
            coder.add_coded(coded_series(frame[name]))
    *columns, problems = (coder.column() for coder in coders)
    return Grid(np.concatenate(rows), columns, problems)
