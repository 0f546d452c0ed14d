"""Rows of an item list, held as columns, and each of them as the body of a request."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lotwise_schemas import Constraints, GeneralParameters
from lotwise_schemas.items import PARAMETERS

from ..errors import Fault
from ..runtime.settings import Settings
from ..wire import Json
from .cells import Value
from .sheet import Cell

CURRENT = "current_order_quantity"
CREDIT = {"credit_period", "credit_period_days", "payment_terms"}
DELAY = {"deterioration_delay", "deterioration_delay_days"}
RIVALS = {name: group for group in (CREDIT, DELAY) for name in group}
PLACES = dict.fromkeys(GeneralParameters.model_fields, "parameters")
PLACES |= dict.fromkeys(Constraints.model_fields, "constraints")


class Rows(NamedTuple):
    first_index: int
    numbers: Sequence[int]  # in the file
    values: dict[str, list[Value]]  # by field
    faults: dict[int, list[Fault]]  # by index
    carried: dict[str, Sequence[Cell]]  # by header
    headers: dict[str, str]  # by field
    defaults: dict[str, Any]
    warnings: list[Json]  # about the whole file
    settings: Settings

    def part(self, start: int, size: int) -> "Rows":
        cut = slice(start, start + size)
        return self._replace(
            first_index=start,
            numbers=self.numbers[cut],
            values={name: column[cut] for name, column in self.values.items()},
            faults={index: self.faults[index] for index in range(start, start + size) if index in self.faults},
            carried={header: column[cut] for header, column in self.carried.items()},
        )

    def value(self, name: str, position: int) -> Any:
        found = self.values[name][position] if name in self.values else None
        return self.defaults.get(name) if found is None else found

    def body(self, position: int) -> Json:
        given: Json = {name: column[position] for name, column in self.values.items() if column[position] is not None}
        model = self.value("model", position) or "general"
        takes = PARAMETERS.get(model, GeneralParameters).model_fields
        for name, value in self.defaults.items():
            if (name in takes or PLACES.get(name) != "parameters") and given.keys().isdisjoint(
                RIVALS.get(name, {name})
            ):
                given[name] = value
        body: Json = {"model": model, "parameters": {}, "constraints": {}}
        for name, value in given.items():
            place = PLACES.get(name)
            unused = value == 0 and place and (name not in takes or any(map(given.get, RIVALS.get(name, ()))))
            if not unused and name != CURRENT:  # an ERP writes 0 in a field that the row does not use
                (body[place] if place else body)[name] = value
        return body
