"""Rules, written as Tryton's order points."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from lotwise_schemas import Notice
from lotwise_schemas.daily.rules import Rule

from ...errors import printable
from ..shop import MinMax, figure
from ..written import Written
from .client import BATCH, Client, Record, Refusal
from .levels import levels_of, read_order_points
from .reading import Entry, Reading

MODEL = "stock.order_point"


class Change(NamedTuple):
    code: str  # the product's
    point: int | None  # None if it has yet to be made
    values: Record


def about_forecast(entry: Entry, delivery: date, today: date) -> Iterator[Notice]:
    """Tryton compares the levels with its forecast for the day of delivery, and a rule with today's position."""
    product = entry.product
    if booked := sum(due.quantity for due in product.commitments.booked if due.day <= delivery):
        message = (
            f"Tryton takes the {figure(booked)} booked before the next delivery off its forecast, and the levels "
            "cover that demand too, so it will order that much more. plan --write counts bookings once."
        )
        yield Notice(code="booked_counted_twice", message=message)
    in_date = (parcel for parcel in product.history.shelf.parcels if not parcel.is_expired(today))
    if expiring := sum(parcel.quantity for parcel in in_date if parcel.is_expired(delivery)):
        message = (
            f"Tryton counts the {figure(expiring)} that expire before the next delivery as gone, though they may "
            "sell first, so it will order that much more. plan --write follows each lot."
        )
        yield Notice(code="expiring_counted_as_gone", message=message)


def about_scheduler(entry: Entry, rule: Rule, levels: MinMax, today: date) -> Iterator[Notice]:
    """Where Tryton's scheduler will not do what the rule means."""
    source = entry.product.source
    assert source is not None
    if source.lead_time_days is None:
        message = "With no lead time, Tryton's scheduler counts every booking and no dated lot; give the supplier one."
        yield Notice(code="scheduler_needs_lead_time", message=message)
        return
    yield from about_forecast(entry, today + timedelta(days=source.lead_time_days), today)
    timed = [vendor for vendor in entry.vendors if vendor.lead_time_days is not None]
    fastest = min(timed, key=lambda vendor: vendor.lead_time_days or 0)
    if fastest != entry.vendor:
        message = f"Tryton's scheduler will ask {printable(fastest.party.name)}, whose terms the rule was not made for."
        yield Notice(code="scheduler_prefers_other", message=message)
    taken = next((step for step in source.breaks if step.name == rule.offer), None)
    if taken and levels.order_up_to - levels.reorder_point <= taken.quantity - source.multiple:
        message = f"The rule counts on orders of {figure(taken.quantity)} or more; raise any request that is smaller."
        yield Notice(code="break_not_enforced", message=message)


def save(changes: Sequence[Change], send: Callable[[Sequence[Change]], object], written: Written) -> int:
    """Gives how many were saved. A batch that Tryton refuses is halved until the change at fault stands alone."""
    if not changes:
        return 0
    if len(changes) <= BATCH:
        try:
            send(changes)
            return len(changes)
        except Refusal as refusal:
            if len(changes) == 1:
                written.failures.append(f"no order point for {printable(changes[0].code)}: {refusal}")
                return 0
    half = len(changes) // 2
    return save(changes[:half], send, written) + save(changes[half:], send, written)


def write_order_points(client: Client, reading: Reading, rules: Mapping[int, Rule]) -> Written:
    """`rules` are by the products' positions. A product with no rule keeps the order point that it has."""
    written, site = Written(), reading.site
    existing = read_order_points(client, site)
    place = {"company": site.company, "location": site.warehouse, "type": "purchase"}
    new, changed = [], []
    for position, rule in rules.items():
        entry = reading.entries[position]
        assert rule.order_up_to is not None
        min_max, article = MinMax(rule.reorder_point, rule.order_up_to), entry.article
        written.warnings[position] += about_scheduler(entry, rule, min_max, site.today)
        levels, point = levels_of(min_max, article.unit), existing.get(article.id)
        if point is None:
            new.append(Change(article.code, None, {**place, "product": article.id, **levels._asdict()}))
        elif point.levels != levels:
            # A maximum is hidden and unused on a purchase order point, but would still bar a higher target.
            changed.append(Change(article.code, point.id, {**levels._asdict(), "max_quantity": None}))

    def create(changes: Sequence[Change]) -> object:
        return client.call(MODEL, "create", [change.values for change in changes])

    def update(changes: Sequence[Change]) -> object:
        return client.call(MODEL, "write", *(part for change in changes for part in ([change.point], change.values)))

    made, updated = save(new, create, written), save(changed, update, written)
    unchanged = len(rules) - len(new) - len(changed)
    written.done.append(f"Order points: {made:,} made, {updated:,} changed, {unchanged:,} already right.")
    return written
