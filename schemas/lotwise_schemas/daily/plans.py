"""/plan: what to order today."""

import datetime

from pydantic import Field

from ..answers import Notice
from ..base import Double, Int64, Response
from .entries import DailyEntry, DailyRequest
from .values import Date


class PlanRequest(DailyRequest):
    """Items that name a supplier are planned together."""

    date: Date = Field(description="This morning. Sales from this day on are not used.")


class DatedPayment(Response):
    """Money that falls due."""

    date: datetime.date
    amount: Double


class OutlookDay(Response):
    """A coming day, if today's order is placed and later ones follow as planned. Figures are means, in units."""

    date: datetime.date
    forecast: Double = Field(description="Demand.")
    forecast_low: Double = Field(description="Demand is below this on one day in ten.")
    forecast_high: Double = Field(description="Demand is above this on one day in ten.")
    stock: Double = Field(description="In the evening, after write-offs.")
    waste: Double
    shortfall: Double = Field(description="Demand that is not served on the day.")
    order_quantity: Double


class Plan(Response):
    """Today's order for one item."""

    order_quantity: Double = Field(description="0 for none, and on a day with no ordering.")
    offer: str | None = Field(description="The name of the offer taken, or null for the list terms.")
    unit_cost: Double = Field(description="The price paid.")
    delivery_date: datetime.date | None = Field(description="Null if nothing is ordered.")
    payments: list[DatedPayment]
    reason: str = Field(description="Why, in one sentence.")
    outlook: list[OutlookDay]
    warnings: list[Notice]


class PlanEntry(DailyEntry):
    """Has either a result or an error."""

    result: Plan | None = None


class OrderLine(Response):
    """One item on a purchase order."""

    index: Int64 = Field(description="Of the item in the request.")
    id: str | None
    order_quantity: Double
    offer: str | None
    unit_cost: Double
    value: Double
    delivery_date: datetime.date
    reason: str


class PurchaseOrder(Response):
    """Today's order with one supplier. With no lines, nothing is ordered, and reason says why."""

    supplier: str
    lines: list[OrderLine]
    value: Double = Field(description="Of the lines.")
    ordering_cost: Double = Field(description="The supplier's own: 0 with no lines, or with free freight.")
    delivery_date: datetime.date | None = Field(description="That of the first line to arrive.")
    payments: list[DatedPayment] = Field(description="For the lines.")
    reason: str
    warnings: list[Notice]


class PlanResult(Response):
    results: list[PlanEntry]
    purchase_orders: list[PurchaseOrder] | None = Field(default=None, description="One for each of suppliers.")
