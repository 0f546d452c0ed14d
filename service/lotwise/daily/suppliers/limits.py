"""A supplier's terms for a whole order."""

from math import inf
from typing import NamedTuple

from lotwise_schemas.daily.items import Supplier

VALUE_TOLERANCE = 1e-12  # relative, so that three lines of 0.1 reach 0.3


class OrderTerms(NamedTuple):
    fee: float
    least: float
    most: float
    free_from: float

    @classmethod
    def of(cls, supplier: Supplier) -> "OrderTerms":
        most = inf if supplier.max_order_value is None else supplier.max_order_value
        free_from = inf if supplier.free_freight_from is None else supplier.free_freight_from
        least = supplier.min_order_value or 0.0
        fee = 0.0 if free_from <= least else supplier.ordering_cost
        return cls(fee, least, most, free_from if fee and free_from <= most else inf)

    @property
    def ties_items(self) -> bool:
        return bool(self.fee or self.least or self.most < inf)

    def fee_for(self, value: float) -> float:
        return self.fee if value and not reaches(value, self.free_from) else 0.0


NO_TERMS = OrderTerms(0.0, 0.0, inf, inf)


def reaches(value: float, limit: float) -> bool:
    return value >= limit * (1 - VALUE_TOLERANCE)
