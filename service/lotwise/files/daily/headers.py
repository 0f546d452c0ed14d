"""Which field each column of a file holds."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from lotwise_schemas.batches import ColumnReading
from lotwise_schemas.daily.files import FileReading

from ...errors import did_you_mean, invalid, printable
from ...terms.units import is_unit, words_of
from ..sheets import Line, text_of
from .catalogue import some_of
from .context import Context
from .dates import is_date
from .names import IN_BRACKETS, KNOWN, LINE_TYPES, NAMES, QUANTITY_WORDS, SIGNS_OF_MONEY, Kind, key_of
from .sources import Source, open_source

IGNORE = "ignore"
PLAIN_BRACKETS = ("qty", "quantity", "base", "net", "sold", "current", "noteditable")  # as in "Quantity (Base)"
DATE_FIELDS = ("date", "until", "due", "expires", "counted")
IN_STOCK_UNITS = ("stockqty", "quantitybase")  # beside these, a unit column is about another quantity
ITEM_RELATIONS = ("product", "item", "orderline", "lines", "poslines")  # as in Odoo's "order_line/product_id"
# The lowest rank wins. A listed header's is its place in the list, and these are added to it.
MAPPED_RANK = -1.0
WITH_BRACKETS, THROUGH_A_RELATION, UNFIT_CELLS = 0.5, 1000, 2000
SHORT_NUMBER = re.compile(r"[0-9.,]{1,3}(?:[.,]0+)?")  # may match an id by chance


class Meaning(NamedTuple):
    field: str
    rank: float


def names_a_unit(text: str) -> bool:
    words = words_of(text)
    return bool(words) and all(map(is_unit, words))


def counts_goods(header: str) -> bool:
    """Unlike "Sales (EUR)" and "Units (000s)"."""
    brackets = IN_BRACKETS.search(header)
    if SIGNS_OF_MONEY.search(header):
        return False
    return not brackets or names_a_unit(brackets[1]) or key_of(brackets[1]) in PLAIN_BRACKETS


def listed_meaning(header: str, kind: Kind) -> Meaning | None:
    """A header may have a unit in brackets, or reach through a relation as Odoo's do."""
    known, key = KNOWN[kind], key_of(header)
    if found := known.get(key) or known.get(key_of(IN_BRACKETS.sub("", header))):
        field, rank = found
        brackets = IN_BRACKETS.search(header)
        is_day_count = field in DATE_FIELDS and brackets and "days" in key_of(brackets[1])
        if is_day_count or (field == "quantity" and not counts_goods(header)):
            return None
        return Meaning(field, rank + (WITH_BRACKETS if brackets else 0))
    found = known.get(key_of(header.rpartition("/")[2]))
    if not found or (found[0] == "id" and not key.startswith(ITEM_RELATIONS)):
        return None
    is_products_code = key.endswith(("internalreference", "defaultcode"))
    return Meaning(found[0], found[1] + (0 if is_products_code else THROUGH_A_RELATION))


