"""An item list from rows to orders."""

import csv
import io
import random

import pytest

from lotwise import LotwiseError
from lotwise.orders import items
from tests.files.lists import SETTINGS, as_text, read, solved, written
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
    "payment_terms": ([""], ["2/10 net 30", "EOM", "soon", "50% in advance, 50% net 30"]),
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
def test_rows_alike_are_validated_once_and_become_what_each_would_alone(defaults, monkeypatch):
    rng = random.Random(1)
    lines = [[rng.choice(cells[rng.random() < 0.03]) for cells in CELLS.values()] for _ in range(3000)]
    rows = read(as_text([list(CELLS), *lines]), defaults=defaults)
    readable = [position for position in range(3000) if position not in rows.faults]
    item_at, validated = items.item_at, []
    monkeypatch.setattr(items, "item_at", lambda *where: validated.append(where[1]) or item_at(*where))
    together = list(map(essence, items.items_at(rows, readable, SETTINGS)))
    assert together == [essence(item_at(rows, position, SETTINGS)) for position in readable]
    assert len(set(validated)) < 2000
    assert 300 < sum(isinstance(item, str) for item in together) < 2000


def essence(item):
    return item.message if isinstance(item, LotwiseError) else (item.values, item.deals, item.notices)


def test_rows_keep_their_place_across_chunks():
    header, *lines = (ROOT / "examples/grocery.csv").read_text().splitlines()
    text = "\n".join([header, *lines * 800, "bad"])
    table = list(csv.DictReader(io.StringIO(written(text, "csv").decode())))
    assert [int(row["row"]) for row in table] == list(range(2, 9603))
    assert [row["description"] for row in table[:-1]] == [line.split(",")[1] for line in lines] * 800
    assert [(e["index"], "error" in e) for e in solved(text)["results"]] == [(n, n == 9600) for n in range(9601)]
