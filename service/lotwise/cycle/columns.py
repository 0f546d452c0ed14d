"""The columns of the table of items. They follow from the declarations of the parameters and the constraints."""

from enum import Enum
from typing import Literal, NamedTuple, get_args, get_origin

import numpy as np
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from lotwise_schemas import Constraints, GeneralParameters
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.items import ItemRequest
from lotwise_schemas.numbers import numbers_of

TYPED_PLACES = 1e6  # nobody writes days to more than six decimal places
NUMBERS = numbers_of(GeneralParameters) | numbers_of(Constraints) | numbers_of(ItemRequest)

# The columns that no single field declares.
DERIVED = {
    "counts_margin": 0.0,  # 1 where the objective is profit
    "default_horizon": 5.0,  # years
    "min_stockout": 0.0,  # a lower bound on t1, with which one strip of the plane can be searched alone
    "first_offer": 0.0,  # the item's offers are offers[first_offer : first_offer + offer_count]
    "offer_count": 1.0,
}


def column_of(field: str) -> str:
    """Columns are in years, so a duration in days shares the column of its twin."""
    return field.removesuffix("_days")


def choices_of(name: str, field: FieldInfo) -> tuple[object, ...]:
    """The words that a field may hold. Its column holds the position of the word."""
    if get_origin(field.annotation) is Literal:
        return get_args(field.annotation)
    for option in get_args(field.annotation):
        if isinstance(option, type) and issubclass(option, Enum):
            return (None, *option)
    raise TypeError(f"{name} is neither a number nor a choice of words, so the table of items cannot hold it")


def choice_fields(*models: type[BaseModel]) -> dict[str, tuple[object, ...]]:
    fields = {name: field for model in models for name, field in model.model_fields.items()}
    return {name: choices_of(name, field) for name, field in fields.items() if name not in NUMBERS}


def divisor_of(field: str) -> float:
    return DAYS_PER_YEAR if field.endswith("_days") else 1.0


def default_of(name: str) -> float:
    """What a column holds where its field is left out."""
    declared = (GeneralParameters.model_fields | Constraints.model_fields | ItemRequest.model_fields)[name].default
    if name in CHOICES:
        return float(CHOICES[name].index(declared))
    return (declared if isinstance(declared, float) else NUMBERS[name].absent) / divisor_of(name)


class Slot(NamedTuple):
    column: str
    position: int
    divisor: float


CHOICES = choice_fields(GeneralParameters, Constraints)
DEFAULTS = {column_of(name): default_of(name) for name in (*NUMBERS, *CHOICES)} | DERIVED
ITEM = np.dtype([(column, "f8") for column in DEFAULTS])

# Where each field, and each derived column, goes.
SLOTS = {
    name: Slot(column_of(name), list(DEFAULTS).index(column_of(name)), divisor_of(name))
    for name in (*NUMBERS, *CHOICES, *DERIVED)
}


def in_days(years: float) -> float:
    """A shelf life of 21 days comes back as 21, not 20.999999999999996."""
    days = years * DAYS_PER_YEAR
    short = (days * TYPED_PLACES + 0.5) // 1 / TYPED_PLACES
    return short if short / DAYS_PER_YEAR == years else days
