"""An item list: each row of a file as the body of a request, or as the reason that it is not one."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lotwise_schemas import Constraints, GeneralParameters
from lotwise_schemas.items import PARAMETERS

from ..errors import Fault, LotwiseError, invalid, printable, too_large
from ..planning import Json
from ..planning.advice import notice
from ..settings import Settings
from .delimited import read_delimited
from .headers import NUMBERS, Column, Names, check_field
from .numbers import BLANKS, BadCell, Notation, evidence, notations, parse, read_text
from .sheet import HEADER_SEARCH, MAX_COLUMNS, Cell, Line, Sheet, Unreadable, text_of

# An ERP writes 0 where one of these is not set.
ZERO_IS_UNSET = {*Constraints.model_fields, "shortage_cost", "current_order_quantity"}
CREDIT = {"credit_period", "credit_period_days", "payment_terms"}
DELAY = {"deterioration_delay", "deterioration_delay_days"}
RIVALS = {name: group for group in (CREDIT, DELAY) for name in group}
PLACES = dict.fromkeys(GeneralParameters.model_fields, "parameters") | dict.fromkeys(
    Constraints.model_fields, "constraints"
)
REQUIRED = [name for name, info in GeneralParameters.model_fields.items() if info.is_required()]
DECIMAL_MARKS = {"": "", "point": ".", "comma": ","}


@dataclass(frozen=True)
class Options:
    defaults: Mapping[str, str] = field(default_factory=dict)  # field to value, for empty cells and missing columns
    columns: Mapping[str, str] = field(default_factory=dict)  # header to field
    decimal: str = ""
    encoding: str = ""


def pairs(texts: list[str], option: str) -> dict[str, str]:
    """From NAME=VALUE."""
    found = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.rpartition("="))
        if not (name and equals and value) or name in found:
            example = "ordering_cost=45" if option == "set" else "Annual Usage=demand_rate"
            raise invalid(option, f"“{printable(text)}” must look like “{example}”, with each name given once")
        found[name] = value
    return found


class ItemRow(NamedTuple):
    number: int
    body: Json  # also holds current_order_quantity
    faults: list[Fault]
    carried: list[Cell]


class ItemList(NamedTuple):
    rows: list[ItemRow]
    headers: dict[str, str]  # by field
    carried: list[str]
    warnings: list[Json]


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
    if len(header.cells) > MAX_COLUMNS:
        raise invalid("", f"the file has more than {MAX_COLUMNS:,} columns; remove some")
    return header, [line for line in sheet.lines[position + 1 :] if line.cells != header.cells]


def read_defaults(options: Options) -> dict[str, Any]:
    defaults: dict[str, Any] = {}
    for name, text in options.defaults.items():
        known = check_field(name, "set")
        if known not in NUMBERS:
            defaults[known] = text
            continue
        written = parse(text[:60])
        mark = DECIMAL_MARKS[options.decimal] if written and len(written.readings) > 1 else ""
        try:
            value, _ = read_text(
                text, known, Notation(mark, bool(mark)) if mark or "," in text else Notation(".", True)
            )
        except BadCell as error:
            raise invalid("set", f"{known}: {error}") from None
        if value or (value == 0 and known not in ZERO_IS_UNSET):
            if problem := NUMBERS[known].problem(value):
                raise invalid("set", f"{known} {problem}")
            defaults[known] = value
    return defaults


def check_required(columns: list[Column], defaults: dict[str, Any], warnings: list[Json]) -> None:
    given = {column.field for column in columns} | defaults.keys()
    missing = [name for name in REQUIRED if name not in given]
    missing += [] if given & {"holding_cost", "holding_rate"} else ["holding_rate"]
    if missing:
        hints = " ".join(warning["message"] for warning in warnings)
        first = missing[0]
        fix = f'add it, give one value for all rows (--set {first}=…), or map a header (--column "…={first}")'
        faults = [Fault(field=name, message="has no column") for name in missing]
        raise LotwiseError("invalid_request", f"no column holds {', '.join(missing)}; {fix}. {hints}".strip(), faults)


def read_word(cell: Cell, name: str) -> str | None:
    text = text_of(cell)
    if name == "id":
        return (text[2:-1] if text.startswith('="') and text.endswith('"') else text) or None  # Excel's ="00417"
    if text.casefold() in BLANKS:
        return None
    return text if name == "payment_terms" else "_".join(text.casefold().replace("-", " ").split())


class RowReader:
    def __init__(self, columns: list[Column], notation: dict[str, Notation], defaults: dict[str, Any]) -> None:
        self.used = [column for column in columns if column.field]
        self.unused = [column.position for column in columns if not column.field]
        self.width, self.notation, self.defaults = len(columns), notation, defaults
        self.known: dict[tuple[str, str], tuple[float | None, str]] = {}

    def number(self, cell: Cell, column: Column) -> tuple[float | None, str]:
        if not isinstance(cell, str):
            if column.in_percent and 0 < cell < 1:
                raise BadCell(f"{cell:g} under a % header could be {cell:g}% or {cell:.0%}; take the % off the header")
            return read_text(repr(cell), column.field, Notation(".", True), True) if column.in_percent else (cell, "")
        key = (column.field, cell)
        if key not in self.known:
            self.known[key] = read_text(cell, column.field, self.notation[column.field], column.in_percent)
        return self.known[key]

    def values(self, cells: list[Cell], faults: list[Fault]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        currency = ""
        for column in self.used:
            cell, name = cells[column.position], column.field
            if cell == "":
                continue
            try:
                if type(cell) is Unreadable:
                    raise BadCell(cell)
                value, unit = self.number(cell, column) if name in NUMBERS else (read_word(cell, name), "")
                if unit and unit != (currency := currency or unit):
                    raise BadCell(f"is in {unit}, but the row also has {currency}; use one currency")
            except BadCell as error:
                faults.append({"field": name, "message": str(error)})
            else:
                if value is not None and not (value == 0 and name in ZERO_IS_UNSET):
                    values[name] = value
        return values

    def body(self, values: dict[str, Any]) -> Json:
        model = values.get("model") or self.defaults.get("model", "general")
        takes = PARAMETERS.get(model, GeneralParameters).__pydantic_fields__
        for name, value in self.defaults.items():
            taken = name in takes or PLACES.get(name) != "parameters"
            if taken and values.keys().isdisjoint(RIVALS.get(name, (name,))):
                values[name] = value
        body: Json = {"model": model, "parameters": {}, "constraints": {}}
        for name, value in values.items():
            place = PLACES.get(name)
            if value == 0 and place and (name not in takes or any(values.get(rival) for rival in RIVALS.get(name, ()))):
                continue  # an ERP's 0 for a field that this row does not use
            (body[place] if place else body)[name] = value
        return body

    def row(self, line: Line, usual_width: int) -> ItemRow:
        cells = line.cells + [""] * (self.width - len(line.cells))
        faults: list[Fault] = []
        values, problem = self.values(cells, faults), line.problem
        if len(cells) > self.width and usual_width and (any(cells[self.width :]) or len(cells) > usual_width):
            problem = (
                f"has {len(cells)} cells under {self.width} headers; put quotes round a cell that holds the delimiter"
            )
        faults = [Fault(field="", message=problem)] if problem else faults
        return ItemRow(line.number, self.body(values), faults, [cells[i] for i in self.unused])


def decide_notation(
    columns: list[Column], lines: list[Line], sheet: Sheet, options: Options, warnings: list[Json]
) -> dict[str, Notation]:
    texts = {
        column.field: [
            cell
            for line in lines
            if len(line.cells) > column.position
            if type(cell := line.cells[column.position]) is str
        ]
        for column in columns
        if column.field in NUMBERS
    }
    seen, stated = {name: evidence(cells) for name, cells in texts.items()}, DECIMAL_MARKS[options.decimal]
    if not stated and sheet.delimiter == "," and not any(seen.values()):
        stated = "."
        if any("," in cell or "." in cell for cells in texts.values() for cell in cells):
            message = "No number shows the decimal mark. It was taken to be a point, since commas separate the cells."
            warnings.append(notice("guessed_decimal", message))
    return notations(seen, stated)


def last_filled(line: Line) -> int:
    return max(position for position, cell in enumerate(line.cells, 1) if cell != "")


def read_items(data: bytes, options: Options, settings: Settings) -> ItemList:
    if options.decimal not in DECIMAL_MARKS:
        raise invalid("decimal", "must be point or comma")
    names, defaults = Names(options.columns), read_defaults(options)
    sheet = read_sheet(data, names, options, settings)
    header, lines = split_at_header(sheet, names, settings)
    # In text, a cell past the last header means a row that has slipped. In a workbook it is a note in the margin.
    width = max(map(last_filled, [header] if sheet.delimiter else [header, *lines]))
    if sheet.delimiter and any(len(line.cells) == len(header.cells) and line.cells[-1] for line in lines):
        width = len(header.cells)
    columns, warnings = names.columns(header._replace(cells=header.cells[:width]), width)
    check_required(columns, defaults, warnings)
    warnings = [*sheet.warnings, *warnings]
    reader = RowReader(columns, decide_notation(columns, lines, sheet, options, warnings), defaults)

    usual_width = 0
    if sheet.delimiter and lines:
        widths = Counter(len(line.cells) for line in lines if not any(line.cells[width:]))
        usual_width = max(len(header.cells), max(widths, key=widths.__getitem__) if len(lines) > 2 and widths else 0)
        if short := [str(line.number) for line in lines if 1 < len(line.cells) < width]:
            message = f"Rows {printable(', '.join(short))} end early. Their missing cells were read as empty."
            warnings.append(notice("short_rows", message))
    return ItemList(
        [reader.row(line, usual_width) for line in lines],
        {column.field: column.header for column in columns if column.field},
        [column.header for column in columns if not column.field],
        warnings,
    )
