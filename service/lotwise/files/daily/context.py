"""What the readers of a shop's files share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from lotwise_schemas import Notice
from lotwise_schemas.daily.files import FileReading

from ...errors import Fault, LotwiseError
from ...runtime.settings import Settings
from ..options import Options
from .catalogue import Catalogue
from .dates import Order


@dataclass
class Context:
    catalogue: Catalogue
    options: Options
    settings: Settings
    columns: Mapping[str, Mapping[str, str]]  # the caller's own, by file: header to field
    stated_order: Order | None = None
    readings: list[FileReading] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)
    order_of_sales: Order | None = None  # for a short file in which no date shows it

    def note(self, kind: str, code: str, message: str) -> None:
        self.notes.append(Notice(code=code, message=f"{kind.replace('_', ' ').capitalize()}: {message}"))


@contextmanager
def in_file(kind: str) -> Iterator[None]:
    """A refusal names the file that it is about."""
    try:
        yield
    except LotwiseError as error:
        faults = [
            Fault(field=f"{kind}.{fault['field']}".rstrip("."), message=fault["message"]) for fault in error.errors
        ]
        message = f"the {kind.replace('_', ' ')} file: {error.message}"
        raise LotwiseError(error.code, message, faults or [Fault(field=kind, message=error.message)]) from None
