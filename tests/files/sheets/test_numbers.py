import pytest

from lotwise.files.sheets.numbers import BadCell, Notation, read_amount

COMMA = Notation(",", True)


@pytest.mark.parametrize(
    ("text", "amount"), [("3-", (-3, "")), ("1.200,50-", (-1200.5, "")), ("5,-", (5, "")), ("1.200,- €", (1200, "€"))]
)
def test_a_closing_dash_is_a_minus_unless_it_stands_for_the_cents(text, amount):
    assert read_amount(text, COMMA) == amount


def test_a_range_is_no_number():
    with pytest.raises(BadCell):
        read_amount("3-5", COMMA)
