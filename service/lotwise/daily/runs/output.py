"""A run's answer as bytes, in pieces. A piece may be empty."""

from collections.abc import Generator
from contextlib import closing
from typing import Any

from pydantic import BaseModel

from .base import Run


def as_json(answer: BaseModel, without: set[str] | None = None) -> bytes:
    return answer.model_dump_json(exclude_unset=True, exclude=without).encode()


def json_of(run: Run[Any, Any]) -> Generator[bytes, None, None]:
    yield b'{"results":['
    with closing(run.steps()) as steps:
        for entries in steps:
            yield b"".join(b"," * (entry.index > 0) + as_json(entry) for entry in entries)
    rest = as_json(run.result_with([]), {"results"})
    yield b"]}" if rest == b"{}" else b"]," + rest[1:]


def ndjson_of(run: Run[Any, Any]) -> Generator[bytes, None, None]:
    """A line for each entry. Then one for the purchase orders or the summary, where the route has them."""
    with closing(run.steps()) as steps:
        for entries in steps:
            yield b"".join(as_json(entry) + b"\n" for entry in entries)
    if (rest := as_json(run.result_with([]), {"results"})) != b"{}":
        yield rest + b"\n"
