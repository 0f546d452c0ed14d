"""What all requests, and all responses, have in common."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

DAYS_PER_YEAR = 365.0
MAX_KEYS = 100

# The defaults of the limits that a server may change. Input past one is 413, so the schemas only state them.
MAX_TEXT = 200
MAX_OFFERS = 50
MAX_AXES = 32
MAX_ITEMS = 100_000
MAX_OBSERVATIONS = 1_000

Int64 = Annotated[int, Field(json_schema_extra={"format": "int64"})]
Double = Annotated[float, Field(json_schema_extra={"format": "double"})]
Text = Annotated[str, Field(strict=True, max_length=2**31, json_schema_extra={"maxLength": MAX_TEXT})]


def fault(field: str, message: str) -> PydanticCustomError:
    """The breach of a rule that spans fields. `field` is the one to mend, relative to the model that raises it."""
    return PydanticCustomError("rule", "{message}", {"field": field, "message": message})


def plain_properties(schema: dict[str, Any], model: type[BaseModel]) -> None:
    """Spare client generators nullable unions: an optional field is left out, and a required one has a type list."""
    symbols = getattr(model, "symbols", {})
    for name, field in schema.get("properties", {}).items():
        if {"type": "null"} in field.get("anyOf", ()):
            field.update({**field.pop("anyOf")[0], **field})
            if name in schema.get("required", ()):
                field["type"] = [field["type"], "null"]
        default = field.pop("default", None)  # openapi-typescript would make a field with a default required
        if default is not None:
            field["x-default"] = default
            field["description"] = f"{field.get('description', '')} Default: {default}.".strip()
        if name in symbols:
            field["x-symbol"] = symbols[name]
        field.pop("title", None)  # generators would name a class after it


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid", json_schema_extra=plain_properties)

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, data: Any) -> Any:
        """A null counts as absent. A flood of keys is refused whole, since each unknown one would cost an error."""
        if type(data) is not dict:
            return data
        if len(data) > MAX_KEYS:
            message = f"has {len(data):,} keys, and no object here takes more than {MAX_KEYS}"
            raise PydanticCustomError("too_many_keys", "{message}", {"message": message})
        if None in data.values():
            return {name: value for name, value in data.items() if value is not None or name not in cls.model_fields}
        return data


class Response(BaseModel):
    model_config = ConfigDict(extra="allow", json_schema_extra=plain_properties, allow_inf_nan=False)
