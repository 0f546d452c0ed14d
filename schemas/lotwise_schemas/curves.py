"""/curves: series for plotting."""

from pydantic import Field

from .answers import Answer
from .base import Double, Response
from .items import CreditCase


class StockPoint(Response):
    time: Double = Field(description="Years since the delivery.")
    level: Double = Field(description="Units in stock; negative for backorders.")


class CostPoint(Response):
    cycle_time: Double
    total_cost: Double = Field(description="The best over stock-out times and offers, without the order multiple.")
    credit_case: CreditCase
    offer: str | None = Field(description="The offer taken, or null for the list terms. The cost jumps between two.")
    feasible: bool = Field(description="False where only a policy that breaks a constraint has this cycle time.")


class Curves(Response):
    answer: Answer
    credit_period: Double = Field(description="Years to the last payment of the offer taken, less customer credit.")
    stock: list[StockPoint]
    cost: list[CostPoint] = Field(description="By credit case, then by cycle time.")
