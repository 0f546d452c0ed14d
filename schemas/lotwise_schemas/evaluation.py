"""/evaluate: what today's policy costs."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .answers import Answer, Notice, PricedPolicy
from .base import Double, Request, Response, fault
from .fields import CENTURY
from .items import OptimizeRequest
from .numbers import SMALLEST, Number

YEARS = "it is in years: give days as "

# fmt: off
CycleTime = Annotated[float, Number(
    "Cycle", "years", "The time between deliveries.", low=1e-30, high=100, too_high=YEARS + "cycle_days")]
CycleDays = Annotated[float, Number("Cycle", "days", "The time between deliveries.", low=SMALLEST, high=CENTURY)]
OrderQuantity = Annotated[float, Number("Order quantity", "units", "The size of each order.", low=SMALLEST)]
StockoutTime = Annotated[float, Number(
    "Stock-out", "years", "When stock runs out.", high=100, too_high=YEARS + "stockout_days")]
StockoutDays = Annotated[float, Number("Stock-out", "days", "When stock runs out.", high=CENTURY)]
# fmt: on


class Policy(Request):
    """Give one of cycle_time, cycle_days and order_quantity. Without a stock-out time there is no shortage."""

    cycle_time: CycleTime | None = None
    cycle_days: CycleDays | None = None
    order_quantity: OrderQuantity | None = None
    stockout_time: StockoutTime | None = None
    stockout_days: StockoutDays | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.cycle_time, self.cycle_days, self.order_quantity).count(None) != 2:
            raise fault("", "give exactly one of cycle_time, cycle_days and order_quantity")
        if self.stockout_time is not None and self.stockout_days is not None:
            raise fault("stockout_time", "give stockout_time (years) or stockout_days, not both")
        return self


class EvaluateRequest(Request):
    item: OptimizeRequest
    policy: Policy


class Evaluation(Response):
    policy: PricedPolicy = Field(description="Your policy, under the best offer that it qualifies for.")
    optimum: Answer
    saving: Double = Field(description="Per year, from moving to the optimum. Violations can make it negative.")
    violations: list[str] = Field(description="The names of the constraints that your policy breaks.")
    warnings: list[Notice] = Field(description="About your policy. Those about the item are in the optimum.")
