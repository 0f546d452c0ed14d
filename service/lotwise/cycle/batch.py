"""/batch: many different items, each with its own answer or error."""

from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

import orjson

from lotwise_schemas import BatchRequest

from ..errors import LotwiseError, as_item_error, too_large
from ..runtime.settings import Settings
from ..runtime.workers import run_chunks
from ..wire.validation import check_length, member, validate, validate_item
from . import Json
from .items import Item, prepare
from .optimize import optimize_items

CHUNK_WEIGHT = 256
PUBLISHED_WEIGHT = 32


class Bodies(NamedTuple):
    first_index: int
    bodies: Sequence[Any]
    settings: Settings


def prepare_or_refuse(body: Any, settings: Settings) -> Item | LotwiseError:
    try:
        return prepare(validate_item(body, settings))
    except LotwiseError as error:
        return error.with_traceback(None)


def id_text(text: object, settings: Settings) -> str | None:
    """An item's id, even if the item is invalid."""
    fits = isinstance(text, str) and len(text) <= settings.max_text_length
    return str(text).encode(errors="replace").decode() if fits else None


def outcomes_of(prepared: Sequence[Item | LotwiseError]) -> list[Json]:
    solved = iter(optimize_items([item for item in prepared if isinstance(item, Item)]))
    outcomes = (next(solved) if isinstance(item, Item) else item for item in prepared)
    return [{"error": as_item_error(o)} if isinstance(o, LotwiseError) else {"result": o} for o in outcomes]


def entries_json(chunk: Bodies) -> bytes:
    outcomes = outcomes_of([prepare_or_refuse(body, chunk.settings) for body in chunk.bodies])
    entries = [
        {"index": index, "id": id_text(member(body, "id"), chunk.settings), **outcome}
        for index, (body, outcome) in enumerate(zip(chunk.bodies, outcomes, strict=True), chunk.first_index)
    ]
    return (b"," if chunk.first_index else b"") + orjson.dumps(entries)[1:-1]


def is_published(body: Any) -> bool:
    return bool(member(body, "formulation") == "published")


def check_published(count: int, settings: Settings) -> None:
    if count > settings.max_published_points:
        limit = f"has {count:,} published items; the limit is {settings.max_published_points:,}"
        raise too_large("items", limit, "max_published_points")


def chunks_of(bodies: Sequence[Any], settings: Settings) -> Iterator[Bodies]:
    check_published(sum(map(is_published, bodies)), settings)
    limits = settings.without_keys()
    start = weight = 0
    for end, body in enumerate(bodies, 1):
        offers = member(body, "offers")
        weight += PUBLISHED_WEIGHT if is_published(body) else 1 + (len(offers) if type(offers) is list else 0)
        if weight >= CHUNK_WEIGHT or end == len(bodies):
            yield Bodies(start, bodies[start:end], limits)
            start, weight = end, 0


def batch_json(body: Any, settings: Settings) -> Generator[bytes, None, None]:
    items = member(body, "items")
    validate(BatchRequest, body | {"items": []} if type(items) is list else body)  # the items are validated one by one
    check_length(items, "items", settings, "max_items")
    yield b'{"results":['
    yield from run_chunks(entries_json, chunks_of(items, settings), settings)
    yield b"]}"
