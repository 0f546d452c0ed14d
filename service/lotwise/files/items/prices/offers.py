"""An item's price list as the list terms and offers of a request."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from lotwise_schemas.base import DAYS_PER_YEAR

from ....errors import printable
from ....terms.payments import Instalment, paid_after
from ....terms.text import Terms, read_terms
from ...tables import distinct
from ..fields import OF_DELIVERY, OF_DELIVERY_DAYS, Value
from .lines import PriceLine


class Supply(NamedTuple):
    """The lines that one request can hold, because they are delivered alike."""

    values: dict[str, Value]  # the list terms, by field
    offers: list[dict[str, Any]]
    lines: dict[str | None, PriceLine]  # by the name of the offer; the list terms have none


def name_of(line: PriceLine) -> str:
    quantity = f"from {line.minimum:.12g}" if line.minimum > 1 else ""
    return f"{printable(line.supplier)} {quantity}".strip() or f"at {line.price:.12g}"


def terms_of(line: PriceLine) -> Terms:
    text, lead_time = line.values.get("payment_terms"), line.values.get("lead_time_days")
    if isinstance(text, str):
        return read_terms(text, lead_time if isinstance(lead_time, float) else None)
    days, years = line.values.get("credit_period_days"), line.values.get("credit_period")
    if days and isinstance(days, float):
        return Terms(paid_after(days))
    return Terms(paid_after(years * DAYS_PER_YEAR if isinstance(years, float) else 0.0))


def offer_of(line: PriceLine, price: float, payments: Sequence[Instalment], listed: PriceLine) -> dict[str, Any]:
    offer: dict[str, Any] = {"unit_cost": price, "min_order_quantity": line.minimum}
    if len(payments) == 1 and payments[0].days >= 0:
        offer["credit_period_days"] = payments[0].days
    else:
        offer["payments"] = [payment._asdict() for payment in payments]
    if line.values.get("ordering_cost") != listed.values.get("ordering_cost"):
        offer["ordering_cost"] = line.values.get("ordering_cost")
    return offer


def supply_of(lines: Sequence[PriceLine], list_price: float) -> Supply:
    """The first line gives the list terms. If it is cheaper than `list_price`, it is an offer too, and beats them."""
    listed = lines[0]
    named: list[tuple[str, PriceLine, dict[str, Any]]] = []
    for line in lines[1:] if listed.price == list_price else lines:
        terms = terms_of(line)
        named.append((name_of(line), line, offer_of(line, line.price, terms.payments, listed)))
        for discount in terms.discounts:  # for paying early, on top of the break
            offer = offer_of(line, line.price * (1 - discount.share), paid_after(discount.days), listed)
            named.append((f"{name_of(line)}, {discount.name}", line, offer))
    names = distinct((name for name, _, _ in named), "other")
    return Supply(
        listed.values | {"unit_cost": list_price},
        [{"name": name, **offer} for name, (_, _, offer) in zip(names, named, strict=True)],
        {None: listed} | {name: line for name, (_, line, _) in zip(names, named, strict=True)},
    )


def delivered_alike(lines: Sequence[PriceLine], *also: str) -> list[list[PriceLine]]:
    """An offer cannot change the lead time or the pack, so lines that differ in those need requests of their own."""
    groups = defaultdict(list)
    for line in lines:
        groups[tuple(map(line.values.get, (*OF_DELIVERY, *OF_DELIVERY_DAYS, *also)))].append(line)
    return list(groups.values())


def supplies_of(lines: Sequence[PriceLine]) -> list[Supply]:
    """They all have the dearest line's price as their list price, so that their costs can be compared."""
    list_price = max(line.price for line in lines)
    return [supply_of(group, list_price) for group in delivered_alike(lines)]
