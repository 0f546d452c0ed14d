"""Solve rows one by one, as /batch does, with errors that name the row and the column."""

from collections.abc import Sequence

from ..cycle import Json
from ..cycle.advice import notice
from ..cycle.batch import id_text, outcomes_of
from ..cycle.evaluate import price_orders, violations
from ..cycle.items import Item
from ..errors import Fault, printable
from .rows import CURRENT, Rows
from .sheet import text_of


def misspellings(rows: Rows) -> list[Json]:
    """A likely misspelling changes every answer, so every answer carries it."""
    return [warning for warning in rows.warnings if warning["code"] == "misspelt_column"]


def locate(error: Json, row: int, headers: dict[str, str]) -> Json:
    """A request's fields as the file's columns."""
    faults: list[Fault] = []
    sentences: dict[str, list[str]] = {}
    for fault in error["errors"]:
        name = fault["field"].rpartition(".")[2]
        name = "holding_rate" if name == "holding_cost" and name not in headers else name
        column = headers.get(name, "" if name == "parameters" else name)
        faults.append({"field": column, "message": fault["message"]})
        sentences.setdefault(fault["message"], []).append(f"“{printable(column)}”" if column else "")
    parts = [
        f"column{'s' * (len(columns) > 1)} {', '.join(columns)}: {message}" if any(columns) else message
        for message, columns in sentences.items()
    ]
    return {"code": error["code"], "message": f"row {row}, {'; '.join(parts)}", "errors": faults}


def entries_at(rows: Rows, positions: Sequence[int]) -> list[Json]:
    prepared = [rows.item(position) for position in positions]
    entries, compared = [], []
    for position, item, outcome in zip(positions, prepared, outcomes_of(prepared), strict=True):
        entry = {
            "index": rows.first_index + position,
            "id": id_text(rows.value("id", position), rows.settings),
            "row": rows.numbers[position],
            **outcome,
            "other_columns": {header: text_of(column[position]) for header, column in rows.carried.items()},
        }
        entries.append(entry)
        if isinstance(item, Item) and "result" in entry:
            entry["result"]["warnings"] += misspellings(rows)
            if current := rows.value(CURRENT, position):
                compared.append((entry, (item, current)))
        else:
            entry["error"] = locate(entry["error"], entry["row"], rows.headers)
    for (entry, (item, _)), today in zip(compared, price_orders([order for _, order in compared]), strict=True):
        warnings = entry["result"]["warnings"]
        if today is None:
            message = f"No saving is given: {CURRENT} would outlast demand, or spoil past what can be computed."
            warnings.append(notice("current_policy_unpriced", message))
            continue
        entry["saving"] = today["total_cost"] - entry["result"]["total_cost"]
        if entry["saving"] < 0 and (broken := violations(item, today)):
            message = f"The saving is negative because {CURRENT} breaks {' and '.join(broken)}."
            warnings.append(notice("current_policy_violates", message))
    return entries
