"""Solve an item list, a chunk at a time, into a CSV, XLSX or JSON file."""

from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Generic, NamedTuple, TypeVar

import orjson

from ..cycle.batch import check_published
from ..files.items import ItemList
from ..files.tables import FIGURE, Columns, Entry, Heading, Tabular, csv_header, csv_lines, distinct, xlsx_file
from ..runtime.settings import Settings
from ..runtime.workers import run_chunks
from .forms import Order, file_entry_json, order_of
from .solving import solve_rows

CHUNK_ROWS, PUBLISHED_CHUNK_ROWS = 2048, 8
MOSTLY_PUBLISHED = 0.25  # the share of published rows at which chunks are as small as they get
WIDE = ("id", "credit_case", "binding_constraints")
ROUNDED = ("cycle_days", "stockout_days", "total_cost", "reorder_point", "saving")

Data = TypeVar("Data")


class Piece(NamedTuple, Generic[Data]):
    data: Data  # the next part of the file, perhaps nothing
    orders: list[Order]  # those just solved


class Chunk(NamedTuple):
    rows: ItemList
    own_columns: int  # how many of an order's fields the table has
    settings: Settings


def own_columns_of(rows: ItemList) -> tuple[str, ...]:
    """The warehouse and the supplier need none, since their own columns are carried along."""
    last = "purchase_unit" if any(rows.values.get("purchase_factor", ())) or has_lines_with_units(rows) else "row"
    return Order._fields[: Order._fields.index(last) + 1]


def has_lines_with_units(rows: ItemList) -> bool:
    return any(line.values.get("purchase_factor") for prices in rows.price_lists.values() for line in prices.lines)


def headings_of(rows: ItemList) -> list[Heading]:
    own = own_columns_of(rows)
    headings = [Heading(name, name in WIDE, FIGURE if name in ROUNDED else "") for name in own]
    return headings + [Heading(name) for name in distinct(rows.carried, "input", own)]


def table_chunk(chunk: Chunk) -> Piece[Columns]:
    """An item with a price list carries the cells of the line that its answer takes."""
    rows, own_columns, settings = chunk
    solved = solve_rows(rows, settings)
    orders = list(map(order_of, solved))
    carried = {header: list(cells) for header, cells in rows.carried.items()}
    for position in rows.price_lists:
        for header, cell in rows.carried_of(position, solved[position].line).items():
            carried[header][position] = cell
    return Piece([*list(zip(*orders, strict=True))[:own_columns], *carried.values()], orders)


def csv_chunk(chunk: Chunk) -> Piece[bytes]:
    columns, orders = table_chunk(chunk)
    return Piece(csv_lines(columns), orders)


def json_chunk(chunk: Chunk) -> Piece[bytes]:
    rows, solved = chunk.rows, solve_rows(chunk.rows, chunk.settings)
    orders = list(map(order_of, solved))
    entries = (orjson.dumps(file_entry_json(rows, at, solved[at], orders[at])) for at in range(len(rows)))
    return Piece((b"," if rows.first_index else b"") + b",".join(entries), orders)


def chunks_of(rows: ItemList, settings: Settings) -> Iterator[Chunk]:
    """Smaller where rows are published, so that each takes about as long."""
    count = len(rows)
    published = rows.column("formulation").count("published")
    check_published(published, settings)
    size = max(PUBLISHED_CHUNK_ROWS, int(CHUNK_ROWS * (1 - published / count / MOSTLY_PUBLISHED)))
    own_columns, limits = len(own_columns_of(rows)), settings.without_keys()
    return (Chunk(rows.part(start, size), own_columns, limits) for start in range(0, count, size))


def write_csv(rows: ItemList, chunks: Iterator[Chunk], settings: Settings) -> Generator[Piece[bytes], None, None]:
    yield Piece(csv_header(headings_of(rows)), [])
    yield from run_chunks(csv_chunk, chunks, settings)


def write_json(rows: ItemList, chunks: Iterator[Chunk], settings: Settings) -> Generator[Piece[bytes], None, None]:
    yield Piece(b'{"results":[', [])
    yield from run_chunks(json_chunk, chunks, settings)
    columns = orjson.dumps([column.model_dump(exclude_defaults=True) for column in rows.columns])
    warnings = orjson.dumps([warning.model_dump() for warning in rows.warnings])
    yield Piece(b'],"columns":%b,"warnings":%b}' % (columns, warnings), [])


def write_xlsx(rows: ItemList, chunks: Iterator[Chunk], settings: Settings) -> Generator[Piece[bytes], None, None]:
    headings = headings_of(rows)
    columns: list[list[Entry]] = [[] for _ in headings]
    with closing(run_chunks(table_chunk, chunks, settings)) as tables:
        for part, orders in tables:
            for column, cells in zip(columns, part, strict=True):
                column += cells
            yield Piece(b"", orders)
    yield Piece(xlsx_file([Tabular("Orders", headings, columns)], [warning.message for warning in rows.warnings]), [])


WRITERS = {"csv": write_csv, "json": write_json, "xlsx": write_xlsx}


def write_orders(rows: ItemList, form: str, settings: Settings) -> Generator[Piece[bytes], None, None]:
    """`form` is csv, xlsx or json."""
    return WRITERS[form](rows, chunks_of(rows, settings), settings)
