"""Read XLSX."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice, repeat
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from ..cycle.advice import notice
from ..errors import LotwiseError, invalid, printable, too_large
from ..runtime.settings import Settings
from .sheet import HEADER_SEARCH, MAX_COLUMNS, Cell, Line, Share, Sheet, Unreadable, check_cells

LAST_ROW = 1 << 20
FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
ZERO_PADDED = re.compile("00+")
NOT_CALCULATED = Unreadable("is a formula with no saved value; open the workbook in a spreadsheet and save it again")


def inspect(data: bytes, settings: Settings) -> None:
    """zipfile never unpacks more than an entry declares, so the declared sizes are a true bound."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        if size > settings.max_unpacked_bytes:
            message = f"the workbook unpacks to {size:,} bytes; the limit is {settings.max_unpacked_bytes:,}. Use CSV"
            raise too_large("", message, "max_unpacked_bytes")
        if not any(name.endswith("workbook.xml") for name in archive.namelist()):
            raise LotwiseError("unsupported_media_type", "this archive is not an XLSX workbook; save it as XLSX or CSV")


def value_of(cell: Any, source: Any) -> Cell:
    value = cell.value
    if value is None:
        return NOT_CALCULATED if source is not None and source.data_type == "f" and cell.data_type != "str" else ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if "%" in cell.number_format and not re.search(r'"[^"]*%[^"]*"|\\%', cell.number_format):
            return Share(value)
        if value % 1 == 0 and ZERO_PADDED.fullmatch(cell.number_format):
            return str(int(value)).zfill(len(cell.number_format))  # an id shown as 00417
        return str(value) if isinstance(value, int) and abs(value) >= 2**53 else float(value)
    return str(value).strip() if isinstance(value, str) else str(value).removesuffix(" 00:00:00")


def lines_of(sheet: Any, settings: Settings, formulas: Any = None) -> Iterator[Line]:
    sheet.reset_dimensions()  # some writers state them wrongly
    if formulas:
        formulas.reset_dimensions()
    rows = zip(sheet.rows, formulas.rows if formulas else repeat(()), strict=False)
    count = 0
    for number, (row, sources) in enumerate(islice(rows, LAST_ROW), 1):
        count += len(row)  # one far-off cell pads its whole row
        check_cells(count, settings)
        cells = list(map(value_of, row[: MAX_COLUMNS + 1], sources or repeat(None)))
        if any(cell != "" for cell in cells):
            yield Line(number, cells)


def fill_merged(lines: list[Line], xml: bytes) -> None:
    """A cell merged down over several rows holds for each of them."""
    by_number = {line.number: line for line in lines}
    budget = 50 * len(lines)
    for reference in MERGED.findall(xml):
        column, top, _, bottom = (bound or 0 for bound in range_boundaries(reference.decode()))
        if top in by_number and 0 < column <= len(by_number[top].cells):
            for number in range(top + 1, min(bottom, lines[-1].number) + 1):
                budget -= 1
                if budget < 0:
                    raise invalid("", "the workbook has too many merged cells; unmerge them")
                if number in by_number:
                    cells = by_number[number].cells
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = by_number[top].cells[column - 1]


def read_best_sheet(data: bytes, score: Callable[[Line], int], settings: Settings) -> Sheet:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    visible: list[Any] = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    scores = [max(map(score, islice(lines_of(sheet, settings), HEADER_SEARCH)), default=0) for sheet in visible]
    sheet = visible[scores.index(max(scores))]
    with sheet._get_source() as source:  # read-only mode shows neither merges nor which cells are formulas
        xml = source.read()
    formulas = None
    if FORMULA.search(xml):
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[sheet.title]
    lines = list(islice(lines_of(sheet, settings, formulas), settings.max_items + HEADER_SEARCH + 1))
    fill_merged(lines, xml)
    others = [printable(other.title) for other, n in zip(visible, scores, strict=True) if n > 1 and other is not sheet]
    message = f"Only the sheet “{printable(sheet.title)}” was read, not {', '.join(others[:10])}."
    return Sheet(lines, "", [notice("unread_sheets", message)] if others else [])


def read_workbook(data: bytes, score: Callable[[Line], int], settings: Settings) -> Sheet:
    try:
        inspect(data, settings)
        return read_best_sheet(data, score, settings)
    except LotwiseError:
        raise
    except Exception as error:  # a damaged workbook fails in any of a dozen ways
        raise invalid("", "the workbook is damaged; open it in a spreadsheet and save it again") from error


warnings.filterwarnings("ignore", module=r"openpyxl\.")  # about styles and extensions, which are not read
