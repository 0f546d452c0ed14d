"""Tryton's supplier lines in stock units. The figures are worked by hand."""

from decimal import Decimal
from fractions import Fraction

import pytest

from lotwise.erp.tryton.articles import Article
from lotwise.erp.tryton.measures import Currency, unit_of
from lotwise.erp.tryton.sourcing import sourcing_of
from lotwise.erp.tryton.vendors import Party, Price, Vendor

EURO = Currency(1, "EUR", Decimal(1))


def unit(factor, digits):
    sizes = {"factor": round(factor, 12), "rate": round(1 / factor, 12), "rounding": 10.0**-digits, "digits": digits}
    return unit_of({"id": 1, "symbol": "x", **sizes})


PIECE, KILOGRAM = unit(1.0, 0), unit(1.0, 2)


def vendor(*prices, name="Mill", minimum=0, multiple=None, currency=EURO):
    lines = tuple(Price(Fraction(quantity), Fraction(price)) for quantity, price in prices)
    party = Party(1, name, None, None, None, None)
    return Vendor(1, party, currency, lines, Fraction(minimum), multiple and Fraction(multiple), 2)


def sourced(*vendors, stock=PIECE, purchase=PIECE):
    return sourcing_of(Article(1, 1, "A", "A", False, stock, purchase, 2.0, 1, None, ()), vendors, EURO)


def codes(sourcing):
    return [warning.code for warning in sourcing.warnings]


@pytest.mark.parametrize(
    ("stock", "purchase", "multiple", "pack"),
    [
        pytest.param(PIECE, unit(12.0, 0), None, 12, id="whole cases"),
        pytest.param(PIECE, unit(12.0, 0), "5", 60, id="layers of five cases"),
        pytest.param(PIECE, unit(12.0, 0), "1.5", 36, id="a multiple that the unit cannot hold"),
        pytest.param(PIECE, unit(12.0, 2), None, 3, id="hundredths of a dozen"),
        pytest.param(unit(12.0, 0), PIECE, None, 1, id="stocked in cases and bought in pieces"),
        pytest.param(unit(1 / 12, 0), PIECE, None, 12, id="a unit known by its rate"),
        pytest.param(KILOGRAM, unit(0.001, 0), "250", 0.25, id="grams"),
        pytest.param(unit(0.001, 0), unit(0.45359237, 0), None, 453.59237, id="pounds, stocked in whole grams"),
    ],
)
def test_the_pack(stock, purchase, multiple, pack):
    assert sourced(vendor((0, 6), multiple=multiple), stock=stock, purchase=purchase).source.multiple == pack


def test_breaks_are_in_whole_packs_and_those_below_the_minimum_merge():
    found = sourced(vendor((0, 24), (3, 18), (9, 12), minimum=3, multiple=2), purchase=unit(12.0, 0))
    assert (found.source.minimum, found.source.unit_cost, found.source.breaks) == (48, 1.5, ((120, 1),))
    assert codes(found) == []


@pytest.mark.parametrize(
    ("prices", "minimum", "unit_cost", "code"),
    [
        ([(50, 2)], 50, 2, "minimum_assumed"),
        ([(100, 1), (0, 2)], 1, 2, "price_hidden"),
        ([(0, 2), (100, 3)], 1, 2, "price_rises"),
    ],
)
def test_an_odd_price_list_gets_a_warning(prices, minimum, unit_cost, code):
    found = sourced(vendor(*prices))
    assert (found.source.minimum, found.source.unit_cost, found.source.breaks) == (minimum, unit_cost, ())
    assert codes(found) == [code]


def test_a_supplier_that_cannot_be_priced_is_passed_over():
    unusable = vendor(name="A"), vendor((0, 0), name="B"), vendor((0, 1), name="C", currency=Currency(2, "JPY", None))
    found = sourced(*unusable, vendor((0, 5), name="D"), vendor((0, 1), name="E"))
    assert (found.source.supplier, codes(found)) == ("D", ["one_supplier_used"])
    assert "A has no price" in sourced(*unusable).problem


def test_two_lines_of_one_supplier_are_no_choice_of_suppliers():
    found = sourced(vendor((0, 4)), vendor((0, 5)))
    assert (found.source.unit_cost, codes(found)) == (4, [])
