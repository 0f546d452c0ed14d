"""From a file's bytes to rows of cells, whatever its format. Nothing here knows what the columns mean."""

from ...runtime.settings import Settings
from .cells import Cell, Formatted, Line, Score, Sheet, Unreadable, text_of
from .delimited import TextFile, open_text, read_delimited
from .layout import Table, table_of
from .workbooks import is_workbook, likely_sheets, read_workbook

__all__ = [
    "Cell",
    "Formatted",
    "Line",
    "Score",
    "Sheet",
    "Table",
    "TextFile",
    "Unreadable",
    "is_workbook",
    "likely_sheets",
    "open_text",
    "read_sheet",
    "table_of",
    "text_of",
]


def read_sheet(data: bytes, score: Score, settings: Settings, encoding: str = "", max_rows: int = 0) -> Sheet:
    """Reading stops soon after `max_rows`, which is the limit on items unless it is given."""
    max_rows = max_rows or settings.max_items
    if is_workbook(data):
        return read_workbook(data, score, max_rows, settings)
    return read_delimited(open_text(data, score, encoding), max_rows)
