"""Headers whose meaning depends on the columns beside them, such as "Min Qty" and "Price"."""

from collections import defaultdict
from collections.abc import Collection

from ....terms.text import is_terms
from ...sheets import Cell, text_of
from .column import Column, holding, is_blank
from .names import (
    BARE_FACTOR,
    BARE_MAXIMUM,
    BARE_MINIMUM,
    BARE_PRICE,
    BARE_QUANTITY,
    BARE_UNIT,
    BUSINESS_CENTRAL,
    ITEM_OF_A_LINE,
    NAME_BESIDE_AN_ID,
    ODOO_BREAK,
    VARIANT_OF_A_LINE,
    Trait,
)
from .stated import DAY, stated_in, words_in
from .vocabulary import VENDOR_PRICE_RANK, key_of, keys_of

INCOTERMS = ("EXW", "FCA", "FAS", "FOB", "CFR", "CIF", "CPT", "CIP", "DAP", "DPU", "DDP")
GROSS = {"list", "gross", "catalog", "catalogue", "listenpreis", "bruttopreis"}  # of a price before its discount
LAST_RANK = 10_000  # a header that needed its neighbours yields to any that did not


def assign(column: Column, field: str, reason: str) -> None:
    column.field, column.rank = field, LAST_RANK + column.rank
    column.notes.append(reason)


def is_named(column: Column, labels: str) -> bool:
    """Also where the header goes on to the relation's own id or name."""
    return not column.is_mapped and key_of(column.header.partition("/")[0]) in keys_of(labels)


def settle_ids(columns: list[Column]) -> None:
    """An ERP's table of prices has an id for each line, beside the item that the line is for."""
    lines = holding(columns, "supplier", "price_break", BARE_MINIMUM)
    if not lines or any(Trait.IN_VENDOR_TABLE in column.traits for column in lines):
        return
    ids = holding(columns, "id")
    items = [column for column in ids if is_named(column, ITEM_OF_A_LINE)]
    if not any("" not in column.cells and len(set(column.cells)) < len(column.cells) for column in items):
        return
    for column in ids:
        if is_named(column, VARIANT_OF_A_LINE):
            assign(column, "variant", f"{items[0].quoted} names the item")
        elif is_named(column, "id") and holding(columns, BARE_PRICE):
            column.set_aside(f"it is the id of the line, and {items[0].quoted} names the item")


def prices_follow(quantity: Column, columns: list[Column]) -> bool:
    """Whether some item has rows that differ both in this column and in a price or discount, as price breaks do."""
    ids = sorted(holding(columns, "id"), key=lambda column: column.rank)
    prices = holding(columns, "unit_cost", BARE_PRICE) or holding(columns, "selling_price")
    prices += holding(columns, "discount")
    places = holding(columns, "warehouse", "variant")
    seen: dict[tuple[Cell, ...], list[tuple[Cell, list[Cell]]]] = defaultdict(list)
    item: tuple[Cell, ...] = ()
    for position, id_ in enumerate(ids[0].cells if ids else ()):
        if id_ != "":
            item = (id_, *(place.cells[position] for place in places))
        least, price = quantity.cells[position], [column.cells[position] for column in prices]
        if not is_blank(least):
            if any(least != other and price != other_price for other, other_price in seen[item][:2]):
                return True
            seen[item].append((least, price))
    return False


def settle_minimum(minimum: Column, columns: list[Column]) -> None:
    """It may be a price break, the stock at which to reorder, or the least that can be ordered."""
    maxima = holding(columns, BARE_MAXIMUM, "current_order_up_to")
    has_breaks = prices_follow(minimum, columns)
    if minimum.header == ODOO_BREAK or has_breaks:
        assign(minimum, "price_break", "an item's smallest break is its minimum order")
        if not has_breaks and any(maximum.header == "max_qty" for maximum in maxima):
            minimum.doubt = unclear(minimum, "as a minimum order, but beside “max_qty” it may be a stock level")
    elif maxima and not holding(columns, "current_reorder_point"):
        assign(minimum, "current_reorder_point", f"beside {maxima[0].quoted}, it is a stock level")
        for maximum in holding(maxima, BARE_MAXIMUM):
            assign(maximum, "current_order_up_to", f"beside {minimum.quoted}, it is a stock level")
    elif holding(columns, "min_order_quantity"):
        minimum.set_aside("another column holds the minimum order")
    elif Trait.IF_NUMBERS not in minimum.traits:  # Odoo's name, but for its spelling
        assign(minimum, "min_order_quantity", "it may be a stock level instead")
        minimum.doubt = unclear(minimum, "as the least that can be ordered, but it may be a stock level")
    else:
        minimum.set_aside("it may be a minimum order or a stock level")
        minimum.doubt = unclear(minimum, "as a stock level and not used, but it may be the least that can be ordered")


