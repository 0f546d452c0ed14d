"""Generated requests, against the committed openapi.json. For a long run set CONTRACT_EXAMPLES and CONTRACT_SEED."""

import json
import os
import random
import subprocess
import sys
from math import inf

import pytest
from jsonschema import Draft202012Validator

from lotwise.api.openapi import specification
from tests.api import daily_items
from tests.support import ROOT

SEED, EXAMPLES = int(os.environ.get("CONTRACT_SEED", "1")), int(os.environ.get("CONTRACT_EXAMPLES", "25"))
ITEMS_IN_A_REQUEST = 5
CONFIGURATION = f"""
[generation]
max-examples = {EXAMPLES}

# The schema is tested as written. Rules inferred from our error messages can contradict each other.
[phases.fuzzing.error-feedback]
enabled = false

# Their bodies are slow to generate, and the last test here reaches further into them.
[[operations]]
include-tag = "daily"
generation.max-examples = {EXAMPLES // 3}

# An item's boundary cases run into thousands. These routes share theirs with /optimize or /plan, so only a long run
# repeats them here.
[[operations]]
include-path = ["/batch", "/curves", "/evaluate", "/rules", "/backtest"]
phases.coverage.enabled = {str("CONTRACT_EXAMPLES" in os.environ).lower()}
"""
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,response_headers_conformance,"
    "response_schema_conformance,unsupported_method,accepts_valid_input,refuses_invalid_input"
)


def test_the_committed_specification_is_current():
    assert json.loads((ROOT / "openapi.json").read_text()) == specification(), "run make docs"


def test_responses_are_open_to_additions():
    schemas = specification()["components"]["schemas"]
    enums = {name for name, schema in schemas.items() if "enum" in schema}
    assert enums - {"Weekday", "PolicyName"} == {"Status", "PointStatus", "CreditCase"}  # those two are only sent
    assert all(schemas[name]["additionalProperties"] for name in ("Answer", "Costs", "SweepPoint", "Problem"))
    assert [name for name, schema in schemas.items() if "anyOf" in str(schema) or "oneOf" in str(schema)] == [
        "OptimizeRequest"
    ]


def test_schemathesis_finds_nothing(server, tmp_path):
    line = [sys.executable, "-m", "schemathesis.cli", "run", ROOT / "openapi.json", "--url", server.url]
    line += ["--checks", CHECKS, "--seed", str(SEED), "--phases", "examples,coverage,fuzzing"]
    line += ["--suppress-health-check", "all", "--generation-database", "none", "--request-timeout", "120"]
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)
    hooks = {"SCHEMATHESIS_HOOKS": "tests.api.contract_hooks", "PYTHONPATH": str(ROOT)}
    same_order = {"PYTHONHASHSEED": "0"}  # of sets, without which one seed could give different requests
    run = subprocess.run(line, cwd=tmp_path, env=os.environ | hooks | same_order, capture_output=True, text=True)
    print(run.stdout[-12000:], run.stderr[-2000:])
    assert run.returncode == 0


def check_performance(figures):
    assert 0 <= figures["fill_rate"] <= 1
    parts = figures["costs"].values()
    assert figures["total_cost"] == pytest.approx(sum(parts), abs=1e-9 * max(map(abs, parts)))


def check_rule(item, rule):
    check_performance(rule["expected"])
    assert rule.get("order_up_to", inf) >= rule["reorder_point"]


def check_plan(item, plan):
    limits, quantity = item.get("constraints", {}), plan["order_quantity"]
    least, most = limits.get("min_order_quantity", 0), limits.get("max_order_quantity", inf)
    assert quantity == 0 or least * (1 - 1e-9) <= quantity <= most * (1 + 1e-9)
    packs = quantity / limits.get("order_multiple", quantity or 1)
    assert packs == pytest.approx(round(packs))
    assert (plan["delivery_date"] is None) == (quantity == 0)


def check_backtest(item, backtest):
    for policy in backtest["policies"]:
        check_performance(policy)


@pytest.mark.parametrize(
    ("path", "check"), [("/rules", check_rule), ("/plan", check_plan), ("/backtest", check_backtest)]
)
def test_generated_daily_items_are_answered(server, path, check):
    spec = specification()
    schema = spec["paths"][path]["post"]["responses"]["200"]["content"]["application/json"]["schema"]
    contract = Draft202012Validator(schema | {"components": spec["components"]})
    answered = []
    for number in range(EXAMPLES // ITEMS_IN_A_REQUEST):
        request = daily_items.request(random.Random(f"{SEED} {path} {number}"), path, ITEMS_IN_A_REQUEST)
        response = server.http.post(path, json=request)
        assert response.status_code == 200, json.dumps(request)
        contract.validate(response.json())
        for item, entry in zip(request["items"], response.json()["results"], strict=True):
            answered.append("result" in entry)
            if "result" in entry:
                check(item, entry["result"])
            else:
                assert entry["error"]["errors"][0]["field"], entry
    assert sum(answered) > len(answered) / 2
