"""How much each lane orders, under an ERP's rule or under the cover rule.

The cover rule stands in for /plan's own later orders. It lays the lots end to end along the expected demand, oldest
first, each until it is used up or expires. What reaches past the delivery is the stock to count on. The rule orders
when that would not last until the next possible delivery, and then enough for `extra_days` more. Where waiting is
cheap, it first lets a `backlog` build up.

Where customers take the newest stock, each delivery condemns what is left of the last one. The rhythm rule differs in
projecting the newest lots as sold first, and in a trust that may exceed 1: stock on its last day is a reason to wait.
"""

import numpy as np

from .compiled import inline
from .lots import lot_at
from .rates import unspoilt_share
from .records import LANES, Kind, Record, Records, Shop

NOTHING = -np.inf  # a need that orders nothing, where a need of 0 would be raised to the minimum order
SLOW_DAY = 0.65  # of the expected demand. Leftovers come from the slow days, which a mean would hide


@inline
def need_under_rule(shop: Shop, policy: Record) -> None:
    shelf, point, amount = shop.shelf, policy.reorder_point, policy.amount
    trigger = point + shop.goods.slack
    level, at_least = (amount, 0.0) if policy.kind == Kind.MIN_MAX else (point, amount)
    for lane in range(LANES):
        position = shelf.stock[lane] + shelf.on_order[lane] - shelf.backorders[lane]
        shelf.order[lane] = max(level - position, at_least) if position <= trigger else NOTHING


@inline
def demand_before(calendar: Records, moment: float) -> float:
    """The expected demand from day 0 until then. The last week's pace holds past the calendar's end."""
    last = len(calendar) - 1
    if moment >= last:
        week = min(last, 7)
        pace = (calendar[last].demand_before - calendar[last - week].demand_before) / max(week, 1)
        return calendar[last].demand_before + pace * min(moment - last, 1e6)  # type: ignore[no-any-return]
    day = int(moment)
    before = calendar[day].demand_before
    return before + (moment - day) * (calendar[day + 1].demand_before - before)  # type: ignore[no-any-return]


@inline
def share_left_to_sell(shop: Shop, age: int, days: int) -> float:
    """Of a lot that is sold evenly over these days. The night halfway stands for all, since it is only a guide."""
    nightly = unspoilt_share(shop, age + days // 2)
    return 1.0 if nightly == 1 else nightly**days


@inline
def lay_out_lots(shop: Shop, calendar: Records, today: int) -> None:
    """Set `shelf.reach`: how far along the expected demand the lots go that come before the next possible delivery."""
    shelf, goods, day = shop.shelf, shop.goods, calendar[today]
    so_far = day.demand_before
    for lane in range(LANES):
        shelf.reach[lane] = so_far - shelf.backorders[lane]
    for position in range(shelf.lots):
        lot = lot_at(shop, position)
        if lot.arrival >= day.next_due:
            break
        on_sale = max(lot.arrival, today)
        # Demand that comes before a lot is lost to it, unless customers wait.
        start = NOTHING if goods.waits or lot.arrival <= today else demand_before(calendar, on_sale)
        end = demand_before(calendar, max(lot.arrival + lot.life, today))
        lasting = share_left_to_sell(shop, on_sale - lot.arrival, max(day.due - on_sale, 0))
        for lane in range(LANES):
            reach = max(shelf.reach[lane], start)
            shelf.reach[lane] = max(min(reach + lasting * lot.quantity[lane], end), reach)


@inline
def count_oldest_first(shop: Shop, policy: Record, calendar: Records, today: int) -> None:
    shelf, day, trust = shop.shelf, calendar[today], policy.trust
    lay_out_lots(shop, calendar, today)
    at_delivery = demand_before(calendar, day.due)
    for lane in range(LANES):
        left = shelf.reach[lane] - at_delivery
        shelf.counted[lane] = min(left, trust * left)


@inline
def count_newest_first(shop: Shop, policy: Record, calendar: Records, today: int) -> None:
    """Going back in time from the delivery, each lot serves the demand of its days that newer lots leave over."""
    shelf, day = shop.shelf, calendar[today]
    for lane in range(LANES):
        shelf.reach[lane], shelf.counted[lane] = 0.0, -shelf.backorders[lane]
    later = demand_before(calendar, day.due)
    for position in range(shelf.lots - 1, -1, -1):
        lot = lot_at(shop, position)
        days_left = lot.arrival + lot.life - day.due
        if lot.arrival >= day.next_due or days_left <= 0:
            continue
        earlier = min(demand_before(calendar, max(lot.arrival, today)), later)
        demand, later = SLOW_DAY * (later - earlier), earlier
        trust = policy.last_day_trust if days_left <= 1 else policy.trust
        for lane in range(LANES):
            wanted = shelf.reach[lane] + demand
            sold = min(lot.quantity[lane], wanted)
            shelf.reach[lane] = wanted - sold
            shelf.counted[lane] += trust * (lot.quantity[lane] - sold)


@inline
def need_under_cover(shop: Shop, policy: Record, calendar: Records, today: int) -> None:
    shelf, day = shop.shelf, calendar[today]
    if policy.kind == Kind.RHYTHM:
        count_newest_first(shop, policy, calendar, today)
    else:
        count_oldest_first(shop, policy, calendar, today)
    expiry = day.due + shop.goods.shelf_life
    until = min(day.next_due, expiry)
    at_delivery, safety_stock = demand_before(calendar, day.due), policy.safety * day.spread
    until_next = demand_before(calendar, until) - at_delivery
    covered = demand_before(calendar, min(until + policy.extra_days, expiry + policy.extra_days / 2)) - at_delivery
    has_use = shop.goods.waits or until_next > 0
    trigger = until_next + safety_stock - policy.backlog - shop.goods.slack if has_use else NOTHING
    level = covered + safety_stock
    floor = NOTHING if shop.goods.waits or today == day.due else 0.0  # sales lost before the delivery stay lost
    loses = 1.0 if floor == 0 else 0.0  # those who wait from before still take their part of the delivery
    for lane in range(LANES):
        owed = loses * max(shelf.backorders[lane] - shelf.on_order[lane], 0.0)
        need = level - max(shelf.counted[lane], floor) + owed
        shelf.order[lane] = need if (shelf.counted[lane] < trigger) & (need > 0) else NOTHING


@inline
def round_order(shop: Shop, deal: Record) -> None:
    """Each need is raised to the minimum order, then to a whole pack, and then cut to the maximum."""
    shelf, goods, least = shop.shelf, shop.goods, deal.least
    pack, most, slack = goods.pack, goods.most, goods.slack
    packs_per_unit = 1 / pack if pack else 0.0
    for lane in range(LANES):
        need = shelf.order[lane]
        raised = max(need, least)
        packed = np.ceil((raised - slack) * packs_per_unit) * pack if pack else raised
        shelf.order[lane] = min(packed, most) if need > NOTHING and raised > slack else 0.0


@inline
def decide_order(shop: Shop, policy: Record, calendar: Records, today: int) -> int:
    """Set `shelf.order`, and return the deal to buy it under."""
    if today == 0 and policy.first_order >= 0:
        for lane in range(LANES):
            shop.shelf.order[lane] = policy.first_order
        return policy.first_deal  # type: ignore[no-any-return]
    if policy.kind == Kind.MIN_MAX or policy.kind == Kind.FIXED_QUANTITY:
        need_under_rule(shop, policy)
    else:
        need_under_cover(shop, policy, calendar, today)
    round_order(shop, shop.deals[policy.deal])
    return policy.deal  # type: ignore[no-any-return]
