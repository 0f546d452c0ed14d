"""Who supplies each product and at what prices, as Tryton holds it: in purchase units and the supplier's currency."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ...errors import printable
from .articles import LONGEST_NAME, Article
from .client import Client, Record, in_sequence
from .measures import Currency, Unit, exact, read_currencies
from .payment_terms import PaymentTerm, read_payment_terms
from .site import Module, Site

PARTY_FIELDS = "name code supplier_lead_time supplier_payment_term supplier_currency supplier_tax_rule"


@dataclass(frozen=True)
class Party:
    id: int
    name: str  # with its code, if another supplier has the same name
    lead_time: timedelta | None
    payment_term: PaymentTerm | None
    currency: Currency | None
    tax_rule: int | None


class Price(NamedTuple):
    quantity: Fraction  # the least that earns it
    unit_price: Fraction


@dataclass(frozen=True)
class Vendor:
    """One line of a product's Suppliers."""

    id: int
    party: Party
    currency: Currency
    prices: tuple[Price, ...]  # in Tryton's order
    minimum: Fraction
    multiple: Fraction | None
    lead_time_days: int | None
    priced_from_purchase: bool = False

    def price_for(self, quantity: Fraction) -> Fraction:
        """Tryton takes the last line that fits, which need not be the cheapest."""
        return [price.unit_price for price in self.prices if price.quantity <= quantity][-1]


class Market(NamedTuple):
    vendors: dict[int, list[Vendor]]  # by article, the preferred one first
    currency: Currency  # the company's


def parties_of(
    records: Sequence[Record], terms: dict[int, PaymentTerm], money: dict[int, Currency]
) -> dict[int, Party]:
    names = [printable(record["name"] or "", LONGEST_NAME) for record in records]
    uses, parties = Counter(names), {}
    for record, name in zip(records, names, strict=True):
        parties[record["id"]] = Party(
            id=record["id"],
            name=name if name and uses[name] == 1 else f"{name} [{record['code']}]".strip(),
            lead_time=record["supplier_lead_time"],
            payment_term=terms.get(record["supplier_payment_term"]),
            currency=money.get(record["supplier_currency"]),
            tax_rule=record["supplier_tax_rule"],
        )
    return parties


def vendor_of(record: Record, party: Party, currency: Currency, prices: Sequence[Price]) -> Vendor:
    lead_time = party.lead_time if record["lead_time"] is None else record["lead_time"]
    return Vendor(
        id=record["id"],
        party=party,
        currency=currency,
        prices=tuple(prices),
        minimum=exact(record.get("quantity_minimal") or 0),
        multiple=exact(record.get("quantity_rounding") or 0) or None,
        lead_time_days=None if lead_time is None else ceil(lead_time / timedelta(days=1)),
    )


def read_prices(client: Client, site: Site) -> dict[int, list[Price]]:
    prices = defaultdict(list)
    domain, fields = [["product_supplier.company", "=", site.company]], "product_supplier sequence quantity unit_price"
    for record in in_sequence(client.records("purchase.product_supplier.price", domain, fields)):
        prices[record["product_supplier"]].append(Price(exact(record["quantity"]), Fraction(record["unit_price"])))
    return prices


def read_last_purchases(client: Client, site: Site, products: list[int]) -> dict[tuple[int, int], Record]:
    """The latest confirmed line, by product and supplier."""
    domain = [
        ["product", "in", products],
        ["quantity", ">", 0],
        ["unit_price", ">", 0],
        ["purchase.company", "=", site.company],
        ["purchase.state", "in", ["confirmed", "processing", "done"]],
    ]
    lines = client.records("purchase.line", domain, "product unit unit_price purchase.party purchase.currency")
    return {(line["product"], line["purchase."]["party"]): line for line in lines}


def price_from_purchases(
    client: Client, site: Site, articles: Sequence[Article], units: dict[int, Unit], vendors: dict[int, list[Vendor]]
) -> None:
    """A supplier with no prices gets that of the last purchase from it, as in Tryton's own forms."""
    unpriced = [article for article in articles if not all(vendor.prices for vendor in vendors[article.id])]
    if not unpriced:
        return
    lines = read_last_purchases(client, site, [article.id for article in unpriced])
    currencies = read_currencies(client, {line["purchase."]["currency"] for line in lines.values()})
    for article in unpriced:
        for position, vendor in enumerate(vendors[article.id]):
            if not vendor.prices and (line := lines.get((article.id, vendor.party.id))):
                price = Fraction(line["unit_price"]) * article.purchase_unit.size / units[line["unit"]].size
                vendors[article.id][position] = replace(
                    vendor,
                    currency=currencies[line["purchase."]["currency"]],
                    prices=(Price(Fraction(0), price),),
                    priced_from_purchase=True,
                )


def read_market(client: Client, site: Site, articles: Sequence[Article], units: dict[int, Unit]) -> Market:
    fields = "template product party sequence currency lead_time"
    fields += " quantity_minimal quantity_rounding" if Module.QUANTITIES in site.modules else ""
    records = in_sequence(client.records("purchase.product_supplier", [["company", "=", site.company]], fields))
    party_ids = sorted({record["party"] for record in records})
    active_parties = list(client.records("party.party", [["id", "in", party_ids]], PARTY_FIELDS))
    in_use = {site.currency, *(record["currency"] for record in records)}
    in_use |= {party["supplier_currency"] for party in active_parties if party["supplier_currency"]}
    currencies = read_currencies(client, in_use)
    parties = parties_of(active_parties, read_payment_terms(client), currencies)
    prices = read_prices(client, site)

    of_variant: dict[int, list[Vendor]] = defaultdict(list)
    of_template: dict[int, list[Vendor]] = defaultdict(list)
    for record in records:
        if party := parties.get(record["party"]):
            vendor = vendor_of(record, party, currencies[record["currency"]], prices[record["id"]])
            (of_variant[record["product"]] if record["product"] else of_template[record["template"]]).append(vendor)
    vendors = {article.id: of_variant[article.id] + of_template[article.template] for article in articles}
    price_from_purchases(client, site, articles, units, vendors)
    return Market(vendors, currencies[site.currency])
