"""Bring each row's prices and quantities into the unit in which its goods are stocked."""

from math import inf
from typing import NamedTuple

from ....errors import printable
from ....terms.units import common_multiple, is_pack, measure_of, ratio, words_of
from ..headers.column import Column
from ..headers.names import Trait
from ..headers.scales import THE_PURCHASE_UNIT
from ..headers.stated import stated_in, tokens_of
from .draft import Draft
from .values import NO, Reading

UNIT_FIELDS = ("purchase_unit", "purchase_factor", "pack_unit", "price_unit")
SINGLE = "each"  # what demand is taken to count where the file names no stock unit
UNNAMED_PURCHASE_UNIT = "purchase unit"


class Units(NamedTuple):
    """Of one row."""

    stock: str
    pack: float | None = None  # the stock units in the row's pack size
    purchase: str = ""
    factor: float | None = None  # the stock units in one purchase unit

    def size_of(self, unit: str) -> float | None:
        """The stock units in one `unit`, if the row tells."""
        if self.factor and (unit in THE_PURCHASE_UNIT or ratio(unit, self.purchase) == 1):
            return self.factor
        if known := ratio(unit, self.stock or SINGLE):
            return known
        if is_pack(unit) or unit in THE_PURCHASE_UNIT:
            is_same_pack = self.purchase == UNNAMED_PURCHASE_UNIT or words_of(unit) == ("pack",)
            return self.factor if self.factor and is_same_pack else self.pack
        return None


def has_trait(column: Column | None, trait: Trait) -> bool:
    return column is not None and trait in column.traits


