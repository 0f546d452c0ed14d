"""lotwise rules, plan and backtest, from files to files."""

import csv
import io
import json
import re
import shlex
from datetime import date, datetime, timedelta

import openpyxl
import pytest

import lotwise
from lotwise.cli import main
from lotwise.cli.daily_output import show_result
from lotwise.orders.daily.example import example_files
from lotwise.orders.daily.tables import sheet_titles
from lotwise_schemas import PlanFileResult
from tests.support import ROOT
from tests.test_cli import in_terminal

DAYS = [date(2026, 1, 5) + timedelta(day) for day in range(42)]
SOLD = [20 + day * 7 % 11 for day in range(42)]
ITEMS = """\
id,name,supplier,unit_cost,selling_price,holding_rate,shelf_life_days,purchase_unit,purchase_factor,Aisle,ROP,Max Stock
MILK,=1+1,A/B,0.6,1,0.25,6,case,12,7,60,120
EGGS,Eggs,A/B,free,3,0.25,20,,,8,,
RICE,Rice,,1,2,0.25,,,,9,,
"""
MILK = {
    "id": "MILK",
    "parameters": {"unit_cost": 0.6, "selling_price": 1, "holding_rate": 0.25},
    "constraints": {"shelf_life_days": 6, "order_multiple": 12},
    "lead_time_days": 2,
    "sales": {"start": "2026-01-05", "quantities": SOLD},
    "current_rule": {"reorder_point": 60, "order_up_to": 120},
}
STOCKED_MILK = MILK | {"stock": [{"quantity": 30, "age_days": 2}]}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    sales = "".join(f"{day},{name},{sold}\n" for day, sold in zip(DAYS, SOLD, strict=True) for name in ("MILK", "RICE"))
    files = {"items": ITEMS, "sales": f"date,id,qty\n{sales}", "stock": "id,qty,age\nMILK,30,2\nRICE,5000,9\n"}
    for name, content in (files | {"suppliers": "id,lead_time_days\nA/B,2\n"}).items():
        (tmp_path / f"{name}.csv").write_text(content)

    def command(name, *options):
        status = main([name, "items.csv", "--sales", "sales.csv", "--suppliers", "suppliers.csv", *options])
        return status, *capsys.readouterr()

    return command


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_plan_from_files_is_the_plan_of_the_same_request(run):
    status, out, err = run("plan", "--stock", "stock.csv")
    milk, eggs, rice = rows_of(out)
    wanted = lotwise.plan({"items": [STOCKED_MILK], "date": "2026-02-16"}).results[0].result
    assert float(milk["order_quantity"]) == 12 * float(milk["purchase_quantity"]) == wanted.order_quantity > 0
    assert (milk["delivery_date"], milk["reason"], milk["name"], milk["Aisle"]) == (
        "2026-02-18",
        wanted.reason,
        "'=1+1",
        "7",
    )
    assert (status, eggs["status"], eggs["order_quantity"], rice["order_quantity"]) == (1, "error", "", "0")
    assert "error: EGGS: row 3, column “unit_cost”" in err
    assert "2026-02-16, the day after the last sale" in err


def test_the_workbook_has_a_sheet_for_each_supplier(run):
    run("plan", "--stock", "stock.csv", "-o", "orders.xlsx")
    book = openpyxl.load_workbook("orders.xlsx")
    assert book.sheetnames == ["Orders", "Suppliers", "A B", "Notes"]
    line, order = (dict(zip(*book[name].values, strict=True)) for name in ("A B", "Suppliers"))
    assert (line["id"], line["name"], line["delivery_date"]) == ("MILK", "=1+1", datetime(2026, 2, 18))
    assert order["value"] == pytest.approx(0.6 * line["order_quantity"])
    assert "EGGS" in order["warnings"]


def test_json_has_the_sales_and_the_shelf_beside_the_plan(run, tmp_path):
    run("plan", "--stock", "stock.csv", "--date", "2026-02-15", "-o", "orders.json")
    result = PlanFileResult.model_validate_json((tmp_path / "orders.json").read_bytes())
    milk = result.results[0]
    assert (milk.recent_sales.start, milk.recent_sales.quantities) == (DAYS[0], SOLD[:-1])
    assert [(lot.quantity, lot.age_days, lot.expires) for lot in milk.stock] == [(30, 2, date(2026, 2, 18))]
    assert [file.file for file in result.files] == ["items", "sales", "stock", "suppliers"]
    assert [line.id for line in result.purchase_orders[0].lines] == ["MILK"]


