"""A chunk's points as CSV or JSON lines, written by Polars."""

import io

import numpy as np
import orjson
import polars as pl

from ...errors import as_item_error
from ...wire.text import spreadsheet_safe
from ..items import CASE_NAMES
from ..solver.records import INFEASIBLE
from .plan import Chunk
from .points import Points
from .summary import STATUSES

FIGURES = ("cycle_time", "stockout_time", "order_quantity", "total_cost")


def lookup(words: list[str | None], codes: np.ndarray) -> pl.Series:
    return pl.Series(words, dtype=pl.String).gather(codes.astype(np.uint32))


def frame_of(chunk: Chunk, points: Points, offers: list[str | None]) -> pl.DataFrame:
    answers = points.answers
    solved = answers["status"] < INFEASIBLE
    return pl.DataFrame(
        {
            "index": np.arange(chunk.first_index, chunk.first_index + len(answers)),
            **chunk.columns,
            "status": lookup(list(STATUSES), answers["status"]),
            **{name: pl.Series(np.where(solved, answers[name], np.nan), nan_to_null=True) for name in FIGURES},
            "credit_case": lookup([None, *CASE_NAMES.values()], answers["credit_case"] * solved),
            "offer": lookup(offers, answers["offer"] * solved),
        }
    )


def csv_rows(chunk: Chunk, points: Points, header: list[str]) -> bytes:
    frame = frame_of(chunk, points, [name and spreadsheet_safe(name) for name in chunk.item.offers])
    if points.errors:
        messages = [error.message if (error := points.errors.get(i)) else None for i in range(len(frame))]
        frame = frame.with_columns(pl.Series("error", messages, pl.String))
    out = io.BytesIO()
    present = set(frame.columns)
    blank = pl.Series([None], dtype=pl.String).new_from_index(0, len(frame))
    pl.DataFrame({name: frame[name] if name in present else blank for name in header}).write_csv(
        out, include_header=False
    )
    return out.getvalue()


def json_rows(chunk: Chunk, points: Points) -> bytes:
    frame = frame_of(chunk, points, list(chunk.item.offers))
    frame = frame.select("index", pl.struct(*chunk.columns).alias("values"), "status", *FIGURES, "credit_case", "offer")
    out = io.BytesIO()
    frame.write_ndjson(out)
    if not points.errors:
        return out.getvalue()
    lines = out.getvalue().split(b"\n")
    endings = {id(e): b',"offer":null,"error":' + orjson.dumps(as_item_error(e)) + b"}" for e in points.errors.values()}
    for position, error in points.errors.items():
        lines[position] = lines[position].partition(b',"cycle_time":')[0] + endings[id(error)]
    return b"\n".join(lines)
