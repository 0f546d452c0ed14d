"""openapi.json. `python -m lotwise.api.openapi` prints it."""

import json
from functools import cache

from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter

import lotwise_schemas as schemas

from .. import __version__
from ..cycle.examples import YOGURT, examples_of
from ..cycle.models import ABOUT
from ..wire import Json
from . import info, problems
from .media import CSV, JSON, NDJSON, XLSX
from .operations import OPERATIONS, Operation

DESCRIPTION = (
    "How much to order and how often, when goods spoil and the supplier sells on credit. Durations are in years of 365 "
    "days unless a name ends in `_days`, and rates are fractions per year. In demand and spoilage, t is the time since "
    "the last delivery, not the calendar date. A limit such as `maxItems` is the default of a server's setting."
)
ERRORS = {
    401: "`unauthorized`: the server needs an API key.",
    406: "`not_acceptable`",
    408: "`request_timeout`: the body arrived too slowly.",
    413: "`too_large`: the input is past a limit.",
    415: "`unsupported_media_type`",
    422: "`invalid_request`, or `infeasible` if the constraints leave no policy.",
    500: "`internal_error`",
    503: "`overloaded`, `not_ready` or `cluster_unavailable`. Try again after Retry-After.",
}
BINARY = {"type": "string", "format": "binary"}
TEXT = {"type": "string"}
EXAMPLES = {
    "/evaluate": {"item": YOGURT, "policy": {"order_quantity": 1200}},
    "/sweep": {"base": YOGURT, "axes": [{"parameter": "demand_rate", "percent_changes": [-20, 0, 20]}]},
    "/batch": {"items": [YOGURT]},
    "/curves": YOGURT,
    "/fit/deterioration": {
        "observations": [{"age_days": 5, "fraction_lost": 0.02}, {"age_days": 12, "fraction_lost": 0.15}]
    },
}
FILE_OPTIONS = {
    "set": ("A value for empty cells and missing columns: `ordering_cost=45`.", {"type": "array", "items": TEXT}),
    "column": ("The field that a header holds: `Annual Usage=demand_rate`.", {"type": "array", "items": TEXT}),
    "decimal": ("The decimal mark, where the file does not show it.", {**TEXT, "enum": ["point", "comma"]}),
    "encoding": ("The file's encoding, such as `cp1250`, where the guess is wrong.", TEXT),
}
COUNT = {"type": "integer", "format": "int64"}
RESPONSE_HEADERS = {
    "/sweep": {
        "Lotwise-Points": {"description": "The points in this answer.", "schema": COUNT},
        "Lotwise-Count": {"description": "The points in the whole sweep.", "schema": COUNT},
    },
    "/batch/file": {
        "Lotwise-Failed-Rows": {"description": "The rows that have an error.", "schema": COUNT},
        "Lotwise-Warnings": {"description": "With CSV and XLSX: the file's first warnings, as JSON.", "schema": TEXT},
    },
}


def reference(schema: object) -> Json:
    return {"$ref": f"#/components/schemas/{getattr(schema, '__name__', '')}"}


def error_response(status: int) -> Json:
    retry = {"headers": {"Retry-After": {"description": "Seconds.", "schema": {"type": "integer"}}}}
    content = {problems.MEDIA_TYPE: {"schema": reference(schemas.Problem)}}
    return {"description": ERRORS[status], "content": content, **(retry if status == 503 else {})}


def request_content(operation: Operation) -> Json:
    if operation.request is None:
        return {"application/octet-stream": {"schema": BINARY}}
    if operation.path in EXAMPLES:
        return {JSON: {"schema": reference(operation.request), "example": EXAMPLES[operation.path]}}
    examples = {
        name: {"summary": about["title"], "value": examples_of(name)[0]["request"]} for name, about in ABOUT.items()
    }
    return {JSON: {"schema": reference(operation.request), "examples": examples}}


def describe(operation: Operation) -> Json:
    bodies = {JSON: reference(operation.response), CSV: TEXT, NDJSON: TEXT, XLSX: BINARY}
    success: Json = {"description": "The answer.", "content": {t: {"schema": bodies[t]} for t in operation.media_types}}
    if operation.path in RESPONSE_HEADERS:
        success["headers"] = RESPONSE_HEADERS[operation.path]
    options = FILE_OPTIONS if operation.request is None else {}
    return {
        "tags": ["planning"],
        "operationId": operation.handler.__name__,
        "summary": operation.summary,
        "description": operation.description,
        "security": [{"apiKey": []}, {}],
        "parameters": [
            {"name": name, "in": "query", "description": text, "schema": schema}
            for name, (text, schema) in options.items()
        ],
        "requestBody": {"required": True, "content": request_content(operation)},
        "responses": {"200": success, **{str(status): error_response(status) for status in ERRORS}},
    }


@cache
def specification() -> Json:
    spec = get_openapi(title="Lotwise", version=__version__, description=DESCRIPTION, routes=info.router.routes)
    spec["paths"] = {operation.path: {"post": describe(operation)} for operation in OPERATIONS} | spec["paths"]
    spec["paths"]["/readyz"]["get"]["responses"]["503"] = error_response(503)
    _, definitions = TypeAdapter.json_schemas(
        [(name, "validation", TypeAdapter(getattr(schemas, name))) for name in schemas.__all__],
        ref_template="#/components/schemas/{model}",
    )
    key = {"type": "http", "scheme": "bearer", "description": "Needed only where the server sets LOTWISE_API_KEYS."}
    spec["components"] = {"schemas": definitions["$defs"], "securitySchemes": {"apiKey": key}}
    return spec


if __name__ == "__main__":
    print(json.dumps(specification(), indent=1))
