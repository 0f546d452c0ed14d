"""Load or compile the kernel, and check it on an item whose cost is known."""

from math import isclose, sqrt

from lotwise_schemas.daily.backtests import BacktestRequest

from .backtest.trial import Question
from .items import prepare
from .runs.backtest import backtest_alone

DAILY_DEMAND, ORDERING_COST, HOLDING_COST = 10, 20, 3.65
HARRIS_QUANTITY = sqrt(2 * ORDERING_COST * 365 * DAILY_DEMAND / HOLDING_COST)  # 200, which lasts 20 days
# Harris's cost, less the holding of half a day's demand: this model charges only for what is kept overnight.
KNOWN_COST = HOLDING_COST * (HARRIS_QUANTITY - DAILY_DEMAND / 2)
DAYS, START = 40, "2026-01-01"  # two whole cycles

STEADY_ITEM = {
    "parameters": {"unit_cost": 1, "selling_price": 2, "ordering_cost": ORDERING_COST, "holding_cost": HOLDING_COST},
    "lead_time_days": 0,
    "sales": {"start": START, "quantities": [DAILY_DEMAND] * DAYS},
    "current_rule": {"reorder_point": 0, "order_quantity": HARRIS_QUANTITY},
}
REPLAY = {"start": START, "warm_up_days": 0, "policies": ["current"], "items": [STEADY_ITEM]}


def warm_up() -> bool:
    """Whether steady sales, replayed under Harris's lot size, cost what his formula says. It uses this thread only."""
    request = BacktestRequest.model_validate(REPLAY)
    backtest = backtest_alone(prepare(request.items[0], None), Question.of(request))
    return isclose(backtest.policies[0].total_cost, KNOWN_COST)
