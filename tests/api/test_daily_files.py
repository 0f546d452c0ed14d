import csv
import io
import json
from base64 import b64decode

import openpyxl
import pytest

from lotwise.api.media import CSV, NDJSON, XLSX
from lotwise_schemas import BacktestFileResult, PlanFileResult, RulesFileResult

SHOP = {
    "items": b"id,supplier,unit_cost,selling_price,holding_rate,shelf_life_days\nA,S,1,2,0.2,5\nB,S,x,2,0.2,5\n",
    "sales": b"date,id,qty\n" + "".join(f"2026-01-{day:02},A,{10 + day % 3}\n" for day in range(1, 29)).encode(),
}


def post(server, path, accept="*/*", params=None, **files):
    return server.http.post(path, files=SHOP | files, params=params, headers={"Accept": accept})


def test_every_form_of_the_answer_has_the_same_order(server):
    reply = post(server, "/plan/file")
    result = PlanFileResult.model_validate(reply.json())
    quantity = result.results[0].result.order_quantity
    assert (str(result.date), reply.headers["Lotwise-Failed-Rows"], quantity > 0) == ("2026-01-29", "1", True)
    table = post(server, "/plan/file", CSV)
    assert float(next(csv.DictReader(io.StringIO(table.text)))["order_quantity"]) == quantity
    assert "assumed_date" in table.headers["Lotwise-Warnings"]
    assert openpyxl.load_workbook(io.BytesIO(post(server, "/plan/file", XLSX).content))["S"]["D2"].value == quantity
    first, *middle, last = map(json.loads, post(server, "/plan/file", NDJSON).text.splitlines())
    assert first | {"results": [line for line in middle if "index" in line]} | last == reply.json()
    assert middle[-1] == {"done": 2}


def test_rules_and_backtests_take_their_options(server):
    rules = RulesFileResult.model_validate(post(server, "/rules/file", params={"style": "fixed_quantity"}).json())
    assert rules.results[0].result.order_quantity > 0
    options = {"start": "2026-01-22", "warm_up_days": 2, "policies": ["plan"], "detail": True}
    replay = BacktestFileResult.model_validate(post(server, "/backtest/file", params=options).json())
    (policy,) = replay.results[0].result.policies
    assert (policy.name, len(policy.days), replay.results[0].result.counted_days) == ("plan", 7, 5)
    assert [total.name for total in replay.summary.policies] == ["plan"]


def test_a_refused_file_shows_its_columns_and_a_mapping_mends_it(server):
    stock = b"id,Left\nA,500\n"
    assert post(server, "/plan/file", stock=stock).json()["errors"][0]["field"] == "stock.quantity"
    shown = post(server, "/plan/file/columns", stock=stock).json()
    assert [(column["header"], column["field"]) for column in shown["files"][-1]["columns"]] == [
        ("id", "id"),
        ("Left", None),
    ]
    assert ("quantity" in shown["files"][-1]["fields"], shown["error"]["code"]) == (True, "invalid_request")
    mended = post(server, "/plan/file", params={"column": "stock:Left=quantity"}, stock=stock).json()
    assert (mended["results"][0]["stock"], mended["results"][0]["result"]["order_quantity"]) == ([{"quantity": 500}], 0)


@pytest.mark.parametrize(
    ("request_", "status", "words"),
    [
        ({"content": SHOP["items"]}, 415, "multipart/form-data"),
        ({"files": {"sales": SHOP["sales"]}}, 422, "items: is required"),
        ({"files": SHOP | {"stok": b"x"}}, 422, "did you mean stock"),
        ({"files": SHOP, "data": {"date": "2026-01-29"}}, 422, "in the query"),
        ({"files": [*SHOP.items(), ("sales", b"x")]}, 422, "sent twice"),
        ({"files": SHOP, "params": {"start": "2026-01-29"}}, 422, "not a query parameter"),
        ({"files": SHOP, "params": {"date": "29/01/2026"}}, 422, "date"),
        (
            {
                "content": b"--x\r\nContent-Disposition: form-data; name=items\r\n\r\nid",
                "headers": {"Content-Type": "multipart/form-data; boundary=x"},
            },
            422,
            "cut short",
        ),
    ],
)
def test_a_bad_request_names_the_fix(server, request_, status, words):
    reply = server.http.post("/plan/file", **request_)
    assert (reply.status_code, words in reply.json()["detail"]) == (status, True), reply.text


def test_the_example_shop_is_served(server):
    assert server.http.get("/examples/shop/items.csv").text.startswith("id,name,supplier")
    assert server.http.get("/examples/shop/other.csv").status_code == 404


def test_a_stream_can_end_with_the_files(server):
    lines = post(server, "/plan/file", NDJSON, {"attach": ["csv", "xlsx"]}).text.splitlines()
    attached = {form: b64decode(text) for form, text in json.loads(lines[-1])["attachments"].items()}
    assert attached["csv"] == post(server, "/plan/file", CSV).content
    assert "S" in openpyxl.load_workbook(io.BytesIO(attached["xlsx"])).sheetnames


def test_a_backtest_of_a_sample(server):
    answer = post(server, "/backtest/file", params={"start": "2026-01-27", "warm_up_days": 0, "sample": 1}).json()
    assert (answer["items"], [entry["id"] for entry in answer["results"]]) == (1, ["A"])


def test_an_item_shows_what_is_on_its_way(server):
    answer = post(server, "/plan/file", open_orders=b"id,qty,due\nA,5,2026-01-31\nA,7,2026-01-30\n").json()
    assert [(order["quantity"], order["due"]) for order in answer["results"][0]["open_orders"]] == [
        (7, "2026-01-30"),
        (5, "2026-01-31"),
    ]
