"""The lines of a file, read a column at a time. A line that cannot be read keeps the reason, and costs no other."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lotwise_schemas.daily.values import LAST_YEAR

from ...errors import invalid, printable
from ...terms.durations import DAYS_IN, UNIT_OF_WORD, duration_days
from ..options import DECIMAL_MARKS
from ..sheets import Cell, text_of
from ..sheets.numbers import BadCell, Notation, decide_notation, read_amount
from .catalogue import some_of
from .columns import Coded, Codes, Floats, Mask
from .dates import Order, first_in_doubt, order_shown, read_date
from .headers import Headed
from .names import key_of

SOUND = 0  # in place of a fault's number
LARGEST = 1e12


class Trouble(NamedTuple):
    """The bad lines of one item, or of a file."""

    lines: int
    first: str  # "row 12, column “Qty”: …"

    def __str__(self) -> str:
        return self.first + (f" (and {self.lines - 1:,} more)" if self.lines > 1 else "")


class Lines:
    def __init__(self, file: Headed, rows: Codes, columns: Mapping[str, Coded], problems: Coded) -> None:
        self.file, self.context, self.kind = file, file.context, file.kind
        self.title = file.kind.replace("_", " ")
        self.rows, self.columns, self.problems = rows, dict(columns), problems
        self.sheets: Coded | None = None  # each line's, where they come from several
        self.reasons = [""]
        self.faults: Codes = np.zeros(len(rows), np.int32)  # for each line, the place of its first reason
        self.broken = problems.where(bool)  # its cells may have moved
        self.blame("", problems.codes, list(map(text_of, problems.values)))
        self.order: Order | None = None
        self.notations: dict[str, Notation] = {}

    @classmethod
    def of(cls, file: Headed, date_fields: Collection[str] = ()) -> "Lines":
        fields = file.positions
        grid = file.source.read(list(fields.values()), [fields[field] for field in date_fields if field in fields])
        file.note_unused()
        return cls(file, grid.rows, dict(zip(fields, grid.columns, strict=True)), grid.problems)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def note(self, code: str, message: str) -> None:
        self.context.note(self.kind, code, message)

    def column(self, field: str) -> Coded:
        """A column that the file lacks is empty."""
        return self.columns.get(field) or Coded([""], np.zeros(len(self), np.int32))

    def text(self, field: str, line: int) -> str:
        return text_of(self.columns[field].at(line)) if field in self else ""

    def texts(self, field: str, lines: Mask) -> list[str]:
        """The distinct ones of these lines."""
        column = self.column(field)
        return [text_of(column.values[code]) for code in np.unique(column.codes[lines]).tolist()]

    def saying(self, field: str, words: Mapping[str, str], meaning: str | None) -> Mask:
        """The lines whose word has this meaning. With None, those whose word is not known."""
        return self.column(field).where(lambda cell: cell != "" and words.get(key_of(text_of(cell))) == meaning)

    def note_left_out(self, field: str, these: Mask, why: str) -> None:
        if these.any():
            self.note("skipped_rows", f"lines marked {some_of(self.texts(field, these))} are {why}, and were left out.")

    def set_aside(self, field: str, why: str) -> None:
        """Stops using a column whose cells belie its header, unless the caller mapped it."""
        if field in self.file.positions and not self.file.is_mapped(field):
            position = self.file.positions[field]
            self.file.drop(field)
            del self.columns[field]
            self.file.reading.columns[position].note = why
            self.note("unused_columns", f"{self.file.quoted(position)} was not used, since {why}.")

    # Faults

    def blame(self, field: str, codes: Codes, reasons: Sequence[str]) -> None:
        """`codes` gives each line's place among the reasons, of which the empty ones are no fault."""
        where = f", column {self.file.quoted(self.file.positions[field])}" if field in self.file.positions else ""
        numbers = np.zeros(len(reasons), np.int32)
        for place, reason in enumerate(reasons):
            if reason:
                numbers[place] = len(self.reasons)
                self.reasons.append(f"{where}: {reason}")
        if numbers.any():
            self.faults = np.where(self.faults == SOUND, numbers[codes], self.faults)

    def refuse(self, field: str, lines: Mask, reason: str) -> None:
        self.blame(field, lines.astype(np.int32), ["", reason])

    @property
    def bad(self) -> Mask:
        return np.not_equal(self.faults, SOUND)

    def reason(self, line: int) -> str:
        sheet = f"sheet “{printable(text_of(self.sheets.at(line)))}”, " if self.sheets else ""
        return f"{sheet}row {self.rows[line]}{self.reasons[self.faults[line]]}"

    def troubles(self, owners: Codes, among: Mask) -> Iterator[tuple[int, Trouble]]:
        """Of the bad ones among these lines, by owner."""
        lines = np.flatnonzero(among & self.bad)
        for owner, first, count in zip(*np.unique(owners[lines], return_index=True, return_counts=True), strict=True):
            yield int(owner), Trouble(int(count), self.reason(lines[first]))

    # Values

    def read(self, field: str, read_cell: Callable[[Cell], float | None]) -> Floats:
        """NaN for a cell that is empty or bad."""
        column = self.column(field)
        values, reasons = np.full(len(column.values), np.nan), [""] * len(column.values)
        for place, cell in enumerate(column.values):
            try:
                values[place] = np.nan if (value := read_cell(cell)) is None else value
            except BadCell as error:
                reasons[place] = str(error)
        self.blame(field, column.codes, reasons)
        return values[column.codes]

    def settle_numbers(self, *fields: str) -> None:
        """Decides the decimal mark from all of these columns."""
        cells = {field: set(self.column(field).values) for field in fields}
        mark = DECIMAL_MARKS[self.context.options.decimal]
        self.notations, notices = decide_notation(cells, mark, self.file.source.delimiter)
        for notice in notices:
            self.note(notice.code, notice.message)

    def numbers(self, field: str, takes_unit: Callable[[str], bool] = lambda unit: False) -> Floats:
        def read_number(cell: Cell) -> float | None:
            amount, shown = read_amount(cell, self.notations[field]), printable(text_of(cell), 40)
            if amount and amount.unit and not takes_unit(amount.unit):
                raise BadCell(f"“{shown}” has a unit that {field} does not take; write a plain number")
            if amount and not abs(amount.value) < LARGEST:
                raise BadCell(f"“{shown}” is too large")
            return amount.value if amount else None

        return self.read(field, read_number)

    def durations(self, field: str) -> Floats:
        """In days, from "3", "2 weeks" or "2W". A header may state the unit, as in "Age (weeks)"."""
        in_header = self.file.unit_in_header(field)
        unit = UNIT_OF_WORD.get(key_of(in_header).removeprefix("in") or "day")
        if unit is None:
            raise invalid(field, f"its header says “{printable(in_header)}”; give it in days or weeks")

        def read_duration(cell: Cell) -> float | None:
            if isinstance(cell, str) and (days := duration_days(cell)) is not None:
                return days
            amount = read_amount(cell, self.notations[field])
            own_unit = UNIT_OF_WORD.get(key_of(amount.unit)) if amount and amount.unit else unit
            if own_unit is None:
                raise BadCell(f"“{printable(text_of(cell), 40)}” is not a length of time; write a number of days")
            return amount.value * DAYS_IN[own_unit] if amount else None

        return self.read(field, read_duration)

    def settle_dates(self, cells: Sequence[Cell]) -> None:
        """Decides between day-first and month-first."""
        self.order = self.context.stated_order or order_shown(cells)
        if self.order or not (doubtful := first_in_doubt(cells)):
            return
        if doubtful.partition(" ")[0].count(".") >= 2:
            self.order, why = "day-first", "as dates with dots are"
        elif self.context.order_of_sales:
            self.order, why = self.context.order_of_sales, "as those of the sales are"
        else:
            fix = "say which (--dates day-first or --dates month-first), or write dates as 2026-03-31"
            raise invalid(
                "dates", f"“{printable(doubtful)}” may be day-first or month-first, and no date shows it; {fix}"
            )
        self.note("guessed_date_order", f"dates such as “{printable(doubtful)}” were read as {self.order}, {why}.")

    def days(self, field: str, last_year: int = LAST_YEAR) -> Floats:
        """As ordinals."""

        def read_day(cell: Cell) -> float | None:
            day = read_date(cell, self.order)
            if day and day.year > last_year:
                raise BadCell(f"“{printable(text_of(cell), 40)}” is after the year {last_year}")
            return day.toordinal() if day else None

        return self.read(field, read_day)

    def dates_in(self, *fields: str) -> list[Cell]:
        return [cell for field in fields for cell in self.column(field).values]
