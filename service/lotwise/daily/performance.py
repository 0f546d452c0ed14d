"""Days' books as the yearly figures of an answer."""

import numpy as np

from lotwise_schemas import Costs
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.daily.rules import Performance

from .solver.records import COSTS, ENTRY, Floats, Record, Records


def mean_day(ledger: Records, weights: Floats) -> Record:
    """The weights sum to 1."""
    columns = ledger.view(float).reshape(len(ledger), -1)
    return (columns * weights[:, None]).sum(axis=0).view(ENTRY)[0]


def cost_of(day: Record) -> float:
    return float(sum(day[name] for name in COSTS))


def performance_of(day: Record) -> Performance:
    """With no demand, none was missed, and no share of it was wasted."""
    costs = {name: DAYS_PER_YEAR * float(day[name]) + 0.0 for name in COSTS}
    demand = float(day["demand"])
    return Performance(
        total_cost=sum(costs.values()),
        costs=Costs(**costs, margin=0.0),
        fill_rate=float(np.clip(1 - day["shortfall"] / demand, 0, 1)) if demand else 1.0,
        waste_rate=float(day["waste"]) / demand if demand else 0.0,
    )
