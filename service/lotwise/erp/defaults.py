"""What an ERP does not hold, and the caller gives with --set."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..errors import invalid
from ..files.items.fields import DAILY
from ..files.items.rows.defaults import read_defaults
from ..files.options import Options

# The ERP prices, rounds and counts by its own values for these, so another would make the plan and the purchase differ.
FROM_THE_ERP = ("id", "unit_cost", "min_order_quantity", "order_multiple", "backorders")
USUAL_HOLDING_RATE = 0.25  # the textbook figure for storage and capital together


class Defaults(NamedTuple):
    """For every product that has no value of its own, by where they go in an item."""

    parameters: dict[str, Any]
    constraints: dict[str, Any]
    top: dict[str, Any]
    notes: tuple[str, ...]


def notes_on(given: Mapping[str, Any]) -> Iterator[str]:
    if not given.keys() & {"holding_rate", "holding_cost"}:
        rate = f"{USUAL_HOLDING_RATE:.0%}"
        yield f"Keeping stock was taken to cost {rate} of its price a year. Give your own with --set holding_rate=…"
    if "ordering_cost" not in given:
        yield "An order line was taken to cost nothing, so orders are small and frequent. Use --set ordering_cost=…"


def defaults_of(texts: Mapping[str, str]) -> Defaults:
    places: dict[str, dict[str, Any]] = {"parameters": {}, "constraints": {}, "top": {}}
    for name, reading in read_defaults(Options(texts), DAILY).items():
        place = DAILY.fields[name].place
        if name in FROM_THE_ERP or place not in places:
            raise invalid("set", f"{name} is read from the ERP for each product; change it there")
        places[place][name] = list(reading.value) if isinstance(reading.value, tuple) else reading.value
    parameters = places["parameters"]
    notes = tuple(notes_on(parameters))
    if "holding_cost" not in parameters:
        parameters.setdefault("holding_rate", USUAL_HOLDING_RATE)
    return Defaults(parameters, places["constraints"], places["top"], notes)
