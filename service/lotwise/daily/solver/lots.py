"""The list of lots, oldest first: those on the shelf, then those on their way. All lanes share the list."""

import numpy as np

from .compiled import inline
from .records import LANES, Record, Shop


@inline
def lot_at(shop: Shop, position: int) -> Record:
    return shop.lots[shop.slots[position]]


@inline
def add_lot(shop: Shop, arrival: int, life: float, deal: int) -> Record:
    """A new lot, whose quantity the caller sets."""
    slots, position = shop.slots, shop.shelf.lots
    free = slots[position]
    while position > shop.shelf.delivered and lot_at(shop, position - 1).arrival > arrival:
        slots[position] = slots[position - 1]
        position -= 1
    slots[position] = free
    shop.shelf.lots += 1
    lot = shop.lots[free]
    lot.arrival, lot.life, lot.deal = arrival, life, deal
    lot.span, lot.noted, lot.deliveries = 1, 0.0, 0.0
    return lot


@inline
def remove_lot(shop: Shop, position: int) -> None:
    """Take it off the shelf."""
    slots, shelf = shop.slots, shop.shelf
    freed = slots[position]
    shelf.lots -= 1
    shelf.delivered -= 1
    for later in range(position, shelf.lots):
        slots[later] = slots[later + 1]
    slots[shelf.lots] = freed


@inline
def pool_with_next(shop: Shop, position: int) -> None:
    older, newer = lot_at(shop, position), lot_at(shop, position + 1)
    for lane in range(LANES):
        older.quantity[lane] += newer.quantity[lane]
    span = older.span + newer.span
    older.arrival = round((older.arrival * older.span + newer.arrival * newer.span) / span)
    older.span = span
    older.deliveries += newer.deliveries
    remove_lot(shop, position + 1)


@inline
def are_alike(older: Record, newer: Record) -> bool:
    return older.deal == newer.deal and older.life == newer.life  # type: ignore[no-any-return]


@inline
def closest_pair(shop: Shop) -> int:
    """The position of the lot that is nearest in age to the next one of its kind, or −1."""
    best, smallest_gap = -1, 0
    for position in range(shop.shelf.delivered - 1):
        older, newer = lot_at(shop, position), lot_at(shop, position + 1)
        gap = newer.arrival - older.arrival
        if are_alike(older, newer) and (best < 0 or gap < smallest_gap):
            best, smallest_gap = position, gap
    return best


@inline
def pool_lots(shop: Shop, today: int) -> None:
    """Keep the list short. Lots too old for their age to matter are pooled exactly.

    Goods that keep for months get a delivery in one lane or another on most days. Past `max_lots`, the two lots that
    are closest in age are pooled too, which blurs their ages by a few days.
    """
    shelf = shop.shelf
    while shelf.delivered > 1 and today - lot_at(shop, 1).arrival >= shop.goods.ageless_from:
        if lot_at(shop, 0).life < np.inf or not are_alike(lot_at(shop, 0), lot_at(shop, 1)):
            break
        pool_with_next(shop, 0)
    if shelf.delivered > shelf.max_lots:
        position = closest_pair(shop)
        if position >= 0:
            pool_with_next(shop, position)
