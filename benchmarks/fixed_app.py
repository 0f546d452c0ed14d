"""The yardstick for /optimize: a FastAPI route that validates the same body and returns a fixed answer."""

import json
import os
from typing import Annotated

from fastapi import Body, FastAPI, Response

from lotwise_schemas import OptimizeRequest

ANSWER = json.loads(os.environ["FIXED_ANSWER"]).encode()
app = FastAPI()


@app.post("/optimize")
async def optimize(request: Annotated[OptimizeRequest, Body()]) -> Response:
    return Response(ANSWER, media_type="application/json")
