"""Solve the rows of an item list, with errors that name the row and the column, and savings against today's order."""

from collections.abc import Sequence
from typing import NamedTuple

from lotwise_schemas import Notice

from ..cycle.batch import id_text
from ..cycle.evaluate import violations
from ..cycle.pipeline import GivenPolicy, Result, price_all, solve_all
from ..cycle.solution import Optimum
from ..errors import Fault, LotwiseError, printable
from ..files.rows import CURRENT, Rows
from .items import items_of


class SolvedRow(NamedTuple):
    row: int  # in the file
    id: str | None
    outcome: Optimum | LotwiseError  # its warnings include the row's own
    saving: float | None  # a year, against the current order quantity


def misspellings(rows: Rows) -> list[Notice]:
    """A likely misspelling changes every answer, so every answer carries it."""
    notices = map(Notice.model_validate, rows.warnings)
    return [notice for notice in notices if notice.code == "misspelt_column"]


def column_for(field: str, headers: dict[str, str]) -> str:
    name = field.rpartition(".")[2]
    if name == "holding_cost" and name not in headers:
        name = "holding_rate"
    return headers.get(name, "" if name == "parameters" else name)


def located(error: LotwiseError, row: int, headers: dict[str, str]) -> LotwiseError:
    """The same error, about the file's columns rather than a request's fields."""
    faults = [Fault(field=column_for(fault["field"], headers), message=fault["message"]) for fault in error.errors]
    columns_by_message: dict[str, list[str]] = {}
    for fault in faults:
        quoted = f"“{printable(fault['field'])}”" if fault["field"] else ""
        columns_by_message.setdefault(fault["message"], []).append(quoted)
    parts = [
        f"column{'s' * (len(columns) > 1)} {', '.join(columns)}: {message}" if any(columns) else message
        for message, columns in columns_by_message.items()
    ]
    return LotwiseError(error.code, f"row {row}, {'; '.join(parts)}", faults)


def compare(optimum: Optimum, today: Result | LotwiseError) -> float | None:
    """The saving. Where there is none, or it is negative, the optimum gains a warning that says why."""
    if isinstance(today, LotwiseError) or not today.has_policy:
        message = f"No saving is given: {CURRENT} would outlast demand, or spoil past what can be computed."
        optimum.warnings.append(Notice(code="current_policy_unpriced", message=message))
        return None
    saving = today.total_cost - optimum.result.total_cost
    if saving < 0 and (broken := violations(optimum.item, today)):
        message = f"The saving is negative because {CURRENT} breaks {' and '.join(broken)}."
        optimum.warnings.append(Notice(code="current_policy_violates", message=message))
    return saving


def savings_of(rows: Rows, optima: dict[int, Optimum]) -> dict[int, float | None]:
    """By position, for the rows that give a current order quantity."""
    current = {position: quantity for position in optima if (quantity := rows.value(CURRENT, position))}
    policies = [GivenPolicy(quantity=quantity) for quantity in current.values()]
    priced = price_all([optima[position].item for position in current], policies)
    return {position: compare(optima[position], today) for position, today in zip(current, priced, strict=True)}


def solve_rows(rows: Rows) -> Sequence[SolvedRow]:
    outcomes = solve_all(items_of(rows))
    optima = {position: outcome for position, outcome in enumerate(outcomes) if isinstance(outcome, Optimum)}
    shared_warnings = misspellings(rows)
    for optimum in optima.values():
        optimum.warnings.extend(shared_warnings)
    savings = savings_of(rows, optima)
    return [
        SolvedRow(
            row,
            id_text(rows.value("id", position), rows.settings),
            located(outcome, row, rows.headers) if isinstance(outcome, LotwiseError) else outcome,
            savings.get(position),
        )
        for position, (row, outcome) in enumerate(zip(rows.numbers, outcomes, strict=True))
    ]
