"""The order quantities that the minimum, the maximum and the multiple allow."""

from math import inf

import numpy as np

from ...runtime.jit import jit
from .records import Record

SLACK = 1e-14  # so that 0.3 counts as three packs of 0.1


@jit
def packs(multiple: float, count: float) -> float:
    """count × multiple, as decimal arithmetic gives it: three packs of 0.1 are 0.3."""
    scale = 1.0
    for _ in range(23):  # the powers of ten that a float holds exactly
        digits = np.floor(multiple * scale + 0.5)
        if digits / scale == multiple and digits * count < 9e15:
            return float(digits * count / scale)
        scale *= 10.0
    return multiple * count


@jit
def allowed_above(item: Record, quantity: float) -> float:
    """The least allowed quantity from `quantity` up; infinite if there is none."""
    least = max(quantity, item.min_order_quantity)
    count = least / item.order_multiple
    if count < 1e13:  # false without a multiple, and for one too fine to matter
        least = packs(item.order_multiple, max(np.ceil(count * (1.0 - SLACK)), 1.0))
    return float(least) if least <= item.max_order_quantity * (1.0 + SLACK) else inf


@jit
def allowed_below(item: Record, quantity: float) -> float:
    """The greatest allowed quantity from `quantity` down; 0 if there is none."""
    most = min(quantity, item.max_order_quantity)
    count = most / item.order_multiple
    if count < 1e13:
        most = packs(item.order_multiple, np.floor(count * (1.0 + SLACK)))
    return float(most) if most >= item.min_order_quantity * (1.0 - SLACK) else 0.0


@jit
def least_order(item: Record) -> float:
    """No allowed quantity is below this."""
    return float(max(item.min_order_quantity, item.order_multiple))
