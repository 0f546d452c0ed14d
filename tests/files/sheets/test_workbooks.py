"""One small table in each kind of workbook. The XLS files in tests/data were written with xlwt 1.3."""

import io
import zipfile
from datetime import datetime

import pytest
import xlsxwriter

from lotwise.files.sheets import Formatted, Unreadable, read_sheet, text_of
from lotwise.files.sheets.cells import SHARE
from lotwise.files.sheets.formats import number_cell
from lotwise.runtime.settings import Settings
from tests.support import ROOT, refusal

HEADER = ["id", "life", "rate", "due", "note"]
ODS = """<o:document-content xmlns:o="{0}office:1.0" xmlns:t="{0}table:1.0" xmlns:x="{0}text:1.0"
 xmlns:s="{0}style:1.0"><o:automatic-styles><s:style s:name="off"><s:table-properties t:display="false"/></s:style>
</o:automatic-styles><o:body><o:spreadsheet>
<t:table t:name="Hidden" t:style-name="off"><t:table-row>{1}<t:table-cell><x:p>x</x:p></t:table-cell></t:table-row>
</t:table><t:table t:name="Items"><t:table-row>{1}<t:table-cell t:number-columns-repeated="16000"/></t:table-row>
<t:table-row><t:table-cell o:value-type="float" o:value="12345"><x:p>012-345</x:p></t:table-cell>
<t:table-cell o:value-type="float" o:value="3"><x:p>3<x:s/>weeks</x:p></t:table-cell>
<t:table-cell o:value-type="percentage" o:value="0.25"><x:p>25 %</x:p></t:table-cell>
<t:table-cell o:value-type="date" o:date-value="2026-03-02"><x:p>02.03.26</x:p></t:table-cell>
<t:table-cell o:value-type="string" t:number-rows-spanned="2"><x:p>Crème</x:p></t:table-cell></t:table-row>
<t:table-row><t:table-cell o:value-type="string"><x:p>B</x:p></t:table-cell>
<t:table-cell t:formula="of:=NA()" o:value-type="string" o:string-value=""><x:p>#N/A</x:p></t:table-cell>
<t:table-cell o:value-type="float" o:value="1.5"><x:p>1,50</x:p></t:table-cell>
<t:table-cell o:value-type="boolean" o:boolean-value="true"><x:p>WAHR</x:p></t:table-cell><t:covered-table-cell/>
</t:table-row><t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>
</t:table></o:spreadsheet></o:body></o:document-content>"""


def xlsx(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        fill(book.add_worksheet("Items"), lambda code: book.add_format({"num_format": code}))
    return out.getvalue()


def the_table(sheet, shown_as):
    sheet.write_row(0, 0, HEADER)
    for column, (value, code) in enumerate([(12345, r"000\-000"), (3, '0 "weeks"'), (0.25, "0%")]):
        sheet.write(1, column, value, shown_as(code))
    sheet.write(1, 3, datetime(2026, 3, 2), shown_as("yyyy-mm-dd"))
    sheet.merge_range(1, 4, 2, 4, "Crème")
    sheet.write_row(2, 0, ["B", None, 1.5, True])
    sheet.write_formula(2, 1, "=NA()", None, "#N/A")


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return out.getvalue()


def edited(data, replacements):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in replacements.items():
        assert any(old in part for part in parts.values())
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    return zipped(parts)


def strict():
    usual, purl = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    names = {
        f"{usual}spreadsheetml/2006/main": f"{purl}spreadsheetml/main",
        f"{usual}officeDocument/2006/relationships": f"{purl}officeDocument/relationships",
        "<workbook ": '<workbook conformance="strict" ',
    }
    return edited(xlsx(the_table), names)


def ods():
    header = "".join(f'<t:table-cell o:value-type="string"><x:p>{name}</x:p></t:table-cell>' for name in HEADER)
    return zipped({"content.xml": ODS.format("urn:oasis:names:tc:opendocument:xmlns:", header)})


KINDS = {
    "xlsx": lambda: xlsx(the_table),
    "strict": strict,
    "xls": (ROOT / "tests/data/formats.xls").read_bytes,
    "ods": ods,
}


def cells_of(data):
    return [line.cells for line in read_sheet(data, lambda line: len(line.cells), Settings()).lines]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_workbook_gives_the_same_cells(kind):
    header, first, second = cells_of(KINDS[kind]())
    assert (header, text_of(first[0])) == (HEADER, "012-345")
    assert first[1:] == [Formatted(3, "weeks"), Formatted(0.25, SHARE), datetime(2026, 3, 2), "Crème"]
    assert second == ["B", "#N/A", 1.5, "TRUE", "Crème"]


def test_a_zero_is_a_result_only_where_formulas_were_calculated():
    def formulas(sheet, _):
        sheet.write_row(0, 0, ["=10-2", 0])
        sheet.write_formula(0, 2, "=10-3", None, 7)

    ((uncalculated, typed, given),) = cells_of(xlsx(formulas))
    assert (type(uncalculated), typed, given) == (Unreadable, 0, 7)
    assert cells_of(edited(xlsx(formulas), {' fullCalcOnLoad="1"': ""})) == [[0, 0, 7]]


def test_xlwt_calculates_no_formula():
    ((formula, blank, text),) = cells_of((ROOT / "tests/data/formula.xls").read_bytes())
    assert (type(formula), blank, text) == (Unreadable, "", "x")


def test_an_escaped_carriage_return_is_decoded():
    assert cells_of(xlsx(lambda sheet, _: sheet.write_row(0, 0, ["Unit\r\ncost", "A\r"]))) == [["Unit\r\ncost", "A"]]


@pytest.mark.parametrize(
    ("code", "cell"),
    [
        ("General", 417.0),
        ("#,##0.00;[Red](#,##0.00)", 417.0),
        ("0.00E+00", 417.0),
        ("# ?/4", 417.0),
        ('#,##0,"k"', 417.0),
        ("00000", Formatted(417, "", "00417")),
        (r"0\.00", Formatted(417, ".", "4.17")),
        ('"SKU-"0000', Formatted(417, "SKU-", "SKU-0417")),
        ("#,##0.00\\ [$€-407]", Formatted(417, "€")),
        ('_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)', Formatted(417, "$")),
        ('General" days"', Formatted(417, "days")),
        ('0"%"', Formatted(417, "%")),
    ],
)
def test_what_a_number_format_says(code, cell):
    assert number_cell(417, code) == cell


def test_a_password_is_named():
    locked = b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")
    assert refusal(cells_of, locked).code == "unsupported_media_type"
