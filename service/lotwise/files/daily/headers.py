"""Which field each column of a file holds."""

from collections.abc import Callable, Sequence

from lotwise_schemas.batches import ColumnReading
from lotwise_schemas.daily.files import FileReading

from ...errors import did_you_mean, invalid, printable
from ...terms.units import is_unit, words_of
from ..sheets import Line, text_of
from .catalogue import some_of
from .context import Context
from .names import IN_BRACKETS, KNOWN, NAMES, QUANTITY_WORDS, SIGNS_OF_MONEY, Kind, key_of
from .sources import Source, open_source

IGNORE = "ignore"
PLAIN_BRACKETS = ("qty", "quantity", "base", "net", "sold")  # as in "Quantity (Base)"
MAPPED_RANK, RELATED_RANK = -1, 1000


def names_a_unit(text: str) -> bool:
    words = words_of(text)
    return bool(words) and all(map(is_unit, words))


def counts_goods(header: str) -> bool:
    """Unlike "Sales (EUR)" and "Units (000s)"."""
    brackets = IN_BRACKETS.search(header)
    if SIGNS_OF_MONEY.search(header):
        return False
    return not brackets or names_a_unit(brackets[1]) or key_of(brackets[1]) in PLAIN_BRACKETS


class Headed:
    """A file whose header has been found and matched to fields. Its lines have not been read yet."""

    def __init__(
        self, kind: Kind, data: bytes, context: Context, extra_score: Callable[[Line], int] = lambda line: 0
    ) -> None:
        self.kind, self.context = kind, context
        self.mapped = {key_of(header): field for header, field in context.columns.get(kind, {}).items()}
        advice = f"name the columns {', '.join(list(NAMES[kind])[:5])} and so on, or map them"
        self.source: Source = open_source(
            data, lambda line: self.score(line) + extra_score(line), advice, context.options.encoding, context.settings
        )
        self.headers = [text_of(cell) for cell in self.source.header.cells]
        self.reading = FileReading(
            file=kind,
            fields=list(NAMES[kind]),
            columns=[ColumnReading(header=header, field=None, note="", doubt=None) for header in self.headers],
        )
        context.readings.append(self.reading)
        for warning in self.source.warnings:
            context.note(kind, warning.code, warning.message.replace(" as items", ""))
        self.check_mapped()
        self.positions: dict[str, int] = {}
        self.choose_columns()

    def meaning(self, header: str) -> tuple[str, int] | None:
        """A header's field and rank. It may have a unit in brackets, or reach through a relation as Odoo's do."""
        if key_of(header) in self.mapped:
            return self.mapped[key_of(header)], MAPPED_RANK
        known = KNOWN[self.kind]
        if found := known.get(key_of(header)) or known.get(key_of(IN_BRACKETS.sub("", header))):
            return None if found[0] == "quantity" and not counts_goods(header) else found
        found = known.get(key_of(header.rpartition("/")[2]))
        if not found or (found[0] == "id" and not key_of(header).startswith(("product", "item", "orderlines"))):
            return None
        is_products_code = key_of(header).endswith(("internalreference", "defaultcode"))
        return found if is_products_code else (found[0], found[1] + RELATED_RANK)

    def score(self, line: Line) -> int:
        """Two for each field, so that a line of data with one such word does not tie with the header."""
        meanings = (self.meaning(cell) for cell in line.cells if isinstance(cell, str) and cell)
        return 2 * len({meaning[0] for meaning in meanings if meaning})

    def check_mapped(self) -> None:
        keys = set(map(key_of, self.headers))
        for header, field in self.context.columns.get(self.kind, {}).items():
            if field != IGNORE and field not in NAMES[self.kind]:
                raise invalid("column", f"{printable(field)} is not one of {', '.join(NAMES[self.kind])} or {IGNORE}")
            if key_of(header) not in keys:
                hint = did_you_mean(header, self.headers) or f"its headers are {some_of(self.headers)}"
                raise invalid("column", f"it has no column “{printable(header)}”; {hint}")

    def candidates(self) -> list[tuple[int, int, str]]:
        """Rank, position and field, the best first."""
        found = []
        for position, header in enumerate(self.headers):
            if meaning := self.meaning(header):
                found.append((meaning[1] + self.handicap(position, *meaning), position, meaning[0]))
        return sorted(found)

    def handicap(self, position: int, field: str, rank: int) -> int:
        """A column of ids that names no item, such as a line's own "id", gives way to one that does."""
        if field != "id" or rank == MAPPED_RANK or self.kind == "suppliers":
            return 0
        return 0 if any(self.context.catalogue.named(text) for text in self.sample(position)) else 2 * RELATED_RANK

    def choose_columns(self) -> None:
        ranks: dict[str, int] = {}
        for rank, position, field in self.candidates():
            if field == IGNORE:
                self.reading.columns[position].note = "it was mapped to ignore"
            elif field not in ranks:
                ranks[field] = rank
                self.use(position, field)
            elif ranks[field] == rank:
                raise invalid("column", f"two columns hold {field}, the second {self.quoted(position)}; remove one")
            else:
                self.reading.columns[position].note = f"{field} was read from {self.quoted(self.positions[field])}"
        likely = [at for at in self.unused() if QUANTITY_WORDS.search(key_of(self.headers[at]))]
        if self.kind == "sales" and "quantity" not in self.positions and len(likely) == 1:
            self.use(likely[0], "quantity")
            self.context.note(self.kind, "guessed_column", f"{self.quoted(likely[0])} was taken for the quantity.")

    def use(self, position: int, field: str) -> None:
        self.positions[field] = position
        self.reading.columns[position].field = field

    def drop(self, field: str) -> None:
        if field in self.positions:
            self.reading.columns[self.positions.pop(field)].field = None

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
        found = IN_BRACKETS.search(self.headers[self.positions[field]]) if field in self.positions else None
        return found[1] if found else ""

    def require(self, fields: Sequence[str]) -> None:
        for field in fields:
            if field not in self.positions:
                fix = f'add it, or map a header (--column "{self.kind}:HEADER={field}")'
                raise invalid(field, f"no column holds it; {fix}. The headers are {some_of(self.headers)}")

    def note_unused(self) -> None:
        if headers := [self.headers[position] for position in self.unused() if self.headers[position]]:
            self.context.note(self.kind, "unused_columns", f"not used: {some_of(headers)}.")
