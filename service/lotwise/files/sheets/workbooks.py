"""Open a workbook of any kind, and read the sheet that holds the table."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice

from lotwise_schemas import Notice

from ...errors import LotwiseError, invalid, printable, too_large
from ...runtime.settings import Settings
from .books import Merge, Worksheet
from .cells import HEADER_SEARCH, MAX_COLUMNS, Line, Score, Sheet, check_cells

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # an XLSX with a password is a compound file with this stream
MERGED_CELLS_PER_ROW = 50
SAVE_AGAIN = "save it as XLSX or CSV, without a password"


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def worksheets_of(data: bytes, max_rows: int, settings: Settings) -> list[Worksheet]:
    """Each reader is imported when it is needed, since openpyxl takes longer to load than a CSV file takes to solve."""
    if data.startswith(COMPOUND_FILE):
        if ENCRYPTED in data:
            raise LotwiseError("unsupported_media_type", f"this workbook has a password; {SAVE_AGAIN}")
        from .xls import xls_worksheets

        return xls_worksheets(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(entry.file_size for entry in archive.infolist())  # zipfile never unpacks more than an entry declares
    if size > settings.max_unpacked_bytes:
        message = f"the workbook unpacks to {size:,} bytes; the limit is {settings.max_unpacked_bytes:,}. Use CSV"
        raise too_large("", message, "max_unpacked_bytes")
    if index_path := next((name for name in archive.namelist() if name.endswith("workbook.xml")), ""):
        from .xlsx import xlsx_worksheets

        return xlsx_worksheets(data, archive, index_path)
    if "content.xml" in archive.namelist():
        from .ods import ods_worksheets

        return ods_worksheets(archive, max_rows)
    raise LotwiseError("unsupported_media_type", f"this archive is not an XLSX or ODS workbook; {SAVE_AGAIN}")


def lines_of(sheet: Worksheet, max_rows: int) -> Iterator[Line]:
    count = 0
    for number, cells in sheet.rows():
        count += len(cells)  # one far-off cell pads its whole row
        check_cells(count, max_rows)
        del cells[MAX_COLUMNS + 1 :]
        if cells.count("") < len(cells):
            yield Line(number, cells)


def fill_merged(lines: list[Line], merges: list[Merge]) -> None:
    """A cell merged down over several rows holds for each of them."""
    by_number = {line.number: line for line in lines}
    budget = MERGED_CELLS_PER_ROW * len(lines)
    for column, top, bottom in merges:
        if top not in by_number or not 0 < column <= len(by_number[top].cells):
            continue
        below = range(top + 1, min(bottom, lines[-1].number) + 1)
        budget -= len(below)
        if budget < 0:
            raise invalid("", "the workbook has too many merged cells; unmerge them")
        for cells in (by_number[number].cells for number in below if number in by_number):
            cells += [""] * (column - len(cells))
            cells[column - 1] = by_number[top].cells[column - 1]


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except (LotwiseError, ImportError):
        raise
    except Exception as error:  # a damaged workbook fails in any of a dozen ways
        message = f"the workbook is damaged or has a password; open it in a spreadsheet, and {SAVE_AGAIN}"
        raise invalid("", message) from error


def read_worksheet(sheet: Worksheet, max_rows: int) -> Sheet:
    with refusing_damage():
        lines = list(islice(lines_of(sheet, max_rows), max_rows + HEADER_SEARCH + 1))
        fill_merged(lines, sheet.merges())
    return Sheet(lines, "", [])


def likely_sheets(data: bytes, score: Score, max_rows: int, settings: Settings) -> dict[str, Callable[[], Sheet]]:
    """By title, each with its reader: the sheet whose header scores best, and then the others that may be tables."""
    with refusing_damage():
        sheets = worksheets_of(data, max_rows, settings)
        scores = [max(map(score, islice(lines_of(sheet, max_rows), HEADER_SEARCH)), default=0) for sheet in sheets]
    if not sheets:
        raise invalid("", "the workbook has no visible sheet; show the one that holds the table")
    best = sheets[scores.index(max(scores))]
    others = [sheet for sheet, fit in zip(sheets, scores, strict=True) if fit > 1 and sheet is not best]
    return {sheet.title: partial(read_worksheet, sheet, max_rows) for sheet in (best, *others)}


def read_workbook(data: bytes, score: Score, max_rows: int, settings: Settings) -> Sheet:
    sheets = likely_sheets(data, score, max_rows, settings)
    best, *others = sheets
    message = f"Only the sheet “{printable(best)}” was read, not {', '.join(map(printable, others[:10]))}."
    return sheets[best]()._replace(warnings=[Notice(code="unread_sheets", message=message)] if others else [])
