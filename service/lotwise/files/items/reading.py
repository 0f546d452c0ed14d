"""A file as an item list. Each step is a module of this package."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import permutations
from typing import TypeVar, cast

from lotwise_schemas import Notice
from lotwise_schemas.batches import ColumnReading

from ...errors import Fault, LotwiseError
from ...runtime.settings import Settings
from ..options import DECIMAL_MARKS, Options
from ..sheets import Cell, Formatted, Table, read_sheet, table_of, text_of
from ..sheets.layout import about_short_lines
from ..tables import distinct
from .fields import QUALIFIER_NAMES, FieldSet
from .headers.column import Column
from .headers.columns import read_columns
from .headers.hints import about_near_misses, about_prices, about_readings, about_unused, is_used
from .headers.vocabulary import Vocabulary, key_of
from .item_list import Carried, ItemList, PriceList
from .prices.groups import group_rows
from .prices.lines import Item, items_of, warn_of_ungrouped
from .rows.conversions import convert_units, settle_sellable_life, take_discounts
from .rows.defaults import read_defaults
from .rows.draft import Draft, read_values, warn_of_doubts
from .rows.money import check_currencies, name_currencies
from .rows.notes import without_notes

T = TypeVar("T")
NAME_THE_COLUMNS = "name the columns id, demand_rate, unit_cost and so on, or map them"
HOLDING = ("holding_cost", "holding_rate")
NAMES_IN_A_HEADER = 3
A_UNIT = "unit"  # what a column that holds another's units is said to be


class MissingColumns(LotwiseError):
    """It keeps how the columns were read, which is what the caller needs in order to map one."""

    columns: list[ColumnReading]


def explained(column: Column, fields: FieldSet) -> ColumnReading:
    notes = [*filter(None, [column.conversion]), *column.notes]
    field = (column.field or A_UNIT) if is_used(column, fields) else None
    return ColumnReading(header=column.header, field=field, note="; ".join(notes), doubt=column.doubt or None)


def check_required(draft: Draft, columns: list[Column], fields: FieldSet, hints: list[Notice]) -> None:
    given = {*draft.columns, *draft.defaults}
    missing = [name for name in fields.required if name not in given]
    missing += ["holding_rate"] if given.isdisjoint(HOLDING) else []
    if missing:
        fix = f'add it, give one value for all rows (--set {missing[0]}=…), or map a header (--column "…={missing[0]}")'
        reasons = [column.doubt for column in columns if column.doubt and not column.field]
        reasons += about_prices(columns) if "unit_cost" in missing else []
        reasons += [hint.message for hint in hints]
        message = " ".join([f"no column holds {', '.join(missing)}; {fix}.", *reasons])
        error = MissingColumns(
            "invalid_request", message, [Fault(field=name, message="has no column") for name in missing]
        )
        error.columns = [explained(column, fields) for column in columns]
        raise error


def fail_broken_rows(draft: Draft, table: Table, vocabulary: Vocabulary) -> None:
    """A second header shows as a row of bad numbers. If its columns differ, the rows below it would be misread."""
    for position, line in enumerate(table.lines):
        if line.problem:
            draft.faults[position] = [Fault(field="", message=line.problem)]
    keys = [key_of(text_of(cell)) for cell in table.header.cells]
    for first in sorted(draft.faults):
        line = table.lines[first]
        if vocabulary.score(line) >= NAMES_IN_A_HEADER and [key_of(text_of(cell)) for cell in line.cells] != keys:
            message = f"row {line.number} starts a table with other columns; put that table in a file of its own"
            for position in range(first, len(table.lines)):
                draft.faults[position] = [Fault(field="", message=message)]
            return


def spell_out_terms(draft: Draft, options: Options) -> None:
    for position in range(len(draft.rows)) if options.terms and "payment_terms" in draft.values else ():
        if isinstance(code := draft.values["payment_terms"][position], str):
            draft.put("payment_terms", position, options.terms_of(code))


def about_holding(draft: Draft) -> list[Notice]:
    return [
        Notice(code="holding_costs_add", message=f"The {name} that was set adds to the {other} that rows give.")
        for name, other in permutations(HOLDING)
        if name in draft.defaults and any(draft.values.get(other, ()))
    ]


def as_carried(cell: Cell) -> Carried:
    if isinstance(cell, Formatted) and not cell.label:
        return cell.value
    return cell if isinstance(cell, float) else text_of(cell)


def carried_of(columns: list[Column], is_text: bool) -> dict[str, Sequence[Carried]]:
    """Every column but those whose values are the model's own input."""
    qualifiers = QUALIFIER_NAMES - {"price_break"}
    kept = [column for column in columns if not column.field or column.field in qualifiers or column.is_fallback]
    headers = distinct((column.header for column in kept), "copy")
    return {
        header: cast(Sequence[str], column.cells) if is_text else list(map(as_carried, column.cells))
        for header, column in zip(headers, kept, strict=True)
    }


