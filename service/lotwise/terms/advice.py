"""Warnings about prices, costs and terms that are valid, but look like a slip. Both models give them."""

from collections.abc import Iterator, Mapping, Sequence

from lotwise_schemas import Notice, Offer, Payment
from lotwise_schemas.fields import UNDER_A_DAY
from lotwise_schemas.numbers import Unusual

NEED_SCALE = {"deterioration_shape", "deterioration_delay", "deterioration_delay_days", "salvage_fraction"}
FAR_FROM_LIST = 2  # an offer's price that is this many times the list's, or this many times less, is likely a slip


def suspect_unit(name: str, value: float, unusual: Unusual) -> Notice:
    return Notice(code="suspect_unit", message=f"{name} is {value:g}, which is unusual. {unusual.hint}")


def about_values(values: Mapping[str, float], ranges: Sequence[tuple[str, Unusual]]) -> list[Notice]:
    """`values` are the numbers that an item gives, by name."""
    warnings = []
    for name, unusual in ranges:
        if name in values and unusual.above < values[name] < unusual.below:
            warnings.append(suspect_unit(name, values[name], unusual))
    if "holding_cost" in values and values["holding_cost"] > 2 * values["unit_cost"]:
        message = (
            "holding_cost is more than twice unit_cost. It is money per unit per year; for a share use holding_rate."
        )
        warnings.append(Notice(code="suspect_unit", message=message))
    return warnings


def about_spoilage(values: Mapping[str, float]) -> list[Notice]:
    if "deterioration_scale" in values or NEED_SCALE.isdisjoint(values):
        return []
    message = "Nothing spoils without a deterioration_scale, whatever its shape or delay."
    return [Notice(code="unused_parameter", message=message)]


def about_deals(list_price: float, listed: Sequence[Payment], offers: Sequence[Offer]) -> Iterator[Notice]:
    payments = list(listed)
    for offer in offers:
        payments += offer.payments or ()
        if offer.credit_period_days and offer.credit_period_days < UNDER_A_DAY.below:
            yield suspect_unit("credit_period_days", offer.credit_period_days, UNDER_A_DAY)
        if offer.unit_cost and not list_price / FAR_FROM_LIST <= offer.unit_cost <= list_price * FAR_FROM_LIST:
            message = f"An offer's unit_cost is {offer.unit_cost:g}, which is unusual. It is a price, not a discount."
            yield Notice(code="suspect_unit", message=message)
    for payment in payments:
        if 0 < abs(payment.days) < UNDER_A_DAY.below:
            yield suspect_unit("A payment's days", payment.days, UNDER_A_DAY)
