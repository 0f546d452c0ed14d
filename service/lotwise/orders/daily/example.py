"""The example shop: an invented grocer that has ordered by a min/max rule for sixty weeks.

The page loads these files from here, and `python -m lotwise.orders.daily.example examples/shop` writes them out.
"""

import csv
import io
import math
import random
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...files.items.rows.weekdays import WEEK

SEED = 7
MORNING = date(2026, 3, 2)  # a Monday
DAYS = [MORNING - timedelta(ago) for ago in range(420, 0, -1)]
CLOSED = (date(2025, 12, 25), date(2026, 1, 1))
WEEKDAY_FACTORS = (0.85, 0.8, 0.9, 1.0, 1.25, 1.45, 0.75)
DAILY_NOISE = 0.18  # the spread of a day's mean, on top of random arrivals
PROMOTED, PROMOTION_FACTOR = "YOG-500", 2
PROMOTIONS = ((date(2025, 10, 9), date(2025, 10, 11)), (date(2026, 3, 5), date(2026, 3, 7)))


class Supplier(NamedTuple):
    id: str
    lead_time_days: int
    order_weekdays: str
    payment_terms: str
    ordering_cost: float
    min_order_value: float | None
    free_freight_from: float | None


class Goods(NamedTuple):
    id: str
    name: str
    supplier: Supplier
    unit_cost: float
    selling_price: float
    shelf_life_days: int | None
    case_size: int
    reorder_point: int
    order_up_to: int
    daily_mean: float
    summer_lift: float = 0.0


DAIRY = Supplier("DAIRY", 1, "mon wed fri", "net 14", 12, 100, None)
BAKERY = Supplier("BAKERY", 1, " ".join(WEEK), "net 7", 0, None, None)
PRODUCE = Supplier("PRODUCE", 1, "mon thu", "30 days end of month", 15, None, 250)
WHOLESALE = Supplier("WHOLESALE", 4, "mon", "2/10 net 30", 25, 300, None)
GOODS = (
    Goods("MILK-1L", "Whole milk 1 l", DAIRY, 0.62, 0.99, 8, 12, 260, 380, 62),
    Goods("YOG-500", "Plain yoghurt 500 g", DAIRY, 0.85, 1.49, 14, 6, 60, 110, 15, 0.2),
    Goods("CREAM-200", "Cream 200 ml", DAIRY, 0.7, 1.19, 7, 10, 30, 50, 6),
    Goods("BREAD-RYE", "Rye loaf", BAKERY, 1.4, 2.9, 2, 4, 56, 64, 24),
    Goods("CROISSANT", "Butter croissant", BAKERY, 0.45, 1.2, 2, 10, 90, 110, 40),
    Goods("STRAWB-400", "Strawberries 400 g", PRODUCE, 1.9, 3.49, 5, 8, 60, 88, 14, 0.4),
    Goods("LETTUCE", "Lettuce", PRODUCE, 0.55, 1.09, 6, 12, 70, 108, 17, 0.25),
    Goods("PASTA-500", "Spaghetti 500 g", WHOLESALE, 0.58, 1.15, None, 24, 200, 400, 16),
    Goods("COFFEE-250", "Ground coffee 250 g", WHOLESALE, 2.6, 4.49, 270, 12, 80, 160, 7),
    Goods("SAFFRON", "Saffron 1 g", WHOLESALE, 3.1, 5.99, None, 6, 4, 12, 0.2),
)


@dataclass
class Books:
    """One item's sales so far, its lots by their day of delivery, and its orders by their due day."""

    sales: list[tuple[date, int, bool]] = field(default_factory=list)
    lots: dict[date, int] = field(default_factory=dict)
    on_order: dict[date, int] = field(default_factory=dict)


def demand_on(day: date, goods: Goods, chance: random.Random) -> int:
    season = 1 - goods.summer_lift * math.cos(2 * math.pi * (day.timetuple().tm_yday - 15) / 365)
    is_promoted = goods.id == PROMOTED and any(first <= day <= last for first, last in PROMOTIONS)
    mean = goods.daily_mean * WEEKDAY_FACTORS[day.weekday()] * season * (PROMOTION_FACTOR if is_promoted else 1)
    time_left, customers = mean * chance.lognormvariate(0, DAILY_NOISE), 0
    while (time_left := time_left - chance.expovariate(1)) > 0:
        customers += 1
    return customers


