"""The view of today's orders, in real headless Chromium."""

import csv
import io
import json
from datetime import date, timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from lotwise.orders.daily.example import example_files

MARKUP = "<img src=x onerror=alert(1)>"
COMPILING = 240_000  # ms that the first plan may take, where no compiled solver is cached
FIRST_DAY = date(2026, 1, 5)
DAYS = [FIRST_DAY + timedelta(day) for day in range(56)]
OWN_FILES = {
    "Products.csv": "id,name,supplier,Zahl A,selling_price,shelf_life_days\n"
    "BIG,Plain,Calm,5,9,5\n"
    f"ODD,{MARKUP},=1+1,1,2,5\n"
    "BAD,Priceless,Faulty,tbd,2,5\n",
    "export (3).csv": "Kiedy,Co,Ile\n" + "".join(f"{day},{id},10\n" for day in DAYS for id in ("BIG", "ODD", "BAD")),
    "stock.csv": "id,quantity,age_days\nBIG,0,0\nODD,4,30\nBAD,0,0\n",
}


def open_without_plots(page, server):
    """Loading Plotly is most of the work of opening the view."""
    page.route("**/plotly.min.js", lambda call: call.fulfill(body="", content_type="text/javascript"))
    page.goto(f"{server.url}/orders")


def choose(page, files):
    chosen = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    page.locator("#any-files").set_input_files(chosen)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def downloaded(page, section, form):
    with page.expect_download() as download:
        page.locator(section).get_by_role("button", name=f"Download {form}").click()
    return download.value.path().read_bytes()


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def answer_once(page, route, lines):
    body = "".join(json.dumps(line) + "\n" for line in lines)
    page.route(f"**/{route}?*", lambda call: call.fulfill(body=body, content_type="application/x-ndjson"), times=1)


@pytest.fixture(scope="module")
def shop(open_page, server):
    """One page and one plan of the example shop, for the tests that only look at it."""
    with open_page() as page:
        page.plans = []
        page.on("request", lambda request: "/plan/file?" in request.url and page.plans.append(request))
        page.goto(f"{server.url}/orders")
        press(page, "Load the example shop")
        expect(page.locator("#orders-title")).to_be_focused(timeout=COMPILING)
        yield page


@pytest.fixture
def ready(page, server):
    """A page of its own, on which the example's item list and sales have been read."""
    open_without_plots(page, server)
    choose(page, {f"{kind}.csv": example_files()[kind].decode() for kind in ("items", "sales")})
    expect(page.locator("#backtest")).to_be_visible()
    return page


def test_the_download_holds_the_orders_on_show_and_needs_no_second_plan(shop):
    expect(shop.locator("#orders-title")).to_have_text("Orders for Monday 2 March 2026")
    ordered = [row for row in rows_of(downloaded(shop, "#orders", "CSV")) if float(row["order_quantity"])]
    total = sum(float(row["value"]) for row in ordered)
    expect(shop.locator("#orders-sentence")).to_contain_text(f"Order {len(ordered)} items")
    expect(shop.locator("#orders-sentence")).to_contain_text(f"for {total:,.2f}.")
    for row in ordered:
        line = shop.get_by_role("article", name=row["supplier"]).get_by_role("row", name=row["name"])
        expect(line).to_contain_text(f"{row['purchase_quantity']} × case{int(row['order_quantity']):,} units")
        expect(line).to_contain_text(row["reason"])
    book = openpyxl.load_workbook(io.BytesIO(downloaded(shop, "#orders", "XLSX")))
    assert {row["supplier"] for row in ordered} <= set(book.sheetnames)
    assert len(shop.plans) == 1


def test_an_item_is_found_opened_and_closed_by_keyboard(shop):
    shop.locator("#search").focus()
    shop.keyboard.type("yoghurt")
    for key in ("Tab", "Tab", "Enter"):
        shop.keyboard.press(key)
    item = shop.get_by_role("dialog", name="Plain yoghurt 500 g")
    expect(item.locator(".reason")).not_to_be_empty()
    # The stock file has 14 received on 24 February and 54 on the 28th, and they keep for 14 days.
    expect(item.locator("#item-shelf td")).to_have_text(["6 days", "9 Mar 2026", "14", "2 days", "13 Mar 2026", "54"])
    expect(item.locator("#sales-plot")).to_contain_text("Likely range")
    drawn = {trace["name"]: trace for trace in shop.evaluate("document.getElementById('sales-plot').data")}
    sales = {row["date"]: int(row["quantity"]) for row in rows_of(example_files()["sales"]) if row["id"] == "YOG-500"}
    assert drawn["Sold"]["x"][-1] == "2026-03-01"
    assert drawn["Sold"]["y"] == [sales.get(day, 0) for day in drawn["Sold"]["x"]]
    assert drawn["Forecast"]["x"][0] == "2026-03-02"
    assert drawn["Likely range"]["y"][0] < drawn["Forecast"]["y"][0] < drawn["High"]["y"][0]
    shop.keyboard.press("Escape")
    expect(shop.get_by_role("button", name="Plain yoghurt 500 g")).to_be_focused()
    shop.locator("#search").fill("")


