"""Notice that the level of demand has jumped. One odd day is an outlier; several in a row are a new level.

This is Page's CUSUM, once for a rise and once for a fall. An ordinary day is weighed in standard deviations. A slow
mover's days are too skewed for that, and are weighed as counts of sales, by the Poisson's likelihood ratio.
"""

from math import log, sqrt

import numpy as np

from ...runtime.jit import jit
from .records import REAL, Record

ALLOWANCE, MOST_A_DAY, ALARM = 0.9, 1.8, 7.0  # so that it takes four days at least
SPARSE = 2.0  # sales a day, below which they are weighed as counts
COUNT_RATIO = 4.0  # the rise or fall that counts are tested for

# The days since the evidence was last 0.
WATCH = np.dtype([(name, REAL) for name in ("evidence", "demand", "best_day", "exposure")], align=True)


@jit
def evidence_of(way: int, demand: float, mean: float, variance: float) -> float:
    """What one day says for a rise (`way` 1) or a fall (−1)."""
    sale = variance / mean  # as if demand came in sales of this size
    if mean < SPARSE * sale:
        ratio = COUNT_RATIO**way
        return (demand * log(ratio) - (ratio - 1) * mean) / sale
    return max(way * (demand - mean) / sqrt(variance), -ALLOWANCE - MOST_A_DAY) - ALLOWANCE


@jit
def demand_seen(watch: Record) -> float:
    """No one day counts for more than all the others, since it may be an outlier."""
    return min(watch.demand, 2 * (watch.demand - watch.best_day))  # type: ignore[no-any-return]


@jit
def forget(watch: Record) -> None:
    watch.evidence = watch.demand = watch.best_day = watch.exposure = 0.0


@jit
def is_alarmed(watch: Record, evidence: float, demand: float, factor: float) -> bool:
    """`factor` is the day's expected demand at a level of 1."""
    watch.evidence += min(evidence, MOST_A_DAY)
    watch.demand += demand
    watch.best_day = max(watch.best_day, demand)
    watch.exposure += factor
    if watch.evidence <= 0:
        forget(watch)
    return watch.evidence >= ALARM  # type: ignore[no-any-return]
