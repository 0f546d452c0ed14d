"""The specification as OpenAPI 2.0, which Power Automate and Logic Apps import. It is converted from openapi.json.

Version 2.0 has no unions, and one schema for each body. So a union becomes one object with the fields of all its
members, a file is sent as a form, and every answer is JSON. Microsoft's designer takes its labels from `x-ms-summary`.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from ..wire import Json
from .forms import MULTIPART
from .media import JSON
from .openapi import specification

REFERENCE = "#/components/schemas/"
SAME_IN_BOTH = {
    *("type", "format", "description", "enum", "required", "pattern"),
    *("minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"),
}
ABOUT_AN_OPERATION = {"operationId", "summary", "description", "tags"}
# Each is the bound of the loosest member, and is dropped if a member has none.
BOUNDS = {"minimum": min, "minLength": min, "minItems": min, "maximum": max, "maxLength": max, "maxItems": max}
API_KEY = {
    "type": "apiKey",
    "in": "header",
    "name": "Authorization",
    "description": "The word Bearer, a space, and one of the server's keys.",
}


def resolved(schema: Json) -> Json:
    if "$ref" not in schema:
        return schema
    target: Json = specification()["components"]["schemas"][schema["$ref"].removeprefix(REFERENCE)]
    return target


def merged(members: Sequence[Json]) -> Json:
    """One schema that allows whatever any member allows. The server still checks each model's own rules."""
    if all(member == members[0] for member in members):
        return members[0]
    members = [resolved(member) for member in members]
    if "properties" in members[0]:
        return merged_objects(members)
    schema = {key: value for key, value in members[0].items() if key not in (*BOUNDS, "const", "enum")}
    for bound, loosest in BOUNDS.items():
        if all(bound in member for member in members):
            schema[bound] = loosest(member[bound] for member in members)
    if all(choices := [choices_of(member) for member in members]):
        schema["enum"] = list(dict.fromkeys(choice for some in choices for choice in some))
    return schema


def merged_objects(members: Sequence[Json]) -> Json:
    versions: dict[str, list[Json]] = {}
    for member in members:
        for name, field in member["properties"].items():
            versions.setdefault(name, []).append(field)
    required = [name for name in versions if all(name in member.get("required", ()) for member in members)]
    schema: Json = {"type": "object", "properties": {name: merged(fields) for name, fields in versions.items()}}
    return schema | ({"required": required} if required else {})


def choices_of(schema: Json) -> list[Any]:
    return [schema["const"]] if "const" in schema else list(schema.get("enum", ()))


def label_of(name: str) -> str:
    return name.replace("_", " ").capitalize()


def converted(schema: Json) -> Json:
    if "$ref" in schema:  # version 2.0 allows nothing beside a reference
        return {"$ref": schema["$ref"].replace(REFERENCE, "#/definitions/")}
    if "oneOf" in schema:
        return converted(merged(schema["oneOf"]))
    result = {key: value for key, value in schema.items() if key in SAME_IN_BOTH}
    if isinstance(schema.get("type"), list):
        (kind,) = set(schema["type"]) - {"null"}
        result |= {"type": kind, "x-nullable": True}
    if "const" in schema:
        result["enum"] = choices_of(schema)
    if "items" in schema:
        result["items"] = converted(schema["items"])
    if "properties" in schema:
        result["properties"] = {name: field_of(name, field) for name, field in schema["properties"].items()}
    if isinstance(values := schema.get("additionalProperties"), dict):
        result["additionalProperties"] = converted(values)
    return result


def field_of(name: str, schema: Json) -> Json:
    field = converted(schema)
    return field if "$ref" in field else field | {"x-ms-summary": schema.get("x-label") or label_of(name)}


def query_parameter(parameter: Json) -> Json:
    """A parameter's type stands beside its name, and cannot be a reference."""
    name, schema = parameter["name"], parameter["schema"]
    result = {"name": name, "in": parameter["in"], **field_of(name, resolved(schema))}
    if result["type"] == "array":
        result |= {"items": converted(resolved(schema["items"])), "collectionFormat": "multi"}
    return result | {"required": parameter["required"]}


def form_parameters(form: Json) -> Iterator[Json]:
    for name in form["properties"]:
        required = name in form["required"]
        yield {"name": name, "in": "formData", "type": "file", "required": required, "x-ms-summary": label_of(name)}


def response_of(response: Json) -> Json:
    content = response["content"]
    schema = content.get(JSON, next(iter(content.values())))["schema"]
    return {"description": response["description"], "schema": converted(schema)}


def operation_of(operation: Json) -> Json:
    result = {key: value for key, value in operation.items() if key in ABOUT_AN_OPERATION}
    parameters = [query_parameter(parameter) for parameter in operation.get("parameters", ())]
    content = operation.get("requestBody", {}).get("content", {})
    if MULTIPART in content:
        result["consumes"] = [MULTIPART]
        parameters += form_parameters(resolved(content[MULTIPART]["schema"]))
    elif content:
        parameters.append(
            {"name": "body", "in": "body", "required": True, "schema": converted(content[JSON]["schema"])}
        )
    responses = {status: response_of(response) for status, response in operation["responses"].items()}
    return result | {"parameters": parameters, "responses": responses}


def references_in(part: Any) -> Iterator[str]:
    if isinstance(part, dict) and "$ref" in part:
        yield part["$ref"].rpartition("/")[2]
    elif isinstance(part, dict | list):
        for inner in part.values() if isinstance(part, dict) else part:
            yield from references_in(inner)


def definitions_for(paths: Json) -> Json:
    """Only those in use, which leaves out the members of a union."""
    schemas, definitions = specification()["components"]["schemas"], dict[str, Json]()
    wanted = set(references_in(paths))
    while wanted:
        name = wanted.pop()
        definitions[name] = converted(schemas[name])
        wanted |= set(references_in(definitions[name])) - definitions.keys()
    return dict(sorted(definitions.items()))


@cache
def json_paths() -> Json:
    """/metrics answers in text, and is left out."""
    return {
        path: {method: operation_of(operation) for method, operation in operations.items()}
        for path, operations in specification()["paths"].items()
        if all(JSON in operation["responses"]["200"]["content"] for operation in operations.values())
    }


def swagger(scheme: str, host: str, prefix: str, needs_key: bool) -> Json:
    """A connector asks for a key if one is defined, so none is unless the server wants it."""
    document = {
        "swagger": "2.0",
        "info": specification()["info"],
        "host": host,
        "basePath": prefix or "/",
        "schemes": [scheme],
        "consumes": [JSON],
        "produces": [JSON],
        "paths": json_paths(),
        "definitions": definitions_for(json_paths()),
    }
    security = {"securityDefinitions": {"apiKey": API_KEY}, "security": [{"apiKey": []}]}
    return document | security if needs_key else document