def test_a_backtest_shows_the_books_of_the_service_and_fits_a_phone(shop):
    shop.locator("#start").fill("2026-02-09")
    press(shop, "Run the backtest")
    expect(shop.locator("#totals")).to_be_visible(timeout=COMPILING)
    sheet = openpyxl.load_workbook(io.BytesIO(downloaded(shop, "#backtest", "XLSX")))["Summary"]
    books = {policy: figures for policy, _, *figures in sheet.iter_rows(min_row=2, values_only=True)}
    shown = [
        format(books[policy][measure], style).replace("-", "−")
        for measure, style in enumerate((",.2f", ".1%", ".1%"))
        for policy in ("current", "plan", "rule")
    ]
    expect(shop.locator("#totals strong")).to_have_text(shown)

    shop.set_viewport_size({"width": 360, "height": 740})
    shop.evaluate("document.querySelectorAll('details').forEach((part) => { part.open = true; })")
    assert shop.evaluate("document.documentElement.scrollWidth") <= 360
    press(shop, "Lettuce")
    expect(shop.locator("#sales-plot")).to_contain_text("Sold out")
    assert shop.locator("#item").evaluate("(item) => item.scrollWidth") <= 360
    press(shop, "Close")
    shop.set_viewport_size({"width": 1360, "height": 900})


def test_own_files_are_placed_corrected_and_planned_with_their_text_kept_as_text(page, server):
    page.clock.set_fixed_time("2026-03-05T09:00:00")
    page.goto(f"{server.url}/orders")
    page.route("**/plan/file?*", lambda call: None, times=1)
    press(page, "Load the example shop")
    expect(page.locator("#plan-progress progress")).to_be_visible()
    choose(page, OWN_FILES)
    page.get_by_role("group", name="export (3).csv").get_by_role("button", name="Sales").click()
    expect(page.locator(".slot.filled .name")).to_have_text(list(OWN_FILES))  # and none of the example's

    expect(page.locator("#reading-problem")).to_contain_text("unit_cost, holding_rate")
    expect(page.locator("#reading-problem")).not_to_contain_text("--")
    expect(page.locator("#plan")).to_be_disabled()
    page.get_by_label("What Zahl A holds").select_option("unit_cost")
    page.get_by_label("Holding rate", exact=True).fill("20")
    page.keyboard.press("Tab")
    for header, field in (("Kiedy", "date"), ("Co", "id"), ("Ile", "quantity")):
        page.get_by_label(f"What {header} holds").select_option(field)
    page.locator("#plan").click()

    expect(page.locator(".supplier h3")).to_have_text(["Faulty", "=1+1", "Calm"], timeout=COMPILING)
    expect(page.locator("#orders-notes")).to_contain_text("1 item could not be planned")
    expect(page.locator("#orders-notes")).to_contain_text("That morning was 3 days ago.")
    expect(page.get_by_role("row", name="Priceless")).to_contain_text("tbd")
    press(page, MARKUP)
    expect(page.locator("#item-title")).to_have_text(MARKUP)
    expect(page.locator("#item-order")).to_contain_text("On the shelf0 unitsand 4 units expired")
    expect(page.locator("main img, dialog img")).to_have_count(0)
    press(page, "Close")
    assert rows_of(downloaded(page, "#orders", "CSV"))[1]["supplier"] == "'=1+1"
    sheet = openpyxl.load_workbook(io.BytesIO(downloaded(page, "#orders", "XLSX")))["Orders"]
    assert [cell.data_type for cell in sheet[3] if cell.value == "=1+1"] == ["s"]

    page.locator("#files > summary").click()
    press(page, "Remove the stock")
    expect(page.locator("#orders")).to_be_hidden()
    expect(page.locator("#reading-notes")).to_contain_text("No stock was given")


