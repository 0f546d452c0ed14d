"""What a sensitivity study is for: ranges, counts, and which parameter matters most."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...wire import Json
from ..solution import CASE_NAMES, STATUS_NAMES, Solution
from ..solver.records import NO_POLICY
from .axes import base_value
from .plan import Chunk, Plan
from .points import solve_points

NUDGE = 0.01  # of the base value, to each side, for an elasticity


class Tally(NamedTuple):
    parameter: str  # the one that varies, in a one-at-a-time sweep
    counts: Counter[str]
    ranges: dict[str, float]


def tally_of(chunk: Chunk, solution: Solution) -> Tally:
    results, counts = solution.results, Counter[str]()
    ranges: dict[str, float] = {}
    solved = results["status"] < NO_POLICY
    for code, count in enumerate(np.bincount(results["status"]).tolist()):
        counts[STATUS_NAMES[code]] += count
    for case_code, case in CASE_NAMES.items():
        counts[case] = int(np.count_nonzero(results["credit_case"][solved] == case_code))
    for name in ("total_cost", "order_quantity") if solved.any() else ():
        values = results[name][solved]
        ranges |= {f"min_{name}": float(values.min()), f"max_{name}": float(values.max())}
    return Tally(next(iter(chunk.columns)), counts, ranges)


def merged_ranges(tallies: Iterable[Tally]) -> dict[str, float]:
    ranges: dict[str, float] = {}
    for tally in tallies:
        for name, value in tally.ranges.items():
            ranges[name] = (min if name.startswith("min_") else max)(value, ranges.get(name, value))
    return ranges


def elasticities(plan: Plan, parameter: str) -> Json:
    """By a difference at ±1% of the base value: central, or one-sided where a side has no policy."""
    value = base_value(plan.item, parameter)
    if not value:
        return {}
    factors = np.array([1 - NUDGE, 1, 1 + NUDGE])
    results = solve_points(Chunk(plan.item, 0, {parameter: value * factors})).results
    solved = np.flatnonzero(results["status"] < NO_POLICY)
    found = {}
    for key, name in (("cost_elasticity", "total_cost"), ("quantity_elasticity", "order_quantity")):
        base = getattr(plan.base.result, name)
        if len(solved) > 1 and base:
            first, last = solved[0], solved[-1]
            slope = (results[name][last] - results[name][first]) / (factors[last] - factors[first])
            found[key] = float(slope / abs(base))
    return found


def effect_of(plan: Plan, parameter: str, tallies: list[Tally]) -> Json:
    ranges = merged_ranges(tally for tally in tallies if tally.parameter == parameter)
    base = plan.base.result.total_cost
    swing = max(ranges.get("max_total_cost", base), base) - min(ranges.get("min_total_cost", base), base)
    return {"parameter": parameter, "cost_swing": swing, **ranges, **elasticities(plan, parameter)}


def summary_of(plan: Plan, tallies: list[Tally]) -> Json:
    counts = sum((tally.counts for tally in tallies), Counter[str]())
    names = (*STATUS_NAMES.values(), *CASE_NAMES.values())
    summary: Json = {**{name: counts[name] for name in names}, **merged_ranges(tallies)}
    if not plan.grid:
        effects = [effect_of(plan, name, tallies) for name in dict.fromkeys(tally.parameter for tally in tallies)]
        summary["ranking"] = sorted(effects, key=lambda effect: -effect["cost_swing"])
    return summary
