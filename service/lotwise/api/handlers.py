"""The solving routes."""

import json
from collections.abc import Callable
from contextlib import closing
from typing import Any

import orjson
from starlette.datastructures import QueryParams

from ..cycle.batch import batch_json
from ..cycle.evaluate import evaluate_body
from ..cycle.optimize import is_quick, optimize_item
from ..cycle.pipeline import prepare
from ..cycle.plots import curves_body
from ..cycle.requests import validate_item
from ..cycle.sweep import plan_sweep, sweep_json, sweep_stream
from ..errors import LotwiseError, did_you_mean, invalid, printable
from ..files.options import Options, pairs
from ..files.reading import read_rows
from ..orders.writing import write_orders
from ..runtime.settings import Settings
from ..wire import Json
from .call import Call
from .jobs import Job, Reply, run_heavy, run_light
from .media import CSV, JSON, NDJSON, XLSX, split_type

FILE_FORMS = {JSON: "json", CSV: "csv", XLSX: "xlsx"}
FILE_OPTIONS = ("set", "column", "decimal", "encoding")


async def optimize(call: Call, _: str) -> None:
    item = prepare(validate_item(call.parse(await call.read(heavy=False)), call.settings))
    if is_quick(item):
        await call.answer_json(orjson.dumps(optimize_item(item)))
    else:
        await run_light(call, lambda: orjson.dumps(optimize_item(item)))


async def answer_with(call: Call, function: Callable[[Any, Settings], Json]) -> None:
    data = await call.read(heavy=False)
    await run_light(call, lambda: orjson.dumps(function(call.parse(data), call.settings)))


async def evaluate(call: Call, _: str) -> None:
    await answer_with(call, evaluate_body)


async def curves(call: Call, _: str) -> None:
    await answer_with(call, curves_body)


async def fit_deterioration(call: Call, _: str) -> None:
    def fit(body: Any, settings: Settings) -> Json:
        from ..cycle.fit import fit_body  # SciPy is slow to import

        return fit_body(body, settings)

    await answer_with(call, fit)


async def sweep(call: Call, media_type: str) -> None:
    reply = Reply(media_type, streamed=media_type != JSON)

    def job(data: bytes) -> Job:
        plan = plan_sweep(call.parse(data), call.settings, buffered=not reply.streamed)
        reply.headers |= {"Lotwise-Points": str(len(plan.window)), "Lotwise-Count": str(plan.total)}
        if not reply.streamed:
            yield from sweep_json(plan, call.settings)
            return
        with closing(sweep_stream(plan, call.settings, "ndjson" if media_type == NDJSON else "csv")) as stream:
            yield from (rows for rows, _ in stream)

    await run_heavy(call, reply, job)


async def batch(call: Call, media_type: str) -> None:
    def job(data: bytes) -> Job:
        yield from batch_json(call.parse(data), call.settings)

    await run_heavy(call, Reply(media_type), job)


def file_options(call: Call) -> Options:
    media_type, charset = split_type(call.header(b"content-type"))
    if media_type.startswith("multipart/") or media_type == JSON:
        message = "send the file itself as the body, as curl --data-binary @items.csv does, not a form or JSON"
        raise LotwiseError("unsupported_media_type", message)
    query = QueryParams(call.scope["query_string"])
    for name in query:
        if name not in FILE_OPTIONS:
            hint = did_you_mean(name, FILE_OPTIONS, 0.75) or "to give a value for all rows, use set=name=value"
            raise invalid(printable(name), f"is not a query parameter; {hint}")
    return Options(
        pairs(query.getlist("set"), "set"),
        pairs(query.getlist("column"), "column"),
        query.get("decimal", ""),
        # Many clients claim UTF-8 for any text, and text that is UTF-8 is recognised anyway.
        query.get("encoding") or ("" if charset in ("utf-8", "utf8") else charset),
    )


async def batch_file(call: Call, media_type: str) -> None:
    options, reply = file_options(call), Reply(media_type)

    def job(data: bytes) -> Job:
        rows, failed = read_rows(data, options, call.settings), 0
        with closing(write_orders(rows, FILE_FORMS[media_type])) as pieces:
            for piece, orders in pieces:
                failed += sum(order.error is not None for order in orders)
                yield piece
        reply.headers["Lotwise-Failed-Rows"] = str(failed)
        if media_type != JSON:
            shown = [{**warning, "message": printable(warning["message"], 150)} for warning in rows.warnings[:4]]
            reply.headers["Lotwise-Warnings"] = json.dumps(shown).replace("\x7f", "\\u007f")
            reply.headers["Content-Disposition"] = f'attachment; filename="orders.{FILE_FORMS[media_type]}"'

    await run_heavy(call, reply, job)
