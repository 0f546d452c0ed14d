"""The stock file. An item with a bad line fails, since its order would be wrong by that line."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from math import isclose
from typing import Any

import numpy as np

from lotwise_schemas.daily.values import NEVER

from ...errors import printable
from ..sheets import Cell, text_of
from .catalogue import Item, some_of
from .columns import Codes, Floats, Mask, coded
from .context import Context
from .dates import iso, written
from .headers import Headed
from .lines import Lines
from .names import ALL_PLACES
from .owners import NOBODY, owners_of
from .quantities import quantities_of, warn_of_unread_packs

BLOCKED = re.compile("blocked|damaged|expired|quarantined?|(?:on )?hold|rejected|scrap(?:ped)?|gesperrt", re.IGNORECASE)
OUTSIDE = re.compile("(?:Partners|Partner Locations|Virtual Locations)/.*|Customers|Vendors|Inventory adjustment|Scrap")
GROUP_HEADING = re.compile(r"(.*) \([0-9]+\)")  # "[MILK-1L] Whole milk (2)", above that item's two lines
NOT_STOCKED = re.compile("not stocked")  # Shopify's word for a location that does not keep the item
OLDEST_COUNT = 2  # days, so that Saturday's closing stock will do on Monday

Lot = dict[str, Any]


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


def not_for_sale(lines: Lines) -> Mask:
    """Goods that are blocked, those in Odoo's locations outside the shop, and lines that repeat a sum."""
    found = np.zeros(len(lines), bool)
    for field, pattern in (("status", BLOCKED), ("warehouse", OUTSIDE)):
        these = lines.column(field).matching(pattern)
        lines.note_left_out(field, these, "not for sale")
        found |= these
    labels = set(lines.column("id").values)

    def is_heading(cell: Cell) -> bool:
        group = GROUP_HEADING.fullmatch(text_of(cell))
        return group is not None and group[1] in labels

    return found | lines.column("id").where(is_heading) | lines.column("warehouse").matching(ALL_PLACES)


def ages_of(lines: Lines, morning: date) -> Floats:
    since_received = morning.toordinal() - lines.days("received")
    stated = lines.durations("age_days")
    ages = np.where(np.isnan(stated), since_received, stated)
    lines.refuse("age_days", stated < 0, "is below 0")
    lines.refuse("received", ages < 0, f"is after {morning}, the morning that the stock is for")
    return ages


def age_of_lot(item: Item, expiry: float, age: float) -> dict[str, Any]:
    """Without a shelf life, the age says more than the last day of sale."""
    has_life = "shelf_life_days" in item.body.get("constraints", {})
    if not np.isnan(expiry) and (has_life or np.isnan(age)):
        return {"expires": iso(expiry)}
    return {} if np.isnan(age) else {"age_days": float(age)}


def read_stock(data: bytes, context: Context, morning: date) -> None:
    """The file takes the place of a stock column in the item list, for the items that it names."""
    file = Headed("stock", data, context)
    file.find_ids()
    file.require(["id", "quantity"])
    lines = Lines.of(file, ["expires", "received", "counted"])
    lines.settle_numbers("quantity", "age_days")
    lines.settle_dates(lines.dates_in("expires", "received"))
    counts = ~not_for_sale(lines) & ~lines.column("quantity").matching(NOT_STOCKED)
    owners = owners_of(lines, counts)
    quantities, expiries = quantities_of(lines, "quantity", owners), lines.days("expires", NEVER)
    lines.refuse("quantity", np.isnan(quantities), "is empty; write 0 for none")
    ages = ages_of(lines, morning)
    refuse_other_counts(lines, owners)
    lots: dict[int, list[Lot]] = {position: [] for position in np.unique(owners[owners != NOBODY]).tolist()}
    for line, item in sound_lines(lines, owners, counts & (quantities != 0)):
        age = age_of_lot(item, expiries[line], ages[line])
        lots[owners[line]].append({"quantity": float(quantities[line]), **offer_of(lines, line), **age})
        warn_of_other_day(item, lines.column("counted").at(line), morning)
    for position, own in lots.items():
        warn_of_subtotal(context.catalogue.items[position], own)
        context.catalogue.items[position].body["stock"] = merged(own)
    warn_of_unread_packs(lines, owners)
    report_missing(lines, has_strangers=bool((counts & (owners == NOBODY)).any()))


def warn_of_other_day(item: Item, counted: Cell, morning: date) -> None:
    """The count's date may be day-first or month-first, and either will do."""
    found = written(counted)
    gaps = [abs((morning - day).days) for day in (found.day_first, found.month_first) if day] if found else []
    if gaps and min(gaps) > OLDEST_COUNT:
        message = f"Its stock was counted on {printable(text_of(counted), 40)}, and was taken as that of {morning}."
        item.warn("stale_stock", message)


def warn_of_subtotal(item: Item, lots: list[Lot]) -> None:
    """A subtotal stands above or below two lots or more, and has no age."""
    total = sum(lot["quantity"] for lot in lots)
    for lot in (lots[0], lots[-1]) if len(lots) > 2 else ():
        if lot.keys() == {"quantity"} and isclose(2 * lot["quantity"], total):
            doubt = f"Its stock line of {lot['quantity']:g} is the sum of its others, and was added to them."
            item.warn("unclear_total", f"{doubt} Remove it if it is a subtotal.")


def refuse_other_counts(lines: Lines, owners: Codes) -> None:
    """A history of stock levels would otherwise be added up as lots."""
    days = coded(str(written(cell)) for cell in lines.column("counted").values)
    day_of_line = days.codes[lines.column("counted").codes]
    _, first_lines, item_of_line = np.unique(owners, return_index=True, return_inverse=True)
    reason = "differs between the item's lines; keep one day's stock, or if these are deliveries, map it to received"
    lines.refuse("counted", day_of_line != day_of_line[first_lines][item_of_line], reason)


def merged(lots: list[Lot]) -> list[Lot]:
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
