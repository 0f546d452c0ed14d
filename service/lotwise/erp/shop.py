"""One warehouse, as a connector reads it. Quantities are in stock units, and money is in the company's currency."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from lotwise_schemas import Notice

from ..terms.payments import Instalment
from .history import History

# The instalments for a delivery on a given day. Every day has the same shares, in the same order.
PaymentSchedule = Callable[[date], tuple[Instalment, ...]]


class PriceBreak(NamedTuple):
    quantity: float  # the least that earns the price
    unit_cost: float

    @property
    def name(self) -> str:
        """That of its offer."""
        return f"from {figure(self.quantity)}"


@dataclass(frozen=True)
class Source:
    """Whom a product is bought from, and on what terms."""

    supplier: str  # a name that no other supplier has
    unit_cost: float
    breaks: tuple[PriceBreak, ...]  # each is larger and cheaper than the one before
    minimum: float
    multiple: float
    lead_time_days: int | None
    payments: PaymentSchedule | None


class Due(NamedTuple):
    day: date
    quantity: float


@dataclass
class Commitments:
    """What has been ordered or promised, and has not moved yet."""

    open_orders: list[Due] = field(default_factory=list)
    booked: list[Due] = field(default_factory=list)
    backorders: float = 0.0
    warnings: list[Notice] = field(default_factory=list)


class MinMax(NamedTuple):
    """A rule in Lotwise's sense: it orders at the point, as well as below it."""

    reorder_point: float
    order_up_to: float


@dataclass(frozen=True)
class Product:
    code: str
    name: str
    unit: str
    source: Source | None
    selling_price: float | None
    shelf_life_days: int | None
    history: History
    commitments: Commitments
    current_rule: MinMax | None
    warnings: tuple[Notice, ...]
    problem: str = ""  # why it cannot be planned; a product with no source has one


@dataclass(frozen=True)
class Shop:
    today: date
    morning: date  # the day whose stock the histories hold: today, or the start of a backtest
    products: tuple[Product, ...]
    notes: tuple[str, ...]  # on the whole of it


def figure(quantity: float) -> str:
    """For a message."""
    return f"{round(quantity, 6):,.12g}"
