"""A plan, written as one draft purchase for each supplier. Nothing here confirms a purchase.

New drafts are made only after those that they replace are gone, and each is whole or says that it is unfinished.
So wherever a run stops, no order stands twice, and the next run ends as this one would have.
"""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from lotwise_schemas import Notice
from lotwise_schemas.daily.plans import Plan

from ...errors import printable
from ..written import Written
from .articles import Article
from .client import BATCH, Client, Record, Refusal
from .measures import Currency, exact
from .purchases import UNFINISHED, OwnDraft, read_own_drafts, reference_for
from .reading import Reading
from .sourcing import pack_of
from .vendors import Party, Vendor

PURCHASE, LINE = "purchase.purchase", "purchase.line"
FROM_THE_PARTY = ("invoice_address", "invoice_method", "payment_term")
NO_CATEGORY = Notice(
    code="no_account_category",
    message="The product has no account category, so its line has no taxes. Give it one before you confirm the draft.",
)


class Line(NamedTuple):
    position: int  # of the product in the shop
    article: Article
    vendor: Vendor
    quantity: Fraction  # in purchase units
    delivery_date: date | None


def lines_by_party(reading: Reading, plans: Mapping[int, Plan]) -> dict[Party, list[Line]]:
    found = defaultdict(list)
    for position, plan in plans.items():
        _, article, vendor, _ = reading.entries[position]
        if vendor and plan.order_quantity > 0:
            pack = pack_of(article, vendor)
            packs = round(exact(plan.order_quantity) / article.purchase_size / pack)  # whole, but for a float's error
            found[vendor.party].append(Line(position, article, vendor, packs * pack, plan.delivery_date))
    return found


def currency_for(party: Party, lines: Sequence[Line], home: Currency) -> Currency:
    """The supplier's own if it has one; or else that of its prices; or, if those are in several, the company's."""
    priced_in = {line.vendor.currency for line in lines}
    if party.currency and all(currency.converts_to(party.currency) for currency in priced_in):
        return party.currency
    return priced_in.pop() if len(priced_in) == 1 else home


class Drafter:
    """Fills in a purchase as Tryton's form would for a person."""

    def __init__(self, client: Client, reading: Reading) -> None:
        self.client, self.site, self.home = client, reading.site, reading.currency
        digits = client.call(LINE, "fields_get", ["unit_price"], 0)["unit_price"]["digits"]
        self.price_decimals: int = json.loads(digits)[1]
        self.known_taxes: dict[tuple[int | None, int | None], list[int]] = {}

    def taxes(self, article: Article, party: Party) -> list[int]:
        """They follow from the account category and the supplier's tax rule, so Tryton is asked once for each pair."""
        key = (article.account_category, party.tax_rule)
        if key not in self.known_taxes:
            purchase = {"id": -1, "company": self.site.company, "party": party.id, "invoice_party": None}
            line = {"id": -1, "type": "line", "product": article.id, "taxes": [], "purchase": purchase}
            changes = self.client.call(LINE, "on_change", line, ["purchase"])
            self.known_taxes[key] = [tax["id"] for _, tax in changes.get("taxes", {}).get("add", [])]
        return self.known_taxes[key]

    def line(self, line: Line, currency: Currency) -> Record:
        price = line.vendor.currency.convert(line.vendor.price_for(line.quantity), currency)
        return {
            "product": line.article.id,
            "product_supplier": line.vendor.id,
            "unit": line.article.purchase_unit.id,
            "quantity": float(line.quantity),
            "unit_price": round(Decimal(price.numerator) / price.denominator, self.price_decimals),
            "taxes": [["add", self.taxes(line.article, line.vendor.party)]],
            "delivery_date_edit": True,
            "delivery_date_store": line.delivery_date,
        }

    def header(self, party: Party, currency: Currency) -> Record:
        header = {"company": self.site.company, "party": party.id}
        blank: Record = {"id": -1, "invoice_party": None, "payment_term": None, "lines": []}
        changes = self.client.call(PURCHASE, "on_change", header | blank, ["party"])
        return {
            **header,
            **{name: changes[name] for name in FROM_THE_PARTY if name in changes},
            "warehouse": self.site.warehouse,
            "currency": currency.id,
            "purchase_date": self.site.today,
        }

    def draft(self, party: Party, lines: Sequence[Line]) -> str:
        """Gives its reference."""
        currency = currency_for(party, lines, self.home)
        records = [self.line(line, currency) for line in lines]
        reference = reference_for(records)
        header = self.header(party, currency) | {"reference": reference}
        if len(records) <= BATCH:
            self.client.call(PURCHASE, "create", [header | {"lines": [["create", records]]}])
        else:
            self.create_in_batches(header, records)
        return reference

    def create_in_batches(self, header: Record, records: Sequence[Record]) -> None:
        """Adding and deleting lines does not count as an edit of the purchase, so it stays ours throughout."""
        notice = {"type": "comment", "description": UNFINISHED}
        (purchase,) = self.client.call(PURCHASE, "create", [header | {"lines": [["create", [notice]]]}])
        notices = self.client.call(LINE, "search", [["purchase", "=", purchase]])
        for start in range(0, len(records), BATCH):
            batch = [record | {"purchase": purchase} for record in records[start : start + BATCH]]
            self.client.call(LINE, "create", batch)
        self.client.call(LINE, "delete", notices)


def delete(client: Client, drafts: Mapping[int, OwnDraft]) -> None:
    if drafts:
        timestamps = {f"{PURCHASE},{key}": draft.timestamp for key, draft in drafts.items()}
        client.call(PURCHASE, "delete", list(drafts), context={"_timestamp": timestamps})


def write_drafts(client: Client, reading: Reading, plans: Mapping[int, Plan]) -> Written:
    """`plans` are by the products' positions. A supplier that Tryton refuses does not stop the others."""
    written, drafter, orders = Written(), Drafter(client, reading), lines_by_party(reading, plans)
    old = read_own_drafts(client, reading.site)
    # These were left out of the plan as ours to replace, and someone has taken them over while it was being made.
    taken_over = {draft.party for key, draft in reading.own_drafts.items() if key not in old}
    delete(client, old)
    if old:
        written.done.append(f"Removed {len(old):,} of Lotwise's earlier drafts.")
    for party, lines in orders.items():
        name = printable(party.name)
        if party.id in taken_over:
            written.failures.append(f"no draft for {name}: its last one was changed during this run; run again")
            continue
        try:
            reference = drafter.draft(party, lines)
        except Refusal as refusal:
            written.failures.append(f"no draft for {name}: {refusal}")
            continue
        count = "1 line" if len(lines) == 1 else f"{len(lines):,} lines"
        written.done.append(f"Drafted {count} for {name}, with the reference “{reference}”.")
        for line in lines:
            if line.article.account_category is None:
                written.warnings[line.position].append(NO_CATEGORY)
    if not orders:
        written.done.append("There is nothing to order today, so no draft was made.")
    return written
