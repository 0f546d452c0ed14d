"""The cheapest feasible policy that a dense grid, polished by SciPy's SLSQP, can find."""

from functools import cache
from itertools import pairwise
from math import ceil, floor

import numpy as np
from scipy.ndimage import minimum_filter
from scipy.optimize import brentq, minimize, minimize_scalar

from .cost import ROUGH, Item

MAX_EXPOSURE = 30  # beyond it each unit sold takes 1e13 bought
POLISH = 1 / 12


def violation(item, t1, T, quantity):
    """The largest relative breach of a constraint."""
    limits, case = item.limits, item.limits.get("credit_case")
    multiple = limits.get("order_multiple")
    breaches = [
        t1 / T - 1 if item.s else abs(t1 / T - 1),
        T / item.horizon - 1,
        limits.get("min_cycle_days", 0) / 365 / T - 1,
        t1 / (limits.get("shelf_life_days", np.inf) / 365) - 1,
        item.least / quantity - 1,
        quantity / item.most - 1,
        abs(max(round(quantity / multiple), 1) * multiple / quantity - 1) if multiple else 0,
        (item.M - t1) / T if case == "due_before_stockout" else 0,
        (t1 - item.M) / T if case == "due_after_stockout" else 0,
    ]
    return max(breaches)


class Search:
    """Over one offer, with t1 between `low` and `high`, where the cost is smooth."""

    def __init__(self, item, low, high):
        self.item, self.low, self.high = item, low, high
        self.shortest = max(item.limits.get("min_cycle_days", 0) / 365, low, 1e-12)
        self.longest = item.horizon if item.s else high
        self.stock = cache(lambda t1: item.stock_phase(t1, POLISH))

    def value(self, t1, T):
        costs, quantities = self.item.price(t1, T, POLISH, self.stock(t1))
        return sum(costs.values()), quantities["max_stock"] + quantities["backordered"], sum(map(abs, costs.values()))

    def grid(self):
        """Arrays of t1, T, cost and Q."""
        item = self.item
        first = max(self.low, min(1e-11, self.high))
        ladder = np.geomspace(first, self.high, 8 + int(2.5 * np.log(self.high / first))) if self.high else []
        ends = [self.low, self.high, self.shortest, *(item.gamma * (1 + np.array([0, 1e-4, 1e-2, 0.1, 0.3])))]
        stockouts = np.unique(np.clip([*ladder, *ends, *np.linspace(self.low, self.high, 9)], self.low, self.high))
        stockouts = stockouts if item.s else stockouts[stockouts >= self.shortest]
        waits = np.append(0, np.geomspace(1e-10, 1, 70) * self.longest) if item.s else np.zeros(1)
        rows = []
        for t1 in stockouts:
            T = np.clip(t1 + waits, self.shortest, self.longest)
            costs, quantities = item.price(t1, T, ROUGH, item.stock_phase(t1, ROUGH))
            rows.append([t1 + 0 * T, T, sum(costs.values()), quantities["max_stock"] + quantities["backordered"]])
        return np.moveaxis(np.array(rows), 1, 0)

    def polish(self, t1, T, least, most):
        """A local minimum with least ≤ Q ≤ most, in ln T and t1's share of its range."""

        def policy(x):
            T = float(np.clip(np.exp(x[0]), self.shortest, self.longest))
            top = min(self.high, T)
            return (min(self.low + float(np.clip(x[1], 0, 1)) * (top - self.low), top) if self.item.s else T), T

        def log_quantity(x):
            return np.log(max(self.value(*policy(x))[1], 1e-300))

        if least == most:
            rules = [{"type": "eq", "fun": lambda x: log_quantity(x) - np.log(least)}]
        else:
            rules = [{"type": "ineq", "fun": lambda x: log_quantity(x) - np.log(least)}] if least else []
            rules += [{"type": "ineq", "fun": lambda x: np.log(most) - log_quantity(x)}] if most < np.inf else []
        room = min(self.high, T) - self.low
        start, gross = [np.log(T), (t1 - self.low) / room if room else 1], self.value(t1, T)[2]
        bounds = [(np.log(self.shortest), np.log(self.longest)), (0, 1)]
        options = {"ftol": 1e-13, "maxiter": 40}
        found = minimize(
            lambda x: self.value(*policy(x))[0] / gross,
            start,
            method="SLSQP",
            bounds=bounds,
            constraints=rules,
            options=options,
        )
        return policy(found.x)

    def best_stockout(self, T):
        bounds, options = (self.low, self.high), {"xatol": 1e-10 * self.high}
        return minimize_scalar(lambda t1: self.value(t1, T)[0], bounds=bounds, options=options).x

    def levels_near(self, quantity):
        item = self.item
        multiple, quantity = item.limits.get("order_multiple"), min(max(quantity, item.least), item.most)
        if not multiple:
            return {level for level in (item.least, item.most) if 0 < level < np.inf}
        counts = (floor(quantity / multiple), ceil(quantity / multiple), ceil(item.least / multiple) or 1)
        return {
            n * multiple for n in counts if n and item.least * (1 - 1e-12) <= n * multiple <= item.most * (1 + 1e-12)
        }

    def policies(self, hints):
        t1, T, cost, quantity = self.grid()
        minima = np.argwhere(cost == minimum_filter(cost, 3, mode="nearest"))
        starts = list(dict.fromkeys((t1[i, j], T[i, j]) for i, j in sorted(minima, key=lambda at: cost[tuple(at)])))[:3]
        starts += [(a, b) for a, b in hints if self.low <= a <= self.high and self.shortest <= b <= self.longest]
        free = [self.polish(*start, 0, np.inf) for start in starts]
        yield from free
        for level in {level for policy in free for level in self.levels_near(self.value(*policy)[1])}:
            distance = np.abs(np.log(quantity / level))
            near = np.where(distance <= distance.min() + 0.25, cost, np.inf)
            for i, j in {np.unravel_index(np.argmin(score), cost.shape) for score in (near, distance)}:
                yield self.polish(t1[i, j], T[i, j], level, level)
            for start in starts[3:]:
                yield self.polish(*start, level, level)


def searches(item):
    def excess(t):
        return item.sigma * t + item.decay(t - item.gamma) - MAX_EXPOSURE

    last = min(item.horizon, item.limits.get("shelf_life_days", np.inf) / 365)
    last = last if excess(last) <= 0 else brentq(excess, 0, last, xtol=1e-300, maxiter=2000)
    cases = {"due_before_stockout": (item.M, last), "due_after_stockout": (0, min(item.M, last))}
    for name, (low, high) in cases.items():
        bends = sorted({t for t in (item.gamma, *item.dues) if low < t < high})
        for ends in pairwise([low, *bends, high]):
            search = Search(item, *ends)
            if item.limits.get("credit_case", name) == name and low <= high and search.shortest <= search.longest:
                yield name, search


def best_costs(request, hints=()):
    """The least cost found for each offer and credit case that has a policy. `hints` are (t1, T) to start from too."""
    found = {}
    with np.errstate(all="ignore"):
        for offer in (None, *request.get("offers", ())):
            item = Item(request, offer)
            for case, search in searches(item):
                for t1, T in set(search.policies(hints)):
                    costs, quantities = item.price(t1, T)
                    if violation(item, t1, T, quantities["max_stock"] + quantities["backordered"]) < 1e-10:
                        key = (offer and offer["name"], case)
                        found[key] = min(found.get(key, np.inf), float(sum(costs.values())))
    return found
