import re
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from lotwise import LotwiseError
from lotwise.terms.text import read_terms


def groups():
    text = re.sub(r"(?m)^#.*\n", "", Path(__file__).with_name("spellings.txt").read_text(encoding="utf-8"))
    for group in text.split("\n= ")[1:]:
        meaning, *lines = group.strip().splitlines()
        yield pytest.param(meaning, [spelling for line in lines for spelling in line.split(" | ")], id=meaning)


def rounded(pairs):
    return [(round(share, 6), days) for share, days in pairs]


def expected(meaning):
    if meaning in ("refused", "ambiguous"):
        return meaning
    payments, _, discounts = meaning.partition(" less ")
    parts = [tuple(map(float, part.split("@"))) if "@" in part else (1, float(part)) for part in payments.split()]
    total = sum(weight for weight, _ in parts)
    offers = [tuple(map(float, part.split("@"))) for part in discounts.split()]
    return rounded((weight / total, days) for weight, days in parts), rounded((p / 100, days) for p, days in offers)


def outcome(text):
    try:
        terms = read_terms(text, 10)
    except LotwiseError as error:
        assert [fault["field"] for fault in error.errors] == ["payment_terms"]  # noqa: PT017
        return "ambiguous" if "could mean two things" in error.message else "refused"
    return rounded(terms.payments), rounded(discount[1:] for discount in terms.discounts)


def refusal(text, *arguments):
    with pytest.raises(LotwiseError) as raised:
        read_terms(text, *arguments)
    return raised.value.message


@pytest.mark.parametrize(("meaning", "spellings"), list(groups()))
def test_spellings(meaning, spellings):
    assert {text: outcome(text) for text in spellings if outcome(text) != expected(meaning)} == {}


@pytest.mark.parametrize("text", ["", " ", ",", "\x00", "net 30 " * 40])
def test_what_says_nothing_is_refused(text):
    assert outcome(text) == "refused"


@pytest.mark.parametrize("text", ["2/30 net 30", "2/30/30", "30 Tage 2% Skonto, 30 Tage netto", "2/15 net EOM"])
def test_a_discount_must_end_before_the_net_day(text):
    assert "does not end before the net days" in refusal(text)


def test_a_discount_may_end_the_day_before():
    assert read_terms("2/29 net 30").discounts == (("2/29", 0.02, 29),)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("2% 10, 1% 20, net 45", ["2/10", "1/20"]),
        ("1,50/14 net 30", ["1.5/14"]),
        ("2/10 net 30 EOM", ["2/10"]),
        ("2/0 EOM net 30", ["2/0"]),
        ("2% 10th prox net 60", ["2/10"]),
        ("2% EOM, net 60", ["2/EOM"]),
        ("3% Skonto bei Vorkasse, 30 Tage netto", ["3/advance"]),
    ],
)
def test_offer_names(text, names):
    assert [discount.name for discount in read_terms(text, 10).discounts] == names


@pytest.mark.parametrize(
    "text", ["50% 30 days, net 60", "30/60 net 90", "5/10/15", "2% 10 days, balance 30 days", "50% advance, net 30"]
)
def test_a_refusal_shows_how_to_write_each_reading(text):
    as_discount, as_instalments = (read_terms(way, 10) for way in re.findall("“(.*?)”", refusal(text)))
    assert (len(as_discount.discounts), len(as_discount.payments)) == (1, 1)
    assert not as_instalments.discounts
    assert len(as_instalments.payments) > 1


def test_an_advance_needs_a_lead_time():
    assert "lead_time_days" in refusal("Prepaid")
    assert read_terms("Prepaid", 0).payments == ((1, 0),)
    assert read_terms("5 days before delivery").payments == ((1, -5),)


def test_a_payment_before_shipment_says_which_day_it_was_given():
    terms = read_terms("30% deposit, 70% before shipment", 20)
    assert [payment.days for payment in terms.payments] == [-20, -20]
    assert [warning.code for warning in terms.warnings] == ["payment_day_assumed"]


def test_month_ends_warn_only_without_a_date():
    assert [warning.code for warning in read_terms("net 30 EOM").warnings] == ["end_of_month_terms"]
    assert read_terms("net 30 EOM", None, date(2027, 3, 10)).warnings == ()
    assert read_terms("2 months").warnings == ()


@pytest.mark.parametrize("delivery", [None, date(2027, 3, 10)])
def test_2_10_eom_names_its_other_reading(delivery):
    (warning,) = read_terms("2/10 EOM", None, delivery).warnings
    assert "10 days after the month's end" in warning.message
    assert "2/10 net 30 EOM" in warning.message


@pytest.mark.parametrize(
    ("text", "delivery", "due"),
    [
        ("EOM", "2027-02-10", "2027-02-28"),
        ("EOM", "2028-02-29", "2028-02-29"),
        ("net 30 EOM", "2027-01-05", "2027-03-02"),
        ("1 month", "2027-01-31", "2027-02-28"),
        ("End of Following Month", "2027-02-03", "2027-03-31"),
        ("1 month after end of month", "2027-02-03", "2027-03-31"),
        ("10 Days after End of Next Month", "2027-12-31", "2028-02-10"),
        ("20th of the following month", "2027-03-05", "2027-04-20"),
        ("31st prox", "2027-01-31", "2027-02-28"),
        ("90 days, on the 10th", "2027-01-05", "2027-05-10"),
        ("45 jours fin de mois", "2027-03-20", "2027-05-31"),
        ("fin de mois 45 jours", "2027-03-20", "2027-05-15"),
        ("30 gg DFFM", "2027-03-01", "2027-04-30"),
        ("CM+30D", "2027-04-02", "2027-05-30"),
    ],
)
def test_a_delivery_date_brings_in_the_calendar(text, delivery, due):
    start, end = date.fromisoformat(delivery), date.fromisoformat(due)
    assert read_terms(text, None, start).payments == ((1, (end - start).days),)


def test_a_discount_never_outlasts_the_bill():
    terms = read_terms("2/10 EOM", None, date(2027, 3, 28))
    assert (terms.payments[0].days, terms.discounts[0].days) == (3, 3)


def test_the_end_of_the_calendar_is_refused():
    assert "outside the calendar" in refusal("2 months", None, date.max)


def test_the_parser_is_loaded_only_for_terms():
    code = "import sys, lotwise.terms.text; sys.exit('lark' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_closing_prox_may_be_meant_for_the_discount_too():
    terms = read_terms("2/10 net 30 prox")
    assert [discount.days for discount in terms.discounts] == [10]
    assert "“2/10 prox net 30 prox”" in terms.warnings[0].message
    assert "also mean" not in read_terms("2/10 net 10th prox").warnings[0].message
