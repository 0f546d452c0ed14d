"""The workbench in real headless Chromium."""

import json
import shlex
from urllib.parse import quote

import openpyxl
from playwright.sync_api import expect

from tests.files.lists import as_text
from tests.support import example, harris, running


def link(server, request):
    return f"{server.url}/#request={quote(json.dumps(request))}"


def open_without_sweeps(page, address):
    """They and their two plots are most of a page's work."""
    page.route("**/sweep", lambda route: route.fulfill(json={}))
    page.goto(address)


def field(page, path):
    return page.locator(f'[id="{path}"]')


def test_it_opens_on_a_solved_example_with_every_plot(page, server):
    page.goto(server.url)
    sentence = "Order 2,400 units every 16.4 days, at the pallet price; stock sells out before payment is due."
    expect(page.locator("#sentence")).to_have_text(sentence)
    expect(page.get_by_label("Holding rate", exact=True)).to_have_value("25")
    expect(page.locator("#stock-plot")).to_contain_text("Payment due, day 30")
    expect(page.locator("#cost-plot")).to_contain_text("Optimum")
    expect(page.locator("#parts-plot")).to_contain_text("−1,040.00")  # 0.02 × 52,000
    expect(page.locator("#tornado-plot")).to_contain_text("Ordering cost")
    expect(page.locator("#map-plot .hm image")).to_be_visible()
    expect(page.locator("#map-note")).to_contain_text("credit case changes")


def test_the_answer_follows_typing_and_a_late_reply_is_dropped(page, server):
    open_without_sweeps(page, link(server, harris()))
    expect(page.locator("#sentence")).to_contain_text("Order 304 units")
    held = []
    page.route("**/curves", lambda route: held.append(route), times=1)
    with page.expect_request("**/curves"):
        field(page, "parameters.ordering_cost").fill("2")
    field(page, "parameters.ordering_cost").focus()
    page.keyboard.press("Home")
    page.keyboard.type("3")
    expect(page.locator("#sentence")).to_contain_text("Order 608.1 units")
    held[0].fulfill(json=server.http.post("/curves", json=harris(ordering_cost=2)).json())
    page.wait_for_timeout(500)
    expect(page.locator("#sentence")).to_contain_text("Order 608.1 units")


def test_an_error_stands_beside_its_field_and_takes_the_answer_away(page, server):
    open_without_sweeps(page, server.url)
    rate = page.get_by_label("Holding rate", exact=True)
    rate.fill("900")
    expect(field(page, "parameters.holding_rate-error")).to_have_text("Must be at most 200%.")
    expect(rate).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#answer")).not_to_contain_text("2,400")
    page.expected = [422]
    rate.fill("25%")
    field(page, "constraints.min_order_quantity").fill("99999")
    expect(field(page, "constraints.shelf_life_days-error")).to_contain_text("99999")
    expect(field(page, "parameters.holding_rate-error")).to_be_empty()
    field(page, "constraints.min_order_quantity").fill("2640")
    expect(page.locator("#notes")).to_have_text("Held back by: minimum order.")


def test_instalments_and_customer_credit_are_entered_and_read_back(page, server):
    open_without_sweeps(page, link(server, harris(credit_period_days=60, interest_charged_rate=0.1)))
    expect(page.locator("#terms")).to_have_text("You pay 60 days after delivery.")
    add = page.get_by_role("button", name="Add an instalment")
    add.click()
    expect(field(page, "payments.0.days")).to_have_value("60")
    expect(field(page, "parameters.credit_period_days")).to_have_value("")
    page.expected = [422]
    field(page, "payments.0.share").fill("70")
    expect(field(page, "payments-error")).to_contain_text("sum")
    add.click()
    field(page, "payments.1.days").fill("-10")
    page.get_by_label("Customer credit").fill("14")
    expect(page.locator("#terms")).to_have_text(
        "You pay 30% at 10 days before delivery, then 70% at 60 days after delivery. "
        "Your customers pay 14 days after a sale."
    )
    expect(page.locator("#stock-plot")).to_contain_text("Last payment, day 60")


