"""plan --write"""

from decimal import Decimal

import pytest

from lotwise.erp.planning import Planning
from lotwise.erp.tryton.client import Client
from lotwise.errors import LotwiseError
from tests.erp.live.support import LINE, PURCHASE, count_stock, day, id_of, search

OURS = [["reference", "like", "Lotwise %"]]
FIELDS = (
    "product.code quantity unit.symbol unit_price delivery_date taxes purchase.party.name purchase.currency.code "
    "purchase.state purchase.warehouse.code purchase.payment_term.name"
)


def drafts(person):
    """Each of our lines as a person sees it, with no ids."""
    lines = person.records(LINE, [["purchase", "where", OURS]], FIELDS)
    return sorted(
        (
            line["product."]["code"],
            line["purchase."]["party."]["name"],
            line["quantity"],
            line["unit."]["symbol"],
            line["unit_price"],
            line["purchase."]["currency."]["code"],
            line["delivery_date"],
            len(line["taxes"]),
            line["purchase."]["state"],
            line["purchase."]["warehouse."]["code"],
        )
        for line in lines
    )


def our_draft(person, supplier):
    (purchase,) = person.records(PURCHASE, [OURS, ["party.name", "=", supplier]], "lines payment_term.name")
    return purchase


def test_one_draft_for_each_supplier_in_purchase_units_at_its_price(lotwise, person):
    planned = lotwise("plan", "--write")
    ordered = {code: entry["result"]["order_quantity"] for code, entry in planned.entries.items() if "result" in entry}
    assert ordered["RICE"] >= 120  # so its price is that of the break
    assert 48 <= ordered["MILK"] <= 40 * 8  # what sells within its shelf life
    assert drafts(person) == [
        ("CHEESE", "Dairy", ordered["CHEESE"] / 2.5, "wheel", 20, "EUR", day(2), 1, "draft", "WH"),
        ("MILK", "Dairy", ordered["MILK"] / 12, "case", Decimal("7.2"), "EUR", day(2), 1, "draft", "WH"),
        ("RICE", "Mill", ordered["RICE"] / 12, "case", Decimal("10.8"), "EUR", day(3), 1, "draft", "WH"),
        ("SALT", "Mill", ordered["SALT"], "u", Decimal("0.4"), "EUR", day(3), 0, "draft", "WH"),
        ("TEA", "Importer", ordered["TEA"], "u", Decimal("2.5"), "USD", day(5), 1, "draft", "WH"),
    ]
    assert person.call(PURCHASE, "search_count", OURS) == 3
    assert our_draft(person, "Mill")["payment_term."]["name"] == "Net 10"
    assert "no_account_category" in planned.warnings("SALT")


def test_a_suppliers_own_currency_is_used_at_the_price_that_tryton_gives(lotwise, person):
    dairy, dollar = id_of(person, "party.party", name="Dairy"), id_of(person, "currency.currency", code="USD")
    person.call("party.party", "write", [dairy], {"supplier_currency": dollar})
    lotwise("plan", "--write")
    lines = search(person, LINE, "product quantity unit unit_price", purchase=our_draft(person, "Dairy")["id"])
    assert [line["unit_price"] for line in lines] == [25, 9]
    for line in lines:
        context = {"supplier": dairy, "currency": dollar, "uom": line["unit"], "quantity": line["quantity"]}
        (product,) = person.call("product.product", "read", [line["product"]], ["purchase_price_uom"], context=context)
        assert line["unit_price"] == product["purchase_price_uom"]


def test_a_second_run_replaces_its_drafts_and_does_not_count_them(lotwise, person):
    first, after_first = lotwise("plan", "--write"), drafts(person)
    assert lotwise("plan", "--write").entries == first.entries
    assert drafts(person) == after_first


def test_a_draft_that_is_no_longer_needed_goes(lotwise, person):
    lotwise("plan", "--write")
    count_stock(person, {"TEA": 5000})
    lotwise("plan", "--write")
    assert [code for code, *_ in drafts(person)] == ["CHEESE", "MILK", "RICE", "SALT"]


def test_a_confirmed_draft_is_on_order(lotwise, person):
    lotwise("plan", "--write")
    purchase = our_draft(person, "Dairy")["id"]
    person.call(PURCHASE, "quote", [purchase])
    person.call(PURCHASE, "confirm", [purchase])
    assert len(search(person, "stock.move", purchase=purchase, planned_date=day(2))) == 2
    assert lotwise("plan", "--write").result("CHEESE")["order_quantity"] == 0


def replace_a_line(person, draft):
    person.call(LINE, "copy", draft["lines"][:1], {"unit_price": Decimal(19)})
    person.call(LINE, "delete", draft["lines"][:1])


