"""The routes that take a shop's exports, and the example shop."""

import datetime
from base64 import b64encode
from collections.abc import Mapping, Sequence
from contextlib import closing
from typing import Annotated, Any, Literal

import orjson
from fastapi import HTTPException, Query, Response
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from lotwise_schemas.daily.files import BacktestFileResult, FilesExplained, PlanFileResult, RulesFileResult
from lotwise_schemas.daily.rules import Style
from lotwise_schemas.daily.values import Date

from ...errors import invalid
from ...files.daily.dates import Order
from ...files.daily.mappings import FIELDS_OF_FILE
from ...files.daily.shop import Command, ShopFiles, ShopReader
from ...files.options import Options, pairs
from ...orders.daily.example import example_files
from ...orders.daily.report import Form, Report, as_json, ending_of
from ...orders.daily.run import FileRun, explain_files
from ..call import Call
from ..forms import boundary_of, files_of
from ..intake import COUNT, TEXT, Intake, form_body, solving_router
from ..jobs import Job, JobResponse, Reply
from ..media import CSV, JSON, NDJSON, XLSX
from .daily import MANY_DAYS
from .files import FileQuery, refuse_unknown_parameters, warnings_header

router = solving_router("daily")

FORMS: dict[str, Form] = {JSON: "json", CSV: "csv", XLSX: "xlsx"}
CURL_EXAMPLE = "-F items=@items.csv -F sales=@sales.csv"
SHOP_FORM = form_body(*FIELDS_OF_FILE)
SHOP = Intake(
    SHOP_FORM,
    MANY_DAYS,
    forms=(*FORMS, NDJSON),
    solver="daily",
    headers={
        "Lotwise-Items": {"description": "The items in the item list.", "schema": COUNT},
        "Lotwise-Failed-Rows": {"description": "Not with NDJSON: the items that have an error.", "schema": COUNT},
        "Lotwise-Warnings": {"description": "With CSV and XLSX: the files' first warnings, as JSON.", "schema": TEXT},
    },
)
SHOP_TO_EXPLAIN = Intake(SHOP_FORM, MANY_DAYS)


class ShopQuery(FileQuery):
    column: list[str] = Field(default_factory=list, description="The field that a header holds: `sales:Sold=quantity`.")
    dates: Order | SkipJsonSchema[None] = Field(default=None, description="Where the files do not show the order.")


class RulesQuery(ShopQuery):
    style: Style = Field(default="min_max", description="Order up to a level, or a fixed quantity.")


class StreamQuery(ShopQuery):
    attach: list[Literal["csv", "xlsx"]] = Field(
        default_factory=list, description="With NDJSON: add these files to the last line's `attachments`, in Base64."
    )


class PlanQuery(StreamQuery):
    date: Date | SkipJsonSchema[None] = Field(default=None, description="Default: the day after the last sale.")


class BacktestQuery(StreamQuery):
    start: Date | SkipJsonSchema[None] = Field(default=None, description="Default: up to 196 days before the end.")
    warm_up_days: int = Field(default=14, ge=0, description="Days replayed before the books open.")
    policies: list[Literal["plan", "rule", "current"]] = Field(
        default_factory=list, description="Default: all that apply."
    )
    detail: bool = Field(default=False, description="Add each policy's days.")
    sample: Annotated[int, Field(ge=1)] | SkipJsonSchema[None] = Field(
        default=None, description="Replay only this many items, drawn at random."
    )


class Upload:
    """Making one refuses all that can be refused before the body is read."""

    def __init__(self, call: Call, command: Command, query: ShopQuery, morning: datetime.date | None) -> None:
        self.boundary = boundary_of(call.header(b"content-type"), CURL_EXAMPLE)
        refuse_unknown_parameters(call, query)
        defaults, columns, terms = pairs(query.set, "set"), pairs(query.column, "column"), pairs(query.terms, "terms")
        self.options = Options(defaults, columns, query.decimal or "", query.encoding or "", terms)
        self.command, self.morning, self.date_order = command, morning, query.dates
        self.sample = query.sample if isinstance(query, BacktestQuery) else None
        self.attach = query.attach if isinstance(query, StreamQuery) else []

    def shop_files(self, body: bytes) -> ShopFiles:
        files = files_of(body, self.boundary, FIELDS_OF_FILE)
        if "items" not in files:
            raise invalid("items", f"is required; send the item list, as curl {CURL_EXAMPLE} does")
        return ShopFiles(self.command, files, self.options, self.morning, self.date_order, self.sample)


