"""The body of /optimize: one item, its constraints and its supplier's terms."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from . import fields as f
from . import parameters as p
from .base import MAX_OFFERS, Request, Text, fault
from .payments import OrderingCostOrZero, Payments


class CreditCase(StrEnum):
    """Whether payment is due by the time stock runs out (the papers' case I) or after it (case II)."""

    DUE_BEFORE_STOCKOUT = "due_before_stockout"
    DUE_AFTER_STOCKOUT = "due_after_stockout"


class Constraints(Request):
    """Limits on the policy. They are part of the optimisation: nothing is rounded afterwards."""

    min_order_quantity: f.MinOrderQuantity | None = None
    max_order_quantity: f.MaxOrderQuantity | None = None
    order_multiple: f.OrderMultiple | None = None
    shelf_life_days: f.ShelfLifeDays | None = None
    min_cycle_days: f.MinCycleDays | None = None
    max_cycle_days: f.MaxCycleDays | None = None
    credit_case: CreditCase | None = Field(default=None, description="Solve this credit case alone.")


class Offer(Request):
    """An alternative to the list terms. What it leaves out stays as listed, and the constraints still hold."""

    name: Annotated[Text, Field(min_length=1, description="Unique among the item's offers.", examples=["pallet"])]
    unit_cost: f.UnitCost | None = None
    credit_period_days: f.CreditPeriodDays | None = None
    min_order_quantity: f.MinOrderQuantity | None = None
    ordering_cost: OrderingCostOrZero | None = None
    payments: Payments | None = None

    @model_validator(mode="after")
    def _check_credit(self) -> Self:
        if self.payments is not None and self.credit_period_days is not None:
            raise fault("payments", "give payments or credit_period_days, not both")
        return self


NEEDS_A_FLOOR = (
    "may be 0 only where a min_order_quantity, an order_multiple or min_cycle_days keeps the order above 0; give one"
)
PUBLISHED_CONSTRAINTS = ("max_cycle_days", "credit_case")


class ItemRequest(Request):
    """What the requests of all models share."""

    model: str
    parameters: p.Parameters
    id: Text | None = Field(default=None, description="Your own text, returned untouched.")
    formulation: Literal["exact", "published"] = Field(
        default="exact", description="published minimises a paper's own cost function, slips included."
    )
    objective: Literal["cost", "profit"] = Field(
        default="cost", description="profit also counts the margin on each unit sold, and needs a selling_price."
    )
    constraints: Constraints | None = None
    offers: list[Offer] | None = Field(default=None, json_schema_extra={"maxItems": MAX_OFFERS})
    payment_terms: Text | None = Field(
        default=None,
        description="In place of a credit period: the net days, and an offer for each cash discount.",
        examples=["net 30", "2/10 net 30"],
    )
    payments: Payments | None = None
    lead_time_days: f.LeadTimeDays | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_credit()
        if self.formulation == "published":
            self._check_published()
        if self.objective == "profit" and getattr(self.parameters, "selling_price", None) is None:
            if hasattr(self.parameters, "selling_price"):
                raise fault("parameters.selling_price", "is required when the objective is profit")
            raise fault("objective", f"profit needs a selling_price, which {self.model} lacks: use the general model")
        if self.offers:
            self._check_offers()
        return self

    def _check_offers(self) -> None:
        limits = self.constraints
        has_floor = limits and (limits.min_order_quantity or limits.order_multiple or limits.min_cycle_days)
        names = set()
        for index, offer in enumerate(self.offers or ()):
            if offer.name in names:
                raise fault(f"offers.{index}.name", "is the name of an earlier offer; give each offer its own")
            names.add(offer.name)
            if offer.ordering_cost == 0 and not (has_floor or offer.min_order_quantity):
                raise fault(f"offers.{index}.ordering_cost", NEEDS_A_FLOOR)

    def _check_credit(self) -> None:
        has_period = self.parameters.credit_period is not None or self.parameters.credit_period_days is not None
        if has_period and self.payment_terms is not None:
            raise fault("payment_terms", "give payment_terms or a credit_period in parameters, not both")
        has_period = has_period or self.payment_terms is not None
        if has_period and self.payments is not None:
            raise fault("payments", "stands in place of payment_terms and of a credit_period; give only one of them")
        if not has_period and self.payments is None and self.model != "general":
            raise fault("parameters.credit_period", "is required, in years or as credit_period_days or payment_terms")

    def _check_published(self) -> None:
        if self.model == "general":
            raise fault("formulation", "published is for the five papers' models; general has only exact")
        fix = "with the published formulation; leave it out, or use exact"
        if self.offers:
            raise fault("offers", f"cannot be used {fix}")
        if self.payments:
            raise fault("payments", f"cannot be used {fix}")
        if self.objective == "profit":
            raise fault("objective", f"cannot be profit {fix}")
        for name, value in self.constraints or ():
            if value is not None and name not in PUBLISHED_CONSTRAINTS:
                raise fault(f"constraints.{name}", f"cannot be used {fix}")


class GeneralRequest(ItemRequest):
    """An item under the general model, of which the five papers are special cases."""

    model: Literal["general"]
    parameters: p.GeneralParameters


class WeibullDemandRequest(ItemRequest):
    """An item under Tripathi and Pandey's model."""

    model: Literal["weibull_demand"]
    parameters: p.WeibullDemandParameters


class WeibullSalvageRequest(ItemRequest):
    """An item under the model of three-parameter Weibull decay with salvage."""

    model: Literal["weibull_salvage"]
    parameters: p.WeibullSalvageParameters


class LinearDemandInflationRequest(ItemRequest):
    """An item under the model of linear demand and inflation."""

    model: Literal["linear_demand_inflation"]
    parameters: p.LinearDemandInflationParameters


class QuadraticDemandRequest(ItemRequest):
    """An item under Tripathy and Mishra's model."""

    model: Literal["quadratic_demand"]
    parameters: p.QuadraticDemandParameters


class StockDependentDemandRequest(ItemRequest):
    """An item under Uthayakumar and Parvathi's model."""

    model: Literal["stock_dependent_demand"]
    parameters: p.StockDependentDemandParameters


OptimizeRequest = TypeAliasType(
    "OptimizeRequest",
    Annotated[
        GeneralRequest
        | WeibullDemandRequest
        | WeibullSalvageRequest
        | LinearDemandInflationRequest
        | QuadraticDemandRequest
        | StockDependentDemandRequest,
        Field(discriminator="model", description="One item. `model` selects the schema of `parameters`."),
    ],
)

PARAMETERS: dict[str, type[p.Parameters]] = {
    "general": p.GeneralParameters,
    "weibull_demand": p.WeibullDemandParameters,
    "weibull_salvage": p.WeibullSalvageParameters,
    "linear_demand_inflation": p.LinearDemandInflationParameters,
    "quadratic_demand": p.QuadraticDemandParameters,
    "stock_dependent_demand": p.StockDependentDemandParameters,
}
