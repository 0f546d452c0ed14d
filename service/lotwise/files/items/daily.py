"""An item list as the bodies of the daily model's items, without their sales."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lotwise_schemas import Notice
from lotwise_schemas.base import DAYS_PER_YEAR

from ...errors import LotwiseError, printable
from .fields import Value
from .item_list import Carried, ItemList, PurchaseUnit
from .prices.lines import PriceLine
from .prices.offers import Supply, delivered_alike, supply_of
from .rows.weekdays import WEEK


class DailyRow(NamedTuple):
    """One item in one place."""

    row: int
    id: str | None
    name: str | None
    warehouse: str | None
    body: dict[str, Any]  # a DailyItem but for its demand and its supplier; empty if there is an error
    demand: dict[str, float] | None  # the body's "demand", for an item that has no sales
    supplier: str | None
    purchase_unit: PurchaseUnit | None
    carried: dict[str, Carried]
    warnings: list[Notice]
    error: LotwiseError | None
    currency: str = ""  # as the row names it, if it does


def demand_of(given: Mapping[str, Value]) -> dict[str, float] | None:
    """A year's demand falls on the days that are open."""
    mean, yearly, spread = given.get("daily_mean"), given.get("demand_rate"), given.get("daily_sd")
    closed = given.get("closed_weekdays")
    open_days = len(WEEK) - (len(closed) if isinstance(closed, tuple) else 0)
    if mean is None and isinstance(yearly, float) and open_days:
        mean = yearly / (DAYS_PER_YEAR * open_days / len(WEEK))
    if not isinstance(mean, float):
        return None
    return {"daily_mean": mean} | ({"daily_sd": spread} if isinstance(spread, float) else {})


def current_rule_of(given: Mapping[str, Value], warnings: list[Notice]) -> dict[str, float] | None:
    """A rule that is not whole is left out, since only a backtest needs it."""
    point, level, quantity = (
        given.get(f"current_{name}") for name in ("reorder_point", "order_up_to", "order_quantity")
    )
    if not isinstance(point, float):
        return None
    if isinstance(level, float) and level >= point:
        if quantity:
            message = "The current rule has both a maximum and a quantity, and was read as ordering up to the maximum."
            warnings.append(Notice(code="unclear_current_rule", message=message))
        return {"reorder_point": point, "order_up_to": level}
    if isinstance(quantity, float):
        return {"reorder_point": point, "order_quantity": quantity}
    if level is not None:
        message = "The current rule was left out, since its maximum is below its reorder point."
        warnings.append(Notice(code="unclear_current_rule", message=message))
    return None


def one_supply(lines: tuple[PriceLine, ...], warnings: list[Notice]) -> Supply:
    """An item is planned with one supplier and one lead time: the cheapest of those with the smallest minimum."""
    groups = delivered_alike(lines, "supplier")
    chosen = min(groups, key=lambda group: (max(group[0].minimum, 1.0), group[0].price))
    if len(groups) > 1:
        whose = printable(chosen[0].supplier) or "the line with the smallest minimum"
        message = f"The item has several suppliers, packs or lead times. Only the prices of {whose} were used."
        warnings.append(Notice(code="one_supplier_used", message=message))
    return supply_of(chosen, max(line.price for line in chosen))


def daily_row(items: ItemList, position: int) -> DailyRow:
    warnings = items.warnings_of(position)
    error = items.error_of(position) if position in items.faults else None
    supply = None
    if not error and (prices := items.price_lists.get(position)):
        try:
            supply = one_supply(prices.lines, warnings)
        except LotwiseError as refusal:  # of a line's payment terms
            error = items.locate(refusal, position)
    given = items.given(position, supply)
    body = items.body(given, supply)
    if stock := given.get("stock"):
        body["stock"] = [{"quantity": stock}]
    if rule := current_rule_of(given, warnings):
        body["current_rule"] = rule
    line = supply.lines[None] if supply else None
    supplier, purchase_unit = items.purchase_of(position, line)
    return DailyRow(
        row=items.rows[position],
        id=items.text("id", position),
        name=items.text("name", position),
        warehouse=items.text("warehouse", position),
        body={} if error else body,
        demand=demand_of(given),
        supplier=supplier,
        purchase_unit=purchase_unit,
        carried=items.carried_of(position, line),
        warnings=warnings,
        error=error,
        currency=items.text("currency", position) or "",
    )


def daily_rows(items: ItemList) -> list[DailyRow]:
    """Of a list that was read with the fields DAILY."""
    return [daily_row(items, position) for position in range(len(items))]
