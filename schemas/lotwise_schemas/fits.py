"""/fit/deterioration: Weibull parameters from observed losses."""

from typing import Annotated

from pydantic import Field

from .answers import Notice
from .base import MAX_OBSERVATIONS, Double, Request, Response
from .fields import CENTURY
from .numbers import Number

# fmt: off
AgeDays = Annotated[float, Number("Age", "days", "The time since delivery.", high=CENTURY, example=12)]
FractionLost = Annotated[float, Number(
    "Lost", "share", "The share of the goods that had spoiled by then, in all; below 1.",
    high=0.999999, too_high="15% is 0.15, and an age by which all is lost belongs in shelf_life_days",
    example=0.15, share=True)]
# fmt: on


class Observation(Request):
    age_days: AgeDays
    fraction_lost: FractionLost


class FitRequest(Request):
    observations: list[Observation] = Field(min_length=1, json_schema_extra={"maxItems": MAX_OBSERVATIONS})


class DeteriorationFit(Response):
    """The three deterioration parameters go into a request's `parameters` as they are."""

    deterioration_scale: Double
    deterioration_shape: Double
    deterioration_delay: Double = Field(description="Years.")
    rms_error: Double = Field(description="The root mean square of fitted less observed fraction_lost.")
    warnings: list[Notice]
