"""What a caller says about a file: --set, --column, --terms, --decimal and --encoding."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..errors import LotwiseError, invalid, printable
from ..terms.text import read_terms

DECIMAL_MARKS = {"": "", "point": ".", "comma": ","}
EXAMPLES = {"set": "ordering_cost=45", "column": "Annual Usage=demand_rate", "terms": "ZB01=2/10 net 30"}


@dataclass(frozen=True)
class Options:
    defaults: Mapping[str, str] = field(default_factory=dict)  # field to value, for empty cells and missing columns
    columns: Mapping[str, str] = field(default_factory=dict)  # header to field
    decimal: str = ""
    encoding: str = ""
    terms: Mapping[str, str] = field(default_factory=dict)  # a private code to the payment terms that it stands for

    def __post_init__(self) -> None:
        if self.decimal not in DECIMAL_MARKS:
            raise invalid("decimal", "must be point or comma")
        for code, text in self.terms.items():
            try:
                read_terms(text, lead_time_days=0.0)
            except LotwiseError as error:
                raise invalid(
                    "terms", f"“{printable(text)}”, for {printable(code)}, {error.errors[0]['message']}"
                ) from None

    @cached_property
    def terms_by_code(self) -> dict[str, str]:
        return {code.casefold(): text for code, text in self.terms.items()}

    def terms_of(self, text: str) -> str:
        """A cell's payment terms, spelt out if it holds one of the caller's codes."""
        return self.terms_by_code.get(text.casefold(), text)


def pairs(texts: list[str], option: str) -> dict[str, str]:
    """From NAME=VALUE."""
    found = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.rpartition("="))
        if not (name and equals and value) or name in found:
            example = EXAMPLES[option]
            raise invalid(option, f"“{printable(text)}” must look like “{example}”, with each name given once")
        found[name] = value
    return found
