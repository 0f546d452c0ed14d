"""A validated request as the rows of numbers that the kernel takes."""

from collections.abc import Mapping, Sequence
from math import nan
from struct import Struct, iter_unpack
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotwise_schemas import CreditCase
from lotwise_schemas.base import DAYS_PER_YEAR
from lotwise_schemas.items import ItemRequest
from lotwise_schemas.sweeps import SWEEPABLE

from ..errors import invalid
from ..terms.text import Terms, read_terms
from .solver.records import DUE_AFTER, DUE_BEFORE, ITEM, ITEM_DEFAULTS, OFFER, OFFER_DEFAULTS, Records

Row = dict[str, float]  # a kernel record, by field

# Each numeric parameter and constraint: its field in the kernel's record, and what to divide it by.
SLOTS = {
    name: (name.removesuffix("_days"), DAYS_PER_YEAR if name.endswith("_days") else 1.0)
    for name in (*SWEEPABLE, "lead_time_days")
}
LIMITS = ("min_order_quantity", "max_order_quantity", "order_multiple", "shelf_life", "min_cycle", "credit_case")
CASE_CODES = {CreditCase.DUE_BEFORE_STOCKOUT: DUE_BEFORE, CreditCase.DUE_AFTER_STOCKOUT: DUE_AFTER}
CASE_NAMES: dict[float, str] = {code: case.value for case, code in CASE_CODES.items()}
pack_item, pack_offer = Struct(f"{len(ITEM_DEFAULTS)}d").pack, Struct(f"{len(OFFER_DEFAULTS)}d").pack

# What a paper's model fixes, beyond the defaults of the parameters that it does not take.
FIXED = {
    "weibull_demand": {"earns_until_stockout": 1.0, "default_horizon": 20.0},
    "stock_dependent_demand": {"earns_until_stockout": 1.0},
}


class Item(NamedTuple):
    request: ItemRequest
    row: Row
    offers: dict[str | None, Row]  # the list terms, then the offers by name, so that their order changes nothing
    terms: Terms | None


def offers_of(request: ItemRequest, terms: Terms | None) -> dict[str | None, Row]:
    named: dict[str, Row] = {}
    for discount in terms.discounts if terms else ():
        if request.formulation == "published":
            raise invalid("payment_terms", "a cash discount is an offer, which the published formulation lacks")
        period = discount.days / DAYS_PER_YEAR
        named[discount.name] = {**OFFER_DEFAULTS, "discount": discount.share, "credit_period": period}
    for index, offer in enumerate(request.offers or ()):
        if offer.name in named:
            raise invalid(f"offers.{index}.name", "is the name of a discount in payment_terms; choose another")
        named[offer.name] = {
            **OFFER_DEFAULTS,
            "unit_cost": offer.unit_cost or nan,
            "credit_period": nan if offer.credit_period_days is None else offer.credit_period_days / DAYS_PER_YEAR,
            "min_order_quantity": offer.min_order_quantity or 0.0,
        }
    return {None: OFFER_DEFAULTS, **dict(sorted(named.items()))}


def prepare(request: ItemRequest) -> Item:
    row = ITEM_DEFAULTS | FIXED.get(request.model, {})
    for part in (request.parameters, request.constraints):
        for name in part.model_fields_set if part else ():
            value = part.__dict__[name]
            if type(value) is float:
                field, divisor = SLOTS[name]
                row[field] = value / divisor
            elif name == "credit_case" and value:
                row["credit_case"] = CASE_CODES[value]
            elif value == "stockout":
                row["earns_until_stockout"] = 1.0
    terms = None if request.payment_terms is None else read_terms(request.payment_terms, request.lead_time_days)
    if terms:
        if len(terms.payments) > 1 or terms.payments[0].days < 0:
            raise invalid("payment_terms", "has instalments or an advance, which cannot be priced; give one due date")
        row["credit_period"] = terms.payments[0].days / DAYS_PER_YEAR
    offers = offers_of(request, terms)
    row["counts_margin"] = float(request.objective == "profit")
    row["lead_time"] = (request.lead_time_days or 0.0) / DAYS_PER_YEAR
    row["offer_count"] = len(offers)
    return Item(request, row, offers, terms)


def changed(item: Item, **fields: float) -> Item:
    return item._replace(row=item.row | fields)


def unconstrained(item: Item, **fields: float) -> Item:
    """The item without its constraints (an offer's minimum stays), and with these fields."""
    return changed(item, **{name: ITEM_DEFAULTS[name] for name in LIMITS} | fields)


def pinned(item: Item, stockout: float, cycle: float) -> Item:
    """The item with just one policy left, so that solving it prices that policy."""
    return unconstrained(item, min_stockout=stockout, shelf_life=stockout, min_cycle=cycle, max_cycle=cycle)


def as_records(items: Sequence[Item]) -> tuple[Records, Records]:
    rows, offers = bytearray(), bytearray()
    for item in items:
        row = item.row | {"first_offer": len(offers) // OFFER.itemsize} if offers else item.row
        rows += pack_item(*row.values())
        for offer in item.offers.values():
            offers += pack_offer(*offer.values())
    return np.frombuffer(rows, ITEM), np.frombuffer(offers, OFFER)


def varied(item: Item, count: int, columns: Mapping[str, NDArray[np.float64]]) -> tuple[Records, Records]:
    """Copies of an item that differ in these parameters and constraints, and the offers that they share."""
    base, offers = as_records([item])
    records = np.tile(base.view(np.float64), count).view(ITEM)
    for name, values in columns.items():
        field, divisor = SLOTS[name]
        records[field] = values / divisor + 0.0
    return records, offers


def as_rows(records: Records) -> list[Row]:
    names = records.dtype.names or ()
    return [dict(zip(names, values, strict=False)) for values in iter_unpack(f"{len(names)}d", records.tobytes())]
