"""A file as an item list."""

from collections.abc import Iterable, Sequence
from itertools import permutations
from typing import Any

from lotwise_schemas import GeneralParameters

from ..cycle import Json
from ..cycle.advice import notice
from ..errors import Fault, LotwiseError
from ..runtime.settings import Settings
from .cells import decide_notation, read_columns
from .headers import Column, Names, key_of
from .options import DECIMAL_MARKS, Options, read_defaults
from .rows import Rows
from .sheets import Cell, Table, read_sheet, table_of, text_of
from .sheets.layout import about_short_lines

REQUIRED = [name for name, info in GeneralParameters.model_fields.items() if info.is_required()]


def under_another_header(table: Table, faults: dict[int, list[Fault]], names: Names) -> dict[int, list[Fault]]:
    """A second header shows as a row of bad numbers. If its columns differ, the rows below would be misread."""
    lines, keys = table.lines, [key_of(text_of(cell)) for cell in table.header.cells]
    for first in sorted(faults):
        if names.score(lines[first]) >= 3 and [key_of(text_of(cell)) for cell in lines[first].cells] != keys:
            message = (
                f"row {lines[first].number} starts a table with other columns; put that table in a file of its own"
            )
            return {index: [Fault(field="", message=message)] for index in range(first, len(lines))}
    return {}


def check_required(columns: list[Column], defaults: dict[str, Any], warnings: list[Json]) -> None:
    given = {column.field for column in columns} | defaults.keys()
    missing = [name for name in REQUIRED if name not in given]
    missing += [] if given & {"holding_cost", "holding_rate"} else ["holding_rate"]
    if missing:
        hints, first = " ".join(warning["message"] for warning in warnings), missing[0]
        fix = f'add it, give one value for all rows (--set {first}=…), or map a header (--column "…={first}")'
        faults = [Fault(field=name, message="has no column") for name in missing]
        raise LotwiseError("invalid_request", f"no column holds {', '.join(missing)}; {fix}. {hints}".strip(), faults)


def distinct(names: Iterable[str], suffix: str, taken: Iterable[str] = ()) -> list[str]:
    seen, result = set(taken), []
    for name in names:
        unique, copy = name, 0
        while unique in seen:
            copy += 1
            unique = f"{name} ({suffix}{f' {copy}' if copy > 1 else ''})"
        seen.add(unique)
        result.append(unique)
    return result


def plain(cells: Sequence[Cell], delimiter: str) -> Sequence[Cell]:
    return cells if delimiter else [cell if isinstance(cell, float) else text_of(cell) for cell in cells]


def read_rows(data: bytes, options: Options, settings: Settings) -> Rows:
    names, defaults = Names(options.columns), read_defaults(options)
    sheet = read_sheet(data, names.score, settings, options.encoding)
    advice = "name the columns id, demand_rate, unit_cost and so on, or map them"
    table = table_of(sheet, names.score, settings.max_items, advice)
    lines = table.lines
    columns, warnings = names.columns(table.header, len(table.header.cells))
    check_required(columns, defaults, warnings)
    warnings = [*(note.model_dump() for note in (*table.warnings, *about_short_lines(table))), *warnings]
    cells = table.columns()
    used = {column: cells[column.position] for column in columns if column.field}
    unused = [column for column in columns if not column.field]
    notation = decide_notation(used, DECIMAL_MARKS[options.decimal], sheet.delimiter, warnings)
    values, faults = read_columns(used, notation)
    faults |= {index: [Fault(field="", message=line.problem)] for index, line in enumerate(lines) if line.problem}
    faults |= under_another_header(table, faults, names)
    for name, other in permutations(("holding_cost", "holding_rate")):
        if name in defaults and any(values.get(other, ())):
            warnings.append(notice("holding_costs_add", f"The {name} that was set adds to the {other} that rows give."))
    carried = zip(distinct((column.header for column in unused), "copy"), unused, strict=True)
    return Rows(
        0,
        [line.number for line in lines],
        values,
        faults,
        {name: plain(cells[column.position], sheet.delimiter) for name, column in carried},
        {column.field: column.header for column in used},
        defaults,
        warnings,
        settings.without_keys(),
    )
