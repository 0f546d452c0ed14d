"""Quantities in the unit in which each item is stocked."""

from collections import defaultdict
from contextlib import suppress

import numpy as np

from ...errors import printable
from ...terms.units import is_pack, measure_of, ratio
from ..sheets import Cell, text_of
from ..sheets.numbers import BadCell, read_amount
from .catalogue import Item, some_of
from .columns import Coded, Codes, Floats, coded, distinct_pairs
from .headers import names_a_unit
from .lines import Lines
from .owners import NOBODY


def units_of(lines: Lines, field: str) -> Coded:
    """Each line's unit: the one beside its number, or in the unit column, or in the header's brackets."""

    def beside(cell: Cell) -> str:
        with suppress(BadCell):
            amount = read_amount(cell, lines.notations[field])
            return amount.unit if amount and names_a_unit(amount.unit) else ""
        return ""

    in_header = stated if names_a_unit(stated := lines.file.unit_in_header(field)) else ""
    numbers, column = lines.column(field), lines.column("unit")
    typed = coded(map(beside, numbers.values))
    if not any(typed.values):
        return Coded([text_of(cell) or in_header for cell in column.values], column.codes)
    pairs, pair_of_line = distinct_pairs(typed.codes[numbers.codes], column.codes)
    units = coded(typed.values[own] or text_of(column.values[other]) or in_header for own, other in pairs)
    return Coded(units.values, units.codes[pair_of_line])


def size_of(unit: str, item: Item, all_units: list[str]) -> float:
    """In stock units. `all_units` are those of the item's lines."""
    if not unit:
        return 1.0
    if item.stock_unit and (size := ratio(unit, item.stock_unit)):
        return size
    if item.purchase_unit and (size := ratio(unit, item.purchase_unit)):
        return size * item.purchase_size
    if item.stock_unit:
        raise BadCell(
            f"is in “{printable(unit)}”, but the item is stocked in “{printable(item.stock_unit)}”; convert it"
        )
    others = [other for other in all_units if other and not ratio(other, item.purchase_unit)]
    if any(ratio(unit, other) != 1 for other in others):
        raise BadCell(f"the item's lines are in {some_of(others)}; give its stock_unit, or use one unit")
    if (measure := measure_of(unit)) is None or measure.size != 1:
        message = f"Quantities in “{printable(unit)}” were taken to be in the unit that the item's prices are for."
        item.warn("unclear_unit", message)
    return 1.0


def quantities_of(lines: Lines, field: str, owners: Codes) -> Floats:
    """NaN for a cell that is empty or bad."""
    quantities, units = lines.numbers(field, names_a_unit), units_of(lines, field)
    if not any(units.values):
        return quantities
    pairs, pair_of_line = distinct_pairs(owners - NOBODY, units.codes)
    owned = [(shifted + NOBODY, text_of(units.values[unit])) for shifted, unit in pairs]
    all_units = defaultdict(list)
    for owner, unit in owned:
        all_units[owner].append(unit)
    sizes, reasons = np.ones(len(pairs)), [""] * len(pairs)
    for pair, (owner, unit) in enumerate(owned):
        try:
            if owner != NOBODY:
                sizes[pair] = size_of(unit, lines.context.catalogue.items[owner], all_units[owner])
        except BadCell as error:
            sizes[pair], reasons[pair] = np.nan, str(error)
    lines.blame(field, pair_of_line.astype(np.int32), reasons)
    return quantities * sizes[pair_of_line]


def warn_of_unread_packs(lines: Lines, owners: Codes) -> None:
    """A count sheet may have whole cases in one column, and loose units in the next."""
    file = lines.file
    for position in file.unused():
        if is_pack(file.headers[position]) and file.sample(position):
            doubt = f"The {lines.title} file's column {file.quoted(position)} was not counted."
            for owner in np.unique(owners[owners != NOBODY]).tolist():
                lines.context.catalogue.items[owner].warn("unclear_column", f"{doubt} Add it in, or map it to ignore.")