def test_a_dropped_file_goes_to_the_box_that_it_is_dropped_on(page, server):
    open_without_plots(page, server)
    dropped = page.evaluate_handle(
        "() => { const data = new DataTransfer(); data.items.add(new File(['id'], 'sales.csv')); return data; }"
    )
    page.locator("#stock-slot label").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator("#stock-slot .name")).to_have_text("sales.csv")
    expect(page.locator("#reading-status")).to_have_text("Add the item list to go on.")


def replayed(index, name, demand, **books):
    policies = [
        {"name": policy, "total_cost": cost, "costs": {"holding": cost}, "fill_rate": fill, "waste_rate": waste}
        for policy, (cost, fill, waste) in books.items()
    ]
    result = {"policies": policies, "counted_days": 182, "estimated_days": 0, "demand": demand, "warnings": []}
    return {"index": index, "id": name, "item": {}, "result": result}


def test_a_backtest_can_be_cancelled_and_says_where_ours_is_worse(ready):
    ready.locator("#start").fill("2025-03-01")  # a year of mornings, so that it is still running when it is cancelled
    press(ready, "Run the backtest")
    expect(ready.locator("#backtest-progress")).to_contain_text("Replaying 10 items", timeout=COMPILING)
    with ready.expect_event("requestfailed"):
        ready.keyboard.press("Enter")
    expect(ready.locator("#backtest-progress .note")).to_have_text("Cancelled.")
    expect(ready.locator("#run-backtest")).to_be_focused()

    lines = [
        {"items": 3, "date": "2025-08-18", "files": [], "warnings": []},
        replayed(0, "WON", 100, plan=(80, 1.0, 0.0), current=(100, 0.9, 0.1)),
        replayed(1, "LOST", 300, plan=(170, 0.8, 0.1), current=(100, 0.9, 0.1)),
        replayed(2, "NO-RULE", 500, plan=(1000, 0.1, 0.9)),
        {"summary": {}, "attachments": {}},
    ]
    answer_once(ready, "backtest/file", lines)
    press(ready, "Run the backtest")
    result = ready.locator("#backtest-result")
    expect(result.locator(".headline")).to_have_text(
        "Lotwise would have cost 50.00 a year more (25.0%) than your current rule."
    )
    expect(result.locator("#worse li")).to_have_text(
        [
            "In all, it cost more: 250.00 against 200.00 a year.",
            "In all, it served less of the demand from the shelf: 85.0% against 90.0%.",  # (100 + 240) / 400
            "It cost more on 1 of 2 items: LOST.",
            "It had a lower fill rate on 1 of 2 items: LOST.",
        ]
    )
    expect(result).to_contain_text("leaves out 1 item")
    expect(result.locator(".replays tbody th")).to_have_text(["LOST", "WON"])


def test_ten_thousand_items_are_shown_in_parts_and_never_from_half_an_answer(ready):
    shared = {"code": "unclear_column", "message": "Check a column."}
    plan = {"order_quantity": 2, "unit_cost": 1.5, "delivery_date": "2026-03-03", "reason": "So.", "warnings": [shared]}
    entries = [{"index": index, "id": f"P{index:05}", "item": {}, "result": plan} for index in range(10_000)]
    entries[-1]["result"] = plan | {"warnings": [shared, {"code": "thin_history", "message": "Little is known."}]}
    lines = [{"items": 10_000, "date": "2026-03-02", "files": [], "warnings": []}, *entries]
    answer_once(ready, "plan/file", lines[:50])
    press(ready, "Plan the orders")
    expect(ready.locator("#plan-progress")).to_contain_text("broke off")
    expect(ready.locator("#orders")).to_be_hidden()

    answer_once(ready, "plan/file", [*lines, {"purchase_orders": [], "attachments": {}}])
    press(ready, "Plan the orders")
    expect(ready.locator("#orders-sentence")).to_have_text("Order 10,000 items, for 30,000.00.")
    shown = ready.locator(".lines tbody th")
    expect(shown).to_have_count(12)
    expect(shown.first).to_have_text("P09999")
    expect(ready.get_by_text("Check a column.")).to_have_text("Every item: Check a column.")
    press(ready, "Show more items (9,988 left)")
    expect(shown).to_have_count(60)
    ready.locator("#search").fill("p04321")
    expect(shown).to_have_text(["P04321"])
