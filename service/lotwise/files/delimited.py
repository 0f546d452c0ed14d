"""Read CSV and TSV."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from ..errors import LotwiseError, invalid
from ..runtime.settings import Settings
from .encoding import decode
from .sheet import HEADER_SEARCH, MAX_COLUMNS, Cell, Line, Sheet, check_cells

DELIMITERS = ",;\t|"
EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
ENDLESS_LINE = re.compile(r"[\r\n][^\r\n]{1000000}")
BAD_QUOTES = "has a quotation mark that is never closed; inside quotes, write it twice"


def lines_of(text: str, delimiter: str) -> Iterator[Line]:
    """After a stray quote, reading starts again on the next line, so that it swallows no other row."""
    source, number = io.StringIO(text, newline=""), 0
    reader = csv.reader(iter(source.readline, ""), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        start, problem = source.tell(), ""
        try:
            cells = next(reader)
            if text.find("\n", start, source.tell() - 1) >= 0:  # a quoted cell spans lines
                swallowed = (cell for cell in cells if "\n" in cell)
                if any(cell.count(delimiter) >= max(len(cells) - 1, 3) for cell in swallowed):
                    raise csv.Error
        except StopIteration:
            return
        except csv.Error:
            source.seek(start)
            line = source.readline()[: csv.field_size_limit()]
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            problem = BAD_QUOTES if line.count('"') % 2 or len(line) == csv.field_size_limit() else ""
        number += 1
        stripped: list[Cell] = list(map(str.strip, cells[: MAX_COLUMNS + 1]))
        if any(stripped):
            yield Line(number, stripped, problem)


def read_delimited(data: bytes, encoding: str, score: Callable[[Line], int], settings: Settings) -> Sheet:
    """The delimiter is the one under which a row has the most known headers."""
    text, warnings = decode(data, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if text.count("\0") > max(len(text) // 1000, 3) or "\0" in text[:20]:
        raise LotwiseError("unsupported_media_type", "the file is not text or a workbook; save it as CSV or XLSX")
    if ENDLESS_LINE.search("\n" + text):
        raise invalid("", "the file has a line of over a million characters; put one item on each line")
    hint = EXCEL_HINT.match(text)
    text = text[hint.end() :] if hint else text

    def fit(delimiter: str) -> tuple[int, int]:
        first = list(islice(lines_of(text[: 1 << 18], delimiter), HEADER_SEARCH))
        return max(((score(line), len(line.cells)) for line in first), default=(0, 0))

    delimiter = hint[1] if hint and hint[1] in DELIMITERS else max(DELIMITERS, key=fit)
    check_cells(max(text.count(delimiter), text.count("\n"), text.count("\r")), settings)
    most = settings.max_items + HEADER_SEARCH
    return Sheet(list(islice(lines_of(text, delimiter), most + 1)), delimiter, warnings)
