"""Solve rows into a table of orders, a column at a time.

Rows alike in their words and in which numbers they give differ only in values, as the points of a sweep do. So one of
them is validated as a request, and the rest against the same bounds. A row with an error or a warning of its own goes
the slow way, through `entries`, which words it.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..cycle import Json
from ..cycle.advice import about_shape, may_warn
from ..cycle.answers import in_days
from ..cycle.evaluate import ordering
from ..cycle.failures import NAMED
from ..cycle.items import CASE_NAMES, LIMITS, Item, varied
from ..cycle.solver import kernel
from ..cycle.solver.records import INFEASIBLE, OPTIMAL
from .entries import entries_at, misspellings
from .fields import NUMBERS
from .rows import CURRENT, Rows

BINDING = [" ".join(names) for names in NAMED]


class Order(NamedTuple):
    id: str | None
    status: str
    order_quantity: float | None
    cycle_days: float | None
    stockout_days: float | None
    total_cost: float | None
    credit_case: str | None
    offer: str | None
    reorder_point: float | None
    saving: float | None
    cycle_time: float | None
    stockout_time: float | None
    binding_constraints: str
    warnings: str
    error: str | None
    row: int


def order_of(entry: Json) -> Order:
    result, error = entry.get("result", {}), entry.get("error")
    cells: Json = {name: result.get(name) for name in Order._fields} | {
        "id": entry["id"],
        "saving": entry.get("saving"),
        "binding_constraints": " ".join(result.get("binding_constraints", ())),
        "warnings": " ".join(warning["message"] for warning in result.get("warnings", ())),
        "row": entry["row"],
    }
    if error:
        cells |= {"status": "infeasible" if error["code"] == "infeasible" else "invalid", "error": error["message"]}
    return Order(**cells)


def groups_of(rows: Rows, numbers: dict[str, NDArray[np.float64]]) -> list[list[int]]:
    """The positions of rows that are alike. Those with a fault or a value out of bounds are in none."""
    shape, sound = np.zeros(len(rows.numbers), np.int64), np.ones(len(rows.numbers), bool)
    for name, values in numbers.items():
        shape = 3 * shape + np.isnan(values) + 2 * (values == 0)
        sound &= ~((values < NUMBERS[name].low) | (values > NUMBERS[name].high))
    sound[[index - rows.first_index for index in rows.faults]] = False
    sound[[i for i, id_ in enumerate(rows.values.get("id", ())) if len(str(id_)) > rows.settings.max_text_length]] = (
        False
    )
    words = [column for name, column in rows.values.items() if name not in numbers and name != "id"]
    groups = defaultdict(list)
    for position, (is_sound, *key) in enumerate(zip(sound.tolist(), shape.tolist(), *words, strict=True)):
        if is_sound:
            groups[tuple(key)].append(position)
    return list(groups.values())


def orders_alike(rows: Rows, positions: list[int], item: Item, given: dict[str, Any]) -> Iterator[tuple[int, Order]]:
    """Those that need no words of their own. `given` holds the group's numbers that are neither empty nor 0."""
    current = given.pop(CURRENT, None)
    current = rows.defaults.get(CURRENT) if current is None else current
    records, offers = varied(item, len(positions), given)
    answers = kernel.solve(records, offers, detailed=True)
    plain = (answers["status"] == OPTIMAL) & ~may_warn(item, given, records, answers)
    absent = [None] * len(positions)
    savings: list[float | None] = list(absent)
    if current is not None:
        today = ordering(item, 1.0).row
        for name in (*LIMITS, "max_cycle", "shortage_cost"):
            records[name] = today[name]
        records["min_order_quantity"] = records["max_order_quantity"] = current
        priced = kernel.solve(records, offers)
        plain &= (priced["status"] < INFEASIBLE) & (priced["total_cost"] >= answers["total_cost"])
        savings = (np.where(plain, priced["total_cost"], 0.0) - answers["total_cost"]).tolist()

    names, warnings = list(item.offers), " ".join(w["message"] for w in (*about_shape(item), *misspellings(rows)))
    points = absent if item.request.lead_time_days is None else answers["reorder_point"].tolist()
    fields = ["order_quantity", "cycle_time", "stockout_time", "total_cost", "credit_case", "offer", "constraints"]
    columns = zip(positions, plain.tolist(), answers[fields].tolist(), points, savings, strict=True)
    for at, is_plain, (quantity, cycle, stockout, cost, case, offer, bits), point, saving in columns:
        if is_plain:
            policy = quantity, in_days(cycle), in_days(stockout), cost, CASE_NAMES[case], names[int(offer)]
            remarks = BINDING[int(bits)], warnings, None
            yield (
                at,
                Order(
                    rows.value("id", at), "optimal", *policy, point, saving, cycle, stockout, *remarks, rows.numbers[at]
                ),
            )


def orders_of(rows: Rows) -> list[Order]:
    numbers = {name: np.array(column, float) for name, column in rows.values.items() if name in NUMBERS}
    orders: dict[int, Order] = {}
    for positions in groups_of(rows, numbers):
        item = rows.item(positions[0])
        if isinstance(item, Item) and item.request.formulation == "exact":
            given = {name: values[positions] for name, values in numbers.items() if abs(values[positions[0]]) > 0}
            orders.update(orders_alike(rows, positions, item, given))
    rest = [position for position in range(len(rows.numbers)) if position not in orders]
    orders.update(zip(rest, map(order_of, entries_at(rows, rest)), strict=True))
    return [orders[position] for position in range(len(rows.numbers))]
