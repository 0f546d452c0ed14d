"""/sweep: one item over a grid of values, or one parameter at a time."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .answers import Answer, ItemError
from .base import MAX_AXES, Double, Int64, Request, Response, fault
from .items import Constraints, CreditCase, OptimizeRequest
from .numbers import Number, Whole, numbers_of
from .parameters import GeneralParameters

SWEEPABLE = {**numbers_of(GeneralParameters), **numbers_of(Constraints)}

Value = Annotated[float, Number("Value", "", "In the unit of the axis's parameter.", low=-1e300, high=1e300)]
Percent = Annotated[float, Number("Change", "percent", "-20 is 20% below the base value.", low=-1e9, high=1e9)]


class Axis(Request):
    """Give values; or start, stop and count; or percent_changes. An empty list counts as not given."""

    parameter: str = Field(
        strict=True, description="A numeric parameter or constraint.", json_schema_extra={"enum": list(SWEEPABLE)}
    )
    values: list[Value] | None = None
    start: Value | None = None
    stop: Value | None = None
    count: Annotated[int, Whole(1)] | None = Field(default=None, description="Points from start to stop, inclusive.")
    scale: Literal["linear", "log"] = "linear"
    percent_changes: list[Percent] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        span = {"start": self.start, "stop": self.stop, "count": self.count}
        has_span = any(value is not None for value in span.values())
        if has_span + bool(self.values) + bool(self.percent_changes) != 1:
            raise fault("", "give exactly one of: values; start, stop and count; percent_changes")
        for name, value in span.items():
            if has_span and value is None:
                raise fault(name, "is required: start, stop and count go together")
            if has_span and self.scale == "log" and value is not None and value <= 0:
                raise fault(name, "must be greater than 0 on a log scale")
        if self.scale == "log" and not has_span:
            raise fault("scale", "goes with start, stop and count; leave it out")
        return self


class SweepRequest(Request):
    base: OptimizeRequest
    axes: list[Axis] = Field(min_length=1, json_schema_extra={"maxItems": MAX_AXES})
    mode: Literal["grid", "one_at_a_time"] = Field(default="grid", description="In a grid the last axis is fastest.")
    offset: Annotated[int, Whole(0)] = Field(default=0, description="The index of the first point to return.")
    limit: Annotated[int, Whole(0)] | None = Field(default=None, description="The most points to return.")


class PointStatus(StrEnum):
    OPTIMAL = "optimal"
    HORIZON_LIMITED = "horizon_limited"
    INVALID = "invalid"
    INFEASIBLE = "infeasible"


class SweepPoint(Response):
    """An invalid or infeasible point has an error in place of the figures."""

    index: Int64
    values: dict[str, Double] = Field(description="The parameters that differ from the base, and their values.")
    status: PointStatus
    cycle_time: Double | None = None
    stockout_time: Double | None = None
    order_quantity: Double | None = None
    total_cost: Double | None = None
    credit_case: CreditCase | None = None
    offer: str | None
    error: ItemError | None = None


class Ranges(Response):
    """Over the points that have a policy; absent if none has."""

    min_total_cost: Double | None = None
    max_total_cost: Double | None = None
    min_order_quantity: Double | None = None
    max_order_quantity: Double | None = None


class Effect(Ranges):
    """What one parameter does. An elasticity is the percent change for a 1% rise from the base value."""

    parameter: str
    cost_swing: Double = Field(description="The highest cost less the lowest, over the axis and the base.")
    cost_elasticity: Double | None = None
    quantity_elasticity: Double | None = None


class SweepSummary(Ranges):
    """Covers the points returned. The counts are of points by status and by credit case."""

    optimal: Int64
    horizon_limited: Int64
    invalid: Int64
    infeasible: Int64
    due_before_stockout: Int64
    due_after_stockout: Int64
    ranking: list[Effect] | None = Field(default=None, description="For one_at_a_time: largest cost swing first.")


class SweepResult(Response):
    base: Answer
    count: Int64 = Field(description="The points in the whole sweep, whatever offset and limit are.")
    points: list[SweepPoint]
    summary: SweepSummary
