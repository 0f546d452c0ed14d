"""The rows of an item list as items of the cycle model.

Validating a row takes about as long as solving it. Rows that are alike in their words, and in which numbers they give,
differ only as the points of a sweep do. So the first of them is validated as a request, and the numbers of the others
are held to the same declared bounds. A row that fails there is validated on its own, which words its error.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import cast

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas import GeneralParameters
from lotwise_schemas.items import PARAMETERS

from ..cycle.items import Item
from ..cycle.pipeline import prepare_or_refuse
from ..cycle.table import variants_of
from ..errors import LotwiseError
from ..files.items import CYCLE, ItemList
from ..files.items.prices.offers import Supply
from ..runtime.settings import Settings
from ..wire import Json

Numbers = dict[str, NDArray[np.float64]]  # by field; NaN for an empty cell
IN_A_REQUEST = {name: field for name, field in CYCLE.fields.items() if field.place != "aside"}
BOUNDS = {name: field.number for name, field in IN_A_REQUEST.items() if field.number}


def body_at(rows: ItemList, position: int, supply: Supply | None) -> Json:
    """A parameter that the row's model lacks is left out if it is only a default, or the 0 that an ERP writes."""
    body: Json = {"model": "general"} | rows.body(rows.given(position, supply), supply)
    takes = PARAMETERS.get(str(body["model"]), GeneralParameters).model_fields
    body["parameters"] = {
        name: value
        for name, value in body["parameters"].items()
        if name in takes or (name in rows.values and rows.values[name][position])
    }
    return body


def item_at(rows: ItemList, position: int, settings: Settings, supply: Supply | None = None) -> Item | LotwiseError:
    return prepare_or_refuse(body_at(rows, position, supply), settings)


def within_bounds(rows: ItemList, numbers: Numbers, settings: Settings) -> list[bool]:
    sound = np.ones(len(rows), bool)
    for name, values in numbers.items():
        sound &= ~((values < BOUNDS[name].low) | (values > BOUNDS[name].high))
    ids = enumerate(rows.values.get("id", ()))
    sound[[position for position, text in ids if len(str(text)) > settings.max_text_length]] = False
    return cast(list[bool], sound.tolist())


def likenesses(rows: ItemList, numbers: Numbers) -> Iterator[tuple[object, ...]]:
    """For each row, all that validation depends on apart from the bounds."""
    states = np.zeros((len(rows), len(numbers) + 1), np.int8)  # of each number: given, empty or 0
    for column, values in enumerate(numbers.values()):
        states[:, column] = np.isnan(values) + 2 * (values == 0)
    words = [column for name, column in rows.values.items() if name in IN_A_REQUEST.keys() - {"id", *numbers}]
    if "lead_time_days" in numbers and "payment_terms" in (*rows.values, *rows.defaults):
        words.append(rows.values["lead_time_days"])  # terms such as "in advance" are read with it
    return zip(states.view(f"V{states.shape[1]}").ravel().tolist(), *words, strict=True)


def copies_of(first: Item, positions: list[int], numbers: Numbers) -> list[Item]:
    names = [name for name in numbers if name in first.values and not np.isnan(numbers[name][positions[0]])]
    return variants_of(first, len(positions), {name: numbers[name][positions] for name in names})


def items_at(rows: ItemList, positions: list[int], settings: Settings) -> list[Item | LotwiseError]:
    """Of rows that have one price, and whose cells could be read."""
    numbers = {name: np.array(column, float) for name, column in rows.values.items() if name in BOUNDS}
    sound, likeness = within_bounds(rows, numbers, settings), list(likenesses(rows, numbers))
    groups = defaultdict(list)
    for position in positions:
        if sound[position]:
            groups[likeness[position]].append(position)
    items: dict[int, Item] = {}
    for alike in groups.values():
        first = item_at(rows, alike[0], settings)
        if isinstance(first, Item):
            items.update(zip(alike, copies_of(first, alike, numbers), strict=True))
    return [items.get(position) or item_at(rows, position, settings) for position in positions]
