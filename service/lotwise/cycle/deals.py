"""The ways in which an item can be bought: on the list terms, at a cash discount, or under an offer."""

from typing import NamedTuple

from lotwise_schemas import Offer
from lotwise_schemas.items import ItemRequest

from ..errors import invalid
from ..terms.offers import payments_under
from ..terms.payments import Instalment, instalments_of, paid_after
from ..terms.text import Terms, read_terms
from .solver.records import MAX_DUE_DATES


class Deal(NamedTuple):
    """It holds only what differs from the item's parameters, so that it stays right when a sweep varies them."""

    name: str | None = None
    payments: tuple[Instalment, ...] = ()  # none: one payment, after the item's credit period
    unit_cost: float | None = None
    discount: float = 0.0
    ordering_cost: float | None = None
    min_order_quantity: float = 0.0


LIST_TERMS_ONLY = (Deal(),)


def terms_of(request: ItemRequest) -> Terms | None:
    """None where a credit period is all that the item gives."""
    if request.payments is not None:
        return Terms(instalments_of(request.payments))
    if request.payment_terms is None:
        return None
    terms = read_terms(request.payment_terms, request.lead_time_days)
    if len(terms.payments) > MAX_DUE_DATES:
        raise invalid("payment_terms", f"has more than {MAX_DUE_DATES} instalments; merge some of them")
    return terms


def deal_of(offer: Offer, listed: Deal) -> Deal:
    payments = payments_under(offer, listed.payments)
    return Deal(offer.name, payments, offer.unit_cost, 0.0, offer.ordering_cost, offer.min_order_quantity or 0.0)


def deals_of(request: ItemRequest, terms: Terms | None) -> tuple[Deal, ...]:
    """The list terms, then the others by name, so that their order changes nothing."""
    if terms is None and not request.offers:
        return LIST_TERMS_ONLY
    listed = Deal(payments=terms.payments if terms else ())
    named = {
        discount.name: Deal(discount.name, paid_after(discount.days), discount=discount.share)
        for discount in (terms.discounts if terms else ())
    }
    for index, offer in enumerate(request.offers or ()):
        if offer.name in named:
            raise invalid(f"offers.{index}.name", "is the name of a discount in payment_terms; choose another")
        named[offer.name] = deal_of(offer, listed)
    return (listed, *(named[name] for name in sorted(named)))
