"""The stock file and the open orders. An item with a bad line fails, since its order would be wrong by that line."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np

from lotwise_schemas.daily.values import NEVER

from ..sheets import text_of
from .catalogue import Item, some_of
from .columns import Codes, Mask, coded
from .context import Context
from .dates import iso, written
from .headers import Headed
from .lines import Lines
from .names import ORDER_STATES, key_of
from .owners import NOBODY, owners_of
from .quantities import quantities_of


def sound_lines(lines: Lines, owners: Codes, wanted: Mask) -> Iterator[tuple[int, Item]]:
    """Fails the items that have a bad line among those that are wanted, and gives the other lines with their item."""
    items = lines.context.catalogue.items
    wanted = (wanted | lines.broken) & (owners != NOBODY)
    for position, trouble in lines.troubles(owners, wanted):
        items[position].fail(lines.kind, str(trouble))
    for line in np.flatnonzero(wanted & ~lines.bad).tolist():
        yield line, items[owners[line]]


def offer_of(lines: Lines, line: int) -> dict[str, str]:
    return {"offer": name} if (name := lines.text("offer", line)) else {}


def read_stock(data: bytes, context: Context, morning: date) -> None:
    """The file takes the place of a stock column in the item list, for the items that it names."""
    file = Headed("stock", data, context)
    file.find_ids()
    file.require(["id", "quantity"])
    lines = Lines.of(file, ["expires", "received", "counted"])
    lines.settle_numbers("quantity", "age_days")
    lines.settle_dates(lines.dates_in("expires", "received"))
    owners = owners_of(lines)
    quantities, expiries = quantities_of(lines, "quantity", owners), lines.days("expires", NEVER)
    lines.refuse("quantity", np.isnan(quantities), "is empty; write 0 for none")
    since_received = morning.toordinal() - lines.days("received")
    stated_ages = lines.durations("age_days")
    ages = np.where(np.isnan(stated_ages), since_received, stated_ages)
    lines.refuse("age_days", stated_ages < 0, "is below 0")
    lines.refuse("received", ages < 0, f"is after {morning}, the morning that the stock is for")
    refuse_other_counts(lines, owners)
    for position in np.unique(owners[owners != NOBODY]).tolist():
        context.catalogue.items[position].body["stock"] = []
    for line, item in sound_lines(lines, owners, quantities != 0):
        lot: dict[str, Any] = {"quantity": float(quantities[line]), **offer_of(lines, line)}
        has_life = "shelf_life_days" in item.body.get("constraints", {})
        if not np.isnan(expiries[line]) and (has_life or np.isnan(ages[line])):
            lot["expires"] = iso(expiries[line])
        elif not np.isnan(ages[line]):
            lot["age_days"] = float(ages[line])
        item.body["stock"].append(lot)
    for item in context.catalogue.items:
        if "stock" in item.body:
            item.body["stock"] = merged(item.body["stock"])
    report_missing(lines, has_strangers=bool((owners == NOBODY).any()))


def refuse_other_counts(lines: Lines, owners: Codes) -> None:
    """A history of stock levels would otherwise be added up as lots."""
    days = coded(str(written(cell)) for cell in lines.column("counted").values)
    day_of_line = days.codes[lines.column("counted").codes]
    _, first_lines, item_of_line = np.unique(owners, return_index=True, return_inverse=True)
    reason = "differs between the item's lines; keep one day's stock, or if these are deliveries, map it to received"
    lines.refuse("counted", day_of_line != day_of_line[first_lines][item_of_line], reason)


def merged(lots: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Lines of one age are one lot, such as those of several shelves, or a lot and its correction."""
    totals: dict[tuple[tuple[str, Any], ...], float] = defaultdict(float)
    for lot in lots:
        totals[tuple(pair for pair in lot.items() if pair[0] != "quantity")] += lot["quantity"]
    return [{"quantity": round(total, 9), **dict(age)} for age, total in totals.items()]


def report_missing(lines: Lines, has_strangers: bool) -> None:
    missing = [item for item in lines.context.catalogue.items if "stock" not in item.body and not item.error]
    if missing:
        lines.note("no_stock_line", f"these items have no line, so no stock: {some_of(item.id for item in missing)}.")
    for item in missing if has_strangers else ():
        item.warn("no_stock_line", "It was given no stock. The stock file has no line for it, but has unknown ids.")


def read_open_orders(data: bytes, context: Context) -> None:
    file = Headed("open_orders", data, context)
    field = "outstanding" if "outstanding" in file.positions else "quantity"
    file.find_ids()
    file.require(["id", field, "due"])
    lines = Lines.of(file, ["due"])
    lines.settle_numbers(field, "received")
    lines.settle_dates(lines.dates_in("due"))
    owners = owners_of(lines)
    quantities, dues = quantities_of(lines, field, owners), lines.days("due")
    lines.refuse(field, ~(quantities >= 0), "must be a quantity of 0 or more")
    if field == "quantity":
        quantities = quantities - np.nan_to_num(quantities_of(lines, "received", owners))
    lines.refuse("due", np.isnan(dues), "is empty; give the day of delivery")
    is_over = lines.column("status").where(lambda cell: key_of(text_of(cell)) in ORDER_STATES)
    if is_over.any():
        states = some_of(lines.text("status", line) for line in np.flatnonzero(is_over).tolist())
        lines.note("skipped_rows", f"lines with the status {states} are not on their way, and were left out.")
    is_received = (quantities == 0) | ((quantities < 0) & ~lines.bad)
    for line, item in sound_lines(lines, owners, ~is_over & ~is_received):
        order = {"quantity": float(quantities[line]), "due": iso(dues[line]), **offer_of(lines, line)}
        item.body.setdefault("open_orders", []).append(order)
    warn_of_purchase_units(lines)


def warn_of_purchase_units(lines: Lines) -> None:
    for item in () if "unit" in lines else lines.context.catalogue.items:
        if item.purchase_size != 1 and item.body.get("open_orders"):
            message = (
                f"Its open orders were read in stock units. If they are in “{item.purchase_unit}”, add a unit column."
            )
            item.warn("unclear_unit", message)