def test_an_offer_keeps_its_own_ordering_cost_and_payments_when_another_is_removed(page, server):
    halves = [{"share": 0.5, "days": 0}, {"share": 0.5, "days": 30}]
    offers = [{"name": "dear", "unit_cost": 99}, {"name": "carriage paid", "payments": halves}]
    open_without_sweeps(page, link(server, harris(ordering_cost=32) | {"offers": offers}))
    field(page, "offers.1.ordering_cost").fill("8")
    page.get_by_role("button", name="Remove this offer").first.click()
    expect(page.locator("#comparison tbody tr")).to_have_count(2)
    expect(page.locator("#sentence")).to_contain_text("Order 304 units")  # half of 608.1, at a quarter of the cost
    expect(page.locator("tr.chosen")).to_contain_text("Paid 50% on delivery, then 50% at 30 days after delivery")


def test_an_upload_shows_both_units_and_how_its_columns_were_read(page, server):
    open_without_sweeps(page, link(server, harris()))
    expect(page.locator("#figures")).to_be_visible()
    header = "id,AvgMonthlyUsage,unit_cost,ordering_cost,holding_cost,purchase_unit,purchase_factor"
    data = f"{header}\nA,100,1,24,1,box,12\n"
    page.locator("#file").set_input_files({"name": "items.csv", "mimeType": "text/csv", "buffer": data.encode()})
    expect(page.locator("#orders")).to_contain_text("20 × box240 units")  # √(2 × 24 × 1,200 / 1) = 240
    page.get_by_text("How the columns were read").click()
    expect(page.get_by_role("row", name="AvgMonthlyUsage")).to_contain_text("Demand rate")


def test_a_paper_shows_exact_beside_published(page, server):
    open_without_sweeps(page, server.url)
    page.get_by_label("Model", exact=True).select_option("weibull_salvage")
    page.get_by_label("Example", exact=True).select_option(label="Example 2")
    expect(page.locator("#comparison tr", has_text="Cost a year").locator("td")).to_have_text(
        ["Cost a year", "1,842.91", "1,394.12", "1,394.12"]
    )


def test_an_upload_shows_orders_and_bad_rows_as_text(page, server, tmp_path):
    open_without_sweeps(page, server.url)
    expect(page.locator("#figures")).to_be_visible()
    data = as_text() + "<img src=x onerror=alert(1)>,many,1\r\n"
    page.locator("#file").set_input_files({"name": "items.csv", "mimeType": "text/csv", "buffer": data.encode()})
    expect(page.locator("#file-status")).to_contain_text("4 of 5 rows")
    expect(page.locator("#orders tr.failed")).to_contain_text("<img src=x onerror=alert(1)>")
    expect(page.locator("#orders tr", has_text="00417")).to_contain_text("1,464")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download XLSX").click()
    download.value.save_as(tmp_path / "orders.xlsx")
    assert openpyxl.load_workbook(tmp_path / "orders.xlsx").active["C2"].value == 1464
    page.set_viewport_size({"width": 360, "height": 740})
    error = page.locator("#orders tr.failed td").last.bounding_box()
    assert error["x"] + error["width"] <= 360


def test_curl_and_the_link_carry_the_request_and_not_the_key(page):
    request = harris(ordering_cost=32) | {"id": "it's", "offers": [{"name": "<b>x</b>", "unit_cost": 0.7}]}
    page.expected = [401]
    with running(api_keys="open-sesame") as server:
        page.goto(link(server, request))
        page.get_by_label("API key", exact=True).fill("wrong")
        page.keyboard.press("Enter")
        expect(page.locator("#key-error")).to_have_text("That key was not accepted.")
        page.get_by_label("API key", exact=True).fill("open-sesame")
        page.keyboard.press("Enter")
        expect(page.locator("#sentence")).to_contain_text("at the <b>x</b> price")
        copied = {}
        for button, said in (("Copy as curl", "Command copied."), ("Copy link", "Link copied.")):
            page.get_by_role("button", name=button).press("Enter")
            expect(page.locator("#copied")).to_have_text(said)
            copied[button] = page.evaluate("navigator.clipboard.readText()")
        assert json.loads(shlex.split(copied["Copy as curl"])[-1]) == request
        assert "open-sesame" not in str(copied)
        page.goto("about:blank")
        page.goto(copied["Copy link"])
        expect(field(page, "parameters.ordering_cost")).to_have_value("32")
        page.goto("about:blank")


def test_nothing_overflows_at_phone_width(page, server):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(link(server, example("linear_demand_inflation")))
    expect(page.locator("#map-plot .hm image")).to_be_visible()
    expect(page.locator("#stock-plot")).to_contain_text("Shortage")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_api_docs_render(page, server):
    page.goto(f"{server.url}/docs")
    expect(page.locator(".opblock", has_text="/optimize")).to_be_visible()