EDITS = {
    "a line for another": replace_a_line,
    "a quantity": lambda person, draft: person.call(LINE, "write", draft["lines"][:1], {"quantity": 99}),
    "a price": lambda person, draft: person.call(LINE, "write", draft["lines"][:1], {"unit_price": Decimal(19)}),
    "a comment": lambda person, draft: person.call(PURCHASE, "write", [draft["id"]], {"comment": "Call first"}),
    "a line less": lambda person, draft: person.call(LINE, "delete", draft["lines"][1:]),
    "a line more": lambda person, draft: person.call(LINE, "create", [{"purchase": draft["id"], "type": "comment"}]),
    "a note": lambda person, draft: person.call(
        "ir.note", "create", [{"resource": f"{PURCHASE},{draft['id']}", "message": "Hold"}]
    ),
    "a quotation": lambda person, draft: person.call(PURCHASE, "quote", [draft["id"]]),
}


@pytest.mark.parametrize("edit", EDITS)
def test_a_draft_that_a_person_changed_stays_and_counts(lotwise, person, edit):
    lotwise("plan", "--write")
    draft = our_draft(person, "Dairy")
    EDITS[edit](person, draft)
    edited = search(person, LINE, "quantity unit_price", purchase=draft["id"])
    again = lotwise("plan", "--write")
    assert search(person, LINE, "quantity unit_price", purchase=draft["id"]) == edited
    assert again.result("CHEESE")["order_quantity"] == 0
    assert "unconfirmed_purchase" in again.warnings("CHEESE")


def test_a_persons_own_draft_and_copy_stay(lotwise, person):
    own = id_of(person, PURCHASE, party__name="Importer")
    lotwise("plan", "--write")
    (copy,) = person.call(PURCHASE, "copy", [our_draft(person, "Dairy")["id"]], {})
    lotwise("plan", "--write")
    assert person.call(PURCHASE, "search_count", [["id", "in", [own, copy]], ["state", "=", "draft"]]) == 2


def test_another_warehouses_drafts_stay(lotwise, person):
    lotwise("plan", "--write")
    before = drafts(person)
    lotwise("plan", "--write", warehouse="BR")
    assert [line for line in drafts(person) if line[-1] == "WH"] == before


def test_a_draft_edited_during_the_run_is_neither_lost_nor_doubled(lotwise, person, monkeypatch):
    lotwise("plan", "--write")
    before, answer = drafts(person), Planning.answer

    def edit_meanwhile(*arguments):
        EDITS["a comment"](person, our_draft(person, "Dairy"))
        return answer(*arguments)

    monkeypatch.setattr(Planning, "answer", edit_meanwhile)
    assert "no draft for Dairy: its last one was changed during this run" in lotwise("plan", "--write").said
    assert drafts(person) == before


@pytest.mark.parametrize("last_write", [1, 3])
def test_a_run_that_breaks_off_is_mended_by_the_next(lotwise, person, monkeypatch, last_write):
    lotwise("plan", "--write")
    whole, writes, send = drafts(person), [], Client.send

    def lose_the_answer(client, method, *params):
        result = send(client, method, *params)
        if method.endswith((".create", ".delete")):
            writes.append(method)
            if len(writes) == last_write:
                raise LotwiseError("erp_unreachable", "the line went dead")
        return result

    with monkeypatch.context() as broken:
        broken.setattr(Client, "send", lose_the_answer)
        stopped = lotwise("plan", "--write")
    assert (stopped.status, "it is safe to run the command again" in stopped.said) == (2, True)
    assert set(drafts(person)) < set(whole)
    lotwise("plan", "--write")
    assert drafts(person) == whole


def test_a_long_draft_is_made_in_batches_and_mended_if_left_unfinished(lotwise, person, monkeypatch):
    lotwise("plan", "--write")
    whole, send = drafts(person), Client.send
    monkeypatch.setattr("lotwise.erp.tryton.drafts.BATCH", 1)

    def stop_after_a_batch(client, method, *params):
        result = send(client, method, *params)
        if method == f"model.{LINE}.create":
            raise LotwiseError("erp_unreachable", "the line went dead")
        return result

    with monkeypatch.context() as broken:
        broken.setattr(Client, "send", stop_after_a_batch)
        lotwise("plan", "--write")
    (comment,) = search(person, LINE, "description", type="comment")
    assert "has not finished this draft" in comment["description"]
    for earlier in (1, 3):
        assert f"Removed {earlier} of Lotwise's earlier drafts" in lotwise("plan", "--write").said
        assert drafts(person) == whole


@pytest.mark.usefixtures("tea_withdrawn_during_the_run")
def test_a_supplier_that_tryton_refuses_does_not_stop_the_others(lotwise, person):
    assert "error: no draft for Importer: Tryton refused" in lotwise("plan", "--write").said
    assert [code for code, *_ in drafts(person)] == ["CHEESE", "MILK", "RICE", "SALT"]
