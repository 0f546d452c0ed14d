"""Pydantic's errors in the caller's terms. The hints come from the schema at hand, whichever it is."""

from functools import cache, lru_cache
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..errors import Fault, LotwiseError, did_you_mean, of_faults, printable
from .parsing import Marker

Schema = type[BaseModel]
MAX_FAULTS = 25
TAG = "model"  # the field that tells the classes of a union apart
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
}


class Place(NamedTuple):
    """Where in a schema an error lies."""

    owner: Schema  # the class of the object there
    item: Schema | None  # the innermost class on the way that has `parameters`
    union: tuple[Schema, ...]  # the classes of the last union on the way
    tags: frozenset[int]  # the steps of Pydantic's path that name a union's class, and no field


def classes_in(annotation: Any) -> tuple[Schema, ...]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return (annotation,)
    parts = (annotation.__value__,) if hasattr(annotation, "__value__") else get_args(annotation)  # a named alias
    return tuple(found for part in parts for found in classes_in(part))


def tag_of(schema: Schema) -> str:
    return str(get_args(schema.model_fields[TAG].annotation)[0])


@lru_cache(maxsize=1024)
def place_of(root: Any, steps: tuple[str, ...]) -> Place:
    classes, tags = classes_in(root), set()
    item, union = None, classes
    for position, step in enumerate(steps):
        if len(classes) > 1 and step:
            classes = tuple(schema for schema in classes if tag_of(schema) == step)
            tags.add(position)
        elif step in classes[0].model_fields:
            item = classes[0] if "parameters" in classes[0].model_fields else item
            classes = classes_in(classes[0].model_fields[step].annotation) or classes
            union = classes if len(classes) > 1 else union
    owner = classes[0]
    return Place(owner, owner if "parameters" in owner.model_fields else item, union, frozenset(tags))


@cache
def parts_of(item: Schema) -> dict[str, Schema]:
    """The objects that make up an item, under the words that point a caller to each."""
    parts = {name: classes_in(item.model_fields[name].annotation)[0] for name in ("parameters", "constraints")}
    return parts | {"the item itself, beside parameters": item}


def misplaced(name: str, place: Place) -> str | None:
    """For a field that the item takes in another of its parts, or that only the first of a union's models takes."""
    if place.item is None or place.owner not in parts_of(place.item).values():
        return None
    general = place.union[0] if place.item in place.union else place.item
    for words, part in parts_of(general).items():
        if name in part.model_fields and parts_of(place.item)[words] is place.owner:
            return f"is not a parameter of this model; the {tag_of(general)} model takes it"
        if name in part.model_fields:
            return f"is not a field here; it belongs in {words}"
    return None


@lru_cache(maxsize=1024)  # a batch repeats its mistakes
def unknown_field(name: str, place: Place) -> str:
    known = place.owner.model_fields
    return misplaced(name, place) or f"is not a field; {did_you_mean(name, known) or 'use ' + ', '.join(known)}"


def unknown_tag(body: Any, place: Place) -> str:
    tag, known = body.get(TAG) if isinstance(body, dict) else None, list(map(tag_of, place.union))
    if tag is Marker.REPEATED:
        return REPEATED
    hint = did_you_mean(tag, known) if isinstance(tag, str) else ""
    return f"must be one of {', '.join(known)}{hint and '; '}{hint}"


def plain_message(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if error["input"] is Marker.REPEATED:
        return REPEATED
    if kind == "too_short":
        return "must not be empty" if context["min_length"] == 1 else f"needs at least {context['min_length']} entries"
    if kind == "too_long":
        return f"must have at most {context['max_length']:,} entries"
    return MESSAGES.get(kind) or error["msg"].replace("Input should be", "must be")


def fault_of(error: ErrorDetails, root: Any) -> Fault:
    kind = error["type"]
    steps = tuple("" if isinstance(step, int) else step for step in error["loc"])
    place = place_of(root, steps[:-1] if kind in ("extra_forbidden", "invalid_key") else steps)
    path = [printable(step) for position, step in enumerate(error["loc"]) if position not in place.tags]
    if kind == "extra_forbidden":
        message = unknown_field(path[-1], place)
    elif kind.startswith("union_tag"):
        path.append(TAG)
        message = unknown_tag(error["input"], place)
    else:
        message = plain_message(error)
    if kind == "rule" and error["ctx"]["field"]:
        path.append(error["ctx"]["field"])
    return {"field": ".".join(path), "message": message if path else f"the body {message}"}


def refusal(error: ValidationError, root: Any) -> LotwiseError:
    """An unknown field comes first, since it is often why another is missing."""
    details = error.errors(include_url=False)
    if oversized := [detail for detail in details if detail["type"] == "too_many_keys"]:
        return of_faults([fault_of(oversized[0], root)], "too_large")
    details.sort(key=lambda detail: detail["type"] != "extra_forbidden")
    return of_faults([fault_of(detail, root) for detail in details[:MAX_FAULTS]])
