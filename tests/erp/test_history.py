from datetime import date, timedelta

import pytest

from lotwise.erp.history import Kind, Lot, Movement, history_of

START = date(2026, 3, 2)


def day(offset):
    return START + timedelta(days=offset)


def came(offset, quantity, lot=None, kind=Kind.DELIVERY):
    return Movement(day(offset), quantity, kind, lot)


def sold(offset, quantity, lot=None):
    return Movement(day(offset), -quantity, Kind.SALE, lot)


def binned(offset, quantity, lot=None):
    return Movement(day(offset), -quantity, Kind.CORRECTION, lot)


def history(*movements, days=5, morning=None):
    return history_of(movements, START, day(days if morning is None else morning), day(days))


def shelf(found):
    return [(parcel.quantity, parcel.delivered, parcel.expires) for parcel in found.shelf.parcels]


def test_only_sales_and_returns_are_demand():
    others = [binned(1, 2), came(1, -3), came(2, -4, kind=Kind.TRANSFER), came(2, 9, kind=Kind.CORRECTION)]
    found = history(came(0, 50), sold(0, 5), sold(0, 1), sold(3, 7), came(3, 2, kind=Kind.SALE), *others)
    assert (found.start, found.sales, found.sent_elsewhere) == (START, (6, 0, 0, 5, 0), 4)
    assert sum(quantity for quantity, *_ in shelf(found)) == 39


def test_the_history_starts_when_the_product_does():
    found = history(came(3, 10), sold(4, 1))
    assert (found.start, found.sales, found.sold_out) == (day(3), (0, 1), ())
    assert history().sales == ()


SHORT, LONG = Lot(1, day(1)), Lot(2, day(9))


@pytest.mark.parametrize(
    ("movements", "sold_out"),
    [
        pytest.param([came(0, 10), sold(1, 10), came(3, 10)], [1, 2], id="until the next delivery"),
        pytest.param([came(0, 0.1), came(0, 0.2), sold(1, 0.3), came(2, 1)], [1], id="in fractions"),
        pytest.param([came(0, 10), sold(1, 6), binned(1, 4), came(2, 5)], [], id="leftovers thrown away"),
        pytest.param([came(0, 10), binned(1, 10), came(2, 5)], [1], id="a count finds nothing"),
        pytest.param([came(0, 10, SHORT), sold(0, 1, SHORT), came(4, 5, LONG)], [2, 3], id="only expired stock"),
        pytest.param(
            [came(0, 10, SHORT), came(2, 5, LONG), binned(2, 10, SHORT), sold(2, 5, LONG), came(3, 1)],
            [2],
            id="old stock thrown away, and the new sold out",
        ),
        pytest.param([came(0, 10), sold(1, 12), came(3, 10)], [1, 2], id="the books end a little below 0"),
        pytest.param([sold(offset, 3) for offset in (0, 1, 3)], [], id="deliveries are not recorded"),
    ],
)
def test_sold_out_days(movements, sold_out):
    assert history(*movements).sold_out == tuple(map(day, sold_out))


def test_books_below_zero_are_reported_and_made_good_by_the_next_delivery():
    assert history(sold(0, 3), sold(1, 4)).shelf.overdrawn == 7
    found = history(sold(0, 3), sold(1, 4), came(2, 10))
    assert (found.days_sold_from_nothing, shelf(found)) == (2, [(3, day(2), None)])


def test_stock_without_lots_is_aged_oldest_first():
    assert shelf(history(came(0, 10), came(2, 10), sold(3, 4))) == [(6, day(0), None), (10, day(2), None)]


def test_a_named_lot_is_taken_whatever_its_age():
    found = history(came(0, 10, SHORT), came(0, 10, LONG), sold(1, 4, LONG))
    assert (shelf(found), found.shelf.lots_assumed) == ([(10, day(0), day(1)), (6, day(0), day(9))], False)


def test_with_no_lot_named_a_sale_takes_what_is_in_date_and_a_write_off_what_is_not():
    found = history(came(0, 10, SHORT), came(0, 10, LONG), sold(1, 1), sold(2, 4), binned(3, 2))
    assert (shelf(found), found.shelf.lots_assumed) == ([(7, day(0), day(1)), (6, day(0), day(9))], True)


def test_the_shelf_is_that_of_the_morning():
    movements = came(0, 10), sold(1, 2), sold(2, 1), came(5, 20), sold(5, 3)
    found = history(*movements)
    assert (shelf(found), found.sold_today, len(found.sales)) == ([(7, day(0), None), (20, day(5), None)], 3, 5)
    assert shelf(history(*movements, morning=2)) == [(8, day(0), None)]
