"""Tryton's payment terms, read from their lines. A term's name is free text, and may say anything."""

from calendar import monthrange
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from ...terms.payments import Instalment
from .client import Client, Record, in_sequence

MONTHS, WEEK = 12, 7


class Delta(NamedTuple):
    """One step from the invoice's date towards the due date. Its parts apply in the order in which they stand."""

    month: int | None = None  # go to this month of the same year
    months: int = 0
    day: int | None = None  # go to this day of the month, or to its last
    days: int = 0
    weekday: int | None = None  # go on to this day of the week, unless it is that day; 0 is Monday

    def after(self, start: date) -> date:
        years, month = divmod((self.month or start.month) - 1 + self.months, MONTHS)
        year, month = start.year + years, month + 1
        day = min(self.day or start.day, monthrange(year, month)[1])
        reached = date(year, month, day) + timedelta(days=self.days)
        if self.weekday is None:
            return reached
        return reached + timedelta(days=(self.weekday - reached.weekday()) % WEEK)


class Part(NamedTuple):
    share: float
    deltas: tuple[Delta, ...]

    def days_after(self, invoiced: date) -> int:
        due = invoiced
        for delta in self.deltas:
            due = delta.after(due)
        return (due - invoiced).days


@dataclass(frozen=True)
class PaymentTerm:
    parts: tuple[Part, ...]
    has_fixed_amount: bool  # which is left out of the parts, since its share depends on the order

    def __call__(self, delivery: date) -> tuple[Instalment, ...]:
        """The supplier's invoice is taken to bear the date of the delivery."""
        return tuple(Instalment(part.share, part.days_after(delivery)) for part in self.parts)


def delta_of(record: Record) -> Delta:
    month, weekday = record.get("month."), record.get("weekday.")
    return Delta(
        month=month["index"] if month else None,
        months=record["months"],
        day=record["day"],
        days=record["days"] + WEEK * record["weeks"],
        weekday=weekday["index"] if weekday else None,
    )


def share_of(line: Record, remainder: Decimal) -> Decimal:
    match line["type"]:
        case "percent":
            return min(remainder, Decimal(remainder * line["ratio"]))
        case "percent_on_total":
            return min(remainder, Decimal(line["ratio"]))
        case "remainder":
            return remainder
    return Decimal(0)


def term_of(lines: list[Record], deltas: dict[int, list[Delta]]) -> PaymentTerm:
    parts, remainder = [], Decimal(1)
    for line in lines:
        if (share := share_of(line, remainder)) > 0:
            parts.append(Part(float(share), tuple(deltas[line["id"]])))
            remainder -= share
    return PaymentTerm(tuple(parts), any(line["type"] == "fixed" for line in lines))


def read_payment_terms(client: Client) -> dict[int, PaymentTerm]:
    model = "account.invoice.payment_term.line"
    deltas, lines = defaultdict(list), defaultdict(list)
    fields = "line sequence day month.index weekday.index months weeks days"
    for record in in_sequence(client.records(f"{model}.delta", [], fields)):
        deltas[record["line"]].append(delta_of(record))
    for record in in_sequence(client.records(model, [], "payment sequence type ratio")):
        lines[record["payment"]].append(record)
    return {term_id: term_of(own_lines, deltas) for term_id, own_lines in lines.items()}
