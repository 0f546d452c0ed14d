"""Clients generated from the committed openapi.json call every model and each kind of route."""

import importlib
import io
import json
import os
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import pytest

import lotwise
from lotwise.api.media import CSV, NDJSON, XLSX
from tests.api.test_daily_files import SHOP
from tests.files.lists import as_text, assert_expected
from tests.support import HARRIS_COST, MODELS, ROOT, daily_requests, example, grid, harris, need, steady

# The exact optima of the papers' first examples, from tests/data/paper_rows.jsonl.
COSTS = dict(zip(MODELS, [HARRIS_COST, 4.062271963, 2885.78365, 745.2653349, 275.3657708, 2387.686562], strict=True))
REQUESTS = {model: harris() if model == "general" else example(model) for model in MODELS}
DAILY = daily_requests([steady(id="A", supplier="S")], suppliers=[{"id": "S", "order_weekdays": ["tue", "fri"]}])


@pytest.fixture(scope="module")
def daily_answers():
    """The clients must carry these across the wire unchanged."""
    answers = {path: getattr(lotwise, path[1:])(request) for path, request in DAILY.items()}
    assert all(answer.results[0].result for answer in answers.values())
    return {path: answer.model_dump(mode="json", exclude_unset=True) for path, answer in answers.items()}


def run(*line, cwd):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(line, cwd=cwd, env=os.environ | path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def generated(server, tmp_path_factory):
    """The Python client: `models`, `File`, its `http` client, and `call` for an operation."""
    folder = tmp_path_factory.mktemp("python")
    options = ["--meta", "none", "--output-path", "generated", "--fail-on-warning"]
    run("openapi-python-client", "generate", "--path", ROOT / "openapi.json", *options, cwd=folder)

    def module(name):
        return importlib.import_module(f"generated.{name}")

    def call(operation, body, **query):
        return module(f"api.{operation}").sync(client=client, body=body, **query)

    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        client = module("client").Client(server.url)
        http = client.get_httpx_client()
        yield SimpleNamespace(models=module("models"), File=module("types").File, http=http, call=call)


def test_python_calls_the_cycle(generated):
    m, call = generated.models, generated.call
    items = [getattr(m, name.title().replace("_", "") + "Request").from_dict(REQUESTS[name]) for name in MODELS]
    assert [call("planning.optimize", item).total_cost for item in items] == pytest.approx(list(COSTS.values()))
    axis = m.Axis(parameter=m.AxisParameter.ORDERING_COST, values=[32, -1])
    good, bad = call("planning.sweep", m.SweepRequest(base=items[0], axes=[axis])).points
    assert (good.total_cost, bad.error.code) == (pytest.approx(2 * HARRIS_COST), "invalid_request")
    results = call("planning.batch", m.BatchRequest(items=items)).results
    assert [entry.result.total_cost for entry in results] == pytest.approx(list(COSTS.values()))
    problem = call("planning.optimize", m.GeneralRequest.from_dict(harris(credit_period=30)))
    assert (type(problem), problem.errors[0].field) == (m.Problem, "parameters.credit_period")


@pytest.mark.parametrize("name", ["rules", "plan", "backtest"])
def test_python_calls_the_daily_routes(generated, daily_answers, name):
    request = getattr(generated.models, f"{name.title()}Request").from_dict(DAILY[f"/{name}"])
    assert generated.call(f"daily.{name}", request).to_dict() == daily_answers[f"/{name}"]


def test_python_uploads_files(generated):
    def file(content):
        return generated.File(payload=io.BytesIO(content), file_name="export.csv")

    m, call, items = generated.models, generated.call, as_text().encode()
    assert_expected(call("planning.batch_file", file(items)).to_dict())
    assert_expected(call("planning.batch_file", m.BatchFileFilesBody(file=file(items))).to_dict())
    shop = m.PlanFileBody(items=file(SHOP["items"]), sales=file(SHOP["sales"]))
    assert call("daily.plan_file", shop, date=date(2026, 1, 29)).results[0].result.order_quantity > 0


def test_python_gets_other_forms_through_its_http_client(generated):
    """As docs/clients.md says: the generated functions parse every answer as JSON."""
    http, sweep = generated.http, generated.models.SweepRequest.from_dict(grid(3)).to_dict()
    assert http.post("/sweep", json=sweep, headers={"Accept": CSV}).text.count("\n") == 4
    with http.stream("POST", "/sweep", json=sweep, headers={"Accept": NDJSON}) as response:
        points = [generated.models.SweepPoint.from_dict(json.loads(line)) for line in response.iter_lines()]
    assert [point.index for point in points] == [0, 1, 2]
    assert http.post("/batch/file", content=as_text(), headers={"Accept": XLSX}).content.startswith(b"PK")


def typed_requests():
    """As TypeScript, so that its compiler checks them against the specification."""
    constants = {
        'requests: Schemas["OptimizeRequest"][]': list(REQUESTS.values()),
        **{f'{path[1:]}: Schemas["{path[1:].title()}Request"]': request for path, request in DAILY.items()},
        "itemList": as_text(),
        "shop": {name: content.decode() for name, content in SHOP.items()},
    }
    head = 'import type { components } from "./api.js";\ntype Schemas = components["schemas"];\n'
    return head + "".join(f"export const {name} = {json.dumps(value)};\n" for name, value in constants.items())


def test_typescript(server, tmp_path, daily_answers):
    npm = need(shutil.which("npm"), "npm")
    folder = shutil.copytree(Path(__file__).parent / "typescript", tmp_path / "client")
    (folder / "requests.ts").write_text(typed_requests())
    run(npm, "ci", "--prefer-offline", "--no-audit", "--no-fund", cwd=folder)
    run(npm, "exec", "--no", "--", "openapi-typescript", ROOT / "openapi.json", "-o", "api.d.ts", cwd=folder)
    run(npm, "exec", "--no", "--", "tsc", cwd=folder)
    seen = json.loads(run("node", "main.js", server.url, cwd=folder))
    assert seen["optimize"] == seen["batch"] == pytest.approx(list(COSTS.values()))
    assert seen["sweep"] == [pytest.approx(2 * HARRIS_COST), "invalid_request"]
    assert seen["error"] == "parameters.credit_period"
    assert seen["daily"] == daily_answers
    as_string, as_form = seen["uploads"]
    assert_expected(as_string)
    assert_expected(as_form)
    assert (seen["shopOrder"] > 0, seen["streamedLines"], seen["workbookStart"]) == (True, 2, "PK")
