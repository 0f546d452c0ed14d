"""openapi.json. `python -m lotwise.api.openapi` prints it."""

import json
from functools import cache

from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter

import lotwise_schemas as schemas

from .. import __version__
from ..wire import Json
from .routes import ROUTES

DESCRIPTION = (
    "How much to order and how often, when goods spoil and the supplier sells on credit. Durations are in years of 365 "
    "days unless a name ends in `_days`, and rates are fractions per year. In demand and spoilage, t is the time since "
    "the last delivery, not the calendar date. A limit such as `maxItems` is the default of a server's setting."
)
# A relative address is resolved against the document's own, so it holds under any prefix that a proxy adds.
BESIDE_THIS_DOCUMENT = {"url": ".", "description": "The server that serves this document."}
API_KEY = {"type": "http", "scheme": "bearer", "description": "Needed only where the server sets LOTWISE_API_KEYS."}


def public_schemas() -> Json:
    """Each under its own name, once. FastAPI would split some into an input and an output, and miss the requests."""
    adapters = [(name, "validation", TypeAdapter(getattr(schemas, name))) for name in schemas.__all__]
    _, found = TypeAdapter.json_schemas(adapters, ref_template="#/components/schemas/{model}")  # type: ignore[arg-type]
    definitions: Json = found["$defs"]
    return definitions


@cache
def specification() -> Json:
    spec = get_openapi(
        title="Lotwise",
        version=__version__,
        description=DESCRIPTION,
        servers=[BESIDE_THIS_DOCUMENT],
        routes=ROUTES,
        separate_input_output_schemas=False,
    )
    return spec | {"components": {"schemas": public_schemas(), "securitySchemes": {"apiKey": API_KEY}}}


if __name__ == "__main__":
    print(json.dumps(specification(), indent=1))
