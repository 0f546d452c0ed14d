"""Solve an item list into a CSV, XLSX or JSON file."""

import csv
import io
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import orjson

from ..cycle.batch import check_published
from ..runtime.workers import run_chunks
from ..wire.text import spreadsheet_safe
from .entries import entries_at
from .orders import Order, order_of, orders_of
from .reading import distinct
from .rows import Rows
from .sheet import Unreadable, text_of

CHUNK_ROWS, PUBLISHED_CHUNK_ROWS = 8192, 8
TYPED_BY_USERS, REMARKS = ("id", "offer"), ("binding_constraints", "warnings")
ROUNDED = ("cycle_days", "stockout_days", "total_cost", "reorder_point", "saving")  # in how a workbook shows them


class Solved(NamedTuple):
    orders: list[Order]
    data: Any  # the chunk's part of the file


def header_of(rows: Rows) -> list[str]:
    return [*Order._fields, *distinct(rows.carried, "input", Order._fields)]


def table_chunk(rows: Rows) -> Solved:
    """The data are columns of cells."""
    orders = orders_of(rows)
    carried = (["" if type(cell) is Unreadable else cell for cell in column] for column in rows.carried.values())
    return Solved(orders, [*zip(*orders, strict=True), *carried])


def csv_chunk(rows: Rows) -> Solved:
    import polars as pl  # slow to import

    orders, columns = table_chunk(rows)
    cells = {}
    for position, (name, column) in enumerate(zip(header_of(rows), columns, strict=True)):
        if name in TYPED_BY_USERS or name not in Order._fields:
            safe = {cell: spreadsheet_safe(text_of(cell)) or None for cell in set(column) - {None}}
            column = list(map(safe.get, column))
        elif name in REMARKS:
            column = [cell or None for cell in column]  # Polars would write "" in quotes
        cells[str(position)] = column
    figures = pl.selectors.float().cast(pl.String).str.strip_suffix(".0")
    out = io.BytesIO()
    pl.DataFrame(cells, strict=False).with_columns(figures).write_csv(out, include_header=False, line_terminator="\r\n")
    return Solved(orders, out.getvalue())


def csv_header(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(map(spreadsheet_safe, header_of(rows)))
    return text.getvalue().encode()


def json_chunk(rows: Rows) -> Solved:
    entries = entries_at(rows, range(len(rows.numbers)))
    return Solved(list(map(order_of, entries)), orjson.dumps(entries)[1:-1])


class Workbook:
    def __init__(self, rows: Rows) -> None:
        import xlsxwriter

        self.data, self.next_row = io.BytesIO(), 1
        self.book = xlsxwriter.Workbook(self.data, {"in_memory": True, "nan_inf_to_errors": True})
        self.sheet, header = self.book.add_worksheet("Orders"), header_of(rows)
        bold, figure = self.book.add_format({"bold": True}), self.book.add_format({"num_format": "#,##0.00"})
        for column, name in enumerate(header):
            width = 24 if name in ("id", "credit_case", "binding_constraints") else 17
            self.sheet.set_column(column, column, width, figure if name in ROUNDED else None)
            self.sheet.write_string(0, column, name, bold)
        self.sheet.freeze_panes(1, 1)
        self.sheet.autofilter(0, 0, len(rows.numbers), len(header) - 1)
        notes = self.book.add_worksheet("Notes") if rows.warnings else self.sheet
        for row, warning in enumerate(rows.warnings):
            notes.write_string(row, 0, warning["message"])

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


def chunks_of(rows: Rows) -> Iterator[Rows]:
    count = len(rows.numbers)
    published = sum(rows.value("formulation", position) == "published" for position in range(count))
    check_published(published, rows.settings)
    size = max(PUBLISHED_CHUNK_ROWS, CHUNK_ROWS - 4 * CHUNK_ROWS * published // count) if count else 1
    return (rows.part(start, size) for start in range(0, count, size))


def write_orders(rows: Rows, form: str) -> Generator[tuple[bytes, list[Order]], None, None]:
    """The next bytes of the file, perhaps none, and the orders just solved. `form` is csv, xlsx or json."""
    solve = {"csv": csv_chunk, "xlsx": table_chunk, "json": json_chunk}[form]
    book = Workbook(rows) if form == "xlsx" else None
    opening = {"csv": csv_header(rows), "xlsx": b"", "json": b'{"results":['}[form]
    with closing(run_chunks(solve, chunks_of(rows), rows.settings)) as chunks:
        for orders, data in chunks:
            if book:
                book.add(data)
            yield b"" if book else opening + data, orders
            opening = b"," if form == "json" else b""
    if form == "json":
        yield opening.removeprefix(b",") + b'],"warnings":' + orjson.dumps(rows.warnings) + b"}", []
    else:
        yield book.finish() if book else opening, []
