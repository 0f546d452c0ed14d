import csv
import io
import zipfile

import openpyxl
import pytest

from lotwise.runtime.settings import Settings
from tests.files.lists import (
    HEADER,
    ROWS,
    SMALL,
    as_text,
    assert_expected,
    codes,
    errors,
    solved,
    styled,
    workbook,
    written,
)
from tests.support import HARRIS_COST, refusal

TITLED = [name.replace("_", " ").title() for name in HEADER]
ERP_NAMES = {
    "erpnext": {
        "id": "item_code",
        "demand_rate": "Annual Demand",
        "unit_cost": "last_purchase_rate",
        "selling_price": "standard_rate",
        "min_order_quantity": "min_order_qty",
        "order_multiple": "qty_multiple",
        "shelf_life_days": "shelf_life_in_days",
        "credit_period_days": "Payment Terms",
    },
    "odoo": {
        "id": "Internal Reference",
        "unit_cost": "Cost",
        "selling_price": "Sales Price",
        "min_order_quantity": "seller_ids/min_qty",
        "order_multiple": "Multiple Quantity",
        "shelf_life_days": "expiration_time",
        "credit_period_days": "Vendor Payment Terms",
    },
    "business central": {
        "id": "No.",
        "unit_cost": "Last Direct Cost",
        "selling_price": "Unit Price",
        "min_order_quantity": "Minimum Order Quantity",
        "order_multiple": "Order Multiple",
        "shelf_life_days": "Expiration Calculation",
        "credit_period_days": "Payment Terms Code",
    },
}
BLANK = [""] * len(HEADER)

FORMS = {
    "clean": as_text().encode(),
    **{
        encoding: as_text().encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252")
    },
    "German Excel": as_text(
        [["Bestellplanung 2027", *BLANK[1:]], BLANK, TITLED, *styled("{} €", ".", ",", " %"), BLANK], ";"
    ).encode("cp1252"),
    "Unicode text": as_text([[name.upper() for name in TITLED], *styled("${}")], "\t").encode("utf-16"),
    "French": as_text([TITLED, *styled("{}\u00a0€", "\u202f", ",", "\u00a0%")], ";").encode(),
    "Swiss": as_text([TITLED, *styled("CHF {}", "’")], ";").encode(),
    "decimal commas between commas": as_text([HEADER, *styled("{}", ".", ",")]).encode(),
    "Excel's hint": ("sep=|\r\n" + as_text(delimiter="|")).encode(),
    "old Mac lines": as_text(lineterminator="\r").encode(),
    "a header on each page": as_text([HEADER, *ROWS[:2], [], HEADER, *ROWS[2:]]).encode(),
    "trailing delimiters": as_text([HEADER, *([*row, ""] for row in ROWS)]).encode(),
    "padded": as_text([[f" {cell if cell is not None else ''} " for cell in row] for row in (HEADER, *ROWS)]).encode(),
    "units in the header": as_text(
        [
            [{"holding_rate": "Holding rate (%)", "unit_cost": "Unit cost [EUR]"}.get(h, h) for h in HEADER],
            *([*r[:5], r[5] * 100, *r[6:]] for r in ROWS),
        ]
    ).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it(form):
    assert_expected(solved(FORMS[form]))


@pytest.mark.parametrize("erp", ERP_NAMES)
def test_an_erp_export_with_zero_for_no_limit(erp):
    rows = [[0.0 if cell is None else cell for cell in row] for row in ROWS]
    for row in rows:
        row[7] = f"{row[7]} DAYS"
        row[12] = {21: "3W", 28: "28D", 0: ""}[row[12]] if erp == "business central" else row[12]
    header = [ERP_NAMES[erp].get(name, name) for name in HEADER]
    answer = solved(as_text([[*header, "Item Group"], *([*row, "Products"] for row in rows)], quoting=csv.QUOTE_ALL))
    assert_expected(answer)
    assert (answer["results"][0]["other_columns"], codes(answer)) == ({"Item Group": "Products"}, ["unused_columns"])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Молоко пастеризованное", "cp1251"), ("Żółty ser łagodny", "cp1250"), ("Käse größer", "cp1252")],
)
def test_a_code_page_is_guessed_and_said(name, encoding):
    data = f"{SMALL}\n{name},1300,0.75,8,0.225".encode(encoding)
    assert (solved(data)["results"][0]["id"], codes(solved(data))) == (name, ["guessed_encoding"])
    assert codes(solved(data, encoding=encoding)) == []


