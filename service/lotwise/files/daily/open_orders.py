"""The open orders. An item with a bad line fails, since its order would be wrong by that line."""

import numpy as np

from ..sheets import text_of
from .catalogue import some_of
from .columns import Codes, Floats, Mask
from .context import Context
from .dates import is_date, iso
from .groups import continue_documents
from .headers import Headed
from .lines import Lines
from .movements import flagged
from .names import ORDER_STATES, YES_OR_NO, key_of
from .owners import owners_of
from .quantities import quantities_of, warn_of_unread_packs
from .stock import offer_of, sound_lines


def holds_ticks(lines: Lines) -> bool:
    """Whether `received` says if a line came, and not how much of it."""
    cells = lines.column("received").values
    return all(
        is_date(cell) or (key_of(text_of(cell)) in YES_OR_NO and not text_of(cell)[:1].isdigit()) for cell in cells
    )


def still_to_come(lines: Lines, field: str, owners: Codes) -> Floats:
    lines.settle_numbers(field, "received")
    quantities = quantities_of(lines, field, owners)
    lines.refuse(field, ~(quantities >= 0), "must be a quantity of 0 or more")
    if field == "outstanding":
        return quantities
    if holds_ticks(lines):
        return np.where(flagged(lines, "received"), 0.0, quantities)
    return quantities - np.nan_to_num(quantities_of(lines, "received", owners))


def not_on_their_way(lines: Lines) -> Mask:
    found = np.zeros(len(lines), bool)
    for field in ("type", "status"):
        these = lines.saying(field, ORDER_STATES, "not_open")
        lines.note_left_out(field, these, "not on their way")
        found |= these
    return found


def read_open_orders(data: bytes, context: Context) -> None:
    file = Headed("open_orders", data, context)
    field = "outstanding" if "outstanding" in file.positions else "quantity"
    file.find_ids()
    file.require(["id", field, "due"])
    lines = Lines.of(file, ["due"])
    continue_documents(lines)
    lines.settle_dates(lines.dates_in("due"))
    is_open, is_unclear = ~not_on_their_way(lines), lines.saying("status", ORDER_STATES, None)
    owners = owners_of(lines, is_open)
    quantities, dues = still_to_come(lines, field, owners), lines.days("due")
    lines.refuse("due", np.isnan(dues), "is empty; give the day of delivery")
    is_received = (quantities == 0) | ((quantities < 0) & ~lines.bad)
    for line, item in sound_lines(lines, owners, is_open & ~is_received):
        order = {"quantity": float(quantities[line]), "due": iso(dues[line]), **offer_of(lines, line)}
        item.body.setdefault("open_orders", []).append(order)
        if is_unclear[line]:
            status = some_of([lines.text("status", line)])
            item.warn("unclear_status", f"An order marked {status} was counted as on its way. Remove it if it is not.")
    warn_of_purchase_units(lines)
    warn_of_unread_packs(lines, owners)


def warn_of_purchase_units(lines: Lines) -> None:
    if "unit" in lines:
        return
    for item in lines.context.catalogue.items:
        if item.purchase_size != 1 and item.body.get("open_orders"):
            advice = f"If they are in “{item.purchase_unit}”, add a unit column."
            item.warn("unclear_unit", f"Its open orders were read in stock units. {advice}")
