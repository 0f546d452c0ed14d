"""Why the solver gave no policy, in words."""

from math import inf
from typing import NamedTuple

from lotwise_schemas.base import DAYS_PER_YEAR

from ..errors import Fault, LotwiseError, invalid
from .columns import SLOTS
from .solution import CASE_NAMES, CONSTRAINT_NAMES
from .solver.records import CONSTRAINTS, NO_POLICY, Records, Status

NEED_TIME = {"min_order_quantity", "order_multiple", "min_cycle_days", "credit_case"}
LIMIT_COLUMNS = [SLOTS[name].column for name in CONSTRAINTS]


class Failure(NamedTuple):
    """All that the wording depends on, so that rows which fail alike can share one error."""

    status: int
    conflict: int  # the bits of the constraints
    horizon: float
    due: float
    limits: tuple[float, ...]  # for each of CONSTRAINTS, in years
    default_horizon: float
    spoils: bool
    slopes_down: bool

    def limit(self, name: str) -> float:
        return self.limits[CONSTRAINTS.index(name)] * SLOTS[name].divisor

    def stated(self, name: str) -> str:
        if name == "credit_case":
            case = CASE_NAMES[int(self.limit(name))]
            return f"credit_case = {case} (payment is due after {self.due * DAYS_PER_YEAR:.6g} days)"
        return f"{name} = {self.limit(name):.12g}"


def infeasible(failure: Failure) -> LotwiseError:
    names = CONSTRAINT_NAMES[failure.conflict]
    max_cycle = failure.limits[CONSTRAINTS.index("max_cycle_days")]
    given = tuple(name for name in names if name != "max_cycle_days" or max_cycle < inf)
    conflict = " and ".join(map(failure.stated, given))
    days = failure.horizon * DAYS_PER_YEAR
    demand_ends = failure.horizon < (max_cycle if max_cycle < inf else failure.default_horizon)
    if names == ("credit_case",) and failure.due < failure.horizon and not failure.spoils:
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


def out_of_reach() -> LotwiseError:
    return invalid(
        "parameters",
        "these values put the optimum beyond what can be computed (a vanishing cycle, or stock that spoils at once); "
        "check their units: times are in years, and rates per year",
    )


def error_of(failure: Failure) -> LotwiseError:
    if failure.status == Status.INFEASIBLE:
        return infeasible(failure)
    if failure.status == Status.NEGATIVE_DEMAND:
        name = "demand_slope" if failure.slopes_down else "demand_curvature"
        return invalid(f"parameters.{name}", "makes demand negative from the start; raise it, or lower demand_shape")
    if failure.status == Status.UNBOUNDED:
        return invalid(
            "parameters.stock_sensitivity",
            "makes more stock earn more than it costs, past any number that can be computed; "
            "lower it, or set max_order_quantity or shelf_life_days",
        )
    return out_of_reach()


def failures_in(records: Records, results: Records) -> dict[int, LotwiseError]:
    """By row, an error for each result that has no policy."""
    (rows,) = (results["status"] >= NO_POLICY).nonzero()
    if not len(rows):
        return {}
    records, results = records[rows], results[rows]
    failures = list(
        map(
            Failure,
            *(results[name].tolist() for name in ("status", "constraints", "horizon", "due")),
            records[LIMIT_COLUMNS].tolist(),
            records["default_horizon"].tolist(),
            (records["deterioration_scale"] > 0).tolist(),
            (records["demand_slope"] < 0).tolist(),
        )
    )
    errors = {failure: error_of(failure) for failure in set(failures)}
    return {row: errors[failure] for row, failure in zip(rows.tolist(), failures, strict=True)}