def test_a_workbook_with_a_cover_a_title_merged_cells_and_a_padded_id():
    def edit(book):
        sheet = book.active
        sheet["A4"], sheet["A4"].number_format = 417, "00000"
        sheet.merge_cells("I4:I7")
        book.create_sheet("Cover", 0).append(["Read me"])

    assert_expected(solved(workbook([["Orders 2027"], [], HEADER, *ROWS], edit)))


def test_a_workbook_cell_with_no_value_is_no_empty_cell():
    rows = [HEADER, [*ROWS[0][:6], "=2+0.5", *ROWS[0][7:]], [*ROWS[1][:6], "#N/A", *ROWS[1][7:]], ROWS[2]]
    first, second, third = errors(solved(workbook(rows)))
    assert ("row 2" in first, "formula" in first, "#N/A" in second, third) == (True, True, True, None)


def test_a_workbook_that_unpacks_too_far_or_is_damaged():
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(2_000_000))
    assert refusal(written, bomb.getvalue(), settings=Settings(max_unpacked_bytes=1_000_000)).code == "too_large"
    assert "damaged" in refusal(written, workbook([HEADER])[:500]).message
    assert "damaged" in refusal(written, b"\xd0\xcf\x11\xe0" + bytes(100)).message


def test_an_ambiguous_number_is_never_guessed():
    text = SMALL.replace(",", ";") + "\na;1.300;1;8;2\nb;1300;1;8;2"
    first, second = errors(solved(text))
    assert ("could be 1.3 or 1300" in first, second) == (True, None)
    assert [entry["result"]["order_quantity"] for entry in solved(text, decimal="comma")["results"]] == pytest.approx(
        [10400**0.5] * 2
    )
    assert codes(solved(f'{SMALL}\na,"1,300",1,8,2')) == ["guessed_decimal"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("b,many,0.75,8,0.225", "row 3, column “demand_rate”: “many” is not a number"),
        ('b,"13,00",0.75,8,0.225', "decimal point"),
        ("b,1300 kg,0.75,8,0.225", "unit"),
        ("b,1300,0.75,8,22%", "percentage"),
        ("b,1300,$0.75,8 €,0.225", "one currency"),
        ("b,1300,(0.75),8,0.225", "column “unit_cost”: must be greater than 0"),
        ("b,1300,NaN,8,0.225", "not a number"),
        ("b,1300,0,75,8,0.225", "6 cells"),
        ("b,1300,,8,0.225", "column “unit_cost”: is required"),
        ('"b,1300,0.75,8,0.225', "quotation mark"),
    ],
)
def test_a_bad_row_is_named_and_costs_the_others_nothing(row, words):
    answer = solved(f'{SMALL}\na,1300,0.75,8,0.225\n{row}\n"c",1300,0.75,8,0.225\nd,1300,0.75,8,0.225')
    assert words in errors(answer)[1]
    assert [entry["row"] for entry in answer["results"]] == [2, 3, 4, 5]
    assert [e["result"]["total_cost"] for e in answer["results"] if "result" in e] == pytest.approx([HARRIS_COST] * 3)


@pytest.mark.parametrize("header", ["shelf_lfe_days", "Shelf Life", "Shelf life days (supplier)"])
def test_a_near_miss_is_pointed_out_on_every_answer(header):
    answer = solved(f"{SMALL},{header},Description\na,1300,0.75,8,0.225,7,x")
    assert codes(answer) == ["misspelt_column", "unused_columns"]
    assert "shelf_life_days" in answer["results"][0]["result"]["warnings"][0]["message"]


