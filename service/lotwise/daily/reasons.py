"""Why an item's order is what it is, in one sentence."""

from dataclasses import dataclass

import numpy as np

from ..errors import printable
from .dates import spoken
from .search.lookahead import Lookahead
from .search.rollout import Order
from .solver.records import NO_ORDER, Records
from .wording import about, amount, days_of

LIKELY = 0.5
A_FEW = 2
WORTH_A_WORD = 0.25  # the share of demand that is missed, or of stock that spoils


@dataclass(frozen=True)
class Situation:
    ahead: Lookahead
    order: Order
    outlook: Records  # the coming days' books, with this order placed

    def on(self, day: int) -> str:
        return spoken(self.ahead.today + day)

    def demand(self, first: int, end: int) -> float:
        return float(self.ahead.forecast.distributions.expected[first:end].sum())

    def units(self, quantity: float) -> str:
        """An estimate, in whole units if the goods are counted and there are a few."""
        return about(round(quantity) if not self.ahead.forecast.digits and quantity >= A_FEW else quantity)

    def sales(self, first: int, end: int) -> str:
        booked = float(self.ahead.item.sources.booked(self.ahead.today + first, end - first).sum())
        return f"about {self.units(self.demand(first, end))} should sell" + f" ({amount(booked)} booked)" * (booked > 0)

    @property
    def next_order_day(self) -> int | None:
        """By which another order is more likely than not."""
        likely = np.flatnonzero(np.cumsum(self.outlook["orders"][1:]) >= LIKELY)
        return int(likely[0]) + 1 if len(likely) else None

    @property
    def next_delivery(self) -> int | None:
        """That of the next order, if it is likely and comes after today's."""
        due, next_order = self.ahead.due, self.next_order_day
        return int(due[next_order]) if next_order is not None and due[next_order] > due[0] else None

    @property
    def holdings(self) -> str:
        lots = self.ahead.morning.lots
        on_hand, coming = (
            float(lots["quantity"][which].sum()) for which in (lots["arrival"] <= 0, lots["arrival"] > 0)
        )
        parts = [f"{about(on_hand)} on hand"] * (on_hand > 0) + [f"{about(coming)} on order"] * (coming > 0)
        return " and ".join(parts)

    def net_stock_before(self, day: int) -> float:
        if day:
            return float(self.outlook["stock"][day - 1] - self.outlook["backorders"][day - 1])
        lots = self.ahead.morning.lots
        return float(lots["quantity"][lots["arrival"] <= 0].sum()) - self.ahead.morning.backorders


def left_at_delivery(situation: Situation, due: int) -> str:
    left = situation.net_stock_before(due)
    if not due:
        there = f"{about(abs(left))} {'is' if about(abs(left)) == '1' else 'are'} {'on hand' if left > 0 else 'owed'}"
        return there if left else "nothing is on hand"
    if not left:
        return "nothing will be left by then"
    if abs(left) <= situation.ahead.pace.mean / 50:
        return "next to nothing will be left by then"
    spoiling = min(float(situation.outlook["waste"][due]), left)
    if left > 0 and spoiling > WORTH_A_WORD * left:
        return f"about {situation.units(left)} will be left by then but {situation.units(spoiling)} will spoil that day"
    return f"about {situation.units(abs(left))} will be {'left' if left > 0 else 'owed'} by then"


def need_after_delivery(situation: Situation, due: int) -> str:
    ahead = situation.ahead
    if (next_due := situation.next_delivery) is not None:
        return f"{situation.sales(due, next_due)} before the next delivery, likely on {situation.on(next_due)}"
    sellable = ahead.forecast.distributions.expected[due : due + ahead.pace.life]
    for_sale = situation.order.quantity + situation.net_stock_before(due)
    if not sellable.any() or for_sale <= 0:
        return "no more demand is expected" if for_sale >= 0 else "it goes to those who wait"
    days = min(int(np.searchsorted(np.cumsum(sellable), for_sale)) + 1, len(sellable))
    return f"{situation.sales(due, due + days)} {'on that day' if days == 1 else f'in the {days_of(days)} from then'}"


def is_safety_stock(situation: Situation) -> bool:
    """Whether ordinary demand would be met without today's order, until the next one arrives."""
    due, next_due = int(situation.ahead.due[0]), situation.next_delivery
    if next_due is None:
        return False
    left, spoiling = situation.net_stock_before(due), float(situation.outlook["waste"][due:next_due].sum())
    return left >= situation.demand(due, next_due) > 0 and spoiling <= WORTH_A_WORD * left


def limit_met(situation: Situation) -> str:
    economics, (quantity, deal) = situation.ahead.economics, situation.order
    least = float(economics.deals["least"][deal])
    if quantity >= economics.goods.most - economics.goods.slack:
        return ", the most allowed,"
    return ", the least allowed," if least > economics.goods.pack and quantity <= least + economics.goods.slack else ""


def why_order(situation: Situation) -> str:
    due, name = int(situation.ahead.due[0]), situation.ahead.item.deals[situation.order.deal].name
    what = f"{amount(situation.order.quantity)}{limit_met(situation)}"
    under = "" if name is None else f" under the offer “{printable(name)}”"
    when = situation.on(due) if due else "today"
    left, need = left_at_delivery(situation, due), need_after_delivery(situation, due)
    return f"Order {what}{under} to arrive {when}: {left}, and {need}"


def why_not(situation: Situation) -> str:
    ahead = situation.ahead
    order_days = np.flatnonzero(ahead.due != NO_ORDER)
    if order_days[0]:
        return f"today is not an order day, and the next one is {situation.on(int(order_days[0]))}"
    due, next_due = int(ahead.due[0]), int(ahead.due[order_days[1]])
    if not situation.demand(due, len(ahead.due)):
        return "no demand is expected"
    if next_due == due:
        return f"an order on {situation.on(int(order_days[1]))} would arrive on the same day, {situation.on(due)}"
    demand, missed = situation.demand(due, next_due), float(situation.outlook["shortfall"][due:next_due].sum())
    if not demand:
        quiet = f"between {situation.on(due)} and" if situation.demand(0, due) else "before"
        return f"no demand is expected {quiet} {situation.on(next_due)}, and a later order arrives by then"
    if missed > WORTH_A_WORD * demand or not situation.holdings:
        loss = f"about {situation.units(missed)} will be missed before {situation.on(next_due)}"
        return f"{loss}, but an order would cost more"
    next_order = situation.next_order_day
    if next_order is None:
        return f"the {situation.holdings} should be enough at about {about(ahead.pace.mean)} a day"
    return f"the {situation.holdings} should be enough, and the next order is likely on {situation.on(next_order)}"


def reason_for(situation: Situation, supplier_note: str = "") -> str:
    """`supplier_note` says how the supplier's order changed this line. For no order, it is the whole reason."""
    if situation.order.quantity:
        note = supplier_note or ("it is safety stock, in case more sells" if is_safety_stock(situation) else "")
        return f"{why_order(situation)}{note and '; '}{note}."
    return f"No order today: {supplier_note or why_not(situation)}."
