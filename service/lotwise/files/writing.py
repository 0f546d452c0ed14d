"""Columns of cells as a CSV or XLSX file."""

import csv
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..wire.text import spreadsheet_safe
from .sheet import text_of

WIDTH, WIDE = 17, 24  # characters


class Heading(NamedTuple):
    name: str
    typed_by_users: bool = False  # its cells may hold anything, and must stay text in a spreadsheet
    wide: bool = False
    rounded: bool = False  # a workbook shows it to two places


def csv_header(headings: Sequence[Heading]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(spreadsheet_safe(heading.name) for heading in headings)
    return text.getvalue().encode()


def csv_cells(heading: Heading, column: Sequence[Any]) -> Sequence[object]:
    """An empty text becomes None, since Polars would write it in quotes."""
    if heading.typed_by_users:
        safe = {cell: spreadsheet_safe(text_of(cell)) or None for cell in set(column) - {None}}
        return list(map(safe.get, column))
    return [cell or None for cell in column] if isinstance(column[0], str) else column


def csv_lines(headings: Sequence[Heading], columns: Sequence[Sequence[object]]) -> bytes:
    import polars as pl  # slow to import

    cells = {str(position): column for position, column in enumerate(map(csv_cells, headings, columns))}
    figures = pl.selectors.float().cast(pl.String).str.strip_suffix(".0")
    out = io.BytesIO()
    pl.DataFrame(cells, strict=False).with_columns(figures).write_csv(out, include_header=False, line_terminator="\r\n")
    return out.getvalue()


class Workbook:
    """One sheet of rows under a header, and one of notes if there are any."""

    def __init__(self, title: str, headings: Sequence[Heading], row_count: int, notes: Sequence[str]) -> None:
        import xlsxwriter

        self.data, self.next_row = io.BytesIO(), 1
        self.book = xlsxwriter.Workbook(self.data, {"in_memory": True, "nan_inf_to_errors": True})
        self.sheet = self.book.add_worksheet(title)
        bold, figure = self.book.add_format({"bold": True}), self.book.add_format({"num_format": "#,##0.00"})
        for column, heading in enumerate(headings):
            self.sheet.set_column(column, column, WIDE if heading.wide else WIDTH, figure if heading.rounded else None)
            self.sheet.write_string(0, column, heading.name, bold)
        self.sheet.freeze_panes(1, 1)
        self.sheet.autofilter(0, 0, row_count, len(headings) - 1)
        if notes:
            sheet = self.book.add_worksheet("Notes")
            for row, note in enumerate(notes):
                sheet.write_string(row, 0, note)

    def add(self, columns: Sequence[Sequence[object]]) -> None:
        """Never `write`, which would make a formula of text that looks like one."""
        for column, cells in enumerate(columns):
            for row, cell in enumerate(cells, self.next_row):
                if isinstance(cell, int | float):
                    self.sheet.write_number(row, column, cell)
                elif cell:
                    self.sheet.write_string(row, column, cell)
        self.next_row += len(columns[0])

    def finish(self) -> bytes:
        self.book.close()
        return self.data.getvalue()
