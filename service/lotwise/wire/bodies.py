"""A request as Python callers give it: a mapping, a `lotwise_schemas` object, or a mix of the two."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from pydantic import BaseModel

Body: TypeAlias = Mapping[str, Any] | BaseModel
PLAIN = frozenset({float, int, str, type(None)})


def as_json_object(value: Any) -> Any:
    if type(value) in PLAIN or (type(value) is list and PLAIN.issuperset(map(type, value))):
        return value
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Mapping):
        return {key: as_json_object(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [as_json_object(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value  # NumPy's arrays and scalars
