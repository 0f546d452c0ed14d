"""What a solving route takes and gives. One declaration admits its requests and describes it in the specification.

A route reads its body through `Call`, not as a FastAPI parameter. FastAPI would parse it on the event loop before the
request has a slot, lose a repeated key, and fail a whole batch for one bad item.
"""

from collections.abc import Callable, Coroutine, Mapping
from dataclasses import dataclass, field
from typing import Any, get_args, get_type_hints

from fastapi import APIRouter, Request, Response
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
    """A route names its own in its signature, as `call: Annotated[Call, INTAKE]`."""

    body: Json  # by media type, as OpenAPI describes a request's content
    limits: Limits = ONE_ITEM
    forms: tuple[str, ...] = (JSON,)  # the media types that it answers in; the first is the default
    headers: Mapping[str, Json] = field(default_factory=dict)  # of the answer, as OpenAPI describes them
    solver: Solver = "cycle"  # the one that must have loaded

    async def admit(self, request: Request) -> Call:
        """Refuses all that can be refused before the body is read."""
        call = Call(request, self.limits)
        call.check_head()
        call.answer_type = choose(call.header(b"accept"), self.forms)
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


def intake_of(endpoint: Callable[..., Any]) -> Intake | None:
    marks = get_args(get_type_hints(endpoint, include_extras=True).get("call"))
    return next((mark for mark in marks if isinstance(mark, Intake)), None)


class SolvingRoute(APIRoute):
    """Gives FastAPI a `Call` in place of the plain request. A dependency could too, at a sixth of /optimize's time."""

    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        self.intake = intake_of(endpoint)
        if self.intake:
            options["openapi_extra"] = self.intake.openapi
        super().__init__(path, endpoint, **options)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        intake, handle = self.intake, super().get_route_handler()
        if intake is None:
            return handle

        async def admit_and_handle(request: Request) -> Response:
            return await handle(await intake.admit(request))

        return admit_and_handle


def function_name(route: APIRoute) -> str:
    return route.name


def solving_router(tag: str) -> APIRouter:
    """A route's function gives its operation id, which generated clients take as the name of their method."""
    return APIRouter(
        tags=[tag], responses=ERROR_RESPONSES, route_class=SolvingRoute, generate_unique_id_function=function_name
    )
