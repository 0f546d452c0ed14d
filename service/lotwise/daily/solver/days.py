"""Run policies through the days of each block of demand paths."""

from typing import NamedTuple

from ...runtime.jit import jit
from . import books
from .compiled import inline
from .ordering import decide_order
from .records import LANES, NO_ORDER, Floats, Integers, Record, Records, Shop
from .shelf import close_day, is_delivery_due, open_shop, place_order, receive_next, sell


class Run(NamedTuple):
    """What a policy is run through."""

    opening: Records
    backorders: float
    calendar: Records
    demand: Floats  # by block, day and lane
    days: int
    ledger: Records  # empty where no books are kept


@inline
def take_deliveries(shop: Shop, today: int, weight: float, ledger: Records) -> None:
    while is_delivery_due(shop, today):
        if len(ledger):
            books.note_delivery(shop, today, ledger[today])
        receive_next(shop, weight)


@inline
def run_day(shop: Shop, policy: Record, calendar: Records, today: int, demand: Floats, ledger: Records) -> None:
    day, keeps_books = calendar[today], len(ledger) > 0
    take_deliveries(shop, today, day.weight, ledger)
    if day.due != NO_ORDER:
        deal = decide_order(shop, policy, calendar, today)
        if keeps_books:
            books.note_order(shop, deal, ledger[today])
        place_order(shop, deal, day)
        take_deliveries(shop, today, day.weight, ledger)  # with no lead time, the order arrives at once
    if keeps_books:
        books.note_stock(shop)
    sell(shop, demand, today, day)
    if keeps_books:
        books.note_sales(shop, demand, today, ledger[today])
    close_day(shop, today, day.weight)


@jit
def run_block(shop: Shop, run: Run, policy: Record, block: int) -> None:
    open_shop(shop, run.opening, run.backorders)
    for today in range(run.days):
        run_day(shop, policy, run.calendar, today, run.demand[block, today], run.ledger)


def simulate(
    goods: Records,
    deals: Records,
    survival: Floats,
    shelf: Records,
    lots: Records,
    slots: Integers,
    opening: Records,
    backorders: float,
    calendar: Records,
    demand: Floats,
    days: int,
    ledger: Records,
    policies: Records,
    costs: Floats,
    shortfalls: Floats,
) -> None:
    """Fill `costs` and `shortfalls`, by policy and path."""
    shop = Shop(goods[0], deals, survival, shelf[0], lots, slots)
    run = Run(opening, backorders, calendar, demand, days, ledger)
    for block in range(len(demand)):
        for index in range(len(policies)):
            run_block(shop, run, policies[index], block)
            for lane in range(LANES):
                costs[index, block * LANES + lane] = shop.shelf.cost[lane]
                shortfalls[index, block * LANES + lane] = shop.shelf.shortfall[lane]
