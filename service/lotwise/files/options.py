"""What a caller says about a file: --set, --column, --decimal and --encoding."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import invalid, printable
from .fields import NUMBERS, ZERO_IS_UNSET
from .headers import check_field
from .numbers import BadCell, Notation, read_text

DECIMAL_MARKS = {"": "", "point": ".", "comma": ","}


@dataclass(frozen=True)
class Options:
    defaults: Mapping[str, str] = field(default_factory=dict)  # field to value, for empty cells and missing columns
    columns: Mapping[str, str] = field(default_factory=dict)  # header to field
    decimal: str = ""
    encoding: str = ""

    def __post_init__(self) -> None:
        if self.decimal not in DECIMAL_MARKS:
            raise invalid("decimal", "must be point or comma")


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


def read_default(name: str, text: str, decimal: str) -> float | None:
    """A point is a decimal point, whatever the file uses, unless the caller has said that the mark is a comma."""
    notation = Notation("", False) if "," in text or decimal == "comma" else Notation(".", True)
    try:
        value, _ = read_text(text, name, notation)
    except BadCell as error:
        raise invalid("set", f"{name}: {error}".partition(";")[0] + "; write it plainly, such as 1200.5") from None
    if value is None or (value == 0 and name in ZERO_IS_UNSET):
        return None
    if problem := NUMBERS[name].problem(value):
        raise invalid("set", f"{name} {problem}")
    return value


def read_defaults(options: Options) -> dict[str, Any]:
    given = {check_field(name, "set"): text for name, text in options.defaults.items()}
    values = {
        name: read_default(name, text, options.decimal) if name in NUMBERS else text for name, text in given.items()
    }
    return {name: value for name, value in values.items() if value is not None}
