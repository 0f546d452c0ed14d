"""An item's parameters and terms as the daily rates that the shelf takes."""

from collections.abc import Sequence
from math import ceil, floor, inf

import numpy as np

from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.daily.items import DailyConstraints, DailyItem, DailyParameters

from ..errors import of_faults
from ..terms.offers import Deal
from .solver.records import DEAL, Floats, Goods, Records
from .solver.simulation import Economics

PACK_TOLERANCE = 1e-9  # of a pack, so that 0.3 counts as three packs of 0.1
GONE = 50.0  # Θ at which a lot has spoiled to nothing
OLDEST_AGE = 45_000  # days: the oldest lot that a request can give, after the longest replay


def selling_price(parameters: DailyParameters) -> float:
    return parameters.unit_cost if parameters.selling_price is None else parameters.selling_price


def lost_sale_cost(parameters: DailyParameters) -> float:
    """A lost sale always costs its margin."""
    return selling_price(parameters) - parameters.unit_cost + parameters.lost_sale_cost


def delay_days(parameters: DailyParameters) -> float:
    if parameters.deterioration_delay is not None:
        return parameters.deterioration_delay * DAYS_PER_YEAR
    return parameters.deterioration_delay_days or 0.0


def shelf_life(constraints: DailyConstraints) -> float:
    return inf if constraints.shelf_life_days is None else max(floor(constraints.shelf_life_days), 1)


def survival_by_age(parameters: DailyParameters, oldest_lot: int) -> Floats:
    """exp(Θ(a) − Θ(a + 1)) for each age a, as far as it changes and anything is left."""
    scale, shape, delay = parameters.deterioration_scale, parameters.deterioration_shape, delay_days(parameters)
    if not scale:
        return np.ones(1)
    with np.errstate(over="ignore", invalid="ignore"):
        days_to_spoil = 1.0 if shape == 1 else DAYS_PER_YEAR * np.power(GONE / scale, 1 / shape) + oldest_lot
        ages = np.arange(int(min(delay + days_to_spoil, OLDEST_AGE)) + 3)
        spoilage = scale * (np.maximum(ages - delay, 0.0) / DAYS_PER_YEAR) ** shape
        survival: Floats = np.nan_to_num(np.exp(-np.diff(spoilage)), nan=0.0)
    return survival


def ageless_from(parameters: DailyParameters, deals: Records) -> float:
    if parameters.deterioration_scale and parameters.deterioration_shape != 1:
        return inf
    return float(max(deals["periods"].max(), delay_days(parameters), 0.0))


def least_order(deal: Deal, pack: float) -> float:
    return ceil(deal.min_order_quantity / pack - PACK_TOLERANCE) * pack if pack else deal.min_order_quantity


def largest_order(constraints: DailyConstraints) -> float:
    most, pack = constraints.max_order_quantity, constraints.order_multiple
    if most is None:
        return inf
    return floor(most / pack + PACK_TOLERANCE) * pack if pack else most


def deal_table(parameters: DailyParameters, deals: Sequence[Deal], pack: float) -> Records:
    table = np.zeros(len(deals), DEAL)
    for row, deal in zip(table, deals, strict=True):
        shares = np.array([payment.share for payment in deal.payments])
        periods = np.array([payment.days for payment in deal.payments]) - parameters.customer_credit_days
        holding = (parameters.holding_cost or 0.0) + (parameters.holding_rate or 0.0) * deal.unit_cost
        row["unit_cost"], row["ordering_cost"] = deal.unit_cost, deal.ordering_cost
        row["least"] = least_order(deal, pack)
        row["holding"] = holding / DAYS_PER_YEAR
        row["saving"] = parameters.unit_cost - deal.unit_cost
        row["charged"] = deal.unit_cost * parameters.interest_charged_rate / DAYS_PER_YEAR
        row["earned"] = selling_price(parameters) * parameters.interest_earned_rate / DAYS_PER_YEAR
        row["advance_interest"] = row["charged"] * (shares @ np.maximum(-periods, 0.0))
        row["instalments"] = len(shares)
        row["shares"][: len(shares)], row["periods"][: len(shares)] = shares, periods
    return table


def open_deals(economics: Economics) -> list[int]:
    """Those whose minimum order is within the maximum."""
    leasts = economics.deals["least"].tolist()
    return [index for index, least in enumerate(leasts) if least <= economics.goods.most * (1 + PACK_TOLERANCE)]


def check_some_order_fits(economics: Economics, constraints: DailyConstraints) -> None:
    if economics.goods.most > 0 and open_deals(economics):
        return
    names = ("min_order_quantity", "max_order_quantity", "order_multiple")
    given = [name for name in names if getattr(constraints, name)]
    message = f"no order meets {' and '.join(given)} together; change one of them"
    raise of_faults([{"field": f"constraints.{name}", "message": message} for name in given], "infeasible")


def economics_of(item: DailyItem, deals: Sequence[Deal]) -> Economics:
    parameters, constraints = item.parameters, item.constraints or DailyConstraints()
    dated_age = shelf_life(constraints) if constraints.shelf_life_days and item.stock else 0
    oldest_lot = int(max([dated_age, *(lot.age_days or 0 for lot in item.stock)]))
    pack, waits = constraints.order_multiple or 0.0, parameters.shortage_cost is not None
    table = deal_table(parameters, deals, pack)
    goods = Goods(
        lost_cost=0.0 if waits else lost_sale_cost(parameters),
        waiting_cost=(parameters.shortage_cost or 0.0) / DAYS_PER_YEAR,
        waits=float(waits),
        freshest_first_share=parameters.freshest_first_share,
        salvage_fraction=parameters.salvage_fraction,
        shelf_life=shelf_life(constraints),
        ageless_from=ageless_from(parameters, table),
        pack=pack,
        most=largest_order(constraints),
    )
    economics = Economics(goods, table, survival_by_age(parameters, oldest_lot))
    check_some_order_fits(economics, constraints)
    return economics
