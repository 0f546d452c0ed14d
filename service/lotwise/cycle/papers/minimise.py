"""Minimise a paper's cost within one credit case: a grid finds the basins, and SciPy polishes each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.ndimage import minimum_filter
from scipy.optimize import minimize, minimize_scalar

from . import weibull_salvage
from .paper import Paper, Real, Symbols, Undefined

Cost = Callable[[Real, Real], Real]

SHORTEST = 1e-9  # years
NEARLY_SHORTEST = 1.01 * SHORTEST  # a minimum below this rests on that bound, so the cost falls without end

# The grid. A shortage adds a dimension, so its cycles lie further apart.
FEWEST_CYCLES = 8
PER_E_FOLD, PER_E_FOLD_WITH_SHORTAGE = 16, 2  # more cycles, each time that the range grows by a factor of e
STOCKOUT_SHARES = np.array([0, 0.003, 0.015, 0.06, 0.2, 0.4, 0.6, 0.8, 0.95, 1])  # dense where stock spoils at once
BASINS = 3  # that are polished

# The polish goes on to the limit of arithmetic.
CYCLE_TOLERANCE = 1e-10
BOX_OPTIONS = {"ftol": 1e-15, "gtol": 1e-9, "maxfun": 300}
STEPS = 1e-6 * np.eye(2)  # of a central difference along each side of the box: near the cube root of a float's error
HUGE = 1e100  # stands for an infinite cost, whose differences would be NaN
TINY = 1e-300  # stands for 0 in a divisor
NEIGHBOURS_SHARE = 1e-3  # of the nearby costs, added to a basin's own to give its scale


class Minimum(NamedTuple):
    cost: float
    stockout: float
    cycle: float
    case_one: bool


def yearly_cost(paper: Paper, p: Symbols, t1: Real, T: Real, case_one: bool) -> Real:
    """Infinite where it overflows."""
    with np.errstate(all="ignore"):
        t1, T = np.broadcast_arrays(t1, T)
        cost = sum(paper.cycle(p, t1, T, case_one).costs.values()) / T
    return np.where(np.isnan(cost), np.inf, cost)


def basins(costs: Real) -> list[tuple[int, ...]]:
    """The indexes of the grid's lowest local minima."""
    found = np.argwhere((costs == minimum_filter(costs, size=3, mode="nearest")) & (costs < np.inf))
    return sorted((tuple(index) for index in found), key=lambda index: costs[index])[:BASINS]


def cycle_grid(low: float, high: float, per_e_fold: int) -> Real:
    return np.unique(np.clip(np.geomspace(low, high, FEWEST_CYCLES + int(per_e_fold * np.log(high / low))), low, high))


def without_shortage(cost: Cost, low: float, high: float) -> list[tuple[float, float]]:
    grid = cycle_grid(low, high, PER_E_FOLD)
    found = []
    for (i,) in basins(cost(grid, grid)):
        around = grid[max(i - 1, 0)], grid[min(i + 1, len(grid) - 1)]
        tolerance = CYCLE_TOLERANCE * grid[i]
        best = minimize_scalar(lambda T: float(cost(T, T)), bounds=around, options={"xatol": tolerance})
        found += [(float(T), float(T)) for T in (grid[i], best.x)]
    return found


def scale_at(costs: Real, i: int, j: int) -> float:
    """What a basin's costs are divided by, so that the tolerances are relative."""
    nearby = np.abs(costs[max(i - 1, 0) : i + 2, j])
    return float(abs(costs[i, j]) + NEIGHBOURS_SHARE * nearby.min() + TINY)


def with_shortage(cost: Cost, first: float, last: float, low: float, high: float) -> list[tuple[float, float]]:
    """Over first ≤ t1 ≤ min(last, T) and low ≤ T ≤ high: a box in ln T and t1's share of its range."""

    def policy(log_cycle: Real, share: Real) -> tuple[Real, Real]:
        T = np.where(log_cycle >= top[0], high, np.clip(np.exp(log_cycle), low, high))
        end = np.minimum(last, T)
        return np.where(share >= 1, end, np.minimum(first + share * (end - first), end)), T

    def value_and_slope(x: Real, scale: float) -> tuple[float, Real]:
        ahead, behind = np.minimum(x + STEPS, top), np.maximum(x - STEPS, bottom)
        values = np.clip(cost(*policy(*np.vstack([x, ahead, behind]).T)) / scale, -HUGE, HUGE)
        return values[0], (values[1:3] - values[3:]) / np.maximum(np.diag(ahead - behind), TINY)

    bottom, top = np.array([np.log(low), 0.0]), np.array([np.log(high), 1.0])
    cycles = np.log(cycle_grid(low, high, PER_E_FOLD_WITH_SHORTAGE))
    costs = cost(*policy(cycles[:, None], STOCKOUT_SHARES))
    found = []
    for i, j in basins(costs):
        start = np.array([cycles[i], STOCKOUT_SHARES[j]])
        scale = scale_at(costs, i, j)
        limits = list(zip(bottom, top, strict=True))
        best = minimize(value_and_slope, start, (scale,), "L-BFGS-B", jac=True, bounds=limits, options=BOX_OPTIONS)  # type: ignore[call-overload]
        found += [(float(t1), float(T)) for t1, T in (policy(*start), policy(*best.x))]
    return found


def best_in_case(paper: Paper, p: Symbols, case_one: bool, shortest: float, longest: float) -> Minimum | None:
    """The case's range is closed: t1 = M belongs to both."""

    def cost(t1: Real, T: Real) -> Real:
        return yearly_cost(paper, p, t1, T, case_one)

    if paper is weibull_salvage and not case_one and shortest == 0:
        weibull_salvage.check_bounded(p)
    first, last = (p.M, longest) if case_one else (0.0, min(p.M, longest))
    low = max(first, shortest, SHORTEST)
    policies = []
    with np.errstate(all="ignore"):
        if p.s == 0 and low <= last:
            policies = without_shortage(cost, low, last)
        elif p.s > 0:
            for start, end in ((low, last), (max(low, last), longest if last < longest else 0.0)):
                policies += with_shortage(cost, first, last, start, end) if start <= end else []
    best = min((Minimum(float(cost(t1, T)), t1, T, case_one) for t1, T in policies), default=None)
    if best and (best.cost == -np.inf or best.cycle <= NEARLY_SHORTEST < last):
        raise Undefined("", "the paper's cost function has no minimum that can be computed for these parameters")
    return best
