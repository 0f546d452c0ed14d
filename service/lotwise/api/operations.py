"""The table of solving routes. It drives both the routing and openapi.json.

They are plain ASGI endpoints: FastAPI's own body handling would parse on the event loop, lose repeated keys, and fail a
whole batch for one bad item.
"""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any

import lotwise_schemas as schemas

from ..errors import LotwiseError
from . import handlers
from .call import Call
from .media import CSV, JSON, NDJSON, XLSX, choose
from .problems import problem


@dataclass(frozen=True)
class Operation:
    path: str
    handler: Callable[[Call, str], Awaitable[None]]  # its name is the operation id
    summary: str
    description: str
    request: Any  # None: a file
    response: Any
    media_types: tuple[str, ...] = (JSON,)
    heavy: bool = False

    async def __call__(self, call: Call) -> None:
        try:
            if call.scope["method"] != "POST":
                raise LotwiseError("method_not_allowed", "this path takes POST")
            call.check_head(self.heavy)
            media_type = choose(call.header(b"accept"), self.media_types)
            if not call.service.ready:
                await call.service.wait_until_ready()
            await self.handler(call, media_type)
        except LotwiseError as error:
            if call.started:
                raise
            await problem(error)(call.scope, call.receive, call.send)


OPERATIONS = (
    Operation(
        "/optimize",
        handlers.optimize,
        "Find the optimal policy of one item",
        "The global minimum over both credit cases and all offers, within the constraints. Check `status` before you "
        "order: `horizon_limited` is not an order to place.",
        schemas.OptimizeRequest,
        schemas.Answer,
    ),
    Operation(
        "/evaluate",
        handlers.evaluate,
        "Price a given policy",
        "What today's policy costs, which constraints it breaks, and what the optimum would save.",
        schemas.EvaluateRequest,
        schemas.Evaluation,
    ),
    Operation(
        "/sweep",
        handlers.sweep,
        "Solve one item at many values",
        "A grid, or one parameter at a time. `Accept: text/csv` and `application/x-ndjson` stream the points. The "
        "`Lotwise-Points` header says how many follow, and a stream that fails is cut off without its last chunk.",
        schemas.SweepRequest,
        schemas.SweepResult,
        (JSON, CSV, NDJSON),
        heavy=True,
    ),
    Operation(
        "/batch",
        handlers.batch,
        "Solve many items",
        "Results come in order. An invalid or infeasible item gets its own error.",
        schemas.BatchRequest,
        schemas.BatchResult,
        heavy=True,
    ),
    Operation(
        "/batch/file",
        handlers.batch_file,
        "Solve an item list",
        "The body is a CSV, TSV or XLSX file with one item a row. `Accept` chooses JSON, CSV or XLSX for the orders.",
        None,
        schemas.FileResult,
        (JSON, CSV, XLSX),
        heavy=True,
    ),
    Operation(
        "/curves",
        handlers.curves,
        "Get series to plot",
        "Stock over one optimal cycle, and the best cost against the cycle time in each credit case.",
        schemas.OptimizeRequest,
        schemas.Curves,
    ),
    Operation(
        "/fit/deterioration",
        handlers.fit_deterioration,
        "Fit spoilage parameters to observed losses",
        "One age gives a constant rate. A delay is fitted only where the data support it.",
        schemas.FitRequest,
        schemas.DeteriorationFit,
    ),
)