def open_up(books: Books, goods: Goods, day: date) -> None:
    life = goods.shelf_life_days or math.inf
    books.lots = {since: left for since, left in books.lots.items() if left and (day - since).days < life}
    if day in books.on_order:
        books.lots[day] = books.on_order.pop(day)


def trade(goods: Goods, chance: random.Random) -> Books:
    books = Books(lots={DAYS[0]: goods.order_up_to // 2})
    for day in DAYS:
        open_up(books, goods, day)
        position = sum(books.lots.values()) + sum(books.on_order.values())
        if WEEK[day.weekday()] in goods.supplier.order_weekdays and position <= goods.reorder_point:
            cases = math.ceil((goods.order_up_to - position) / goods.case_size)
            books.on_order[day + timedelta(goods.supplier.lead_time_days)] = cases * goods.case_size
        if day not in CLOSED:
            wanted = demand = demand_on(day, goods, chance)
            for since, left in books.lots.items():
                books.lots[since], wanted = max(left - wanted, 0), max(wanted - left, 0)
            books.sales.append((day, demand - wanted, wanted > 0))
    books.lots = {since: left for since, left in books.lots.items() if left}
    return books


def as_csv(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header.split(), *rows])
    return text.getvalue().encode()


def item_list() -> bytes:
    header = (
        "id name supplier unit_cost selling_price holding_rate interest_charged_rate shelf_life_days "
        "purchase_unit purchase_factor current_reorder_point current_order_up_to"
    )
    rows = [
        (
            *(goods.id, goods.name, goods.supplier.id, goods.unit_cost, goods.selling_price, "20%", "8%"),
            *(goods.shelf_life_days, "case", goods.case_size, goods.reorder_point, goods.order_up_to),
        )
        for goods in GOODS
    ]
    return as_csv(header, rows)


def calendar() -> bytes:
    rows = [
        *((day, None, "closed", None, None, None, None) for day in (*CLOSED, date(2026, 4, 3))),
        *((first, last, "promotion", PROMOTED, None, None, PROMOTION_FACTOR) for first, last in PROMOTIONS),
        (date(2026, 3, 3), None, "booked", "CROISSANT", None, 60, None),
        (date(2026, 4, 3), date(2026, 4, 6), "no delivery", None, WHOLESALE.id, None, None),
    ]
    return as_csv("date until type id supplier quantity factor", rows)


@cache
def example_files() -> dict[str, bytes]:
    """By the field of /plan/file that takes each."""
    chance = random.Random(SEED)
    traded = [(goods, trade(goods, chance)) for goods in GOODS]
    sales = [
        (day, goods.id, sold, "yes" if sold_out else "")
        for goods, books in traded
        for day, sold, sold_out in books.sales
        if sold or sold_out
    ]
    open_orders = [(goods.id, size, "each", due) for goods, books in traded for due, size in books.on_order.items()]
    stock: list[tuple[str, int, date | None]] = [
        (goods.id, left, since)
        for goods, books in traded
        for since, left in books.lots.items()
        if (MORNING - since).days < (goods.shelf_life_days or math.inf)
    ]
    stock += [(goods.id, 0, None) for goods in GOODS if all(line[0] != goods.id for line in stock)]
    return {
        "items": item_list(),
        "sales": as_csv("date id quantity sold_out", sorted(sales)),
        "stock": as_csv("id quantity received", stock),
        "open_orders": as_csv("id quantity unit due", open_orders),
        "suppliers": as_csv(" ".join(Supplier._fields), (DAIRY, BAKERY, PRODUCE, WHOLESALE)),
        "calendar": calendar(),
    }


if __name__ == "__main__":
    for kind, content in example_files().items():
        Path(sys.argv[1], f"{kind}.csv").write_bytes(content)
