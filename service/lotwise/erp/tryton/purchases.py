"""Purchases that have no stock moves yet, and which of them are still Lotwise's own."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import NamedTuple

from .client import Client, Domain, Record
from .measures import Unit, exact
from .site import Site

# A draft's Reference starts with this. Tryton clears that field in a copy, so a person's copy is not taken for ours.
MARK = "Lotwise"
SEAL_LENGTH = 8
SEALED = ("product", "quantity", "unit", "unit_price", "delivery_date_store", "description", "note")
# The comment line of a draft that takes several calls to make, until its last line is in.
UNFINISHED = "Lotwise has not finished this draft. Do not send it; run Lotwise again."


class OwnDraft(NamedTuple):
    party: int
    timestamp: str  # given back to Tryton, it stops the deletion of a draft that has changed since


class OpenLine(NamedTuple):
    purchase: str  # as a person would find it
    confirmed: bool
    quantity: float  # in the base unit of its category
    due: date | None


def sealed(value: object) -> str:
    """A number reads the same however many digits Tryton gives it back with."""
    return str(exact(value) if isinstance(value, int | float | Decimal) else value)


def reference_for(lines: Iterable[Record]) -> str:
    """It seals the lines, since taking one out or putting another in its place leaves no other trace."""
    content = sorted(":".join(map(sealed, map(line.get, SEALED))) for line in lines)
    return f"{MARK} {sha256(' '.join(content).encode()).hexdigest()[:SEAL_LENGTH]}"


def are_as_written(lines: Sequence[Record], reference: str) -> bool:
    if any(line["write_date"] for line in lines):
        return False
    return reference == reference_for(lines) or any(line["description"] == UNFINISHED for line in lines)


def annotated(client: Client, purchases: Iterable[int]) -> set[str]:
    """The purchases that someone has put a note or an attachment on."""
    domain = [["resource", "in", [f"purchase.purchase,{purchase}" for purchase in purchases]]]
    models = ("ir.note", "ir.attachment")
    return {record["resource"] for model in models for record in client.records(model, domain, "resource")}


def at_site(site: Site, prefix: str = "") -> Domain:
    return [[f"{prefix}company", "=", site.company], [f"{prefix}warehouse", "=", site.warehouse]]


def read_own_drafts(client: Client, site: Site) -> dict[int, OwnDraft]:
    """Those that Lotwise made and nobody has touched. Lotwise never edits a draft, so any edit is a person's."""
    marked = [at_site(site), ["state", "=", "draft"], ["reference", "like", f"{MARK} %"], ["write_date", "=", None]]
    purchases = client.by_id("purchase.purchase", marked, "party reference _timestamp")
    if not purchases:
        return {}
    lines = defaultdict(list)
    fields = " ".join(["purchase", "write_date", *SEALED])
    for line in client.records("purchase.line", [["purchase", "in", list(purchases)]], fields):
        lines[line["purchase"]].append(line)
    with_notes = annotated(client, purchases)
    return {
        key: OwnDraft(purchase["party"], purchase["_timestamp"])
        for key, purchase in purchases.items()
        if are_as_written(lines[key], purchase["reference"]) and f"purchase.purchase,{key}" not in with_notes
    }


def read_open_lines(
    client: Client, site: Site, units: dict[int, Unit], own: Iterable[int]
) -> dict[int, list[OpenLine]]:
    """By product. Once a purchase is processed, its stock moves tell what is still to come."""
    domain = [
        at_site(site, "purchase."),
        ["purchase.state", "in", ["draft", "quotation", "confirmed"]],
        ["purchase", "not in", list(own)],
        ["product", "!=", None],
        ["quantity", ">", 0],
        ["moves", "=", None],
    ]
    found = defaultdict(list)
    fields = "product quantity unit delivery_date purchase.state purchase.rec_name purchase.party.name"
    for line in client.records("purchase.line", domain, fields):
        purchase, quantity = line["purchase."], float(exact(line["quantity"]) * units[line["unit"]].size)
        is_confirmed = purchase["state"] == "confirmed"
        name = f"{purchase['rec_name']} from {purchase['party.']['name']}"
        found[line["product"]].append(OpenLine(name, is_confirmed, quantity, line["delivery_date"]))
    return found
