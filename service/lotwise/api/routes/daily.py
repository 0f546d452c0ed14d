"""The routes of the daily model."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Response

import lotwise_schemas as schemas

from ...daily import BacktestRun, PlanRun, RulesRun, Run, json_of, ndjson_of
from ...daily.examples import BACKTEST_EXAMPLE, PLAN_EXAMPLE, RULES_EXAMPLE
from ...runtime.settings import Settings
from ...wire import Json
from ...wire.parsing import ValueLimit
from ..call import Call, Limits
from ..intake import COUNT, Intake, json_body, solving_router
from ..jobs import Job, JobResponse, Reply
from ..media import JSON, NDJSON

router = solving_router("daily")

VALUES_PER_CONTAINER = 10


def limit_for_days(settings: Settings) -> ValueLimit:
    values = settings.max_daily_values
    return ValueLimit(values, values // VALUES_PER_CONTAINER, f"{values:,} days of sales", "max_daily_values")


MANY_DAYS = Limits("max_daily_body_bytes", limit_for_days)


def daily_intake(schema: Any, example: Json) -> Intake:
    headers = {"Lotwise-Items": {"description": "The entries in this answer.", "schema": COUNT}}
    return Intake(json_body(schema, example=example), MANY_DAYS, forms=(JSON, NDJSON), headers=headers, solver="daily")


def answer(call: Call, start: Callable[[Any, Settings], Run[Any, Any]]) -> Response:
    reply = Reply(call.answer_type, streamed=call.answer_type == NDJSON)

    def job(data: bytes) -> Job:
        run = start(call.parse(data), call.settings)
        reply.headers["Lotwise-Items"] = str(run.count)
        yield b""  # a stream starts at once, however long its first entry takes
        yield from ndjson_of(run) if reply.streamed else json_of(run)

    return JobResponse(call, reply, job)


RULES = daily_intake(schemas.RulesRequest, RULES_EXAMPLE)


@router.post("/rules", summary="Find reorder points and levels", response_model=schemas.RulesResult)
async def rules(call: Annotated[Call, RULES]) -> Response:
    """The fixed rule of least expected cost under random demand, for an ERP to apply.

    `Accept: application/x-ndjson` streams the entries of `results`, one a line.
    """
    return answer(call, RulesRun)


PLAN = daily_intake(schemas.PlanRequest, PLAN_EXAMPLE)


@router.post("/plan", summary="Say what to order today", response_model=schemas.PlanResult)
async def plan(call: Annotated[Call, PLAN]) -> Response:
    """From the sales so far, the stock on the shelf and the orders on their way.

    `Accept: application/x-ndjson` streams the entries of `results`, and then a line with any `purchase_orders`.
    """
    return answer(call, PlanRun)


BACKTEST = daily_intake(schemas.BacktestRequest, BACKTEST_EXAMPLE)


@router.post("/backtest", summary="Replay past sales under each policy", response_model=schemas.BacktestResult)
async def backtest(call: Annotated[Call, BACKTEST]) -> Response:
    """What /plan, the rule of /rules and today's rule would have cost. No policy sees the future.

    `Accept: application/x-ndjson` streams the entries of `results`, and then a line with the `summary`.
    """
    return answer(call, BacktestRun)
