"""Schemathesis against the committed openapi.json. For a long run set CONTRACT_EXAMPLES and CONTRACT_SEED."""

import json
import os
import subprocess
import sys

from lotwise.api.openapi import specification
from tests.support import ROOT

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
    line = [
        sys.executable,
        "-m",
        "schemathesis.cli",
        "run",
        ROOT / "openapi.json",
        "--url",
        server.url,
        "--checks",
        CHECKS,
    ]
    line += [
        "--seed",
        os.environ.get("CONTRACT_SEED", "1"),
        "--max-examples",
        os.environ.get("CONTRACT_EXAMPLES", "25"),
    ]
    line += ["--phases", "examples,coverage,fuzzing", "--suppress-health-check", "all", "--generation-database", "none"]
    # The schema is tested as written. Rules inferred from our error messages can contradict each other.
    (tmp_path / "schemathesis.toml").write_text("[phases.fuzzing.error-feedback]\nenabled = false\n")
    hooks = {"SCHEMATHESIS_HOOKS": "tests.api.contract_hooks", "PYTHONPATH": str(ROOT)}
    run = subprocess.run(line, cwd=tmp_path, env=os.environ | hooks, capture_output=True, text=True)
    print(run.stdout[-12000:], run.stderr[-2000:])
    assert run.returncode == 0
