"""/backtest: what each way of ordering would have cost on past sales."""

import datetime
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from ..answers import Notice
from ..base import Double, Int64, Response
from ..numbers import Whole
from .entries import DailyEntry, DailyRequest
from .rules import Performance
from .values import Date


class PolicyName(StrEnum):
    """plan is /plan asked each morning, rule is /rules asked once at start, and current is the item's current_rule."""

    PLAN = "plan"
    RULE = "rule"
    CURRENT = "current"


class BacktestRequest(DailyRequest):
    """Sales from start on are replayed as the demand. A policy sees only what lies before each morning."""

    start: Date = Field(description="The first day to replay. stock and open_orders are those of its morning.")
    warm_up_days: Annotated[int, Whole(0)] = Field(default=14, description="Days replayed before the books open.")
    policies: list[PolicyName] | None = Field(default=None, min_length=1, description="Default: all that apply.")
    detail: bool = Field(default=False, strict=True, description="Add each policy's days.")


class BacktestDay(Response):
    """One replayed day, in units."""

    date: datetime.date
    counted: bool = Field(description="False during the warm-up.")
    demand: Double
    estimated: bool = Field(description="The day was unknown or sold out, so its demand is an estimate.")
    order_quantity: Double
    offer: str | None
    delivered: Double
    sold: Double = Field(description="From stock, on the day.")
    sold_out: bool = Field(description="The shelf was emptied, so the policy did not see all of the demand.")
    shortfall: Double
    waste: Double
    stock: Double = Field(description="In the evening, after write-offs.")
    backorders: Double = Field(description="Waiting in the evening.")
    cost: Double = Field(description="Money, for this day.")


class PolicyResult(Performance):
    """The books of one policy."""

    name: str
    days: list[BacktestDay] | None = None


class Backtest(Response):
    """The policies of one item, on the same demand."""

    policies: list[PolicyResult]
    counted_days: Int64
    estimated_days: Int64 = Field(description="Replayed days that were unknown or sold out.")
    demand: Double = Field(description="Units, over the counted days.")
    warnings: list[Notice]


class BacktestEntry(DailyEntry):
    """Has either a result or an error."""

    result: Backtest | None = None


class PolicyTotal(Performance):
    """One policy over many items. Costs add up, and rates are weighted by the units demanded."""

    name: str
    items: Int64 = Field(description="How many items it covers. Compare totals only where these agree.")


class BacktestSummary(Response):
    policies: list[PolicyTotal]
    estimated_days: Int64
    warnings: list[Notice]


class BacktestResult(Response):
    results: list[BacktestEntry]
    summary: BacktestSummary
