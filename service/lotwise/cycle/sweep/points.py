"""Validate and solve the points of one chunk."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas.items import NEEDS_A_FLOOR
from lotwise_schemas.sweeps import SWEEPABLE

from ...errors import Fault, LotwiseError, invalid, of_faults
from ..formulations import formulation_of
from ..solution import Solution
from ..solver.records import RESULTS, Status
from ..table import Table, table_of
from .axes import path_of
from .plan import Chunk

Rows = NDArray[np.intp]


def breaches(chunk: Chunk) -> Iterator[tuple[Rows, tuple[str, str]]]:
    """The rows that are past a bound, with the field and the words that /optimize would give."""
    for name, values in chunk.columns.items():
        number = SWEEPABLE[name]
        for outside in (values < number.low, values > number.high):
            if len(rows := np.flatnonzero(outside)):
                yield rows, (path_of(name), number.problem(values[rows[0]]) or "")


def out_of_bounds(chunk: Chunk) -> dict[int, LotwiseError]:
    faults: dict[int, tuple[tuple[str, str], ...]] = {}
    for rows, fault in breaches(chunk):
        for row in rows.tolist():
            faults[row] = (*faults.get(row, ()), fault)
    errors = {key: of_faults([Fault(field=f, message=m) for f, m in key]) for key in set(faults.values())}
    return {row: errors[key] for row, key in faults.items()}


def without_a_floor(table: Table) -> dict[int, LotwiseError]:
    """The rows at which an axis takes away the limit that an offer with no ordering cost relies on."""
    for index, offer in enumerate(table.items[0].request.offers or ()):
        if offer.ordering_cost == 0 and not offer.min_order_quantity:
            floors = sum(table.records[name] for name in ("min_order_quantity", "order_multiple", "min_cycle"))
            error = invalid(f"offers.{index}.ordering_cost", NEEDS_A_FLOOR)
            return dict.fromkeys(np.flatnonzero(floors == 0).tolist(), error)
    return {}


def solve_points(chunk: Chunk) -> Solution:
    formulation = formulation_of(chunk.item)
    table = table_of([chunk.item]).repeated(chunk.size).with_fields(chunk.columns)
    refused = without_a_floor(table) | out_of_bounds(chunk)
    if not refused:
        return formulation.solve(table, detailed=False)
    valid = np.setdiff1d(np.arange(chunk.size), list(refused))
    solved = formulation.solve(table.take(valid), detailed=False)
    results = np.zeros(chunk.size, RESULTS.dtype)
    results["status"] = Status.UNRESOLVED
    results[valid] = solved.results
    errors = refused | {int(valid[row]): error for row, error in solved.errors.items()}
    return solved._replace(results=results, errors=errors)
