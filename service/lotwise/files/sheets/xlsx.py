"""Read XLSX, with openpyxl.

calamine is faster, but gives no number formats, and gives #N/A as an empty cell and an uncalculated formula as 0.
openpyxl's streaming mode shows no merged cells, so those are taken from the sheet's XML.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import islice, repeat
from posixpath import basename, dirname, join, normpath
from typing import Any

import openpyxl
from defusedxml.ElementTree import fromstring
from openpyxl.utils import range_boundaries

from .books import LAST_ROW, NOT_CALCULATED, Merge, Worksheet
from .cells import Cell, Formatted
from .formats import number_cell

FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
# A program that writes formulas without calculating them stores 0, and leaves the work to the next spreadsheet.
AWAITS_CALCULATION = re.compile(rb'fullCalcOnLoad="(?:1|true)"|calcOnSave="(?:0|false)"')
ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")  # _x000D_ is a carriage return
# Strict OOXML differs from the usual kind in its namespaces, as far as cells go.
STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}

warnings.filterwarnings("ignore", module=r"openpyxl\.")  # about styles and extensions, which are not read


def without_strict_namespaces(archive: zipfile.ZipFile) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, usual in STRICT_NAMESPACES.items():
                part = part.replace(strict, usual)
            copy.writestr(name, part)
    return out.getvalue()


def sheet_paths(archive: zipfile.ZipFile, index_path: str) -> dict[str, str]:
    """Where each sheet's XML is in the archive, by its title."""
    folder = dirname(index_path)
    links = fromstring(archive.read(join(folder, "_rels", basename(index_path) + ".rels")))
    targets = {link.get("Id"): normpath(join(folder, link.get("Target"))).lstrip("/") for link in links}
    return {
        sheet.get("name"): targets[link]
        for sheet in fromstring(archive.read(index_path)).iterfind(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link in targets
    }


def cell_of(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return ESCAPED_CONTROL.sub(lambda escape: chr(int(escape[1], 16)), value).strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return number_cell(value, cell.number_format)
    if isinstance(value, timedelta):
        return Formatted(value / timedelta(days=1), "days")
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    return str(value)


class Xlsx:
    def __init__(self, data: bytes, archive: zipfile.ZipFile, index_path: str) -> None:
        index = archive.read(index_path)
        is_strict = any(namespace in index for namespace in STRICT_NAMESPACES)
        self.data = without_strict_namespaces(archive) if is_strict else data
        self.archive, self.paths = archive, sheet_paths(archive, index_path)
        self.awaits_calculation = bool(AWAITS_CALCULATION.search(index))
        self.values = openpyxl.load_workbook(io.BytesIO(self.data), read_only=True, data_only=True, keep_links=False)

    @cached_property
    def formulas(self) -> Any:
        """openpyxl gives a cell's formula or its value, so seeing both takes a second reading."""
        return openpyxl.load_workbook(io.BytesIO(self.data), read_only=True, keep_links=False)

    def is_uncalculated(self, cell: Any) -> bool:
        """Of a cell that holds a formula. One that came to empty text has the type "str"."""
        if cell.value is None:
            return bool(cell.data_type != "str")
        return self.awaits_calculation and cell.value == 0

    def rows(self, title: str) -> Iterator[tuple[int, list[Cell]]]:
        has_formulas = FORMULA.search(self.archive.read(self.paths[title]))
        sources = rows_of(self.formulas[title]) if has_formulas else repeat(())
        for number, (row, source) in enumerate(zip(rows_of(self.values[title]), sources, strict=False), 1):
            cells = list(map(cell_of, row))
            for position, written in enumerate(source):
                if written.data_type == "f" and self.is_uncalculated(row[position]):
                    cells[position] = NOT_CALCULATED
            yield number, cells

    def merges(self, title: str) -> list[Merge]:
        ranges = (range_boundaries(cells.decode()) for cells in MERGED.findall(self.archive.read(self.paths[title])))
        return [Merge(left or 0, top or 0, bottom or 0) for left, top, _, bottom in ranges]

    def worksheet(self, title: str) -> Worksheet:
        return Worksheet(title, lambda: self.rows(title), lambda: self.merges(title))


def rows_of(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some writers state them wrongly
    return islice(sheet.rows, LAST_ROW)


def xlsx_worksheets(data: bytes, archive: zipfile.ZipFile, index_path: str) -> list[Worksheet]:
    book = Xlsx(data, archive, index_path)
    return [book.worksheet(sheet.title) for sheet in book.values.worksheets if sheet.sheet_state == "visible"]
