from datetime import date, datetime

import pytest

from lotwise import LotwiseError
from lotwise.files.daily.dates import order_shown, read_date
from lotwise.files.sheets.numbers import BadCell


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-04", "2026/3/4", "20260304", "2026-03-04T23:30:00+01:00", "2026-03-04 00:00:00", "2026年3月4日"),
        *("4.3.2026", "04/03/26", "04-03-2026 9:05", "4. 3. 2026", "Wed 04/03/2026", "46085", 46085.5, 20260304.0),
        *("4 March 2026", "04-Mar-26", "March 4, 2026", "Mar 4th 2026", "Wednesday, March 4, 2026", "4. März 2026"),
        *("Wed, 4 Mar 2026 10:00:00 GMT", "4 de marzo de 2026", "Mar 4, 2026, 9:05 AM", datetime(2026, 3, 4, 23)),
        "04MAR2026",
    ],
)
def test_spellings_of_one_day(cell):
    assert read_date(cell, "day-first") == date(2026, 3, 4)


@pytest.mark.parametrize("cell", ["soon", "2026-02-30", "4/3", "12", "03/14/2026", "4 Ju 2026", "1e9", "Mar 26"])
def test_what_is_no_date(cell):
    with pytest.raises(BadCell):
        read_date(cell, "day-first")


@pytest.mark.parametrize("cell", ["", "False", "0001-01-01", "1753-01-01"])
def test_what_erps_write_for_no_date(cell):
    assert read_date(cell, None) is None


def test_a_year_in_the_place_of_the_day_is_caught():
    with pytest.raises(LotwiseError, match="two-digit year"):
        order_shown([f"26-03-{day:02}" for day in range(1, 20)])


def test_dates_that_a_spreadsheet_half_converted_are_caught():
    with pytest.raises(LotwiseError, match="swapped"):
        order_shown([datetime(2026, 11, 3), datetime(2026, 12, 3), "13/03/2026", "14/03/2026"])
