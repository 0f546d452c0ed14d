"""One item's books under one policy, day by day, on the replayed demand."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lotwise_schemas.daily.items import CurrentRule

from ..forecast.history import History
from ..items import Item
from ..search.calendars import plain_calendar
from ..search.lookahead import Lookahead, look_ahead
from ..search.rollout import Order
from ..solver.records import ENTRY, Flags, Integers, Kind, Policy, Records
from ..solver.simulation import ROUNDING_ERROR, Economics, Morning, Simulation, one_path
from .demand import Replayed

LIST_TERMS = 0


class Books(NamedTuple):
    ledger: Records  # of ENTRY
    deals: Integers  # of each day's order

    def order_values(self, item: Item) -> Records:
        return self.ledger["ordered"] * item.economics.deals["unit_cost"][self.deals]  # type: ignore[no-any-return]


def sold_out_days(ledger: Records, economics: Economics) -> Flags:
    """A shop sees that its shelf is empty, not who came after. Where customers wait, it sees them all."""
    emptied: Flags = ledger["stock"] + ledger["waste"] <= economics.at_scale(1.0).goods.slack * (1 + ledger["demand"])
    return emptied & (not economics.goods.waits)


def policy_of(rule: CurrentRule) -> Policy:
    if rule.order_up_to is not None:
        return Policy(Kind.MIN_MAX, LIST_TERMS, rule.reorder_point, rule.order_up_to)
    return Policy(Kind.FIXED_QUANTITY, LIST_TERMS, rule.reorder_point, rule.order_quantity or 0.0)


def replay_rule(item: Item, replayed: Replayed, morning: Morning, policy: Policy) -> Books:
    days = len(replayed.demand)
    economics = item.economics.at_scale(max(abs(policy.reorder_point), abs(policy.amount)))
    calendar = plain_calendar(item.schedule.due_days(replayed.start, days), np.ones(days))
    ledger, _ = Simulation(economics, morning, calendar, days).audit(policy, one_path(replayed.demand))
    return Books(ledger, np.full(days, policy.deal))


@dataclass
class PlanReplay:
    """A shop that asks /plan each morning. It knows the history before the start, and then what it sold itself."""

    item: Item
    replayed: Replayed
    morning: Morning
    books: Books
    day: int = 0

    @classmethod
    def starting(cls, item: Item, replayed: Replayed, morning: Morning) -> "PlanReplay":
        days = len(replayed.demand)
        return cls(item, replayed, morning, Books(np.zeros(days, ENTRY), np.zeros(days, np.int64)))

    @property
    def is_over(self) -> bool:
        return self.day == len(self.replayed.demand)

    @property
    def today(self) -> int:
        return self.replayed.start + self.day

    @property
    def can_order(self) -> bool:
        return self.item.schedule.is_order_day(self.today)

    def own_history(self) -> History:
        before, past, economics = self.replayed.before, self.books.ledger[: self.day], self.item.economics
        demand = self.replayed.demand[: self.day]
        sales = demand if economics.goods.waits else demand - past["shortfall"]
        sales = np.where(sales > ROUNDING_ERROR * demand, sales, 0.0)  # a shelf that stood empty sold nothing at all
        sold_out = sold_out_days(past, economics)
        return History(before.first, np.append(before.sales, sales), np.append(before.sold_out, sold_out))

    def look_ahead(self) -> Lookahead:
        return look_ahead(self.item.with_history(self.own_history()), self.today, self.morning)

    def live_day(self, order: Order) -> None:
        demand = self.replayed.demand[self.day : self.day + 1]
        economics = self.item.economics.at_scale(float(self.morning.lots["quantity"].sum()) + order.quantity)
        calendar = plain_calendar(self.item.schedule.due_days(self.today, 1), np.ones(1))
        simulation = Simulation(economics, self.morning, calendar, 1)
        policy = Policy(Kind.MIN_MAX, order.deal, first_order=order.quantity, first_deal=order.deal)
        ledger, _ = simulation.audit(policy, one_path(demand))
        self.books.ledger[self.day], self.books.deals[self.day] = ledger[0], order.deal
        self.morning = simulation.morning_after()
        self.day += 1
