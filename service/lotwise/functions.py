"""What the routes do, in process. Each takes the route's body, as a dict or as its `lotwise_schemas` class."""

import orjson

from lotwise_schemas import Answer, BacktestResult, BatchResult, Evaluation, PlanResult, RulesResult, SweepResult

from .cycle.batch import batch_json
from .cycle.evaluate import evaluate_body
from .cycle.optimize import optimize_body
from .cycle.sweep import plan_sweep, sweep_json
from .runtime.settings import from_environment
from .wire.bodies import Body, as_json_object


def optimize(request: Body) -> Answer:
    """The optimal policy of one item. Raises `LotwiseError` if the request is invalid or infeasible."""
    return Answer.model_validate(optimize_body(as_json_object(request), from_environment()))


def evaluate(request: Body) -> Evaluation:
    """The cost of `policy` for `item`, beside the optimum."""
    return Evaluation.model_validate(evaluate_body(as_json_object(request), from_environment()))


def sweep(request: Body) -> SweepResult:
    """The optimum of `base` at each point of `axes`. A point that fails has its own `error`."""
    settings = from_environment()
    plan = plan_sweep(as_json_object(request), settings, buffered=True)
    return SweepResult.model_validate(orjson.loads(b"".join(sweep_json(plan, settings))))


def batch(request: Body) -> BatchResult:
    """The optimum of each of `items`, in order. An item that fails has its own `error`."""
    return BatchResult.model_validate_json(b"".join(batch_json(as_json_object(request), from_environment())))


def rules(request: Body) -> RulesResult:
    """The best reorder point and level for each of `items`, under random demand."""
    from .daily import RulesRun  # the daily model's imports would slow the first call of the others

    return RulesRun(as_json_object(request), from_environment()).result()


def plan(request: Body) -> PlanResult:
    """What to order on `date` for each of `items`, and a purchase order for each of `suppliers`."""
    from .daily import PlanRun

    return PlanRun(as_json_object(request), from_environment()).result()


def backtest(request: Body) -> BacktestResult:
    """What each policy would have cost on the items' sales from `start` on."""
    from .daily import BacktestRun

    return BacktestRun(as_json_object(request), from_environment()).result()
