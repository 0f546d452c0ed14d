"""Columns that give another column's unit, row by row, as "Lead Time Unit" or "Cost Currency" does.

The unit is written into the other column's cells, and is then read like any unit beside a number.
"""

from ...sheets import Cell, Formatted, text_of
from ...sheets.cells import SHARE
from ..fields import ALL_FIELDS, Field
from .column import Column, holding, is_blank
from .currencies import split_currency
from .names import BARE_UNIT, Trait
from .scales import is_about_time
from .stated import LETTERS, stated_in, words_in
from .vocabulary import KNOWN

CURRENCY_WORDS = {"currency", "ccy"}
UNIT_WORDS = {"unit", "units", "uom", "um", "measure", "period", "basis", *CURRENCY_WORDS}
# An ERP's "Sales Unit of Measure" is not the unit of its selling price, though its "Sales Currency" is the currency.
NAMES_NO_COLUMN = {"sale", "sales", "selling", "order", "item", "product"}
# What else such a header may say without naming the other column, as in SAP's "Period Ind. for SLED".
OTHER_WORDS = {"of", "time", "ind", "indicator", "for", "sled", "code"}


def number_field(column: Column) -> Field | None:
    field = ALL_FIELDS.get(column.field)
    return field if field and field.number else None


def texts_in(column: Column) -> set[str]:
    return {text_of(cell) for cell in set(column.cells) if not is_blank(cell)}


def is_period(text: str) -> bool:
    return bool(stated_in(text, in_cell=True).periods) or text.casefold() in LETTERS


def owner_by_name(column: Column, owners: list[Column]) -> Column | None:
    """The column "Cost UoM" belongs to "Unit Cost", and "Sales Currency" to "Selling Price"."""
    subject = [word for word in words_in(column.header) if word not in UNIT_WORDS | {"of", "code", "id"}]
    key = "".join(subject)
    if key in NAMES_NO_COLUMN and CURRENCY_WORDS.isdisjoint(words_in(column.header)):
        return None
    fields = {meaning.field for name in (key, key + "price") if (meaning := KNOWN.get(name))}
    named = [owner for owner in owners if subject and set(subject) <= set(words_in(owner.header))]
    candidates = named or [owner for owner in owners if owner.field in fields]
    return min(candidates, key=lambda owner: abs(column.position - owner.position - 1), default=None)


def owner_by_place(column: Column, columns: list[Column]) -> Column | None:
    """A header such as "Unit" or "Currency" belongs to the column before it, if the cells suit that one."""
    before = columns[column.position - 1]
    field = number_field(before)
    if not (column.position and field and set(words_in(column.header)) <= UNIT_WORDS | OTHER_WORDS):
        return None
    texts = texts_in(column)
    if field.is_money and all(split_currency(text, in_cell=True)[0] for text in texts):
        return before
    is_metres = column.field == BARE_UNIT and texts == {"m"}
    return before if is_about_time(field) and all(map(is_period, texts)) and not is_metres else None


def may_hold_units(column: Column, columns: list[Column]) -> bool:
    """A file's only column of currencies is about the whole row, or its supplier's price."""
    is_one_of_several = column.field == "currency" and len(holding(columns, "currency")) > 1
    is_free = column.field in ("", BARE_UNIT) or is_one_of_several
    says_so = not UNIT_WORDS.isdisjoint(words_in(column.header))
    return is_free and says_so and not column.is_mapped and not column.holds_numbers()


def with_unit(cell: Cell, unit: str) -> Cell:
    if not unit or is_blank(cell):
        return cell
    if isinstance(cell, float):
        return Formatted(cell, unit)
    if isinstance(cell, Formatted):
        return cell if cell.unit == SHARE else Formatted(cell.value, f"{cell.unit} {unit}".strip())
    return f"{cell} {unit}" if type(cell) is str else cell


def unit_beside_number(text: str, field: Field) -> str:
    """A price is per its unit."""
    is_per_unit = field.is_price and not split_currency(text, in_cell=True)[0]
    return f"per {text.casefold().removeprefix('per ')}" if is_per_unit else text


def join(units: Column, owner: Column) -> None:
    units.notes.clear()  # on why it is not a column of numbers
    if owner.stated.periods and any(stated_in(text, in_cell=True).periods for text in texts_in(units)):
        units.set_aside(f"{owner.quoted} states its own period")
        units.doubt = f"{units.quoted} was not used, since {owner.quoted} states its own period."
        return
    beside = {text: unit_beside_number(text, ALL_FIELDS[owner.field]) for text in texts_in(units)}
    pairs = zip(owner.cells, units.cells, strict=True)
    owner.cells = [with_unit(cell, beside.get(text_of(unit), "")) for cell, unit in pairs]
    owner.units_in = units
    owner.notes.append(f"in the unit that {units.quoted} gives")
    units.set_aside(f"it gives the unit of {owner.quoted}")
    units.is_known = units.holds_units = True


def states_periods(column: Column) -> bool:
    """Whether each of its cells does, as "10 days" or "2W" does."""
    shown = {cell.unit if isinstance(cell, Formatted) else text_of(cell) for cell in set(column.cells)}
    filled = [text for text in shown if not is_blank(text)]
    return bool(filled) and all(map(is_period, filled))


def read_unit_columns(columns: list[Column]) -> None:
    """A header that needs a period, such as "Shelf Life", is not used unless its cells then give one."""
    owners = [column for column in columns if number_field(column)]
    for column in [column for column in columns if may_hold_units(column, columns)]:
        if owner := owner_by_name(column, owners) or owner_by_place(column, columns):
            join(column, owner)
    for column in owners:
        if Trait.LACKS_PERIOD in column.traits and not states_periods(column):
            column.set_aside("neither its header nor its cells give a period")
            column.is_known = False
