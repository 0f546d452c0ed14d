import csv
import io
import json
import re

import pytest

import lotwise
import lotwise_schemas as schemas
from lotwise.api.media import XLSX
from tests.files.lists import HEADER, ROWS, as_text, assert_expected
from tests.support import HARRIS_COST, MODELS, example, grid, harris

JSON = {"Content-Type": "application/json"}
HARRIS = json.dumps(harris())


def assert_problem(response, status, code, field=None):
    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json")
    problem = schemas.Problem.model_validate_json(response.content)
    assert (problem.status, problem.code) == (status, code)
    assert field is None or [fault.field for fault in problem.errors] == [field]
    return problem


@pytest.mark.parametrize("model", MODELS)
def test_the_route_gives_what_the_function_gives(server, model):
    answer = schemas.Answer.model_validate(server.http.post("/optimize", json=example(model)).json())
    assert (answer, answer.model_extra) == (lotwise.optimize(example(model)), {})


def test_every_listed_example_runs(server):
    models = server.http.get("/models").json()["models"]
    assert [model["name"] for model in models] == list(MODELS)
    for listed in (listed for model in models for listed in model["examples"]):
        assert server.http.post("/optimize", json=listed["request"]).json()["status"] == "optimal"
    assert {p["name"] for p in models[0]["parameters"]} == set(schemas.GeneralParameters.model_fields)
    assert {p["name"]: p["symbol"] for p in models[1]["parameters"]}["ordering_cost"] == "K"


def test_every_example_in_the_specification_runs(server):
    for path, item in server.http.get("/openapi.json").json()["paths"].items():
        content = item.get("post", {}).get("requestBody", {}).get("content", {}).get("application/json")
        for body in (
            ([content["example"]] if "example" in content else [e["value"] for e in content["examples"].values()])
            if content
            else ()
        ):
            assert server.http.post(path, json=body).status_code == 200


@pytest.mark.parametrize(
    ("body", "content_type"),
    [
        (HARRIS.encode("utf-8-sig"), "application/json"),
        (HARRIS.encode("utf-16"), "application/json; charset=utf-16"),
        (HARRIS.encode(), 'Application/JSON;charset="UTF-8"'),
        (HARRIS.replace("0.225", '"0.2250"').replace("1300", '"1300"'), "application/json"),
        (HARRIS.replace("}}", ', "demand_shape": null}, "offers": null, "formulation": null}'), "application/json"),
    ],
)
def test_json_as_erps_send_it(server, body, content_type):
    response = server.http.post("/optimize", content=body, headers={"Content-Type": content_type})
    assert response.json()["total_cost"] == pytest.approx(HARRIS_COST)


def test_an_id_comes_back_untouched(server):
    text = ' é<b>"[[[[[[[[[[[[[[[[[[[[\\\n007 '
    body = json.dumps(harris() | {"id": text}, ensure_ascii=False).encode("latin-1")
    assert (
        server.http.post(
            "/optimize", content=body, headers={"Content-Type": "application/json; charset=iso-8859-1"}
        ).json()["id"]
        == text
    )


@pytest.mark.parametrize(
    "bad", ["true", '"NaN"', "NaN", "-Infinity", "1e999", '"1,200"', "null", '1, "demand_rate": 1']
)
def test_a_bad_number_is_refused_by_name(server, bad):
    response = server.http.post("/optimize", content=HARRIS.replace("1300", bad), headers=JSON)
    assert_problem(response, 422, "invalid_request", "parameters.demand_rate")


def test_a_repeated_key_fails_only_its_own_item(server):
    twice = HARRIS.replace("{", '{"model": "general", ', 1)
    first, second = server.http.post("/batch", content=f'{{"items": [{twice}, {HARRIS}]}}', headers=JSON).json()[
        "results"
    ]
    assert (first["error"]["errors"][0]["field"], second["result"]["status"]) == ("model", "optimal")
    assert "more than once" in first["error"]["message"]


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"null",
        b"\xff\xfe\xfd",
        b"9" * 5000,
        b'{"\\ud800": 1, "model": "general"}',
        b'{"model": "\\ud800"}',
    ],
)
@pytest.mark.parametrize("path", ["/optimize", "/evaluate", "/sweep", "/batch", "/curves", "/fit/deterioration"])
def test_a_bad_body_is_422(server, path, body):
    assert_problem(server.http.post(path, content=body, headers=JSON), 422, "invalid_request")


