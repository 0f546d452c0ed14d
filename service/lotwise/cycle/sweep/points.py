"""Validate and solve the points of one chunk."""

from typing import NamedTuple

import numpy as np

from lotwise_schemas.sweeps import SWEEPABLE

from ...errors import Fault, LotwiseError, of_faults
from ..failures import failure
from ..items import as_rows, varied
from ..solver import kernel
from ..solver.records import ANSWER, INFEASIBLE, UNRESOLVED, Records
from .axes import path_of
from .plan import Chunk

# All that the wording of a failure depends on, so that points which fail alike share one error.
FAILURE_INPUTS = ["min_order_quantity", "max_order_quantity", "order_multiple", "shelf_life", "min_cycle", "max_cycle"]


class Points(NamedTuple):
    answers: Records
    errors: dict[int, LotwiseError]  # by position in the chunk


def out_of_bounds(chunk: Chunk) -> dict[int, LotwiseError]:
    """The same bounds and words as /optimize, a column at a time."""
    faults: dict[int, tuple[tuple[str, str], ...]] = {}
    for name, values in chunk.columns.items():
        number = SWEEPABLE[name]
        for outside in (values < number.low, values > number.high):
            positions = np.flatnonzero(outside).tolist()
            fault = (path_of(name), number.problem(values[positions[0]]) or "") if positions else ("", "")
            for position in positions:
                faults[position] = (*faults.get(position, ()), fault)
    errors = {key: of_faults([Fault(field=f, message=m) for f, m in key]) for key in set(faults.values())}
    return {position: errors[key] for position, key in faults.items()}


def failures_of(items: Records, answers: Records) -> list[LotwiseError]:
    keys = zip(
        items[[*FAILURE_INPUTS, "credit_period"]].tolist(),
        answers[["status", "constraints", "horizon"]].tolist(),
        (items["demand_slope"] < 0).tolist(),
        strict=True,
    )
    known: dict[object, LotwiseError] = {}
    errors = []
    for i, key in enumerate(keys):
        if key not in known:
            known[key] = failure(as_rows(items[i : i + 1])[0], as_rows(answers[i : i + 1])[0])
        errors.append(known[key])
    return errors


def solve_points(chunk: Chunk) -> Points:
    size = len(next(iter(chunk.columns.values())))
    items, offers = varied(chunk.item, size, chunk.columns)
    errors = out_of_bounds(chunk)

    if chunk.item.request.formulation == "published":
        from ..published import solve_published

        answers = np.zeros(size, ANSWER)
        for position, row in enumerate(as_rows(items)):
            try:
                if position not in errors:
                    answers[position] = tuple(solve_published(chunk.item._replace(row=row)).values())
            except LotwiseError as refusal:
                errors[position] = refusal
    else:
        items[list(errors)] = tuple(chunk.item.row.values())  # any valid item will do in an invalid one's place
        answers = kernel.solve(items, offers)
        failed = np.flatnonzero(answers["status"] >= INFEASIBLE)
        errors |= zip(failed.tolist(), failures_of(items[failed], answers[failed]), strict=True)

    for position, error in errors.items():
        answers["status"][position] = INFEASIBLE if error.code == "infeasible" else UNRESOLVED
    return Points(answers, errors)