class RowConverter:
    def __init__(self, draft: Draft, position: int) -> None:
        self.draft, self.position = draft, position

    def scale(self, field: str, factor: float) -> None:
        if factor != 1 and (value := self.draft.number(field, self.position)) is not None:
            self.draft.put(field, self.position, float(f"{value * factor:.15g}"))  # 8 per 100 is 0.08 exactly

    def warn(self, message: str) -> None:
        self.draft.warn(self.position, "unclear_unit", message)

    def unknown_size(self, field: str, unit: str, is_typed: bool) -> None:
        """A number that may still be right as it stands keeps its value, with a warning."""
        problem = f"the row does not say what the unit “{printable(unit)}” is in its stock_unit"
        if is_typed:
            self.draft.fail(self.position, field, f"{problem}; add that column, or write a plain number")
        else:
            self.warn(f"{self.draft.quoted(field, self.position)} was read in stock units, since {problem}.")

    def stock_unit(self) -> str:
        """Where demand and the price both state their units, the demand's is the one in which goods are counted."""
        draft, at = self.draft, self.position
        demand = draft.source("demand_rate", at)[1].unit or draft.source("daily_mean", at)[1].unit
        price = draft.source("unit_cost", at)[1].unit or draft.text("price_unit", at)
        agree = demand and price and ratio(price, demand) and not draft.has("purchase_factor")
        return draft.text("stock_unit", at) or (demand if agree else "")

    def pack_size(self, stock: str) -> float | None:
        """A weight or volume is a multiple only of goods stocked that way. Of others, it is the size of one."""
        draft, at = self.draft, self.position
        _, reading = draft.source("order_multiple", at)
        unit = reading.unit or draft.text("pack_unit", at)
        if reading.value is None or not unit or is_pack(unit):
            return draft.number("order_multiple", at)
        size, measure = ratio(unit, stock or SINGLE), measure_of(unit)
        stocked_by = stock_measure.dimension if (stock_measure := measure_of(stock)) else "count"
        if size:
            self.scale("order_multiple", size)
        elif measure and measure.dimension != "count" and stock and stocked_by == "count":
            draft.put("order_multiple", at, None)
            return 1.0
        elif measure and not stock and not reading.is_typed:
            self.warn(
                f"{draft.quoted('order_multiple', at)} is in {printable(unit)}, and was read as an order multiple. "
                f"That is right only if demand is in {printable(unit)} too: give a stock_unit, or map it to ignore."
            )
        elif measure or reading.unit:
            self.unknown_size("order_multiple", unit, reading.is_typed)
        return draft.number("order_multiple", at)

    def units(self) -> Units:
        draft, at = self.draft, self.position
        stock = self.stock_unit()
        plain = Units(stock, self.pack_size(stock))
        purchase = draft.text("purchase_unit", at)
        factor = draft.number("purchase_factor", at)
        if purchase and stock and words_of(purchase) == words_of(stock):
            return plain._replace(purchase=stock, factor=1.0)
        if purchase and factor:
            return plain._replace(purchase=purchase, factor=factor)
        if factor:
            return self.by_factor(plain, factor)
        return self.by_name(plain, purchase) if purchase else plain

    def by_factor(self, plain: Units, factor: float) -> Units:
        """A header such as "Units per Case" names the purchase unit, unless the goods are stocked by the case."""
        column, _ = self.draft.source("purchase_factor", self.position)
        named = [word for word in tokens_of(column.header if column else "") if is_pack(word)]
        if column and factor != 1 and any(ratio(plain.stock, pack) == 1 for pack in (*named, "case")):
            pack = printable(plain.stock)
            self.warn(f"{column.quoted} was taken as what one {pack} holds, and demand and prices as by the {pack}.")
            return plain
        return plain._replace(purchase=next(iter(named), UNNAMED_PURCHASE_UNIT), factor=factor)

    def by_name(self, plain: Units, purchase: str) -> Units:
        """A purchase unit with no factor may tell its own size, as "Dozen" does."""
        stock, factor = plain.stock, plain.size_of(purchase)
        if not stock and not factor and measure_of(purchase) and len(words_of(purchase)) == 1:
            return Units(purchase, plain.pack, purchase, 1.0)  # bought by the kilogram, and so stocked
        if not stock and factor and factor != 1:
            self.warn(f"One {printable(purchase)} was taken as {factor:g} of the units that demand is counted in.")
        return plain._replace(purchase=purchase, factor=factor)

    def convert_purchase_price(self, units: Units) -> bool:
        """Returns whether the supplier quotes it for the purchase unit."""
        draft, at = self.draft, self.position
        column, reading = draft.source("unit_cost", at)
        if reading.value is None:
            return False
        if not reading.unit and reading.per == 1 and (basis := draft.text("price_unit", at)):
            reading = self.priced_per(basis)
        self.scale("unit_cost", 1 / reading.per)
        if reading.unit:
            self.convert("unit_cost", reading._replace(per=1.0), units)
            return units.size_of(reading.unit) == units.factor
        if has_trait(column, Trait.PER_PURCHASE_UNIT) and units.purchase:
            self.convert("unit_cost", Reading(unit=units.purchase, is_typed=bool(units.stock)), units)
            return True
        if column and units.factor not in (None, 1) and reading.per == 1 and Trait.PER_STOCK_UNIT not in column.traits:
            each = printable(units.purchase)
            self.warn(f"{column.quoted} was read per stock unit. If it is per {each}, say so in its header.")
        return False

    def priced_per(self, basis: str) -> Reading:
        """From a cell such as "100", "kg" or "per 1,000". An ERP writes 0 for 1."""
        stated = stated_in("per " + basis.casefold().removeprefix("per").removesuffix(".0").removesuffix(".00"))
        if stated.words not in ((), ("0",), ("00",)):
            self.draft.fail(self.position, "price_unit", f"“{printable(basis)}” is not a count or a unit, such as 100")
        if (stated.per != 1 or stated.unit) and self.draft.number("selling_price", self.position):
            self.warn(f"{self.draft.quoted('price_unit', self.position)} was applied to the purchase price only.")
        return Reading(unit=stated.unit, per=stated.per)

    def convert(self, field: str, reading: Reading, units: Units) -> None:
        size = units.size_of(reading.unit) if reading.unit else 1.0
        if size is None:
            self.unknown_size(field, reading.unit, reading.is_typed)
        size = (size or 1.0) * reading.per
        self.scale(field, 1 / size if self.draft.fields[field].is_price else size)

    def doubt_part_of_a_pack(self, field: str, units: Units) -> None:
        """A minimum of 5 beside cases of 24 probably counts cases, and one of 48 does not."""
        quantity = self.draft.number(field, self.position) or 0.0
        if units.factor and units.factor > 1 and quantity > 1 and quantity % units.factor:
            quoted, pack = self.draft.quoted(field, self.position), printable(units.purchase)
            self.warn(f"{quoted} was read in stock units. If it counts by the {pack}, say so in its header.")

    def order_whole_units(self, units: Units) -> None:
        draft, at = self.draft, self.position
        is_other_unit = units.purchase and ratio(units.purchase, units.stock or SINGLE) != 1
        if units.factor is None and is_other_unit:
            unit = printable(units.purchase)
            self.warn(f"The order is not in whole purchase units, since no purchase_factor gives the size of a {unit}.")
        if not (units.factor and is_other_unit) or (units.factor == 1 and units.purchase == UNNAMED_PURCHASE_UNIT):
            draft.put("purchase_unit", at, None)
            draft.put("purchase_factor", at, None)
            return
        multiple = draft.number("order_multiple", at)
        both = common_multiple(multiple, units.factor) if multiple and 0 < multiple < inf else multiple or units.factor
        if multiple and both > max(multiple, units.factor):
            sizes = f"the multiple of {multiple:g} and the {printable(units.purchase)} of {units.factor:g}"
            self.warn(f"Orders go up in steps of {both:g}, to fit both {sizes}.")
        draft.put("order_multiple", at, both)
        draft.put("purchase_unit", at, units.purchase)
        draft.put("purchase_factor", at, units.factor)

    def run(self, fields: list[str]) -> None:
        units = self.units()
        quoted_per_purchase_unit = self.convert_purchase_price(units)
        for field in fields:
            column, reading = self.draft.source(field, self.position)
            follows_price = field == "price_break" and quoted_per_purchase_unit
            if reading.value is None:
                continue
            if field == "order_multiple":
                reading = Reading()  # its own unit was dealt with first
            if not reading.unit and units.purchase and (follows_price or has_trait(column, Trait.PER_PURCHASE_UNIT)):
                reading = reading._replace(unit=units.purchase)
            if not reading.unit and has_trait(column, Trait.UNIT_UNCLEAR):
                self.doubt_part_of_a_pack(field, units)
            self.convert(field, reading, units)
        self.order_whole_units(units)


