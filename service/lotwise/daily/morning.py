"""An item's stock and open orders as the lots of a given morning, with what had to be assumed."""

from dataclasses import dataclass, field
from math import floor, inf, isfinite

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.daily.items import Lot, OpenOrder

from ..errors import did_you_mean, invalid, printable
from .dates import spoken
from .items import Item
from .solver.records import OPENING
from .solver.simulation import Morning
from .wording import amount, days_of

ASSUMED_AGE = 3  # days, or half of a shorter shelf life
NEVER_EXPIRES = 36_500  # days ahead


@dataclass
class Intake:
    """The lots so far, each as OPENING has it, and the quantities that need a word."""

    lots: list[tuple[float, int, float, int]] = field(default_factory=list)
    negative: float = 0.0
    expired: float = 0.0
    undated: float = 0.0
    outlasting: float = 0.0  # dated later than the shelf life allows
    overdue: float = 0.0


def deal_named(item: Item, name: str | None, field: str) -> int:
    names = [deal.name for deal in item.deals]
    if name not in names:
        hint = did_you_mean(printable(name), [known for known in names if known]) or "leave it out for the list terms"
        raise invalid(field, f"is not one of the item's offers; {hint}")
    return names.index(name)


def assumed_age(shelf_life: float) -> int:
    return int(min((shelf_life - 1) / 2, ASSUMED_AGE))


def age_and_life(lot: Lot, shelf_life: float, today: int) -> tuple[int, float]:
    """A lot's own date counts for more than the item's shelf life."""
    if lot.expires is None:
        return assumed_age(shelf_life) if lot.age_days is None else floor(lot.age_days), shelf_life
    days_left = lot.expires.toordinal() - today + 1
    age = max(int(shelf_life) - days_left, 0) if isfinite(shelf_life) else ASSUMED_AGE
    return age, age + days_left if days_left < NEVER_EXPIRES else inf


def take_stock(intake: Intake, lot: Lot, deal: int, shelf_life: float, today: int) -> None:
    age, life = age_and_life(lot, shelf_life, today)
    if lot.quantity <= 0:
        intake.negative += lot.quantity
    elif age >= life:
        intake.expired += lot.quantity
    else:
        intake.lots.append((lot.quantity, -age, life, deal))
        intake.undated += lot.quantity * (lot.age_days is None and lot.expires is None)
        intake.outlasting += lot.quantity * (life > shelf_life)


def take_order(intake: Intake, order: OpenOrder, deal: int, shelf_life: float, today: int) -> None:
    arrival = order.due.toordinal() - today
    if order.quantity:
        intake.lots.append((order.quantity, arrival if arrival >= 0 else 1, shelf_life, deal))
        intake.overdue += order.quantity * (arrival < 0)


def remarks_on(intake: Intake, shelf_life: float, today: int) -> list[Notice]:
    remarks = {
        "negative_stock": intake.negative and f"Stock of {amount(intake.negative)} is counted as 0; count the shelf.",
        "expired_stock": intake.expired
        and f"Stock of {amount(intake.expired)} is past its last day of sale, and is not counted; write it off.",
        "assumed_age": intake.undated
        and f"Stock of {amount(intake.undated)} has no age_days or expires, and is assumed to be "
        f"{days_of(assumed_age(shelf_life))} old.",
        "long_dated_stock": intake.outlasting
        and f"Stock of {amount(intake.outlasting)} expires later than a new delivery would. Its own date is used; "
        "check shelf_life_days.",
        "overdue_order": intake.overdue
        and f"Open orders for {amount(intake.overdue)} are overdue, and are expected tomorrow, {spoken(today + 1)}; "
        "remove any that will not come.",
    }
    return [Notice(code=code, message=message) for code, message in remarks.items() if isinstance(message, str)]


def morning_of(item: Item, today: int) -> tuple[Morning, list[Notice]]:
    request, shelf_life, intake = item.request, item.economics.goods.shelf_life, Intake()
    for index, lot in enumerate(request.stock):
        take_stock(intake, lot, deal_named(item, lot.offer, f"stock.{index}.offer"), shelf_life, today)
    for index, order in enumerate(request.open_orders):
        take_order(intake, order, deal_named(item, order.offer, f"open_orders.{index}.offer"), shelf_life, today)
    lots = np.sort(np.array(intake.lots, OPENING), order=["arrival", "life", "deal"])
    return Morning(lots, request.backorders), remarks_on(intake, shelf_life, today)
