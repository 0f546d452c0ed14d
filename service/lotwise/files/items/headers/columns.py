"""Decide what each column of a table holds, and in what unit."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from ....errors import invalid
from ....terms.units import is_unit
from ...sheets import Cell, Table, text_of
from ..fields import ALL_FIELDS, FALLS_BACK, QUALIFIER_NAMES, Field, FieldSet, Kind
from .column import Column, holding
from .meanings import settle_meanings
from .names import BARE_MINIMUM, Trait
from .scales import Inconvertible, described, scale_of
from .series import read_series
from .suspects import doubt_unused
from .unit_columns import read_unit_columns
from .vocabulary import Vocabulary

# Words that may be a unit or a period, but have no one size.
VAGUE_UNITS = {"ytd", "mtd", "qtd", "period", "periods", "season", "seasonal", "shift", "shifts", "cycle", "cycles"}
VAGUE_UNITS |= {"semester", "half", "biweekly", "bimonthly", "semi", "bi", "minutes", "mins", "seconds", "secs", "pm"}
VAGUE_UNITS |= {"weight", "cents", "cent", "pence", "lakh", "lakhs", "crore", "bps", "value", "d", "w", "y"}
# Words of the measures that headers use for other things.
NO_UNITS = {"unit", "units", "item", "items", "no", "number", "each", "ea", "pc", "pcs", "piece", "pieces", "gross"}
NO_UNITS |= {"lot", "set", "can", "lt", "st"}
PERIOD_IN_A_WORD = re.compile("month|week|daily|quarter|hour|monat|woche|mensu|semain|seman|settiman")
SIZES_OF_A_PACK = ("order_multiple", "purchase_factor")


def counts_goods(column: Column) -> bool:
    return column.field == BARE_MINIMUM or (column.field in ALL_FIELDS and ALL_FIELDS[column.field].is_quantity)


def doubt_money(column: Column) -> None:
    """A header such as "Minimum Order (EUR)" names no quantity."""
    if column.is_mapped:
        column.doubt = f"{column.quoted} is in {column.stated.currency}, but was read as a quantity."
    else:
        column.set_aside(f"it is in {column.stated.currency}, so it is no quantity")
        column.doubt = f"{column.quoted} was not used, since it is an amount of money and not a quantity."


def first_reading(position: int, header: str, unit: str, cells: Sequence[Cell], vocabulary: Vocabulary) -> Column:
    column = Column(position, header or f"column {position + 1}", cells, is_margin=not (header or any(cells)))
    if found := vocabulary.meaning(header, unit):
        (column.field, column.rank, column.traits), column.stated = found
        column.is_known = True
    if Trait.IF_NUMBERS in column.traits and not column.holds_numbers():
        column.set_aside("it does not hold numbers")
        column.is_known = False
    elif column.stated.currency and counts_goods(column):
        doubt_money(column)
    if column.is_mapped and not column.field:
        column.notes.append("you said to ignore it")
    return column


def counts_days(column: Column) -> bool:
    """As a column headed "Delivery Days" may, where its name is not the field's own."""
    return column.rank > 0 and column.holds_numbers()


def set_aside_unread(columns: list[Column], fields: FieldSet) -> None:
    """What the model has no use for, and qualifiers with nothing to qualify."""
    for column in columns:
        if column.field and column.field not in fields.fields:
            column.set_aside(f"this model does not use {column.field}")
        elif column.field and fields.fields[column.field].kind is Kind.WEEKDAYS and counts_days(column):
            column.set_aside("it does not hold weekdays")
    if not holding(columns, "supplier", "price_break"):
        for column in holding(columns, "valid_from", "valid_until"):
            column.set_aside("the file is not a price list")
    if not any(Trait.EXPIRY in column.traits for column in holding(columns, "shelf_life_days")):
        for column in holding(columns, "removal_days"):
            if not column.is_mapped:
                column.set_aside("no column gives the days until expiry")


def choose_among_rivals(columns: list[Column]) -> None:
    by_field: dict[str, list[Column]] = defaultdict(list)
    for column in sorted(columns, key=lambda column: column.rank):
        if column.field and not column.is_summed:
            by_field[column.field].append(column)
    for first in (column for column in columns if column.is_summed):
        for rival in by_field.pop(first.field, ()):
            rival.set_aside(f"{first.field} was read from {first.quoted}")
    for field, (first, *rivals) in by_field.items():
        for rival in rivals:
            is_twin = rival.rank == first.rank and Trait.IF_NUMBERS not in rival.traits
            if is_twin and field not in (*QUALIFIER_NAMES, "id"):
                raise invalid("", f"two columns hold {field}, the second {rival.quoted}; remove one")
            if field in FALLS_BACK:
                rival.is_fallback = True
                rival.notes.append(f"used where {first.quoted} is empty or 0")
            else:
                rival.rival_of = first
                rival.set_aside(f"{field} was read from {first.quoted}")


def possible_units(column: Column, field: Field) -> list[str]:
    """Among the words of a header that the caller mapped, other than those that were understood."""
    words = [word for word in column.stated.words if word not in field.name.split("_") and word not in NO_UNITS]
    can_have_unit = (field.is_price or field.is_quantity) and field.name not in SIZES_OF_A_PACK
    vague = [word for word in words if word in VAGUE_UNITS or PERIOD_IN_A_WORD.search(word)]
    return vague + [word for word in words if is_unit(word) and (can_have_unit or len(word) == 1)]


def set_scale(column: Column, field: Field) -> None:
    stated = column.stated
    doubtful = possible_units(column, field) if column.is_mapped else []
    if doubtful and not stated.unit:
        stated = stated._replace(unit=doubtful.pop(0))
    try:
        scale = scale_of(stated, field)
    except Inconvertible as error:
        message = f"{column.quoted} speaks of {error}, but {field.name} is in {field.unit}; convert and rename it"
        raise invalid("column", message) from None
    if scale.unit and not (scale.is_complete or (is_unit(scale.unit) and (field.is_price or field.is_quantity))):
        doubtful.append(scale.unit)
        scale = scale._replace(unit="")
    column.scale = scale
    if conversion := described(scale, field):
        column.conversion = conversion
    if doubtful:
        own = field.unit or "plain numbers"
        column.doubt = (
            f"“{doubtful[0]}” in {column.quoted} may be a unit, and was not understood. It was read as {own}."
        )
    elif scale.period and scale.period.assumption:
        column.doubt = f"{column.quoted} was converted to {field.unit}, and {scale.period.assumption}."


def read_columns(
    table: Table, units: Sequence[str], vocabulary: Vocabulary, fields: FieldSet, defaults: Collection[str]
) -> list[Column]:
    """`units` has a cell for each column, from the table's row of units."""
    headers = [text_of(cell) for cell in table.header.cells]
    vocabulary.check_mapped(headers)
    columns = [
        first_reading(position, header, unit, cells, vocabulary)
        for position, (header, unit, cells) in enumerate(zip(headers, units, table.columns(), strict=True))
    ]
    read_unit_columns(columns)
    settle_meanings(columns, defaults, fields.is_daily)
    read_series(columns, table.titles)
    set_aside_unread(columns, fields)
    choose_among_rivals(columns)
    for column in columns:
        if column.field and fields.fields[column.field].number and not column.is_summed:
            set_scale(column, fields.fields[column.field])
    doubt_unused(columns)
    return columns