def convert_units(draft: Draft) -> None:
    states_units = any(reading.unit or reading.per != 1 for reading in draft.distinct_readings())
    if not (states_units or any(map(draft.has, UNIT_FIELDS))):
        return
    of_goods = [name for name, field in draft.fields.items() if field.is_price or field.is_quantity]
    fields = [name for name in of_goods if draft.has(name) and name != "unit_cost"]
    for position in range(len(draft.rows)):
        if position not in draft.faults:
            RowConverter(draft, position).run(fields)
    # Each row now has its own purchase unit, or has been found to have none.
    draft.defaults = {name: reading for name, reading in draft.defaults.items() if name not in UNIT_FIELDS}


def take_discounts(draft: Draft) -> None:
    """Off the supplier's price. A cost in the books that stands in for it has had its discount already."""
    for position in range(len(draft.rows)) if draft.has("discount") else ():
        column, _ = draft.source("unit_cost", position)
        is_net = column is not None and column.is_fallback and Trait.PER_STOCK_UNIT in column.traits
        share = draft.number("discount", position)
        if share and column and is_net:
            message = f"The discount was not taken off {column.quoted}, since the row has no supplier's price."
            draft.warn(position, "unclear_cell", message)
        elif share:
            RowConverter(draft, position).scale("unit_cost", 1 - share)


def settle_sellable_life(draft: Draft) -> None:
    """Odoo counts the days to expiry only if expiry is switched on, and takes goods off sale some days sooner."""
    for position in range(len(draft.rows)) if draft.has("expiry_tracked") or draft.has("removal_days") else ():
        column, _ = draft.source("shelf_life_days", position)
        life, removal = draft.number("shelf_life_days", position), draft.number("removal_days", position)
        if not (column and life) or (column.rank == 0 and not draft.has("removal_days")):
            continue
        tracked = draft.value("expiry_tracked", position)
        if tracked == NO:
            draft.put("shelf_life_days", position, None)
            continue
        if tracked is None and draft.has("expiry_tracked"):
            switch = draft.columns["expiry_tracked"][0].quoted
            draft.warn(position, "unclear_cell", f"{column.quoted} was used, though {switch} does not say yes.")
        says_so = draft.source("removal_days", position)[0]
        if removal and (Trait.EXPIRY in column.traits or says_so is None or says_so.is_mapped):
            if removal >= life:
                draft.fail(position, "removal_days", f"leaves no days to sell, since {column.quoted} is {life:g}")
            draft.put("shelf_life_days", position, life - removal)
