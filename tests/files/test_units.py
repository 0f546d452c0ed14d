"""Files whose numbers are in another unit, currency or place than they seem."""

import pytest

from tests.files.items import solved, written
from tests.files.test_reading import SMALL, codes, errors, workbook
from tests.support import HARRIS_COST, refusal

ROW = "a,1300,0.75,8,0.225"


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Demand (per week)", "demand_rate"),
        ("Annual demand (000s)", "demand_rate"),
        ("Shelf life (months)", "shelf_life_days"),
        ("Terms_days", "credit_period"),
    ],
)
def test_a_header_in_another_unit_cannot_be_mapped(header, field):
    assert "convert" in refusal(written, f"{SMALL},{header}\n{ROW},1", columns={header: field}).message


def test_twelve_months_are_a_year():
    answer = solved(
        f"{SMALL},Sold last 12 months\na,1,0.75,8,0.225,1300", columns={"Sold last 12 months": "demand_rate"}
    )
    assert answer["results"][0]["result"]["total_cost"] == pytest.approx(HARRIS_COST)


def test_a_suggestion_states_the_unit():
    assert "must be in days" in solved(f"{SMALL},Shelf life (months)\n{ROW},1")["warnings"][0]["message"]


@pytest.mark.parametrize("name", ["Tea", "Müller Café", "Smørrebrød ½", "Ñandú 5 °C", "Pâté à l’ail", "Açúcar", "Ål"])
@pytest.mark.parametrize("sign", ["£", "€", ""])
def test_western_windows_text(name, sign):
    (entry,) = solved(f"{SMALL}\n{name},1300,{sign}0.75,{sign}8,0.225".encode("cp1252"))["results"]
    assert (entry["id"], entry["result"]["total_cost"]) == (name, pytest.approx(HARRIS_COST))


@pytest.mark.parametrize("price", ["75¢", "75 GBp", "2 MIO", "9 DOZ"])
def test_what_is_not_a_currency_is_not_dropped(price):
    assert "unit" in errors(solved(f"{SMALL}\na,1300,{price},8,0.225"))[0]


def test_headers_in_two_currencies():
    header = "id,demand_rate,unit_cost (USD),ordering_cost (€),holding_cost"
    assert "one currency" in refusal(written, f"{header}\n{ROW}").message


def test_a_fraction_under_a_percent_header():
    header = ["id", "demand_rate", "unit_cost", "ordering_cost", "Holding rate %"]
    assert "0.3% or 30%" in errors(solved(",".join(header) + "\na,1300,0.75,8,0.3"))[0]

    def as_percentage(book):
        book.active["E2"].number_format = "0%"

    answer = solved(workbook([header, ["a", 1300, 0.75, 8, 0.3], ["b", 1300, 0.75, 8, 30]], as_percentage))
    assert [entry["result"]["total_cost"] for entry in answer["results"]] == pytest.approx([HARRIS_COST] * 2)


def test_one_point_does_not_settle_a_semicolon_file():
    assert "could be" in errors(solved(SMALL.replace(",", ";") + "\na;12.000;2;8;12.5"))[0]


def test_rows_under_a_second_header_are_not_read_by_the_first():
    text = f"{SMALL}\n{ROW}\n\nid,unit_cost,demand_rate,ordering_cost,holding_cost\nb,0.75,1300,8,0.225"
    assert [error and "other columns" in error for error in errors(solved(text))] == [None, True, True]


def test_sums_in_the_middle_and_items_that_look_like_sums():
    answer = solved(f"{SMALL}\n{ROW}\nSubtotal{ROW[1:]}\nTotal Greek yogurt{ROW[1:]}\nSumac{ROW[1:]}")
    assert ([entry["row"] for entry in answer["results"]], codes(answer)) == ([2, 4, 5], ["total_row"] * 2)


def test_a_holding_rate_set_on_top_of_a_holding_cost_is_said():
    assert codes(solved(f"{SMALL}\n{ROW}", defaults={"holding_rate": "0.3"})) == ["holding_costs_add"]
