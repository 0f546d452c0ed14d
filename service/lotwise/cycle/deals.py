"""An item's payment terms and offers, as the cycle takes them."""

from lotwise_schemas.items import ItemRequest

from ..errors import invalid
from ..terms.offers import Variation, variations_of
from ..terms.payments import instalments_of
from ..terms.text import Terms, read_terms
from .solver.records import MAX_DUE_DATES

LIST_TERMS_ONLY = (Variation(),)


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


def deals_of(request: ItemRequest, terms: Terms | None) -> tuple[Variation, ...]:
    if terms is not None:
        return variations_of(terms.payments, terms.discounts, request.offers or ())
    return variations_of((), (), request.offers) if request.offers else LIST_TERMS_ONLY