def test_set_fills_in_and_column_maps():
    text = "No.,Annual Usage,Cost,ordering_cost,payment_terms\na,1300,0.75,,\nb,1300,0.75,32,net 30"
    defaults = {"ordering_cost": "8", "holding_rate": "30%", "credit_period_days": "10"}
    answer = solved(text, defaults=defaults, columns={"annual usage": "demand_rate"})
    assert [entry["result"]["total_cost"] for entry in answer["results"]] == pytest.approx(
        [HARRIS_COST, 2 * HARRIS_COST]
    )


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("", {}, "empty"),
        ("a,b\n1,2", {}, "no header"),
        ("id,demand_rte,unit_cost\na,1,1", {}, "did you mean demand_rate"),
        (f"{SMALL},Unit Cost\na", {}, "two columns"),
        (SMALL + "\na", {"columns": {"Usage": "demand_rate"}}, "no column “Usage”"),
        (SMALL, {"defaults": {"ordring_cost": "1"}}, "did you mean ordering_cost"),
        (SMALL, {"defaults": {"holding_rate": "25"}}, "12% is 0.12"),
        (SMALL, {"defaults": {"ordering_cost": "1,200"}}, "could be"),
        (SMALL, {"encoding": "klingon"}, "unknown encoding"),
    ],
)
def test_a_file_that_cannot_be_used(text, options, words):
    assert words in refusal(written, text, **options).message


def test_models_mix_and_the_current_quantity_gives_a_saving():
    text = (
        f"{SMALL},model,demand_shape,shortage_cost,credit_period,current_order_quantity\n"
        "a,1300,0.75,8,0.225,,,0,0,520\nb,1300,0.75,8,0.225,Weibull Demand,1,5,0,0"
    )
    first, second = solved(
        text, defaults={"interest_charged_rate": "0", "interest_earned_rate": "0", "selling_price": "2"}
    )["results"]
    assert first["saving"] == pytest.approx(20 + 58.5 - HARRIS_COST)
    assert (second["result"]["total_cost"], "saving" in second) == (pytest.approx(66.921364), False)


def test_a_negative_saving_is_explained():
    (entry,) = solved(f"{SMALL},shelf_life_days,current_order_quantity\na,1300,0.75,8,0.225,30,300")["results"]
    assert (entry["saving"] < 0, "breaks shelf_life_days" in entry["result"]["warnings"][0]["message"]) == (True, True)


def test_text_stays_text_in_what_we_write():
    text = f"{SMALL},@note,status\n=1+1,1300,0.75,8,0.225,+SUM(A1),-5\n007,x,1,1,1,http://example.test,"
    first, second = csv.DictReader(io.StringIO(written(text, "csv").decode()))
    assert (first["id"], first["'@note"], first["status (input)"], second["id"]) == ("'=1+1", "'+SUM(A1)", "-5", "007")
    sheet = openpyxl.load_workbook(io.BytesIO(written(text, "xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [("=1+1", "s"), ("007", "s")]
    assert (sheet["B3"].value, sheet["C2"].value) == ("invalid", pytest.approx(304.04678))


def test_a_total_row_is_not_an_item():
    answer = solved(as_text([HEADER, *ROWS, ["Total", *ROWS[1][1:]]]))
    assert_expected(answer)
    assert codes(answer) == ["total_row"]


def test_a_stray_byte_spoils_only_its_own_cell():
    answer = solved(f"{SMALL}\nCrème,1300,0.75,8,0.225\nfraîche\0,13\0,1,8,1\n".encode() + b"caf\xe9,1300,0.75,8,0.225")
    assert [entry["id"] for entry in answer["results"]] == ["Crème", "fraîche\0", "caf\ufffd"]
    assert ([bool(error) for error in errors(answer)], codes(answer)) == ([False, True, False], ["damaged_text"])


def test_too_many_cells_are_refused_as_they_are_met():
    def far_off(book):
        for row in range(1, 5):
            book.active.cell(row, 16_000, "x")

    few = Settings(max_items=10)
    assert refusal(written, workbook([HEADER, *ROWS], far_off), settings=few).code == "too_large"
    assert refusal(written, f"{SMALL}\n" + "," * 20_000, settings=few).code == "too_large"
    assert "one item on each line" in refusal(written, f"{SMALL}\n" + "ab," * 400_000).message


def test_an_endless_line_is_refused_early():
    assert "half a million characters" in refusal(written, f"{SMALL}\n{'x' * 1_000_000}").message
