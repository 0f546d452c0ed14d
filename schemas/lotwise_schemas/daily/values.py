"""The values that only the daily model takes: dates, weekdays and daily series."""

import datetime
import re
from dataclasses import dataclass
from enum import StrEnum
from math import isfinite
from typing import Annotated, Any

from pydantic_core import CoreSchema, PydanticCustomError, core_schema

from ..base import fault
from ..fields import UNDER_A_DAY
from ..numbers import LARGEST, Number, refusal

ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
FIRST_YEAR, LAST_YEAR = 1900, 2200
NEVER = 9999  # the last year that ERPs can store, which they write for "does not expire"


class Weekday(StrEnum):
    """A day of the week."""

    MON = "mon"
    TUE = "tue"
    WED = "wed"
    THU = "thu"
    FRI = "fri"
    SAT = "sat"
    SUN = "sun"


@dataclass(frozen=True, slots=True)
class IsoDate:
    """A calendar date. Pydantic's own would also take a number, as seconds since 1970."""

    last_year: int = LAST_YEAR

    def check(self, value: Any) -> datetime.date:
        if isinstance(value, str) and ISO_DATE.fullmatch(value):
            try:
                value = datetime.date.fromisoformat(value)
            except ValueError:
                raise refusal("is not a day of the calendar; write year-month-day, such as 2026-03-31") from None
        if type(value) is not datetime.date:
            raise refusal("must be a date such as 2026-03-31, with no time of day")
        if not FIRST_YEAR <= value.year <= self.last_year:
            raise refusal(f"must be in the years {FIRST_YEAR} to {self.last_year}")
        return value

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> CoreSchema:
        as_text = core_schema.to_string_ser_schema()
        return core_schema.no_info_plain_validator_function(self.check, serialization=as_text)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, Any]:
        return {"type": "string", "format": "date", "examples": ["2026-03-02"]}


@dataclass(frozen=True, slots=True)
class Series:
    """A list of numbers, checked as a whole: a request may hold ten million of them."""

    each: Number
    gaps: bool = False  # null stands for a day that is not known

    def is_plain(self, values: list[Any]) -> bool:
        kinds = set(map(type, values))
        if not kinds <= ({int, float, type(None)} if self.gaps else {int, float}):
            return False
        known = [value for value in values if value is not None] if type(None) in kinds else values
        return not known or (self.each.low <= min(known) and max(known) <= self.each.high and isfinite(sum(known)))

    def check(self, values: Any) -> list[Any]:
        if type(values) is not list:
            raise refusal("must be a JSON array of numbers")
        try:
            if self.is_plain(values):
                return values
        except OverflowError:  # a whole number too long for a float, behind a NaN
            pass
        return [self.check_one(index, value) for index, value in enumerate(values)]

    def check_one(self, index: int, value: Any) -> float | None:
        try:
            return None if value is None and self.gaps else self.each.check(value)
        except PydanticCustomError as error:
            raise fault(str(index), error.message()) from None

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, Any]:
        kind = ["number", "null"] if self.gaps else "number"
        each = {"type": kind, "format": "double", "minimum": self.each.low, "maximum": self.each.high}
        return {"type": "array", "items": each, "description": self.each.description}


Date = Annotated[datetime.date, IsoDate()]
ExpiryDate = Annotated[datetime.date, IsoDate(NEVER)]

# fmt: off
FreshestFirstShare = Annotated[float, Number(
    "Freshest first", "share of demand", "The share of demand that takes the newest stock; the rest takes the oldest.",
    high=1, too_high="write it as a fraction: 30% is 0.3", example=0.3, share=True, common=True)]
MinFillRate = Annotated[float, Number(
    "Least fill rate", "share of demand", "The least share of demand to serve from stock on its own day.",
    high=1, too_high="write it as a fraction: 98% is 0.98", example=0.98, share=True, common=True)]
SellableDays = Annotated[float, Number(
    "Shelf life", "days", "The days on which a lot can be sold, the day of its delivery included. Rounded down.",
    low=1e-6, high=36_500, too_low="leave it out for no limit", example=8, common=True, unusual=UNDER_A_DAY)]
LeadTime = Annotated[float, Number(
    "Lead time", "days", "The days from order to delivery, rounded up. With 0 an order arrives at once.",
    high=3650, example=1, common=True)]
DailyMean = Annotated[float, Number("Daily demand", "units per day", "The mean demand of an open day.", example=140)]
DailySd = Annotated[float, Number(
    "Daily spread", "units per day", "The standard deviation of an open day's demand.", example=35)]
Quantity = Annotated[float, Number("Quantity", "units", "In the unit in which the item is stocked.", example=96)]
StockQuantity = Annotated[float, Number(
    "Stock", "units", "On the shelf. Below 0 counts as 0, with a warning.", low=-LARGEST, example=96)]
AgeDays = Annotated[float, Number(
    "Age", "days", "Whole days since the lot's delivery: 0 on that day.", high=36_500, example=2)]
ReorderPoint = Annotated[float, Number(
    "Reorder point", "units", "Order when stock + open orders − backorders is at or below this.",
    low=-LARGEST, example=400)]
OrderUpTo = Annotated[float, Number(
    "Order up to", "units", "Order what lifts stock + open orders − backorders to this.", low=-LARGEST, example=900)]
OrderValue = Annotated[float, Number(
    "Order value", "money", "The value of one order's lines, at the prices paid.", example=500)]

SalesQuantities = Annotated[list[float | None], Series(Number(
    "Sales", "units", "Units sold on each day from start. null is unknown. A day of net returns counts as 0.",
    low=-LARGEST), gaps=True)]
DailyMeans = Annotated[list[float | None], Series(Number(
    "Forecast", "units", "The mean demand of each day from start. null leaves a day to our forecast."), gaps=True)]
DailySds = Annotated[list[float | None], Series(Number(
    "Spread", "units", "The standard deviation of each of those days. null leaves it to us."), gaps=True)]
Probabilities = Annotated[list[float], Series(Number(
    "Probability", "", "The chances that a day's demand is 0, 1, 2… units. They sum to 1.", high=1))]
# fmt: on
