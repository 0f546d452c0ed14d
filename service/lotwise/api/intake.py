"""What a solving route takes and gives. One declaration admits its requests and describes it in the specification.

A route reads its body through `Call`, not as a FastAPI parameter. FastAPI would parse it on the event loop before the
request has a slot, lose a repeated key, and fail a whole batch for one bad item.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fastapi import APIRouter, Request
from fastapi.routing import APIRoute

from ..wire import Json
from .call import ONE_ITEM, Call, Limits
from .forms import MULTIPART
from .media import CSV, JSON, NDJSON, XLSX, choose
from .problems import ERROR_RESPONSES
from .readiness import Solver

TEXT = {"type": "string"}
BINARY = {"type": "string", "format": "binary"}
COUNT = {"type": "integer", "format": "int64"}
FORM_SCHEMAS = {CSV: TEXT, NDJSON: TEXT, XLSX: BINARY}  # JSON's is the route's response_model


def form_body(required: str, *optional: str) -> Json:
    """A multipart form with a file in each of these fields."""
    fields = dict.fromkeys((required, *optional), BINARY)
    return {MULTIPART: {"schema": {"type": "object", "required": [required], "properties": fields}}}


def json_body(schema: Any, **examples: Any) -> Json:
    """`schema` is one of `lotwise_schemas.__all__`. Give an `example`, or `examples` as OpenAPI names them."""
    return {JSON: {"schema": {"$ref": f"#/components/schemas/{schema.__name__}"}, **examples}}


@dataclass(frozen=True, eq=False)
class Intake:
    """Give it to `Depends` for the route's `Call`, and give its `openapi` as the route's `openapi_extra`."""

    body: Json  # by media type, as OpenAPI describes a request's content
    limits: Limits = ONE_ITEM
    forms: tuple[str, ...] = (JSON,)  # the media types that it answers in; the first is the default
    headers: Mapping[str, Json] = field(default_factory=dict)  # of the answer, as OpenAPI describes them
    solver: Solver = "cycle"  # the one that must have loaded

    async def __call__(self, request: Request) -> Call:
        """Refuses all that can be refused before the body is read."""
        call = Call(request, self.limits)
        call.check_head()
        call.form = choose(call.header(b"accept"), self.forms)
        await call.server.readiness.wait_for(self.solver)
        return call

    @property
    def openapi(self) -> Json:
        other_forms = {form: {"schema": FORM_SCHEMAS[form]} for form in self.forms if form != JSON}
        answer: Json = {"description": "The answer.", "content": other_forms}
        if self.headers:
            answer["headers"] = dict(self.headers)
        return {
            "security": [{"apiKey": []}, {}],
            "requestBody": {"required": True, "content": self.body},
            "responses": {"200": answer},
        }


def function_name(route: APIRoute) -> str:
    return route.name


def solving_router(tag: str) -> APIRouter:
    """A route's function gives its operation id, which generated clients take as the name of their method."""
    return APIRouter(tags=[tag], responses=ERROR_RESPONSES, generate_unique_id_function=function_name)
