"""Clients generated from the committed openapi.json call every model, a sweep, a batch and an error."""

import importlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import HARRIS_COST, MODELS, ROOT, example, harris, need

# The exact optima of the papers' first examples, from tests/data/paper_rows.jsonl.
COSTS = dict(zip(MODELS, [HARRIS_COST, 4.062271963, 2885.78365, 745.2653349, 275.3657708, 2387.686562], strict=True))
REQUESTS = {model: harris() if model == "general" else example(model) for model in MODELS}


def run(*line, cwd):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(line, cwd=cwd, env=os.environ | path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_python(server, tmp_path, monkeypatch):
    run(
        "openapi-python-client",
        "generate",
        "--path",
        ROOT / "openapi.json",
        "--meta",
        "none",
        "--output-path",
        "generated",
        "--fail-on-warning",
        cwd=tmp_path,
    )
    monkeypatch.syspath_prepend(tmp_path)
    client, m = importlib.import_module("generated").Client(server.url), importlib.import_module("generated.models")

    def call(operation, body):
        return importlib.import_module(f"generated.api.planning.{operation}").sync(client=client, body=body)

    items = [getattr(m, name.title().replace("_", "") + "Request").from_dict(REQUESTS[name]) for name in MODELS]
    assert [call("optimize", item).total_cost for item in items] == pytest.approx(list(COSTS.values()))
    axis = m.Axis(parameter=m.AxisParameter.ORDERING_COST, values=[32, -1])
    good, bad = call("sweep", m.SweepRequest(base=items[0], axes=[axis])).points
    assert (good.total_cost, bad.error.code) == (pytest.approx(2 * HARRIS_COST), "invalid_request")
    results = call("batch", m.BatchRequest(items=items)).results
    assert [entry.result.total_cost for entry in results] == pytest.approx(list(COSTS.values()))
    problem = call("optimize", m.GeneralRequest.from_dict(harris(credit_period=30)))
    assert (type(problem), problem.errors[0].field) == (m.Problem, "parameters.credit_period")


def test_typescript(server, tmp_path):
    npm = need(shutil.which("npm"), "npm")
    folder = shutil.copytree(Path(__file__).parent / "typescript", tmp_path / "client")
    typed = f'import type {{ components }} from "./api.js";\nexport const requests: components["schemas"]["OptimizeRequest"][] = {json.dumps(list(REQUESTS.values()))};'  # noqa: E501
    (folder / "requests.ts").write_text(typed)
    run(npm, "ci", "--no-audit", "--no-fund", cwd=folder)
    run(npm, "exec", "--no", "--", "openapi-typescript", ROOT / "openapi.json", "-o", "api.d.ts", cwd=folder)
    run(npm, "exec", "--no", "--", "tsc", cwd=folder)
    seen = json.loads(run("node", "main.js", server.url, cwd=folder))
    assert seen["optimize"] == seen["batch"] == pytest.approx(list(COSTS.values()))
    assert seen["sweep"] == [pytest.approx(2 * HARRIS_COST), "invalid_request"]
    assert seen["error"] == "parameters.credit_period"
