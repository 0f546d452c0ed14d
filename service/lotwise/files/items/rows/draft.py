"""The rows of an item list while they are being read: values by field, with each row's faults and warnings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter

from lotwise_schemas import Notice

from ....errors import Fault
from ...sheets import Cell, Unreadable
from ...sheets.numbers import Notation, decide_notation
from ..fields import FieldSet, Kind, Value
from ..headers.column import Column, is_unset
from .values import Reading, read_cells, read_text


class Draft:
    def __init__(
        self, rows: Sequence[int], columns: list[Column], fields: FieldSet, defaults: Mapping[str, Reading]
    ) -> None:
        self.rows = rows  # their numbers in the file
        self.fields, self.defaults = fields.fields, defaults
        self.columns: dict[str, list[Column]] = defaultdict(list)  # by field, in the order in which they are tried
        for column in sorted((column for column in columns if column.field), key=attrgetter("rank")):
            self.columns[column.field].append(column)
        self.columns = dict(self.columns)
        self.readings: dict[Column, dict[Cell, Reading]] = {}  # each distinct cell is read once
        self.values: dict[str, list[Value]] = {}
        self.faults: dict[int, list[Fault]] = defaultdict(list)
        self.notices: dict[int, list[Notice]] = defaultdict(list)

    def has(self, field: str) -> bool:
        return field in self.values or field in self.defaults

    def value(self, field: str, position: int) -> Value:
        found = self.values[field][position] if field in self.values else None
        return self.defaults[field].value if found is None and field in self.defaults else found

    def number(self, field: str, position: int) -> float | None:
        return value if isinstance(value := self.value(field, position), float) else None

    def text(self, field: str, position: int) -> str:
        return value if isinstance(value := self.value(field, position), str) else ""

    def put(self, field: str, position: int, value: Value) -> None:
        if field not in self.values:
            self.values[field] = [None] * len(self.rows)
        self.values[field][position] = value

    def source(self, field: str, position: int) -> tuple[Column | None, Reading]:
        """The column that a row's value came from, or None for a default, and the cell as it was read."""
        for column in self.columns.get(field, ()):
            if column not in self.readings:
                return column, Reading()  # of text
            reading = self.readings[column][column.cells[position]]
            if reading.value is not None or reading.problem:
                return column, reading
        return None, self.defaults.get(field, Reading())

    def quoted(self, field: str, position: int) -> str:
        column, _ = self.source(field, position)
        return column.quoted if column else f"the {field} that was set"

    def distinct_readings(self) -> Iterator[Reading]:
        yield from self.defaults.values()
        for readings in self.readings.values():
            yield from readings.values()

    def fail(self, position: int, field: str, message: str) -> None:
        column, _ = self.source(field, position)
        self.faults[position].append(Fault(field=column.header if column else field, message=message))

    def warn(self, position: int, code: str, message: str) -> None:
        if all(notice.message != message for notice in self.notices[position]):
            self.notices[position].append(Notice(code=code, message=message))


def take_first(draft: Draft, field: str) -> list[Value]:
    """From the first column that has a value. A bad cell in a later column costs such a row nothing."""
    first, *others = draft.columns[field]
    readings = draft.readings[first]
    values = list(map({cell: reading.value for cell, reading in readings.items()}.__getitem__, first.cells))
    if others or any(reading.problem or reading.doubt for reading in readings.values()):
        for position in range(len(values)):
            _, reading = draft.source(field, position) if others else (first, readings[first.cells[position]])
            if reading.problem:
                draft.fail(position, field, reading.problem)
            if reading.doubt:
                draft.warn(position, "unclear_cell", reading.doubt)
            if reading is not draft.defaults.get(field):
                values[position] = reading.value
    return values


def take_text(draft: Draft, name: str) -> list[Value]:
    """Text has no units, and ids are all distinct, so these columns go without readings."""
    (column,), field = draft.columns[name], draft.fields[name]
    if name != "name" and Unreadable in set(map(type, column.cells)):
        for position, cell in enumerate(column.cells):
            if isinstance(cell, Unreadable):
                draft.fail(position, name, cell)
    if name == "id":
        return [read_text(cell, field) for cell in column.cells]
    return list(map({cell: read_text(cell, field) for cell in set(column.cells)}.__getitem__, column.cells))


def take_sum(draft: Draft, field: str) -> list[Value]:
    columns = draft.columns[field]
    values: list[Value] = []
    for position in range(len(draft.rows)):
        readings = [draft.readings[column][column.cells[position]] for column in columns]
        for column, reading in zip(columns, readings, strict=True):
            if reading.problem:
                draft.faults[position].append(Fault(field=column.header, message=reading.problem))
        known = [reading.value for reading in readings if isinstance(reading.value, float)]
        values.append(sum(known) if known else None)
        if 0 < len(known) < len(columns):
            empty = f"{len(columns) - len(known)} of the {len(columns)} columns of demand"
            draft.warn(position, "empty_periods", f"{empty} are empty, and were counted as no demand.")
    return values


def read_values(draft: Draft, stated_mark: str, delimiter: str) -> list[Notice]:
    """Returns the warnings about the whole file."""
    texts = {name for name in draft.columns if draft.fields[name].kind is Kind.TEXT}
    cells = {column: set(column.cells) for name in draft.columns.keys() - texts for column in draft.columns[name]}
    numeric = {column: found for column, found in cells.items() if draft.fields[column.field].number}
    notations, warnings = decide_notation(numeric, stated_mark, delimiter)
    for column, found in cells.items():
        field, notation = draft.fields[column.field], notations.get(column, Notation("", False))
        draft.readings[column] = read_cells(found, column, field, notation)
    for name, (first, *_) in draft.columns.items():
        take = take_text if name in texts else take_sum if first.is_summed else take_first
        draft.values[name] = take(draft, name)
    return warnings


def warn_of_doubts(draft: Draft, columns: list[Column]) -> None:
    """On the rows whose answer a doubtful column could change."""
    for column in (column for column in columns if column.doubt):
        notice = Notice(code="unclear_column", message=column.doubt)
        for position, cell in enumerate(column.cells):
            if column.is_fallback and draft.source(column.field, position)[0] is not column:
                continue
            if column.is_summed or not is_unset(cell):
                draft.notices[position].append(notice)
