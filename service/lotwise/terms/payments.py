"""When an order is paid for."""

from collections.abc import Sequence
from math import fsum
from typing import NamedTuple

from lotwise_schemas.payments import Payment


class Instalment(NamedTuple):
    share: float  # of the order's value
    days: float  # after delivery; below 0 is an advance


def paid_after(days: float) -> tuple[Instalment, ...]:
    """A credit period is one payment of the whole."""
    return (Instalment(1.0, days),)


def instalments_of(payments: Sequence[Payment]) -> tuple[Instalment, ...]:
    """Earliest first, with the shares scaled to sum to 1."""
    total = fsum(payment.share for payment in payments)
    earliest_first = sorted(payments, key=lambda payment: (payment.days, payment.share))
    return tuple(Instalment(payment.share / total, payment.days) for payment in earliest_first)
