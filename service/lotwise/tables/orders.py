"""Solve an item list: an entry for each row, with errors that name its row and column."""

from collections.abc import Generator
from contextlib import closing

from ..errors import Fault, LotwiseError, of_faults, printable
from ..planning import Json
from ..planning.advice import notice
from ..planning.batch import Bodies, chunks_of, entries_of, prepare_or_refuse
from ..planning.evaluate import costs_of_ordering
from ..planning.items import Item
from ..planning.workers import run_chunks
from ..settings import Settings
from .headers import NUMBERS
from .items import ItemList, ItemRow

CURRENT = "current_order_quantity"


def prepare_row(body: Json, settings: Settings) -> Item | LotwiseError:
    if "faults" in body:
        return of_faults(body["faults"])
    if CURRENT in body and (problem := NUMBERS[CURRENT].problem(body[CURRENT])):
        return of_faults([{"field": CURRENT, "message": problem}])
    return prepare_or_refuse({name: value for name, value in body.items() if name != CURRENT}, settings)


def solve_rows(chunk: Bodies) -> list[Json]:
    prepared = [prepare_row(body, chunk.settings) for body in chunk.bodies]
    entries = entries_of(chunk, prepared)
    compared = [
        (entry, item, body[CURRENT])
        for entry, item, body in zip(entries, prepared, chunk.bodies, strict=True)
        if "result" in entry and CURRENT in body and isinstance(item, Item)
    ]
    costs = costs_of_ordering([(item, quantity) for _, item, quantity in compared])
    for (entry, _, _), cost in zip(compared, costs, strict=True):
        if cost is None:
            message = f"There is no saving: {CURRENT} would outlast demand or 100 years."
            entry["result"]["warnings"].append(notice("current_policy_unpriced", message))
        else:
            entry["saving"] = cost - entry["result"]["total_cost"]
    return entries


def locate(error: Json, row: ItemRow, headers: dict[str, str]) -> Json:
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
    return {"code": error["code"], "message": f"row {row.number}, {'; '.join(parts)}", "errors": faults}


def solve_items(items: ItemList, settings: Settings) -> Generator[list[Json], None, None]:
    """The entries, a chunk at a time. A likely misspelling changes every answer, so every answer carries it."""
    bodies = [row.body | {"faults": row.faults} if row.faults else row.body for row in items.rows]
    misspelt = [warning for warning in items.warnings if warning["code"] == "misspelt_column"]
    with closing(run_chunks(solve_rows, chunks_of(bodies, settings), settings)) as chunks:
        for entries in chunks:
            for entry in entries:
                row = items.rows[entry["index"]]
                entry["row"] = row.number
                if "error" in entry:
                    entry["error"] = locate(entry["error"], row, items.headers)
                else:
                    entry["result"]["warnings"] += misspelt
            yield entries
