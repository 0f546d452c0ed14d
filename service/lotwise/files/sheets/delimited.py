"""Read CSV and TSV."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lotwise_schemas import Notice

from ...errors import LotwiseError, invalid
from .cells import HEADER_SEARCH, MAX_COLUMNS, Cell, Line, Score, Sheet, check_cells
from .encoding import as_utf8

DELIMITERS = ",;\t|"
EXCEL_HINT = re.compile(rb'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
END_OF_FILE_MARKS = b"\x1a\0"
HEAD_BYTES = 1 << 18
SIGNATURE_BYTES, STRAY_ZEROS, BYTES_PER_STRAY_ZERO = 20, 3, 1000
DELIMITERS_IN_A_ROW = 3  # a quoted cell with fewer is a sentence
BLOCK = 500_000  # characters; a line of a million fills at least one such block of the text
LINE_BREAK = re.compile(r"[\r\n]")
BAD_QUOTES = "has a quotation mark that is never closed; inside quotes, write it twice"


class TextFile(NamedTuple):
    """Delimited text that has not been split yet, for a caller that hands a long file to Polars."""

    utf8: bytes  # without a byte-order mark or Excel's "sep=" line
    delimiter: str
    head: list[Line]  # the first lines, among which the header is
    warnings: list[Notice]


def swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a quoted cell that spans lines is really several rows between two stray quotes."""
    return any("\n" in cell and cell.count(delimiter) >= max(len(cells) - 1, DELIMITERS_IN_A_ROW) for cell in cells)


def split_leniently(line: str, delimiter: str) -> tuple[list[str], str]:
    """The cells of a line whose quotes break the rules, and its problem if they cannot be trusted."""
    longest = csv.field_size_limit()
    cells = next(csv.reader([line[:longest]], delimiter=delimiter, skipinitialspace=True), [])
    return cells, BAD_QUOTES if line.count('"') % 2 or len(line) >= longest else ""


def lines_of(text: str, delimiter: str) -> Iterator[Line]:
    """After a stray quote, reading starts again on the next line, so that it swallows no other row."""
    source, number = io.StringIO(text, newline=""), 0
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    has_quotes = '"' in text
    seen: dict[str, Cell] = {}  # equal cells share one string, which spares a long list memory and time
    while True:
        start, problem = source.tell(), ""
        try:
            cells = next(reader)
            spans_lines = has_quotes and text.find("\n", start, source.tell() - 1) >= 0
            if spans_lines and swallows_rows(cells, delimiter):
                raise csv.Error
        except StopIteration:
            return
        except csv.Error:
            source.seek(start)
            cells, problem = split_leniently(source.readline(), delimiter)
        number += 1
        stripped = list(map(str.strip, cells[: MAX_COLUMNS + 1]))
        if any(stripped):
            yield Line(number, list(map(seen.setdefault, stripped, stripped)), problem)


def is_binary(data: bytes) -> bool:
    """Text may have a few stray zero bytes, but none at its start, where a binary format has its signature."""
    return data.count(0) > max(len(data) // BYTES_PER_STRAY_ZERO, STRAY_ZEROS) or 0 in data[:SIGNATURE_BYTES]


def open_text(data: bytes, score: Score, encoding: str = "") -> TextFile:
    """The delimiter is the one under which a line scores highest, or failing that has the most cells."""
    utf8, warnings = as_utf8(data, encoding)
    while utf8.startswith(codecs.BOM_UTF8):
        utf8 = utf8.removeprefix(codecs.BOM_UTF8)
    utf8 = utf8.rstrip(END_OF_FILE_MARKS)
    if is_binary(utf8):
        raise LotwiseError("unsupported_media_type", "the file is not text or a workbook; save it as CSV or XLSX")
    candidates = DELIMITERS
    if hint := EXCEL_HINT.match(utf8):
        utf8, hinted = utf8[hint.end() :], hint[1].decode()
        candidates = hinted if hinted in DELIMITERS else DELIMITERS
    text = utf8[:HEAD_BYTES].decode(errors="ignore")
    heads = {delimiter: list(islice(lines_of(text, delimiter), HEADER_SEARCH)) for delimiter in candidates}

    def fit(delimiter: str) -> tuple[int, int]:
        return max(((score(line), len(line.cells)) for line in heads[delimiter]), default=(0, 0))

    delimiter = max(candidates, key=fit)
    return TextFile(utf8, delimiter, heads[delimiter], warnings)


def read_delimited(file: TextFile, max_rows: int) -> Sheet:
    text = file.utf8.decode()
    if not all(LINE_BREAK.search(text, start, start + BLOCK) for start in range(0, len(text) - BLOCK + 1, BLOCK)):
        raise invalid("", "the file has a line of over half a million characters; put one item on each line")
    check_cells(max(text.count(file.delimiter), text.count("\n"), text.count("\r")), max_rows)
    lines = islice(lines_of(text, file.delimiter), max_rows + HEADER_SEARCH + 1)
    return Sheet(list(lines), file.delimiter, file.warnings)
