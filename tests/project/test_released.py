"""What was released keeps working: changes only add.

released/ holds the names of version 0.1.0, and its specification without the prose. Replace them only at a release.
"""

import copy
import inspect
import json
import re
from pathlib import Path

import pytest

import lotwise
import lotwise_schemas
from lotwise.api.openapi import specification
from lotwise.cli import main
from lotwise.errors import STATUS
from lotwise.runtime.settings import Settings
from tests.files.lists import as_text, written

FOLDER = Path(__file__).parent / "released"
NAMES = json.loads((FOLDER / "names.json").read_text())
SPECIFICATION = json.loads((FOLDER / "specification.json").read_text())
CLOSED_ENUMS = ("schemas.Status", "schemas.PointStatus", "schemas.CreditCase")  # clients may switch over these


def breaks(old, new, path=""):
    """Where the new specification drops or changes a promise of the old, or asks more of a caller."""
    if isinstance(old, dict) and isinstance(new, dict):
        if old.get("additionalProperties") is False:  # a request
            added = set(new.get("required", ())) - set(old.get("required", ()))
            yield from (f"{path} now requires {name}" for name in added)
            old = {key: value for key, value in old.items() if key != "required"}
        for key, value in old.items():
            yield from breaks(value, new[key], f"{path}.{key}".lstrip(".")) if key in new else [f"{path} lost {key}"]
    elif path.endswith(".parameters") and isinstance(old, list):
        yield from (f"{path} now requires {p['name']}" for p in new if p.get("required"))
        yield from breaks({p["name"]: p for p in old}, {p["name"]: p for p in new}, path + ".named")
    elif isinstance(old, list) and isinstance(new, list) and not path.startswith(CLOSED_ENUMS):
        yield from (f"{path} lost {entry}" for entry in old if entry not in new)
    elif old != new:
        yield f"{path} changed from {old} to {new}"


def current():
    spec = copy.deepcopy(specification())
    for operation in (operation for path in spec["paths"].values() for operation in path.values()):
        operation.setdefault("parameters", [])
    return {"paths": spec["paths"], "schemas": spec["components"]["schemas"]}


def test_the_specification_only_adds():
    assert list(breaks(SPECIFICATION, current())) == []


@pytest.mark.parametrize(
    "change",
    [
        lambda spec: spec["paths"].pop("/curves"),
        lambda spec: spec["paths"]["/sweep"]["post"].update(operationId="sweep_post"),
        lambda spec: spec["paths"]["/batch/file"]["post"]["parameters"].pop(0),
        lambda spec: spec["schemas"]["Answer"]["required"].remove("status"),
        lambda spec: spec["schemas"]["Offer"]["required"].append("unit_cost"),
        lambda spec: spec["schemas"]["Status"]["enum"].append("unknown"),
        lambda spec: spec["schemas"]["Constraints"]["properties"]["shelf_life_days"].update(maximum=100),
    ],
)
def test_a_break_is_seen(change):
    spec = current()
    change(spec)
    assert len(list(breaks(SPECIFICATION, spec))) == 1


def test_the_python_names_settings_and_error_codes_remain():
    assert set(NAMES["lotwise"]) <= set(lotwise.__all__)
    assert set(NAMES["lotwise_schemas"]) <= set(lotwise_schemas.__all__)
    assert set(NAMES["settings"]) <= set(Settings.model_fields)
    assert NAMES["error_codes"].items() <= STATUS.items()
    for method, parameters in NAMES["client"].items():
        now = inspect.signature(getattr(lotwise.Client, method)).parameters
        assert [name for name in now if name in parameters] == parameters


@pytest.mark.parametrize(("command", "flags"), NAMES["flags"].items())
def test_the_commands_and_their_flags_remain(command, flags, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert set(flags) <= set(re.findall(r"(?<!\w)--?\w+", capsys.readouterr().out.partition("examples:")[0]))


def test_the_columns_of_orders_keep_their_places():
    header = written(as_text(), "csv").decode().splitlines()[0].split(",")
    assert header[: len(NAMES["order_columns"])] == NAMES["order_columns"]