def test_other_errors_are_problems_too(server):
    http = server.http
    assert_problem(http.get("/nowhere"), 404, "not_found")
    assert_problem(http.get("/static/app.py"), 404, "not_found")
    assert_problem(http.get("/optimize"), 405, "method_not_allowed")
    assert http.get("/optimize").headers["allow"] == "POST"
    assert_problem(http.post("/optimize", json=harris(), headers={"Accept": "text/csv"}), 406, "not_acceptable")
    assert_problem(http.post("/optimize", data={"a": "b"}), 415, "unsupported_media_type")
    assert_problem(http.post("/batch/file", json={"items": []}), 415, "unsupported_media_type")
    assert_problem(http.post("/batch/file", files={"upload": b"a"}), 422, "invalid_request", "upload")
    assert_problem(http.post("/batch/file", files=[("file", b"a")] * 2), 422, "invalid_request", "file")
    assert_problem(http.post("/backtest/file?policies=best", files={"items": b"a"}), 422, "invalid_request", "policies")
    assert_problem(http.post("/batch/file?sett=a", content=b"a"), 422, "invalid_request", "sett")
    assert_problem(
        http.post("/optimize", json=harris() | {"constraints": {"min_order_quantity": 1e5}}), 422, "infeasible"
    )


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/optimize", "[" * 100_000),
        ("/optimize", " " * 1_000_001),
        ("/optimize", json.dumps(harris() | {"id": "x" * 201})),
        ("/optimize", json.dumps(harris() | {"offers": [{}] * 51})),
        ("/sweep", json.dumps({"base": harris(), "axes": [{}] * 33})),
        ("/sweep", json.dumps(grid(10**18))),
        ("/batch", '{"items": [' + "{}," * 2_000_000 + "{}]}"),
        ("/fit/deterioration", json.dumps({"observations": [{}] * 1001})),
    ],
    ids=range(8),
)
def test_input_past_a_limit_is_413(server, path, body):
    assert "LOTWISE_MAX_" in assert_problem(server.http.post(path, content=body, headers=JSON), 413, "too_large").detail


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("*/*", "application/json"),
        ("text/*", "text/csv"),
        ("application/json;q=0.5, application/x-ndjson", "application/x-ndjson"),
        ("text/csv, */*", "text/csv"),
    ],
)
def test_accept_chooses_the_form_of_a_sweep(server, accept, chosen):
    response = server.http.post("/sweep", json=grid(9) | {"offset": 2}, headers={"Accept": accept})
    assert response.headers["content-type"].startswith(chosen)
    assert (response.headers["lotwise-points"], response.headers["lotwise-count"]) == ("7", "9")
    assert response.text.count("due_before_stockout") >= 7


@pytest.mark.parametrize("lines", [["text/csv", "text/html"], ["text/html", "text/csv"], ["text/csv", "*/*;q=0.1"]])
def test_every_accept_line_counts(server, lines):
    response = server.http.post("/sweep", json=grid(2), headers=[("Accept", line) for line in lines])
    assert response.headers["content-type"].startswith("text/csv")


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/models", "/swagger.json", "/", "/static/style.css"])
def test_head_is_get_without_the_body(server, path):
    head, get = server.http.head(path), server.http.get(path)
    assert (head.status_code, head.content, int(head.headers["content-length"])) == (200, b"", len(get.content))
    assert set(server.http.put(path).headers["allow"].split(", ")) == {"GET", "HEAD"}


@pytest.mark.parametrize(
    "sent",
    [
        {"files": {"file": ("größe.csv", as_text().encode(), "application/vnd.ms-excel")}},  # as Windows calls a CSV
        {"files": {"file": (None, as_text().encode())}},
        {"json": as_text()},
        {"content": as_text(), "headers": JSON},
    ],
    ids=["a form", "a form's text field", "a JSON string", "mislabelled"],
)
def test_a_file_as_forms_and_generated_clients_send_it(server, sent):
    assert_expected(server.http.post("/batch/file", **sent).json())


def test_a_list_that_lacks_a_column_shows_how_it_was_read(server):
    problem = server.http.post("/batch/file", content="id,unit_cost,Xyz\nA,1,2\n").json()
    assert [column["field"] for column in problem["columns"]] == ["id", "unit_cost", None]


def test_a_file_in_each_form(server):
    text = as_text([[*HEADER[:4], "Bemerkung\r\né", *HEADER[5:]], *ROWS])
    options = {"params": {"column": "Bemerkung é=ordering_cost"}, "content": text}
    assert_expected(server.http.post("/batch/file", **options).json())
    assert server.http.post("/batch/file", headers={"Accept": XLSX}, **options).content.startswith(b"PK")
    table = server.http.post("/batch/file?set=ordering_cost=45", content=text, headers={"Accept": "text/csv"})
    assert next(csv.DictReader(io.StringIO(table.text)))["order_quantity"] == "1464"
    assert json.loads(table.headers["lotwise-warnings"])[0]["code"] == "unused_columns"
    assert table.headers["lotwise-failed-rows"] == "0"


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_a_page_loads_only_from_this_server(server, path):
    page = server.http.get(path)
    assert "script-src 'self';" in page.headers["content-security-policy"]
    for link in re.findall(r'(?:src|href)="([^"#]+)"', page.text):
        assert "//" not in link
        assert server.http.get("/" + link).status_code == 200


def test_there_is_no_cors_by_default(server):
    assert (
        "access-control-allow-origin" not in server.http.get("/models", headers={"Origin": "http://other.test"}).headers
    )
