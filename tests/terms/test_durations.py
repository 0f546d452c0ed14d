from datetime import date, timedelta
from statistics import mean

import pytest

from lotwise.terms.durations import calendar_days, duration_days, mean_days, read_formula


@pytest.mark.parametrize(
    ("text", "days"),
    [
        *[("10D", 10), ("2W", 14), ("<1M>", 30), ("1Y", 365), ("1Q", 91), ("1M+2W", 44), ("1W - 1D", 6), ("5T", 5)],
        *[("3 days", 3), ("1.5 weeks", 10.5), ("6 Monate", 182), ("2 días", 2), ("2 años", 730)],
    ],
)
def test_durations(text, days):
    assert duration_days(text) == days


@pytest.mark.parametrize("text", ["", "10", "CM+5D", "D10", "2 kg", "500 g", "1J", "1M2", "1,5 Wochen", "+", "1D+"])
def test_what_has_no_one_length(text):
    assert duration_days(text) is None


@pytest.mark.parametrize(
    ("formula", "reached"),
    [
        ("CW", "2027-05-23"),
        ("-CW", "2027-05-17"),
        ("CM+10D", "2027-06-10"),
        ("-CM+1M", "2027-06-01"),
        ("CQ+1M+20D", "2027-08-19"),
        ("-CQ", "2027-04-01"),
        ("CY", "2027-12-31"),
        ("D15", "2027-06-15"),
        ("D20", "2027-05-20"),
        ("WD2", "2027-05-25"),
        ("WD4", "2027-05-20"),
    ],
)
def test_formulas_from_a_tuesday(formula, reached):
    start = date(2027, 5, 18)
    assert start + timedelta(calendar_days(read_formula(formula), start)) == date.fromisoformat(reached)


@pytest.mark.parametrize("formula", ["CM", "CW", "CQ", "CY", "2M", "CM+D10", "1M+CM+10D", "D20", "WD3", "-CM+2M"])
def test_the_mean_is_the_mean_over_the_calendar(formula):
    steps = read_formula(formula)
    over_four_years = mean(calendar_days(steps, date(2027, 1, 1) + timedelta(day)) for day in range(1461))
    assert mean_days(steps) == pytest.approx(over_four_years, abs=1)
