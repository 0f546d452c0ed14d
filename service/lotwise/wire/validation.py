"""Validate a body against any request schema, and check it against the server's limits."""

from functools import cache
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError

from ..errors import too_large
from ..runtime.settings import Settings
from .faults import refusal

Valid = TypeVar("Valid")
Model = TypeVar("Model", bound=BaseModel)


class Validator(Generic[Valid]):
    """For a request's class, or a union of classes that one field tells apart."""

    def __init__(self, schema: Any) -> None:
        self.schema, self.adapter = schema, TypeAdapter[Valid](schema)

    def validate(self, body: Any) -> Valid:
        try:
            valid: Valid = self.adapter.validator.validate_python(body)
        except ValidationError as error:
            raise refusal(error, self.schema) from None
        return valid


validator_for = cache(Validator[Any])


def validate(schema: type[Model], body: Any) -> Model:
    """Raises a `LotwiseError` that names each field at fault."""
    valid: Model = validator_for(schema).validate(body)
    return valid


def member(body: Any, name: str) -> Any:
    """A field of a body that is not validated yet."""
    return body.get(name) if type(body) is dict else None


def check_length(value: Any, field: str, settings: Settings, setting: str) -> None:
    """Refuse a list or a text that is longer than the setting of this name allows."""
    if type(value) in (list, str) and len(value) > (limit := getattr(settings, setting)):
        unit = "characters" if type(value) is str else "entries"
        raise too_large(field, f"has {len(value):,} {unit}; the limit is {limit:,}", setting)
