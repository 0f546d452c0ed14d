"""Which field a column holds."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from lotwise_schemas import Constraints
from lotwise_schemas.base import Request
from lotwise_schemas.evaluation import OrderQuantity
from lotwise_schemas.fields import LeadTimeDays
from lotwise_schemas.numbers import numbers_of
from lotwise_schemas.sweeps import SWEEPABLE

from ..errors import did_you_mean, invalid, printable
from ..planning import Json
from ..planning.advice import notice
from .sheet import Line, text_of


class OtherNumbers(Request):
    lead_time_days: LeadTimeDays
    current_order_quantity: OrderQuantity


NUMBERS = SWEEPABLE | numbers_of(OtherNumbers)
WORDS = ("id", "model", "payment_terms", "objective", "formulation", "interest_earned_until", "credit_case")
FIELDS = (*WORDS, *NUMBERS)
IGNORE = "ignore"
# An ERP writes 0 where one of these is not set.
ZERO_IS_UNSET = {*Constraints.model_fields, "shortage_cost", "current_order_quantity"}

# The names of Odoo, ERPNext and Business Central, and a few plain ones. Where a file has several, the first wins.
# Odoo's product_min_qty and product_max_qty are stock levels, not order sizes, and are left out on purpose.
ALIASES = {
    "id": "item_code, default_code, Internal Reference, No., Item No., Item Number, SKU",
    "demand_rate": "Annual Demand, Yearly Demand, Demand per Year",
    "unit_cost": "Purchase Price, last_purchase_rate, Last Direct Cost, Direct Unit Cost, standard_price, Cost, "
    "Cost Price, valuation_rate",
    "selling_price": "standard_rate, Standard Selling Rate, list_price, lst_price, Sales Price, Sale Price, Unit Price",
    "ordering_cost": "Order Cost",
    "credit_period_days": "credit_days",
    "payment_terms": "Payment Term, Payment Terms Code, Payment Terms Template, Vendor Payment Terms, "
    "property_supplier_payment_term_id",
    "min_order_quantity": "min_order_qty, Minimum Order Qty, Minimum Order Quantity, MOQ, min_qty, seller_ids/min_qty",
    "max_order_quantity": "max_order_qty, Maximum Order Qty, Maximum Order Quantity",
    "order_multiple": "qty_multiple, Multiple Quantity, Quantity Multiple, Pack Size",
    "shelf_life_days": "shelf_life_in_days, expiration_time, Expiration Calculation",
    "lead_time_days": "Lead Time in Days, Lead Time Calculation, Delivery Lead Time, Vendors/Delivery Lead Time, "
    "seller_ids/delay, delay",
    "current_order_quantity": "Reorder Quantity, Re-order Qty, warehouse_reorder_qty",
}
# "Unit cost (EUR)" and "Holding rate, %".
UNIT_SUFFIX = re.compile(
    r"[(\[]\s*(?:in )?(EUR|USD|GBP|CHF|INR|JPY|CNY|CAD|AUD|SEK|NOK|DKK|PLN|CZK|LCY|units)\s*[)\]]", re.I
)
PERCENT = re.compile(r"(?:\bin\s*)?%|(?<![a-z])(?:pct|percent)$", re.I)


@lru_cache(maxsize=4096)
def key_of(header: str) -> str:
    """Without case, spacing or punctuation."""
    plain = PERCENT.sub("", UNIT_SUFFIX.sub("", unicodedata.normalize("NFKC", header[:200])))
    return "".join(filter(str.isalnum, plain.casefold()))


KNOWN = {
    key_of(name): (field, rank)
    for field in FIELDS
    for rank, name in enumerate([field, *(ALIASES[field].split(", ") if field in ALIASES else ())])
}


class Column(NamedTuple):
    position: int
    header: str
    field: str  # "" if it is only carried along
    in_percent: bool = False


def check_field(name: str, option: str) -> str:
    if key_of(name) not in KNOWN:
        hint = did_you_mean(name, FIELDS) or "use a parameter or constraint name"
        raise invalid(option, f"{printable(name)} is not a field; {hint}")
    return KNOWN[key_of(name)][0]


class Names:
    """The known names, and the caller's own, which rank above them."""

    def __init__(self, mapped: Mapping[str, str]) -> None:
        self.mapped = {key_of(header): header for header in mapped}
        self.known = KNOWN | {
            key_of(header): ("" if field == IGNORE else check_field(field, "column"), -1)
            for header, field in mapped.items()
        }

    def score(self, line: Line) -> int:
        return len({key_of(cell) for cell in line.cells if isinstance(cell, str)} & self.known.keys())

    def columns(self, line: Line, width: int) -> tuple[list[Column], list[Json]]:
        headers = [text_of(cell) for cell in line.cells] + [""] * (width - len(line.cells))
        keys = [key_of(header) for header in headers]
        for key, header in self.mapped.items():
            if key not in keys:
                hint = did_you_mean(header, headers) or f"the headers are {printable(', '.join(headers), 300)}"
                raise invalid("column", f"the file has no column “{printable(header)}”; {hint}")
        winners: dict[str, tuple[int, int]] = {}
        for rank, position, field in sorted(
            (self.known[k][1], i, self.known[k][0]) for i, k in enumerate(keys) if k in self.known
        ):
            if field and winners.setdefault(field, (rank, position)) != (rank, position) and winners[field][0] == rank:
                raise invalid("", f"two columns hold {field}, the second “{printable(headers[position])}”; remove one")
        fields = {position: field for field, (_, position) in winners.items()}
        columns = [
            Column(i, header or f"column {i + 1}", fields.get(i, ""), bool(PERCENT.search(header)))
            for i, header in enumerate(headers)
        ]
        return columns, self.about_unused(columns)

    def about_unused(self, columns: list[Column]) -> list[Json]:
        used = {column.field: column.header for column in columns if column.field}
        unused = [column.header for column in columns if not column.field]
        warnings = []
        for header in unused:
            key, shown = key_of(header), printable(header)
            field, _ = self.known.get(key, (None, 0))
            if field:
                message = f"“{shown}” could also be {field}, which was read from “{printable(used[field])}”."
                warnings.append(notice("rival_column", message))
            elif field is None and (meant := near_miss(key, used)):
                message = f"The column “{shown}” was not used; did you mean {meant}? If so, rename it or map it."
                warnings.append(notice("misspelt_column", message))
        if unused:
            listed = ", ".join(f"“{printable(header)}”" for header in unused[:30])
            warnings.append(notice("unused_columns", f"Not used, only carried along: {listed}."))
        return warnings


def near_miss(key: str, used: Mapping[str, str]) -> str:
    free = {name: field for name, (field, _) in KNOWN.items() if field not in used and len(name) > 4}
    close = get_close_matches(key, list(free), 1, 0.8) or [name for name in free if len(name) > 9 and name in key]
    return free[close[0]] if close else ""
