"""Every parameter and constraint, declared once."""

from math import inf, nan
from typing import Annotated

from .numbers import SMALLEST, Number, Unusual

PER_YEAR = "share per year"
AS_SHARE = "write a rate as a fraction: 12% is 0.12"
NO_LIMIT = "leave it out for no limit"
CENTURY = 36_500.0
IS_A_FRACTION = "Rates are fractions: 1% is 0.01."
IS_IN_DAYS = "It is in days: half a year is 182.5."
UNDER_A_DAY = Unusual(0, 1, IS_IN_DAYS)
OVER_A_HALF = Unusual(0.5, inf, IS_A_FRACTION)

# fmt: off
OrderingCost = Annotated[float, Number(
    "Ordering cost", "money per order", "The fixed cost of placing and receiving one order.",
    low=SMALLEST, symbol="A", example=45, common=True)]
UnitCost = Annotated[float, Number(
    "Purchase price", "money per unit", "The list price paid to the supplier.",
    low=SMALLEST, symbol="C", example=0.8, common=True)]
SellingPrice = Annotated[float, Number(
    "Selling price", "money per unit", "The price at which a unit sells; sales earn interest on it.",
    symbol="P", example=1.4, common=True, absent=nan)]
DemandRate = Annotated[float, Number(
    "Demand", "units per year", "a in the demand a·k·t^(k−1) + b·t + c·t², where t is the time since a delivery.",
    low=SMALLEST, symbol="a", example=52000, common=True)]
DemandShape = Annotated[float, Number(
    "Demand shape", "", "The Weibull shape of demand: 1 is steady, less falls after each delivery, more rises.",
    low=0.1, high=20, symbol="k", example=1)]
DemandSlope = Annotated[float, Number(
    "Demand slope", "units per year²", "How fast demand changes with the time since a delivery; either sign.",
    low=-1e18, high=1e18, symbol="b", example=0)]
DemandCurvature = Annotated[float, Number(
    "Demand curvature", "units per year³", "The quadratic term of demand; either sign.",
    low=-1e18, high=1e18, symbol="c", example=0)]
StockSensitivity = Annotated[float, Number(
    "Stock sensitivity", "per year", "Extra sales for each unit on the shelf.",
    high=1e4, symbol="σ", example=0.3)]
HoldingCost = Annotated[float, Number(
    "Holding cost", "money per unit per year", "Storage cost, without the interest charged on stock.",
    symbol="h0", example=0.2)]
HoldingRate = Annotated[float, Number(
    "Holding rate", PER_YEAR, "Storage cost as a share of the price paid; adds to holding_cost.",
    high=2, too_high=AS_SHARE, symbol="i", example=0.25, share=True, common=True,
    unusual=Unusual(0.999, inf, IS_A_FRACTION))]
HoldingCostSlope = Annotated[float, Number(
    "Holding cost slope", "money per unit per year²", "How fast the holding cost rises with the age of stock.",
    symbol="h1", example=0)]
DeteriorationScale = Annotated[float, Number(
    "Spoilage scale", "per year^β", "α: by age t a share 1 − exp(−α(t − γ)^β) has spoiled. See /fit/deterioration.",
    high=1e200, symbol="α", example=40, common=True)]
DeteriorationShape = Annotated[float, Number(
    "Spoilage shape", "", "β: 1 is a constant rate of spoilage, more speeds up with age.",
    low=0.01, high=100, symbol="β", example=2, common=True)]
DeteriorationDelay = Annotated[float, Number(
    "Spoilage delay", "years", "γ: nothing spoils before this age.",
    high=2, too_high="it is in years: give days as deterioration_delay_days", symbol="γ", example=0,
    unusual=Unusual(0.999, inf, "It is in years; for days use deterioration_delay_days."))]
