"""When an order is paid for."""

from typing import NamedTuple


class Instalment(NamedTuple):
    share: float  # of the order's value
    days: float  # after delivery; below 0 is an advance


def paid_after(days: float) -> tuple[Instalment, ...]:
    """A credit period is one payment of the whole."""
    return (Instalment(1.0, days),)
