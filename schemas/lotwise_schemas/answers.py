"""The answer of /optimize, and errors."""

from enum import StrEnum

from pydantic import Field

from .base import Double, Int64, Response
from .items import CreditCase


class Status(StrEnum):
    """horizon_limited: the cost was still falling at the longest cycle considered. That is not an order to place."""

    OPTIMAL = "optimal"
    HORIZON_LIMITED = "horizon_limited"


class Costs(Response):
    """Money per year, signed. The components sum to total_cost."""

    ordering: Double
    holding: Double
    deterioration: Double
    salvage: Double
    shortage: Double
    lost_sales: Double
    interest_charged: Double
    interest_earned: Double
    purchase_saving: Double
    margin: Double


class Quantities(Response):
    """Units per cycle."""

    max_stock: Double
    backordered: Double
    deteriorated: Double
    lost: Double
    sold: Double


class CaseOptimum(Response):
    """The best policy within one credit case."""

    credit_case: CreditCase
    cycle_time: Double
    stockout_time: Double
    order_quantity: Double
    total_cost: Double


class PaymentDue(Response):
    """One payment, as the terms were read."""

    share: Double = Field(description="Of the order's value.")
    days: Double = Field(description="After delivery, before customer credit is taken off. Below 0 is an advance.")


class OfferOptimum(Response):
    """The best policy under one offer. An offer that is not feasible has only its terms."""

    name: str | None = Field(description="Null for the list terms.")
    feasible: bool
    unit_cost: Double | None = None
    payments: list[PaymentDue] = Field(default_factory=list)
    order_quantity: Double | None = None
    cycle_time: Double | None = None
    total_cost: Double | None = None


class Notice(Response):
    """A warning."""

    code: str
    message: str


class PricedPolicy(Response):
    """A policy and what it costs."""

    cycle_time: Double = Field(description="Years between deliveries.")
    cycle_days: Double
    stockout_time: Double = Field(description="Years from a delivery until stock runs out.")
    stockout_days: Double
    order_quantity: Double
    total_cost: Double = Field(description="Per year. It leaves out the list price of goods sold, so may be negative.")
    costs: Costs
    credit_case: CreditCase
    quantities: Quantities
    offer: str | None = Field(description="The name of the offer taken, or null for the list terms.")
    payments: list[PaymentDue] = Field(default_factory=list, description="Of the terms taken, earliest first.")
    reorder_point: Double | None = Field(
        default=None, description="With lead_time_days: order when on hand + on order − backorders falls to this."
    )


class Answer(PricedPolicy):
    """The optimal policy of one item."""

    id: str | None
    model: str
    formulation: str
    status: Status
    cases: list[CaseOptimum] = Field(description="Under the offer taken, each credit case that has a policy.")
    offers: list[OfferOptimum] | None = Field(default=None, description="The list terms, then the offers by name.")
    binding_constraints: list[str] = Field(description="The constraints that hold the answer back.")
    warnings: list[Notice]


class FieldError(Response):
    field: str = Field(examples=["parameters.credit_period"])
    message: str


class ItemError(Response):
    """Why one point or item has no answer."""

    code: str
    message: str
    errors: list[FieldError]


class Problem(Response):
    """An error, as in RFC 9457."""

    type: str
    title: str
    status: Int64
    detail: str
    code: str = Field(description="Stable: branch on this.", examples=["invalid_request", "infeasible", "too_large"])
    errors: list[FieldError] = Field(description="The fields at fault, if any are.")
