"""The steps of one day, as docs/daily.md lists them. Each adds what it costs, weighted, to the lanes' running cost."""

from .compiled import inline
from .lots import add_lot, lot_at, pool_lots, remove_lot
from .rates import interest_charged, interest_earned, surviving_share
from .records import LANES, Floats, Record, Records, Shop


@inline
def open_shop(shop: Shop, opening: Records, backorders: float) -> None:
    """The first morning, the same in every lane. Stock is taken in as the deliveries that it once was."""
    shelf = shop.shelf
    shelf.lots = shelf.delivered = 0
    for position in range(len(shop.slots)):
        shop.slots[position] = position
    in_all = 0.0
    for given in opening:
        lot = add_lot(shop, given.arrival, given.life, given.deal)
        in_all += given.quantity
        for lane in range(LANES):
            lot.quantity[lane] = given.quantity
    for lane in range(LANES):
        shelf.stock[lane] = shelf.cost[lane] = shelf.shortfall[lane] = 0.0
        shelf.on_order[lane] = in_all
        shelf.backorders[lane] = backorders


@inline
def is_delivery_due(shop: Shop, today: int) -> bool:
    shelf = shop.shelf
    return shelf.delivered < shelf.lots and lot_at(shop, shelf.delivered).arrival <= today  # type: ignore[no-any-return]


@inline
def receive_next(shop: Shop, weight: float) -> None:
    """Backorders are filled first, and earn no interest."""
    shelf = shop.shelf
    lot = lot_at(shop, shelf.delivered)
    saving = weight * shop.deals[lot.deal].saving
    for lane in range(LANES):
        arrived = lot.quantity[lane]
        filled = min(arrived, shelf.backorders[lane])
        lot.quantity[lane] = arrived - filled
        shelf.backorders[lane] -= filled
        shelf.on_order[lane] -= arrived
        shelf.stock[lane] += arrived - filled
        shelf.cost[lane] -= saving * filled
    shelf.delivered += 1


@inline
def place_order(shop: Shop, deal_index: int, day: Record) -> None:
    """Send off `shelf.order`."""
    shelf, deal = shop.shelf, shop.deals[deal_index]
    is_ordering = False
    for lane in range(LANES):
        is_ordering |= shelf.order[lane] > 0
    if not is_ordering:
        return
    lot = add_lot(shop, day.due, shop.goods.shelf_life, deal_index)
    per_order, per_unit = day.order_weight * deal.ordering_cost, day.order_weight * deal.advance_interest
    for lane in range(LANES):
        quantity = shelf.order[lane]
        lot.quantity[lane] = quantity
        shelf.on_order[lane] += quantity
        shelf.cost[lane] += per_order * (quantity > 0) + per_unit * quantity


@inline
def serve_from(shop: Shop, lot: Record, today: int, weight: float) -> bool:
    """Whether any lane still has demand to serve."""
    shelf, deal = shop.shelf, shop.deals[lot.deal]
    gain = weight * (deal.saving + interest_earned(deal, today - lot.arrival))
    is_wanting = False
    for lane in range(LANES):
        held, wanted = lot.quantity[lane], shelf.unserved[lane]
        sold = min(held, wanted)
        lot.quantity[lane] = held - sold
        shelf.unserved[lane] = wanted - sold
        shelf.cost[lane] -= gain * sold
        is_wanting |= wanted > held
    return is_wanting


@inline
def sell(shop: Shop, demand: Floats, today: int, day: Record) -> None:
    """Some customers take the newest stock, and the rest the oldest. What is missing waits or is lost."""
    shelf, goods = shop.shelf, shop.goods
    choosy, weight = goods.freshest_first_share, day.weight
    for lane in range(LANES):
        shelf.unserved[lane] = choosy * demand[lane]
    if choosy > 0:
        for position in range(shelf.delivered - 1, -1, -1):
            if not serve_from(shop, lot_at(shop, position), today, weight):
                break
    if choosy < 1:
        for lane in range(LANES):
            shelf.unserved[lane] += demand[lane] - choosy * demand[lane]
        for position in range(shelf.delivered):
            if not serve_from(shop, lot_at(shop, position), today, weight):
                break
    waits, slack = goods.waits, goods.slack
    lost_cost, waiting_cost = weight * goods.lost_cost, weight * goods.waiting_cost
    for lane in range(LANES):
        missing = shelf.unserved[lane] if shelf.unserved[lane] > slack else 0.0
        shelf.unserved[lane] = missing
        shelf.backorders[lane] += waits * missing
        shelf.shortfall[lane] += weight * missing
        shelf.cost[lane] += lost_cost * missing + waiting_cost * shelf.backorders[lane]


@inline
def keep_overnight(shop: Shop, lot: Record, today: int, weight: float) -> bool:
    """Whether any lane still has some of the lot in the morning."""
    shelf, deal, age = shop.shelf, shop.deals[lot.deal], today - lot.arrival
    surviving, slack = surviving_share(shop, lot, age), shop.goods.slack
    if_spoiled = deal.unit_cost * (1 - shop.goods.salvage_fraction)
    if_kept = deal.holding + interest_charged(deal, age)
    per_unit = weight * ((1 - surviving) * if_spoiled + surviving * if_kept)
    is_left = False
    for lane in range(LANES):
        left = lot.quantity[lane]
        kept = left * surviving
        lot.quantity[lane] = kept
        shelf.stock[lane] += kept
        shelf.cost[lane] += per_unit * left
        is_left |= kept > slack
    return is_left


@inline
def close_day(shop: Shop, today: int, weight: float) -> None:
    shelf = shop.shelf
    for lane in range(LANES):
        shelf.stock[lane] = 0.0
    for position in range(shelf.delivered - 1, -1, -1):
        if not keep_overnight(shop, lot_at(shop, position), today, weight):
            remove_lot(shop, position)
    pool_lots(shop, today + 1)
