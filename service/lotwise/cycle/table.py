"""The table of items. A request, a batch, a sweep and a file are all solved in this form."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas import Constraints

from .columns import DEFAULTS, ITEM, SLOTS, column_of
from .items import Item
from .solver.records import OFFERS, PAYMENTS, Records

Column = NDArray[np.float64]

# The longest cycle stays, since it is also the horizon.
LIMITS = [column_of(name) for name in Constraints.model_fields if name != "max_cycle_days"]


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


def starts_of(counts: NDArray[Any]) -> NDArray[Any]:
    """Where each run begins, if runs of these lengths are laid end to end."""
    starts: NDArray[Any] = np.cumsum(counts) - counts
    return starts


def table_of(items: Sequence[Item]) -> Table:
    records = np.frombuffer(bytearray().join([item.row for item in items]), ITEM)
    offers = np.frombuffer(bytearray().join([item.packed_deals.offers for item in items]), OFFERS.dtype)
    payments = np.frombuffer(bytearray().join([item.packed_deals.payments for item in items]), PAYMENTS.dtype)
    if len(items) > 1:  # each was packed as if it came first
        records["first_offer"] = starts_of(records["offer_count"])
        offers["first_payment"] = starts_of(offers["payment_count"])
    return Table(items, records, offers, payments)


def variants_of(item: Item, count: int, fields: Mapping[str, Column]) -> list[Item]:
    """Copies of an item with other values for fields that it has. The caller has checked their bounds."""
    records = table_of([item]).repeated(count).with_fields(fields).records
    rows = records.view(f"V{ITEM.itemsize}").tolist()
    columns = [(values + 0.0).tolist() for values in fields.values()]
    request, shared, deals, notices, _, packed_deals = item
    variants = []
    for row, *own in zip(rows, *columns, strict=True):
        values = shared.copy()
        values.update(zip(fields, own, strict=True))
        variants.append(Item(request, values, deals, notices, row, packed_deals))
    return variants
