"""The parameters of each model."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from . import fields as f
from .base import Request, fault
from .payments import CustomerCreditDays

# A duration that may be given in years or in days, but not both.
IN_DAYS = {"credit_period": "credit_period_days", "deterioration_delay": "deterioration_delay_days"}


class Parameters(Request):
    """What every model takes."""

    symbols: ClassVar[dict[str, str]] = {}  # where the paper's symbol is not ours

    ordering_cost: f.OrderingCost
    unit_cost: f.UnitCost
    demand_rate: f.DemandRate
    holding_cost: f.HoldingCost | None = None
    holding_rate: f.HoldingRate | None = None
    credit_period: f.CreditPeriod | None = None
    credit_period_days: f.CreditPeriodDays | None = None

    @model_validator(mode="after")
    def _check_alternatives(self) -> Self:
        if self.holding_cost is None and self.holding_rate is None:
            raise fault("holding_cost", "give holding_cost (per unit per year) or holding_rate (a share of unit_cost)")
        given = self.__pydantic_fields_set__
        for years, days in IN_DAYS.items():
            if years in given and days in given and None not in (getattr(self, years), getattr(self, days)):
                raise fault(years, f"give {years} (years) or {days}, not both")
        return self


class GeneralParameters(Parameters):
    """The general model. Give holding_cost, holding_rate or both. selling_price defaults to unit_cost."""

    selling_price: f.SellingPrice | None = None
    interest_charged_rate: f.InterestChargedRate = 0.0
    interest_earned_rate: f.InterestEarnedRate = 0.0
    interest_earned_until: Literal["due_date", "stockout"] = Field(
        default="due_date",
        description="Sales earn interest until payment is due, or until stock runs out if that is later.",
    )
    customer_credit_days: CustomerCreditDays = 0.0
    deterioration_scale: f.DeteriorationScale = 0.0
    deterioration_shape: f.DeteriorationShape = 1.0
    deterioration_delay: f.DeteriorationDelay | None = None
    deterioration_delay_days: f.DeteriorationDelayDays | None = None
    salvage_fraction: f.SalvageFraction = 0.0
    demand_shape: f.DemandShape = 1.0
    demand_slope: f.DemandSlope = 0.0
    demand_curvature: f.DemandCurvature = 0.0
    stock_sensitivity: f.StockSensitivity = 0.0
    holding_cost_slope: f.HoldingCostSlope = 0.0
    shortage_cost: f.ShortageCost | None = None
    backlog_impatience: f.BacklogImpatience = 0.0
    lost_sale_cost: f.LostSaleCost = 0.0
    inflation_rate: f.InflationRate = 0.0


class PaperParameters(Parameters):
    interest_charged_rate: f.InterestChargedRate
    interest_earned_rate: f.InterestEarnedRate


class WeibullDemandParameters(PaperParameters):
    """Weibull demand, with all shortages backordered. Needs a holding cost or rate, and a credit period."""

    symbols: ClassVar[dict[str, str]] = {
        "ordering_cost": "K",
        "unit_cost": "p",
        "demand_rate": "α",
        "demand_shape": "β",
        "holding_cost": "h",
        "credit_period": "m",
        "credit_period_days": "m",
        "interest_charged_rate": "Ir",
    }

    demand_shape: f.DemandShape
    shortage_cost: f.ShortageCost


class WeibullSalvageParameters(PaperParameters):
    """Delayed Weibull decay with salvage. Needs a holding cost or rate, a credit period and a delay."""

    symbols: ClassVar[dict[str, str]] = {"demand_rate": "R", "holding_cost": "h", "salvage_fraction": "a"}

    selling_price: f.SellingPrice
    deterioration_scale: f.DeteriorationScale
    deterioration_shape: f.DeteriorationShape
    deterioration_delay: f.DeteriorationDelay | None = None
    deterioration_delay_days: f.DeteriorationDelayDays | None = None
    salvage_fraction: f.SalvageFraction

    @model_validator(mode="after")
    def _check_delay(self) -> Self:
        if self.deterioration_delay is None and self.deterioration_delay_days is None:
            raise fault("deterioration_delay", "is required, in years or as deterioration_delay_days; 0 is no delay")
        return self


class LinearDemandInflationParameters(PaperParameters):
    """Linear demand and holding cost under inflation. Needs a holding cost or rate, and a credit period."""

    symbols: ClassVar[dict[str, str]] = {
        "unit_cost": "c",
        "selling_price": "p",
        "holding_cost": "x",
        "holding_cost_slope": "y",
        "shortage_cost": "c2",
        "interest_charged_rate": "Ip",
    }

    selling_price: f.SellingPrice
    demand_slope: f.DemandSlope
    holding_cost_slope: f.HoldingCostSlope
    deterioration_scale: f.DeteriorationScale
    deterioration_shape: f.DeteriorationShape
    shortage_cost: f.ShortageCost
    inflation_rate: f.InflationRate


class QuadraticDemandParameters(PaperParameters):
    """Quadratic demand with Weibull decay. Needs a holding cost or rate, and a credit period."""

    symbols: ClassVar[dict[str, str]] = {"holding_cost": "h"}

    selling_price: f.SellingPrice
    demand_slope: f.DemandSlope
    demand_curvature: f.DemandCurvature
    deterioration_scale: f.DeteriorationScale
    deterioration_shape: f.DeteriorationShape


class StockDependentDemandParameters(PaperParameters):
    """Demand that grows with stock, and impatient customers. Needs a holding cost or rate, and a credit period."""

    symbols: ClassVar[dict[str, str]] = {
        "ordering_cost": "K",
        "unit_cost": "P",
        "demand_rate": "α",
        "demand_slope": "c",
        "stock_sensitivity": "β",
        "deterioration_scale": "θ",
        "holding_cost": "h",
        "interest_charged_rate": "Ir",
    }

    demand_slope: f.DemandSlope
    stock_sensitivity: f.StockSensitivity
    deterioration_scale: f.DeteriorationScale
    shortage_cost: f.ShortageCost
    backlog_impatience: f.BacklogImpatience
    lost_sale_cost: f.LostSaleCost
