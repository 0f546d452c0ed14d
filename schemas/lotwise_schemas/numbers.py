"""The declaration of a numeric field. Validation, docs, sweep axes, file columns and the form all follow from it."""

import re
from dataclasses import dataclass
from decimal import Decimal
from math import isfinite
from numbers import Real
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

SMALLEST, LARGEST = 1e-12, 1e15
LARGEST_WHOLE = 9 * 10**18
PLAIN_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")


def refusal(message: str) -> PydanticCustomError:
    return PydanticCustomError("number", "{message}", {"message": message})


def read_number(value: object) -> float:
    """A JSON number, or a plain decimal in a string, as ERPs send money."""
    if isinstance(value, str):
        if not PLAIN_DECIMAL.fullmatch(value):
            raise refusal("must be a number, such as 1200.5: digits and a decimal point, with no separators or units")
    elif isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise refusal("must be a number, such as 1200.5")
    try:
        number = float(value)
    except (OverflowError, ValueError):
        number = float("inf")
    if not isfinite(number):
        raise refusal("must be a finite number; leave an optional field out for no limit")
    return number


class Unusual(NamedTuple):
    """A value between the two bounds is valid, but looks like a mix-up of units and draws a warning."""

    above: float
    below: float
    hint: str


@dataclass(frozen=True, slots=True)
class Number:
    label: str
    unit: str
    description: str
    low: float = 0.0
    high: float = LARGEST
    symbol: str = ""
    example: float | None = None
    too_low: str = ""  # what to do about it
    too_high: str = ""
    share: bool = False  # people write it as a percentage
    common: bool = False  # a form shows it unfolded
    absent: float = 0.0  # what the solver is given where an optional field without a default is left out
    unusual: Unusual | None = None

    def problem(self, number: float) -> str | None:
        """Why a finite number is out of bounds, if it is."""
        if number < self.low:
            least = f"greater than 0 (at least {self.low:g})" if 0 < self.low < 0.01 else f"at least {self.low:g}"
            return f"must be {least}{self.too_low and '; '}{self.too_low}"
        if number > self.high:
            return f"must be at most {self.high:.12g}{self.too_high and '; '}{self.too_high}"
        return None

    def check(self, value: Any) -> float:
        if (type(value) is float or type(value) is int) and self.low <= value <= self.high:
            return value + 0.0
        number = read_number(value)
        if problem := self.problem(number):
            raise refusal(problem)
        return number + 0.0

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, Any]:
        extras = {"x-symbol": self.symbol, "x-share": self.share, "x-common": self.common}
        return {
            "type": "number",
            "format": "double",
            "minimum": self.low,
            "maximum": self.high,
            "description": f"{self.description} Unit: {self.unit}." if self.unit else self.description,
            "x-label": self.label,
            "x-unit": self.unit,
            **({} if self.example is None else {"examples": [self.example]}),
            **{key: value for key, value in extras.items() if value},
        }


@dataclass(frozen=True, slots=True)
class Whole:
    """An int64 from `low` up. 3.0 and "3" count as 3."""

    low: int

    def check(self, value: Any) -> int:
        number = value if type(value) is int else read_number(value)
        if number != int(number) or not self.low <= number <= LARGEST_WHOLE:
            raise refusal(f"must be a whole number from {self.low} to {LARGEST_WHOLE:.0e}")
        return int(number)

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, Any]:
        return {"type": "integer", "format": "int64", "minimum": self.low, "maximum": LARGEST_WHOLE}


def numbers_of(model: type[BaseModel]) -> dict[str, Number]:
    """The model's numeric fields, optional ones included."""
    found = {}
    for name, field in model.model_fields.items():
        nested = [item for option in get_args(field.annotation) for item in getattr(option, "__metadata__", ())]
        for item in (*field.metadata, *nested):
            if isinstance(item, Number):
                found[name] = item
    return found
