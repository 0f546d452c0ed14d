"""A server's answers as the client reads them: errors, and streams that may have been cut short."""

from collections.abc import Iterator
from typing import Any

import httpx
import orjson
from pydantic import ValidationError

import lotwise_schemas as schemas

from ..errors import LotwiseError
from . import Json

NDJSON = "application/x-ndjson"


def error_of(response: httpx.Response) -> LotwiseError:
    try:
        problem = schemas.Problem.model_validate_json(response.read())
    except ValidationError:  # perhaps a proxy's page
        return LotwiseError("http_error", f"the server answered {response.status_code}", status=response.status_code)
    faults: Any = [{"field": fault.field, "message": fault.message} for fault in problem.errors]
    return LotwiseError(problem.code, problem.detail, faults, response.status_code)


def not_lotwise(response: httpx.Response) -> LotwiseError:
    """Such as a gateway's login page, which comes with the status 200."""
    message = f"the answer of {response.url.path} is not Lotwise's; check base_url"
    return LotwiseError("http_error", message, status=response.status_code)


def cut_short(response: httpx.Response, lines: int) -> LotwiseError:
    return LotwiseError("incomplete_stream", f"the answer of {response.url.path} broke off after {lines:,} lines")


def promised_in(response: httpx.Response, header: str) -> int | None:
    """None where a gateway has dropped the header."""
    count = response.headers.get(header, "")
    return int(count) if count.isdecimal() else None


def lines_of(response: httpx.Response) -> Iterator[bytes]:
    """Those of an NDJSON stream. httpx's own iter_lines would also split a text at U+2028."""
    if response.headers.get("Content-Type", NDJSON).partition(";")[0].strip().lower() != NDJSON:
        raise not_lotwise(response)
    count, unfinished = 0, bytearray()
    try:
        for data in response.iter_bytes():
            *ends, start = data.split(b"\n")
            for end in ends:
                yield bytes(unfinished + end)
                count += 1
                unfinished.clear()
            unfinished += start
    except httpx.TransportError as error:
        raise cut_short(response, count) from error
    if unfinished.strip():
        raise cut_short(response, count)


def joined(response: httpx.Response, last_field: str) -> Json:
    """The JSON answer of a daily route, from its stream. `last_field` is what must follow the entries, if anything."""
    whole: Json = {"results": []}
    count = 0
    for line in map(orjson.loads, lines_of(response)):
        count += 1
        if not isinstance(line, dict):
            raise not_lotwise(response)
        if "index" in line:
            whole["results"].append(line)
        elif "done" not in line:  # which only reports progress
            whole |= line
    has_all_entries = promised_in(response, "Lotwise-Items") in (None, len(whole["results"]))
    if not has_all_entries or (last_field and last_field not in whole):
        raise cut_short(response, count)
    return whole