class Headed:
    """A file whose header has been found and matched to fields. Its lines have not been read yet."""

    def __init__(
        self, kind: Kind, data: bytes | Source, context: Context, extra_score: Callable[[Line], int] = lambda line: 0
    ) -> None:
        self.kind, self.context = kind, context
        self.mapped = {key_of(header): field for header, field in context.columns.get(kind, {}).items()}
        if not isinstance(data, Source):
            encoding, settings = context.options.encoding, context.settings
            data = open_source(kind, data, lambda line: self.score(line) + extra_score(line), encoding, settings)
        self.source = data
        self.headers = [text_of(cell) for cell in self.source.header.cells]
        self.reading = FileReading(
            file=kind,
            fields=list(NAMES[kind]),
            columns=[ColumnReading(header=header, field=None, note="", doubt=None) for header in self.headers],
        )
        context.readings.append(self.reading)
        for warning in self.source.warnings:
            context.note(kind, warning.code, warning.message.replace(" as items", ""))
        if kind != "sales":  # whose other sheets may continue it
            self.note_unread_sheets()
        self.check_mapped()
        self.positions: dict[str, int] = {}
        self.choose_columns()

    def meaning(self, header: str) -> Meaning | None:
        if key_of(header) in self.mapped:
            return Meaning(self.mapped[key_of(header)], MAPPED_RANK)
        return listed_meaning(header, self.kind)

    def score(self, line: Line) -> int:
        """Two for each field, so that a line of data with one such word does not tie with the header."""
        meanings = (self.meaning(cell) for cell in line.cells if isinstance(cell, str) and cell)
        return 2 * len({meaning.field for meaning in meanings if meaning})

    def check_mapped(self) -> None:
        keys = set(map(key_of, self.headers))
        for header, field in self.context.columns.get(self.kind, {}).items():
            if field != IGNORE and field not in NAMES[self.kind]:
                raise invalid("column", f"{printable(field)} is not one of {', '.join(NAMES[self.kind])} or {IGNORE}")
            if key_of(header) not in keys:
                hint = did_you_mean(header, self.headers) or f"its headers are {some_of(self.headers)}"
                raise invalid("column", f"it has no column “{printable(header)}”; {hint}")

    def candidates(self) -> list[tuple[float, int, str]]:
        """Rank, position and field, the best first."""
        found = []
        for position, header in enumerate(self.headers):
            if meaning := self.meaning(header):
                fits = meaning.rank == MAPPED_RANK or self.cells_fit(position, meaning.field)
                found.append((meaning.rank + (0 if fits else UNFIT_CELLS), position, meaning.field))
        return sorted(found)

    def cells_fit(self, position: int, field: str) -> bool:
        """A line's own "id", a "Type" of goods and an "Ordered" that holds dates each give way to another column."""
        if field == "id" and self.kind != "suppliers":
            return self.names_items(position)
        if field == "type" and self.kind == "sales":
            return any(key_of(text) in LINE_TYPES for text in self.sample(position))
        return field != "quantity" or not any(map(is_date, self.sample(position)))

    def names_items(self, position: int) -> bool:
        return any(map(self.context.catalogue.named, self.sample(position)))

    def choose_columns(self) -> None:
        ranks: dict[str, float] = {}
        for rank, position, field in self.candidates():
            if field == IGNORE:
                self.reading.columns[position].note = "it was mapped to ignore"
            elif field not in ranks:
                ranks[field] = rank
                self.use(position, field)
            elif ranks[field] == rank:
                raise invalid("column", f"two columns hold {field}, the second {self.quoted(position)}; remove one")
            elif field == "id" and self.may_be_name(position):
                self.use(position, "name")
            else:
                self.reading.columns[position].note = f"{field} was read from {self.quoted(self.positions[field])}"
        if "quantity" not in self.positions and (words := QUANTITY_WORDS.get(self.kind)):
            self.guess("quantity", [at for at in self.unused() if words.search(key_of(self.headers[at]))])
        if key_of(self.header_of("quantity")) in IN_STOCK_UNITS and not self.is_mapped("unit"):
            self.drop("unit")

    def may_be_name(self, position: int) -> bool:
        is_wanted = self.kind != "suppliers" and "name" in NAMES[self.kind] and "name" not in self.positions
        return is_wanted and self.names_items(position)

    def guess(self, field: str, likely: Sequence[int]) -> None:
        """Takes a column whose header is not known, if it alone is likely."""
        if len(likely) == 1:
            self.drop(field)
            self.use(likely[0], field)
            self.context.note(self.kind, "guessed_column", f"{self.quoted(likely[0])} was taken for the {field}.")

    def find_ids(self) -> None:
        """Where no known header names the items, their column shows by its cells."""

        def holds_ids(position: int) -> bool:
            sample = self.sample(position)
            ids = [text for text in sample if not SHORT_NUMBER.fullmatch(text) and self.context.catalogue.named(text)]
            return 2 * len(ids) > len(sample)

        if not (self.is_mapped("id") or ("id" in self.positions and self.names_items(self.positions["id"]))):
            self.guess("id", list(filter(holds_ids, self.unused())))

    def header_of(self, field: str) -> str:
        return self.headers[self.positions[field]] if field in self.positions else ""

    def is_mapped(self, field: str) -> bool:
        return field in self.positions and key_of(self.header_of(field)) in self.mapped

    def use(self, position: int, field: str) -> None:
        self.positions[field] = position
        self.reading.columns[position].field = field

    def drop(self, field: str) -> None:
        if field in self.positions:
            self.reading.columns[self.positions.pop(field)].field = None
            for column in self.reading.columns:
                column.note = "" if column.note.startswith(f"{field} was read from") else column.note

    def unused(self) -> list[int]:
        """The columns that mean nothing to us, and that the caller has not set aside."""
        columns = enumerate(self.reading.columns)
        return [position for position, column in columns if not (column.field or column.note)]

    def sample(self, position: int) -> list[str]:
        lines = self.source.sample
        return [text for line in lines if position < len(line.cells) and (text := text_of(line.cells[position]))]

    def quoted(self, position: int) -> str:
        return f"“{printable(self.headers[position], 40)}”"

    def unit_in_header(self, field: str) -> str:
        found = IN_BRACKETS.search(self.header_of(field))
        return found[1] if found else ""

    def require(self, fields: Sequence[str]) -> None:
        for field in fields:
            if field not in self.positions:
                fix = f'add it, or map a header (--column "{self.kind}:HEADER={field}")'
                raise invalid(field, f"no column holds it; {fix}. The headers are {some_of(self.headers)}")

    def note_unread_sheets(self, but: Collection[str] = ()) -> None:
        if unread := [title for title in self.source.other_sheets if title not in but]:
            message = f"the sheet {some_of([self.source.title])} was read, and not {some_of(unread)}."
            self.context.note(self.kind, "unread_sheets", message)

    def note_unused(self) -> None:
        if headers := [self.headers[position] for position in self.unused() if self.headers[position]]:
            self.context.note(self.kind, "unused_columns", f"not used: {some_of(headers)}.")