def price_list_of(item: Item, carried: dict[str, Sequence[Carried]]) -> PriceList:
    def cells_at(position: int) -> dict[str, Carried]:
        return {
            header: cells[position if cells[position] != "" else item.position] for header, cells in carried.items()
        }

    return PriceList(item.lines, {line.position: cells_at(line.position) for line in item.lines})


def one_row_an_item(rows: ItemList, items: list[Item]) -> ItemList:
    positions = [item.position for item in items]

    def of_items(by_position: dict[int, T]) -> dict[int, T]:
        return {index: by_position[at] for index, at in enumerate(positions) if at in by_position}

    return replace(
        rows,
        rows=[rows.rows[at] for at in positions],
        values={name: [values[at] for at in positions] for name, values in rows.values.items()},
        price_lists={index: price_list_of(item, rows.carried) for index, item in enumerate(items) if item.lines},
        faults=of_items(rows.faults),
        notices=of_items(rows.notices),
        carried={header: [cells[at] for at in positions] for header, cells in rows.carried.items()},
    )


def about_price_lists(rows: int, items: int) -> list[Notice]:
    message = f"The {rows:,} rows were read as {items:,} item{'s' * (items > 1)}, since some items have several lines."
    return [Notice(code="price_list", message=message)] if items < rows else []


def read_items(
    data: bytes, options: Options, fields: FieldSet, settings: Settings, today: date | None = None
) -> ItemList:
    """`today` decides which dated prices hold."""
    vocabulary, defaults = Vocabulary(options.columns, fields), read_defaults(options, fields)
    sheet = read_sheet(data, vocabulary.score, settings, options.encoding)
    whole_table = table_of(sheet, vocabulary.score, settings.max_items, NAME_THE_COLUMNS)
    table, units, about_notes = without_notes(whole_table, vocabulary)

    columns = read_columns(table, units, vocabulary, fields, defaults)
    on_every_row = [*about_notes, *about_near_misses(columns, fields)]
    about_columns = [*about_readings(columns), *on_every_row, *about_unused(columns, fields)]
    draft = Draft([line.number for line in table.lines], columns, fields, defaults)
    check_required(draft, columns, fields, about_columns)

    groups = group_rows(columns, broken={position for position, line in enumerate(table.lines) if line.problem})
    about_numbers = read_values(draft, DECIMAL_MARKS[options.decimal], table.delimiter)
    warn_of_doubts(draft, columns)
    check_currencies(draft)
    fail_broken_rows(draft, table, vocabulary)
    spell_out_terms(draft, options)
    convert_units(draft)
    take_discounts(draft)
    settle_sellable_life(draft)
    items = items_of(draft, groups, today or date.today())
    warn_of_ungrouped(draft)
    if fields.is_daily:
        name_currencies(draft)

    warnings = [*table.warnings, *about_short_lines(table), *about_columns, *about_numbers, *about_holding(draft)]
    rows = ItemList(
        fields=fields,
        rows=draft.rows,
        values=draft.values,
        defaults={name: reading.value for name, reading in draft.defaults.items()},
        price_lists={},
        faults={position: faults for position, faults in draft.faults.items() if faults},
        notices=dict(draft.notices),
        carried=carried_of(columns, is_text=bool(table.delimiter)),
        headers={name: read[0].header for name, read in draft.columns.items()},
        columns=[explained(column, fields) for column in columns],
        warnings=warnings + about_price_lists(len(draft.rows), len(items or draft.rows)),
        on_every_row=on_every_row,
    )
    return one_row_an_item(rows, items) if items else rows
