"""Files that were once misread, with their right answers."""

import pytest

from lotwise import LotwiseError
from lotwise.files.options import pairs
from tests.files.lists import solved
from tests.support import cases


@pytest.mark.parametrize("case", cases("item_lists"), ids=lambda case: case["name"])
def test_a_stored_list(case):
    options = list(zip(case["options"][::2], case["options"][1::2], strict=True))
    defaults, columns = (pairs([text for flag, text in options if flag == f"--{n}"], n) for n in ("set", "column"))
    try:
        entries = solved(case["text"], defaults=defaults, columns=columns)["results"]
    except LotwiseError as error:
        entries = [{"error": {"message": error.message}}]
    if case["expected"] is None:
        assert case["or_flagged"] in entries[0]["error"]["message"]
    elif case["name"] == "a weight, not a pack":  # the file does not say how the goods are stocked
        assert case["or_flagged"] in entries[0]["result"]["warnings"][0]["message"]
    else:
        assert [entry["id"] for entry in entries] == list(case["expected"])
        for entry, figures in zip(entries, case["expected"].values(), strict=True):
            assert {name: entry["result"][name] for name in figures} == pytest.approx(figures, abs=1e-4)