def test_rules_take_a_style(run):
    milk = rows_of(run("rules", "--style", "fixed_quantity")[1])[0]
    wanted = lotwise.rules({"items": [MILK], "style": "fixed_quantity"}).results[0].result
    figures = [float(milk[name]) for name in ("reorder_point", "order_quantity", "purchase_quantity")]
    assert figures == [wanted.reorder_point, wanted.order_quantity, wanted.order_quantity / 12]


def test_a_backtest_has_a_row_for_each_policy_or_each_day(run):
    options = ("--start", "2026-02-02", "--warm-up-days", "3", "--policies", "current")
    request = {"items": [MILK], "start": "2026-02-02", "warm_up_days": 3, "policies": ["current"]}
    wanted = lotwise.backtest(request).results[0].result.policies[0]
    _, out, err = run("backtest", *options)
    assert float(rows_of(out)[0]["total_cost"]) == pytest.approx(wanted.total_cost)
    assert f"serving {wanted.fill_rate:.1%}" in err
    days = rows_of(run("backtest", *options, "--detail")[1])
    assert [float(day["demand"]) for day in days if day["id"] == "MILK"] == SOLD[28:]


def test_the_models_refusal_names_the_row_and_the_column(run, tmp_path):
    (tmp_path / "items.csv").write_text(ITEMS.replace("RICE,Rice,,1,", "RICE,Rice,,-1,"))
    assert rows_of(run("plan")[1])[2]["error"].startswith("row 4, column “unit_cost”")


def test_a_refusal_of_the_sales_names_no_column_of_the_item_list(run):
    assert rows_of(run("plan", "--date", "2025-01-01")[1])[0]["error"].startswith("sales: ")


def test_a_refused_file_is_explained_and_writes_nothing(run, tmp_path):
    (tmp_path / "stock.csv").write_text("id,Left\nMILK,30\n")
    status, out, err = run("plan", "--stock", "stock.csv", "--explain", "-o", "orders.csv")
    assert (status, list(tmp_path.glob("*orders*"))) == (2, [])
    assert re.search(r"stock:\n.*\nid +id\nLeft +\(not used\)", out)
    assert "the stock file: quantity: no column holds it" in err
    assert "is the input file" in run("plan", "-o", "sales.csv")[2]


def test_a_result_from_elsewhere_is_written_in_the_same_way(run, tmp_path, capsys):
    request = {"items": [STOCKED_MILK], "date": "2026-02-16"}
    assert show_result(request, lotwise.plan(request), None) == 0
    alone, from_files = rows_of(capsys.readouterr().out)[0], rows_of(run("plan", "--stock", "stock.csv")[1])[0]
    assert list(alone) == list(from_files)[:-1]
    assert all(alone[name] == from_files[name] for name in ("order_quantity", "value", "payments", "reason"))
    show_result(request, lotwise.plan(request), tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_text())["purchase_orders"] == []


def test_sheet_names_follow_excels_rules():
    names = ["orders", "A/B", "a:b", "'", "x" * 40, "X" * 35]
    assert sheet_titles(names) == ["orders (2)", "A B", "a b (2)", "Supplier", "x" * 31, "X" * 27 + " (2)"]


def test_the_example_files_are_those_of_the_generator():
    assert {path.stem: path.read_bytes() for path in (ROOT / "examples/shop").glob("*.csv")} == example_files()


def test_the_manuals_command_prints_the_orders_by_supplier():
    command = re.search(r"```sh\nlotwise (.*?)```", (ROOT / "docs/daily-files.md").read_text(), re.DOTALL)[1]
    shown = in_terminal(*shlex.split(command.replace("\\\n", "")))
    assert re.findall(r"(DAIRY|BAKERY|PRODUCE|WHOLESALE): ", shown) == ["DAIRY", "BAKERY", "PRODUCE", "WHOLESALE"]
    assert "Planned 10 of 10 items for 2026-03-02" in shown
    assert "error" not in shown


def test_a_remark_that_many_items_share_hides_no_other(run, tmp_path):
    rows = "".join(f"X{number},,,free,2,0.25,,,,,,\n" for number in range(30))
    (tmp_path / "items.csv").write_text(ITEMS + rows)
    err = run("plan")[2]
    assert "error: EGGS (and 30 more with other figures): row 3" in err
    assert "warning: A/B: Left out" in err
