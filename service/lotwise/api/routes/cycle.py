"""The routes of the steady cycle."""

from contextlib import closing
from typing import Annotated, Any

from fastapi import Response

import lotwise_schemas as schemas

from ...cycle.batch import batch_json
from ...cycle.evaluate import evaluate_body
from ...cycle.examples import YOGURT, examples_of
from ...cycle.models import ABOUT
from ...cycle.optimize import is_quick, optimize_item
from ...cycle.pipeline import prepare
from ...cycle.plots import curves_body
from ...cycle.requests import validate_item
from ...cycle.sweep import plan_sweep, sweep_json, sweep_stream
from ...runtime.settings import Settings
from ...wire import Json
from ..call import MANY_ITEMS, Call
from ..intake import COUNT, Intake, json_body, solving_router
from ..jobs import Job, JobResponse, Reply, answer_with, json_response, run_light
from ..media import CSV, JSON, NDJSON

router = solving_router("planning")

EACH_MODEL = {
    name: {"summary": about["title"], "value": examples_of(name)[0]["request"]} for name, about in ABOUT.items()
}
OPTIMIZE = Intake(json_body(schemas.OptimizeRequest, examples=EACH_MODEL))


@router.post("/optimize", summary="Find the optimal policy of one item", response_model=schemas.Answer)
async def optimize(call: Annotated[Call, OPTIMIZE]) -> Response:
    """The global minimum over both credit cases and all offers, within the constraints.

    Check `status` before you order: `horizon_limited` is not an order to place.
    """
    item = prepare(validate_item(call.parse(await call.read()), call.settings))
    if is_quick(item):
        return json_response(optimize_item(item))
    return await run_light(call, lambda: optimize_item(item))


EVALUATE = Intake(json_body(schemas.EvaluateRequest, example={"item": YOGURT, "policy": {"order_quantity": 1200}}))


@router.post("/evaluate", summary="Price a given policy", response_model=schemas.Evaluation)
async def evaluate(call: Annotated[Call, EVALUATE]) -> Response:
    """What today's policy costs, which constraints it breaks, and what the optimum would save."""
    return await answer_with(call, evaluate_body)


DEMAND_AXIS = {"parameter": "demand_rate", "percent_changes": [-20, 0, 20]}
SWEEP = Intake(
    json_body(schemas.SweepRequest, example={"base": YOGURT, "axes": [DEMAND_AXIS]}),
    MANY_ITEMS,
    forms=(JSON, CSV, NDJSON),
    headers={
        "Lotwise-Points": {"description": "The points in this answer.", "schema": COUNT},
        "Lotwise-Count": {"description": "The points in the whole sweep.", "schema": COUNT},
    },
)


@router.post("/sweep", summary="Solve one item at many values", response_model=schemas.SweepResult)
async def sweep(call: Annotated[Call, SWEEP]) -> Response:
    """A grid, or one parameter at a time.

    `Accept: text/csv` and `application/x-ndjson` stream the points. The `Lotwise-Points` header says how many follow,
    and a stream that fails is cut off without its last chunk.
    """
    reply = Reply(call.answer_type, streamed=call.answer_type != JSON)

    def job(data: bytes) -> Job:
        plan = plan_sweep(call.parse(data), call.settings, buffered=not reply.streamed)
        reply.headers |= {"Lotwise-Points": str(len(plan.window)), "Lotwise-Count": str(plan.total)}
        if not reply.streamed:
            yield from sweep_json(plan, call.settings)
            return
        with closing(sweep_stream(plan, call.settings, "ndjson" if call.answer_type == NDJSON else "csv")) as stream:
            yield from (rows for rows, _ in stream)

    return JobResponse(call, reply, job)


BATCH = Intake(json_body(schemas.BatchRequest, example={"items": [YOGURT]}), MANY_ITEMS)


@router.post("/batch", summary="Solve many items", response_model=schemas.BatchResult)
async def batch(call: Annotated[Call, BATCH]) -> Response:
    """Results come in order. An invalid or infeasible item gets its own error."""

    def job(data: bytes) -> Job:
        yield from batch_json(call.parse(data), call.settings)

    return JobResponse(call, Reply(JSON), job)


CURVES = Intake(json_body(schemas.OptimizeRequest, example=YOGURT))


@router.post("/curves", summary="Get series to plot", response_model=schemas.Curves)
async def curves(call: Annotated[Call, CURVES]) -> Response:
    """Stock over one optimal cycle, and the best cost against the cycle time in each credit case."""
    return await answer_with(call, curves_body)


LOSSES = [{"age_days": 5, "fraction_lost": 0.02}, {"age_days": 12, "fraction_lost": 0.15}]
FIT = Intake(json_body(schemas.FitRequest, example={"observations": LOSSES}))


@router.post(
    "/fit/deterioration", summary="Fit spoilage parameters to observed losses", response_model=schemas.DeteriorationFit
)
async def fit_deterioration(call: Annotated[Call, FIT]) -> Response:
    """One age gives a constant rate. A delay is fitted only where the data support it."""

    def fit(body: Any, settings: Settings) -> Json:
        from ...cycle.fit import fit_body  # SciPy is slow to import

        return fit_body(body, settings)

    return await answer_with(call, fit)
