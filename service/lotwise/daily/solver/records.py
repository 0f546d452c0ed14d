"""What the compiled shelf takes and gives. Days count from 0, the first morning, and money is per day.

Demand paths are simulated in blocks of LANES, side by side: whatever differs between paths is a row of LANES numbers,
and each step is a loop over such rows with no branch, which the compiler turns into vector instructions.
"""

from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Record: TypeAlias = Any  # one element of a structured array, whose fields compiled code reads as attributes
Records: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

LANES = 64
CACHE_LINE = 64  # bytes. A vector that straddles two lines takes twice as long to load
MAX_INSTALMENTS = 36
NO_ORDER = -1  # in place of a due day

REAL, WHOLE, ROW = np.float64, np.int64, (np.float64, LANES)


def aligned(fields: list[tuple[str, Any]]) -> np.dtype[Any]:
    """A record padded to whole cache lines."""
    spare = -np.dtype(fields).itemsize % CACHE_LINE
    return np.dtype([*fields, ("padding", np.uint8, spare or CACHE_LINE)], align=True)


def aligned_empty(count: int, dtype: np.dtype[Any]) -> Records:
    memory = np.empty(count * dtype.itemsize + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + count * dtype.itemsize].view(dtype)


class Goods(NamedTuple):
    """What holds for an item under any deal."""

    lost_cost: float  # of a unit that is not served; 0 where it waits
    waiting_cost: float  # of a unit that waits overnight
    waits: float  # 1 if missing units wait, 0 if they are lost
    freshest_first_share: float
    salvage_fraction: float
    shelf_life: float  # whole days, or infinity
    ageless_from: float  # from this age on, getting older changes nothing about a lot
    pack: float  # 0 where any quantity can be ordered
    most: float  # the largest order, in whole packs
    slack: float = 0.0  # a quantity too small to be anything but rounding error


GOODS = np.dtype([(name, REAL) for name in Goods._fields], align=True)

# One way to buy the item. Rates are for one unit and one day.
DEAL = np.dtype(
    [
        ("unit_cost", REAL),
        ("ordering_cost", REAL),
        ("least", REAL),  # the smallest order, in whole packs
        ("holding", REAL),
        ("saving", REAL),  # against the list price
        ("advance_interest", REAL),  # in all, for paying before delivery
        ("charged", REAL),  # interest on stock that is paid for
        ("earned", REAL),  # interest on a sale that is not
        ("instalments", WHOLE),
        ("shares", REAL, MAX_INSTALMENTS),
        ("periods", REAL, MAX_INSTALMENTS),  # days of credit, less the customers', earliest first
    ],
    align=True,
)

# A lot on the shelf or on its way on the first morning. Stock of age a arrived on day −a.
# Its life is the shelf life, unless it bears a date of its own.
OPENING = np.dtype([("quantity", REAL), ("arrival", WHOLE), ("life", REAL), ("deal", WHOLE)], align=True)

DAY = np.dtype(
    [
        ("due", WHOLE),  # the day on which this day's order arrives, or NO_ORDER
        ("next_due", WHOLE),  # the day on which the next order after it could arrive
        ("demand_before", REAL),  # expected, from day 0 until this morning
        ("spread", REAL),  # the standard deviation of demand from this morning until next_due
        ("weight", REAL),  # how much this day's costs and shortfall count
        ("order_weight", REAL),  # how much the costs of placing this day's order count
    ],
    align=True,
)


class Kind(IntEnum):
    MIN_MAX = 0
    FIXED_QUANTITY = 1
    COVER = 2  # these two are described in ordering.py
    RHYTHM = 3


class Policy(NamedTuple):
    """A way of ordering. The order of day 0 may be given, and then the rule takes over."""

    kind: Kind
    deal: int
    reorder_point: float = 0.0
    amount: float = 0.0  # the level to order up to, or the fixed quantity
    safety: float = 0.0  # standard deviations of demand to cover
    extra_days: float = 0.0  # days to cover beyond the next possible delivery
    trust: float = 1.0  # how much of the stock expected at the delivery to count on
    last_day_trust: float = 1.0  # likewise, of stock that then has one day left
    backlog: float = 0.0  # units that may be owed before it orders
    first_order: float = NO_ORDER
    first_deal: int = 0


POLICY = np.dtype(
    [(name, REAL if kind is float else WHOLE) for name, kind in Policy.__annotations__.items()], align=True
)

LOT = aligned(
    [
        ("quantity", ROW),
        ("arrival", WHOLE),
        ("life", REAL),
        ("span", WHOLE),  # how many days of deliveries were pooled in it
        ("deal", WHOLE),
        ("noted", REAL),  # its quantity over all lanes, when the books last looked
        ("deliveries", REAL),  # over all lanes; 0 once the books have seen payment fall due
    ]
)

SHELF = aligned(
    [
        ("stock", ROW),
        ("on_order", ROW),
        ("backorders", ROW),
        ("order", ROW),  # today's
        ("unserved", ROW),  # of today's demand
        ("reach", ROW),  # working space for ordering.py
        ("counted", ROW),  # the stock that the cover rule counts on
        ("cost", ROW),  # weighted, so far
        ("shortfall", ROW),  # likewise
        ("lots", WHOLE),  # in all
        ("delivered", WHOLE),  # how many of them are on the shelf
        ("max_lots", WHOLE),  # on the shelf, before neighbours in age are pooled
    ]
)

COSTS = (
    "ordering",
    "holding",
    "deterioration",
    "salvage",
    "shortage",
    "lost_sales",
    "interest_charged",
    "interest_earned",
    "purchase_saving",
)
COUNTS = (
    "demand",
    "shortfall",
    "waste",
    "stock",
    "backorders",
    "orders",
    "ordered",
    "deliveries",
    "delivered",
    "net_stock_at_deliveries",
    "lots_outlasting_credit",
)
# One day's books, summed over the paths.
ENTRY = np.dtype([(name, REAL) for name in (*COSTS, *COUNTS)], align=True)


class Shop(NamedTuple):
    """An item and its shelf, as the compiled functions pass them on."""

    goods: Record
    deals: Records
    survival: Floats  # by age: the share of a lot that lasts the night. The last entry holds from then on
    shelf: Record
    lots: Records
    slots: Integers  # places in `lots`: those in use, by arrival, and then the free ones
