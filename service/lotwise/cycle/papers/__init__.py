"""Each paper's own cost function, approximations and slips included. docs/papers.md sets them beside the papers."""

from . import linear_demand_inflation, quadratic_demand, stock_dependent_demand, weibull_demand, weibull_salvage
from .paper import Paper

PAPERS: dict[str, Paper] = {
    "weibull_demand": weibull_demand,
    "weibull_salvage": weibull_salvage,
    "linear_demand_inflation": linear_demand_inflation,
    "quadratic_demand": quadratic_demand,
    "stock_dependent_demand": stock_dependent_demand,
}
