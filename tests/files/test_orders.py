"""The columnar path that makes tables must give exactly what solving row by row gives."""

import csv
import io
import random

import pytest

from lotwise.files.entries import entries_at
from lotwise.files.options import Options
from lotwise.files.orders import order_of, orders_of
from lotwise.files.reading import read_rows
from lotwise.runtime.settings import Settings
from tests.files.items import as_text, solved, written
from tests.support import ROOT

# The usual cells of each column, then rare ones that draw an error or a warning.
CELLS = {
    "id": (["a", "b"], ["", "x" * 201]),
    "demand_rate": ([1300, 52000, 96.5], [0.01, -1, "x", 1e15]),
    "unit_cost": ([0.75, 12], ["", 0]),
    "ordering_cost": ([8, 45, ""], [1e-9]),
    "holding_rate": ([0.1, 0.3], [1.5, 25, 0]),
    "holding_cost": ([0.1, 0.2], [99]),
    "shortage_cost": ([0, 5, 7], [-1]),
    "lost_sale_cost": ([0], [1, 2]),
    "credit_period_days": ([0, "", 30, 45], [0.5]),
    "payment_terms": ([""], ["2/10 net 30", "EOM", "soon"]),
    "order_multiple": ([0, 24, 0.1], [1e9]),
    "shelf_life_days": ([0, 21, 90], [0.5]),
    "demand_slope": ([-10, 10], [-1e6]),
    "lead_time_days": ([3, 50], [0, "", 1e6]),
    "current_order_quantity": ([100, 520], [0, -1, 1e14]),
    "model": ([""], ["quadratic_demand"]),
}


@pytest.mark.parametrize(
    "defaults", [{}, {"ordering_cost": "20", "current_order_quantity": "50", "inflation_rate": "0.6"}]
)
def test_both_paths_agree(defaults):
    rng = random.Random(1)
    lines = [[rng.choice(cells[rng.random() < 0.03]) for cells in CELLS.values()] for _ in range(3000)]
    rows = read_rows(as_text([list(CELLS), *lines]).encode(), Options(defaults), Settings())
    orders = orders_of(rows)
    assert orders == [order_of(entry) for entry in entries_at(rows, range(3000))]
    assert {order.status for order in orders} == {"optimal", "horizon_limited", "invalid", "infeasible"}


def test_rows_keep_their_place_across_chunks():
    header, *lines = (ROOT / "examples/grocery.csv").read_text().splitlines()
    text = "\n".join([header, *lines * 800, "bad"])
    table = list(csv.DictReader(io.StringIO(written(text, "csv").decode())))
    assert [int(row["row"]) for row in table] == list(range(2, 9603))
    assert [row["description"] for row in table[:-1]] == [line.split(",")[1] for line in lines] * 800
    assert [(e["index"], "error" in e) for e in solved(text)["results"]] == [(n, n == 9600) for n in range(9601)]
