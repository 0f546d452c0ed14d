"""The ways in which an item can be bought: on the list terms, at a cash discount, or under an offer."""

from collections.abc import Sequence
from typing import NamedTuple

from lotwise_schemas import Offer

from ..errors import invalid
from .payments import Instalment, instalments_of, paid_after
from .text import Discount


class Variation(NamedTuple):
    """A deal as what it changes in the list terms, so that it stays right when a sweep varies the item's prices."""

    name: str | None = None
    payments: tuple[Instalment, ...] = ()  # none: one payment, after the item's credit period
    unit_cost: float | None = None
    discount: float = 0.0
    ordering_cost: float | None = None
    min_order_quantity: float = 0.0

    def unit_cost_at(self, list_price: float) -> float:
        return self.unit_cost or list_price * (1 - self.discount)


class Deal(NamedTuple):
    """The list terms, which have no name, or an offer with what it leaves out taken from them."""

    name: str | None
    unit_cost: float
    ordering_cost: float
    min_order_quantity: float
    payments: tuple[Instalment, ...]


def payments_under(offer: Offer, listed: tuple[Instalment, ...]) -> tuple[Instalment, ...]:
    """An offer that names neither payments nor a credit period keeps the list's."""
    if offer.payments is not None:
        return instalments_of(offer.payments)
    return listed if offer.credit_period_days is None else paid_after(offer.credit_period_days)


def variation_of(offer: Offer, listed: tuple[Instalment, ...]) -> Variation:
    payments = payments_under(offer, listed)
    return Variation(offer.name, payments, offer.unit_cost, 0.0, offer.ordering_cost, offer.min_order_quantity or 0.0)


def variations_of(
    listed: tuple[Instalment, ...], discounts: Sequence[Discount], offers: Sequence[Offer]
) -> tuple[Variation, ...]:
    """The list terms, then the cash discounts and offers by name, so that their order changes nothing."""
    named = {one.name: Variation(one.name, paid_after(one.days), discount=one.share) for one in discounts}
    for index, offer in enumerate(offers):
        if offer.name in named:
            taken_by = "a discount in payment_terms" if named[offer.name].discount else "another offer"
            raise invalid(f"offers.{index}.name", f"is the name of {taken_by}; choose another")
        named[offer.name] = variation_of(offer, listed)
    return (Variation(payments=listed), *(named[name] for name in sorted(named)))


def spelled_out(variation: Variation, listed: Deal) -> Deal:
    return Deal(
        variation.name,
        variation.unit_cost_at(listed.unit_cost),
        listed.ordering_cost if variation.ordering_cost is None else variation.ordering_cost,
        max(variation.min_order_quantity, listed.min_order_quantity),
        variation.payments,
    )


def deals_of(listed: Deal, discounts: Sequence[Discount], offers: Sequence[Offer]) -> tuple[Deal, ...]:
    return tuple(spelled_out(variation, listed) for variation in variations_of(listed.payments, discounts, offers))
