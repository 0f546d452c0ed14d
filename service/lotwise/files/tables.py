"""Write tables of typed cells as CSV, or as the sheets of an XLSX workbook. Text always stays text."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from math import isfinite
from typing import NamedTuple, TypeAlias
from xml.sax.saxutils import escape

from ..wire.text import spreadsheet_safe
from .sheets import text_of

Entry: TypeAlias = str | float | date | None
Columns: TypeAlias = Sequence[Sequence[Entry]]

WIDTH, WIDE = 17, 24  # characters
FIGURE, DAY = "#,##0.00", "yyyy-mm-dd"  # number formats
EXCELS_DAY_ZERO = date(1899, 12, 30)
LONGEST_TEXT = 32_767  # in one of Excel's cells
ROWS_AT_A_TIME = 4096
# What XML cannot hold, and text that would be taken for its escape, are written as _x000D_.
NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
COLUMN_STYLE = re.compile(r'<col min="([0-9]+)" max="([0-9]+)"[^>]* style="([0-9]+)"')
DIMENSION = re.compile(r'<dimension ref="[^"]*"/>')


class Heading(NamedTuple):
    name: str
    wide: bool = False
    number_format: str = ""  # how a workbook shows the column, such as FIGURE. A column of dates needs DAY


class Tabular(NamedTuple):
    title: str
    headings: Sequence[Heading]
    columns: Columns  # from rows, list(zip(*rows)); none if there are no rows


def distinct(names: Iterable[str], suffix: str, taken: Iterable[str] = ()) -> list[str]:
    """A name that is already there becomes "name (suffix)", then "name (suffix 2)"."""
    seen, copies, result = set(taken), Counter[str](), []
    for name in names:
        unique = name
        while unique in seen:
            copies[name] += 1
            unique = f"{name} ({suffix} {copies[name]})" if copies[name] > 1 else f"{name} ({suffix})"
        seen.add(unique)
        result.append(unique)
    return result


def csv_header(headings: Sequence[Heading]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(spreadsheet_safe(heading.name) for heading in headings)
    return text.getvalue().encode()


def csv_cells(column: Sequence[Entry]) -> Sequence[Entry]:
    """An empty text becomes None, since Polars would write it in quotes."""
    if str not in set(map(type, column)):
        return column
    safe = {
        cell: spreadsheet_safe(text_of(cell) if isinstance(cell, float) else str(cell)) or None
        for cell in set(column) - {None}
    }
    return list(map(safe.get, column))


def csv_lines(columns: Columns) -> bytes:
    import polars as pl  # slow to import

    frame = pl.DataFrame({str(position): csv_cells(column) for position, column in enumerate(columns)}, strict=False)
    figures = pl.selectors.float().cast(pl.String).str.strip_suffix(".0")
    out = io.BytesIO()
    frame.with_columns(figures).write_csv(out, include_header=False, line_terminator="\r\n")
    return out.getvalue()


def csv_file(table: Tabular) -> bytes:
    return csv_header(table.headings) + (csv_lines(table.columns) if table.columns else b"")


def empty_workbook(tables: Sequence[Tabular]) -> zipfile.ZipFile:
    """With the headers, widths, formats and filters, but no rows."""
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for title, headings, columns in tables:
            sheet = book.add_worksheet(title)
            for position, (name, wide, number_format) in enumerate(headings):
                shown_as = book.add_format({"num_format": number_format}) if number_format else None
                sheet.set_column(position, position, WIDE if wide else WIDTH, shown_as)
                sheet.write_string(0, position, name, bold)
            if headings:
                sheet.freeze_panes(1, 1)
                sheet.autofilter(0, 0, len(columns[0]) if columns else 0, len(headings) - 1)
    return zipfile.ZipFile(out)


def cell_content(cell: Entry) -> str:
    """The XML of a cell, from after its address and style. Text is never a formula."""
    if isinstance(cell, str):
        text = NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(cell[:LONGEST_TEXT]))
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else ""
    if isinstance(cell, date):
        return f"><v>{cell.toordinal() - EXCELS_DAY_ZERO.toordinal()}</v></c>"
    return f"><v>{cell:.17g}</v></c>" if cell is not None and isfinite(cell) else ""


def rows_xml(table: Tabular, styles: dict[int, str]) -> Iterator[str]:
    """Written here, a column at a time, because XlsxWriter takes twice as long over a row as solving it does."""
    from xlsxwriter.utility import xl_col_to_name

    count, first_row = len(table.columns[0]), 2 if table.headings else 1
    for start in range(0, count, ROWS_AT_A_TIME):
        numbers = [str(first_row + row) for row in range(start, min(start + ROWS_AT_A_TIME, count))]
        pieces = [[f'<row r="{number}">' for number in numbers]]
        for position, column in enumerate(table.columns):
            letter, style = xl_col_to_name(position), styles.get(position, "")
            cells = column[start : start + ROWS_AT_A_TIME]
            contents = map({cell: cell_content(cell) for cell in set(cells)}.__getitem__, cells)
            pieces.append(
                [rest and f'<c r="{letter}{row}"{style}{rest}' for row, rest in zip(numbers, contents, strict=True)]
            )
        yield "</row>".join(map("".join, zip(*pieces, strict=True))) + "</row>"


def sheet_xml(empty: str, table: Tabular) -> Iterator[str]:
    from xlsxwriter.utility import xl_range

    styles = {
        position: f' s="{style}"'
        for first, last, style in COLUMN_STYLE.findall(empty)
        for position in range(int(first) - 1, int(last))
    }
    extent = xl_range(0, 0, len(table.columns[0]) - (not table.headings), len(table.columns) - 1)
    opened = DIMENSION.sub(f'<dimension ref="{extent}"/>', empty).replace("<sheetData/>", "<sheetData></sheetData>")
    head, tail = opened.split("</sheetData>")
    yield head
    yield from rows_xml(table, styles)
    yield "</sheetData>" + tail


def xlsx_file(tables: Sequence[Tabular], notes: Sequence[str] = ()) -> bytes:
    """A sheet for each table, and one of notes if there are any."""
    tables = [*tables, Tabular("Notes", [], [notes])] if notes else tables
    by_path = {f"xl/worksheets/sheet{number}.xml": table for number, table in enumerate(tables, 1) if table.columns}
    out = io.BytesIO()
    with empty_workbook(tables) as empty, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as book:
        for path in empty.namelist():
            xml = empty.read(path).decode()
            with book.open(path, "w") as part:
                for piece in sheet_xml(xml, by_path[path]) if path in by_path else [xml]:
                    part.write(piece.encode())
    return out.getvalue()
