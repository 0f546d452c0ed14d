"""The exact formulation: items through the kernel."""

from collections.abc import Sequence

from .items import Item, Row, as_records, as_rows
from .solver import kernel


def solve_exact(items: Sequence[Item]) -> list[Row]:
    return as_rows(kernel.solve(*as_records(items)))


def solve_in_detail(items: Sequence[Item]) -> list[tuple[Row, list[Row]]]:
    """Each item's answer with its binding constraints, and the best under each of its offers."""
    records, offers = as_records(items)
    answers = as_rows(kernel.solve(records, offers, detailed=True))
    offer_rows = iter(as_rows(offers))
    return [(answer, [next(offer_rows) for _ in item.offers]) for item, answer in zip(items, answers, strict=True)]
