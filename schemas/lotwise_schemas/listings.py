"""What the service says of itself: /models and the health routes."""

from typing import Any

from pydantic import Field

from .base import Double, Response
from .items import CreditCase


class ParameterInfo(Response):
    name: str
    description: str
    unit: str
    symbol: str = Field(description="The symbol in the model's paper.")
    required: bool
    minimum: Double | None = None
    maximum: Double | None = None
    default: Double | None = None
    choices: list[str] | None = Field(
        default=None, description="Of a parameter that is a word. The first is the default."
    )


class PrintedResult(Response):
    """What the paper prints, right or wrong."""

    cycle_time: Double
    stockout_time: Double | None = None
    order_quantity: Double | None = None
    total_cost: Double
    credit_case: CreditCase


class ModelExample(Response):
    name: str
    request: dict[str, Any] = Field(description="A body for /optimize.")
    printed: PrintedResult | None = None


class ModelInfo(Response):
    name: str
    title: str
    description: str
    source: str | None = Field(default=None, description="The paper.")
    parameters: list[ParameterInfo]
    examples: list[ModelExample]


class ModelList(Response):
    models: list[ModelInfo]


class Health(Response):
    status: str
