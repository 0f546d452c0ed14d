"""Warnings about an item's own figures, whatever is asked about it."""

from collections.abc import Iterator

import numpy as np

from lotwise_schemas import Notice
from lotwise_schemas.daily.items import DailyConstraints, DailyItem, DailyParameters
from lotwise_schemas.numbers import numbers_of

from ..terms.advice import about_deals, about_spoilage, about_values
from .forecast.sources import Sources

NUMBERS = numbers_of(DailyParameters) | numbers_of(DailyConstraints) | numbers_of(DailyItem)
UNUSUAL = [(name, number.unusual) for name, number in sorted(NUMBERS.items()) if number.unusual]


def numbers_given(item: DailyItem) -> dict[str, float]:
    parts = [part for part in (item.parameters, item.constraints, item) if part]
    given = ((name, getattr(part, name)) for part in parts for name in part.model_fields_set & NUMBERS.keys())
    return {name: value for name, value in given if value is not None}


def about_unused(values: dict[str, float]) -> Iterator[Notice]:
    if "shelf_life_days" in values:  # what is written off has a salvage value too
        values = {name: value for name, value in values.items() if name != "salvage_fraction"}
    yield from about_spoilage(values)
    if "shortage_cost" in values and values.get("lost_sale_cost"):
        message = "With a shortage_cost every customer waits, so lost_sale_cost has no effect."
        yield Notice(code="unused_parameter", message=message)
    if "shortage_cost" not in values and values.get("backorders"):
        message = "The backorders are filled first, but without a shortage_cost no later customer waits."
        yield Notice(code="backorders_without_cost", message=message)
    if values.get("selling_price", np.inf) < values["unit_cost"]:
        message = "selling_price is below unit_cost, so each sale loses money. Check that both are for one unit."
        yield Notice(code="suspect_unit", message=message)


def about_sales(sources: Sources) -> Iterator[Notice]:
    if (history := sources.history) is None:
        return
    if history.returns:
        message = f"Returns exceed sales on {history.returns:,} of the days, which count as 0."
        yield Notice(code="negative_sales", message=message)
    if open_after_all := int((history.sales[sources.closures.among(history.first, len(history.sales))] > 0).sum()):
        message = f"There are sales on {open_after_all:,} of the closed days. They are left out; check those days."
        yield Notice(code="sales_on_closed_days", message=message)


def about_item(item: DailyItem, sources: Sources) -> Iterator[Notice]:
    values = numbers_given(item)
    yield from about_values(values, UNUSUAL)
    yield from about_deals(item.parameters.unit_cost, item.payments or (), item.offers or ())
    yield from about_unused(values)
    yield from about_sales(sources)
