"""Choosing a product's supplier, and putting its terms in stock units and the company's currency."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from lotwise_schemas import Notice

from ...errors import printable
from ..shop import PriceBreak, Source, figure
from .articles import Article
from .measures import Currency, common_multiple, round_up
from .vendors import Vendor

# Hundredths of a dozen make whole units after 25 of them. Pounds never make whole grams, and are not made to.
MOST_STEPS_TO_A_WHOLE_UNIT = 1_000


class Sourcing(NamedTuple):
    vendor: Vendor | None = None
    source: Source | None = None
    warnings: tuple[Notice, ...] = ()
    problem: str = ""


def pack_of(article: Article, vendor: Vendor) -> Fraction:
    """In purchase units: the least step that the unit and the supplier allow, and that splits no counted unit."""
    step = article.purchase_unit.step
    if vendor.multiple:
        step = common_multiple(step, vendor.multiple)
    if article.unit.step < 1:
        return step
    stock_step = article.unit.step / article.purchase_size
    whole = common_multiple(step, stock_step)
    return whole if whole <= MOST_STEPS_TO_A_WHOLE_UNIT * min(step, stock_step) else step


def least_order(article: Article, vendor: Vendor) -> Fraction:
    """In purchase units. Below its first break a supplier has no price, so that break is a minimum too."""
    pack = pack_of(article, vendor)
    return round_up(max(pack, vendor.minimum, min(price.quantity for price in vendor.prices)), pack)


def price_steps(article: Article, vendor: Vendor) -> list[tuple[Fraction, Fraction]]:
    """Each order size at which the price may change, with the price that Tryton gives it."""
    pack, least = pack_of(article, vendor), least_order(article, vendor)
    sizes = sorted({max(least, round_up(price.quantity, pack)) for price in vendor.prices})
    return [(size, vendor.price_for(size)) for size in sizes]


def source_of(article: Article, vendor: Vendor, home: Currency) -> Source:
    size = article.purchase_size
    falling: list[PriceBreak] = []
    for quantity, price in price_steps(article, vendor):
        unit_cost = float(vendor.currency.convert(price, home) / size)
        if not falling or unit_cost < falling[-1].unit_cost:
            falling.append(PriceBreak(float(quantity * size), unit_cost))
    listed, *breaks = falling
    return Source(
        supplier=vendor.party.name,
        unit_cost=listed.unit_cost,
        breaks=tuple(breaks),
        minimum=listed.quantity,
        multiple=float(pack_of(article, vendor) * size),
        lead_time_days=vendor.lead_time_days,
        payments=vendor.party.payment_term,
    )


def about_prices(article: Article, vendor: Vendor) -> Iterator[Notice]:
    pack, least = pack_of(article, vendor), least_order(article, vendor)
    prices = [price for _, price in price_steps(article, vendor)]
    if vendor.priced_from_purchase:
        message = "The supplier has no price for the product, so that of the last purchase from it was used."
        yield Notice(code="price_assumed", message=message)
    if least > round_up(max(pack, vendor.minimum), pack):
        amount = f"{figure(float(least))} {article.purchase_unit.symbol}"
        message = f"The supplier has no price below {amount}, so that was taken as its minimum order."
        yield Notice(code="minimum_assumed", message=message)
    if prices != sorted(prices, reverse=True):
        message = "A larger order has a higher price in Tryton. The plan does not allow for that, but a draft pays it."
        yield Notice(code="price_rises", message=message)
    elif prices[-1] > max(vendor.prices).unit_price:
        message = "The largest break is never reached: Tryton takes the last price that fits, so sort them by quantity."
        yield Notice(code="price_hidden", message=message)
    if vendor.party.payment_term and vendor.party.payment_term.has_fixed_amount:
        message = "The payment term has a fixed amount, which was left out. Its other lines were used for the whole."
        yield Notice(code="fixed_instalment", message=message)


def fault_of(article: Article, vendor: Vendor, home: Currency) -> str:
    name = printable(vendor.party.name)
    if not vendor.prices or any(price <= 0 for _, price in price_steps(article, vendor)):
        return f"{name} has no price above 0 for it; add one under the product's Suppliers"
    if not vendor.currency.converts_to(home):
        unrated = " and ".join(currency.code for currency in (vendor.currency, home) if not currency.rate)
        return f"{name} sells it in {vendor.currency.code}; enter an exchange rate for {unrated}"
    return ""


def sourcing_of(article: Article, vendors: Sequence[Vendor], home: Currency) -> Sourcing:
    """The first of the product's suppliers that has a price: their order in Tryton is the buyer's preference."""
    if not vendors:
        return Sourcing(problem="it has no active supplier in this company; add one under the product's Suppliers")
    faults = [fault_of(article, vendor, home) for vendor in vendors]
    if all(faults):
        return Sourcing(problem=faults[0])
    vendor = vendors[faults.index("")]
    warnings = list(about_prices(article, vendor))
    if (suppliers := len({one.party for one in vendors})) > 1:
        why = f"the first that can be used: {faults[0]}" if faults[0] else "the first in Tryton's list"
        message = f"Of {suppliers} suppliers, only {printable(vendor.party.name)} was planned with, {why}."
        warnings.append(Notice(code="one_supplier_used", message=message))
    return Sourcing(vendor, source_of(article, vendor, home), tuple(warnings))
