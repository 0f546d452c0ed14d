"""One item as bytes, in the layout of the table. Joining such bytes is all that it takes to build a table."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import nan
from struct import Struct
from typing import NamedTuple

from lotwise_schemas.base import DAYS_PER_YEAR

from ..terms.offers import Variation
from .columns import DEFAULTS, SLOTS
from .solver.records import OFFERS, PAYMENTS, OfferRow, PaymentRow

BLANK_ROW = list(DEFAULTS.values())
PLACES = {field: (slot.position, slot.divisor) for field, slot in SLOTS.items()}  # a plain tuple unpacks faster
OFFER_COUNT = SLOTS["offer_count"].position
ROW = Struct(f"{len(DEFAULTS)}d")


class PackedDeals(NamedTuple):
    offers: bytes
    payments: bytes


def pack_row(values: Mapping[str, float], offer_count: int) -> bytes:
    row = BLANK_ROW.copy()
    for field, value in values.items():
        position, divisor = PLACES[field]
        row[position] = value / divisor
    row[OFFER_COUNT] = offer_count
    return ROW.pack(*row)


def offer_row(deal: Variation, first_payment: int) -> OfferRow:
    unit_cost = nan if deal.unit_cost is None else deal.unit_cost
    ordering_cost = nan if deal.ordering_cost is None else deal.ordering_cost
    return OfferRow(unit_cost, deal.discount, ordering_cost, deal.min_order_quantity, first_payment, len(deal.payments))


@lru_cache(maxsize=256)  # most items of a list have the same terms
def pack_deals(deals: Sequence[Variation]) -> PackedDeals:
    offers: list[OfferRow] = []
    payments: list[PaymentRow] = []
    for deal in deals:
        offers.append(offer_row(deal, len(payments)))
        payments += [PaymentRow(share, days / DAYS_PER_YEAR) for share, days in deal.payments]
    return PackedDeals(OFFERS.pack(offers), PAYMENTS.pack(payments))
