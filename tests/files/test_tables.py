import io
from datetime import date, datetime

import openpyxl

from lotwise.files.tables import DAY, FIGURE, Heading, Tabular, csv_file, xlsx_file

HEADINGS = [Heading("id"), Heading("cost", number_format=FIGURE), Heading("due", number_format=DAY), Heading("=note")]
ROWS = [("=1+1", 0.1, date(2026, 3, 2), "<a> & \x07"), ("007", None, None, 2.5), ("", 3.0, date(2026, 3, 3), "")]
TABLE = Tabular("Orders", HEADINGS, list(zip(*ROWS, strict=True)))


def test_csv():
    lines = ["id,cost,due,'=note", "'=1+1,0.1,2026-03-02,<a> & \x07", "007,,,2.5", ",3,2026-03-03,"]
    assert csv_file(TABLE).decode().split("\r\n") == [*lines, ""]


def test_a_workbook_of_several_sheets():
    long = Tabular("Lines", [Heading("n")], [range(5000)])
    data = xlsx_file([TABLE, Tabular("Nothing", HEADINGS, []), long], ["A note.", "Another."])
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)  # this mode relies on each sheet's dimension
    assert list(book["Orders"].values)[1:] == [
        ("=1+1", 0.1, datetime(2026, 3, 2), "<a> & _x0007_"),
        ("007", None, None, 2.5),
        (None, 3, datetime(2026, 3, 3), None),
    ]
    assert (book["Orders"]["A2"].data_type, book["Orders"]["B2"].number_format) == ("s", FIGURE)
    assert [row[0] for row in book["Lines"].values] == ["n", *range(5000)]
    assert (len(list(book["Nothing"].values)), list(book["Notes"].values)) == (1, [("A note.",), ("Another.",)])
