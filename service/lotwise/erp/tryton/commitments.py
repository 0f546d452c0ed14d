"""What a product's pending moves and open purchases mean for today's plan."""

from collections.abc import Sequence
from datetime import date, timedelta

from lotwise_schemas import Notice

from ...errors import printable
from ..history import DAY, Kind, Movement
from ..shop import Commitments, Due, figure
from .articles import Article
from .purchases import OpenLine
from .stock import UNDATED


def departures(pending: Sequence[Movement], today: date) -> list[Movement]:
    """Stock that is to go to its supplier, another warehouse or waste is not there to sell, so it goes today."""
    return [move._replace(day=today) for move in pending if move.quantity < 0 and move.kind is not Kind.SALE]


def add_arrivals(commitments: Commitments, pending: Sequence[Movement], today: date) -> None:
    """A customer's return that is only announced is not counted on."""
    arrivals = [move for move in pending if move.quantity > 0 and move.kind in (Kind.DELIVERY, Kind.TRANSFER)]
    commitments.open_orders += [Due(today + DAY if day == UNDATED else day, quantity) for day, quantity, *_ in arrivals]
    if undated := sum(move.quantity for move in arrivals if move.day == UNDATED):
        message = f"{figure(undated)} on order have no planned date, and are expected tomorrow."
        commitments.warnings.append(Notice(code="undated_order", message=message))


def add_promises(commitments: Commitments, pending: Sequence[Movement], today: date) -> None:
    promised = [Due(move.day, -move.quantity) for move in pending if move.quantity < 0 and move.kind is Kind.SALE]
    commitments.booked += [due for due in promised if due.day >= today]
    commitments.backorders = sum(due.quantity for due in promised if due.day < today)
    if commitments.backorders:
        message = (
            f"{figure(commitments.backorders)} in customer shipments that are late or have no date count as owed. "
            "Cancel any that are no longer wanted."
        )
        commitments.warnings.append(Notice(code="late_shipments", message=message))
    if leaving := -sum(move.quantity for move in departures(pending, today)):
        message = f"{figure(leaving)} that are due to be returned, moved away or thrown out do not count as stock."
        commitments.warnings.append(Notice(code="stock_leaving", message=message))


def add_purchases(
    commitments: Commitments, article: Article, lines: Sequence[OpenLine], soonest: date, today: date
) -> None:
    """A person's draft counts, or it would be ordered twice. If its date has passed, it needs a whole lead time."""
    for line in lines:
        quantity = line.quantity / float(article.unit.size)
        has_date = line.due is not None and (line.confirmed or line.due >= today)
        commitments.open_orders.append(Due(line.due if line.due and has_date else soonest, quantity))
        if not line.confirmed:
            message = (
                f"{figure(quantity)} in the purchase {printable(line.purchase)} count as on order, "
                "though it is not confirmed. Confirm it, or cancel it and plan again."
            )
            commitments.warnings.append(Notice(code="unconfirmed_purchase", message=message))


def commitments_of(
    article: Article, pending: Sequence[Movement], lines: Sequence[OpenLine], lead_time_days: int, today: date
) -> Commitments:
    commitments = Commitments()
    add_arrivals(commitments, pending, today)
    add_promises(commitments, pending, today)
    add_purchases(commitments, article, lines, today + timedelta(days=lead_time_days), today)
    return commitments
