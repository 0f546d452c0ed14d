"""Read the XLS of Excel 97 to 2003, with xlrd."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from .books import NOT_CALCULATED, Merge, Worksheet
from .cells import Cell
from .formats import number_cell


def cell_of(cell: Any, book: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_cell(cell.value, (number_format and number_format.format_str) or "General")
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            moment: Cell = xlrd.xldate_as_datetime(cell.value, book.datemode)
        except OverflowError:
            return "#VALUE!"
        return moment
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    # Spreadsheets sign what they save. xlwt does not, and stores empty text for a formula that it cannot calculate.
    if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and not book.user_name:
        return NOT_CALCULATED
    return str(cell.value).strip()


def worksheet_of(sheet: Any, book: Any) -> Worksheet:
    def rows() -> Iterator[tuple[int, list[Cell]]]:
        for number, row in enumerate(sheet.get_rows(), 1):
            yield number, [cell_of(cell, book) for cell in row]

    def merges() -> list[Merge]:
        return [Merge(left + 1, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells]

    return Worksheet(sheet.name, rows, merges)


def xls_worksheets(data: bytes) -> list[Worksheet]:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return [worksheet_of(sheet, book) for sheet in book.sheets() if not sheet.visibility]
