"""The route that takes an item list as a file."""

import json
import re
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import Annotated

import orjson
from fastapi import Query, Response
from pydantic import BaseModel, Field
from pydantic.json_schema import SkipJsonSchema

from lotwise_schemas import FileResult, Notice

from ...errors import LotwiseError, did_you_mean, invalid, printable
from ...files.items import CYCLE, read_items
from ...files.options import Options, pairs
from ...orders.writing import write_orders
from ..call import MANY_ITEMS, Call
from ..forms import boundary_of, files_of
from ..intake import BINARY, COUNT, TEXT, Intake, form_body, solving_router
from ..jobs import Job, JobResponse, Reply
from ..media import CSV, JSON, XLSX, split_type

router = solving_router("planning")

SUFFIXES = {JSON: "json", CSV: "csv", XLSX: "xlsx"}
# Gateways refuse headers of more than a few kilobytes.
WARNINGS_IN_HEADER, LONGEST_WARNING = 4, 150
FIELD, CURL_EXAMPLE = "file", "-F file=@items.csv"
JSON_CONTAINER = re.compile(rb"\s*[\[{]")


class FileQuery(BaseModel):
    """`Options` checks the values, as it does for the command line."""

    set: list[str] = Field(
        default_factory=list, description="A value for empty cells and missing columns: `ordering_cost=45`."
    )
    column: list[str] = Field(
        default_factory=list, description="The field that a header holds: `Annual Usage=demand_rate`."
    )
    terms: list[str] = Field(
        default_factory=list, description="What a private code for payment terms means: `ZB01=2/10 net 30`."
    )
    decimal: str | SkipJsonSchema[None] = Field(
        default=None,
        description="The decimal mark, where the file does not show it.",
        json_schema_extra={"enum": ["point", "comma"]},
    )
    encoding: str | SkipJsonSchema[None] = Field(
        default=None, description="The file's encoding, such as `cp1250`, where the guess is wrong."
    )


def refuse_unknown_parameters(call: Call, query: FileQuery) -> None:
    known = type(query).model_fields
    for name in call.query_params:
        if name not in known:
            hint = did_you_mean(name, known, 0.75) or "to give a value for all rows, use set=name=value"
            raise invalid(printable(name), f"is not a query parameter; {hint}")


def file_in_form(body: bytes, content_type: str) -> bytes:
    files = files_of(body, boundary_of(content_type, CURL_EXAMPLE), [FIELD])
    if FIELD not in files:
        raise invalid(FIELD, f"is required; send the item list in this field, as curl {CURL_EXAMPLE} does")
    return files[FIELD]


def file_called_json(body: bytes) -> bytes:
    """Clients such as openapi-fetch call every body JSON, and send a text as a JSON string."""
    if JSON_CONTAINER.match(body):
        message = f"send the file itself, as curl --data-binary @items.csv or curl {CURL_EXAMPLE} does, not JSON"
        raise LotwiseError("unsupported_media_type", message)
    if body.startswith(b'"'):
        with suppress(orjson.JSONDecodeError):  # then the quote opens the first cell of a CSV file
            return str(orjson.loads(body)).encode()
    return body


def file_in(body: bytes, content_type: str) -> bytes:
    media_type, _ = split_type(content_type)
    if media_type.startswith("multipart/"):
        return file_in_form(body, content_type)
    return file_called_json(body) if media_type == JSON else body


def options_of(call: Call, query: FileQuery) -> Options:
    refuse_unknown_parameters(call, query)
    _, charset = split_type(call.header(b"content-type"))
    # Many clients claim UTF-8 for any text, and text that is UTF-8 is recognised anyway.
    encoding = query.encoding or ("" if charset in ("utf-8", "utf8") else charset)
    defaults, columns = pairs(query.set, "set"), pairs(query.column, "column")
    return Options(defaults, columns, query.decimal or "", encoding, pairs(query.terms, "terms"))


def warnings_header(warnings: Sequence[Notice]) -> str:
    notices = warnings[:WARNINGS_IN_HEADER]
    shown = [{"code": notice.code, "message": printable(notice.message, LONGEST_WARNING)} for notice in notices]
    return json.dumps(shown).replace("\x7f", "\\u007f")


ITEM_LIST = Intake(
    {"application/octet-stream": {"schema": BINARY}} | form_body(FIELD),
    MANY_ITEMS,
    forms=tuple(SUFFIXES),
    headers={
        "Lotwise-Failed-Rows": {"description": "The rows that have an error.", "schema": COUNT},
        "Lotwise-Warnings": {"description": "With CSV and XLSX: the file's first warnings, as JSON.", "schema": TEXT},
    },
)


@router.post("/batch/file", summary="Solve an item list", response_model=FileResult)
async def batch_file(call: Annotated[Call, ITEM_LIST], query: Annotated[FileQuery, Query()]) -> Response:
    """A CSV, TSV, XLSX, XLS or ODS item list, as the body or in a form's field `file`.

    `Accept` chooses JSON, CSV or XLSX for the orders.
    """
    options, reply = options_of(call, query), Reply(call.answer_type)

    def job(body: bytes) -> Job:
        file = file_in(body, call.header(b"content-type"))
        rows, failed = read_items(file, options, CYCLE, call.settings), 0
        with closing(write_orders(rows, SUFFIXES[call.answer_type], call.settings)) as pieces:
            for piece, orders in pieces:
                failed += sum(order.error is not None for order in orders)
                yield piece
        reply.headers["Lotwise-Failed-Rows"] = str(failed)
        if call.answer_type != JSON:
            reply.headers["Lotwise-Warnings"] = warnings_header(rows.warnings)
            reply.headers["Content-Disposition"] = f'attachment; filename="orders.{SUFFIXES[call.answer_type]}"'

    return JobResponse(call, reply, job)
