"""An item of /rules, /plan and /backtest: its costs, its supplier's terms, its demand and its shelf."""

from math import fsum
from typing import Annotated, Self

from pydantic import Field, model_validator

from .. import fields as f
from ..base import MAX_OFFERS, Request, Text, fault
from ..items import Offer
from ..parameters import IN_DAYS
from ..payments import CustomerCreditDays, OrderingCostOrZero, Payments
from . import values as v

PROBABILITIES_MAY_MISS = 1e-6

SomeWeekdays = Annotated[list[v.Weekday], Field(min_length=1)]


def at_most_one(request: Request, first: str, second: str) -> None:
    if getattr(request, first) is not None and getattr(request, second) is not None:
        raise fault(first, f"give {first} or {second}, not both")


class DailyParameters(Request):
    """The costs of an item. Give holding_cost, holding_rate or both. selling_price defaults to unit_cost."""

    unit_cost: f.UnitCost
    selling_price: f.SellingPrice | None = None
    ordering_cost: OrderingCostOrZero = 0.0
    holding_cost: f.HoldingCost | None = None
    holding_rate: f.HoldingRate | None = None
    deterioration_scale: f.DeteriorationScale = 0.0
    deterioration_shape: f.DeteriorationShape = 1.0
    deterioration_delay: f.DeteriorationDelay | None = None
    deterioration_delay_days: f.DeteriorationDelayDays | None = None
    salvage_fraction: f.SalvageFraction = 0.0
    shortage_cost: f.ShortageCost | None = Field(default=None, description="With it, missing units wait.")
    lost_sale_cost: f.LostSaleCost = Field(default=0.0, description="For each lost unit, on top of its margin.")
    credit_period: f.CreditPeriod | None = None
    credit_period_days: f.CreditPeriodDays | None = None
    customer_credit_days: CustomerCreditDays = 0.0
    interest_charged_rate: f.InterestChargedRate = 0.0
    interest_earned_rate: f.InterestEarnedRate = 0.0
    freshest_first_share: v.FreshestFirstShare = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.holding_cost is None and self.holding_rate is None:
            raise fault("holding_cost", "give holding_cost (per unit per year) or holding_rate (a share of unit_cost)")
        for years, days in IN_DAYS.items():
            at_most_one(self, years, days)
        return self


class DailyConstraints(Request):
    """Limits on each order, on the age of stock and on running out."""

    min_order_quantity: f.MinOrderQuantity | None = None
    max_order_quantity: f.MaxOrderQuantity | None = None
    order_multiple: f.OrderMultiple | None = None
    shelf_life_days: v.SellableDays | None = None
    min_fill_rate: v.MinFillRate | None = None


class Sales(Request):
    """What was sold, day by day."""

    start: v.Date
    quantities: v.SalesQuantities
    sold_out: list[v.Date] = Field(default_factory=list, description="On these days, demand was at least the sales.")


class Forecast(Request):
    """Your own forecast. It overrides ours for the days that it covers, as for a promotion."""

    start: v.Date
    means: Annotated[v.DailyMeans, Field(min_length=1)]
    sds: v.DailySds | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.sds is not None and len(self.sds) != len(self.means):
            raise fault("sds", f"has {len(self.sds)} days, and means has {len(self.means)}; give one for each mean")
        return self


class Demand(Request):
    """The same demand on every open day: daily_mean with daily_sd, or probabilities."""

    daily_mean: v.DailyMean | None = None
    daily_sd: v.DailySd | None = None
    probabilities: v.Probabilities | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        at_most_one(self, "daily_mean", "probabilities")
        at_most_one(self, "daily_sd", "probabilities")
        if self.probabilities is not None:
            if abs((total := fsum(self.probabilities)) - 1) > PROBABILITIES_MAY_MISS:
                raise fault("probabilities", f"sum to {total:.9g}; they must sum to 1")
        elif self.daily_mean is None:
            raise fault("daily_mean", "is required, with daily_sd, unless you give probabilities")
        elif self.daily_sd is None:
            raise fault("daily_sd", "is required with daily_mean; give 0 for demand that never varies")
        elif self.daily_sd and not self.daily_mean:
            raise fault("daily_sd", "must be 0 where daily_mean is 0, since demand is never negative")
        return self


class Booking(Request):
    """A customer's order that is already taken."""

    quantity: v.Quantity
    date: v.Date


