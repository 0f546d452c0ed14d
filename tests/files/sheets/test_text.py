import pytest

from lotwise.files.sheets import open_text, read_sheet, table_of
from lotwise.runtime.settings import Settings
from tests.support import refusal


def score(line):
    return len({"id", "quantity"} & set(line.cells))


def table(text):
    return table_of(read_sheet(text.encode(), score, Settings()), score, 100, "name a column id")


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        *((name, "cp1252") for name in ("CRÈME FRAÎCHE", "Pâté,Bœuf séché", "Jäätelö", "Açúcar,Pão", "Smør,Blåbær")),
        *((name, "cp1252") for name in ("Été à Noël", "JALAPEÑO ÑANDÚ", "Süßöl 5°", "Rosé®,Tiramisù")),
        ("Молоко пастеризованное", "cp1251"),
        ("Żółty ser łagodny", "cp1250"),
        ("Γάλα φρέσκο πλήρες", "cp1253"),
        ("牛乳とチーズ", "cp932"),
    ],
)
def test_a_code_page_is_guessed(names, encoding):
    text = f"id,quantity\n{names},1\n"
    assert open_text(text.encode(encoding), score).utf8.decode() == text


def test_a_stray_byte_after_a_byte_order_mark_spoils_only_its_cell():
    file = open_text(b"\xef\xbb\xbfid,quantity\ncaf\xe9,1", score)
    assert (file.head[1].cells, file.warnings[0].code) == (["caf\ufffd", "1"], "damaged_text")


def test_a_long_file_is_opened_without_being_split():
    text = "Tageskasse\nid;quantity\n" + "Käse;1,5\n" * 100_000
    file = open_text(f"sep=;\n{text}".encode("utf-16"), score)
    assert (file.utf8, file.delimiter, len(file.head)) == (text.encode(), ";", 50)


@pytest.mark.parametrize(
    "text",
    [
        "Here is the list:\n```csv\nid,quantity\nA,1\n```\nSay if you need more, such as prices.",
        "| id | quantity |\n|:---|---:|\n| A | 1 |",
        "id,quantity\n-----,--------\nA,1",
    ],
)
def test_markup_is_skipped_with_a_note(text):
    found = table(text)
    assert [[cell for cell in line.cells if cell] for line in found.lines] == [["A", "1"]]
    assert [warning.code for warning in found.warnings] == ["skipped_rows"]


@pytest.mark.parametrize(
    ("text", "words"),
    [("id,quantity\n", "no rows"), ("id,quantity\nTotal,0", "no rows"), ("id,quantityA,1B,2", "--data-binary")],
)
def test_a_file_without_rows_is_an_error(text, words):
    assert words in refusal(table, text).message


def test_a_quote_that_stays_open_to_the_end_costs_only_its_row():
    lines = table('id,quantity\n1,"5\n2,3\n4,5\n').lines
    assert [(line.cells[0], bool(line.problem)) for line in lines] == [("1", True), ("2", False), ("4", False)]