DeteriorationDelayDays = Annotated[float, Number(
    "Spoilage delay", "days", "deterioration_delay in days; give at most one of the two.",
    high=730, symbol="γ", example=3, unusual=Unusual(0, 0.25, IS_IN_DAYS))]
SalvageFraction = Annotated[float, Number(
    "Salvage value", "share of the price paid", "What a spoiled unit still brings in; below 1.",
    high=0.999999999999, too_high="write it as a fraction: 40% is 0.4", symbol="v", example=0.4, share=True)]
ShortageCost = Annotated[float, Number(
    "Shortage cost", "money per unit per year", "The cost of a backordered unit. Without it there are no shortages.",
    low=SMALLEST, too_low="leave it out to forbid shortages", symbol="s", example=5)]
BacklogImpatience = Annotated[float, Number(
    "Impatience", "per year", "δ: a customer who must wait w years stays with probability 1/(1 + δw).",
    high=1e9, symbol="δ", example=2)]
LostSaleCost = Annotated[float, Number(
    "Lost sale cost", "money per unit", "The cost of a customer who does not wait.",
    symbol="π", example=15)]
CreditPeriod = Annotated[float, Number(
    "Credit period", "years", "The time from delivery until payment is due.",
    high=5, too_high="it is in years: give days as credit_period_days", symbol="M", example=0.08,
    unusual=Unusual(1, inf, "It is in years; for days use credit_period_days."))]
CreditPeriodDays = Annotated[float, Number(
    "Credit period", "days", "The days from delivery until payment is due.",
    high=1825, symbol="M", example=30, common=True, unusual=UNDER_A_DAY)]
InterestChargedRate = Annotated[float, Number(
    "Interest charged", PER_YEAR, "The interest on stock that is still held after payment is due.",
    high=2, too_high=AS_SHARE, symbol="Ic", example=0.12, share=True, common=True, unusual=OVER_A_HALF)]
InterestEarnedRate = Annotated[float, Number(
    "Interest earned", PER_YEAR, "The interest on sales revenue that is banked before payment is due.",
    high=2, too_high=AS_SHARE, symbol="Ie", example=0.04, share=True, common=True, unusual=OVER_A_HALF)]
InflationRate = Annotated[float, Number(
    "Inflation", PER_YEAR, "R: money at time t after a delivery is worth e^(−Rt).",
    high=2, too_high=AS_SHARE, symbol="R", example=0.03, share=True, unusual=OVER_A_HALF)]

MinOrderQuantity = Annotated[float, Number(
    "Minimum order", "units", "The least that may be ordered.", example=360, common=True)]
MaxOrderQuantity = Annotated[float, Number(
    "Maximum order", "units", "The most that may be ordered.",
    low=SMALLEST, too_low=NO_LIMIT, example=9600, absent=inf)]
OrderMultiple = Annotated[float, Number(
    "Pack size", "units", "The order is a whole number of these.",
    low=SMALLEST, too_low=NO_LIMIT, example=24, common=True)]
ShelfLifeDays = Annotated[float, Number(
    "Shelf life", "days", "Stock must run out within this time of its delivery.",
    low=1e-6, high=CENTURY, too_low=NO_LIMIT, example=21, common=True, absent=inf, unusual=UNDER_A_DAY)]
MinCycleDays = Annotated[float, Number(
    "Shortest cycle", "days", "The least time between deliveries.", high=CENTURY, example=7)]
MaxCycleDays = Annotated[float, Number(
    "Longest cycle", "days", "The most time between deliveries. Without it, 5 years (20 for weibull_demand).",
    low=1e-6, high=CENTURY, too_low="leave it out for the default horizon", example=90,
    absent=inf, unusual=UNDER_A_DAY)]
LeadTimeDays = Annotated[float, Number(
    "Lead time", "days", "The time from order to delivery. Adds reorder_point to the answer.",
    high=3650, example=3, common=True, absent=nan, unusual=Unusual(0, 0.1, IS_IN_DAYS))]
# fmt: on
