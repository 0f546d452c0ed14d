"""The kernel's inputs and outputs, as NumPy records of floats. Times are in years."""

from math import inf, nan
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Record: TypeAlias = Any
Records: TypeAlias = NDArray[np.void]


def floats(*names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names]


EITHER_CASE, DUE_BEFORE, DUE_AFTER = 0, 1, 2

ITEM_DEFAULTS = {
    "ordering_cost": nan,
    "unit_cost": nan,
    "selling_price": nan,  # NaN: the list unit cost
    "demand_rate": nan,
    "demand_shape": 1.0,
    "demand_slope": 0.0,
    "demand_curvature": 0.0,
    "stock_sensitivity": 0.0,
    "holding_cost": 0.0,
    "holding_rate": 0.0,
    "holding_cost_slope": 0.0,
    "deterioration_scale": 0.0,
    "deterioration_shape": 1.0,
    "deterioration_delay": 0.0,
    "salvage_fraction": 0.0,
    "shortage_cost": 0.0,  # 0 forbids shortages
    "backlog_impatience": 0.0,
    "lost_sale_cost": 0.0,
    "credit_period": 0.0,
    "interest_charged_rate": 0.0,
    "interest_earned_rate": 0.0,
    "inflation_rate": 0.0,
    "earns_until_stockout": 0.0,
    "counts_margin": 0.0,
    "min_order_quantity": 0.0,
    "max_order_quantity": inf,
    "order_multiple": 0.0,
    "shelf_life": inf,
    "min_cycle": 0.0,
    "max_cycle": inf,  # infinite: the default horizon applies
    "credit_case": float(EITHER_CASE),
    "default_horizon": 5.0,
    "min_stockout": 0.0,  # with shelf_life, pins t1 in order to price a given policy
    "lead_time": 0.0,
    "first_offer": 0.0,  # the item's offers are offers[first_offer : first_offer + offer_count]
    "offer_count": 1.0,
}
ITEM = np.dtype(floats(*ITEM_DEFAULTS))

# The list terms are an offer that changes nothing. The last four fields are outputs.
OFFER_DEFAULTS = {
    "unit_cost": nan,  # NaN: the list unit cost, less the discount
    "discount": 0.0,
    "credit_period": nan,  # NaN: the list credit period
    "min_order_quantity": 0.0,
    "status": 0.0,
    "order_quantity": nan,
    "cycle_time": nan,
    "total_cost": nan,
}
OFFER = np.dtype(floats(*OFFER_DEFAULTS))

# An answer's status. The first four carry a policy.
OPTIMAL, AT_HORIZON, AT_DEMAND_END, LAST_PACK, INFEASIBLE, NEGATIVE_DEMAND, UNBOUNDED, UNRESOLVED = range(8)

# Bit i of an answer's `constraints` stands for CONSTRAINTS[i].
CONSTRAINTS = (
    "credit_case",
    "order_multiple",
    "min_order_quantity",
    "max_order_quantity",
    "shelf_life_days",
    "min_cycle_days",
    "max_cycle_days",
)
CREDIT_CASE, MULTIPLE, MIN_QUANTITY, MAX_QUANTITY, SHELF_LIFE, MIN_CYCLE, MAX_CYCLE = range(7)

COSTS = (
    "ordering",
    "holding",
    "deterioration",
    "salvage",
    "shortage",
    "lost_sales",
    "interest_charged",
    "interest_earned",
    "purchase_saving",
    "margin",
)
QUANTITIES = ("max_stock", "backordered", "deteriorated", "lost", "sold")
POLICY = ("cycle_time", "stockout_time", "order_quantity", "total_cost")
ANSWER_FIELDS = (
    "status",
    "constraints",  # those that bind or, if infeasible, those in conflict
    "horizon",
    "offer",
    "credit_case",
    "reorder_point",
    *POLICY,
    *COSTS,
    *QUANTITIES,
    *(f"before_{name}" for name in POLICY),  # an infinite cost: the case has no policy
    *(f"after_{name}" for name in POLICY),
)
ANSWER = np.dtype(floats(*ANSWER_FIELDS))

LONGEST_CYCLE = 100.0
SHORTEST_CYCLE = 1e-30
