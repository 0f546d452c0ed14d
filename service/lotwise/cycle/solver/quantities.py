"""The order quantities that the minimum, the maximum and the multiple allow."""

from math import inf

import numpy as np

from ...runtime.jit import jit
from .records import Record

SLACK = 1e-14  # so that 0.3 counts as three packs of 0.1
MOST_PACKS = 1e13  # with more in an order, the multiple is finer than that slack and does not matter
EXACT_POWERS_OF_TEN, EXACT_WHOLE_NUMBERS = 23, 9e15  # what a float holds exactly


@jit
def packs(multiple: float, count: float) -> float:
    """count × multiple, as decimal arithmetic gives it: three packs of 0.1 are 0.3."""
    scale = 1.0
    for _ in range(EXACT_POWERS_OF_TEN):
        digits = np.floor(multiple * scale + 0.5)
        if digits / scale == multiple and digits * count < EXACT_WHOLE_NUMBERS:
            return float(digits * count / scale)
        scale *= 10.0
    return multiple * count


@jit
def allowed_above(item: Record, quantity: float) -> float:
    """The least allowed quantity from `quantity` up; infinite if there is none."""
    least = max(quantity, item.min_order_quantity)
    count = least / item.order_multiple
    if count < MOST_PACKS:  # false without a multiple
        least = packs(item.order_multiple, max(np.ceil(count * (1.0 - SLACK)), 1.0))
    return float(least) if least <= item.max_order_quantity * (1.0 + SLACK) else inf


@jit
def allowed_below(item: Record, quantity: float) -> float:
    """The greatest allowed quantity from `quantity` down; 0 if there is none."""
    most = min(quantity, item.max_order_quantity)
    count = most / item.order_multiple
    if count < MOST_PACKS:
        most = packs(item.order_multiple, np.floor(count * (1.0 + SLACK)))
    return float(most) if most >= item.min_order_quantity * (1.0 - SLACK) else 0.0


@jit
def least_order(item: Record) -> float:
    """No allowed quantity is below this."""
    return float(max(item.min_order_quantity, item.order_multiple))
