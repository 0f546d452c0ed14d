"""The README's request, and the answer that it shows."""

import json
import re

import pytest

from tests.support import ROOT

README = (ROOT / "README.md").read_text()
REQUEST = json.loads(re.search(r"-d '(.*?)'", README, re.DOTALL)[1])
SHOWN = json.loads(re.search(r"```json\n(.*?)```", README, re.DOTALL)[1])


def assert_serves_the_readme(server):
    answer = server.http.post("/optimize", json=REQUEST).json()
    assert {name: answer[name] for name in SHOWN} == pytest.approx(SHOWN, abs=0.005)
