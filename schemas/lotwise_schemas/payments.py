"""Instalments and advances, as a request gives them."""

from typing import Annotated

from pydantic import AfterValidator, Field

from .base import Request, fault
from .fields import UNDER_A_DAY
from .numbers import Number

MAX_PAYMENTS = 36
SHARES_MAY_MISS = 0.001

# fmt: off
Share = Annotated[float, Number(
    "Share", "share of the order's value", "The part of the order that this payment settles.",
    low=1e-6, high=1, too_high="write it as a fraction: 30% is 0.3", example=0.5, share=True)]
DaysAfterDelivery = Annotated[float, Number(
    "Due", "days after delivery", "When this part is paid. Below 0 is an advance.",
    low=-3650, high=1825, example=30)]
CustomerCreditDays = Annotated[float, Number(
    "Customer credit", "days", "N: customers pay this long after a sale.",
    high=1825, symbol="N", example=14, unusual=UNDER_A_DAY)]
OrderingCostOrZero = Annotated[float, Number(
    "Ordering cost", "money per order", "The fixed cost of placing and receiving one order. It may be 0.",
    symbol="A", example=6, common=True)]
# fmt: on


class Payment(Request):
    """One instalment."""

    share: Share
    days: DaysAfterDelivery


def check_shares(payments: list[Payment]) -> list[Payment]:
    total = sum(payment.share for payment in payments)
    if round(abs(total - 1), 12) > SHARES_MAY_MISS:
        raise fault("", f"has shares that sum to {total:.6g}; they must sum to 1")
    return payments


Payments = Annotated[
    list[Payment],
    Field(
        min_length=1,
        max_length=MAX_PAYMENTS,
        description="Instalments, in place of a credit period or payment_terms. The shares sum to 1.",
    ),
    AfterValidator(check_shares),
]