def as_lines(run: FileRun, attach: Sequence[Form]) -> Job:
    """A supplier's items finish together, so a line between the entries says how far the work has come."""
    yield as_json(run.reading) + b"\n"
    report, said = Report(run.command, run.reading, "csv"), 0.0
    with closing(run.steps()) as steps:
        for entries in steps:
            report.add(entries if attach else ())
            lines = list(map(as_json, entries))
            if (done := round(run.done, 1)) > said:
                lines.append(orjson.dumps({"done": done}))
                said = done
            yield b"".join(line + b"\n" for line in lines)
    result = run.ending()
    ending = ending_of(result)
    if attach:
        report.finish(result)
        ending["attachments"] = {form: b64encode(report.file(form)).decode() for form in dict.fromkeys(attach)}
    if ending:
        yield orjson.dumps(ending) + b"\n"


def as_file(run: FileRun, reply: Reply) -> Job:
    report = Report(run.command, run.reading, FORMS[reply.media_type])
    with closing(run.steps()) as steps:
        for entries in steps:
            report.add(entries)
            yield b""
    report.finish(run.ending())
    reply.headers["Lotwise-Failed-Rows"] = str(report.failed)
    if report.form != "json":
        reply.headers["Lotwise-Warnings"] = warnings_header(run.reading.warnings)
        reply.headers["Content-Disposition"] = f'attachment; filename="{run.command}.{report.form}"'
    yield report.file()


def answer(call: Call, upload: Upload, choices: Mapping[str, Any]) -> Response:
    reply = Reply(call.answer_type, streamed=call.answer_type == NDJSON)

    def job(body: bytes) -> Job:
        shop = ShopReader(upload.shop_files(body), call.settings)
        shop.read()
        run = FileRun(shop, choices)
        reply.headers["Lotwise-Items"] = str(run.reading.items)
        yield from as_lines(run, upload.attach) if reply.streamed else as_file(run, reply)

    return JobResponse(call, reply, job)


ShopCall = Annotated[Call, SHOP]


@router.post("/rules/file", summary="Find rules from files", response_model=RulesFileResult)
async def rules_file(call: ShopCall, query: Annotated[RulesQuery, Query()]) -> Response:
    """/rules for an item list and its sales, each a CSV file or a workbook. `Accept` chooses the form of the answer."""
    return answer(call, Upload(call, "rules", query, None), {"style": query.style})


@router.post("/plan/file", summary="Plan orders from files", response_model=PlanFileResult)
async def plan_file(call: ShopCall, query: Annotated[PlanQuery, Query()]) -> Response:
    """/plan for a shop's exports, each a CSV file or a workbook. The XLSX answer has a sheet for each supplier."""
    return answer(call, Upload(call, "plan", query, query.date), {})


@router.post("/backtest/file", summary="Replay sales from files", response_model=BacktestFileResult)
async def backtest_file(call: ShopCall, query: Annotated[BacktestQuery, Query()]) -> Response:
    """/backtest for an item list and its sales. Stock and open orders need `start`, and are that morning's."""
    choices = {"warm_up_days": query.warm_up_days, "policies": query.policies or None, "detail": query.detail}
    return answer(call, Upload(call, "backtest", query, query.start), choices)


@router.post("/plan/file/columns", summary="Show how files are read", response_model=FilesExplained)
async def plan_file_columns(call: Annotated[Call, SHOP_TO_EXPLAIN], query: Annotated[PlanQuery, Query()]) -> Response:
    """Reads the form of /plan/file, and plans nothing. A file that is refused still shows its columns."""
    upload = Upload(call, "plan", query, query.date)

    def job(body: bytes) -> Job:
        yield as_json(explain_files(upload.shop_files(body), call.settings))

    return JobResponse(call, Reply(JSON), job)


@router.get("/examples/shop/{name}.csv", include_in_schema=False)
def example_file(name: str) -> Response:
    if name not in example_files():
        raise HTTPException(404)
    return Response(example_files()[name], media_type=CSV)