def unclear(column: Column, reading: str) -> str:
    return f"{column.quoted} was read {reading}. Map it to min_order_quantity, or to ignore."


def settle_price(columns: list[Column], defaults: Collection[str]) -> bool:
    """A price list's "Price" is the supplier's, and so is its "Unit Price". Returns whether there is such a column."""
    costs, breaks = holding(columns, "unit_cost"), holding(columns, "price_break")
    has_cost = bool(costs) or "unit_cost" in defaults
    prices = holding(columns, BARE_PRICE)
    if not has_cost:
        prices += [column for column in columns if is_named(column, "Unit Price")]
    lines = breaks or ([] if has_cost else holding(columns, "supplier"))
    if not (prices and lines) or any(Trait.PER_STOCK_UNIT not in cost.traits for cost in costs):
        return False
    price, is_evident = prices[0], prices_follow(lines[0], columns)
    if has_cost and not is_evident:
        price.doubt = f"{price.quoted} was not used. Map it to unit_cost if it is the supplier's, or to selling_price."
        return False
    assign(price, "unit_cost", "in a price list, it is the supplier's price")
    price.traits |= Trait.PER_PURCHASE_UNIT
    if not (is_evident or breaks or holding(columns, BARE_QUANTITY)):
        price.doubt = f"{price.quoted} was read as the supplier's price. Map it to unit_cost to confirm that."
    return True


def is_pack_size_without_unit(column: Column) -> bool:
    if column.field != "order_multiple" or "pack" not in key_of(column.header) or stated_in(column.header).unit:
        return False
    return not any(isinstance(cell, str) and cell[-1].isalpha() for cell in column.sample())


def settle_unit(unit: Column, columns: list[Column], is_suppliers_list: bool) -> None:
    before = columns[unit.position - 1] if unit.position else unit
    names_stock_unit = any(column.rank < LAST_RANK for column in holding(columns, "stock_unit"))
    has_factor = any(is_named(column, "conversion_factor") for column in columns)
    if is_pack_size_without_unit(before) and not holding(columns, "pack_unit"):
        assign(unit, "pack_unit", f"it follows {before.quoted}")
    elif (is_suppliers_list or names_stock_unit or has_factor) and not holding(columns, "purchase_unit"):
        assign(unit, "purchase_unit", "it is the unit in which the row is bought")
    else:
        assign(unit, "stock_unit", "it is the unit in which the goods are stocked")


def settle_discount(discount: Column, columns: list[Column]) -> None:
    """In a list that has a selling price too, it is the supplier's only if it stands with the supplier's price."""
    follows_cost = discount.position > 0 and columns[discount.position - 1].field == "unit_cost"
    if holding(columns, "selling_price") and not (follows_cost or holding(columns, "price_break")):
        discount.set_aside("it may be the supplier's discount or the customer's")
        discount.doubt = f"{discount.quoted} was not used. If it is the supplier's discount, map it to discount."


def settle_net_price(columns: list[Column]) -> None:
    """In "List Price, Discount, Cost" the cost has had the discount already."""
    cost = min(holding(columns, "unit_cost"), key=lambda column: column.rank, default=None)
    gross = [column for column in columns if column is not cost and not GROSS.isdisjoint(words_in(column.header))]
    if cost is None or not gross or Trait.IN_VENDOR_TABLE in cost.traits or not GROSS.isdisjoint(words_in(cost.header)):
        return
    is_called_net = "net" in words_in(cost.header)
    for discount in (column for column in holding(columns, "discount") if not column.is_mapped):
        if is_called_net or any(column.position == discount.position - 1 for column in gross):
            discount.set_aside(f"{cost.quoted} is taken to be net of it")
            for fallback in holding(gross, "unit_cost"):
                fallback.doubt = f"{fallback.quoted} was used without {discount.quoted}. Fill in {cost.quoted}."
            if not is_called_net:
                fix = "If it still comes off, map it to discount."
                discount.doubt = f"{cost.quoted} was taken to be net of {discount.quoted} already. {fix}"


