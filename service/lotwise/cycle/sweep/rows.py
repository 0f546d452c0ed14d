"""A chunk's points as CSV rows or JSON objects, written by Polars."""

import io

import numpy as np
import polars as pl

from ...errors import as_item_error
from ...wire.text import spreadsheet_safe
from ..solution import CASE_NAMES, STATUS_NAMES, Solution
from ..solver.records import EITHER_CASE, NO_POLICY
from .plan import Chunk

FIGURES = ("cycle_time", "stockout_time", "order_quantity", "total_cost")
FAULT = pl.Struct({"field": pl.String, "message": pl.String})
ERROR = pl.Struct({"code": pl.String, "message": pl.String, "errors": pl.List(FAULT)})


def words_for(codes: np.ndarray, words: dict[int, str | None]) -> pl.Series:
    return pl.Series([words[code] for code in range(len(words))], dtype=pl.String).gather(codes.astype(np.uint32))


def frame_of(chunk: Chunk, solution: Solution, offers: list[str | None]) -> pl.DataFrame:
    """A point without a policy has nulls for its figures."""
    results = solution.results
    solved = results["status"] < NO_POLICY
    return pl.DataFrame(
        {
            "index": np.arange(chunk.first_index, chunk.first_index + chunk.size),
            **chunk.columns,
            "status": words_for(results["status"], {**STATUS_NAMES}),
            **{name: pl.Series(np.where(solved, results[name], np.nan), nan_to_null=True) for name in FIGURES},
            "credit_case": words_for(results["credit_case"] * solved, {EITHER_CASE: None, **CASE_NAMES}),
            "offer": words_for(results["offer"] * solved, dict(enumerate(offers))),
        }
    )


def errors_of(chunk: Chunk, solution: Solution) -> pl.Series:
    """Null for a point that has none. Many points share an error, so each is converted once."""
    distinct = {error: code for code, error in enumerate(set(solution.errors.values()), 1)}
    codes = np.zeros(chunk.size, np.uint32)
    codes[list(solution.errors)] = [distinct[error] for error in solution.errors.values()]
    return pl.Series("error", [None, *map(as_item_error, distinct)], ERROR).gather(codes)


def csv_rows(chunk: Chunk, solution: Solution, header: list[str]) -> bytes:
    frame = frame_of(chunk, solution, [deal.name and spreadsheet_safe(deal.name) for deal in chunk.item.deals])
    columns = frame.to_dict()
    if solution.errors:
        columns["error"] = errors_of(chunk, solution).struct.field("message")
    blank = pl.Series([None], dtype=pl.String).new_from_index(0, chunk.size)
    out = io.BytesIO()
    pl.DataFrame({name: columns.get(name, blank) for name in header}).write_csv(out, include_header=False)
    return out.getvalue()


def json_rows(chunk: Chunk, solution: Solution, separator: str) -> bytes:
    """An object for each point. One that failed has an error in place of the figures."""
    frame = frame_of(chunk, solution, [deal.name for deal in chunk.item.deals])
    opening = ("index", pl.struct(*chunk.columns).alias("values"), "status")
    point = pl.struct(*opening, *FIGURES, "credit_case", "offer").struct.json_encode()
    if solution.errors:
        frame = frame.with_columns(errors_of(chunk, solution))
        failed = pl.struct(*opening, "offer", "error").struct.json_encode()
        point = pl.when(pl.col("error").is_null()).then(point).otherwise(failed)
    text: str = frame.select(point.str.join(separator)).item()
    return text.encode()
