"""Daily sales, sold-out days and the lots on the shelf, worked out from one product's stock movements."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

DAY = timedelta(days=1)
DECIMALS = 9  # sums are rounded to these, so that 0.1 + 0.2 − 0.3 leaves an empty shelf


class Kind(Enum):
    SALE = auto()  # to a customer or into production; inwards, a customer's return
    DELIVERY = auto()  # from a supplier or out of production; outwards, a return to the supplier
    TRANSFER = auto()  # between warehouses
    CORRECTION = auto()  # waste, a stock count, or the balance with which the history opens


class Lot(NamedTuple):
    id: int
    expires: date | None  # the last day of sale


class Movement(NamedTuple):
    day: date
    quantity: float  # above 0 into the warehouse, below 0 out of it
    kind: Kind
    lot: Lot | None = None


@dataclass
class Parcel:
    """Stock that came in together."""

    quantity: float
    lot: Lot | None
    delivered: date | None  # unknown for what a count found, or a customer or another warehouse sent

    @property
    def expires(self) -> date | None:
        return self.lot.expires if self.lot else None

    def is_expired(self, day: date) -> bool:
        return self.expires is not None and self.expires < day


@dataclass
class Shelf:
    """Its total is always that of the books. A movement that names no lot takes the stock that came first."""

    parcels: list[Parcel] = field(default_factory=list)
    overdrawn: float = 0.0  # how far the books are below 0
    lots_assumed: bool = False

    def sellable(self, day: date) -> float:
        in_date = sum(parcel.quantity for parcel in self.parcels if not parcel.is_expired(day))
        return round(in_date - self.overdrawn, DECIMALS)

    def receive(self, movement: Movement) -> None:
        repaid = min(self.overdrawn, movement.quantity)
        self.overdrawn = round(self.overdrawn - repaid, DECIMALS)
        if left := round(movement.quantity - repaid, DECIMALS):
            self.parcels.append(Parcel(left, movement.lot, movement.day if movement.kind is Kind.DELIVERY else None))

    def issue(self, movement: Movement) -> None:
        def turn(parcel: Parcel) -> tuple[bool, bool]:
            """The lot that is named goes first. Then a write-off takes what has expired, and a sale what has not."""
            is_named = movement.lot is not None and parcel.lot == movement.lot
            return not is_named, parcel.is_expired(movement.day) != (movement.kind is Kind.CORRECTION)

        wanted = -movement.quantity
        for parcel in sorted(self.parcels, key=turn):
            taken = min(wanted, parcel.quantity)
            parcel.quantity = round(parcel.quantity - taken, DECIMALS)
            wanted = round(wanted - taken, DECIMALS)
            self.lots_assumed |= parcel.expires is not None and parcel.lot != movement.lot
            if not wanted:
                break
        self.parcels = [parcel for parcel in self.parcels if parcel.quantity]
        self.overdrawn += wanted


class Day(NamedTuple):
    day: date
    sold: float
    returned: float
    offered: float  # sellable stock, after the day's deliveries
    written_off: float  # of that stock
    left: float  # of that stock, in the evening

    @property
    def ran_empty(self) -> bool:
        """Where goods were both sold and thrown away, it is taken that what was thrown away was left over."""
        return self.left <= 0 and not (self.sold and self.left + self.written_off > 0)


@dataclass(frozen=True)
class History:
    start: date
    sales: tuple[float, ...]  # net of returns, for each day from start to yesterday
    sold_out: tuple[date, ...]
    sold_today: float
    shelf: Shelf  # on the morning that was asked for, before that day's sales
    deliveries: tuple[Movement, ...]
    sent_elsewhere: float  # to other warehouses
    days_sold_from_nothing: int  # with sales, though the books had no stock

    def days_without_stock(self, last_days: int) -> int:
        """How many of the last days had nothing to sell from morning to night."""
        offsets = ((day - self.start).days for day in self.sold_out)
        return sum(offset >= len(self.sales) - last_days and not self.sales[offset] for offset in offsets)


def is_sold_from_nothing(day: Day) -> bool:
    return day.sold > 0 and day.offered <= 0


def sold_out_days(days: Iterable[Day]) -> list[date]:
    """Sales that go on while the books are below 0 show that the books are wrong, and not that the shelf is empty."""
    found = []
    for ran_empty, group in groupby(days, key=lambda day: day.ran_empty):
        spell = list(group)
        if ran_empty and any(map(is_sold_from_nothing, spell)):
            found += [day.day for day in spell if day.left == 0 and not is_sold_from_nothing(day)]
        elif ran_empty:
            found += [day.day for day in spell]
    return found


def open_up(shelf: Shelf, movements: Sequence[Movement]) -> float:
    """Takes in what came. Gives the quantity that customers returned."""
    inwards = [movement for movement in movements if movement.quantity > 0]
    for movement in inwards:
        shelf.receive(movement)
    return sum(movement.quantity for movement in inwards if movement.kind is Kind.SALE)


def take_out(shelf: Shelf, movements: Sequence[Movement], *kinds: Kind) -> float:
    outwards = [movement for movement in movements if movement.quantity < 0 and movement.kind in kinds]
    for movement in outwards:
        shelf.issue(movement)
    return -sum(movement.quantity for movement in outwards)


def replay(movements: Sequence[Movement], morning: date, today: date) -> tuple[list[Day], Shelf]:
    """Every day up to today, and the shelf of one morning. Movements have no time of day, so sales are put last."""
    by_day = defaultdict(list)
    for movement in movements:
        by_day[movement.day].append(movement)
    days, shelf, that_morning = [], Shelf(), Shelf()
    day = min(by_day, default=today)
    while day <= today:
        moved = by_day.get(day, ())
        returned = open_up(shelf, moved)
        offered = shelf.sellable(day)
        take_out(shelf, moved, Kind.CORRECTION, Kind.DELIVERY, Kind.TRANSFER)
        written_off = offered - shelf.sellable(day)
        if day == morning:
            that_morning = deepcopy(shelf)
        sold = take_out(shelf, moved, Kind.SALE)
        days.append(Day(day, sold, returned, offered, written_off, shelf.sellable(day)))
        day += DAY
    return days, that_morning


def history_of(movements: Sequence[Movement], first_day: date, morning: date, today: date) -> History:
    """The history runs from `first_day` or the product's first movement, whichever is later."""
    replayed, shelf = replay(movements, morning, today)
    *past, current = replayed
    start = max(first_day, replayed[0].day)
    days = [day for day in past if day.day >= start]
    return History(
        start=start,
        sales=tuple(round(day.sold - day.returned, DECIMALS) for day in days),
        sold_out=tuple(sold_out_days(days)),
        sold_today=current.sold,
        shelf=shelf,
        deliveries=tuple(move for move in movements if move.kind is Kind.DELIVERY and move.quantity > 0),
        sent_elsewhere=-sum(move.quantity for move in movements if move.kind is Kind.TRANSFER and move.quantity < 0),
        days_sold_from_nothing=sum(map(is_sold_from_nothing, days)),
    )
