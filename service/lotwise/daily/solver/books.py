"""The itemised books of a day, summed over the lanes.

A search needs only each lane's total, which shelf.py keeps. These functions watch the same steps, for the figures that
an answer reports.
"""

from ...runtime.jit import jit
from .lots import lot_at
from .rates import interest_charged, interest_earned, surviving_share
from .records import LANES, Floats, Record, Shop

QUARTER = LANES // 4


@jit
def total(row: Floats) -> float:
    """Four running sums, which the processor overlaps. The order is fixed, so every machine gets the same digits."""
    first = second = third = fourth = 0.0
    for lane in range(QUARTER):
        first += row[lane]
        second += row[lane + QUARTER]
        third += row[lane + 2 * QUARTER]
        fourth += row[lane + 3 * QUARTER]
    return (first + second) + (third + fourth)


@jit
def lanes_above(row: Floats, least: float) -> int:
    count = 0
    for lane in range(LANES):
        count += row[lane] > least
    return count


@jit
def note_order(shop: Shop, deal_index: int, entry: Record) -> None:
    deal, order = shop.deals[deal_index], shop.shelf.order
    orders, ordered = lanes_above(order, 0.0), total(order)
    entry.orders += orders
    entry.ordered += ordered
    entry.ordering += orders * deal.ordering_cost
    entry.interest_charged += ordered * deal.advance_interest


@jit
def note_delivery(shop: Shop, today: int, entry: Record) -> None:
    """Just before the next lot is received."""
    shelf = shop.shelf
    lot = lot_at(shop, shelf.delivered)
    filled = net_stock = 0.0
    for lane in range(LANES):
        filled += min(lot.quantity[lane], shelf.backorders[lane])
        net_stock += (lot.quantity[lane] > 0) * (shelf.stock[lane] - shelf.backorders[lane])
    entry.purchase_saving -= filled * shop.deals[lot.deal].saving
    if lot.arrival == today:
        lot.deliveries = lanes_above(lot.quantity, 0.0)
        entry.deliveries += lot.deliveries
        entry.delivered += total(lot.quantity)
        entry.net_stock_at_deliveries += net_stock


@jit
def note_stock(shop: Shop) -> None:
    """Just before the day's sales."""
    for position in range(shop.shelf.delivered):
        lot = lot_at(shop, position)
        lot.noted = total(lot.quantity)


@jit
def note_lot(shop: Shop, lot: Record, today: int, entry: Record) -> None:
    deal, age = shop.deals[lot.deal], today - lot.arrival
    left = total(lot.quantity)
    sold, kept = lot.noted - left, left * surviving_share(shop, lot, age)
    spoiled = left - kept
    entry.stock += kept
    entry.waste += spoiled
    entry.purchase_saving -= sold * deal.saving
    entry.interest_earned -= sold * interest_earned(deal, age)
    entry.deterioration += spoiled * deal.unit_cost
    entry.salvage -= spoiled * deal.unit_cost * shop.goods.salvage_fraction
    entry.holding += kept * deal.holding
    entry.interest_charged += kept * interest_charged(deal, age)
    if lot.deliveries and age + 1 >= deal.periods[deal.instalments - 1]:
        lots_in_a_lane = max(lot.deliveries / LANES, 1.0)  # more than one where lots were pooled
        entry.lots_outlasting_credit += lots_in_a_lane * lanes_above(lot.quantity, shop.goods.slack)
        lot.deliveries = 0.0


@jit
def note_sales(shop: Shop, demand: Floats, today: int, entry: Record) -> None:
    """After the day's sales, and before the evening, which it books in advance."""
    shelf, goods = shop.shelf, shop.goods
    missing, waiting = total(shelf.unserved), total(shelf.backorders)
    entry.demand += total(demand)
    entry.shortfall += missing
    entry.backorders += waiting
    entry.lost_sales += missing * goods.lost_cost
    entry.shortage += waiting * goods.waiting_cost
    for position in range(shelf.delivered):
        note_lot(shop, lot_at(shop, position), today, entry)
