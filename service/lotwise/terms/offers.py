"""The ways in which an item can be bought, each spelled out in full."""

from collections.abc import Sequence
from typing import NamedTuple

from lotwise_schemas import Offer

from ..errors import invalid
from .payments import Instalment, instalments_of, paid_after
from .text import Discount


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


def deals_of(listed: Deal, discounts: Sequence[Discount], offers: Sequence[Offer]) -> tuple[Deal, ...]:
    """The list terms, then the cash discounts and offers by name, so that their order changes nothing."""
    named = {
        discount.name: listed._replace(
            name=discount.name, unit_cost=listed.unit_cost * (1 - discount.share), payments=paid_after(discount.days)
        )
        for discount in discounts
    }
    for index, offer in enumerate(offers):
        if offer.name in named:
            taken_by = (
                "a discount in payment_terms" if any(d.name == offer.name for d in discounts) else "another offer"
            )
            raise invalid(f"offers.{index}.name", f"is the name of {taken_by}; choose another")
        named[offer.name] = Deal(
            offer.name,
            offer.unit_cost or listed.unit_cost,
            listed.ordering_cost if offer.ordering_cost is None else offer.ordering_cost,
            max(offer.min_order_quantity or 0.0, listed.min_order_quantity),
            payments_under(offer, listed.payments),
        )
    return (listed, *(named[name] for name in sorted(named)))
