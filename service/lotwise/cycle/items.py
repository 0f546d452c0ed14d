"""An item: a validated request, ready for the table."""

from typing import Any, NamedTuple

from pydantic import BaseModel

from lotwise_schemas import Notice
from lotwise_schemas.items import ItemRequest

from ..terms.offers import Variation
from ..terms.payments import Instalment, paid_after
from .columns import CHOICES, DEFAULTS, SLOTS, in_days
from .deals import deals_of, terms_of
from .packing import PackedDeals, pack_deals, pack_row
from .solver.records import UNTIL_STOCKOUT

# What a paper's model fixes, beyond the defaults of the parameters that it does not take.
FIXED: dict[str, dict[str, float]] = {
    "weibull_demand": {"interest_earned_until": UNTIL_STOCKOUT, "default_horizon": 20.0},
    "stock_dependent_demand": {"interest_earned_until": UNTIL_STOCKOUT},
}


class Item(NamedTuple):
    """Read numbers from `values`, not `request`: items that differ in nothing else may share one request."""

    request: ItemRequest
    values: dict[str, float]  # what was given or is fixed, under the field's name and in its unit
    deals: tuple[Variation, ...]
    notices: tuple[Notice, ...]  # about how its payment terms were read
    row: bytes  # `values` with the defaults, as a row of the table
    packed_deals: PackedDeals

    def value(self, field: str) -> float:
        """As given, or else the default. A duration that was given under its twin's name is not found."""
        given = self.values.get(field)
        return DEFAULTS[SLOTS[field].column] * SLOTS[field].divisor if given is None else given

    def unit_cost_under(self, deal: Variation) -> float:
        return deal.unit_cost_at(self.values["unit_cost"])

    def payments_under(self, deal: Variation) -> tuple[Instalment, ...]:
        if deal.payments:
            return deal.payments
        days = self.values.get("credit_period_days")
        return paid_after(in_days(self.value("credit_period")) if days is None else days)


def given_in(part: BaseModel) -> dict[str, Any]:
    fields = vars(part)
    return {name: fields[name] for name in part.model_fields_set if fields[name] is not None}


def values_of(request: ItemRequest) -> dict[str, float]:
    values = given_in(request.parameters)
    if request.constraints is not None:
        values |= given_in(request.constraints)
    for name, words in CHOICES.items():
        if name in values:
            values[name] = words.index(values[name])
    if request.lead_time_days is not None:
        values["lead_time_days"] = request.lead_time_days
    if request.objective == "profit":
        values["counts_margin"] = 1.0
    values |= FIXED.get(request.model, ())
    return values


def item_of(request: ItemRequest) -> Item:
    terms = terms_of(request)
    values, deals = values_of(request), deals_of(request, terms)
    notices = terms.warnings if terms else ()
    return Item(request, values, deals, notices, pack_row(values, len(deals)), pack_deals(deals))
