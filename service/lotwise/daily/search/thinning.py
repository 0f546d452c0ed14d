"""Which of the coming order days a plan simulates. Each one that is left out saves a lot in every path."""

import numpy as np

from ..solver.records import NO_ORDER, Integers
from .pace import Pace

BLUR = 0.7  # a stride's demand is at most this share of the spread of demand
STRIDES_IN_SIGHT = 12  # at least, in a lead time and a cycle
STRIDES_IN_A_LIFE = 6
STRIDES_IN_AN_ORDER = 2  # of the largest size


def stride_for(pace: Pace, most: float) -> int:
    """Later orders are considered only this often, where a few days are small beside the uncertainty of demand."""
    if not pace.mean:
        return 1
    limits = (
        BLUR * pace.spread / pace.mean,
        (pace.lead_time + pace.cycle) / STRIDES_IN_SIGHT,
        pace.life / STRIDES_IN_A_LIFE,
        most / pace.mean / STRIDES_IN_AN_ORDER,
    )
    return max(int(min(limits)), 1)


def thinned(due: Integers, stride: int, has_maximum: bool) -> Integers:
    """Keep the order days that matter: today's, the next, and one in each stride after it.

    Of two orders that would come on the same day, the later knows more, unless a maximum calls for both.
    """
    order_days = np.flatnonzero(due != NO_ORDER)
    if not has_maximum:
        is_last_call = np.append(np.diff(due[order_days]) > 0, True)
        order_days = order_days[is_last_call | (order_days == 0)]
    if stride > 1:
        later = order_days[order_days > 0]
        _, firsts = np.unique((later - later[0]) // stride, return_index=True)
        order_days = np.append(order_days[order_days == 0], later[firsts])
    kept = np.full(len(due), NO_ORDER)
    kept[order_days] = due[order_days]
    return kept
