"""Rules that order in a rhythm.

Where most customers take the newest stock and it keeps for only days, the best way to order is often a cycle of unequal
orders, such as much, little, nothing. No steady rule comes near it, nor does a change to today's order alone.
"""

from itertools import product

from ..solver.records import Goods, Kind
from .cover import FIRST_STEP, Tuned, with_best_safety
from .judge import Judge
from .pace import Pace

MOSTLY = 0.5  # the share of demand that takes the newest stock
TRUSTS = ((1.0, 2.0), (0.4, 1.0), (0.4, 3.0), (2.0, 4.0))  # in other stock, and in stock on its last day
CLEAR_GAIN = 0.01  # of the steady rule's cost. A smaller one may be luck, and would switch rules from day to day


def deliveries_condemn(goods: Goods, pace: Pace) -> bool:
    """Whether a delivery leaves much of the stock before it to expire."""
    return goods.freshest_first_share >= MOSTLY and 1 < pace.life == pace.stay and pace.mean > 0


def with_best_rhythm(judge: Judge, steady: Tuned, pace: Pace) -> Tuned:
    if not deliveries_condemn(judge.simulation.economics.goods, pace):
        return steady
    a_day_more = pace.mean / max(pace.spread, pace.mean / 10)
    start = steady.policy._replace(kind=Kind.RHYTHM, safety=a_day_more)
    best = min(
        with_best_safety(judge, start._replace(trust=trust, last_day_trust=last, extra_days=extra), FIRST_STEP)
        for (trust, last), extra in product(TRUSTS, {0.0, start.extra_days})
    )
    return best if best.score < steady.score - CLEAR_GAIN * abs(steady.score) else steady
