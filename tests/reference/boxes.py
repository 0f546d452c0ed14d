"""A quick check of the global search alone: no part of the (t1, T) plane, solved by itself, may beat the whole.

It uses the kernel's own prices, which `judge` checks. A long run: python -m tests.reference.boxes FIRST_SEED COUNT
"""

import sys

import numpy as np

from lotwise.cycle.exact import Exact
from lotwise.cycle.solver.records import Status
from lotwise_schemas import Costs
from tests.cycle.tables import table_for

from .items import random_of_any_kind


def solve(table):
    return Exact().solve(table, detailed=False).results


def excess_over_best_box(request):
    """How much dearer the answer is than the best of some 150 strips, as a share of its gross cost."""
    table = table_for(request)
    item = table.records
    (whole,) = solve(table)
    vanishes = (
        whole["status"] == Status.UNRESOLVED and item["demand_shape"][0] < 0.3
    )  # the best cycle is below 1e-30 years
    if whole["status"] == Status.UNBOUNDED or vanishes:
        return 0.0
    assert whole["status"] <= Status.INFEASIBLE
    horizon, feasible = whole["horizon"], whole["status"] < Status.INFEASIBLE
    near = (whole["cycle_time"] if feasible else horizon / 30) * np.geomspace(1 / 30, 30, 56)
    edges = np.unique(
        np.minimum([0, *near, *horizon * np.geomspace(1e-4, 1, 16), *horizon * np.linspace(0, 1, 9)], horizon)
    )
    by_cycle, by_stockout = np.repeat(item, len(edges) - 1), np.repeat(item, len(edges) - 1)
    by_cycle["min_cycle"], by_cycle["max_cycle"] = np.maximum(edges[:-1], item["min_cycle"]), edges[1:]
    by_stockout["min_stockout"], by_stockout["shelf_life"] = edges[:-1], np.minimum(edges[1:], item["shelf_life"])
    parts = solve(table._replace(records=np.concatenate([by_cycle, by_stockout])))
    best = parts["total_cost"][parts["status"] < Status.INFEASIBLE].min(initial=np.inf)
    if not feasible:
        return 0.0 if best == np.inf else np.inf
    return (whole["total_cost"] - best) / sum(abs(whole[name]) for name in Costs.model_fields)


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    wrong = 0
    for seed in range(first, first + count):
        try:
            excess = excess_over_best_box(random_of_any_kind(seed))
        except AssertionError:
            excess = np.nan
        if not excess <= 1e-8:
            wrong += 1
            print(f"seed {seed}: {excess:.3g}", flush=True)
    print(f"{count} items, {wrong} wrong")
    sys.exit(wrong > 0)
