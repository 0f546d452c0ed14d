"""The rows of an item list as items.

Validating a row takes about as long as solving it. Rows that are alike in their words, and in which numbers they give,
differ only as the points of a sweep do. So the first of them is validated as a request, and the numbers of the others
are held to the same declared bounds. A row that fails there is validated on its own, which words its error.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..cycle.items import Item
from ..cycle.pipeline import prepare_or_refuse
from ..errors import LotwiseError, invalid, of_faults
from ..files.fields import NUMBERS
from ..files.rows import CURRENT, Rows

Numbers = dict[str, NDArray[np.float64]]  # by field; NaN for an empty cell


def item_at(rows: Rows, position: int) -> Item | LotwiseError:
    if faults := rows.faults.get(rows.first_index + position):
        return of_faults(faults)
    current = rows.value(CURRENT, position)
    if current and (problem := NUMBERS[CURRENT].problem(current)):
        return invalid(CURRENT, problem)
    return prepare_or_refuse(rows.body(position), rows.settings)


def within_bounds(rows: Rows, numbers: Numbers) -> list[bool]:
    sound = np.ones(len(rows.numbers), bool)
    for name, values in numbers.items():
        sound &= ~((values < NUMBERS[name].low) | (values > NUMBERS[name].high))
    sound[[index - rows.first_index for index in rows.faults]] = False
    ids = enumerate(rows.values.get("id", ()))
    sound[[position for position, text in ids if len(str(text)) > rows.settings.max_text_length]] = False
    return list(sound)


def likenesses(rows: Rows, numbers: Numbers) -> Iterator[tuple[object, ...]]:
    """For each row, all that validation depends on apart from the bounds."""
    pattern = np.zeros(len(rows.numbers), np.int64)  # a digit for each number: given, empty or 0
    for values in numbers.values():
        pattern = 3 * pattern + np.isnan(values) + 2 * (values == 0)
    words = [column for name, column in rows.values.items() if name not in numbers and name != "id"]
    if "lead_time_days" in numbers and "payment_terms" in (*rows.values, *rows.defaults):
        words.append(rows.values["lead_time_days"])  # terms such as "in advance" are read with it
    return zip(pattern.tolist(), *words, strict=True)


def groups_of(rows: Rows, numbers: Numbers) -> list[list[int]]:
    """The positions of rows that are alike. A row with a fault, or a value out of bounds, is in none."""
    groups = defaultdict(list)
    sound = within_bounds(rows, numbers)
    for position, likeness in enumerate(likenesses(rows, numbers)):
        if sound[position]:
            groups[likeness].append(position)
    return list(groups.values())


def copies_of(first: Item, positions: list[int], numbers: Numbers) -> list[Item]:
    names = [name for name in numbers if name in first.values and not np.isnan(numbers[name][positions[0]])]
    values = np.reshape([numbers[name][positions] + 0.0 for name in names], (len(names), len(positions))).T
    return [first.with_values(zip(names, row, strict=True)) for row in values.tolist()]


def items_of(rows: Rows) -> list[Item | LotwiseError]:
    numbers = {name: np.array(column, float) for name, column in rows.values.items() if name in NUMBERS}
    items: dict[int, Item] = {}
    for positions in groups_of(rows, numbers):
        first = item_at(rows, positions[0])
        if isinstance(first, Item):
            items.update(zip(positions, copies_of(first, positions, numbers), strict=True))
    return [items.get(position) or item_at(rows, position) for position in range(len(rows.numbers))]