def settle_terms(terms: Column, columns: list[Column]) -> None:
    """A column of "Terms" may hold terms of delivery, or only put into words what a credit period says."""
    texts = list(map(text_of, terms.sample()))
    if holding(columns, "credit_period", "credit_period_days"):
        terms.set_aside("another column holds the credit period")
    elif not any(map(is_terms, texts)):
        terms.set_aside("none of its cells reads as payment terms")
        if not any(text.upper().startswith(INCOTERMS) for text in texts):
            terms.doubt = f"{terms.quoted} was not used. If it holds payment terms, map it to payment_terms."


def settle_breaks_and_price(columns: list[Column], defaults: Collection[str]) -> bool:
    """Returns whether the file is a supplier's own list, whose price has no more of a name than "Price"."""
    for column in holding(columns, BARE_MINIMUM):
        settle_minimum(column, columns)
    for column in holding(columns, BARE_QUANTITY):
        if not holding(columns, "price_break") and holding(columns, "supplier") and prices_follow(column, columns):
            assign(column, "price_break", "the prices of an item follow it")
    if not settle_price(columns, defaults):
        return False
    for column in holding(columns, BARE_QUANTITY):
        column.doubt = f"{column.quoted} was not used. If the price holds from this quantity, map it to price_break."
    return True


def settle_for_a_shop(columns: list[Column]) -> None:
    """The daily model takes demand by the day, and cannot do without a selling price. Tills may know only names."""
    for column in holding(columns, "demand_rate"):
        if column.stated.periods == (DAY,) and not column.is_mapped:
            column.field = "daily_mean"
    if holding(columns, "unit_cost") and not holding(columns, "selling_price", "price_break"):
        for column in holding(columns, BARE_PRICE):
            if is_named(column, "Price"):
                assign(column, "selling_price", "beside a cost, it is the selling price")
                column.doubt = ""
    if not holding(columns, "name"):
        for column in sorted(holding(columns, "id"), key=lambda column: column.rank)[1:]:
            if is_named(column, NAME_BESIDE_AN_ID):
                assign(column, "name", "another column holds the id")


def settle_meanings(columns: list[Column], defaults: Collection[str], is_daily: bool) -> None:
    settle_ids(columns)
    is_suppliers_list = settle_breaks_and_price(columns, defaults)
    for column in holding(columns, BARE_UNIT):
        settle_unit(column, columns, is_suppliers_list)
    for column in holding(columns, BARE_FACTOR) if holding(columns, "purchase_unit") else ():
        assign(column, "purchase_factor", "the file has a purchase unit")
    if is_daily:
        settle_for_a_shop(columns)
    for column in holding(columns, "discount"):
        if Trait.WHOSE_UNCLEAR in column.traits:
            settle_discount(column, columns)
    for column in holding(columns, "payment_terms"):
        if Trait.IF_TERMS in column.traits:
            settle_terms(column, columns)
    rank_suppliers_prices_first(columns)
    settle_net_price(columns)
    note_business_central_maximum(columns)
    for column in holding(columns, BARE_PRICE, BARE_QUANTITY, BARE_MAXIMUM, BARE_FACTOR):
        column.set_aside("its header does not say enough")


def rank_suppliers_prices_first(columns: list[Column]) -> None:
    """An item's own cost is the same on every line of its price list."""
    has_breaks = bool(holding(columns, "price_break"))
    for column in holding(columns, "unit_cost"):
        is_quoted = Trait.IN_VENDOR_TABLE in column.traits or (has_breaks and Trait.PER_STOCK_UNIT not in column.traits)
        if is_quoted and not column.is_mapped:
            column.rank = VENDOR_PRICE_RANK + column.rank % LAST_RANK


def note_business_central_maximum(columns: list[Column]) -> None:
    if set(keys_of(BUSINESS_CENTRAL)).isdisjoint(key_of(column.header) for column in columns):
        return
    for column in holding(columns, "max_order_quantity"):
        if key_of(column.header) == "maximumorderquantity" and not column.is_mapped:
            column.doubt = (
                f"{column.quoted} was read as a cap on the order, but Business Central only splits an order at it. "
                "Map it to ignore, or to max_order_quantity if it is a cap."
            )
