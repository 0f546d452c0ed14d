"""The table of items. A request, a batch, a sweep and a file are all solved in this form."""

from collections.abc import Mapping, Sequence
from math import nan
from struct import Struct
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas import Constraints
from lotwise_schemas.base import DAYS_PER_YEAR

from .columns import DEFAULTS, ITEM, SLOTS, column_of
from .deals import Deal
from .items import Item
from .solver.records import OFFERS, PAYMENTS, OfferRow, PaymentRow, Records

Column = NDArray[np.float64]

BLANK_ROW = list(DEFAULTS.values())
FIRST_OFFER, OFFER_COUNT = SLOTS["first_offer"].position, SLOTS["offer_count"].position
# The longest cycle stays, since it is also the horizon.
LIMITS = [column_of(name) for name in Constraints.model_fields if name != "max_cycle_days"]
pack_row = Struct(f"{len(DEFAULTS)}d").pack


class Table(NamedTuple):
    """`records` has the numbers of each of `items`, and says where its offers are. Offers point at `payments`."""

    items: Sequence[Item]
    records: Records
    offers: Records
    payments: Records

    def repeated(self, count: int) -> Self:
        """Copies of the first row, which share its offers."""
        records = np.tile(self.records[:1].view(np.float64), count).view(ITEM)
        return self._replace(items=[self.items[0]] * count, records=records)

    def take(self, positions: NDArray[np.intp]) -> Self:
        return self._replace(items=[self.items[i] for i in positions.tolist()], records=self.records[positions])

    def with_columns(self, columns: Mapping[str, Column | float]) -> Self:
        records = self.records.view(np.float64).copy().view(ITEM)  # NumPy would copy records field by field
        for column, values in columns.items():
            records[column] = values
        return self._replace(records=records)

    def with_fields(self, fields: Mapping[str, Column]) -> Self:
        """As `with_columns`, under a request's names and in its units. Adding 0 clears a negative zero."""
        return self.with_columns({SLOTS[name].column: fields[name] / SLOTS[name].divisor + 0.0 for name in fields})

    def unconstrained(self) -> Self:
        """An offer's own minimum still holds."""
        return self.with_columns({column: DEFAULTS[column] for column in LIMITS})


def row_of(item: Item, first_offer: int) -> bytes:
    row = BLANK_ROW.copy()
    for field, value in item.values.items():
        _, position, divisor = SLOTS[field]
        row[position] = value / divisor
    row[FIRST_OFFER], row[OFFER_COUNT] = first_offer, len(item.deals)
    return pack_row(*row)


def offer_row(deal: Deal, first_payment: int) -> OfferRow:
    unit_cost = nan if deal.unit_cost is None else deal.unit_cost
    ordering_cost = nan if deal.ordering_cost is None else deal.ordering_cost
    return OfferRow(unit_cost, deal.discount, ordering_cost, deal.min_order_quantity, first_payment, len(deal.payments))


def table_of(items: Sequence[Item]) -> Table:
    rows = bytearray()
    offers: list[OfferRow] = []
    payments: list[PaymentRow] = []
    known: dict[Deal, OfferRow] = {}  # most items of a list have the same terms
    for item in items:
        rows += row_of(item, len(offers))
        for deal in item.deals:
            offer = known.get(deal)
            if offer is None:
                offer = known[deal] = offer_row(deal, len(payments))
                payments += [PaymentRow(share, days / DAYS_PER_YEAR) for share, days in deal.payments]
            offers.append(offer)
    return Table(items, np.frombuffer(rows, ITEM), OFFERS.records(offers), PAYMENTS.records(payments))
