"""/swagger.json, and both specifications behind a proxy."""

from urllib.parse import urljoin

import jsonschema
import pytest
from openapi_spec_validator import OpenAPIV2SpecValidator

from lotwise.api.openapi import specification
from lotwise.api.swagger import swagger
from tests.support import MODELS, dairy, example, grid, harris

DOCUMENT = swagger("https", "erp.test", "/lotwise", needs_key=True)
# What Microsoft's importer takes: a file under 1 MB, and 512 schemas in a definition once its references are followed.
LARGEST_FILE, MOST_SCHEMAS = 1_000_000, 512


def with_nulls(part):
    """As JSON Schema, which does not know x-nullable."""
    if isinstance(part, list):
        return list(map(with_nulls, part))
    if not isinstance(part, dict):
        return part
    nullable = {"type": [part["type"], "null"]} if part.get("x-nullable") else {}
    return {key: with_nulls(value) for key, value in part.items()} | nullable


def check(value, schema):
    jsonschema.Draft4Validator(with_nulls(schema | {"definitions": DOCUMENT["definitions"]})).validate(value)


def schemas_in(schema):
    if "$ref" in schema:
        return schemas_in(DOCUMENT["definitions"][schema["$ref"].rpartition("/")[2]])
    inner = [*schema.get("properties", {}).values(), *filter(None, [schema.get("items")])]
    return 1 + sum(map(schemas_in, inner))


def test_it_is_valid_and_within_what_power_automate_imports(server):
    OpenAPIV2SpecValidator(DOCUMENT).validate()
    assert len(server.http.get("/swagger.json").content) < LARGEST_FILE
    assert max(map(schemas_in, DOCUMENT["definitions"].values())) <= MOST_SCHEMAS
    assert set(specification()["paths"]) - set(DOCUMENT["paths"]) == {"/metrics"}


@pytest.mark.parametrize(
    ("path", "body"),
    [
        *(("/optimize", example(model)) for model in MODELS),
        ("/sweep", grid(3)),
        ("/batch", {"items": [harris(), example("weibull_salvage")]}),
        *((path, body | {"items": body["items"][:2]}) for path, body in dairy().items()),
    ],
)
def test_real_requests_and_answers_fit_it(server, path, body):
    operation = DOCUMENT["paths"][path]["post"]
    check(body, operation["parameters"][0]["schema"])
    check(server.http.post(path, json=body).json(), operation["responses"]["200"]["schema"])


@pytest.mark.parametrize("body", [harris() | {"model": "other"}, harris(unit_cost=-1), harris(ordering_cost=None)])
def test_the_merged_models_keep_the_rules_that_they_share(body):
    with pytest.raises(jsonschema.ValidationError):
        check(body, DOCUMENT["definitions"]["OptimizeRequest"])


def test_a_file_is_a_field_of_a_form():
    operation = DOCUMENT["paths"]["/batch/file"]["post"]
    (file,) = (parameter for parameter in operation["parameters"] if parameter["in"] == "formData")
    assert (operation["consumes"], file["name"], file["type"]) == (["multipart/form-data"], "file", "file")


def test_it_names_the_address_that_the_caller_used(server):
    def address(headers):
        document = server.http.get("/swagger.json", headers=headers).json()
        assert "security" not in document
        return f"{document['schemes'][0]}://{document['host']}{document['basePath']}"

    proxied = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "erp.test, inner", "X-Forwarded-Prefix": "/lotwise/"}
    assert address(proxied) == "https://erp.test/lotwise"
    assert address({}) == address(dict.fromkeys(proxied, "<b>")) == f"{server.url}/"


def test_openapi_json_keeps_a_proxys_prefix(server):
    (stated,) = server.http.get("/openapi.json").json()["servers"]
    assert urljoin("https://erp.test/lotwise/openapi.json", stated["url"]) == "https://erp.test/lotwise/"
