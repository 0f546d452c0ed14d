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
from .delimited import read_delimited
from .headers import Column, Names
from .layout import broken_rows, split_at_header, under_another_header, width_of, without_totals
from .options import DECIMAL_MARKS, Options, read_defaults
from .rows import Rows
from .sheet import Cell, Sheet

REQUIRED = [name for name, info in GeneralParameters.model_fields.items() if info.is_required()]


def read_sheet(data: bytes, names: Names, options: Options, settings: Settings) -> Sheet:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "this is an old .xls workbook, or one with a password; save it as XLSX or CSV, without a password"
        raise LotwiseError("unsupported_media_type", message)
    if data.startswith(b"PK\x03\x04"):
        from .workbook import read_workbook

        return read_workbook(data, names.score, settings)
    return read_delimited(data, options.encoding, names.score, settings)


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


def read_rows(data: bytes, options: Options, settings: Settings) -> Rows:
    names, defaults = Names(options.columns), read_defaults(options)
    sheet = read_sheet(data, names, options, settings)
    header, lines = split_at_header(sheet, names, settings)
    lines = without_totals(lines, sheet.warnings)
    width = width_of(header, lines, bool(sheet.delimiter), settings)
    columns, warnings = names.columns(header._replace(cells=header.cells[:width]), width)
    check_required(columns, defaults, warnings)
    warnings = [*sheet.warnings, *warnings]

    blank: list[Cell] = [""] * width
    padded = (line.cells if len(line.cells) == width else (line.cells + blank)[:width] for line in lines)
    cells: list[Sequence[Cell]] = list(zip(*padded, strict=True)) or [()] * width
    used = {column: cells[column.position] for column in columns if column.field}
    unused = [column for column in columns if not column.field]
    notation = decide_notation(used, DECIMAL_MARKS[options.decimal], sheet.delimiter, warnings)
    values, faults = read_columns(used, notation)
    faults |= broken_rows(header, lines, width, warnings) if sheet.delimiter else {}
    faults |= under_another_header(lines, faults, header, names)
    for name, other in permutations(("holding_cost", "holding_rate")):
        if name in defaults and any(values.get(other, ())):
            warnings.append(notice("holding_costs_add", f"The {name} that was set adds to the {other} that rows give."))
    carried = zip(distinct((column.header for column in unused), "copy"), unused, strict=True)
    return Rows(
        0,
        [line.number for line in lines],
        values,
        faults,
        {name: cells[column.position] for name, column in carried},
        {column.field: column.header for column in used},
        defaults,
        warnings,
        settings.without_keys(),
    )
