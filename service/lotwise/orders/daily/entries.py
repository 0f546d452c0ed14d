"""The model's entries, with what a buyer needs beside them: the item's name and units, its sales and its shelf."""

from collections.abc import Mapping
from datetime import date, timedelta
from math import floor
from typing import Any

from lotwise_schemas.daily.backtests import BacktestEntry, BacktestResult
from lotwise_schemas.daily.files import (
    BacktestFileEntry,
    ComingOrder,
    ListedItem,
    PlanFileEntry,
    RecentSales,
    RuleFileEntry,
    ShelfLot,
)
from lotwise_schemas.daily.plans import PlanEntry, PlanResult
from lotwise_schemas.daily.rules import RuleEntry, RulesResult

RECENT_DAYS = 56

Entry = RuleEntry | PlanEntry | BacktestEntry
Result = RulesResult | PlanResult | BacktestResult
FileEntry = RuleFileEntry | PlanFileEntry | BacktestFileEntry


def in_purchase_units(quantity: float | None, item: ListedItem) -> float | None:
    if quantity is None or not item.purchase_unit_size:
        return None
    return float(f"{quantity / item.purchase_unit_size:.12g}")  # so that 0.3 kg is three bags of 0.1, to the last digit


def as_date(value: date | str) -> date:
    return value if isinstance(value, date) else date.fromisoformat(value)


def recent_sales(sales: Mapping[str, Any], morning: date) -> RecentSales | None:
    first = as_date(sales["start"])
    end = min((morning - first).days, len(sales["quantities"]))
    if end <= 0:
        return None
    skipped = max(end - RECENT_DAYS, 0)
    start, quantities = first + timedelta(skipped), sales["quantities"][skipped:end]
    return RecentSales(
        start=start,
        quantities=[quantity or 0.0 for quantity in quantities],
        unknown=[start + timedelta(day) for day, quantity in enumerate(quantities) if quantity is None],
        sold_out=[day for day in map(as_date, sales.get("sold_out", ())) if start <= day < morning],
    )


def shelf_lot(lot: Mapping[str, Any], shelf_life_days: float | None, morning: date) -> ShelfLot:
    """With a shelf life, either of a lot's age and its last day gives the other."""
    age, expires = lot.get("age_days"), as_date(lot["expires"]) if lot.get("expires") else None
    last_age = max(floor(shelf_life_days), 1) - 1 if shelf_life_days else None
    if last_age is not None and expires:
        age = max(last_age - (expires - morning).days, 0)
    elif last_age is not None and age is not None:
        expires = morning + timedelta(last_age - floor(age))
    return ShelfLot(quantity=lot["quantity"], age_days=age, expires=expires)


def plan_entry(entry: PlanEntry, body: Mapping[str, Any], item: ListedItem, morning: date) -> PlanFileEntry:
    """The body is trusted only where the model has accepted it."""
    if entry.result is None:
        return PlanFileEntry(**dict(entry), item=item, stock=[], open_orders=[])
    life = (body.get("constraints") or {}).get("shelf_life_days")
    lots = [shelf_lot(lot, life, morning) for lot in body.get("stock") or ()]
    coming = [ComingOrder(quantity=order["quantity"], due=order["due"]) for order in body.get("open_orders") or ()]
    return PlanFileEntry(
        **dict(entry),
        item=item,
        purchase_quantity=in_purchase_units(entry.result.order_quantity, item),
        recent_sales=recent_sales(body["sales"], morning) if body.get("sales") else None,
        stock=sorted(lots, key=lambda lot: (lot.expires or date.max, -(lot.age_days or 0))),
        open_orders=sorted(coming, key=lambda order: order.due),
    )


def file_entry(entry: Entry, request: Mapping[str, Any], item: ListedItem) -> FileEntry:
    if isinstance(entry, PlanEntry):
        return plan_entry(entry, request["items"][entry.index], item, as_date(request["date"]))
    if isinstance(entry, RuleEntry):
        return RuleFileEntry(**dict(entry), item=item)
    return BacktestFileEntry(**dict(entry), item=item)
