"""/batch: many different items, each with its own answer or error."""

from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

import orjson

from lotwise_schemas import BatchRequest

from ..errors import LotwiseError, as_item_error, too_large
from ..runtime.settings import Settings
from ..runtime.workers import run_chunks
from ..wire import Json
from ..wire.ids import id_text
from ..wire.text import with_commas
from ..wire.validation import check_length, member, validate
from .answers import answer_json
from .pipeline import prepare_or_refuse, solve_all
from .solution import Optimum

# A chunk takes some 20 ms, so that a batch stops soon after its caller leaves. Each offer weighs 1.
CHUNK_WEIGHT = 256
PUBLISHED_WEIGHT = 32


class Bodies(NamedTuple):
    first_index: int
    bodies: Sequence[Any]
    settings: Settings


def entry_json(index: int, item_id: str | None, outcome: Optimum | LotwiseError) -> Json:
    if isinstance(outcome, LotwiseError):
        return {"index": index, "id": item_id, "error": as_item_error(outcome)}
    return {"index": index, "id": item_id, "result": answer_json(outcome, item_id)}


def entries_json(chunk: Bodies) -> bytes:
    """The chunk's entries, with commas between them."""
    outcomes = solve_all([prepare_or_refuse(body, chunk.settings) for body in chunk.bodies])
    ids = (id_text(member(body, "id"), chunk.settings) for body in chunk.bodies)
    indexes = range(chunk.first_index, chunk.first_index + len(outcomes))
    return b",".join(map(orjson.dumps, map(entry_json, indexes, ids, outcomes)))


def is_published(body: Any) -> bool:
    return bool(member(body, "formulation") == "published")


def check_published(count: int, settings: Settings) -> None:
    if count > settings.max_published_points:
        limit = f"has {count:,} published items; the limit is {settings.max_published_points:,}"
        raise too_large("items", limit, "max_published_points")


def weight_of(body: Any) -> int:
    if is_published(body):
        return PUBLISHED_WEIGHT
    offers = member(body, "offers")
    return 1 + len(offers) if type(offers) is list else 1


def chunks_of(bodies: Sequence[Any], settings: Settings) -> Iterator[Bodies]:
    limits = settings.without_keys()
    start = weight = 0
    for end, body in enumerate(bodies, 1):
        weight += weight_of(body)
        if weight >= CHUNK_WEIGHT or end == len(bodies):
            yield Bodies(start, bodies[start:end], limits)
            start, weight = end, 0


def batch_json(body: Any, settings: Settings) -> Generator[bytes, None, None]:
    items = member(body, "items")
    validate(BatchRequest, body | {"items": []} if type(items) is list else body)  # the items are validated one by one
    check_length(items, "items", settings, "max_items")
    check_published(sum(map(is_published, items)), settings)
    yield b'{"results":['
    yield from with_commas(run_chunks(entries_json, chunks_of(items, settings), settings))
    yield b"]}"
