"""A whole sweep as bytes: a stream of rows, or one JSON document."""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Literal, NamedTuple

import orjson

from ...runtime.settings import Settings
from ...runtime.workers import run_chunks
from ..answers import answer_json
from .plan import Chunk, Plan
from .points import solve_points
from .summary import Tally, summary_of, tally_of

Form = Literal["csv", "ndjson", "json"]
CSV_COLUMNS = ("status", "cycle_time", "stockout_time", "order_quantity", "total_cost", "credit_case", "offer", "error")


class Piece(NamedTuple):
    data: bytes
    points: int
    tally: Tally


def solve_piece(form: Form, header: list[str], chunk: Chunk) -> Piece:
    from .rows import csv_rows, json_rows  # Polars is slow to import

    solution = solve_points(chunk)
    if form == "csv":
        data = csv_rows(chunk, solution, header)
    elif form == "ndjson":
        data = json_rows(chunk, solution, "\n") + b"\n"
    else:
        data = json_rows(chunk, solution, ",")
    return Piece(data, chunk.size, tally_of(chunk, solution))


def sweep_stream(
    plan: Plan, settings: Settings, form: Literal["csv", "ndjson"]
) -> Generator[tuple[bytes, int], None, None]:
    """Rows, and how many points they hold. Nothing is yielded until the first chunk is solved."""
    header = ["index", *plan.parameters, *CSV_COLUMNS]
    opening = (",".join(header) + "\n").encode() if form == "csv" else b""
    with closing(run_chunks(partial(solve_piece, form, header), plan.chunks(), settings)) as pieces:
        for piece in pieces:
            yield opening + piece.data, piece.points
            opening = b""
    yield opening, 0


def sweep_json(plan: Plan, settings: Settings) -> Generator[bytes, None, None]:
    base = orjson.dumps(answer_json(plan.base, plan.item.request.id))
    yield b'{"base":%b,"count":%d,"points":[' % (base, plan.total)
    tallies: list[Tally] = []
    with closing(run_chunks(partial(solve_piece, "json", []), plan.chunks(), settings)) as pieces:
        for piece in pieces:
            yield (b"," if tallies else b"") + piece.data
            tallies.append(piece.tally)
    yield b'],"summary":%b}' % orjson.dumps(summary_of(plan, tallies))
