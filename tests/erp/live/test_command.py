"""What the command prints, and what it says when it cannot go on."""

import csv
import logging

import pytest

from lotwise.cli import main
from tests.erp.live.support import ADMIN, BUYER, COSTS, day, id_of
from tests.support import free_port

REASONS = {
    "NO-PRICE": "Mill has no price",
    "NO-RATE": "enter an exchange rate for JPY",
    "NO-SALES": "no past sales",
    "NO-SUPPLIER": "no active supplier",
}


def test_without_write_nothing_changes(lotwise, tryton):
    before = tryton.dump()
    for arguments in (["plan"], ["rules"], ["backtest", "--start", day(-16).isoformat()]):
        assert "result" in lotwise(*arguments).entries["MILK"]
    assert tryton.dump() == before


def test_products_are_listed_by_code_and_those_that_cannot_be_planned_with_the_reason(tryton, capsys):
    status = main(["tryton", "plan", tryton.url(), "--warehouse", "WH", *COSTS])
    rows = {row["id"]: row for row in csv.DictReader(capsys.readouterr().out.lstrip("\ufeff").splitlines())}
    assert (status, list(rows)) == (1, ["CHEESE", "MILK", *REASONS, "RICE", "SALT", "TEA"])
    assert {code for code, row in rows.items() if row["error"]} == set(REASONS)
    assert [code for code, reason in REASONS.items() if reason not in rows[code]["error"]] == []
    assert float(rows["RICE"]["order_quantity"]) == 12 * float(rows["RICE"]["purchase_quantity"]) > 0


def test_it_works_without_the_optional_modules_and_says_what_is_missing(lotwise):
    planned = lotwise("plan", "--write", database="bare", warehouse=None)
    assert (planned.status, planned.result("RICE")) == (0, lotwise("plan").result("RICE"))
    assert "Drafted 1 line for Mill" in planned.said
    for module in ("stock_lot", "stock_lot_sled", "purchase_product_quantity", "stock_supply"):
        assert f"module {module} is not activated" in planned.said
    refused = lotwise("rules", "--write", database="bare")
    assert (refused.status, "rules --write needs Tryton's module stock_supply" in refused.said) == (2, True)


def test_a_name_too_long_for_an_id_stops_nothing(lotwise, person):
    person.call("party.party", "write", [id_of(person, "party.party", name="Mill")], {"name": "Mill " * 50 + "Ltd"})
    assert lotwise("plan").result("RICE")["order_quantity"] > 0


def test_what_was_written_is_told_even_if_the_output_fails(lotwise, tmp_path):
    (tmp_path / "folder.csv").mkdir()
    outcome = lotwise("plan", "--write", "-o", str(tmp_path / "folder.csv"))
    assert (outcome.status, "Drafted 2 lines for Mill" in outcome.said) == (2, True)


def test_a_database_that_cannot_buy(lotwise, monkeypatch):
    monkeypatch.setenv("LOTWISE_TRYTON_USER", ADMIN.user)
    monkeypatch.setenv("LOTWISE_TRYTON_PASSWORD", ADMIN.password)
    assert "needs Tryton's module purchase" in lotwise("plan", database="core").said


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["plan"], {"warehouse": None}, "--warehouse: is required unless Tryton has just one warehouse; it has WH, BR"),
        (["plan"], {"warehouse": "X"}, "“X” names no warehouse; Tryton has WH, BR"),
        (["plan"], {"database": "absent"}, "there is no Tryton database at"),
        (["plan", "--set", "unit_cost=1"], {}, "unit_cost is read from the ERP"),
        (["backtest"], {}, "28 days of sales are too few"),
        (["backtest", "--write"], {}, "a backtest has nothing to write"),
        (["backtest", "--start", "2199-01-01"], {}, "must be more than 14 days before today"),
        (["backtest", "--start", day(-14).isoformat()], {}, "must be more than 14 days before today"),
    ],
)
def test_a_run_that_cannot_start_says_why(lotwise, arguments, options, message):
    outcome = lotwise(*arguments, **options)
    assert outcome.status == 2
    assert message in outcome.said


def test_a_user_without_the_rights(lotwise, monkeypatch):
    monkeypatch.setenv("LOTWISE_TRYTON_USER", "visitor")
    outcome = lotwise("plan")
    assert (outcome.status, "You are not allowed to access" in outcome.said) == (2, True)


def test_a_wrong_password_is_named_and_no_login_is_logged(lotwise, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG, "httpx")
    said = lotwise("plan").said
    monkeypatch.setenv("LOTWISE_TRYTON_PASSWORD", "hunter2")
    refused = lotwise("plan")
    assert (refused.status, "did not accept the user or the password" in refused.said) == (2, True)
    assert [secret for secret in (*BUYER, "hunter2") if secret in said + refused.said + caplog.text] == []
    monkeypatch.delenv("LOTWISE_TRYTON_PASSWORD")
    assert "set LOTWISE_TRYTON_PASSWORD" in lotwise("plan").said


def test_a_server_that_is_not_there(tryton, capsys):
    assert main(["tryton", "plan", f"http://127.0.0.1:{free_port()}/erp"]) == 2
    assert "cannot reach Tryton at http://127.0.0.1:" in capsys.readouterr().err
