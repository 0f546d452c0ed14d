"""Solve an item list, a chunk at a time, into a CSV, XLSX or JSON file."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Generic, NamedTuple, TypeVar

import orjson

from lotwise_schemas import Notice

from ..cycle.batch import check_published
from ..files.reading import distinct
from ..files.rows import Rows
from ..files.sheet import Unreadable
from ..files.writing import Heading, Workbook, csv_header, csv_lines
from ..runtime.workers import run_chunks
from .forms import Order, file_entry_json, order_of
from .solving import solve_rows

CHUNK_ROWS, PUBLISHED_CHUNK_ROWS = 2048, 8
TYPED_BY_USERS = ("id", "offer")
WIDE = ("id", "credit_case", "binding_constraints")
ROUNDED = ("cycle_days", "stockout_days", "total_cost", "reorder_point", "saving")

Data = TypeVar("Data")


class Piece(NamedTuple, Generic[Data]):
    data: Data  # the next part of the file, perhaps nothing
    orders: list[Order]  # those just solved


def headings_of(rows: Rows) -> list[Heading]:
    own = [Heading(name, name in TYPED_BY_USERS, name in WIDE, name in ROUNDED) for name in Order._fields]
    return [*own, *(Heading(name, typed_by_users=True) for name in distinct(rows.carried, "input", Order._fields))]


def table_chunk(rows: Rows) -> Piece[list[Sequence[object]]]:
    """The data are columns of cells."""
    orders = list(map(order_of, solve_rows(rows)))
    carried = (["" if type(cell) is Unreadable else cell for cell in column] for column in rows.carried.values())
    return Piece([*zip(*orders, strict=True), *carried], orders)


def csv_chunk(rows: Rows) -> Piece[bytes]:
    columns, orders = table_chunk(rows)
    return Piece(csv_lines(headings_of(rows), columns), orders)


def json_chunk(rows: Rows) -> Piece[bytes]:
    solved = solve_rows(rows)
    entries = (orjson.dumps(file_entry_json(rows, position, row)) for position, row in enumerate(solved))
    return Piece((b"," if rows.first_index else b"") + b",".join(entries), list(map(order_of, solved)))


def chunks_of(rows: Rows) -> Iterator[Rows]:
    """Smaller where rows are published, so that each takes about as long."""
    count = len(rows.numbers)
    published = sum(rows.value("formulation", position) == "published" for position in range(count))
    check_published(published, rows.settings)
    size = max(PUBLISHED_CHUNK_ROWS, CHUNK_ROWS - 4 * CHUNK_ROWS * published // count) if count else 1
    return (rows.part(start, size) for start in range(0, count, size))


def write_csv(rows: Rows, chunks: Iterator[Rows]) -> Generator[Piece[bytes], None, None]:
    yield Piece(csv_header(headings_of(rows)), [])
    yield from run_chunks(csv_chunk, chunks, rows.settings)


def write_json(rows: Rows, chunks: Iterator[Rows]) -> Generator[Piece[bytes], None, None]:
    yield Piece(b'{"results":[', [])
    yield from run_chunks(json_chunk, chunks, rows.settings)
    warnings = [Notice.model_validate(warning).model_dump() for warning in rows.warnings]
    yield Piece(b'],"warnings":%b}' % orjson.dumps(warnings), [])


def write_xlsx(rows: Rows, chunks: Iterator[Rows]) -> Generator[Piece[bytes], None, None]:
    notes = [Notice.model_validate(warning).message for warning in rows.warnings]
    book = Workbook("Orders", headings_of(rows), len(rows.numbers), notes)
    with closing(run_chunks(table_chunk, chunks, rows.settings)) as tables:
        for columns, orders in tables:
            book.add(columns)
            yield Piece(b"", orders)
    yield Piece(book.finish(), [])


WRITERS = {"csv": write_csv, "json": write_json, "xlsx": write_xlsx}


def write_orders(rows: Rows, form: str) -> Generator[Piece[bytes], None, None]:
    """`form` is csv, xlsx or json."""
    return WRITERS[form](rows, chunks_of(rows))
