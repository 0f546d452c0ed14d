"""What goes into the kernel and what comes out, as NumPy records and as typed rows. Times are in years.

An item's record is not declared here: the caller derives it from the parameters, and the kernel reads it by name.
"""

from collections.abc import Iterable
from enum import IntEnum
from functools import partial
from itertools import starmap
from math import inf, nan
from struct import Struct
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Record: TypeAlias = Any  # one element of a record array, inside compiled code
Records: TypeAlias = NDArray[np.void]
Row = TypeVar("Row", bound=tuple[Any, ...])

LONGEST_CYCLE = 100.0
SHORTEST_CYCLE = 1e-30
FLOAT_STEP = 1e-15  # a relative change of a few floats, the least that arithmetic can be trusted to show
COST_NOISE = 1e-13  # two costs that differ by less than this share are told apart only by rounding
ON_LIMIT = 1e-9  # a policy this close to a limit or a quantity is on it; answers are promised to 1e-8
MAX_DUE_DATES = 64

EITHER_CASE, DUE_BEFORE, DUE_AFTER = 0, 1, 2  # credit_case
UNTIL_STOCKOUT = 1  # interest_earned_until; 0 is until the due date

# Bit i of a result's `constraints` stands for CONSTRAINTS[i].
CONSTRAINTS = (
    "credit_case",
    "order_multiple",
    "min_order_quantity",
    "max_order_quantity",
    "shelf_life_days",
    "min_cycle_days",
    "max_cycle_days",
)
CREDIT_CASE, MULTIPLE, MIN_QUANTITY, MAX_QUANTITY, SHELF_LIFE, MIN_CYCLE, MAX_CYCLE = range(len(CONSTRAINTS))


class Status(IntEnum):
    """Those before INFEASIBLE carry a policy."""

    OPTIMAL = 0
    AT_HORIZON = 1
    AT_DEMAND_END = 2
    LAST_PACK = 3  # the last whole pack before either
    INFEASIBLE = 4
    NEGATIVE_DEMAND = 5
    UNBOUNDED = 6  # more stock keeps earning more, past what a float holds
    UNRESOLVED = 7  # the optimum is too short or too steep to compute


NO_POLICY = int(Status.INFEASIBLE)  # the first status without one, as a plain number, which NumPy compares quickly


class OfferRow(NamedTuple):
    """One way to buy an item. The list terms are an offer that changes nothing."""

    unit_cost: float  # NaN: the list unit cost, less the discount
    discount: float
    ordering_cost: float  # NaN: the item's
    min_order_quantity: float
    first_payment: int  # its payments are payments[first_payment : first_payment + payment_count], earliest first
    payment_count: int  # 0: one payment, after the item's credit period


class PaymentRow(NamedTuple):
    share: float
    time: float  # after delivery; below 0 is an advance


class GivenPolicy(NamedTuple):
    """A policy to price: a cycle or a quantity, and the other NaN."""

    cycle: float = nan
    quantity: float = nan
    stockout: float = nan  # NaN: there is no shortage


class Result(NamedTuple):
    """An item's policy and what it costs, or by `status` why there is none."""

    status: int = Status.OPTIMAL
    constraints: int = 0  # the bits of those that bind or, if infeasible, of those in conflict
    horizon: float = 0.0  # the longest cycle considered
    offer: int = 0  # among the item's own
    due: float = 0.0  # M of the last payment, which divides the credit cases
    credit_case: int = EITHER_CASE
    reorder_point: float = 0.0

    cycle_time: float = 0.0
    stockout_time: float = 0.0
    order_quantity: float = 0.0
    total_cost: float = 0.0

    # Money per year.
    ordering: float = 0.0
    holding: float = 0.0
    deterioration: float = 0.0
    salvage: float = 0.0
    shortage: float = 0.0
    lost_sales: float = 0.0
    interest_charged: float = 0.0
    interest_earned: float = 0.0
    purchase_saving: float = 0.0
    margin: float = 0.0

    # Units per cycle.
    max_stock: float = 0.0
    backordered: float = 0.0
    deteriorated: float = 0.0
    lost: float = 0.0
    sold: float = 0.0

    # The best policy of each credit case. An infinite cost means that the case has none.
    before_cycle_time: float = 0.0
    before_stockout_time: float = 0.0
    before_order_quantity: float = 0.0
    before_total_cost: float = inf
    after_cycle_time: float = 0.0
    after_stockout_time: float = 0.0
    after_order_quantity: float = 0.0
    after_total_cost: float = inf

    @property
    def has_policy(self) -> bool:
        return self.status < NO_POLICY


class OfferResult(NamedTuple):
    """The best policy under one offer."""

    status: int
    order_quantity: float
    cycle_time: float
    total_cost: float


class Layout(Generic[Row]):
    """Moves between the rows of a NamedTuple of floats and ints, and a record array with the same fields."""

    def __init__(self, row_type: type[Row]) -> None:
        codes = {name: "q" if kind is int else "d" for name, kind in row_type.__annotations__.items()}
        self.make_row = partial(tuple.__new__, row_type)  # as `_make` does, without a Python call for each row
        self.dtype = np.dtype([(name, "i8" if code == "q" else "f8") for name, code in codes.items()])
        self.struct = Struct("".join(codes.values()))

    def pack(self, rows: Iterable[Row]) -> bytes:
        return b"".join(starmap(self.struct.pack, rows))

    def records(self, rows: Iterable[Row]) -> Records:
        return np.frombuffer(bytearray(self.pack(rows)), self.dtype)

    def rows(self, records: Records) -> list[Row]:
        return list(map(self.make_row, self.struct.iter_unpack(records.tobytes())))


OFFERS = Layout(OfferRow)
PAYMENTS = Layout(PaymentRow)
POLICIES = Layout(GivenPolicy)
RESULTS = Layout(Result)
OFFER_RESULTS = Layout(OfferResult)
