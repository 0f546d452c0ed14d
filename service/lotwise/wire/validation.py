"""Validate a body against its schema, and say what is wrong in the caller's terms."""

from functools import cache, lru_cache
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from lotwise_schemas import Constraints, GeneralParameters, OptimizeRequest
from lotwise_schemas.items import PARAMETERS, ItemRequest
from lotwise_schemas.parameters import Parameters

from ..errors import Fault, did_you_mean, of_faults, printable, too_large
from ..runtime.settings import Settings
from .parsing import Marker

Model = TypeVar("Model", bound=BaseModel)
ITEM = TypeAdapter[ItemRequest](OptimizeRequest)
MAX_FAULTS = 25
MAX_KEYS = 100
MODELS = ", ".join(PARAMETERS)
REPEATED = "appears more than once in its object; give it once"
MESSAGES = {
    "missing": "is required",
    "model_type": "must be a JSON object",
    "model_attributes_type": "must be a JSON object",
    "dict_type": "must be a JSON object",
    "list_type": "must be a JSON array",
    "string_type": "must be text, in quotes",
    "string_unicode": "must be valid Unicode text",
    "string_too_short": "must not be empty",
    "too_short": "must not be empty",
}
HOMES: dict[str, type[BaseModel]] = {
    "parameters": GeneralParameters,
    "constraints": Constraints,
    "the item itself, beside model": ItemRequest,
}


def classes_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    parts = (annotation.__value__,) if annotation is OptimizeRequest else get_args(annotation)
    return [found for part in parts for found in classes_in(part)]


@cache
def owner_of(root: Any, steps: tuple[str, ...]) -> tuple[type[BaseModel], frozenset[int]]:
    """The class that these steps lead to, and which of them are a union's tag rather than a field."""
    classes, tags = classes_in(root), set()
    for position, step in enumerate(steps):
        if len(classes) > 1:
            classes = [c for c in classes if get_args(c.model_fields["model"].annotation) == (step,)]
            tags.add(position)
        elif step in classes[0].model_fields:
            classes = classes_in(classes[0].model_fields[step].annotation) or classes
    return classes[0], frozenset(tags)


@lru_cache(maxsize=1024)  # a batch repeats its mistakes
def unknown_field(name: str, owner: type[BaseModel]) -> str:
    if owner in PARAMETERS.values() and name in GeneralParameters.model_fields:
        return "is not a parameter of this model; the general model takes it"
    for place, home in HOMES.items():
        if name in home.model_fields and issubclass(owner, ItemRequest | Parameters | Constraints):
            return f"is not a field here; it belongs in {place}"
    return f"is not a field; {did_you_mean(name, owner.model_fields) or 'use ' + ', '.join(owner.model_fields)}"


def describe(error: ErrorDetails, root: Any) -> Fault:
    kind, value, context = error["type"], error["input"], error.get("ctx", {})
    steps = tuple("" if isinstance(step, int) else step for step in error["loc"])
    owner, tags = owner_of(root, steps[:-1] if kind in ("extra_forbidden", "invalid_key") else steps)
    path = [printable(step) for position, step in enumerate(error["loc"]) if position not in tags]
    message = MESSAGES.get(kind) or error["msg"].replace("Input should be", "must be")
    if kind == "extra_forbidden":
        message = unknown_field(path[-1], owner)
    elif kind == "rule":
        path += [context["field"]] if context["field"] else []
    elif kind.startswith("union_tag"):
        tag = value.get("model") if isinstance(value, dict) else None
        hint = did_you_mean(tag, PARAMETERS) if isinstance(tag, str) else ""
        path.append("model")
        message = REPEATED if tag is Marker.REPEATED else f"must be one of {MODELS}{hint and '; '}{hint}"
    elif value is Marker.REPEATED:
        message = REPEATED
    return {"field": ".".join(path), "message": message if path else f"the body {message}"}


def refuse(error: ValidationError, root: Any) -> Exception:
    """An unknown field comes first, since it is often why another is missing."""
    details = sorted(error.errors(include_url=False), key=lambda detail: detail["type"] != "extra_forbidden")
    return of_faults([describe(detail, root) for detail in details[:MAX_FAULTS]])


def validate(schema: type[Model], body: Any) -> Model:
    check_keys(body, "")
    try:
        return schema.model_validate(body)
    except ValidationError as error:
        raise refuse(error, schema) from None


def member(body: Any, name: str) -> Any:
    return body.get(name) if type(body) is dict else None


def check_keys(body: Any, field: str) -> None:
    """Each unknown key would cost an error object."""
    if type(body) is dict and len(body) > MAX_KEYS:
        message = f"has {len(body):,} keys, and no object here takes more than {MAX_KEYS}"
        raise of_faults([{"field": field, "message": message}], "too_large")


def check_length(value: Any, field: str, settings: Settings, setting: str) -> None:
    limit = getattr(settings, setting)
    if type(value) in (list, str) and len(value) > limit:
        unit = "characters" if type(value) is str else "entries"
        raise too_large(field, f"has {len(value):,} {unit}; the limit is {limit:,}", setting)


def check_item_size(body: Any, settings: Settings) -> None:
    """Every request passes through here, so the usual case makes no calls."""
    if type(body) is not dict:
        return
    check_keys(body, "")
    for name, value in body.items():
        if type(value) is dict and len(value) > MAX_KEYS:
            check_keys(value, printable(name))
        elif name in ("id", "payment_terms") and type(value) is str and len(value) > settings.max_text_length:
            check_length(value, name, settings, "max_text_length")
    if type(offers := body.get("offers")) is list:
        check_length(offers, "offers", settings, "max_offers")
        for index, offer in enumerate(offers):
            name = member(offer, "name")
            if type(offer) is dict and (len(offer) > MAX_KEYS or len(str(name)) > settings.max_text_length):
                check_keys(offer, f"offers.{index}")
                check_length(name, f"offers.{index}.name", settings, "max_text_length")


def validate_item(body: Any, settings: Settings) -> ItemRequest:
    check_item_size(body, settings)
    try:
        return ITEM.validate_python(body)
    except ValidationError as error:
        raise refuse(error, OptimizeRequest) from None
