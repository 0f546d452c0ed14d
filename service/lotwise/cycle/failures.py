"""Why the solver gave no policy, in words."""

from math import inf

from lotwise_schemas.base import DAYS_PER_YEAR

from ..errors import Fault, LotwiseError, invalid
from .items import CASE_NAMES, SLOTS, Row
from .solver.records import CONSTRAINTS, INFEASIBLE, NEGATIVE_DEMAND, UNBOUNDED

# The names that each value of an answer's `constraints` stands for.
NAMED = [[name for bit, name in enumerate(CONSTRAINTS) if bits >> bit & 1] for bits in range(1 << len(CONSTRAINTS))]
NEED_TIME = {"min_order_quantity", "order_multiple", "min_cycle_days", "credit_case"}


def stated(name: str, row: Row) -> str:
    if name == "credit_case":
        days = row["credit_period"] * DAYS_PER_YEAR
        return f"credit_case = {CASE_NAMES[row['credit_case']]} (payment is due after {days:.6g} days)"
    field, divisor = SLOTS[name]
    return f"{name} = {row[field] * divisor:.12g}"


def infeasible(row: Row, answer: Row) -> LotwiseError:
    names = NAMED[int(answer["constraints"])]
    given = [name for name in names if name != "max_cycle_days" or row["max_cycle"] < inf]
    conflict, days = " and ".join(stated(name, row) for name in given), answer["horizon"] * DAYS_PER_YEAR
    demand_ends = answer["horizon"] < (row["max_cycle"] if row["max_cycle"] < inf else row["default_horizon"])
    if names == ["credit_case"] and row["credit_period"] < answer["horizon"] and row["deterioration_scale"] == 0:
        message = f"no policy has {conflict}; leave it out"
    elif demand_ends and set(names) <= NEED_TIME:
        message = f"no policy meets {conflict} before demand falls to 0, {days:.6g} days after a delivery; relax it"
    elif given != names:
        message = f"no policy meets {conflict} within the default horizon of {days:.6g} days; raise max_cycle_days"
    elif len(names) == 1:
        message = f"no policy meets {conflict}, however far max_cycle_days is raised; relax it"
    else:
        message = f"no policy meets {conflict} together; relax one of them"
    faults: list[Fault] = [{"field": f"constraints.{name}", "message": message} for name in names]
    return LotwiseError("infeasible", message, faults)


def failure(row: Row, answer: Row) -> LotwiseError:
    if answer["status"] == INFEASIBLE:
        return infeasible(row, answer)
    if answer["status"] == NEGATIVE_DEMAND:
        name = "demand_slope" if row["demand_slope"] < 0 else "demand_curvature"
        return invalid(f"parameters.{name}", "makes demand negative from the start; raise it, or lower demand_shape")
    if answer["status"] == UNBOUNDED:
        return invalid(
            "parameters.stock_sensitivity",
            "makes more stock earn more than it costs, past any number that can be computed; "
            "lower it, or set max_order_quantity or shelf_life_days",
        )
    return invalid(
        "parameters",
        "these values put the optimum beyond what can be computed (a vanishing cycle, or stock that spoils at once); "
        "check their units: times are in years, and rates per year",
    )
