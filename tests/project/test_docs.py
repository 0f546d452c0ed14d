import json
import re
from collections import Counter

import pytest

import lotwise
from lotwise.api.openapi import specification
from lotwise.errors import STATUS
from lotwise.files.items.headers.vocabulary import recognise
from lotwise.runtime.settings import Settings
from lotwise_schemas import GeneralParameters
from lotwise_schemas.daily import backtests, items, plans, rules
from tests.project.readme import README, REQUEST, assert_serves_the_readme
from tests.reference.judge import check_against_reference
from tests.support import ROOT, cases
from tests.test_cli import in_terminal

PAGES = {path.name: path.read_text() for path in (ROOT / "docs").glob("*.md")}


def test_the_readmes_request_and_answer(server):
    assert_serves_the_readme(server)
    assert check_against_reference(REQUEST)


def test_the_readmes_catalogue_and_count():
    shown = re.search(r"```console\n.*?─\n(.*?)```", README, re.DOTALL)[1].replace("…\n", "")
    printed = [line.split() for line in in_terminal("batch", "examples/grocery.csv").splitlines()]
    assert [line for line in shown.splitlines() if line.split() not in printed] == []
    verdicts = Counter(row["verdict"] for row in cases("paper_rows"))
    assert f"{verdicts['reproduced']} of their {verdicts.total()}" in README


def examples_on(page):
    """By route, the JSON in its section: a request, and perhaps its answer."""
    sections = re.findall(r"^## (/\S+)\n(.*?)(?=^## )", PAGES[page], re.DOTALL | re.MULTILINE)
    found = {path: re.findall(r"```json\n(.*?)```", text, re.DOTALL) for path, text in sections}
    return {path: list(map(json.loads, blocks)) for path, blocks in found.items() if blocks}


def has_shape(answer, shown):
    if isinstance(shown, dict):
        return all(name in answer and has_shape(answer[name], value) for name, value in shown.items())
    if isinstance(shown, list):
        return len(answer) >= len(shown) and all(map(has_shape, answer, shown))
    return answer is not None and isinstance(answer, str) == isinstance(shown, str)


@pytest.mark.parametrize(("page", "count"), [("api.md", 5), ("daily-api.md", 3)])
def test_the_api_pages_examples_run(server, page, count):
    assert len(examples_on(page)) == count
    for path, (request, *shown) in examples_on(page).items():
        answer = server.http.post(path, json=request).raise_for_status().json()
        assert all("result" in entry for entry in answer.get("results", ()))
        assert all(has_shape(answer, one) for one in shown)


def test_the_python_examples_run(server, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    code, names = "\n".join(re.findall(r"```python\n(.*?)```", PAGES["clients.md"], re.DOTALL)), {}
    exec(code.replace("http://127.0.0.1:8000", server.url), names)
    assert re.fullmatch(r"304\.0467\d+\ninvalid_request payment_terms\nRICE-1KG Order .*\n", capsys.readouterr().out)
    assert any(names["orders"].values())


def test_every_route_and_method_of_the_client_is_documented():
    assert [path for path in specification()["paths"] if f"{path}`" not in PAGES["api.md"]] == []
    methods = [name for name in vars(lotwise.Client) if not name.startswith("_") and name != "close"]
    assert [name for name in methods if not re.search(rf"[`.]{name}`", PAGES["clients.md"])] == []


def test_every_daily_field_and_warning_is_documented():
    modules = (backtests, items, plans, rules)
    models = [one for module in modules for one in vars(module).values() if getattr(one, "model_fields", None)]
    models = [model for model in models if model.__module__.startswith("lotwise_schemas.daily")]
    names = {name for model in models for name in model.model_fields}
    source = "".join(path.read_text() for path in (ROOT / "service/lotwise/daily").rglob("*.py"))
    codes = set(re.findall(r'code="(\w+)"', source))
    assert len(codes) > 20
    assert sorted(name for name in names | codes if f"`{name}`" not in PAGES["daily-api.md"]) == []


@pytest.mark.parametrize("name", Settings.model_fields)
def test_every_setting_is_documented_with_its_default(name):
    variable, default = f"LOTWISE_{name.upper()}", Settings.model_fields[name].default
    stated = rf"` (\| |\(){default:,}\b" if isinstance(default, int) else ""
    assert re.search(variable + stated, PAGES["deployment.md"])


def test_every_parameter_error_and_erp_name_is_as_documented():
    assert [name for name in GeneralParameters.model_fields if f"`{name}`" not in PAGES["model.md"]] == []
    assert [code for code in STATUS if f"`{code}`" not in PAGES["api.md"]] == []
    rows = re.findall(r"^\| `(\w+)` \|(.*\|.*\|.*)\|$", PAGES["files.md"], re.MULTILINE)
    names = [(field, name) for field, cells in rows for name in re.split("[|,]", cells) if name.strip()]
    assert len(names) > 25
    assert [(field, name) for field, name in names if recognise(name.strip())[0].field != field] == []


def test_links_lead_somewhere():
    for folder, text in [(ROOT, README), *((ROOT / "docs", page) for page in PAGES.values())]:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            assert (folder / path).exists()
            headings = re.findall(r"^#+ (.*)", (folder / path).read_text() if path and anchor else text, re.MULTILINE)
            assert not anchor or anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_public_names():
    assert all(getattr(lotwise, name) for name in lotwise.__all__)
    assert f'version = "{lotwise.__version__}"' in (ROOT / "pyproject.toml").read_text()
