"""/rules: the reorder point and level to set in an ERP."""

from typing import Literal

from pydantic import Field

from ..answers import Costs, Notice
from ..base import Double, Response
from ..items import CreditCase
from .entries import DailyEntry, DailyRequest

Style = Literal["min_max", "fixed_quantity"]


class RulesRequest(DailyRequest):
    """Suppliers count here for their lead time, weekdays and terms only."""

    style: Style = Field(default="min_max", description="Order up to a level, or a fixed quantity.")


class Performance(Response):
    """How a way of ordering does."""

    total_cost: Double = Field(description="Per year. It leaves out the list price of goods sold, so may be negative.")
    costs: Costs
    fill_rate: Double = Field(description="The share of demand served from stock on its own day.")
    waste_rate: Double = Field(description="Units spoiled or written off, over the units demanded.")


class Expected(Performance):
    """The long run under a rule, on simulated days that the search for it did not use."""

    standard_error: Double = Field(description="Of total_cost, from the simulation alone.")
    mean_order_quantity: Double
    cycle_days: Double | None = Field(default=None, description="The mean days between orders, if any are placed.")


class Rule(Response):
    """Has order_up_to or order_quantity, as the style asks."""

    reorder_point: Double = Field(description="Order when stock + open orders − backorders is at or below this.")
    order_up_to: Double | None = None
    order_quantity: Double | None = None
    safety_stock: Double = Field(description="The mean of stock − backorders just before a delivery.")
    offer: str | None = Field(description="The name of the offer taken, or null for the list terms.")
    credit_case: CreditCase = Field(description="That of most lots.")
    expected: Expected
    warnings: list[Notice]


class RuleEntry(DailyEntry):
    """Has either a result or an error."""

    result: Rule | None = None


class RulesResult(Response):
    results: list[RuleEntry]
