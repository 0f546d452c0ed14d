"""A whole sweep as bytes: a stream of rows, or one JSON document."""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Literal, NamedTuple

import orjson

from ...runtime.settings import Settings
from ...runtime.workers import run_chunks
from .plan import Chunk, Plan
from .points import solve_points
from .summary import Tally, summary_of, tally_of

CSV_COLUMNS = ("status", "cycle_time", "stockout_time", "order_quantity", "total_cost", "credit_case", "offer", "error")


class Piece(NamedTuple):
    data: bytes
    points: int
    tally: Tally


def solve_piece(csv_header: list[str] | None, chunk: Chunk) -> Piece:
    from .rows import csv_rows, json_rows  # Polars is slow to import

    points = solve_points(chunk)
    data = csv_rows(chunk, points, csv_header) if csv_header else json_rows(chunk, points)
    return Piece(data, len(points.answers), tally_of(chunk, points))


def sweep_stream(
    plan: Plan, settings: Settings, form: Literal["csv", "ndjson"]
) -> Generator[tuple[bytes, int], None, None]:
    """Rows, and how many points they hold. Nothing is yielded until the first chunk is solved."""
    header = ["index", *plan.parameters, *CSV_COLUMNS] if form == "csv" else None
    opening = (",".join(header) + "\n").encode() if header else b""
    with closing(run_chunks(partial(solve_piece, header), plan.chunks(), settings)) as pieces:
        for piece in pieces:
            yield opening + piece.data, piece.points
            opening = b""
    yield opening, 0


def sweep_json(plan: Plan, settings: Settings) -> Generator[bytes, None, None]:
    yield orjson.dumps({"base": plan.base, "count": plan.total})[:-1] + b',"points":['
    tallies: list[Tally] = []
    with closing(run_chunks(partial(solve_piece, None), plan.chunks(), settings)) as pieces:
        for piece in pieces:
            yield (b"," if tallies else b"") + piece.data.rstrip(b"\n").replace(b"\n", b",")
            tallies.append(piece.tally)
    yield b'],"summary":' + orjson.dumps(summary_of(plan, tallies)) + b"}"
