import json
import re
from collections import Counter

import pytest

import lotwise
from lotwise.errors import STATUS
from lotwise.files.items.headers.vocabulary import recognise
from lotwise.runtime.settings import Settings
from lotwise_schemas import GeneralParameters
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


def test_the_api_pages_examples_run(server):
    examples = re.findall(r"## (/\S+)\n\n```json\n(.*?)```", PAGES["api.md"], re.DOTALL)
    assert [server.http.post(path, json=json.loads(body)).status_code for path, body in examples] == [200] * 3


def test_the_python_examples_run(server, capsys):
    code = "\n".join(re.findall(r"```python\n(.*?)```", PAGES["clients.md"], re.DOTALL))
    exec(code.replace("http://127.0.0.1:8000", server.url), {})
    assert re.fullmatch(r"304\.0467\d+\ninvalid_request payment_terms\n", capsys.readouterr().out)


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