class Lot(Request):
    """Stock of one age, on the shelf this morning after today's deliveries. Give age_days or expires."""

    quantity: v.StockQuantity
    age_days: v.AgeDays | None = None
    expires: v.ExpiryDate | None = Field(default=None, description="The last day on which it can be sold.")
    offer: Text | None = Field(default=None, description="The offer that it was bought under.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        at_most_one(self, "age_days", "expires")
        return self


class OpenOrder(Request):
    """An order on its way. One that is due today is not yet in stock, and arrives before demand."""

    quantity: v.Quantity
    due: v.Date
    offer: Text | None = Field(default=None, description="The offer that it was bought under.")


class CurrentRule(Request):
    """The rule in use today: reorder_point, with order_up_to or order_quantity."""

    reorder_point: v.ReorderPoint
    order_up_to: v.OrderUpTo | None = None
    order_quantity: v.Quantity | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        at_most_one(self, "order_up_to", "order_quantity")
        if self.order_up_to is None and self.order_quantity is None:
            raise fault("order_up_to", "is required, unless you give order_quantity")
        if self.order_up_to is not None and self.order_up_to < self.reorder_point:
            raise fault("order_up_to", "is below reorder_point; it is the level that an order fills up to")
        return self


class Supply(Request):
    """When and on what credit goods come. An item takes from its supplier whatever it leaves out."""

    lead_time_days: v.LeadTime | None = None
    order_weekdays: SomeWeekdays | None = Field(default=None, description="The days for ordering. Default: all.")
    delivery_weekdays: SomeWeekdays | None = Field(
        default=None, description="A delivery waits for the next of these. Default: all."
    )
    no_delivery_dates: list[v.Date] | None = Field(
        default=None, description="The supplier's holidays. A delivery waits for the next delivery day."
    )
    payment_terms: Text | None = Field(
        default=None, description="In place of a credit period or payments.", examples=["net 30", "2/10 net 30"]
    )
    payments: Payments | None = None

    @model_validator(mode="after")
    def _check_terms(self) -> Self:
        at_most_one(self, "payment_terms", "payments")
        return self


class DailyItem(Supply):
    """One item in one place. Its demand comes from sales, a forecast, both, or demand."""

    id: Text | None = Field(default=None, description="Your own text, returned untouched.")
    parameters: DailyParameters
    constraints: DailyConstraints | None = None
    offers: list[Offer] | None = Field(default=None, json_schema_extra={"maxItems": MAX_OFFERS})
    supplier: Text | None = Field(default=None, description="The id of one of the request's suppliers.")
    sales: Sales | None = None
    forecast: Forecast | None = None
    demand: Demand | None = None
    closed_dates: list[v.Date] = Field(default_factory=list, description="Days with no demand, past or coming.")
    closed_weekdays: list[v.Weekday] = Field(default_factory=list, description="Weekdays with no demand.")
    booked: list[Booking] = Field(default_factory=list, description="A day's demand is at least its bookings' sum.")
    stock: list[Lot] = Field(default_factory=list)
    open_orders: list[OpenOrder] = Field(default_factory=list)
    backorders: v.Quantity = Field(default=0.0, description="Units that customers are waiting for.")
    current_rule: CurrentRule | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.demand is None and self.sales is None and self.forecast is None:
            raise fault("sales", "is required, unless you give forecast or demand")
        if self.demand is not None and self.forecast is not None:
            raise fault("demand", "stands in place of a forecast; give one of the two")
        if len(set(self.closed_weekdays)) == len(v.Weekday):
            raise fault("closed_weekdays", "holds every day of the week; leave at least one open")
        has_period = self.parameters.credit_period is not None or self.parameters.credit_period_days is not None
        for name in ("payment_terms", "payments"):
            if has_period and getattr(self, name) is not None:
                raise fault(name, f"give {name} or a credit_period in parameters, not both")
        return self


class Supplier(Supply):
    """Items that name a supplier are ordered together."""

    id: Annotated[Text, Field(min_length=1, examples=["DAIRY"])]
    ordering_cost: OrderingCostOrZero = Field(default=0.0, description="For each order, on top of its items' own.")
    min_order_value: v.OrderValue | None = Field(default=None, description="The least that an order may be worth.")
    max_order_value: v.OrderValue | None = Field(default=None, description="A budget for each order.")
    free_freight_from: v.OrderValue | None = Field(default=None, description="The value that waives ordering_cost.")
