"""A file as an item list."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from lotwise_schemas import GeneralParameters

from ..errors import Fault, LotwiseError, invalid, printable, too_large
from ..planning import Json
from ..planning.advice import notice
from ..settings import Settings
from .cells import decide_notation, read_columns
from .delimited import read_delimited
from .headers import Column, Names
from .options import DECIMAL_MARKS, Options, read_defaults
from .rows import Rows
from .sheet import HEADER_SEARCH, MAX_COLUMNS, Cell, Line, Sheet

REQUIRED = [name for name, info in GeneralParameters.model_fields.items() if info.is_required()]
CELLS_PER_ITEM = 200
TOTAL = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt(summe)?|totale|totaal|total général):?", re.IGNORECASE)


def read_sheet(data: bytes, names: Names, options: Options, settings: Settings) -> Sheet:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "this is an old .xls workbook, or one with a password; save it as XLSX or CSV, without a password"
        raise LotwiseError("unsupported_media_type", message)
    if data.startswith(b"PK\x03\x04"):
        from .workbook import read_workbook

        return read_workbook(data, names.score, settings)
    return read_delimited(data, options.encoding, names.score, settings)


def split_at_header(sheet: Sheet, names: Names, settings: Settings) -> tuple[Line, list[Line]]:
    if not sheet.lines:
        raise invalid("", "the file is empty; it needs a header row, then one item a row")
    position = max(range(len(sheet.lines[:HEADER_SEARCH])), key=lambda i: names.score(sheet.lines[i]))
    header = sheet.lines[position]
    if not names.score(header):
        raise invalid("", "no header row was found; name the columns id, demand_rate, unit_cost and so on, or map them")
    if len(sheet.lines) - position - 1 > settings.max_items:
        raise too_large("", f"the file has more than {settings.max_items:,} rows; split it", "max_items")
    return header, [line for line in sheet.lines[position + 1 :] if line.cells != header.cells]


def without_total(lines: list[Line], warnings: list[Json]) -> list[Line]:
    """A closing row of sums would otherwise be solved as an item."""
    label = next((cell for cell in lines[-1].cells if cell != ""), "") if len(lines) > 1 else ""
    if not (isinstance(label, str) and TOTAL.fullmatch(label)):
        return lines
    warnings.append(
        notice("total_row", f"Row {lines[-1].number} is labelled “{label}”, so it was not read as an item.")
    )
    return lines[:-1]


def width_of(header: Line, lines: list[Line], is_text: bool, settings: Settings) -> int:
    """In text, a cell past the last header means a row that has slipped. In a workbook it is a note in the margin."""

    def filled(line: Line) -> int:
        return next(end for end in range(len(line.cells), 0, -1) if line.cells[end - 1] != "")

    width = max(map(filled, [header] if is_text else [header, *lines]))
    if is_text and width < len(header.cells):  # the header ends in unnamed columns, which may hold notes
        width = max([width, *(filled(line) for line in lines if len(line.cells) == len(header.cells))])
    if width > MAX_COLUMNS:
        raise invalid("", f"the file has more than {MAX_COLUMNS:,} columns; remove some")
    if width * len(lines) > CELLS_PER_ITEM * settings.max_items:
        raise too_large("", "the file has too many cells; remove columns, or split it", "max_items")
    return width


def broken_rows(header: Line, lines: list[Line], width: int, warnings: list[Json]) -> dict[int, list[Fault]]:
    """In text: rows with a stray quote, or with more cells than the others, whose values have moved."""
    widths = Counter(len(line.cells) for line in lines if not any(line.cells[width:]))
    usual = max(len(header.cells), max(widths, key=widths.__getitem__) if widths.total() > 1 else 0)
    if short := [str(line.number) for line in lines if 1 < len(line.cells) < width and not line.problem]:
        message = f"Rows {printable(', '.join(short))} end early. Their missing cells were read as empty."
        warnings.append(notice("short_rows", message))
    faults = {}
    for index, (_, cells, problem) in enumerate(lines):
        if len(cells) > width and (len(cells) > usual or any(cells[width:])):
            problem = f"has {len(cells)} cells under {width} headers; put quotes round a cell that holds the delimiter"
        if problem:
            faults[index] = [Fault(field="", message=problem)]
    return faults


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
    lines = without_total(lines, sheet.warnings)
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
